"""The motif model, into which every descriptor dialect is parsed."""
