"""Our descriptor language: its parser and writer, and the motifs that come with the package."""
