"""Weighted CSPs."""
