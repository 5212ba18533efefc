"""A lossless vector filter in front of the solver."""
