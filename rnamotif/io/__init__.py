"""Sequence readers and hit writers."""
