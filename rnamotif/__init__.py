"""Exact, soft and fast search for non-coding RNA motifs.

>>> import rnamotif
>>> for hit in rnamotif.search("ire", {"rna": "CCUGCUUCAACAGUGCUUGGACGG"}, report="best"):
...     print(hit.seq_id, hit.start, hit.end, hit.strand, hit.cost)
rna 2 24 + 0
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rnamotif.annotation.annotate import Annotated, annotate
    from rnamotif.annotation.gene import Gene
    from rnamotif.api import (
        Explanation,
        Searcher,
        align,
        build,
        calibrate,
        enrich,
        explain,
        grow,
        search,
        to_dataframe,
        variants,
    )
    from rnamotif.descriptors.writer import to_descriptor
    from rnamotif.errors import DescriptorError, OutputError, RnamotifError, SequenceError
    from rnamotif.formats.reads.summary import ReadCounts
    from rnamotif.learn.aligning.aligned import Aligned
    from rnamotif.learn.growing.family import Family
    from rnamotif.loading import load_motif, load_motifs, parse_motifs
    from rnamotif.motif.hit import Hit
    from rnamotif.motif.model import Motif
    from rnamotif.reads import grep
    from rnamotif.scan.chance.rates import Calibration
    from rnamotif.scan.comparison.enrichment import Enrichment
    from rnamotif.scan.comparison.variants import Effect

__version__ = "0.1.0"
# The module that has each public name. It is imported on first use, so that commands start quickly.
_HOMES = {
    "annotate": "annotation.annotate",
    "Annotated": "annotation.annotate",
    "Gene": "annotation.gene",
    "DescriptorError": "errors",
    "OutputError": "errors",
    "RnamotifError": "errors",
    "SequenceError": "errors",
    "Hit": "motif.hit",
    "Motif": "motif.model",
    "grep": "reads",
    "ReadCounts": "formats.reads.summary",
    "load_motif": "loading",
    "load_motifs": "loading",
    "parse_motifs": "loading",
    "to_descriptor": "descriptors.writer",
    "align": "api",
    "build": "api",
    "calibrate": "api",
    "grow": "api",
    "search": "api",
    "Effect": "scan.comparison.variants",
    "Enrichment": "scan.comparison.enrichment",
    "variants": "api",
    "enrich": "api",
    "Calibration": "scan.chance.rates",
    "Family": "learn.growing.family",
    "Aligned": "learn.aligning.aligned",
    "to_dataframe": "api",
    "explain": "api",
    "Explanation": "api",
    "Searcher": "api",
}
__all__ = [
    "Aligned",
    "Annotated",
    "Calibration",
    "DescriptorError",
    "Effect",
    "Enrichment",
    "Explanation",
    "Family",
    "Gene",
    "Hit",
    "Motif",
    "OutputError",
    "ReadCounts",
    "RnamotifError",
    "Searcher",
    "SequenceError",
    "align",
    "annotate",
    "build",
    "calibrate",
    "enrich",
    "explain",
    "grep",
    "grow",
    "load_motif",
    "load_motifs",
    "parse_motifs",
    "search",
    "to_dataframe",
    "to_descriptor",
    "variants",
]


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__", *(it for it in globals() if it.startswith("__"))})


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f"rnamotif.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'rnamotif' has no attribute {name!r}")
