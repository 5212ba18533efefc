"""Finds placements by trying every length of every part, at every start.

A row is (record number, start, end, strand, cost, boundaries). Start and end are 1-based and on
the forward strand; boundaries count from the hit's first letter, along its own strand.
"""

from functools import cache
from itertools import pairwise
from string import ascii_lowercase, ascii_uppercase

from tests.oracle import alignments
from tests.oracle.alignments import Alignment, helix_layouts, lay_over, length_cost, pair_up
from tests.oracle.description import (
    Close,
    Helix,
    Multiplex,
    Spacer,
    Strand,
    String,
    reverse_complement,
)

OWN = object()
"""Stands for the motif's own max-cost."""
SIGNS = {"plus": "+", "minus": "-", "both": "+-"}


def placements(motif, records, max_cost=OWN, strand="both", circular=False):
    limit = motif.max_cost if max_cost is OWN else max_cost
    search = _searcher(motif, float("inf") if limit is None else limit)
    rows = []
    for number, (_, letters) in enumerate(records):
        size = len(letters)
        forward = letters.upper().replace("U", "T") * (2 if circular else 1)
        for sign in SIGNS[strand]:
            text = forward if sign == "+" else reverse_complement(forward)
            for offset in range(size):
                for cost, boundaries in search(text[offset : offset + size]):
                    length = boundaries[-1]
                    before = offset if sign == "+" else (len(text) - offset - length) % size
                    rows.append((number, before + 1, before + length, sign, cost, boundaries))
    return sorted(rows)


def occurrences(motif, records, max_cost=OWN, strand="both", circular=False):
    """Of each occurrence's placements, the cheapest, and of those the smallest boundaries."""
    first = {}
    for row in placements(motif, records, max_cost, strand, circular):
        first.setdefault(row[:4], row)
    return list(first.values())


def best(rows, circles=None):
    """One row a locus. Give the records as `circles` if overlaps go across their origins."""
    taken, kept = set(), []
    for row in sorted(rows, key=lambda row: (row[4], row[1] - row[2], row[1])):
        record, start, end, sign = row[:4]
        size = len(circles[record][1]) if circles else end + 1
        covered = {(record, sign, position % size) for position in range(start, end + 1)}
        if not covered & taken:
            taken |= covered
            kept.append(row)
    return sorted(kept)


def part_lengths(part):
    """For a helix, the lengths of one strand."""
    if isinstance(part, Spacer | Multiplex):
        return list(range(part.low, part.high + 1))
    if isinstance(part, String):
        return sorted(alignments.string_layouts(part.pattern, part.indels, part.only_insertions))
    return sorted({five for five, _ in alignments.helix_layouts(part.five, part.bulges)})


def _alignments(element, *strands):
    if isinstance(element, String):
        return list(alignments.string_alignments(element, *strands))
    if isinstance(element, Helix):
        return list(alignments.helix_alignments(element, *strands))
    if isinstance(element, Multiplex):
        return list(alignments.multiplex_alignments(element, *strands))
    length = len(strands[0])
    fits = element.low <= length <= element.high
    return [Alignment(length_cost(element.soft, length), "." * length)] * fits


def _span_costs(motif, boundaries):
    """None for a span that is not met."""
    distances = [(span, motif.distance(span, boundaries)) for span in motif.spans]
    return [length_cost(s.soft, d) if s.low <= d <= s.high else None for s, d in distances]


def site_letters(site, pieces):
    """`pieces` are the letters of each part."""
    return "".join(pieces[part][place - (place > 0)] for part, place in site.positions)


def _site_costs(motif, text, boundaries):
    pieces = [text[left:right] for left, right in pairwise(boundaries)]
    return [alignments.site_cost(site, site_letters(site, pieces)) for site in motif.sites]


def _searcher(motif, limit):
    """A function from text to the cost and boundaries of each placement at its start."""
    places = [motif.places(part.name) for part in motif.parts]
    lengths = [part_lengths(motif.parts[strands[0]]) for strands in places]
    needed = [sum(min(rest) for rest in lengths[i + 1 :]) for i in range(len(lengths))]

    @cache
    def cheapest(index, *strands):
        return min((a.cost for a in _alignments(motif.parts[index], *strands)), default=None)

    def extend(text, boundaries, cost):
        index, left = len(boundaries) - 1, boundaries[-1]
        if index == len(motif.parts):
            others = _span_costs(motif, boundaries) + _site_costs(motif, text, boundaries)
            if None not in others and cost + sum(others) <= limit:
                yield cost + sum(others), boundaries
            return
        earlier = [text[boundaries[i] : boundaries[i + 1]] for i in places[index] if i < index]
        for length in (
            [len(earlier[0])] if isinstance(motif.parts[index], Strand) else lengths[index]
        ):
            if left + length + needed[index] > len(text):
                break
            # An element is priced at its last strand.
            added = 0
            if index == places[index][-1]:
                added = cheapest(places[index][0], *earlier, text[left : left + length])
            if added is not None and cost + added <= limit:
                yield from extend(text, (*boundaries, left + length), cost + added)

    return cache(lambda text: list(extend(text, (0,), 0)))


def check_hit(motif, hit):
    """Asserts that the hit's costs, marks and structure are a cheapest alignment of its parts."""
    bounds = hit.boundaries
    assert len(bounds) == len(motif.parts) + 1 and list(bounds) == sorted(bounds)
    assert bounds[0] == 0 and bounds[-1] == hit.end - hit.start + 1
    assert len(hit.sequence) == len(hit.structure) == len(hit.marks) == bounds[-1]
    pieces = [slice(left, right) for left, right in pairwise(bounds)]
    drawn, explained, costs = _pairs_of(hit.structure), set(), []
    for part in motif.parts:
        if isinstance(part, Close | Strand):
            costs.append(0)
            continue
        strands = [pieces[index] for index in motif.places(part.name)]
        five, three = strands[0], strands[-1]
        symbols = {symbol for strand in strands for symbol in hit.structure[strand]}
        if isinstance(part, Multiplex):
            assert symbols <= {".", "|*+"[len(strands) - 2]}
        own = {(i, j) for i, j in drawn if five.start <= i < five.stop}
        shown = (
            "".join(hit.marks[strand] for strand in strands),
            {(i - five.start, j - three.start) for i, j in own},
        )
        found = _alignments(part, *(hit.sequence[strand] for strand in strands))
        assert found, f"{part.name} cannot lie there"
        costs.append(min(alignment.cost for alignment in found))
        allowed = [(a.marks, a.pairs) for a in found if a.cost == costs[-1]]
        assert shown in allowed, f"{part.name} is shown as {shown}, which is none of {allowed}"
        explained |= own
        assert priced_again(motif, part, hit) == (costs[-1], shown[0])
    assert explained == drawn, "a pair belongs to no helix"
    costs += _span_costs(motif, bounds) + _site_costs(motif, hit.sequence, bounds)
    assert list(hit.costs) == costs, f"the costs are {hit.costs}, not {costs}"
    assert hit.cost == sum(costs)


def priced_again(motif, part, hit):
    """The cost and the marks that the hit's own alignment gives an element."""
    strands = [[it for it in hit.alignment if it.part == at] for at in motif.places(part.name)]
    placed = [[it for it in strand if it.letter != "-"] for strand in strands]
    letters = ["".join(it.letter for it in strand) for strand in placed]
    layouts = [[it.position and it.position - 1 for it in strand] for strand in placed]
    # RNABOB's dialect reads a string of nothing but N and * as a spacer.
    is_spacer = hit.elements[motif.places(part.name)[0]].kind == "spacer"
    if is_spacer or isinstance(part, Multiplex):
        found = next(iter(_alignments(part, *letters)))
    elif isinstance(part, Helix):
        three = [None if at is None else len(part.five) - 1 - at for at in layouts[1]]
        assert (layouts[0], three) in helix_layouts(part.five, part.bulges)[*map(len, letters)]
        found = pair_up(part, *letters, layouts[0], three)
    else:
        assert [it.position for it in strands[0] if it.position] == [
            *range(1, len(part.pattern) + 1)
        ]
        left_out = [part.pattern[it.position - 1] for it in strands[0] if it.letter == "-"]
        indels = layouts[0].count(None) + len(left_out) - left_out.count("*")
        assert indels <= part.indels
        found = lay_over(part, letters[0], layouts[0], indels)
    return found.cost, found.marks


def _pairs_of(structure):
    opening, closing = "([{<" + ascii_uppercase, ")]}>" + ascii_lowercase
    stacks, pairs = {symbol: [] for symbol in opening}, set()
    for position, symbol in enumerate(structure):
        if symbol in opening:
            stacks[symbol].append(position)
        elif symbol not in ".|*+":
            stack = stacks[opening[closing.index(symbol)]]
            assert stack, f"{structure} is unbalanced"
            pairs.add((stack.pop(), position))
    assert not any(stacks.values()), f"{structure} is unbalanced"
    return pairs
