"""A `.descr` file as it is understood: elements, helices, sites and a compiled score program."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rnamotif.compat.descr.language.pattern import Pattern
from rnamotif.motif.model import Pairs

Value = int | float | str | Pairs

BACKWARD = {
    "h": (False, True),
    "p": (False, False),
    "t": (False, True, False),
    "q": (True, False, True, False),
}
"""By the first letter of a helix's elements: which strands are read from their 3' end."""


class Element(NamedTuple):
    kind: str
    tag: str | None
    least: int
    most: int
    pattern: Pattern | None = None
    mismatches: int = 0


class Helix(NamedTuple):
    """A duplex, triplex or quadruplex. A *column* is one letter of each strand."""

    kind: str
    strands: tuple[int, ...]
    """Indices of elements."""
    pairs: Pairs
    mispairs: int
    pair_fraction: float | None
    paired_ends: tuple[bool, bool]
    """Whether the first column, which is a duplex's outermost, and the last must pair."""
    strict_ends: tuple[bool, bool]
    """Whether it must be unable to grow before its first column, and after its last."""

    def allowed_mispairs(self, length: int) -> int:
        if self.pair_fraction is None:
            return min(self.mispairs, length)
        if len(self.strands) > 2:
            return int((1 - self.pair_fraction) * length + 0.5)
        return min(int((1 - self.pair_fraction + 1e-6) * length), length)

    @property
    def backward(self) -> tuple[bool, ...]:
        return BACKWARD[self.kind][: len(self.strands) - 1] + BACKWARD[self.kind][-1:]

    @property
    def outer_duplex(self) -> "Helix":
        """Its first and last strands, which must meet `pairfrac` without rounding."""
        return self._replace(
            strands=(self.strands[0], self.strands[-1]),
            pairs=frozenset(it[0] + it[-1] for it in self.pairs),
            strict_ends=(False, False),
        )


class Site(NamedTuple):
    positions: tuple[tuple[int, int], ...]
    """An element's index and a place in it: 1 is its first letter, and -1 its last."""
    pairs: Pairs


class Instruction(NamedTuple):
    operation: int
    a: int
    b: int
    place: str
    """The file and line, for a fault."""


class Program(NamedTuple):
    code: tuple[Instruction, ...]
    entries: tuple[int, ...]
    """Where the BEGIN rules, the rules for each hit and the END rules start."""
    constants: tuple[int | float | str, ...]
    variables: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    pair_sets: tuple[Pairs, ...]


@dataclass(frozen=True)
class Descriptor:
    file: str
    text: str
    """With its includes and the command line's definitions in place."""
    elements: tuple[Element, ...]
    """With the flanks (`ctx`), if there are any."""
    numbered: range
    """The elements that the score section can refer to, which are those that are written."""
    helices: tuple[Helix, ...]
    sites: tuple[Site, ...]
    program: Program
    is_scored: bool
    parms: dict[str, Value] = field(hash=False)

    @property
    def core(self) -> range:
        """The elements that make up a hit: all but the flanks."""
        first, last = (self.elements[at].kind == "ctx" for at in (0, -1))
        return range(first, len(self.elements) - last)

    @property
    def extent(self) -> tuple[int, int]:
        core = [self.elements[index] for index in self.core]
        return sum(it.least for it in core), sum(it.most for it in core)

    def number(self, name: str) -> int:
        """A built-in variable, which keeps its type."""
        value = self.parms[name]
        assert isinstance(value, int)
        return value
