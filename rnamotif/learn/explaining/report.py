"""Explanations, as text for people."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from rnamotif.descriptors.multiplexes import site_line
from rnamotif.descriptors.settings import shortcut_lines
from rnamotif.descriptors.writer import element_line, range_text, span_line
from rnamotif.formats.drawings.wording import costly_parts, visible
from rnamotif.formats.hits.pretty import format_hit
from rnamotif.formats.hits.style import Style
from rnamotif.learn.explaining.advice import Advice
from rnamotif.learn.explaining.limits import (
    HIGH,
    LOW,
    Item,
    Limit,
    Owner,
    is_left_out,
    is_skipped,
    limits_of,
    needs,
    owners,
    site_places,
)
from rnamotif.learn.explaining.verdict import LONGEST_EXPLAINED, Verdict
from rnamotif.motif.hit import Hit, PlacedElement
from rnamotif.motif.model import Element, Helix, Motif, Site, Span

NO_MAX_COST = "# Remove the max-cost line: it cannot be raised that far."

_INDENT = "  "
_LOST_BY = {
    " band": "its insertions or deletions move it further from its diagonal than the band allows",
    " seed": "its letters alone score too little for the seed, so it is not tried",
    " corridor": "without its pairs it aligns too poorly for the corridor, so it is dropped early",
}
"""By the owner of a shortcut's line. No element can have such a name."""
_MOST_LETTERS = 24
_MANY_CHANGES = 3
CHANCE_BITS = 10
"""A placement that scores less is no better than random sequence."""
_SINGULAR = {"mismatches": "mismatch"}
_BOLD, _GREEN, _RED = "1", "1;32", "1;31"


class Report:
    """Words each verdict, and keeps what the summary needs."""

    def __init__(self, motif: Motif, color: bool = False) -> None:
        self.motif, self.color = motif, color
        self.advice = Advice()
        """Admits every miss so far that has a nearest placement."""
        self._limits = limits_of(motif)
        self._hits = self._near = self._far = 0
        self._wanted_by: Counter[Owner | None] = Counter()

    def count(self, verdict: Verdict) -> None:
        self._hits += verdict.is_hit
        self._far += verdict.placement is None
        if verdict.advice:
            self._near += 1
            self.advice |= verdict.advice
            self._wanted_by.update(self._new_lines(verdict.advice).keys())

    def describe(self, verdict: Verdict) -> str:
        word = self._paint("hit", _GREEN) if verdict.is_hit else self._paint("miss", _RED)
        lines = [f"{self._paint(visible(verdict.name), _BOLD)}  {verdict.length:,} nt  {word}"]
        lines += (_INDENT + line if line else "" for line in self._body(verdict))
        return "\n".join(lines) + "\n\n"

    def at_fault(self, verdict: Verdict) -> list[str]:
        """The elements beyond their limits. Else the costliest, or the shortcuts that lose it."""
        if not (verdict.advice and verdict.placement):
            return []
        items, lines = owners(self.motif), self._new_lines(verdict.advice)
        if verdict.advice.limits:
            return list(dict.fromkeys(_name(items[it.owner]) for it in verdict.advice.limits))
        if None in lines:
            return [max(costly_parts(verdict.placement), key=itemgetter(1))[0]]
        return [owner.strip() for owner in _LOST_BY if owner in lines]

    def summary(self) -> str:
        misses = self._near + self._far
        counts = f"{_count(self._hits, 'hit')}, {_count(misses, 'miss', 'misses')}"
        lines = [f"{self._paint(self.motif.name, _BOLD)}: {counts}"]
        if self._near > 1:
            which = f"the {self._near:,} with a nearest placement" if self._far else "every miss"
            lines.append(f"{_INDENT}To admit {which}, write:")
            rows = [
                (line, f"# for {self._wanted_by[owner]:,}")
                for owner, line in self._new_lines(self.advice).items()
            ]
            lines += (2 * _INDENT + "  ".join(row) for row in rows)
        return "\n".join(lines) + "\n"

    def _paint(self, text: str, color: str) -> str:
        return f"\x1b[{color}m{text}\x1b[0m" if self.color else text

    def _body(self, verdict: Verdict) -> Iterator[str]:
        hit, shortest = verdict.placement, self.motif.extent[0]
        if verdict.is_too_short:
            yield f"It is too short: {self.motif.name} needs at least {shortest:,} nt."
        if hit is None:
            if verdict.length > LONGEST_EXPLAINED:
                yield f"There is no occurrence of {self.motif.name}."
                yield f"In more than {LONGEST_EXPLAINED:,} nt the nearest one would be chance:"
                yield "say where you expect it, with --region ID:START-END."
            elif not verdict.is_too_short:
                yield f"Nothing near {self.motif.name} was found, even with looser limits."
            return
        which = "Best" if verdict.is_hit else "Nearest"
        yield f"{which} placement of {hit.motif}: {hit.start}-{hit.end} ({hit.strand})"
        # The place is said above and the costs below, so only the picture is wanted.
        costless = replace(hit, costs=(0,) * len(hit.costs))
        yield from format_hit(costless, Style([hit.model], color=self.color)).splitlines()[1:]
        yield ""
        yield from (_INDENT + row for row in _aligned(self._table(hit)))
        if verdict.advice:
            yield ""
            yield from self._remedy(verdict.advice)
        elif verdict.length > LONGEST_EXPLAINED:
            yield ""
            yield 'This is the cheapest occurrence only. "rnamotif search" lists them all.'

    def _table(self, hit: Hit) -> list[Sequence[str]]:
        used, placed = needs(hit.uncut), hit.elements
        if partner := hit.partner:
            # The junction between the two molecules is a part too.
            placed += [placed[0]._replace(cost=0), *partner.elements]
            hit = replace(partner.joined, start=hit.start, end=hit.end)
        first_site = len(placed) + len(hit.model.spans)
        rows: list[Sequence[str]] = [("element", "position", "letters", "cost", "")]
        for owner, item in owners(hit.model).items():
            if isinstance(item, Site):
                strands = _site_letters(item, hit.uncut)
                cost = hit.costs[first_site + len(hit.model.sites) + int(owner)]
            elif isinstance(item, Span):
                strands, cost = [], hit.costs[len(placed) + int(owner)]
            else:
                strands = [placed[index] for index in hit.model.boundaries[item.name][::2]]
                cost = strands[0].cost
            places = " ".join(_place(s.start, s.end) for s in strands)
            letters = " ".join(_shortened(strand.sequence) for strand in strands)
            remarks = ", ".join(_remarks(item, owner, used))
            if is_skipped(item, hit.uncut):
                remarks = "replaced" if letters.strip() else "absent"
            elif not isinstance(item, Site | Span) and is_left_out(item, hit.uncut):
                remarks = "left out with its arm"
            elif hit.partial and not isinstance(item, Site | Span) and _is_cut(item, hit):
                # The letters that are missing would count as errors.
                remarks = "partly cut off" if letters.strip() else "cut off"
            rows.append((_name(item), places, letters, str(cost), remarks))
        if hit.partial:
            cost = hit.costs[first_site + len(hit.model.sites)]
            rows.append(("partial", "", "", str(cost), f"cut off at {hit.partial}"))
        if hit.model.bias is not None and hit.costs[-1]:
            rows.append(("bias", "", "", str(hit.costs[-1]), "skewed base composition"))
        bound = "" if self.motif.max_cost is None else f"max-cost is {self.motif.max_cost}"
        if hit.bits is not None:
            bound = f"{hit.bits:g} bits{'; ' if bound else ''}{bound}"
        return [*rows, ("total", "", "", str(hit.cost), bound)]

    def _remedy(self, advice: Advice) -> Iterator[str]:
        yield "It is missed because:"
        items = owners(self.motif)
        for limit, value in advice.limits.items():
            item = items[limit.owner]
            yield f"{_INDENT}{_name(item)} {_complaint(item, limit, value, self._limits[limit])}"
        lines = self._new_lines(advice)
        yield from (_INDENT + reason for owner, reason in _LOST_BY.items() if owner in lines)
        if None in lines:
            yield f"{_INDENT}it costs {advice.cost}, and max-cost is {self.motif.max_cost}"
        if (bits := self.motif.bits_of(advice.cost)) is not None and bits < CHANCE_BITS:
            yield f"At {bits:g} bits it is no better than random sequence, so hardly a member."
        if len(advice.limits) >= _MANY_CHANGES:
            yield "With so many changes, this may be chance, or the motif may lack an element."
        yield "To make it a hit, write:"
        yield from (_INDENT + self._paint(line, _BOLD) for line in lines.values())

    def _new_lines(self, advice: Advice) -> dict[Owner | None, str]:
        """The descriptor's lines that change, by owner. That of max-cost is None."""
        loose, moved = advice.applied_to(self.motif), {limit.owner for limit in advice.limits}
        lines: dict[Owner | None, str] = {
            owner: _line(item) for owner, item in owners(loose).items() if owner in moved
        }
        before = shortcut_lines(self.motif)
        lines |= {f" {key}": it for key, it in shortcut_lines(loose).items() if it != before[key]}
        if loose.max_cost != self.motif.max_cost:
            lines[None] = f"max-cost {loose.max_cost}" if loose.max_cost else NO_MAX_COST
        return lines


def _line(item: Item) -> str:
    if isinstance(item, Site):
        return site_line(item)
    return span_line(item) if isinstance(item, Span) else element_line(item)


def _site_letters(site: Site, hit: Hit) -> list[PlacedElement]:
    letters = []
    for index in site_places(site, hit):
        at = hit.start + index if hit.strand == "+" else hit.end - index
        letters.append(PlacedElement(site.name, "site", at, at, 0, hit.sequence[index]))
    return letters


def _count(number: int, word: str, plural: str = "") -> str:
    return f"{number:,} {word if number == 1 else plural or word + 's'}"


def _errors(number: int, kind: str) -> str:
    return _count(number, _SINGULAR.get(kind, kind[:-1]), kind)


def _size(item: Item, number: int) -> str:
    return _count(number, "pair") if isinstance(item, Helix) else f"{number:,} nt"


def _name(item: Item) -> str:
    if isinstance(item, Site):
        return f"site {item.name}"
    return f"span {item.first} {item.last}" if isinstance(item, Span) else item.name


def _complaint(item: Item, limit: Limit, value: int, allowed: int) -> str:
    if isinstance(item, Site):
        return "has letters that it does not list"
    if limit.kind in (LOW, HIGH):
        end = "least" if limit.kind == LOW else "most"
        return f"has {_size(item, value)}, and the {end} allowed is {allowed:,}"
    return f"has {_errors(value, limit.kind)}, and the limit is {allowed}"


def _is_cut(element: Element, hit: Hit) -> bool:
    whole, present = hit.uncut.boundaries, hit.boundaries
    parts = hit.model.boundaries[element.name][::2]
    return any(present[at + 1] - present[at] < whole[at + 1] - whole[at] for at in parts)


def _remarks(item: Item, owner: Owner, used: dict[Limit, int]) -> Iterator[str]:
    for kind in "mismatches", "mispairs", "indels", "bulges":
        if number := used.get(Limit(owner, kind)):
            yield _errors(number, kind)
    length, size = getattr(item, "length", None), used.get(Limit(owner, LOW))
    if length and size is not None:
        if length.cost(size):
            yield f"{_size(item, size)} (ideal {range_text(length.ideal_low, length.ideal_high)})"
        elif length.low < length.high or isinstance(item, Span):
            yield _size(item, size)


def _place(start: int, end: int) -> str:
    return "-" if end < start else str(start) if start == end else f"{start}-{end}"


def _shortened(letters: str) -> str:
    half = _MOST_LETTERS // 2 - 1
    return letters if len(letters) <= _MOST_LETTERS else f"{letters[:half]}..{letters[-half:]}"


def _aligned(rows: list[Sequence[str]]) -> Iterator[str]:
    name, place, letters, cost, _ = (max(map(len, column)) for column in zip(*rows, strict=True))
    for a, b, c, d, remarks in rows:
        yield f"{a:{name}}  {b:{place}}  {c:{letters}}  {d:>{cost}}  {remarks}".rstrip()
