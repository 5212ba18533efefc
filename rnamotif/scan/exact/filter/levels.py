"""A chain's stems in levels that do not cross, and the stand-ins for stems that are not paired."""

from dataclasses import replace
from functools import cache, partial

from rnamotif.motif import nesting
from rnamotif.scan.exact.filter.hardening import hardened
from rnamotif.scan.exact.filter.pieces import (
    NEVER,
    Contact,
    Lookup,
    Piece,
    Stem,
    Word,
    as_gap,
    partners,
)
from rnamotif.scan.exact.filter.projection import project, remainder
from rnamotif.scan.exact.filter.relaxation import Chain
from rnamotif.scan.exact.filter.selectivity import Selectivity

NEGLIGIBLE = 0.1
"""A count of errors is dropped if that raises the log rate by less than this."""
LOOKUP_LETTERS = range(6, 17)


class Levels:
    """With `is_packed`, the pieces are relaxed to the hard limits of a packed stage."""

    def __init__(self, chain: Chain, is_packed: bool = False) -> None:
        self.is_packed, self.bound = is_packed, 0 if is_packed else chain.bound
        self.selectivity, pieces = Selectivity(self.bound), chain.pieces
        if is_packed:
            harden = cache(partial(hardened, bound=chain.bound, selectivity=self.selectivity))
            pieces = [*map(harden, pieces)]
        self.tilt = self.selectivity.best_tilt(self.selectivity.of_chain(pieces))
        """The index of the tilt at which pieces are compared."""
        self.pieces = [*map(cache(self._without_idle_count), pieces)]
        self.partner = partners(self.pieces)
        self.stems = [(first, last) for last, first in sorted(self.partner.items()) if first < last]
        """Inner ones first."""

        self._level_of = nesting.levels({first: (first, last) for first, last in self.stems})
        self.unpaired = list(self.pieces)
        """The pieces, with each strand of a stem as a word or a gap of its own."""
        for first, last in self.stems:
            self.unpaired[first], self.unpaired[last] = project(self._stem(first), self._slope)

    def paired(self, first: int, stop: int) -> list[Piece]:
        """These pieces, with the stems of the first level paired, and one that spans them all."""
        pieces = self.unpaired[first:stop]
        for a, b in self.stems:
            if first <= a and b < stop and (not self._level_of[a] or b - a + 1 == len(pieces)):
                pieces[a - first] = pieces[b - first] = self.pieces[a]
        return pieces

    def whole(self) -> list[list[Piece]]:
        """Each further level pays what projection has left of its stems."""
        levels = [self.paired(0, len(self.pieces))]
        for first, last in self.stems:
            if levels[0][first] is not self.pieces[first]:
                while len(levels) <= self._level_of[first]:
                    levels.append([*map(as_gap, self.pieces)])
                level = levels[self._level_of[first]]
                level[first] = level[last] = remainder(self._stem(first), self._slope)
        return levels

    def lookup(self, first: int) -> Lookup | None:
        """The stem that opens here, if its outer columns allow each base just one partner."""
        stem = self._stem(first)
        if self.is_packed or len(stem.variants) > 1 or stem.gaps or isinstance(stem, Contact):
            return None
        pairs: set[tuple[int, int]] = set()
        size = 0
        for row in stem.variants[0][: min(stem.shortest, LOOKUP_LETTERS[-1])]:
            more = pairs | {divmod(pair, 4) for pair, cost in enumerate(row.costs) if cost != NEVER}
            if len({three for _, three in more}) < len(more):
                break
            pairs, size = more, size + 1
        if size not in LOOKUP_LETTERS:
            return None
        five_of = {three: five for five, three in pairs}
        partners = bytes(five_of.get(three, 0) for three in range(4))
        return Lookup(**vars(stem), size=size, partners=partners)

    @property
    def _slope(self) -> float:
        return self.selectivity.tilts[self.tilt]

    def _stem(self, first: int) -> Stem:
        stem = self.pieces[first]
        assert isinstance(stem, Stem)
        return stem

    def _without_idle_count(self, piece: Piece) -> Piece:
        """Where errors are costly, max-cost limits them already, and quicker kernels will do."""
        if not isinstance(piece, Word) or not piece.errors:
            return piece
        variants = [[row.uncounted() for row in rows] for rows in piece.variants]
        uncounted = replace(piece, variants=variants, errors=0)
        before, after = (self.selectivity.of(it)[self.tilt] for it in (piece, uncounted))
        return uncounted if before < -1 and after - before < NEGLIGIBLE else piece
