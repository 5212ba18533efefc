"""The library of `.descr` searches: importing a module of kernels registers its entry points."""

from rnamotif.compat.descr.kernels import check, machine, tracks

__all__ = ["check", "machine", "tracks"]
