"""The compiled part of a scan."""
