"""A descriptor as a motif, with one part for each element.

The motif has every placement that the descriptor has. What it cannot express is left out, which
can only add placements, and is named in `omitted`. A search checks each placement against the
descriptor itself.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from operator import or_

from rnamotif.compat.descr.language import model
from rnamotif.compat.descr.language.model import Descriptor, Element
from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.compat.descr.language.opcodes import CLASS, SAME_AS_GROUP
from rnamotif.compat.descr.language.pattern import Pattern, extents
from rnamotif.motif.alphabet import ANY, BASES, LETTERS
from rnamotif.motif.model import (
    Close,
    Column,
    Helix,
    Length,
    Letter,
    Multiplex,
    Part,
    Position,
    Site,
    Spacer,
    Span,
    Strand,
    String,
)

_OPTIONAL = Letter(optional=True)


def translate(descriptor: Descriptor, name: str, for_search: bool = False) -> DescrMotif:
    """`for_search` also admits the ambiguous letters that a class such as [^a] matches."""
    return _Translation(descriptor, for_search).motif(name)


class _Translation:
    def __init__(self, descriptor: Descriptor, for_search: bool) -> None:
        self._descriptor = descriptor
        self._codes = range(1, 16) if for_search else (1, 2, 4, 8)
        self._window = descriptor.number("windowsize")
        self._elements = [
            it._replace(most=min(it.most, self._window)) for it in descriptor.elements
        ]
        self._omitted: list[str] = []
        self._spans: list[Span] = []
        self._parts: dict[int, Part] = {}
        self._strand_of = {
            element: strand
            for helix in descriptor.helices
            for strand, element in enumerate(helix.strands)
        }
        self._max_cost = sum(it.mismatches for it in self._elements) + sum(
            self._mispairs(helix) for helix in descriptor.helices
        )
        self._forbids = False

    def motif(self, name: str) -> DescrMotif:
        descriptor = self._descriptor
        for helix in descriptor.helices:
            self._helix(helix)
        for index in descriptor.core:
            if index not in self._parts:
                self._parts[index] = self._single_strand(index)
        parts = tuple(self._parts[index] for index in descriptor.core)
        least, most = descriptor.extent
        if not least or most > self._window:
            whole = Length.free(max(least, 1), min(most, self._window))
            self._spans.append(Span(parts[0].name, parts[-1].name, whole))
        if len(descriptor.core) < len(descriptor.elements):
            self._omitted.append("the flanks (ctx)")
        if not descriptor.number("chk_both_strs"):
            self._omitted.append("chk_both_strs=0, for which there is --strand plus")
        if descriptor.is_scored:
            self._omitted.append("the score section")
        sites = tuple(self._site(it) for it in descriptor.sites if self._can_place(it))
        return DescrMotif(
            name=name,
            parts=parts,
            spans=tuple(self._spans),
            max_cost=self._max_cost if self._forbids else None,
            sites=sites,
            descriptor=descriptor,
            omitted=tuple(self._omitted),
        )

    def _name(self, index: int) -> str:
        """The element's tag if that is a word, or else its kind and number."""
        element = self._elements[index]
        tag = element.tag or ""
        is_word = tag.isascii() and tag.isidentifier() and tag[0] != "_" and len(tag) < 50
        number = index + 1 - self._descriptor.numbered.start
        name = f"{element.kind}_{number}"
        taken = {it.tag for it in self._elements}
        return tag if is_word else name + "x" * (name in taken)

    def _omit(self, index: int, what: str, applies: bool = True) -> None:
        if applies:
            number = index + 1 - self._descriptor.numbered.start
            self._omitted.append(f"{what} of element {number} ({self._elements[index].kind})")

    def _letters(self, index: int, pattern: Pattern) -> list[Letter]:
        letters: list[Letter] = []
        room, sizes = self._elements[index].most - pattern.least, extents(pattern.items)
        is_exact = True
        for item, before, after in zip(pattern.items, sizes, sizes[1:], strict=False):
            code, least, spare = ANY, after[0] - before[0], room
            if item.kind == CLASS:
                codes = (it for it in self._codes if ord(LETTERS[it].lower()) in item.letters)
                code, spare = reduce(or_, codes, 0), min(item.most - item.least, room)
            if item.kind in (CLASS, SAME_AS_GROUP):
                letters += [Letter(code or ANY)] * least + [_OPTIONAL] * spare
                is_exact &= item.kind == CLASS and code > 0 and (code == ANY or not spare)
        self._omit(index, "the repeats in the seq", not is_exact)
        return letters

    def _single_strand(self, index: int) -> Part:
        element, name = self._elements[index], self._name(index)
        length, pattern = Length.free(element.least, element.most), element.pattern
        letters = self._letters(index, pattern) if pattern else []
        if not pattern or all(letter.code == ANY for letter in letters):
            return Spacer(name, length)
        padding = [_OPTIONAL] * (element.most - pattern.least)
        letters = padding * (not pattern.at_start) + letters + padding * (not pattern.at_end)
        optional = [at for at, letter in enumerate(letters) if letter.optional]
        if optional and optional[-1] - optional[0] < len(optional):
            # One run of optional letters makes up all that the element has beyond its pattern.
            required = element.least - pattern.least
            run = [Letter()] * required + [_OPTIONAL] * (element.most - element.least)
            letters[optional[0] : optional[-1] + 1] = run[: len(optional)]
        string = String(name, tuple(letters), element.mismatches)
        if string.extent != (element.least, element.most):
            self._spans.append(Span(name, name, length))
        return string

    def _mispairs(self, helix: model.Helix) -> int:
        return helix.allowed_mispairs(self._elements[helix.strands[0]].most)

    def _end_costs(self, helix: model.Helix) -> list[tuple[int, ...] | None]:
        """For the first and the last column: a price above max-cost where it must pair."""
        if not self._mispairs(helix) or not any(helix.paired_ends):
            return [None, None]
        self._forbids = True
        combinations = map("".join, product(BASES, repeat=len(helix.strands)))
        costs = tuple((it not in helix.pairs) * self._max_cost for it in combinations)
        return [costs if must_pair else None for must_pair in helix.paired_ends]

    def _helix(self, helix: model.Helix) -> None:
        first = helix.strands[0]
        element, name, mispairs = self._elements[first], self._name(first), self._mispairs(helix)
        length = Length.free(element.least, element.most)
        self._omit(first, "strict", any(helix.strict_ends))
        at_least = helix.outer_duplex.allowed_mispairs(element.least)
        at_most = helix.outer_duplex.allowed_mispairs(element.most)
        self._omit(first, "pairfrac", at_least < min(mispairs, element.least) or at_most < mispairs)
        if not element.most or not helix.pairs:
            self._omit(first, "the empty set of pairs", element.most > 0)
            self._parts |= {it: Spacer(f"{name}_{it}", length) for it in helix.strands}
            self._strand_of |= dict.fromkeys(helix.strands, 0)
        elif helix.kind == "h":
            duplex = Helix(
                name=name,
                columns=self._columns(helix),
                length=length,
                mispairs=mispairs,
                mismatches=sum(self._elements[it].mismatches for it in helix.strands),
                pairs=helix.pairs,
            )
            self._parts |= {first: duplex, helix.strands[1]: Close(duplex)}
        else:
            costs: list[tuple[int, ...] | None] = [None] * element.most
            ends, is_fixed = self._end_costs(helix), element.least == element.most
            costs[-1] = ends[1] if is_fixed else None
            costs[0] = ends[0] or costs[0]
            self._omit(first, "the paired last column", bool(ends[1]) and not is_fixed)
            multiplex = Multiplex(
                name=name,
                backward=helix.backward,
                length=length,
                pairs=helix.pairs,
                mispairs=mispairs,
                costs=tuple(costs) if any(costs) else (),
            )
            for strand, index in enumerate(helix.strands):
                self._parts[index] = Strand(multiplex, strand) if strand else multiplex
                self._omit(index, "the seq", bool(self._elements[index].pattern))

    def _columns(self, helix: model.Helix) -> tuple[Column, ...]:
        """The optional columns lie between those that count from the outside and the inside."""
        first = helix.strands[0]
        least, most = self._elements[first].least, self._elements[first].most
        strands = [self._fixed_codes(index, bool(at)) for at, index in enumerate(helix.strands)]
        outer_cost, inner_cost = self._end_costs(helix)
        outer = max(min(bool(outer_cost), least), *(len(it[0]) for it in strands))
        inner = max(bool(inner_cost), *(len(it[1]) for it in strands))
        if least < most and outer + inner > least:
            self._omit(first, "the inner end's pairing or seq")
            inner = least - outer
        self._omit(first, "the paired outer end", bool(outer_cost) and not least)
        seqs = [self._elements[index] for index in helix.strands if self._elements[index].pattern]
        is_shared = len(seqs) > 1 and any(it.mismatches for it in seqs)
        self._omit(first, "the mismatch limit for each strand", is_shared)

        def code(strand: tuple[Sequence[int], Sequence[int]], at: int) -> int:
            outside, inside = strand[0], strand[1][:inner]
            if least - 1 - at < len(inside):
                return inside[least - 1 - at]
            return outside[at] if at < len(outside) else ANY

        columns = [
            Column(
                five=code(strands[0], at),
                three=code(strands[1], at),
                costs=(outer_cost if at == 0 else None)
                or (inner_cost if inner and at == least - 1 else None),
            )
            for at in range(least)
        ]
        columns[least - inner : least - inner] = [Column(optional=True)] * (most - least)
        return tuple(columns)

    def _fixed_codes(self, index: int, is_close: bool) -> tuple[list[int], list[int]]:
        """What a strand's seq demands from the outer end inwards, or from the inner outwards."""
        element: Element = self._elements[index]
        if not (pattern := element.pattern):
            return [], []
        fills = pattern.least == element.most
        if not pattern.is_plain or not (pattern.at_start or pattern.at_end or fills):
            self._omit(index, "the seq")
            return [], []
        codes = [letter.code for letter in self._letters(index, pattern)]
        from_start = pattern.at_start or fills
        codes = codes if from_start else codes[::-1]
        return (codes, []) if from_start != is_close else ([], codes)

    def _can_place(self, site: model.Site) -> bool:
        """A string that floats in its element has fewer fixed letters than the element."""
        outside = [it for it, at in site.positions if abs(at) > self._parts[it].extent[0]]
        for index in outside[:1]:
            self._omit(index, "a site")
        return not outside

    def _site(self, site: model.Site) -> Site:
        positions = tuple(
            Position(self._parts[index].name, self._strand_of.get(index, 0), offset)
            for index, offset in site.positions
        )
        combinations = map("".join, product(BASES, repeat=len(positions)))
        return Site(positions, tuple(0 if it in site.pairs else None for it in combinations))
