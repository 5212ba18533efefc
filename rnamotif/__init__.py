"""Exact, soft and fast search for non-coding RNA motifs in genomes."""

__version__ = "0.1.0"
