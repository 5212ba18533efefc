"""What the language allows in an element, but its author can hardly have meant."""

from collections import Counter
from collections.abc import Iterator

from rnamotif.descriptors.lines import quoted
from rnamotif.motif.limits import MAX_BAND
from rnamotif.motif.model import (
    Close,
    Element,
    Helix,
    Length,
    Motif,
    Multiplex,
    Spacer,
    String,
    consensus_length,
)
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


def of_motif(motif: Motif) -> Iterator[tuple[str, Remark]]:
    """With the name of the element that each remark is about."""
    return _narrow_band(motif, motif.band) if motif.band else _missing_band(motif)


def _missing_band(motif: Motif) -> Iterator[tuple[str, Remark]]:
    gapped = (it for it in motif.elements if isinstance(it, Helix) and it.gaps)
    if helix := next(gapped, None):
        problem = "a helix with priced gaps and no band is very slow to search for"
        yield helix.name, (problem, "Add a line such as: band 8")


def _narrow_band(motif: Motif, band: int) -> Iterator[tuple[str, Remark]]:
    longer: Counter[str] = Counter()
    shorter: Counter[str] = Counter()
    for part in motif.parts:
        element = part.helix if isinstance(part, Close) else part
        if isinstance(element, String | Helix) and (element.gaps or element.skip):
            continue
        (low, high), usual = part.extent, consensus_length(part)
        if isinstance(part, Spacer) and max(high - usual, usual - low) <= band:
            # Lengths that have a price are like insertions, and seldom come together.
            low = usual if part.length.cost(low) else low
            high = part.length.ideal_high if part.length.cost(high) else high
        longer[part.name] += high - usual
        shorter[part.name] += usual - low
    drifts = max(longer, shorter, key=Counter.total)
    if drifts.total() > band:
        fix = f"Write band {drifts.total()}"
        if drifts.total() > MAX_BAND:
            fix = f"The widest band is {MAX_BAND}, so search for the two sides apart"
        problem = (
            f"ranges of lengths can move a position by {drifts.total()} nt, and the band allows "
            f"{band}, so hits can be lost"
        )
        yield drifts.most_common(1)[0][0], (problem, f"{fix}, or narrow this range.")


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
    places = [
        str(position)
        for position, outcomes in enumerate(priced, 1)
        if outcomes and min((it.cost, it.mismatches) for it in outcomes)[1]
    ]
    if places:
        yield (
            f"the pattern of {quoted(element.name)} has other letters than its costs prefer, "
            f"at {', '.join(places)}",
            'Change those "at" lines too, or delete them: their costs decide.',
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
