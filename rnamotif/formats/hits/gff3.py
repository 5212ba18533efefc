"""GFF3: one feature a hit. A family's hits are typed and named as annotation pipelines do it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, groupby
from operator import attrgetter

from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.target import reporting
from rnamotif.motif.features.insdc import anticodon_of, kind_of, product_of, rfam_accession
from rnamotif.motif.features.ontology import is_family, term_of
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

_UNSAFE_IN_ID = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")
_UNSAFE_IN_VALUE = re.compile(r"[%;=&,\x00-\x1f\x7f]")
_RANGES = "start_range", "end_range"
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
        self._style, self._count = style, 0
        self._by_motif: dict[str, tuple[str, str, str]] = {}

    def line(self, hit: Hit) -> str:
        motif, self._count = hit.model, self._count + 1
        if hit.motif not in self._by_motif:
            classes = _attributes(kind_of(motif)[1])
            self._by_motif[hit.motif] = term_of(motif).name, _attributes(_naming(motif)), classes
        kind, naming, classes = self._by_motif[hit.motif]
        is_named = is_family(motif)
        score = f"{hit.bits:.1f}" if is_named and hit.bits is not None else hit.cost
        product = (
            _attributes({"product": product_of(hit)})
            if is_named or (motif.labels and hit.isotype)
            else ""
        )
        extras = _attributes(dict(self._style.numbers(hit))) if self._style.extras else ""
        extras += _attributes(dict(self._style.gene_values(hit))) if hit.gene else ""
        details = _attributes(self._details(hit)) if motif.band or motif.labels else ""
        if partner := hit.partner:
            target = escaped_value(partner.seq_id).replace(" ", "%20")
            details += f";Target={target} {partner.start} {partner.end}{_attributes(partner.sites)}"
        ranges = _attributes(hit.extent_in_motif) if hit.motif_range else ""
        if hit.blocks:
            place = hit.place_in_transcript
            ranges += _attributes({name: place[name] for name in ("transcript", "transcript_at")})
        # With the record's id in it, files of different records can be joined without a clash.
        rest = (
            f"{score}\t{hit.strand}\t.\tID={escaped_value(hit.seq_id)}:rna{self._count}{naming}{product}"
            f"{classes}{details};cost={hit.cost};sequence={hit.sequence};structure={hit.structure}"
            f"{extras}{ranges}\n"
        )
        # A feature with gaps is a line for each block, and they share their ID.
        first = f"{escaped_id(hit.seq_id)}\trnamotif\t{kind}"
        blocks = hit.blocks or ((hit.start, hit.end),)
        return "".join([f"{first}\t{start}\t{end}\t{rest}" for start, end in blocks])

    def _details(self, hit: Hit) -> dict[str, str]:
        found = {name: f"{it.start}..{it.end}" for name, it in hit.reported.items()}
        if hit.introns:
            found["intron"] = hit.details["intron_at"]
        if hit.isotype:
            found["anticodon"] = anticodon_of(hit)
        if hit.partial:
            at_start, at_end = (end in hit.partial for end in ("53" if hit.strand == "+" else "35"))
            found["partial"] = "true"
            found |= {
                "start_range": f".,{hit.start}" * at_start,
                "end_range": f"{hit.end},." * at_end,
            }
        return found


def _attributes(values: Mapping[str, str]) -> str:
    """Writes each after a semicolon. A range is a list of two values, so its comma stays."""
    return "".join(
        f";{name}={text if name in _RANGES else escaped_value(text)}"
        for name, text in values.items()
        if text
    )


def _naming(motif: Motif) -> dict[str, str]:
    if not is_family(motif):
        return {"Name": motif.name}
    rfam = rfam_accession(motif)
    return {
        "Name": motif.name,
        "Dbxref": rfam and f"RFAM:{rfam}",
        "accession": "" if rfam else motif.accession,
        "Ontology_term": term_of(motif).accession,
    }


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
                    f"{escaped_id(name)}\trnamotif\tregion\t1\t{lengths[record]}\t.\t+\t.\t"
                    f"ID={escaped_value(name)};Is_circular=true\n"
                )
            held.seek(0)
            while text := held.read(_IN_MEMORY):
                yield text


@lru_cache(16)
def escaped_id(text: str) -> str:
    return _UNSAFE_IN_ID.sub(_percent, text)


def escaped_value(text: str) -> str:
    return _UNSAFE_IN_VALUE.sub(_percent, text)


def _percent(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="replace"))
