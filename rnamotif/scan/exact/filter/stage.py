"""Compiles one stage of the filter into a list of steps, and estimates their time and memory.

A *stage* computes a lower bound on the motif's cost for many places in the sequence at once. The
place is that of the *anchor*, a chosen boundary of the motif, and all positions here count from it.
The stage sees a simplified motif, which is a chain of *pieces* (`pieces.py`): gaps, which are
spacers; words, which are strings; and stems, which are helices and stand in the chain twice. A word
or stem has a *variant* for each choice of its optional letters. Its `gaps` field counts the indels
that it allows, and its `rows` are its letters or pairs. There are two special stems. A *contact*
tests two single letters, and a *lookup* finds a distant strand through a hash table. Nothing is
searched here. The kernels run the steps later.

Each step makes one table of least costs from earlier ones. Inside a stem, a stretch of the chain
needs a *grid*, with a cost for each start and each length, since the stem pairs the letters on both
sides of it. Outside all stems only the end that faces the anchor matters, so a *line* of costs by
position is enough. For `word gap ( loop ) tail`, with the anchor before the stem, the steps are:

    1  the word, as a line          3  the tail, as a line        5  the stem around it, as a grid
    2  the gap slides that line     4  the loop, as a grid        6  fold 5 and 3 into one line

A last step adds the two lines that have met at the anchor. A *slide* takes the minimum over a gap's
lengths, a *fold* takes it over a grid's lengths, and a *join* puts two grids end to end.

A *dense* stage tests every position, and a vector holds neighbouring anchors. A *sparse* stage
tests the survivors, after gathering their letters. A *packed* stage is a dense one that tests only
hard limits, with a bit for a cell (`hardening.py`). Where helices cross, they are split into
*levels* that do not, and the levels' bounds are added. A cell is one byte, in which DEAD stands for
too costly. A motif whose bound does not fit below that has its costs scaled down and rounded.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.scan.exact.filter import prices, slides, structs
from rnamotif.scan.exact.filter.pieces import (
    FREE_LETTER,
    Contact,
    Gap,
    Lookup,
    Piece,
    Range,
    Row,
    Stem,
    Word,
    as_gap,
    length_count,
    partners,
    ranges,
    rigid_word,
)
from rnamotif.scan.exact.filter.selectivity import Selectivity

DENSE_WIDTH = 2048
LONGEST_BRIDGED = 4
"""A gap of one length, up to this, becomes part of the words beside it."""
LONGEST_ROUNDED = 12
"""A word adds up its letters' costs before it rounds them, which has room for about this many."""
BACKWARD, FORWARD = -1, 1
PACKED_KINDS = {
    structs.DENSE_STRING: structs.PACKED_STRING,
    structs.HELIX: structs.PACKED_HELIX,
    structs.BULGED_HELIX: structs.PACKED_BULGED_HELIX,
}


class Shape(NamedTuple):
    """The size and the place in memory of a grid or a line. It later becomes a `structs.Grid`.

    `lengths` has the lengths of the stretch. Each has one row of cells, and `pitch` is the bytes
    from one row to the next. `starts` and `ends` are the ranges of the stretch's ends. A line has
    the single length 0. A gap needs no memory and so has no `offset`: its cells read as zeros.
    """

    lengths: Gap
    starts: Range
    ends: Range
    offset: int | None = None
    pitch: int = 0
    size: int = 0

    @property
    def is_free(self) -> bool:
        """Whether every cell costs nothing."""
        return self.offset is None and not self.lengths.costs

    @property
    def rows(self) -> int:
        return length_count(self.lengths)


class DraftStep(NamedTuple):
    """One step, before `assembly.py` packs it for the kernels.

    It makes `target` from `left` and `right`, or by matching the `rows` of a `word`. Its `turn` is
    SOLE if it writes each cell of the target once, FIRST if it must fill the target with DEAD and
    then lower it, and LATER if it lowers what an earlier step wrote. `share_read` is the expected
    share of the rows that are read before every anchor has failed.
    """

    kind: int
    turn: int = structs.SOLE
    target: Shape | None = None
    left: Shape | None = None
    right: Shape | None = None
    word: Word | None = None
    rows: Sequence[Row] = ()
    share_read: float = 1
    terms: Sequence[tuple[int, int]] = ()
    """The terms of a minimum: two offsets each for a fold, a cost and an offset for a slide."""


def _line(places: Range, source: Shape | None = None) -> Shape:
    """Returns a line over some positions: all zeros, or else the only row of `source`."""
    line = Shape(lengths=Gap(0, 0), starts=places, ends=places)
    return line._replace(offset=source.offset, size=source.size) if source else line


def _merged(pieces: Sequence[Piece], longest: int) -> list[Piece]:
    """Joins neighbouring gaps that have no costs, and neighbouring words of fixed length."""
    merged: list[Piece] = []
    for piece in pieces:
        last = merged[-1] if merged else None
        if isinstance(last, Gap) and isinstance(piece, Gap) and not (last.costs or piece.costs):
            merged[-1] = Gap(last.shortest + piece.shortest, last.longest + piece.longest)
        elif last and (a := _letters(last)) and (b := _letters(piece)) and len(a + b) <= longest:
            merged[-1] = rigid_word(a + b)
        else:
            merged.append(piece)
    return merged


def _letters(piece: Piece) -> list[Row]:
    """Returns the rows of a piece that can become part of a longer word, and otherwise none."""
    if isinstance(piece, Gap):
        is_bridged = piece.shortest == piece.longest <= LONGEST_BRIDGED and not piece.costs
        return [FREE_LETTER] * (piece.longest * is_bridged)
    is_plain = piece.is_rigid and not piece.errors and not isinstance(piece, Stem)
    return [*piece.variants[0]] if is_plain else []


def _hash_slots(lengths: int) -> int:
    """Returns the size of the hash table in which a stem looks up its other strand."""
    return min(1 << (8 * lengths + 1024).bit_length(), 1 << 20)


def _overhang(piece: Piece) -> int:
    """Returns how far past its own ends a piece may read letters."""
    if isinstance(piece, Contact):
        return max(abs(offset) + 1 for offsets in piece.offsets for offset in offsets)
    return 0


class Program:
    """The steps of one stage, in `drafts`, with the bytes of `memory` and the `cycles` they take.

    `anchor` is the index of the piece that follows the anchor, and `bound` is the highest cost that
    passes. `width` is the number of anchors that one run of the steps tests, `stride` the bytes
    from one position to the next, and `reach` the range of positions that are read.
    """

    def __init__(
        self,
        levels: Sequence[Sequence[Piece]],
        anchor: int,
        is_dense: bool,
        selectivity: Selectivity,
        bound: int,
        is_packed: bool = False,
    ) -> None:
        self.is_packed = is_packed
        self.is_dense, self._selectivity, self._bound = is_dense, selectivity, bound
        places = ranges(levels[0], anchor)
        words = [piece for level in levels for piece in level if isinstance(piece, Word)]
        beyond = max(map(_overhang, words), default=0)
        self.reach = places[0][0] - beyond, places[-1][1] + beyond
        self.stride = 1 if is_dense else LANES
        # Each run of a dense stage also computes `spread` positions that the next run computes
        # again. Six times as many anchors keep that waste small.
        spread = max(high - low for low, high in places)
        self.width = DENSE_WIDTH * (1 + 6 * spread // DENSE_WIDTH) if is_dense else LANES
        self.drafts: list[DraftStep] = []
        self.memory = 0
        self._taken: dict[int, int] = {}

        gaps, letters = max((word.gaps for word in words), default=0), self.reach[1] - self.reach[0]
        # Besides the grids, memory holds the bound of each anchor, the states of an alignment with
        # indels, and the letters that a sparse stage has gathered, TILE of them at a time.
        self.totals = self._allocate(self.width + LANES)
        self.states = self._allocate((gaps + 1) ** 2 * (4 if is_packed else 2) * LANES)
        # An alignment with gaps may look a little past its stretch.
        margin = gaps + TILE
        self.gathered = (margin - self.reach[0]) * LANES
        self._cycles = float(prices.LOOP * self.width / LANES)
        if not is_dense:
            self.gathered += self._allocate((letters + 2 * margin) * LANES)
            self._cycles += (letters + TILE / 2) * prices.GATHER + 6 * LANES

        longest = LONGEST_ROUNDED if bound >= structs.DEAD else structs.MAX_REACH
        for index, level in enumerate(levels):
            before = _merged(level[:anchor], longest)
            self._pieces, self._anchor = before + _merged(level[anchor:], longest), len(before)
            self._partner = partners(self._pieces)
            self._ranges = ranges(self._pieces, self._anchor)
            self._add_level(structs.LATER if index else structs.FIRST)

    @property
    def cycles(self) -> float:
        """The estimated processor cycles for each anchor."""
        return prices.for_each_anchor(self._cycles / self.width, self.is_dense, self.is_packed)

    @property
    def fits(self) -> bool:
        """Whether it stays within the memory and the reach that the kernels provide."""
        reach = max(-self.reach[0], self.reach[1] + self.width) + 4 * LANES
        return self.memory <= structs.MAX_MEMORY and reach <= structs.MAX_REACH

    def _add_level(self, turn: int) -> None:
        """Carries a line from each end of the chain to the anchor, and adds the two."""
        units = list(self._units(0, len(self._pieces)))
        before, after = _line(self._ranges[0]), _line(self._ranges[-1])
        for first, last in units:
            if last < self._anchor:
                before = self._extend(before, first, last, BACKWARD)
        for first, last in reversed(units):
            if first >= self._anchor:
                after = self._extend(after, first, last, FORWARD)
            elif last >= self._anchor:
                after = self._join_by_start(self._unit(first, last), after)
        self._emit(DraftStep(kind=structs.TOTAL, turn=turn, left=before, right=after))
        self._cycles += self._vectors(before.starts) * prices.JOIN

    def _units(self, index: int, stop: int) -> Iterator[Range]:
        """Yields the first and last piece of each *unit*: a gap, a word, or a stem with its
        contents.
        """
        while index < stop:
            last = self._partner.get(index, index)
            yield index, last
            index = last + 1

    # Lines. The `source` lies in the given direction from the line that is made.

    def _extend(self, source: Shape, first: int, last: int, direction: int) -> Shape:
        """Returns the line that has one more unit than `source`, on the side of the anchor."""
        piece = self._pieces[first]
        places = self._ranges[first if direction == FORWARD else last + 1]
        if isinstance(piece, Gap):
            return self._slide(source, piece, places, direction)
        if first < last and direction == FORWARD and source.is_free:
            return self._stem(first, last, as_line=True)
        if first == last and piece.is_rigid:
            return _line(places, self._word(first, source))
        grid = self._unit(first, last)
        if grid.rows == 1 and source.is_free:
            return _line(places, grid)
        assert grid.offset is not None
        terms = [
            (grid.offset + row * grid.pitch, self._cell(source, places[0] + direction * length))
            for row, length in enumerate(range(grid.lengths.shortest, grid.lengths.longest + 1))
        ]
        target = self._new_line(places)
        self._emit(DraftStep(kind=structs.FOLD, target=target, terms=terms))
        self._cycles += self._vectors(places) * (prices.STORE + 2 * len(terms) * prices.TERM)
        self._release(grid, source)
        return target

    def _slide(self, source: Shape, gap: Gap, places: Range, direction: int) -> Shape:
        """Returns the line on the other side of a gap.

        Minima over blocks of 4, 16, 64... positions come first, so that a wide gap takes few steps.
        """
        if source.is_free or gap == Gap(gap.longest, gap.longest):
            return _line(places, source)
        terms, minima = slides.terms(gap), [source]
        for power in range(max(term.power for term in terms)):
            (low, high), size = minima[-1].starts, slides.RADIX**power
            blocks = [(0, self._cell(minima[-1], low + n * size)) for n in range(slides.RADIX)]
            minima.append(self._minimum((low, high - (slides.RADIX - 1) * size), blocks))
        cells = []
        for cost, power, shortest in terms:
            nearest = shortest if direction == FORWARD else 1 - shortest - slides.RADIX**power
            cells.append((cost, self._cell(minima[power], places[0] + nearest)))
        target = self._minimum(places, cells)
        self._release(*minima)
        return target

    def _minimum(self, places: Range, terms: Sequence[tuple[int, int]]) -> Shape:
        """Returns a line that has the least of some shifted lines, each with a cost added."""
        target = self._new_line(places)
        self._emit(DraftStep(kind=structs.SLIDE, target=target, terms=terms))
        self._cycles += self._vectors(places) * (prices.STORE + len(terms) * prices.TERM)
        return target

    def _cell(self, line: Shape, place: int) -> int:
        """Returns the offset in memory of one position of a line."""
        if line.offset is None:
            return structs.ZEROS
        return line.offset + (place - line.starts[0]) * self.stride

    def _join_by_start(self, grid: Shape, line: Shape) -> Shape:
        """Folds a stem that encloses the anchor, so that both its start and its end vary."""
        target = self._new_line(grid.starts)
        kind = structs.JOIN_BY_START
        self._emit(DraftStep(kind=kind, turn=structs.FIRST, target=target, left=grid, right=line))
        self._cycles += self._cells(grid) * prices.JOIN + grid.rows * prices.LOOP
        return target

    # Grids.

    def _unit(self, first: int, last: int) -> Shape:
        """Returns the grid of one unit."""
        piece = self._pieces[first]
        if isinstance(piece, Gap):
            return Shape(lengths=piece, starts=self._ranges[first], ends=self._ranges[first + 1])
        return self._stem(first, last) if first < last else self._word(first, _line((0, 0)))

    def _word(self, index: int, added: Shape) -> Shape:
        """Returns the grid of a word, by the cheapest kernel that can match it, plus a line."""
        word = self._pieces[index]
        assert isinstance(word, Word)
        target = self._new(as_gap(word), self._ranges[index], self._ranges[index + 1])
        if not word.gaps:
            kind = structs.DENSE_STRING if self.is_dense else structs.STRING
        elif word.gaps == 1 and not word.errors:
            kind = structs.ONE_GAP_STRING
        elif prices.is_banded(word, self._bound):
            kind = structs.BANDED_STRING
        else:
            kind = structs.GAPPED_STRING
        share = self._match(kind, word, target, added, is_sole=len(word.variants) == 1)
        cycles = prices.word_cycles(word, share, self._bound, self.is_dense)
        self._cycles += self._vectors(target.starts, target.ends) * cycles
        return target

    def _stem(self, first: int, last: int, as_line: bool = False) -> Shape:
        """Returns the grid of a stem with its contents, or with `as_line` its line."""
        stem, inner = self._pieces[first], self._enclosed(first + 1, last)
        assert isinstance(stem, Stem)
        columns = 0 if isinstance(stem, Contact) else max(map(len, stem.variants))
        lengths = Gap(
            inner.lengths.shortest + 2 * stem.shortest,
            inner.lengths.longest + 2 * columns + stem.gaps,
        )
        starts, ends = self._ranges[first], self._ranges[last + 1]
        # As a line, all its lengths share one row.
        result = self._new_line(starts) if as_line else self._new(lengths, starts, ends)
        target = result._replace(lengths=lengths, ends=ends, pitch=0) if as_line else result
        if isinstance(stem, Lookup):
            table = _line(starts)._replace(size=8 * _hash_slots(inner.rows))
            table = table._replace(offset=self._allocate(table.size))
            self._match(structs.LOOKUP, stem, target, table, is_sole=False)
            self._cycles += (self.width + inner.rows / 2) / LANES * prices.LOOKUP
            return result
        kind = structs.BULGED_HELIX if stem.gaps else structs.HELIX
        is_sole = stem.is_rigid and (inner.rows == 1 or not as_line)
        share = self._match(
            structs.CONTACT if isinstance(stem, Contact) else kind, stem, target, inner, is_sole
        )
        vectors = self._cells(target) / target.rows
        self._cycles += vectors * prices.stem_cycles(stem, share, inner.rows)
        return result

    def _match(self, kind: int, word: Word, target: Shape, left: Shape, is_sole: bool) -> float:
        """Adds a step for each variant of a word or stem. Returns the share of rows read."""
        is_short = len(word.variants[-1]) <= prices.FEWEST_ROWS_READ + 2
        share = 1 if is_short else self._selectivity.share_read(word, self.is_packed)
        kind = PACKED_KINDS[kind] if self.is_packed else kind
        turn = structs.SOLE if is_sole else structs.FIRST
        for rows in word.variants:
            step = DraftStep(kind=kind, turn=turn, target=target, left=left)
            self.drafts.append(step._replace(word=word, rows=rows, share_read=share))
            turn = structs.LATER
        self._cycles += 0 if is_sole else target.size / LANES * prices.STORE
        self._release(left)
        return share

    def _enclosed(self, first: int, stop: int) -> Shape:
        """Returns the grid of all that lies inside a stem.

        It grows from the unit whose ends vary least, since that keeps the grids on the way small.
        """
        units = list(self._units(first, stop))
        if not units:
            return _line(self._ranges[first])
        widths = [high - low for low, high in self._ranges]
        spreads = [widths[first] + widths[last + 1] for first, last in units]
        pivot = spreads.index(min(spreads))
        shape = self._unit(*units[pivot])
        for unit in reversed(units[:pivot]):
            shape = self._join(self._unit(*unit), shape)
        for unit in units[pivot + 1 :]:
            shape = self._join(shape, self._unit(*unit))
        return shape

    def _join(self, left: Shape, right: Shape) -> Shape:
        """Returns the grid of two neighbouring stretches together."""
        a, b = left.lengths, right.lengths
        lengths = Gap(a.shortest + b.shortest, a.longest + b.longest)
        if left.is_free and right.is_free:
            return Shape(lengths=lengths, starts=left.starts, ends=right.ends)
        # A free gap of one length only shifts its neighbour.
        for gap, other in (left, right), (right, left):
            if gap.is_free and gap.rows == 1:
                lengths = lengths._replace(costs=other.lengths.costs)
                return other._replace(lengths=lengths, starts=left.starts, ends=right.ends)
        target = self._new(lengths, left.starts, right.ends)
        is_sole = left.rows * right.rows == target.rows and not (a.costs and b.costs)
        turn = structs.SOLE if is_sole else structs.FIRST
        self._emit(DraftStep(kind=structs.JOIN, turn=turn, target=target, left=left, right=right))
        vectors = self._vectors(left.starts, left.ends, right.ends)
        self._cycles += left.rows * right.rows * (vectors * prices.JOIN + prices.LOOP)
        self._cycles += 0 if is_sole else target.size / LANES * prices.STORE
        return target

    # Memory. A grid is read by one step, and then makes room, so that a stage stays in the cache.

    def _emit(self, draft: DraftStep) -> None:
        """Adds a step, and frees the memory of the grids that it reads."""
        self.drafts.append(draft)
        self._release(draft.left, draft.right)

    def _new(self, lengths: Gap, starts: Range, ends: Range) -> Shape:
        """Reserves memory for a grid."""
        spread = min(starts[1] - starts[0], ends[1] - ends[0])
        # A dense row has room for a last vector that begins anywhere in it.
        pitch = -(-(spread * self.stride + self.width) // LANES) * LANES + LANES * self.is_dense
        size = length_count(lengths) * pitch
        offset = self._allocate(size)
        return Shape(
            lengths=lengths, starts=starts, ends=ends, offset=offset, pitch=pitch, size=size
        )

    def _new_line(self, places: Range) -> Shape:
        return self._new(Gap(0, 0), places, places)

    def _allocate(self, size: int) -> int:
        """Reserves the first free block that is large enough, and returns its offset."""
        offset = 0
        for start, stop in sorted(self._taken.items()):
            if offset + size <= start:
                break
            offset = stop
        self._taken[offset] = offset + size
        self.memory = max(self.memory, offset + size)
        return offset

    def _release(self, *shapes: Shape | None) -> None:
        for shape in shapes:
            if shape and shape.offset is not None:
                del self._taken[shape.offset]

    def _vectors(self, *boundaries: Range) -> float:
        """Returns the vectors in one row, whose size follows the boundary that varies least."""
        spread = min(high - low for low, high in boundaries)
        return (spread * self.stride + self.width) / LANES

    def _cells(self, grid: Shape) -> float:
        """Returns the number of vectors that a step computes to fill a grid."""
        by_length = grid.rows * self._vectors(grid.starts, grid.ends)
        if self.is_dense:
            return by_length
        return min(by_length, self._vectors(grid.starts) * self._vectors(grid.ends))
