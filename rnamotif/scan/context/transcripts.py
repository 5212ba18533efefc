"""Searches spliced transcripts, and gives their hits the coordinates of the genome.

Each transcript becomes a record of its own, 5' to 3', and the ordinary scanner searches its plus
strand. So the hits are those that a search of the extracted transcripts would give.
"""

import os
import warnings
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import NamedTuple, get_args

from rnamotif.errors import Notify
from rnamotif.formats.genes.features import Feature, label_of
from rnamotif.formats.genes.table import read_table
from rnamotif.formats.hits.formats import Part
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.stream import Fault
from rnamotif.formats.sequences.whole import packed, whole_records
from rnamotif.motif.alphabet import reverse_complement_codes
from rnamotif.motif.hit import Blocks, Hit, located
from rnamotif.scan import selection
from rnamotif.scan.context.tracks import STRANDS, Tracks
from rnamotif.scan.options import ScanOptions, Strand

Search = Callable[[Iterable[Block]], Iterator[list[Hit]]]

_ORDER = attrgetter("record", "start", "end", "strand")
_PART_NAMES = {"utr5": "a 5' UTR", "cds": "a CDS", "utr3": "a 3' UTR", "intron": "an intron"}


class Transcript(NamedTuple):
    """A transcript, or the part of one that is searched."""

    start: int
    end: int
    strand: str
    name: str
    blocks: Blocks
    offset: int = 0
    """How many letters of the transcript come before this part. An intron counts in the
    unspliced transcript."""

    @property
    def length(self) -> int:
        return sum([end + 1 - start for start, end in self.blocks])


class _Record(NamedTuple):
    """The record of the genome that a transcript lies on."""

    number: int
    seq_id: str
    description: str
    length: int


class Transcripts(Tracks[Transcript]):
    @classmethod
    def read(
        cls, path: str | os.PathLike[str], part: Part | None = None, notify: Notify = warnings.warn
    ) -> "Transcripts":
        """Reads the transcripts of a gene table, or one part of each."""
        if part is not None and part not in get_args(Part):
            raise ValueError(f"part must be one of {', '.join(get_args(Part))}")
        label, unstranded = label_of(path := os.fspath(path)), 0
        by_id: dict[str, list[Transcript]] = defaultdict(list)
        for feature in read_table(path, "transcripts"):
            unstranded += feature.strand not in "+-"
            if parts := _parts(feature, part):
                by_id[feature.seq_id] += parts
        if not by_id:
            raise Fault(f"no transcript in it has {_PART_NAMES[part or 'cds']}").in_file(label)
        if unstranded:
            notify(f"{label}: transcripts without a strand are read as plus: {unstranded:,}")
        return cls(label, by_id)

    def scan_options(self, options: ScanOptions) -> ScanOptions:
        """Returns the options for the scanner that `search` is given."""
        if options.regions:
            raise ValueError("regions and transcripts exclude each other")
        # Of hits that isoforms share only one will count, so the scanner must keep more.
        top = options.top and options.top * (self._depth() if _is_unique(options) else 1)
        return replace(options, strand="plus", circular=False, top=top)

    def spliced(
        self, blocks: Iterable[Block], strand: Strand = "both", circular: bool = False
    ) -> Iterator[tuple[_Record, Transcript, bytes]]:
        """Yields each transcript with its codes. One record of the genome is held at a time."""
        strands = STRANDS[strand]
        for number, (header, codes) in enumerate(whole_records(blocks)):
            seq_id, _, description = header.partition(" ")
            record = _Record(number, seq_id, description, len(codes))
            transcripts = self.by_id.get(seq_id, ())
            if circular and transcripts:
                codes += codes[: max(0, max(each.end for each in transcripts) - len(codes))]
            view = memoryview(codes)
            for each in transcripts:
                # `checked` warns of those that do not fit on the record.
                fits = each.start <= record.length and each.end <= len(codes)
                if fits and each.strand in strands:
                    rna = b"".join([view[start - 1 : end] for start, end in each.blocks])
                    yield record, each, rna if each.strand == "+" else reverse_complement_codes(rna)

    def search(
        self, search: Search, options: ScanOptions, blocks: Iterable[Block]
    ) -> Iterator[list[Hit]]:
        """Runs a search on the transcripts, and yields its hits in the order of the genome.

        `options` are the user's, and the search must use what `scan_options` makes of them.
        """
        batches = self._located(search, options, blocks)
        if not _is_unique(options):
            return batches
        batches = map(_without_repeats, batches)
        return _best_few(batches, options) if options.top else batches

    def _located(
        self, search: Search, options: ScanOptions, blocks: Iterable[Block]
    ) -> Iterator[list[Hit]]:
        searched: list[tuple[_Record, Transcript]] = []

        def sequences() -> Iterator[bytes]:
            for record, transcript, codes in self.spliced(blocks, options.strand, options.circular):
                searched.append((record, transcript))
                yield codes

        pending: list[Hit] = []
        for batch in filter(None, search(packed(sequences(), options.block_size))):
            record, transcript = searched[batch[-1].record]
            for hit in batch:
                _locate(hit, *searched[hit.record])
            pending += batch
            pending.sort(key=_ORDER)
            # Transcripts come in the order of their starts, and no hit starts before its own.
            # On a circle one can, by crossing the origin.
            frontier = record.number, 0 if options.circular else transcript.start
            if ready := bisect_left(pending, frontier, key=lambda hit: (hit.record, hit.start)):
                yield pending[:ready]
                del pending[:ready]
        yield pending

    def _depth(self) -> int:
        """Returns no less than the number of transcripts that can share a hit."""
        depths = []
        for transcripts in self.by_id.values():
            edges = [(each.start, 1) for each in transcripts]
            edges += [(each.end + 1, -1) for each in transcripts]
            depths.append(max(accumulate(step for _, step in sorted(edges))))
        # A place on a circle has two numbers.
        return 2 * max(depths)


def _parts(feature: Feature, part: Part | None) -> list[Transcript]:
    _, start, end, strand, _, name, blocks, coding = feature
    strand, blocks = "-" if strand == "-" else "+", blocks or ((start, end),)
    if part is None:
        return [Transcript(start, end, strand, name, blocks)]
    if part == "intron":
        introns = ((left[1] + 1, right[0] - 1) for left, right in pairwise(blocks))
        return [
            Transcript(a, b, strand, name, ((a, b),), a - start if strand == "+" else end - b)
            for a, b in introns
        ]
    if not coding:
        return []
    ranges = [(start, coding[0] - 1), coding, (coding[1] + 1, end)][:: 1 if strand == "+" else -1]
    clipped = [
        tuple((max(a, first), min(b, last)) for a, b in blocks if max(a, first) <= min(b, last))
        for first, last in ranges
    ]
    index = ("utr5", "cds", "utr3").index(part)
    offset, own = sum(b + 1 - a for each in clipped[:index] for a, b in each), clipped[index]
    return [Transcript(own[0][0], own[-1][1], strand, name, own, offset)] if own else []


def _locate(hit: Hit, record: _Record, transcript: Transcript) -> None:
    """Moves a hit from its transcript to the genome."""

    def in_genome(start: int, end: int) -> Blocks:
        blocks = located(transcript.blocks, transcript.strand, start - 1, end)
        if blocks[0][0] <= record.length:
            return blocks
        return tuple((a - record.length, b - record.length) for a, b in blocks)

    if flanks := hit.flanks:
        around = in_genome(flanks.start, flanks.end)
        hit.flanks = flanks._replace(start=around[0][0], end=around[-1][1])
    hit.transcript, hit.strand = transcript.name, transcript.strand
    hit.transcript_at = hit.start + transcript.offset, hit.end + transcript.offset
    hit.blocks = blocks = in_genome(hit.start, hit.end)
    hit.start, hit.end = blocks[0][0], blocks[-1][1]
    hit.record, hit.seq_id, hit.description, _ = record


def _is_unique(options: ScanOptions) -> bool:
    return options.report == "best" or options.compete


def _without_repeats(hits: list[Hit]) -> list[Hit]:
    """Keeps one of the hits that isoforms share: the cheapest, and then the first."""
    kept: dict[object, Hit] = {}
    for hit in hits:
        key = hit.record, hit.strand, hit.motif, hit.blocks, hit.partner and hit.partner[:3]
        if key not in kept or hit.cost < kept[key].cost:
            kept[key] = hit
    return list(kept.values())


def _best_few(batches: Iterable[list[Hit]], options: ScanOptions) -> Iterator[list[Hit]]:
    """Applies --top, by the ranks that the scanner uses."""
    from rnamotif.scan.competition import by_bits

    ranks = (by_bits(options.clans) if options.compete else selection.WITHIN_MOTIFS).rank
    placed = ((hits, (0, 0)) for hits in batches)
    yield selection.top(placed, options.top or 1, rank=lambda hit: ranks(hit)[0])
