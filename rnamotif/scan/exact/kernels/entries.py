"""The solver library: importing a module of kernels registers its entry points."""

from rnamotif.scan.exact.kernels import ordering, render, strands, windows
from rnamotif.wcsp.kernels import entries

__all__ = ["entries", "ordering", "render", "strands", "windows"]
