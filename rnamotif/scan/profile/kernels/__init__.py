"""Kernels of the banded filter."""
