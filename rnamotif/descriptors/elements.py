"""One line of the `.des` language, to an element or a span."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from rnamotif.descriptors import values
from rnamotif.descriptors.lines import Line, quoted, suggestion
from rnamotif.motif.alphabet import BASES, BASES_OF
from rnamotif.motif.limits import MAX_COST, MAX_ERRORS
from rnamotif.motif.model import WATSON_CRICK, Column, Helix, Length, Pairs, Spacer, Span, String

_LENGTH = ("ideal", "short", "long", "cap")
_MISMATCHES = ("mismatches", "mismatch-cost")
OPTIONS = {
    "string": (*_MISMATCHES, "indels", "indel-cost", "insertions", "inserted"),
    "helix": (
        *("mispairs", "mispair-cost", "bulges", "bulge-cost", *_MISMATCHES, "wobble-cost"),
        *("pairs", "bulged", "close-mismatch", "optional", *_LENGTH),
    ),
    "spacer": _LENGTH,
    "span": _LENGTH,
    **dict.fromkeys(
        ("parallel", "triplex", "quadruplex"),
        ("mispairs", "mispair-cost", "pairs", "directions", *_LENGTH),
    ),
}
GAP_OPTIONS = ("insert", "insert3", "delete", "longer", "absent", "replaced")
"""Strings and helices take these too. `gap_costs` reads them."""
_ERROR_LIMITS = ("mismatches", "indels", "insertions", "mispairs", "bulges")


def string(line: Line, name: str, shape: str, words: Sequence[str]) -> String:
    if shape[0].isdigit():
        raise line.error(
            f"a string takes a pattern, not {quoted(shape)}", "For a length, write a spacer."
        )
    letters = values.letters(line, shape)
    options = read_options(line, "string", words)
    if "insertions" in options:
        if "indels" in options:
            raise line.error(
                "indels and insertions exclude each other",
                "Keep indels to allow both kinds of gap, or insertions to allow no deletion.",
            )
        options |= {"indels": options.pop("insertions"), "deletions": False}
    return String(name, letters, **options)


def spacer(line: Line, name: str, shape: str, words: Sequence[str]) -> Spacer:
    if shape.isalpha():
        raise line.error(
            f"a spacer takes a length, not {quoted(shape)}", "For a pattern, write a string."
        )
    low, high = values.interval(line, shape, "the length")
    return Spacer(name, take_length(line, low, high, read_options(line, "spacer", words)))


def span(line: Line, first: str, last: str, shape: str, words: Sequence[str]) -> Span:
    low, high = values.interval(line, shape, "the distance")
    return Span(first, last, take_length(line, low, high, read_options(line, "span", words)))


def helix(line: Line, name: str, shape: str, words: Sequence[str]) -> Helix:
    columns = _columns(line, shape)
    options = read_options(line, "helix", words)
    length = take_length(line, values.required(columns), len(columns), options)
    if options.pop("close_mismatch", False):
        options["close_mismatch_is_mispair"] = True
    return Helix(name, columns, length, **options)


_PLAIN_COSTS = {str(cost): cost for cost in range(100)}
_PLAIN_KEYS = {
    "".join("acgu"[base] for base in bases): bases
    for width in (1, 2)
    for bases in product(range(4), repeat=width)
}


def with_costs(line: Line, element: String | Helix, place: str, words: Sequence[str]) -> Any:
    """The element after one of its `at` lines."""
    field, width = ("letters", 1) if isinstance(element, String) else ("columns", 2)
    positions = list(getattr(element, field))
    indices = positions_named(line, element.name, len(positions), place)
    costs = _position_costs(line, words, width)
    for index in indices:
        if positions[index].optional:
            raise line.error(
                f"position {index + 1} is optional, and so has no costs",
                "Every * counts as a position. Name one that has a letter.",
            )
        if positions[index].costs is not None:
            raise line.error(f"position {index + 1} has costs already", "Join the two lines.")
        positions[index] = replace(positions[index], costs=costs)
    changed: dict[str, Any] = {field: tuple(positions)}
    return replace(element, **changed)


def positions_named(line: Line, name: str, count: int, place: str) -> range:
    first, last = values.interval(line, place, "the position")
    if first < 1 or last > count:
        raise line.error(
            f"{quoted(name)} has no position {last if first else 0}",
            f"Its positions are 1..{count}.",
        )
    return range(first - 1, last)


def _position_costs(line: Line, words: Sequence[str], width: int) -> tuple[int, ...]:
    example = "G=0 A=1 else=7" if width == 1 else "GC=0 AU=1 else=7"
    settings = read_settings(line, words, example)
    if not settings:
        raise line.error("no costs follow the position", f"Add some, such as {example}.")
    other = values.number(line, settings.pop("else", "0"), "a cost", MAX_COST)
    costs: dict[tuple[int, ...], int] = {}
    for key, text in settings.items():
        # A library has millions of these, nearly all plain.
        plain = _PLAIN_KEYS.get(key)
        if plain and len(key) == width and plain not in costs and text in _PLAIN_COSTS:
            costs[plain] = _PLAIN_COSTS[text]
            continue
        if len(key) != width:
            what = "one letter" if width == 1 else "a pair of letters"
            raise line.error(f"{quoted(key.upper())} is not {what}", f"Write it as in {example}.")
        cost = values.number(line, text, "a cost", MAX_COST)
        for bases in combinations(line, key):
            if bases in costs:
                spelled = "".join("ACGU"[base] for base in bases)
                raise line.error(f"{spelled} gets two costs", "Use else= for all that is left.")
            costs[bases] = cost
    return tuple(costs.get(bases, other) for bases in product(range(4), repeat=width))


def combinations(line: Line, letters: str) -> list[tuple[int, ...]]:
    return list(product(*(BASES_OF[values.code(line, letter)] for letter in letters)))


def _columns(line: Line, shape: str) -> tuple[Column, ...]:
    if shape[0].isdigit() or shape[0] == "-":
        low, high = values.interval(line, shape, "the number of pairs")
        if high == 0:
            raise line.error("the helix has no pairs", "Allow at least one, or remove it.")
        return (Column(),) * low + (Column(optional=True),) * (high - low)
    if shape.count(":") != 1:
        raise line.error(
            f"{quoted(shape)} is not the shape of a helix",
            "Write a number of pairs like 4..6, or both strands like GNN**:**NNC.",
        )
    return values.columns(line, *shape.split(":"))


def take_length(line: Line, low: int, high: int, options: dict[str, Any]) -> Length:
    """Takes the options that concern length out of `options`."""
    ideal_low, ideal_high = options.pop("ideal", (low, high))
    if ideal_high < low or ideal_low > high:
        raise line.error(
            f"the ideal lengths lie outside the hard range {low}..{high}",
            "Widen the range, or move ideal into it.",
        )
    costs = {name: options.pop(name) for name in ("short", "long", "cap") if name in options}
    return Length(low, high, max(ideal_low, low), min(ideal_high, high), **costs)


def read_settings(line: Line, words: Sequence[str], example: str) -> dict[str, str]:
    settings: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not (key and equals and value):
            raise line.error(
                f"{quoted(word)} is not of the form name=value",
                f"Write options like {example}. Names and patterns hold no spaces.",
            )
        if key.lower() in settings:
            raise line.error(f"{quoted(key)} is given twice", "Keep one of them.")
        settings[key.lower()] = value
    return settings


def read_options(
    line: Line, kind: str, words: Sequence[str], as_text: Sequence[str] = ()
) -> dict[str, Any]:
    """By the names of the model's fields. The caller reads those in `as_text` itself."""
    known = (*OPTIONS[kind], *(GAP_OPTIONS if kind in ("string", "helix") else ()))
    options = {}
    for key, text in read_settings(line, words, f"{known[0]}=1").items():
        if key not in known:
            listed = f"A {kind} takes {', '.join(known)}."
            elsewhere = any(key in others for others in OPTIONS.values())
            fix = listed if elsewhere else suggestion(key, known, listed)
            raise line.error(f"unknown option {quoted(key)} for a {kind}", fix)
        options[key.replace("-", "_")] = text if key in as_text else _value(line, key, text)
    return options


def _value(line: Line, key: str, text: str) -> object:
    if key == "ideal":
        return values.interval(line, text, key)
    if key == "pairs":
        return _pairs(line, text)
    if key in ("inserted", "bulged"):
        return values.code(line, text)
    if key == "close-mismatch":
        if text.lower() not in ("mismatch", "mispair"):
            raise line.error(f"{key} cannot be {quoted(text)}", "Write mismatch or mispair.")
        return text.lower() == "mispair"
    return values.number(line, text, key, MAX_ERRORS if key in _ERROR_LIMITS else MAX_COST)


def _pairs(line: Line, text: str) -> Pairs:
    pairs: set[str] = set()
    for item in text.split(","):
        if item.lower() == "wc":
            pairs |= WATSON_CRICK
        elif len(item) == 2:
            pairs |= {BASES[five] + BASES[three] for five, three in combinations(line, item)}
        else:
            raise line.error(
                f"{quoted(item)} is not a pair", "Write pairs=wc, or a list like pairs=AU,UA,GA."
            )
    return frozenset(pairs)
