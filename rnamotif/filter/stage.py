"""The steps of one stage, with the work and the memory that they take. Nothing is allocated."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rnamotif.filter import structs
from rnamotif.filter.pieces import Contact, Gap, Piece, Row, Stem, Word, partners
from rnamotif.jit.sizes import LANES

Range = tuple[int, int]

DENSE_WIDTH = 2048
WIDE_GAP = 16

# Cycles for one vector, measured roughly. They steer the plan and nothing else.
ROW_CYCLES, STATE_CYCLES, JOIN_CYCLES, LOOP_CYCLES, GATHER_CYCLES = 7, 20, 5, 12, 20


class Shape(NamedTuple):
    """A `structs.Grid` to be. A gap has no offset: it reads zeros."""

    lengths: Gap
    starts: Range
    ends: Range
    offset: int | None = None
    pitch: int = 0
    size: int = 0

    @property
    def is_free(self) -> bool:
        return self.offset is None and not self.lengths.costs

    @property
    def rows(self) -> int:
        return (self.lengths.longest - self.lengths.shortest) // self.lengths.spacing + 1


class Instruction(NamedTuple):
    kind: int
    turn: int
    target: Shape | None
    left: Shape | None = None
    right: Shape | None = None
    word: Word | None = None
    rows: Sequence[Row] = ()


def word_cycles(word: Word, inner_lengths: int = 1) -> float:
    """The work of a word, or of a stem around so many lengths, for one vector of starts."""
    rows = sum(map(len, word.variants))
    states = (word.gaps + 1) * (word.gaps + 2) // 2
    if isinstance(word, Stem):
        lengths = inner_lengths + 2 * word.trailing + word.gaps
        if word.gaps:
            return lengths * rows * states * STATE_CYCLES * 0.7
        return lengths * (rows * ROW_CYCLES + LOOP_CYCLES * (1 + min(word.trailing, inner_lengths)))
    if word.gaps:
        return rows * states * STATE_CYCLES
    return LOOP_CYCLES + sum(not row.is_free for v in word.variants for row in v) * ROW_CYCLES / 2


def _in_doublings(pieces: Sequence[Piece], anchor: int) -> tuple[list[Piece], int]:
    """Outside helices, a wide gap becomes choices of 0 or 1, 0 or 2, 0 or 4 and so on."""
    partner, result, enclosed_until, moved = partners(pieces), list[Piece](), 0, anchor
    for index, piece in enumerate(pieces):
        enclosed_until = max(enclosed_until, partner.get(index, 0))
        width = piece.longest - piece.shortest
        if index < enclosed_until or not isinstance(piece, Gap) or piece.costs or width < WIDE_GAP:
            result.append(piece)
        else:
            steps = [1 << bit for bit in range(width.bit_length() - 1)]
            steps.append(width - sum(steps))
            gaps = [Gap(piece.shortest, piece.shortest), *(Gap(0, s, spacing=s) for s in steps)]
            result += gaps if index >= anchor else reversed(gaps)
            moved += len(steps) * (index < anchor)
    return result, moved


def ranges(pieces: Sequence[Piece], anchor: int) -> list[Range]:
    """Where each boundary between pieces can lie, when that at `anchor` is at 0."""
    least = [0, *accumulate(piece.shortest for piece in pieces)]
    most = [0, *accumulate(piece.longest for piece in pieces)]
    pairs = ((a - least[anchor], b - most[anchor]) for a, b in zip(least, most, strict=True))
    return [(a, b) if a <= b else (b, a) for a, b in pairs]


def _reach(layers: Sequence[Sequence[Piece]], places: Sequence[Range]) -> Range:
    """The letters that a stage reads. A contact may look past the ends of the window."""
    distances = (
        abs(offset) + 1
        for layer in layers
        for piece in layer
        if isinstance(piece, Contact)
        for offsets in piece.offsets
        for offset in offsets
    )
    beyond = max(distances, default=0)
    return places[0][0] - beyond, places[-1][1] + beyond


class Program:
    """The sum of the bounds of some layers: chains of one length in which no stems cross."""

    def __init__(self, layers: Sequence[Sequence[Piece]], anchor: int, dense: bool) -> None:
        everywhere = ranges(layers[0], anchor)
        self.reach = _reach(layers, everywhere)
        widest = max(high - low for low, high in everywhere)
        self.stride = 1 if dense else LANES
        self.width = DENSE_WIDTH if dense else LANES
        self.longest_row = self._padded(widest + 1)
        self.instructions: list[Instruction] = []
        self.memory = 0
        self._cycles = 0.0 if dense else (self.reach[1] - self.reach[0] + 8) * GATHER_CYCLES
        for index, layer in enumerate(layers):
            self._pieces, self._anchor = _in_doublings(layer, anchor)
            self._partner = partners(self._pieces)
            self._ranges = ranges(self._pieces, self._anchor)
            self._add_layer(structs.LATER if index else structs.FIRST)

    @property
    def cycles(self) -> float:
        """For each anchor."""
        return self._cycles / self.width

    def _add_layer(self, turn: int) -> None:
        """Outside all helices only one end of a stretch matters: the one nearer to the anchor."""
        units = list(self._units(0, len(self._pieces)))
        before, after = self._nothing(0), self._nothing(len(self._pieces))
        for first, last in units:
            if last < self._anchor:
                before = self._join(before, self._unit(first, last), structs.KEEP_END)
        for first, last in reversed(units):
            if last < self._anchor:
                break
            if first < last and first >= self._anchor and after.is_free:
                after = self._stem(first, last, structs.KEEP_START)
            else:
                after = self._join(self._unit(first, last), after, structs.KEEP_START)
        self.instructions.append(Instruction(structs.TOTAL, turn, None, before, after))
        self._cycles += self._vectors(before.starts) * 2 * JOIN_CYCLES

    def _units(self, index: int, stop: int) -> Iterator[Range]:
        """The first and last piece of each gap, word, and stem with all that it encloses."""
        while index < stop:
            last = self._partner.get(index, index)
            yield index, last
            index = last + 1

    def _nothing(self, boundary: int) -> Shape:
        return Shape(Gap(0, 0), self._ranges[boundary], self._ranges[boundary])

    def _unit(self, first: int, last: int) -> Shape:
        if first < last:
            return self._stem(first, last, structs.JOIN)
        piece, starts, ends = self._pieces[first], self._ranges[first], self._ranges[first + 1]
        if isinstance(piece, Gap):
            return Shape(piece, starts, ends)
        target = self._new(Gap(piece.shortest, piece.longest), starts, ends)
        kind = structs.GAPPED_STRING if piece.gaps else structs.STRING
        self._match(kind, piece, target, None)
        return target

    def _stem(self, first: int, last: int, kind: int) -> Shape:
        stem, inner = self._pieces[first], self._enclosed(first + 1, last)
        assert isinstance(stem, Stem)
        lengths = Gap(
            inner.lengths.shortest + 2 * stem.shortest,
            inner.lengths.longest + 2 * max(map(len, stem.variants)) + stem.gaps,
        )
        match = structs.BULGED_HELIX if stem.gaps else structs.HELIX
        if isinstance(stem, Contact):
            match, lengths = structs.CONTACT, Gap(inner.lengths.shortest, inner.lengths.longest)
        starts, ends = self._ranges[first], self._ranges[last + 1]
        if kind == structs.JOIN:
            result = target = self._new(lengths, starts, ends)
        else:
            result = self._new(Gap(0, 0), starts, starts)
            target = result._replace(lengths=lengths, ends=ends, pitch=0)
        self._match(match, stem, target, inner)
        return result

    def _match(self, kind: int, word: Word, target: Shape, inner: Shape | None) -> None:
        turn = structs.SOLE if len(word.variants) == 1 and target.pitch else structs.FIRST
        for rows in word.variants:
            self.instructions.append(Instruction(kind, turn, target, inner, None, word, rows))
            turn = structs.LATER
        vectors = self._vectors(target.starts, target.ends)
        self._cycles += vectors * word_cycles(word, inner.rows if inner else 1)

    def _enclosed(self, first: int, stop: int) -> Shape:
        """Grown from the unit nearest to the anchor, where a length leaves few starts open."""
        units = [self._unit(*unit) for unit in self._units(first, stop)] or [self._nothing(first)]
        spreads = [u.starts[1] - u.starts[0] + u.ends[1] - u.ends[0] for u in units]
        pivot = spreads.index(min(spreads))
        shape = units[pivot]
        for unit in reversed(units[:pivot]):
            shape = self._join(unit, shape, structs.JOIN)
        for unit in units[pivot + 1 :]:
            shape = self._join(shape, unit, structs.JOIN)
        return shape

    def _join(self, left: Shape, right: Shape, kind: int) -> Shape:
        a, b = left.lengths, right.lengths
        lengths = Gap(a.shortest + b.shortest, a.longest + b.longest)
        starts, ends = left.starts, right.ends
        if kind != structs.JOIN:
            lengths = Gap(0, 0)
            starts = ends = starts if kind == structs.KEEP_START else ends
        if left.is_free and right.is_free:
            return Shape(lengths, starts, ends)
        # A free gap of one length only shifts its neighbour.
        for gap, other, shifts in (
            (left, right, structs.KEEP_START),
            (right, left, structs.KEEP_END),
        ):
            if gap.is_free and gap.rows == 1 and kind in (structs.JOIN, shifts):
                lengths = lengths._replace(costs=other.lengths.costs)
                return other._replace(lengths=lengths, starts=starts, ends=ends)
        target = self._new(lengths, starts, ends)
        turn = structs.SOLE if left.rows * right.rows == target.rows else structs.FIRST
        self.instructions.append(Instruction(kind, turn, target, left, right))
        vectors = self._vectors(left.starts, left.ends, right.ends)
        self._cycles += left.rows * right.rows * (vectors * JOIN_CYCLES + LOOP_CYCLES)
        return target

    def _new(self, lengths: Gap, starts: Range, ends: Range) -> Shape:
        pitch = self._padded(1 + min(starts[1] - starts[0], ends[1] - ends[0]))
        size = (lengths.longest - lengths.shortest + 1) * pitch
        self.memory += size
        self._cycles += size / LANES
        return Shape(lengths, starts, ends, self.memory - size, pitch, size)

    def _padded(self, starts: int) -> int:
        """A dense row has room for a last vector that begins anywhere in it."""
        if self.stride == LANES:
            return starts * LANES
        return (starts - 1 + self.width + 2 * LANES - 1) // LANES * LANES

    def _vectors(self, *boundaries: Range) -> float:
        spread = min(high - low for low, high in boundaries)
        return (spread * self.stride + self.width) / LANES
