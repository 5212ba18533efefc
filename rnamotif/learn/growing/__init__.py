"""Grows a family from a few examples: build, search, judge and align, round after round."""
