"""Tests whether more records of a set have a motif than chance would give.

The control is either shuffles of each record that keep its dinucleotides, or another set. The
ordinary scanner searches both sides, and each record counts once, by its best hit.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rnamotif.errors import Notify, SequenceError
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.whole import packed, whole_records
from rnamotif.motif.alphabet import A, C, G, T
from rnamotif.motif.model import Motif
from rnamotif.scan.chance.background import shuffled
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.comparison import statistics
from rnamotif.scan.context.tracks import IntervalIndex
from rnamotif.scan.context.transcripts import Transcript, Transcripts
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner, scanner_for

PLACES = 20
"""A record is divided into so many equal parts, to show where its hits lie."""
_MOST_SHUFFLES, _FEWEST_SHUFFLES = 20, 3
_SHUFFLED_LETTERS, _SHUFFLED_RECORDS = 20_000_000, 50_000
"""A large set needs fewer shuffles of each record. They stay within these totals if they can."""
_UNLIKE = 0.05
"""The total variation between two sets' dinucleotides that deserves a warning. A difference of
about three percentage points in G+C gives it."""


class Enrichment(NamedTuple):
    """The test of one motif, at the cutoff where set and control differ most. `enrich` returns it.

    Example:
        >>> (test,) = rnamotif.enrich("GGACU", ["AGGACU", "CCCCCC"], control=["AGACGU"])
        >>> test.with_hit, test.records
        (1, 2)
    """

    motif: str
    cutoff: int | None
    """The highest cost that counts as a hit, or None if neither side has any."""
    records: int
    with_hit: int
    control_records: int
    control_with_hit: int
    expected: float
    """The records of the set that would have a hit at the control's rate, given their lengths."""
    ratio: float | None
    """`with_hit` over `expected`. A control without a hit counts as having half of one."""
    p: float
    """One-sided, and multiplied by the number of cutoffs that were tried."""
    q: float
    """The false discovery rate among the motifs that were tested together."""


@dataclass
class Tally:
    """The hits of one motif on one side."""

    costs: dict[int, int] = field(default_factory=dict)
    """The best cost in each record that has a hit, by the record's number."""
    places: Counter[tuple[int, int]] = field(default_factory=Counter)
    """The number of loci, by cost and by the part of its record that has a locus's middle."""
    letters: int = 0
    """The length of those loci together."""

    def records_within(self, cutoff: int) -> list[int]:
        return [record for record, cost in self.costs.items() if cost <= cutoff]


class Comparison(NamedTuple):
    """A motif's row, and the hits behind it."""

    row: Enrichment
    own: Tally
    control: Tally


def compare(
    motifs: Sequence[Motif],
    options: ScanOptions,
    blocks: Iterable[Block],
    notify: Notify,
    control: Iterable[Block] | None = None,
    transcripts: Transcripts | None = None,
    seed: int = 0,
) -> list[Comparison]:
    """Tests each motif, and returns the most significant first.

    With `transcripts`, the blocks are a genome and the set is those transcripts.
    """
    strand = "plus" if transcripts else options.strand
    scanner = scanner_for(motifs, replace(options, report="best", strand=strand))
    if transcripts:
        blocks = transcripts.checked(blocks, notify, circular=False)
        spliced = _independent(transcripts, notify).spliced(blocks, options.strand)
        records = _distinct((codes for _, _, codes in spliced), "the set", notify)
    else:
        records = _distinct((bytes(codes) for _, codes in whole_records(blocks)), "the set", notify)
    lengths = [*map(len, records)]
    test: _AmongShuffles | _AgainstControl
    if control is None:
        test = _AmongShuffles(records, seed)
    else:
        others = _distinct((bytes(x) for _, x in whole_records(control)), "the control", notify)
        test = _AgainstControl(records, _cut_to_size(others, lengths, notify))
        _check_composition(records, others, notify)
    own = _tallies(scanner, records, lengths)
    other = _tallies(scanner, test.control(), test.control_lengths)
    rows = [_tested(motif.name, own[motif.name], other[motif.name], test) for motif in motifs]
    _check_saturation(rows, notify)
    q_values = statistics.q_values([row.p for row in rows])
    found = [
        Comparison(row._replace(q=q), own[row.motif], other[row.motif])
        for row, q in zip(rows, q_values, strict=True)
    ]
    return sorted(found, key=lambda each: (each.row.p, -(each.row.ratio or 0)))


class _AmongShuffles:
    def __init__(self, records: list[bytes], seed: int) -> None:
        self.records, self._seed = records, seed
        most = min(_SHUFFLED_LETTERS // sum(map(len, records)), _SHUFFLED_RECORDS // len(records))
        self._count = max(min(most, _MOST_SHUFFLES), _FEWEST_SHUFFLES)
        self.control_lengths = [len(codes) for codes in records for _ in range(self._count)]

    def control(self) -> Iterator[bytes]:
        for number in range(len(self.control_lengths)):
            codes = self.records[number // self._count]
            yield shuffled(codes.decode(), (self._seed << 40) + number).encode()

    def p(self, own: list[int], other: list[int], hit_length: float) -> float:
        hits = Counter([*own, *(number // self._count for number in other)])
        return statistics.p_among_shuffles(len(own), hits.values(), self._count)

    def expected(self, in_control: float, hit_length: float) -> float:
        return in_control / self._count


class _AgainstControl:
    def __init__(self, records: list[bytes], others: list[bytes]) -> None:
        self.records, self._others, self.control_lengths = records, others, [*map(len, others)]
        self._known = [np.array([*map(_known_letters, side)], float) for side in (records, others)]

    def control(self) -> Iterator[bytes]:
        return iter(self._others)

    def p(self, own: list[int], other: list[int], hit_length: float) -> float:
        return statistics.p_against_control(len(own), len(other), *self._room(hit_length))

    def expected(self, in_control: float, hit_length: float) -> float:
        return statistics.expected_from_control(in_control, *self._room(hit_length))

    def _room(self, hit_length: float) -> list[statistics.Floats]:
        """Returns, for each side, the places where a hit can start in each record."""
        return [np.maximum(known + 1 - hit_length, 1) for known in self._known]


def _tested(
    name: str, own: Tally, other: Tally, test: _AmongShuffles | _AgainstControl
) -> Enrichment:
    sizes = len(test.records), len(test.control_lengths)
    if not (tried := statistics.cutoffs([*own.costs.values(), *other.costs.values()])):
        return Enrichment(name, None, sizes[0], 0, sizes[1], 0, 0.0, None, 1.0, 1.0)
    length = (own.letters + other.letters) / (own.places.total() + other.places.total())
    p_at = {x: test.p(own.records_within(x), other.records_within(x), length) for x in tried}
    # Of cutoffs that are equally good, the loosest shows most.
    cutoff = min(reversed(tried), key=lambda cost: min(p_at[cost], 1 - 1e-9))
    hits, in_control = len(own.records_within(cutoff)), len(other.records_within(cutoff))
    ratio = hits / test.expected(in_control or 0.5, length)
    expected = test.expected(in_control, length) if in_control else 0.0
    p = min(max(p_at[cutoff] * len(tried), statistics.LEAST_P), 1.0)
    return Enrichment(name, cutoff, sizes[0], hits, sizes[1], in_control, expected, ratio, p, p)


def _tallies(scanner: Scanner, records: Iterable[bytes], lengths: list[int]) -> dict[str, Tally]:
    tallies: dict[str, Tally] = defaultdict(Tally)
    for hit in scanner.hits(packed(records, scanner.options.block_size)):
        tally, middle = tallies[hit.motif], (hit.start + hit.end - 1) / 2
        tally.costs[hit.record] = min(hit.cost, tally.costs.get(hit.record, hit.cost))
        tally.places[hit.cost, int(PLACES * middle / lengths[hit.record])] += 1
        tally.letters += len(hit.sequence)
    return tallies


def _known_letters(codes: bytes) -> int:
    return sum(map(codes.count, (A, C, G, T)))


def _distinct(records: Iterable[bytes], side: str, notify: Notify) -> list[bytes]:
    """Drops empty records and copies. A copy is no new evidence, but the test would take it so."""
    counts = Counter(filter(_known_letters, records))
    if not counts:
        raise SequenceError(f"{side} has no record with an A, C, G or T in it")
    if copies := counts.total() - len(counts):
        notify(f"records of {side} that repeat an earlier one are left out: {copies:,}")
    return list(counts)


def _independent(transcripts: Transcripts, notify: Notify) -> Transcripts:
    """Keeps the longest of transcripts that share letters, as isoforms would count a hit twice."""
    by_id: dict[str, list[Transcript]] = {}
    for seq_id, found in transcripts.by_id.items():
        exons = IntervalIndex(sorted((*exon, n) for n, x in enumerate(found) for exon in x.blocks))
        kept: set[int] = set()
        for number, each in sorted(enumerate(found), key=lambda pair: -pair[1].length):
            if not any(
                other in kept and found[other].strand == each.strand and a <= end and start <= b
                for start, end in each.blocks
                for a, b, other in exons.near(start, end)
            ):
                kept.add(number)
        by_id[seq_id] = [found[number] for number in kept]
    if dropped := sum(map(len, transcripts.by_id.values())) - sum(map(len, by_id.values())):
        notify(f"transcripts whose exons overlap a longer one's are left out: {dropped:,}")
    return Transcripts(transcripts.source, by_id)


def _cut_to_size(others: list[bytes], lengths: list[int], notify: Notify) -> list[bytes]:
    """Cuts up control records, such as chromosomes, that would have a hit just for their length."""
    longest, size, pieces = 2 * max(lengths), sum(lengths) // len(lengths), []
    for codes in others:
        is_long = len(codes) > longest
        pieces += (
            [codes[at : at + size] for at in range(0, len(codes), size)] if is_long else [codes]
        )
    if len(pieces) > len(others):
        notify(f"control records of over {longest:,} nt are cut into pieces of {size:,} nt")
    return [*filter(_known_letters, pieces)]


def _check_composition(records: list[bytes], others: list[bytes], notify: Notify) -> None:
    own, other = (Composition.of(packed(side, 1 << 20)) for side in (records, others))
    if statistics.differ(own.dinucleotides, other.dinucleotides, _UNLIKE):
        shares = (f"{side.frequencies[1:3].sum():.0%}" for side in (own, other))
        notify(
            "warning: the control's dinucleotides differ from the set's, which alone can make a "
            "motif look enriched. G+C is {} in the set and {} in the control; compare with the "
            "test against shuffles".format(*shares)
        )


def _check_saturation(rows: Sequence[Enrichment], notify: Notify) -> None:
    """A p-value of 1 would read as "not enriched", where the test could not have told."""
    for row in rows:
        if (row.with_hit, row.control_with_hit) == (row.records, row.control_records):
            notify(
                f"warning: every record has a hit of {row.motif}, in the control too, so the test "
                "says nothing. It counts records, which must be short enough for some to lack a "
                "hit. For a whole genome, compare the number of hits with `rnamotif calibrate`"
            )
            return
