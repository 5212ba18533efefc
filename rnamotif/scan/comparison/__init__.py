"""Compares the hits in two sets of sequences: a set and its control, a genome and its alleles."""
