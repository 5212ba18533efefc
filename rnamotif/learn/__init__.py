"""Makes and tunes motifs from examples: `build`, `align`, `grow` and `explain`."""
