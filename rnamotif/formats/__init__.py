"""Reads sequences, alignments and gene tables, and writes hits and drawings."""
