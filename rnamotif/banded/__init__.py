"""The filter for motifs with a band: seeds, then an alignment of each seed's window.

A *diagonal* is the position at which the motif would start if it had no gaps. The *drift* of a
boundary is how far it lies from where the diagonal puts it. A *window* is a diagonal with every
drift from -band to band.
"""
