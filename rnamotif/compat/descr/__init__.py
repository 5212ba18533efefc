"""Runs `.descr` files as Macke and Case's RNAMotif does, and stands in for its programs."""
