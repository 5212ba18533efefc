"""Exact, soft and fast search for non-coding RNA motifs.

>>> import rnamotif
>>> for hit in rnamotif.search("trna", "genome.fa", report="best"):
...     print(hit.seq_id, hit.start, hit.end, hit.strand, hit.cost)
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rnamotif.api import align, build, calibrate, grow, search
    from rnamotif.descriptors.writer import to_descriptor
    from rnamotif.errors import DescriptorError, RnamotifError, SequenceError
    from rnamotif.loading import load_motif, load_motifs, parse_motifs
    from rnamotif.motif.hit import Hit
    from rnamotif.motif.model import Motif

__version__ = "0.1.0"
__all__ = [
    "DescriptorError",
    "Hit",
    "Motif",
    "RnamotifError",
    "SequenceError",
    "align",
    "build",
    "calibrate",
    "grow",
    "load_motif",
    "load_motifs",
    "parse_motifs",
    "search",
    "to_descriptor",
]


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__", *(it for it in globals() if it.startswith("__"))})


def __getattr__(name: str) -> Any:
    """Imports wait for first use, so that the command starts quickly."""
    modules = "errors", "motif.hit", "loading", "descriptors.writer", "api"
    for module in modules if name in __all__ else ():
        if value := getattr(importlib.import_module(f"rnamotif.{module}"), name, None):
            return value
    raise AttributeError(f"module 'rnamotif' has no attribute {name!r}")
