"""Records as rows: each at its best hit, or else at the nearest placement that `explain` finds."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rnamotif.formats.hits.formats import TSV_HEADER
from rnamotif.formats.hits.style import locus
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.aligning.rows import Row, row_of
from rnamotif.learn.explaining.report import Report
from rnamotif.learn.explaining.verdict import Verdict, explain
from rnamotif.motif.alphabet import LETTERS, reverse_complement_codes
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions

TOO_SHORT, NOT_FOUND = "too short", "no placement"
SHORT_FLANKS = 50


class Placement(NamedTuple):
    seq_id: str
    hit: Hit | None
    """The best placement, whatever it costs. None if the record has none."""
    is_hit: bool
    """Whether a search would report it."""
    faults: list[str]
    motif: str


def placed(motif: Motif, sequences: Iterable[tuple[str, str]]) -> Iterator[Verdict]:
    """For named sequences that are known to be on their plus strand."""
    blocks = Reader(notify=lambda _: None).records(sequences)
    return explain([motif], blocks, ScanOptions(strand="plus", threads=1))


def record_row(verdict: Verdict, is_whole: bool = False) -> Row | None:
    """A record keeps its name and all its letters, unless it is mostly flank. Then it is cut to
    the placement, and named for that."""
    hit, letters = verdict.placement, verdict.letters
    if hit is None:
        return None
    is_short = verdict.length - len(hit.sequence) <= max(len(hit.sequence), SHORT_FLANKS)
    if not letters or not (is_whole or is_short):
        return row_of(locus(hit), hit, verdict.motif)
    name, flanks = hit.seq_id, [letters.codes[: hit.start - 1], letters.codes[hit.end :]]
    if hit.strand == "-":
        name, flanks = f"{name}/{verdict.length}-1", [*map(reverse_complement_codes, flanks[::-1])]
    return row_of(name, hit, verdict.motif, *("".join(LETTERS[x] for x in it) for it in flanks))


def placements(motifs: Sequence[Motif], verdicts: Iterable[Verdict]) -> Iterator[Placement]:
    reports = {motif.name: Report(motif) for motif in motifs}
    for it in verdicts:
        faults = reports[it.motif.name].at_fault(it) if it.placement else [why_none(it)]
        yield Placement(it.name, it.placement, it.is_hit, faults, it.motif.name)


def table(motifs: Sequence[Motif], verdicts: Iterable[Verdict]) -> Iterator[str]:
    """A search's columns, whether the placement is a hit, and what is at fault if not."""
    header = "\t".join([*TSV_HEADER.decode().split(), "hit", "fault"]) + "\n"
    for name, hit, is_hit, faults, motif in placements(motifs, verdicts):
        place = (hit.start, hit.end, hit.strand) if hit else (".",) * 3
        found = (hit.cost, hit.sequence, hit.structure) if hit else (".",) * 3
        cells = name, *place, motif, *found, "yes" if is_hit else "no", ",".join(faults) or "."
        # Input that is refused at once leaves no header behind.
        yield header + "\t".join(map(str, cells)) + "\n"
        header = ""
    yield header


def why_none(verdict: Verdict) -> str:
    return TOO_SHORT if verdict.is_too_short or not verdict.length else NOT_FOUND
