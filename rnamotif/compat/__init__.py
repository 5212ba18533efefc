"""Imitations of RNABOB, RNAMotif and Infernal: their file formats and their reports."""
