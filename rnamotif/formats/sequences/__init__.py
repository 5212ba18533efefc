"""Sequence files to blocks of nucleotide codes."""
