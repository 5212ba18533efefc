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
# The module that has each public name. It is imported on first use, so that commands start quickly.
_HOMES = {
    "DescriptorError": "errors",
    "RnamotifError": "errors",
    "SequenceError": "errors",
    "Hit": "motif.hit",
    "Motif": "motif.model",
    "load_motif": "loading",
    "load_motifs": "loading",
    "parse_motifs": "loading",
    "to_descriptor": "descriptors.writer",
    "align": "api",
    "build": "api",
    "calibrate": "api",
    "grow": "api",
    "search": "api",
}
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
    if name in _HOMES:
        return getattr(importlib.import_module(f"rnamotif.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'rnamotif' has no attribute {name!r}")
