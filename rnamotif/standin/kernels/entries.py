"""The library of `.descr` searches: importing a module of kernels registers its entry points."""

from rnamotif.standin.kernels import check, layout, machine

__all__ = ["check", "layout", "machine"]
