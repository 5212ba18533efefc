"""The motif model and its descriptor dialects."""
