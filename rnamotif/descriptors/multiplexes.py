"""The `.des` lines for parallel helices, triplexes, quadruplexes and sites, read and written."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, product

from rnamotif.descriptors import elements, values
from rnamotif.descriptors.lines import Line, quoted, suggestion
from rnamotif.motif.alphabet import BASES
from rnamotif.motif.limits import MAX_COST, MAX_LAYERS, MAX_LENGTH
from rnamotif.motif.model import (
    CANONICAL,
    MAX_STRANDS,
    WATSON_CRICK,
    Element,
    Helix,
    Length,
    Multiplex,
    Pairs,
    Position,
    Site,
)

Costs = tuple[int | None, ...]

_ONE = Length.free(1, 1)
DEFAULTS = {
    "parallel": Multiplex("", (False, False), _ONE, CANONICAL),
    "triplex": Multiplex("", (False, True, False), _ONE, frozenset({"TTA", "CCG"})),
    "quadruplex": Multiplex("", (False,) * 4, _ONE, frozenset({"GGGG"})),
}


def multiplex(kind: str, line: Line, name: str, shape: str, words: Sequence[str]) -> Multiplex:
    default = DEFAULTS[kind]
    low, high = values.interval(line, shape, "the length of a strand")
    if not 0 < high <= MAX_LAYERS:
        raise line.error(
            f"a strand cannot be {high:,} nt long", f"Give a length from 1 to {MAX_LAYERS:,}."
        )
    options = elements.read_options(line, kind, words, as_text=("pairs", "directions"))
    if "pairs" in options:
        options["pairs"] = _pairs(line, options["pairs"], default)
    if "directions" in options:
        options["backward"] = _backward(line, options.pop("directions"), default)
    length = elements.take_length(line, low, high, options)
    return replace(default, name=name, length=length, **options)


def _pairs(line: Line, text: str, default: Multiplex) -> Pairs:
    pairs: set[str] = set()
    for item in text.split(","):
        if item.lower() == "wc" and default.strands == 2:
            pairs |= WATSON_CRICK
        elif len(item) == default.strands:
            for bases in elements.combinations(line, item):
                pairs.add("".join(BASES[base] for base in bases))
        else:
            raise line.error(
                f"{quoted(item)} is not {default.strands} letters, one for each strand",
                f"Write a list like pairs={pairs_text(default.pairs)}.",
            )
    return frozenset(pairs)


def _backward(line: Line, text: str, default: Multiplex) -> tuple[bool, ...]:
    if len(text) != default.strands or text.strip("+-"):
        raise line.error(
            f"directions cannot be {quoted(text)}",
            f"Write + or - for each strand, as in directions={directions_text(default)}.",
        )
    return tuple(sign == "-" for sign in text)


def with_costs(line: Line, element: Multiplex, place: str, words: Sequence[str]) -> Multiplex:
    """The element after one of its `at` lines."""
    layers = list(element.costs or (None,) * element.length.high)
    first, last = values.interval(line, place, "the position")
    if first < 1 or last > len(layers):
        raise line.error(
            f"{quoted(element.name)} has no position {last if first else 0}",
            f"Its positions are 1..{len(layers)}.",
        )
    listed, other = _costs(line, words, element.strands)
    costs = tuple(other or 0 if cost is None else cost for cost in listed)
    for index in range(first - 1, last):
        if layers[index] is not None:
            raise line.error(f"position {index + 1} has costs already", "Join the two lines.")
        layers[index] = costs
    return replace(element, costs=tuple(layers))


def _costs(line: Line, words: Sequence[str], width: int) -> tuple[Costs, int | None]:
    """The cost of each combination of bases that has a key, and the cost under `else`."""
    example = f"{'GCGC'[:width]}=0 {'AUAU'[:width]}=1 else=7"
    settings = elements.read_settings(line, words, example)
    if not settings:
        raise line.error("no costs follow the position", f"Add some, such as {example}.")
    costs: dict[tuple[int, ...], int] = {}
    other = None
    for key, text in settings.items():
        if key != "else" and len(key) != width:
            raise line.error(
                f"{quoted(key.upper())} is not {width} letter{'s' * (width > 1)}",
                f"Write it as in {example}.",
            )
        cost = values.number(line, text, "a cost", MAX_COST)
        if key == "else":
            other = cost
            continue
        for bases in elements.combinations(line, key):
            if bases in costs:
                spelled = "".join("ACGU"[base] for base in bases)
                raise line.error(f"{spelled} gets two costs", "Use else= for all that is left.")
            costs[bases] = cost
    return tuple(map(costs.get, product(range(4), repeat=width))), other


def site(line: Line, words: Sequence[str], known: Mapping[str, Element]) -> Site:
    places = [word for word in words if "=" not in word]
    if len(places) > MAX_STRANDS:
        raise line.error(
            f"the site has {len(places)} positions, above the limit of {MAX_STRANDS}",
            "Split it into several sites.",
        )
    positions = tuple(position(line, place, known) for place in places)
    costs, other = _costs(line, [word for word in words if "=" in word], len(places))
    if other is None:
        return Site(positions, costs)
    return Site(positions, costs, mispairs=1, mispair_cost=other)


def position(
    line: Line, text: str, known: Mapping[str, Element], may_be_whole: bool = False
) -> Position:
    found = re.fullmatch(r"(.+):(-?)([0-9]+)", text)
    if found and not int(found[3][:20]):
        raise line.error("there is no position 0", "The first is 1, and the last is -1.")
    if not (found or may_be_whole):
        raise line.error(
            f"{quoted(text)} is not a position",
            "Write loop:1 for an element's first letter, loop:-1 for its last, "
            "and stem.2:1 for the first of its second strand.",
        )
    label, sign, digits = found.groups() if found else (text, "", "0")
    offset = values.number(line, digits, "the position", MAX_LENGTH) * (-1 if sign else 1)
    name, _, number = label.rpartition(".")
    strands = [str(each + 1) for each in range(_strand_count(known.get(name)))]
    if label in known and number in strands:
        raise line.error(
            f"{quoted(label)} is both an element and a strand of {quoted(name)}",
            "Rename the element.",
        )
    if label in known:
        return Position(label, 0, offset)
    if number in strands:
        return Position(name, strands.index(number), offset)
    if name in known:
        raise line.error(
            f"{quoted(name)} has no strand {quoted(number)}",
            f"Its strands are numbered from 1 to {len(strands)}." if strands else f"Write {name}.",
        )
    fix = suggestion(label, known, "Name an element of this motif.")
    raise line.error(f"there is no element {quoted(label)}", fix)


def _strand_count(element: Element | None) -> int:
    """0 for an element whose strands have no numbers."""
    if isinstance(element, Multiplex):
        return element.strands
    return 2 if isinstance(element, Helix) else 0


def pairs_text(pairs: Pairs) -> str:
    return "wc" if pairs == WATSON_CRICK else ",".join(sorted(pairs)).replace("T", "U")


def directions_text(element: Multiplex) -> str:
    return "".join("+-"[is_backward] for is_backward in element.backward)


def at_lines(element: Multiplex) -> Iterator[str]:
    first = 1
    for costs, run in groupby(element.costs):
        last = first + len(list(run)) - 1
        if costs:
            place = first if first == last else f"{first}..{last}"
            commonest = Counter(costs).most_common(1)[0][0]
            listed = tuple(None if cost == commonest else cost for cost in costs)
            yield f"at {place} {_costs_text(listed, commonest, element.strands)}"
        first = last + 1


def site_line(site: Site) -> str:
    other = site.mispair_cost if site.mispairs else None
    return f"site {site.name} {_costs_text(site.costs, other, len(site.positions))}"


def _costs_text(costs: Costs, other: int | None, width: int) -> str:
    """Cheapest first."""
    keys = map("".join, product("ACGU", repeat=width))
    listed = sorted((cost, key) for cost, key in zip(costs, keys, strict=True) if cost is not None)
    words = [f"{key}={cost}" for cost, key in listed]
    return " ".join(words if other is None else [*words, f"else={other}"])
