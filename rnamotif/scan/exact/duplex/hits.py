"""From the solutions of a motif with duplexes to its hits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from rnamotif.motif.alphabet import LETTERS, complement
from rnamotif.motif.duplex import joined
from rnamotif.motif.hit import INSERTED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit, Partner
from rnamotif.motif.model import Motif
from rnamotif.scan.exact.duplex.index import Walk
from rnamotif.scan.exact.duplex.solver import DuplexSolver, Solution
from rnamotif.scan.exact.duplex.targets import Targets
from rnamotif.scan.exact.structs import PLUS
from rnamotif.scan.searcher import Stretch

if TYPE_CHECKING:
    from rnamotif.scan.exact.duplex.searcher import DuplexSearcher

OWN_GENE_LETTERS, OWN_GENE_SHARE = 30, 0.9
_UNPAIRED = INSERTED + MISPAIRED + MISMATCHED_AND_MISPAIRED


def hits_of(
    solutions: Iterable[Solution],
    solver: DuplexSolver,
    searcher: "DuplexSearcher",
    stretch: Stretch,
    strand: int,
    size: int,
) -> Iterator[Hit]:
    """`size` is that of the strand, in which boundaries count from 1."""
    (motif,), options, targets = searcher.motifs, searcher.options, searcher.targets
    occurrences = defaultdict(list)
    for it in sorted(solutions):
        occurrences[it.own if options.report == "all" else (it.own[0], it.own[-1])].append(it)
    for (first, *_, stop), rivals in occurrences.items():
        record, start = stretch.chunk.place(
            stretch.first + (first - 1 if strand == PLUS else size + 1 - stop)
        )
        header = stretch.chunk.header(record - stretch.chunk.first_number).decode()
        name, _, description = header.partition(" ")
        end = start + stop - first - 1
        blank = Hit(name, start, end, "+-"[strand], motif.name, 0, "", "", "", (), (), motif)
        blank.description, blank.record = description, record
        places: dict[object, Hit] = {}
        for solution in rivals if options.all_targets else rivals[:1]:
            hit = _drawn(blank, solution, solver, targets)
            assert hit.partner
            # Pairings that differ only in length have one site, if the motif reports one.
            sites = [(it.start, it.end) for it in hit.partner.reported.values()]
            walked = solution.target[solver.walked]
            places.setdefault((targets.record_at(walked), tuple(sites) or walked), hit)
        best, *others = places.values()
        if not _is_in_own_gene(best, rivals[0], targets):
            assert best.partner
            yield replace(best, partner=best.partner._replace(others=tuple(others)))


def _drawn(blank: Hit, solution: Solution, solver: DuplexSolver, targets: Targets) -> Hit:
    motif, (cost, own, target) = blank.model, solution
    letters, marks, slots, costs = solver.draw(solution)
    length, count, record = own[-1] - own[0], len(motif.parts), targets.record_at(target[0])
    boundaries = (*(it - own[0] for it in own), *(it - target[0] + length for it in target))
    rest = len(boundaries) - 1
    hit = replace(
        blank,
        cost=cost,
        sequence=letters[:length],
        structure=_structure(motif, boundaries, marks),
        marks=marks[:length],
        slots=slots[: 2 * length],
        boundaries=boundaries[: count + 1],
        costs=(*costs[:count], *costs[rest:], sum(costs[count:rest])),
        bits=motif.bits_of(cost),
    )
    both = replace(
        hit,
        sequence=letters,
        marks=marks,
        slots=slots,
        boundaries=boundaries,
        costs=costs,
        model=joined(motif),
    )
    start = target[0] - targets.starts[record] + 1
    hit.partner = Partner(targets.names[record], start, start + len(letters) - length - 1, both)
    return hit


def _structure(motif: Motif, boundaries: tuple[int, ...], marks: str) -> str:
    """Of the hit's own pairs."""
    return "".join(
        "." if mark in _UNPAIRED else symbol
        for symbol, left, right in zip(motif.symbols, boundaries, boundaries[1:], strict=False)
        for mark in marks[left:right]
    )


def _is_in_own_gene(hit: Hit, solution: Solution, targets: Targets) -> bool:
    """Whether the pairing goes on through the whole hit, as on the target gene's other strand."""
    walk = Walk.of(hit.model)
    start = solution.target[walk.first]
    first, stop = targets.extent_of(targets.record_at(start))
    last = start + hit.boundaries[hit.model.boundaries[walk.parts[0].name][1]] - 1
    facing = [
        letter == LETTERS[complement(targets.codes[last - index])]
        for index, letter in enumerate(hit.sequence)
        if first <= last - index < stop
    ]
    return len(facing) >= OWN_GENE_LETTERS and sum(facing) >= OWN_GENE_SHARE * len(facing)
