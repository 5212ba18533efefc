"""Sequences aligned to a motif, on their own or added to a curated alignment."""
