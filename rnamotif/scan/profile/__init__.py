"""The search for motifs with a band: seeds, then an alignment of each seed's window.

A *diagonal* is the position at which the motif would start if it had no gaps. The *drift* of a
boundary is how far it lies from where the diagonal puts it, counted from 0 for -band. A *window*
is a diagonal with a range of drifts for each boundary: the whole band, or the motif's *corridor*.
"""
