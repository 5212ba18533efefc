"""The file formats of alignments and structures. Each has `records` and `alignment`."""
