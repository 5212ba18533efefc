"""What the language allows in an element, but its author can hardly have meant."""

from collections.abc import Iterator

from rnamotif.descriptors.lines import quoted
from rnamotif.motif.model import Element, Helix, Length, Multiplex, String
from rnamotif.motif.outcomes import column_outcomes, letter_outcomes

Remark = tuple[str, str]
"""A problem, and its likely fix."""


def of_element(element: Element) -> Iterator[Remark]:
    if isinstance(element, String | Helix) and element.gaps:
        yield from _patterns_without_effect(element)
        return
    if isinstance(element, Helix) and not _can_form(element):
        yield (
            f"the strands of {quoted(element.name)} cannot pair, so nothing will be found",
            "Write each strand 5' to 3', as in GGAC:GUCC, or allow mispairs.",
        )
    for limit, count, option, cost in _priced_errors(element):
        if cost > 1 and not count:
            yield f"{option} has no effect, as no {limit} are allowed", f"Add {limit}=1."
    if not isinstance(element, String):
        yield from of_length(element.length)


def of_length(length: Length) -> Iterator[Remark]:
    is_all_ideal = (length.low, length.high) == (length.ideal_low, length.ideal_high)
    if is_all_ideal and (max(length.short, length.long) > 1 or length.cap):
        yield (
            "short, long and cap have no effect, as every length in the range is ideal",
            "Give the lengths that cost nothing, with ideal=.",
        )


def _patterns_without_effect(element: String | Helix) -> Iterator[Remark]:
    """With gap costs, an `at` line is a position's whole price, whatever the pattern says."""
    if isinstance(element, String):
        priced = [it.costs and letter_outcomes(element, it) for it in element.letters]
    else:
        priced = [it.costs and column_outcomes(element, it) for it in element.columns]
    for position, outcomes in enumerate(priced, 1):
        if outcomes and min((it.cost, it.mismatches) for it in outcomes)[1]:
            yield (
                f"position {position} of {quoted(element.name)} prefers other letters than its "
                "pattern has",
                f'Change the line "at {position}" too, or delete it: its costs decide.',
            )


def _priced_errors(element: Element) -> Iterator[tuple[str, int, str, int]]:
    if isinstance(element, String | Helix):
        yield "mismatches", element.mismatches, "mismatch-cost", element.mismatch_cost
    if isinstance(element, String):
        yield "indels", element.indels, "indel-cost", element.indel_cost
    if isinstance(element, Helix | Multiplex):
        yield "mispairs", element.mispairs, "mispair-cost", element.mispair_cost
    if isinstance(element, Helix):
        yield "bulges", element.bulges, "bulge-cost", element.bulge_cost


def _can_form(helix: Helix) -> bool:
    """Whether some letters keep both limits. Optional columns can be left out."""
    fewest_mispairs = {0: 0}
    for column in (column for column in helix.columns if not column.optional):
        errors = {outcome[:2] for outcome in column_outcomes(helix, column)}
        if (0, 0) in errors:
            continue
        before, fewest_mispairs = fewest_mispairs, {}
        for mismatches, mispairs in before.items():
            for wrong, unpaired in errors:
                count, least = mismatches + wrong, mispairs + unpaired
                if count <= helix.mismatches and least <= helix.mispairs:
                    fewest_mispairs[count] = min(fewest_mispairs.get(count, least), least)
    return bool(fewest_mispairs)
