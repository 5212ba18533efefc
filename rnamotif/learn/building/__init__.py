"""Motifs learned from alignments: read, lay out, put costs on, set max-cost."""
