"""Scans fresh random sequence, and counts the work that it took.

Work is in rough nanoseconds. It is counted and never timed, so that the same call gives the same
result. For that, each piece of a sample has its own random letters, and is searched by one
thread in chunks of one size.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import count
from math import inf
from typing import NamedTuple

from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Helix, Motif, String
from rnamotif.scan import selection
from rnamotif.scan.chance.background import Background
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

_NODE_WORK, _WINDOW_WORK = 400, 4000
"""For each part of the motif."""
_CELL_WORK = 12
_PIECE, _CHUNK = 1 << 23, 1 << 18


class Sample(NamedTuple):
    hits: Counter[int]
    """By cost."""
    loci: Counter[int]
    work: float
    """Beyond that of the letters."""


class Sampler:
    """Of `options` it takes the strand, targets and threads, and whether a hit is a placement."""

    def __init__(
        self, motif: Motif, composition: Composition, options: ScanOptions, random_seed: int
    ) -> None:
        self._motif, self._threads = motif, options.threads
        self._background, self._streams = Background(composition, random_seed), count(1)
        report = options.report if options.report == "all" else "occurrences"
        self._options = ScanOptions(None, options.strand, report, threads=1, chunk_size=_CHUNK)
        self._options = replace(self._options, targets=options.targets if motif.target else None)
        shortest, longest = motif.extent
        strands = 1 + (options.strand == "both")
        self.most_loci = strands / shortest
        self.most_hits = inf if report == "all" else strands * (longest - shortest + 1)
        self.letter_work = _letter_work(motif)
        """These three are for each nucleotide."""
        self.hit_work = 5000 + 60 * longest
        self.overhang = longest - 1
        self.gap_work = _gap_work(motif)
        """For each anchor."""

    def take(self, bound: int, length: int) -> Sample:
        lengths = [min(_PIECE, length - start) for start in range(0, length, _PIECE)]
        backgrounds = [self._background.stream(next(self._streams)) for _ in lengths]
        scan = partial(self._scan, replace(self._options, max_cost=bound))
        if self._threads == 1 or len(lengths) == 1:
            pieces = list(map(scan, backgrounds, lengths))
        else:
            with ThreadPoolExecutor(self._threads) as pool:
                pieces = list(pool.map(scan, backgrounds, lengths))
        hits, loci, work = zip(*pieces, strict=True)
        return Sample(sum(hits, Counter()), sum(loci, Counter()), sum(work))

    def _scan(self, options: ScanOptions, background: Background, length: int) -> Sample:
        """Counts the hits that start in `length` nucleotides, with room for each to end."""
        scanner = Scanner([self._motif], options)
        found = scanner.batches(background.blocks(length + self.overhang, _CHUNK))
        hits: Counter[int] = Counter()
        batches = selection.best(_counted(found, length, hits))
        loci = Counter(hit.cost for batch, _ in batches for hit in batch)
        solving = _NODE_WORK * scanner.stats.nodes + _WINDOW_WORK * scanner.stats.windows
        solving = solving * len(self._motif.parts) + self.gap_work * scanner.stats.anchors
        return Sample(hits, loci, self.hit_work * hits.total() + solving)


def _counted(
    batches: Iterable[list[Hit]], last_start: int, costs: Counter[int]
) -> Iterator[selection.Batch]:
    for batch in batches:
        kept = [hit for hit in batch if hit.start <= last_start]
        costs.update(hit.cost for hit in kept)
        yield kept, (0, batch[-1].start)
    yield [], (1, 0)


def _gap_work(motif: Motif) -> int:
    """An element with priced gaps is aligned from each start, and a helix to each end too."""
    cells = 0
    for element in motif.elements:
        if isinstance(element, String | Helix) and element.gaps:
            first, *_, last = motif.boundaries[element.name]
            lengths, (nearest, furthest) = element.extent[1] + 1, motif.offsets(first)[last]
            pairings = lengths * (furthest - nearest + 1) if isinstance(element, Helix) else 1
            cells += len(element.gaps) * lengths * pairings
    return _CELL_WORK * cells


def _letter_work(motif: Motif) -> float:
    """Graded costs are added up in a pass for each position, and carried across the spacers.

    A helix is tried at each distance that its strands can have.
    """
    letters = (x for each in motif.elements if isinstance(each, String) for x in each.letters)
    columns = (x for each in motif.elements if isinstance(each, Helix) for x in each.columns)
    graded = sum(bool(x.costs) for x in letters) + sum(bool(x.costs) for x in columns)
    slack = min(motif.extent[1] - motif.extent[0], 200)
    inner = (motif.parts[at[1] : at[2]] for at in motif.boundaries.values() if len(at) == 4)
    distances = (sum(x.extent[1] - x.extent[0] for x in parts) for parts in inner)
    return 15 + max(graded + slack / 2 if graded else 0, 0.4 * max(distances, default=0))
