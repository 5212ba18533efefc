"""GFF3: one feature a hit. A family's hits are typed and named as annotation pipelines do it."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, groupby
from operator import attrgetter

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.writers.lengths import RecordLengths
from rnamotif.writers.ontology import is_family, term_of
from rnamotif.writers.style import Style
from rnamotif.writers.target import reporting

_UNSAFE_IN_ID = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")
_UNSAFE_IN_VALUE = re.compile(r"[%;=&,\x00-\x1f\x7f]")
_IN_MEMORY = 1 << 22


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    if style.header:
        yield "##gff-version 3\n"
    features = _Features(style)
    if style.lengths is None:
        yield from ("".join(map(features.line, batch)) for batch in batches)
    else:
        yield from _with_landmarks(chain.from_iterable(batches), features, style.lengths)


class _Features:
    def __init__(self, style: Style) -> None:
        self._style = style
        self._by_motif: dict[str, tuple[str, str, bool]] = {}

    def line(self, hit: Hit) -> str:
        if hit.motif not in self._by_motif:
            motif = hit.model
            self._by_motif[hit.motif] = term_of(motif).name, _naming(motif), is_family(motif)
        kind, naming, scores_bits = self._by_motif[hit.motif]
        score = f"{hit.bits:.1f}" if scores_bits and hit.bits is not None else hit.cost
        values = self._style.values(hit)
        extras = "".join([f";{name}={_value(text)}" for name, text in values if text])
        # No ID: nothing refers to a hit, and so files can be joined without a clash.
        return (
            f"{_id(hit.seq_id)}\trnamotif\t{kind}\t{hit.start}\t{hit.end}\t{score}\t"
            f"{hit.strand}\t.\t{naming};cost={hit.cost};sequence={hit.sequence};"
            f"structure={hit.structure}{extras}\n"
        )


def _naming(motif: Motif) -> str:
    attributes = {"Name": motif.name}
    if is_family(motif):
        is_rfam = re.fullmatch(r"RF\d{5}", motif.accession)
        attributes |= {"Dbxref": f"RFAM:{motif.accession}"} if is_rfam else {}
        attributes |= {"accession": "" if is_rfam else motif.accession}
        attributes |= {"Ontology_term": term_of(motif).accession, "product": motif.description}
    return ";".join(f"{name}={_value(text)}" for name, text in attributes.items() if text)


def _with_landmarks(
    hits: Iterable[Hit], features: _Features, lengths: RecordLengths
) -> Iterator[str]:
    """A feature may end past its record only after a circular landmark. That must come first to
    keep the file sorted, so each record's lines wait for its last hit."""
    from tempfile import SpooledTemporaryFile

    marked: set[str] = set()
    for (record, name), group in groupby(hits, attrgetter("record", "seq_id")):
        with SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="utf-8", errors="replace") as held:
            reach = 0
            for hit in group:
                reach = max(reach, hit.end)
                with reporting("the temporary file for GFF3 lines (set TMPDIR to move it)"):
                    held.write(features.line(hit))
            if reach > lengths[record] and name not in marked:
                marked.add(name)
                yield (
                    f"{_id(name)}\trnamotif\tregion\t1\t{lengths[record]}\t.\t+\t.\t"
                    f"ID={_value(name)};Is_circular=true\n"
                )
            held.seek(0)
            while text := held.read(_IN_MEMORY):
                yield text


@lru_cache(16)
def _id(text: str) -> str:
    return _UNSAFE_IN_ID.sub(_percent, text)


def _value(text: str) -> str:
    return _UNSAFE_IN_VALUE.sub(_percent, text)


def _percent(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="replace"))
