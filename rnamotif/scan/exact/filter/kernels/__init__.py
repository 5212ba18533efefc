"""The compiled part of the filter."""
