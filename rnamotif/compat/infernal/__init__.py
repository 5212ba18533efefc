"""Infernal's covariance models as motifs, and the tables of its search programs."""
