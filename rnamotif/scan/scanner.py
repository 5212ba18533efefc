"""Searches blocks of sequence for motifs, from chunks to selected hits."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, islice
from time import perf_counter
from typing import Any

from rnamotif.errors import DescriptorError
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.translated import TranslatedMotif
from rnamotif.scan import selection
from rnamotif.scan.chunks import Chunk
from rnamotif.scan.circles import Circles
from rnamotif.scan.options import NO_CEILING, ScanOptions
from rnamotif.scan.pipeline import in_order
from rnamotif.scan.searcher import Demand, Listed, Searcher, Stretch
from rnamotif.scan.selection import Batch, Contest
from rnamotif.scan.stats import Stats
from rnamotif.scan.stop import Stop

_SEED_MARGIN = 32


def check_targets(motifs: Sequence[Motif], options: ScanOptions) -> None:
    paired = [motif.name for motif in motifs if motif.target]
    if paired and not options.targets:
        raise DescriptorError(
            f"{paired[0]} has a duplex, so it needs the sequences that it may pair with.\n"
            "Give them with --target FILE."
        )
    if (options.targets or options.all_targets) and not paired:
        which = "no motif here has a" if motifs[1:] else f"{motifs[0].name} has no"
        raise DescriptorError(f"{which} duplex, so a target would change nothing.\nLeave it out.")


def check_min_bits(motifs: Sequence[Motif], options: ScanOptions) -> None:
    for motif in motifs if options.min_bits is not None else ():
        if motif.bits is None:
            raise DescriptorError(
                f'{motif.name} has no "bits" line, so its hits have no score for --min-bits.\n'
                "Use --max-cost for it."
            )


def scanner_for(motifs: Sequence[Motif], options: ScanOptions) -> "Scanner":
    """Returns the scanner for a user's search, in which a translated motif keeps its own rules."""
    check_min_bits(motifs, options)
    for motif in motifs:
        if isinstance(motif, TranslatedMotif) and motif.searcher:
            check_targets(motifs, options)
            if motifs[1:]:
                raise DescriptorError("an RNAMotif descriptor must be searched for on its own")
            return Scanner(motif.searcher(motif, options))
    return Scanner(motifs, options)


def searcher_for(motifs: Sequence[Motif], options: ScanOptions) -> Searcher:
    """Each kind imports its own machinery, which the others' start need not wait for."""
    searchers: list[Searcher] = []
    check_targets(motifs, options)
    if banded := [motif for motif in motifs if motif.band]:
        from rnamotif.scan.profile.searcher import BandSearcher

        searchers.append(BandSearcher(banded, options))
    if plain := [motif for motif in motifs if not (motif.band or motif.target)]:
        from rnamotif.scan.exact.searcher import PlainSearcher

        searchers.append(PlainSearcher(plain, options))
    for motif in motifs if options.targets else ():
        if motif.target:
            from rnamotif.scan.exact.duplex.searcher import DuplexSearcher

            searchers.append(DuplexSearcher(motif, options))
    if not searchers:
        raise ValueError("there is no motif to search for")
    if not searchers[1:]:
        return searchers[0]
    from rnamotif.scan.mixed_searcher import MixedSearcher

    return MixedSearcher(motifs, searchers)


class Scanner:
    """It can be used again, and by several threads at once."""

    def __init__(self, sought: Sequence[Motif] | Searcher, options: ScanOptions | None = None):
        if not isinstance(sought, Searcher):
            sought = searcher_for(sought, options or ScanOptions())
        self._searcher, self.motifs, self.options = sought, sought.motifs, sought.options
        self.stats = Stats()
        """Of all its scans so far."""
        self._lock = threading.Lock()
        # One worker is made now, so that a search that cannot fit is refused at once.
        self._idle = [sought.new_worker()]

    def hits(
        self, blocks: Iterable[Block], stop: Stop | None = None, ceiling: int = NO_CEILING
    ) -> Iterator[Hit]:
        for batch in self.batches(blocks, stop, ceiling):
            yield from batch

    def batches(
        self,
        blocks: Iterable[Block],
        stop: Stop | None = None,
        ceiling: int = NO_CEILING,
        tests: Sequence[Callable[[Hit], bool]] = (),
    ) -> Iterator[list[Hit]]:
        """The hits that also cost less than `ceiling` and pass `tests`, as they become ready."""
        options, demand = self.options, Demand(stop or Stop(), ceiling, tests=tests)
        if options.regions:
            from rnamotif.scan.context.confinement import Confinement

            confinement = Confinement(
                options.regions, options.circular, self._margin, self._searcher.reads_positions
            )
            demand.tests = confinement.holds, *tests
            batches: Iterator[list[Hit]] = map(
                confinement.restored, self._occurrences(confinement.blocks(blocks), demand)
            )
        else:
            batches = self._occurrences(blocks, demand)
        return map(_with_every_target, batches) if options.all_targets else batches

    @property
    def reach(self) -> tuple[int, int]:
        """How many letters before a hit's start can decide it, and how many from its start on."""
        return self._searcher.lead, self._searcher.span

    @cached_property
    def _margin(self) -> int:
        """Around a region, so that its hits' windows are whole, and no gene seems cut there."""
        return max(2 * motif.band + _SEED_MARGIN if motif.band else 0 for motif in self.motifs)

    def _occurrences(self, blocks: Iterable[Block], demand: Demand) -> Iterator[list[Hit]]:
        options = self.options
        circles = Circles(self._searcher.span, self._searcher.lead) if options.circular else None
        source = self._searcher.chunks(circles.unrolled(blocks) if circles else blocks)
        if not options.top:
            yield from (hits for hits, _ in self._selected(source, demand, circles) if hits)
        elif options.compete:
            # A costly hit of one motif can still outscore a cheap hit of another.
            contest = self._contest()
            selected = self._selected(source, demand, circles, contest)
            yield selection.top(selected, options.top, rank=lambda hit: contest.rank(hit)[0])
        else:
            if not circles:
                beginning = list(islice(source, 2))
                demand.tighten(self._first_top_bound(beginning, options.top, demand))
                source = chain(beginning, source)
            yield selection.top(
                self._selected(source, demand, circles), options.top, demand.tighten
            )

    @property
    def selects(self) -> bool:
        """Whether some occurrences are dropped after the kernels have found them."""
        return bool(self.options.drops_hits or self.options.top or not self._searcher.writes_rows)

    def rows(self, blocks: Iterable[Block]) -> Iterator[bytes]:
        """The hits as lines of TSV, straight from the kernels. Not for a scanner that `selects`."""
        return self.found(self._searcher.chunks(blocks), Demand(wants_rows=True))

    def records(self, blocks: Iterable[Block], clans: Sequence[int]) -> Iterator[Listed]:
        """Lists the records that have a hit. Any one of the motifs with the same clan is enough.

        The options that select among hits, and regions and circles, do not apply.
        """
        source = self._searcher.chunks(blocks)
        if self._searcher.lists_records:
            yield from self.found(source, Demand(clans=clans))
            return
        indices = {motif.name: index for index, motif in enumerate(self.motifs)}
        for hits, frontier in self._searcher.batches(self.found(source, Demand())):
            yield [hit.record for hit in hits], [indices[hit.motif] for hit in hits], frontier

    def count_costs(self, blocks: Iterable[Block]) -> Counter[tuple[str, int]]:
        """The number of hits, by motif and cost."""
        return Counter((hit.motif, hit.cost) for hit in self.hits(blocks))

    def found(self, source: Iterable[Any], demand: Demand) -> Iterator[Any]:
        """What the searcher's workers give, in order."""
        stretches, search = self._searcher.stretches(self._timed(source)), self._search
        return in_order(stretches, partial(search, demand), self.options.threads, demand.stop.set)

    def _timed(self, source: Iterable[Chunk]) -> Iterator[Chunk]:
        began = perf_counter()
        for chunk in source:
            with self._lock:
                self.stats.reading += perf_counter() - began
            yield chunk
            began = perf_counter()

    def _search(self, demand: Demand, stretch: Stretch) -> Iterator[Any]:
        with self._lock:
            worker = self._idle.pop() if self._idle else self._searcher.new_worker()
        stats = Stats()
        try:
            yield from worker(stretch, demand, stats)
        finally:
            with self._lock:
                self._idle.append(worker)
                self.stats.add(stats)

    def _contest(self) -> Contest:
        if not self.options.compete:
            return selection.WITHIN_MOTIFS
        from rnamotif.scan.competition import by_bits

        return by_bits(self.options.clans)

    def _selected(
        self,
        source: Iterable[Chunk],
        demand: Demand,
        circles: Circles | None,
        contest: Contest | None = None,
    ) -> Iterator[Batch]:
        batches = self._searcher.batches(self.found(source, demand))
        batches = circles.restored(batches) if circles else batches
        for test in (circles.is_genuine, *demand.tests) if circles else demand.tests:
            batches = _passing(test, batches)
        if self.options.compete or self.options.report == "best":
            contest, span = contest or self._contest(), self._searcher.span
            if circles:
                batches = selection.best_on_circles(batches, circles.lengths, span, contest)
            else:
                batches = selection.best(batches, contest)
        return circles.forgetting(batches) if circles else batches

    def _first_top_bound(self, beginning: list[Chunk], wanted: int, demand: Demand) -> int:
        for ceiling in self._searcher.trial_ceilings(beginning, wanted):
            trial = Demand(demand.stop, min(ceiling, demand.ceiling), tests=demand.tests)
            hits = selection.top(self._selected(beginning, trial, None), wanted, trial.tighten)
            if len(hits) == wanted:
                return max(hit.cost for hit in hits) + 1
        return demand.ceiling


def _passing(test: Callable[[Hit], bool], batches: Iterable[Batch]) -> Iterator[Batch]:
    return (([*filter(test, hits)], place) for hits, place in batches)


def _with_every_target(hits: list[Hit]) -> list[Hit]:
    return [each for hit in hits for each in (hit, *(hit.partner.others if hit.partner else ()))]
