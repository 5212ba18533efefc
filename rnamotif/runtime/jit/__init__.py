"""Kernels: written for Numba, compiled once to object code, then called without Numba."""
