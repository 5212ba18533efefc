"""Motifs with duplexes: their targets, the index of those, and their solver."""
