"""What a descriptor demands of letters, as tests of columns that a vector can make.

A probe compares at most two strands, so a triplex, quadruplex or site becomes its pairs of strands.
Every placement passes every probe. Edges count from the hit's first.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, takewhile
from typing import NamedTuple

from rnamotif.alphabet import ANY, BASES, LETTERS
from rnamotif.descriptors.descr.model import Descriptor, Element, Helix, Site
from rnamotif.descriptors.descr.opcodes import CLASS
from rnamotif.descriptors.descr.pattern import Item

_CODES = {base: 1 << at for at, base in enumerate(BASES)}
_ANY_CODE = bytes([ANY] * 16)
_OWN_BASE = bytes(code * (code in _CODES.values()) for code in range(16))
MOST_ERRORS = 254
"""A probe counts no further."""


class Side(NamedTuple):
    edge: int
    offset: int
    direction: int
    table: bytes
    """16 bytes for all columns, or for each."""


class Probe(NamedTuple):
    """Its fields are those of `structs.Probe`."""

    one: Side
    other: Side
    columns: int
    errors: int
    helix: Helix | None = None
    """Set if the probe tests as many columns as this helix has."""
    slides_to: int = -1

    @property
    def edges(self) -> list[int]:
        return sorted({self.one.edge, self.other.edge, self.slides_to} - {-1})

    def pass_rate(self) -> float:
        """In random sequence, at one place."""
        by_errors = [1.0] + [0.0] * min(self.errors, self.columns)
        for column in range(min(self.columns, 32)):
            at = 16 * column % len(self.one.table)
            rate = _column_rate(
                self.one.table[at : at + 16], self.other.table, self.one[:3] == self.other[:3]
            )
            fewer = [0.0, *by_errors[:-1]]
            by_errors = [rate * a + (1 - rate) * b for a, b in zip(by_errors, fewer, strict=True)]
        return sum(by_errors)


@cache
def _column_rate(one: bytes, other: bytes, is_one_letter: bool) -> float:
    codes = _CODES.values()
    passes = [bool(one[a] & other[b]) for a in codes for b in codes if a == b or not is_one_letter]
    return sum(passes) / len(passes)


def probes_of(descriptor: Descriptor) -> Iterator[Probe]:
    for helix in descriptor.helices:
        yield from _helix(descriptor, helix)
    for edge, index in enumerate(descriptor.core):
        yield from _pattern(descriptor.elements[index], edge)
    for site in descriptor.sites:
        yield from _site(descriptor, site)


def are_exact(descriptor: Descriptor) -> bool:
    """Whether all that passes the probes is a placement."""
    elements = descriptor.elements
    return (
        not descriptor.sites
        and not any(it.pattern or it.kind == "ctx" for it in elements)
        and all(
            len(it.strands) == 2
            and not any(it.strict_ends)
            and it.allowed_mispairs(elements[it.strands[0]].most)
            <= (MOST_ERRORS if elements[it.strands[0]].least else 0)
            for it in descriptor.helices
        )
    )


def _partners(pairs: Iterable[str], one: int, other: int) -> bytes:
    table = bytearray(16)
    for bases in pairs:
        table[_CODES[bases[one]]] |= _CODES[bases[other]]
    return bytes(table)


def _helix(descriptor: Descriptor, helix: Helix) -> Iterator[Probe]:
    element, count = descriptor.elements[helix.strands[0]], len(helix.strands)
    errors = helix.allowed_mispairs(min(element.most, descriptor.number("windowsize")))

    def sides(one: int, other: int, from_last: bool) -> Iterator[Side]:
        for strand, table in (one, _partners(helix.pairs, one, other)), (other, _OWN_BASE):
            is_backward = helix.backward[strand] != from_last
            edge = helix.strands[strand] - descriptor.core.start + is_backward
            yield Side(edge, -is_backward, -1 if is_backward else 1, table)

    # A quadruplex of G shows in each strand alone.
    alone = [(at, at) for at in range(count) if len({it[at] for it in helix.pairs}) < len(BASES)]
    for one, other in *alone, *combinations(range(count), 2):
        first, second = sides(one, other, from_last=False)
        yield Probe(first, second, element.least, errors)
        if element.least < element.most:
            yield Probe(first, second, element.least, errors, helix)
        for end, must_pair in enumerate(helix.paired_ends):
            if must_pair and errors and element.least:
                first, second = sides(one, other, from_last=bool(end))
                yield Probe(first, second, 1, 0)


def _pattern(element: Element, edge: int) -> Iterator[Probe]:
    if not (pattern := element.pattern):
        return
    errors = element.mismatches * pattern.is_plain
    items = [it for it in pattern.items if it.kind == CLASS or not pattern.is_plain]
    head, tail = (_fixed_columns(it)[: element.least] for it in (items, items[::-1]))
    ends = [(edge, 0, 1, head)] * (pattern.at_start or not pattern.at_end)
    ends += [(edge + 1, -1, -1, tail)] * pattern.at_end
    slides_to = -1 if pattern.at_start or pattern.at_end else edge + 1
    for at, offset, direction, columns in ends:
        if columns:
            side = Side(at, offset, direction, b"".join(columns))
            yield Probe(side, side._replace(table=_ANY_CODE), len(columns), errors, None, slides_to)


def _fixed_columns(items: Sequence[Item]) -> list[bytes]:
    """The tables of the letters up to the first item that is no class of one length."""
    return [
        table
        for item in takewhile(lambda it: it.kind == CLASS and it.least == it.most, items)
        for table in [bytes(it in item.letters for it in LETTERS.lower().encode())] * item.least
    ]


def _site(descriptor: Descriptor, site: Site) -> Iterator[Probe]:
    core, elements = descriptor.core, descriptor.elements
    places = {
        number: (index - core.start + (offset < 0), offset - (offset > 0), 1)
        for number, (index, offset) in enumerate(site.positions)
        if index in core and abs(offset) <= elements[index].least
    }
    for one, other in combinations(places, 2):
        table = _partners(site.pairs, one, other)
        yield Probe(Side(*places[one], table), Side(*places[other], _OWN_BASE), 1, 0)
