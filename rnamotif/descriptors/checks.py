"""What a whole motif must satisfy, whichever dialect it came from."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace

from rnamotif.descriptors import lint
from rnamotif.descriptors.lines import Line, quoted, suggestion
from rnamotif.errors import Notify
from rnamotif.motif import limits
from rnamotif.motif.model import (
    BRACKETS,
    Close,
    Helix,
    Length,
    Motif,
    Multiplex,
    Part,
    Span,
    Strand,
    String,
)

_MOST_PARTS_TRIED = 4_000


def check(
    motif: Motif, head: Line, lines: Mapping[str, Line], span_lines: Sequence[Line], notify: Notify
) -> Motif:
    """`lines` holds each element's line, and `head` is blamed for what concerns them all."""
    for count, most, what in (
        (len(motif.parts), limits.MAX_PARTS, "strings, spacers and helix strands"),
        (len(motif.spans), limits.MAX_SPANS, "spans"),
    ):
        if count > most:
            raise head.error(f"the motif has {count:,} {what}, above the limit of {most:,}")
    _check_elements(motif, lines)
    for span, line in zip(motif.spans, span_lines, strict=True):
        _check_span_ends(motif, span, line)
    _check_spans_can_be_met(motif, span_lines)
    if not motif.offsets(0):
        raise head.error("the motif can only be empty", "Give it an element with a length.")
    shortest, longest = motif.extent
    if shortest == 0:
        raise head.error(
            "the motif can be empty, so it would match everywhere",
            "Give one element a length of at least 1, after any indels.",
        )
    if longest > limits.MAX_LENGTH:
        widest = max(motif.elements, key=lambda element: element.extent[1])
        raise lines[widest.name].error(
            f"the motif can be {longest:,} nt long, above the limit of {limits.MAX_LENGTH:,}",
            "Shorten this element, which is its longest.",
        )
    for element in motif.elements:
        for remark in lint.of_element(element):
            notify(f"warning: {lines[element.name].error(*remark)}")
    for name, remark in lint.of_motif(motif):
        notify(f"warning: {lines[name].error(*remark)}")
    for span, line in zip(motif.spans, span_lines, strict=True):
        for remark in lint.of_length(span.length):
            notify(f"warning: {line.error(*remark)}")
    return motif


def check_sites(motif: Motif, lines: Sequence[Line]) -> None:
    if len(motif.sites) > limits.MAX_SITES:
        raise lines[limits.MAX_SITES].error(
            f"the motif has {len(motif.sites):,} sites, above the limit of {limits.MAX_SITES}"
        )
    for site, line in zip(motif.sites, lines, strict=True):
        for position in site.positions:
            index = motif.boundaries[position.element][0]
            part, (shortest, _) = motif.parts[index], motif.part_extent(index)
            if abs(position.offset) > shortest:
                fix = "Count from the element's other end, or raise its least length."
                if isinstance(part, String | Helix) and (part.gaps or part.skip):
                    fix = "Take the delete, absent and replaced options off the element."
                if arm := motif.arm_of.get(index):
                    fix = f"Take the optional option off {quoted(arm.name)}."
                raise line.error(
                    f"{quoted(position.element)} can be {shortest} nt long, "
                    f"and then has no position {position.offset}",
                    fix,
                )


def _check_elements(motif: Motif, lines: Mapping[str, Line]) -> None:
    for element in motif.elements:
        if (states := limits.alignment_states(element, bool(motif.corridor))) > limits.MAX_STATES:
            raise lines[element.name].error(
                f"aligning {quoted(element.name)} takes {states:,} states, "
                f"above the limit of {limits.MAX_STATES:,}",
                "Allow fewer errors, split the element, or make its optional stretch a spacer.",
            )
    for name, boundaries in motif.boundaries.items():
        arms = {arm.name if arm else "" for arm in map(motif.arm_of.get, boundaries[::2])}
        if len(arms) > 1:
            raise lines[name].error(
                f"{quoted(name)} lies partly inside the optional arm "
                f"{quoted(min(filter(None, arms)))}",
                "An arm is left out whole, so all strands of an element lie in it or none does.",
            )
    for name, level in motif.bracket_levels.items():
        if level >= len(BRACKETS):
            raise lines[name].error(
                f"more than {len(BRACKETS)} helices cross each other",
                "Nested helices close in the reverse of the order in which they open.",
            )


def _check_span_ends(motif: Motif, span: Span, line: Line) -> None:
    for name in span.first, span.last:
        if name not in motif.boundaries:
            fix = suggestion(name, motif.boundaries, "A span names two of the motif's elements.")
            raise line.error(f"there is no element {quoted(name)}", fix)
    left, right = motif.span_boundaries(span)
    if left >= right:
        raise line.error(
            f"{quoted(span.last)} comes before {quoted(span.first)}",
            f"Write: span {span.last} {span.first}",
        )


def _check_spans_can_be_met(motif: Motif, span_lines: Sequence[Line]) -> None:
    def with_spans(count: int) -> Motif:
        return replace(motif, spans=motif.spans[:count])

    if not motif.spans or not _is_impossible(motif):
        return
    index = bisect_left(
        range(len(motif.spans) - 1), True, key=lambda i: _is_impossible(with_spans(i + 1))
    )
    left, right = motif.span_boundaries(motif.spans[index])
    low, high = with_spans(index).offsets(left)[right]
    others = " and the spans above" if index else ""
    if with_spans(index + 1).offsets(0):
        raise span_lines[index].error(
            f"this span cannot be met: with the elements{others}, it would need a helix "
            "whose strands differ in length",
            "Widen its range, or allow bulges.",
        )
    raise span_lines[index].error(
        f"this span cannot be met: the elements{others} allow {low}..{high} nt",
        f"Give it a range that overlaps {low}..{high}, or change the elements.",
    )


def _is_impossible(motif: Motif) -> bool:
    """Whether no lengths meet the spans, given that a helix's strands grow together.

    That is a subset sum, so the search is cut short, and a motif that outlasts it is accepted.
    """
    pending = [motif]
    for _ in range(_MOST_PARTS_TRIED // len(motif.parts)):
        trial = pending.pop()
        if trial.offsets(0):
            helices = (e for e in trial.elements if isinstance(e, Helix | Multiplex))
            helix = next((h for h in helices if h.length.low < h.length.high), None)
            if helix is None:
                return False
            low, high = helix.length.low, helix.length.high
            middle = (low + high) // 2
            pending.append(_with_pairs(trial, helix, middle + 1, high))
            pending.append(_with_pairs(trial, helix, low, middle))
        if not pending:
            return True
    return False


def _with_pairs(motif: Motif, helix: Helix | Multiplex, low: int, high: int) -> Motif:
    narrowed = replace(helix, length=Length.free(low, high))
    later: Part = Close(narrowed) if isinstance(narrowed, Helix) else Strand(narrowed, 1)
    parts = (
        narrowed if part is helix else later if part.name == helix.name else part
        for part in motif.parts
    )
    return replace(motif, parts=tuple(parts))
