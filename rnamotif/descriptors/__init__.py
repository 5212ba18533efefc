"""Descriptor text to motifs. `load` tells the dialects apart, and each has its own module."""
