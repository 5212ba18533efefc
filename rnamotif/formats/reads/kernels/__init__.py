"""The compiled part of handling reads."""
