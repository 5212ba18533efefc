"""Every way to lay an element over nucleotides, and what each one costs."""

from collections import defaultdict
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple

from tests.oracle.description import IUPAC

GAP = None
"""In a layout, an inserted or bulged nucleotide. Every other entry is a pattern index."""


class Alignment(NamedTuple):
    cost: int
    marks: str
    """For a helix, the 5' strand's and then the 3' strand's."""
    pairs: frozenset = frozenset()
    """Offsets into the 5' strand and the 3' strand."""


@cache
def matches(letter, pattern):
    return set(IUPAC[letter]) <= set(IUPAC[pattern])


@cache
def readings(letters):
    return tuple("".join(bases) for bases in product(*(IUPAC[letter] for letter in letters)))


def length_cost(soft, length):
    low, high = soft.ideal or (length, length)
    cost = 0
    if length < low:
        cost = (low - length) * soft.short
    if length > high:
        cost = (length - high) * soft.long
    return cost if soft.cap is None else min(cost, soft.cap)


def position_cost(element, index, letters):
    costs = element.at.get(index + 1)
    if not costs:
        return 0
    listed = {bases: costs[key] for key in costs if key != "else" for bases in readings(key)}
    return max(listed.get(bases, costs.get("else", 0)) for bases in readings(letters))


def _subsets(items, most):
    return (chosen for size in range(most + 1) for chosen in combinations(items, size))


def _choices_of_optional(pattern):
    """Each list of pattern indices that the optional ones allow.

    Adjacent stars are alike, so only the first of a run are taken.
    """
    kept = [[]]
    for index, letter in enumerate(pattern):
        follows_star = index > 0 and pattern[index - 1] == "*"
        if letter != "*":
            kept = [[*indices, index] for indices in kept]
        else:
            kept += [[*k, index] for k in kept if not follows_star or k[-1:] == [index - 1]]
    return kept


@lru_cache(256)
def string_layouts(pattern, indels, only_insertions):
    """By length: each layout, with its number of indels."""
    layouts = defaultdict(list)
    letters = [index for index, letter in enumerate(pattern) if letter != "*"]
    for indices in _choices_of_optional(pattern):
        for deleted in _subsets(letters, 0 if only_insertions else indels):
            used = [index for index in indices if index not in deleted]
            for count in range(indels - len(deleted) + 1):
                size = len(used) + count
                for inserted in combinations(range(1, size - 1), count):
                    rest = iter(used)
                    layout = [GAP if place in inserted else next(rest) for place in range(size)]
                    layouts[size].append((layout, len(deleted) + count))
    return dict(layouts)


@lru_cache(256)
def helix_layouts(pattern, bulges):
    """By the strands' lengths: the layouts of both, each 5' to 3', in indices of columns."""
    layouts = defaultdict(list)
    for used in _choices_of_optional(pattern):
        for bulged in _subsets(used[1:], bulges):
            for sides in product((0, 1), repeat=len(bulged)):
                strands = [], []
                for column in used:
                    if column in bulged:
                        strands[sides[bulged.index(column)]].append(GAP)
                    strands[0].append(column)
                    strands[1].append(column)
                layouts[len(strands[0]), len(strands[1])].append((strands[0], strands[1][::-1]))
    return dict(layouts)


def string_alignments(string, letters):
    layouts = string_layouts(string.pattern, string.indels, string.only_insertions)
    for layout, indels in layouts.get(len(letters), ()):
        if alignment := lay_over(string, letters, layout, indels):
            yield alignment


def lay_over(string, letters, layout, indels):
    cost, marks = indels * string.indel_cost, ""
    for index, letter in zip(layout, letters, strict=True):
        if index is GAP:
            marks += "+" if matches(letter, string.inserted) else "?"
        else:
            marks += "." if matches(letter, string.pattern[index]) else "x"
            cost += position_cost(string, index, letter)
    if "?" in marks or marks.count("x") > string.mismatches:
        return None
    return Alignment(cost + marks.count("x") * string.mismatch_cost, marks)


def helix_alignments(helix, five, three):
    for layout in helix_layouts(helix.five, helix.bulges).get((len(five), len(three)), ()):
        if alignment := pair_up(helix, five, three, *layout):
            yield alignment


def pair_up(helix, five, three, five_layout, three_layout):
    layout = five_layout + three_layout
    bulges = [letter for index, letter in zip(layout, five + three, strict=True) if index is GAP]
    if not all(matches(letter, helix.bulged) for letter in bulges):
        return None
    marks, pairs = ["+"] * len(layout), set()
    cost = mismatches = mispairs = 0
    for i, column in enumerate(five_layout):
        if column is GAP:
            continue
        j = three_layout.index(column)
        both = five[i] + three[j]
        five_differs = not matches(five[i], helix.five[column])
        three_differs = not matches(three[j], helix.three[-1 - column])
        paired = all(bases in helix.pairs for bases in readings(both))
        if helix.rnabob_rule and three_differs:
            paired = three_differs = False
        mismatches += five_differs + three_differs
        mispairs += not paired
        if mismatches > helix.mismatches or mispairs > helix.mispairs:
            return None
        if paired:
            pairs.add((i, j))
            cost += helix.wobble_cost * bool({"GT", "TG"} & set(readings(both)))
        cost += position_cost(helix, column, both)
        marks[i] = (".x" if paired else "!#")[five_differs]
        marks[len(five) + j] = (".x" if paired else "!#")[three_differs]
    cost += mismatches * helix.mismatch_cost + mispairs * helix.mispair_cost
    cost += len(bulges) * helix.bulge_cost + length_cost(helix.soft, len(pairs) + mispairs)
    return Alignment(cost, "".join(marks), frozenset(pairs))


def multiplex_alignments(multiplex, *strands):
    """At most one, as there are no gaps."""
    size = len(strands[0])
    if {*map(len, strands)} != {size} or not multiplex.low <= size <= multiplex.high:
        return
    steps = [1 if sign == "+" else -1 for sign in multiplex.directions]
    turned = [strand[::step] for strand, step in zip(strands, steps, strict=True)]
    cost, marks = length_cost(multiplex.soft, size), ""
    for index, layer in enumerate(map("".join, zip(*turned, strict=True))):
        marks += "." if all(bases in multiplex.pairs for bases in readings(layer)) else "!"
        cost += position_cost(multiplex, index, layer)
    if marks.count("!") <= multiplex.mispairs:
        cost += marks.count("!") * multiplex.mispair_cost
        yield Alignment(cost, "".join(marks[::step] for step in steps))


def site_cost(site, letters):
    """None if some reading of the letters is not allowed."""
    keys = [key for key in site.costs if key != "else"]
    listed = {bases: site.costs[key] for key in keys for bases in readings(key)}
    costs = [listed.get(bases, site.costs.get("else")) for bases in readings(letters)]
    return None if None in costs else max(costs)
