"""The compiled part of reading."""
