"""cmscan and cmsearch for what Infernal's code cannot score: descriptors and uncalibrated models.

The hits, scores and E-values are then the motifs' own, and only the table's layout is Infernal's.
"""
