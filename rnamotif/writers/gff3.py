"""GFF3: one feature a hit, with the cost as the score."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from rnamotif.hit import Hit
from rnamotif.writers.style import Style

FEATURE_TYPE = "RNA_motif"
"""SO:0000715 in the Sequence Ontology."""

_UNSAFE_IN_ID = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")
_UNSAFE_IN_VALUE = re.compile(r"[%;=&,\x00-\x1f\x7f]")


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    if style.header:
        yield "##gff-version 3\n"
    for batch in batches:
        # No ID: nothing refers to a hit, and so files can be joined without a clash.
        yield "".join(
            f"{_id(hit.seq_id)}\trnamotif\t{FEATURE_TYPE}\t{hit.start}\t{hit.end}\t{hit.cost}\t"
            f"{hit.strand}\t.\tName={_value(hit.motif)};cost={hit.cost};sequence={hit.sequence};"
            f"structure={hit.structure}{style.attributes(hit, ';') if style.extras else ''}\n"
            for hit in batch
        )


@lru_cache(16)
def _id(text: str) -> str:
    return _UNSAFE_IN_ID.sub(_percent, text)


@lru_cache(1024)
def _value(text: str) -> str:
    return _UNSAFE_IN_VALUE.sub(_percent, text)


def _percent(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="replace"))
