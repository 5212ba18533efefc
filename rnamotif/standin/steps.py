"""The order in which the lister decides a descriptor's variables, and the range of each.

The variables are the edges, counted from the hit's start, then a last edge at the end of the room
for a hit, then the length of each helix. Those that a selective probe needs come first.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from rnamotif.descriptors.descr.model import Descriptor
from rnamotif.standin.probes import Probe, probes_of

UNLIMITED = 1 << 40


class Limit(NamedTuple):
    """Its fields are those of `structs.Limit`."""

    terms: dict[int, int]
    times: int
    least: int
    most: int


class Link(NamedTuple):
    """Its fields are those of `structs.Link`."""

    edge: int
    neighbour: int
    length: int
    sign: int
    offset: int


class Step(NamedTuple):
    variable: int
    least: int
    most: int
    limits: list[Limit]
    links: list[Link]
    probes: list[Probe]


class Steps:
    def __init__(self, descriptor: Descriptor) -> None:
        core = descriptor.core
        self._room = len(core) + 1
        self.variable_count = self._room + 1 + len(descriptor.helices)
        self.length_of = {it: self._room + 1 + at for at, it in enumerate(descriptor.helices)}
        self._ranges = [
            (descriptor.elements[at].least, descriptor.elements[at].most) for at in core
        ]
        self._ranges.append((0, UNLIMITED))
        self._lengths = {
            at - core.start: variable
            for helix, variable in self.length_of.items()
            for at in helix.strands
            if descriptor.elements[at].least < descriptor.elements[at].most
        }
        """By element: the variable that is its length."""
        self._can_be_empty = not descriptor.extent[0]
        self._known = {0, self._room}
        self._rates = {probe: probe.pass_rate() for probe in probes_of(descriptor)}
        fits = self._limit(0, self._room, self._known)
        self.steps = [Step(0, 0, 0, [fits], self._links(), self._ready())]
        while goals := [probe for probe in self._rates if not probe.helix]:
            self._decide(min(goals, key=self._rank).edges)
        self._decide([*self._lengths.values(), *range(self._room)])

    def _rank(self, probe: Probe) -> float:
        """How much it multiplies the nodes that follow, for each node of its own."""
        known, width = set(self._known), 1
        for edge in probe.edges:
            if edge not in known:
                width *= 1 + min(it.most - it.least for it in self._edge_limits(edge, known))
                known.add(edge)
        return self._rates[probe] - 1 / width

    def _decide(self, variables: Iterable[int]) -> None:
        for variable in variables:
            self._add_step(variable)
        # A helix that has begun to pair seldom goes on, and its length narrows other ranges.
        for probe in list(self._rates):
            if probe.helix and self._known.issuperset(probe.edges):
                self._add_step(self.length_of[probe.helix])

    def _add_step(self, variable: int) -> None:
        if variable in self._known:
            return
        if variable < self._room:
            least, most = int(variable == self._room - 1), UNLIMITED
            limits = self._edge_limits(variable, self._known)
        else:
            strands = [at for at, length in self._lengths.items() if length == variable]
            least, most = self._ranges[strands[0]]
            gaps = {
                (self._before(at + 1, self._known), self._after(at, self._known)) for at in strands
            }
            limits = [self._length_limit(variable, *gap) for gap in sorted(gaps)]
        self._known.add(variable)
        self.steps.append(Step(variable, least, most, limits, self._links(), self._ready()))

    def _links(self) -> list[Link]:
        """The edges that now follow. The limits of earlier steps have left room for them."""
        links, elements = [], range(self._room - 1)
        sweeps = [(at, at + 1, at) for at in elements] + [(at, at, at + 1) for at in elements[::-1]]
        for element, edge, neighbour in sweeps:
            (least, most), sign = self._ranges[element], edge - neighbour
            if edge in self._known or neighbour not in self._known:
                continue
            if edge == self._room - 1 and self._can_be_empty:
                # A step of its own rules out the hit without letters.
                continue
            if least == most:
                links.append(Link(edge, neighbour, length=0, sign=0, offset=sign * least))
            elif (length := self._lengths.get(element, -1)) in self._known:
                links.append(Link(edge, neighbour, length=length, sign=sign, offset=0))
            else:
                continue
            self._known.add(edge)
        return links

    def _ready(self) -> list[Probe]:
        """Takes the probes whose variables are all known, the most selective first."""
        ready = [
            probe
            for probe in self._rates
            if self._known.issuperset(probe.edges)
            and (not probe.helix or self.length_of[probe.helix] in self._known)
        ]
        rates = {probe: self._rates.pop(probe) for probe in ready}
        return sorted(ready, key=rates.__getitem__)

    def _before(self, edge: int, known: Collection[int]) -> int:
        return next(at for at in range(edge - 1, -1, -1) if at in known)

    def _after(self, edge: int, known: Collection[int]) -> int:
        return next(at for at in range(edge + 1, self._room + 1) if at in known)

    def _edge_limits(self, edge: int, known: Collection[int]) -> list[Limit]:
        neighbours = self._before(edge, known), self._after(edge, known)
        return [self._limit(edge, neighbour, known) for neighbour in neighbours]

    def _limit(self, edge: int, neighbour: int, known: Collection[int]) -> Limit:
        """What the elements between the two make of the edge."""
        sign = 1 if neighbour < edge else -1
        terms, low, high = {neighbour: 1}, 0, 0
        for element in range(*sorted((edge, neighbour))):
            if (length := self._lengths.get(element, -1)) in known:
                terms[length] = terms.get(length, 0) + sign
            else:
                low, high = low + self._ranges[element][0], high + self._ranges[element][1]
        return Limit(terms, 1, min(sign * low, sign * high), max(sign * low, sign * high))

    def _length_limit(self, variable: int, left: int, right: int) -> Limit:
        """The strands of a helix between two known edges share what the other elements leave."""
        limit = self._limit(left, right, {*self._known, variable})
        times = -limit.terms.pop(variable)
        return limit._replace(terms=limit.terms | {left: -1}, times=times)
