"""What is particular to `duplex` lines, and to the lines that follow `target`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rnamotif.descriptors import elements, values
from rnamotif.descriptors.lines import Line, quoted
from rnamotif.motif.duplex import JUNCTION, is_on_target
from rnamotif.motif.model import Close, Column, Helix, Motif, Part, Spacer, String


def duplex(line: Line, name: str, shape: str, words: Sequence[str]) -> Helix:
    for word in words:
        if (key := word.partition("=")[0].lower()) in ("optional", *elements.GAP_OPTIONS):
            raise line.error(f"a duplex has no option {key}", "Give it mispairs or bulges.")
    helix = elements.helix(line, name, shape, words)
    if not helix.length.low:
        raise line.error("a duplex needs at least one pair", "Start its range at 1 or more.")
    return replace(helix, is_duplex=True)


def from_the_end(line: Line, helix: Helix, place: str) -> tuple[Helix, str]:
    """For a place such as -1 or -5..-1: the duplex with that many required pairs after its
    optional ones, and the place as counted from the start."""
    ends = [
        values.interval(line, it.removeprefix("-"), "the position")[0] for it in place.split("..")
    ]
    columns, wanted = list(helix.columns), max(ends)
    if len(ends) > 2 or not min(ends) or place.count("-") != len(ends):
        raise line.error(f"the position cannot be {quoted(place)}", "Write -1, or -5..-1.")
    while any(column.optional for column in columns[-wanted:]) or wanted > len(columns):
        optional = [index for index, column in enumerate(columns) if column.optional]
        if not optional or not optional[0] or columns[optional[0] - 1] != Column():
            raise line.error(
                f"pair -{wanted} of {quoted(helix.name)} may be missing, or be one that is "
                "counted from the start",
                f"Only {helix.length.low} pairs are always there, from both ends together.",
            )
        columns.insert(optional[-1], columns.pop(optional[0] - 1))
    first, last = sorted(len(columns) + 1 - it for it in (ends[0], ends[-1]))
    return replace(helix, columns=tuple(columns)), f"{first}..{last}"


def check_target(
    whole: Motif, lines: Mapping[str, Line], closed: Mapping[str, Line], head: Line
) -> None:
    """That each part is on its right side of the `target` line."""
    junction = whole.boundaries[JUNCTION][0]
    if not any(isinstance(part, Helix) and part.is_duplex for part in whole.parts[:junction]):
        raise lines[JUNCTION].error("no duplex above pairs with this target", "Add a duplex line.")
    if whole.band:
        raise head.error("a motif with a band cannot have a duplex", "Take the band line out.")
    for index, part in enumerate(whole.parts):
        line = closed[part.name] if isinstance(part, Close) else lines[part.name]
        is_duplex = isinstance(part, Close) and part.helix.is_duplex
        if index < junction and is_duplex:
            raise line.error("a duplex closes on the target", 'Put a "target" line above this one.')
        if index < junction and isinstance(part, Helix) and part.is_duplex:
            if part.gaps or index in whole.arm_of:
                raise line.error("a duplex has no priced gaps, and lies in no optional arm")
        elif index > junction and not (is_duplex or _is_plain(part)):
            raise line.error(
                "a target has only spacers, strings without priced gaps, and duplexes' closes",
                'Move this above the "target" line.',
            )


def check_references(
    whole: Motif, labels: Sequence[Line], sites: Sequence[Line], spans: Sequence[Line]
) -> None:
    for label, line in zip(whole.labels, labels, strict=True):
        if is_on_target(whole, label.first) != is_on_target(whole, label.last):
            raise line.error("it starts on one molecule and ends on the other")
    for site, line in zip(whole.sites, sites, strict=True):
        if any(is_on_target(whole, position) for position in site.positions):
            raise line.error("a site cannot lie on the target", "Put a string there.")
    for span, line in zip(whole.spans, spans, strict=True):
        firsts = (whole.boundaries.get(name, (0,))[0] for name in (span.first, span.last))
        if max(firsts) > whole.boundaries[JUNCTION][0]:
            raise line.error("a span cannot reach the target", "Put a spacer there.")


def _is_plain(part: Part) -> bool:
    return isinstance(part, Spacer) or (isinstance(part, String) and not (part.gaps or part.skip))
