"""The free energy of a given fold: the sum over its loops, by the nearest-neighbour rules of 1999.

`efn` gives each end of a helix its best dangling letters. `efn2` also lets neighbouring helices
stack coaxially, and prices the unpaired letters of a large multibranch loop logarithmically.
"""

from rnamotif.compat.descr.structs import BASE_COUNT, Energies, Fold
from rnamotif.runtime.jit.decorators import inline, kernel

C, G, U = 1, 2, 3
LONGEST_TABULATED = 30


@inline
def _three(fold: Fold, a: int, b: int, c: int) -> int:
    return (fold.bases[a] * BASE_COUNT + fold.bases[b]) * BASE_COUNT + fold.bases[c]


@inline
def _four(fold: Fold, a: int, b: int, c: int, d: int) -> int:
    return _three(fold, a, b, c) * BASE_COUNT + fold.bases[d]


@inline
def _terminal(table: Energies, fold: Fold, i: int, j: int) -> int:
    return table.terminal_au if fold.bases[i] == U or fold.bases[j] == U else 0


@kernel
def _hairpin(table: Energies, fold: Fold, i: int, j: int) -> int:
    size, bases = j - i - 1, fold.bases
    total = table.hairpin[min(size, LONGEST_TABULATED)] + table.long_loop[size]
    if size > 3:
        total += table.hairpin_mismatch[_four(fold, i, j, i + 1, j - 1)]
    elif size == 3 or not table.is_efn2:
        total += _terminal(table, fold, i, j)
    word, all_c = 0, True
    for at in range(i, j + 1):
        word = word * BASE_COUNT + bases[at] if size <= 4 else 0
        all_c &= not i < at < j or bases[at] == C
    total += table.triloops[word] if size == 3 else table.tetraloops[word] if size == 4 else 0
    if i > 1 and bases[i - 2] == G and bases[i - 1] == G and bases[i] == G and bases[j] == U:
        total += table.ggg_hairpin
    if all_c and (table.is_efn2 or size < 3):
        total += table.c_triloop if size == 3 else table.c_intercept + size * table.c_slope
    return total


@kernel
def _two_pairs(table: Energies, fold: Fold, i: int, j: int, k: int, m: int) -> int:
    """A stack, bulge or interior loop between the pair of i and j, and that of k and m inside."""
    left, right, pairs = k - i - 1, j - m - 1, _four(fold, i, j, k, m)
    size = left + right
    tabulated, bases = min(size, LONGEST_TABULATED), fold.bases
    if size == 0:
        return table.stack[pairs]
    if size == 1:
        return table.stack[pairs] + table.bulge[1]
    if left == 0 or right == 0:
        ends = _terminal(table, fold, i, j) + _terminal(table, fold, k, m)
        return table.bulge[tabulated] + table.long_loop[size] + ends
    if size == 2:
        return table.loop_1x1[(pairs * BASE_COUNT + bases[i + 1]) * BASE_COUNT + bases[j - 1]]
    if size == 3:
        if left == 2:
            i, j, k, m = m, k, j, i
        return table.loop_1x2[
            _four(fold, i, j, k, m) * BASE_COUNT**3 + _three(fold, i + 1, j - 1, m + 1)
        ]
    if left == 2 and right == 2:
        return table.loop_2x2[pairs * BASE_COUNT**4 + _four(fold, i + 1, j - 1, k - 1, m + 1)]
    outer, inner = _four(fold, i, j, i + 1, j - 1), _four(fold, m, k, m + 1, k - 1)
    if table.gail and min(left, right) == 1:
        # The mismatches of so lopsided a loop count as A with A.
        outer, inner = outer - outer % BASE_COUNT**2, inner - inner % BASE_COUNT**2
    asymmetry = abs(left - right) * table.asymmetry[min(left, right, 2) - 1]
    total = table.interior[tabulated] + table.long_loop[size] + min(asymmetry, table.most_asymmetry)
    return total + table.interior_mismatch[outer] + table.interior_mismatch[inner]


# In a multibranch or exterior loop, a *branch* is a helix's end. The loop's 5' to 3' path arrives
# at one letter of its last pair, and leaves from the partner.


@inline
def _after(table: Energies, fold: Fold, arrival: int) -> int:
    leaving = fold.partners[arrival]
    return min(table.dangle3[_three(fold, leaving, arrival, leaving + 1)], 0)


@inline
def _before(table: Energies, fold: Fold, arrival: int) -> int:
    return min(table.dangle5[_three(fold, fold.partners[arrival], arrival, arrival - 1)], 0)


@kernel
def _dangles(table: Energies, fold: Fold, count: int, is_closed: bool) -> int:
    total, branches = 0, fold.branches
    if not is_closed:
        total += _before(table, fold, branches[0]) if branches[0] else 0
        last = branches[count - 1]
        total += _after(table, fold, last) if fold.partners[last] < fold.size - 1 else 0
    for index in range(count - (not is_closed)):
        one, other = branches[index], branches[(index + 1) % count]
        gap = other - fold.partners[one] - 1
        if gap:
            after, before = _after(table, fold, one), _before(table, fold, other)
            total += min(after, before) if gap == 1 else after + before
    return total


@inline
def _gap_after(fold: Fold, count: int, is_closed: bool, index: int) -> int:
    """The unpaired letters between a branch and the next. Index -1 is before the first."""
    branches = fold.branches
    if is_closed:
        return branches[(index + 1) % count] - fold.partners[branches[index % count]] - 1
    start = fold.partners[branches[index]] + 1 if index >= 0 else 0
    return (branches[index + 1] if index + 1 < count else fold.size) - start


@kernel
def _unstacked(table: Energies, fold: Fold, count: int, is_closed: bool, index: int) -> int:
    arrival = fold.branches[index]
    leaving = fold.partners[arrival]
    has_before = _gap_after(fold, count, is_closed, index - 1) > 0
    has_after = _gap_after(fold, count, is_closed, index) > 0
    if is_closed and has_before and has_after:
        return table.junction_mismatch[_four(fold, leaving, arrival, leaving + 1, arrival - 1)]
    before = _before(table, fold, arrival) if has_before else 0
    return before + (_after(table, fold, arrival) if has_after else 0)


@kernel
def _stacked(table: Energies, fold: Fold, count: int, is_closed: bool, index: int) -> int:
    """A branch on the next: flush, or across a mismatch that either of them makes."""
    i, k = fold.branches[index], fold.branches[(index + 1) % count]
    j, m, best = fold.partners[i], fold.partners[k], table.infinity
    if k == j + 1:
        return table.coaxial[_four(fold, j, i, k, m)]
    if k == j + 2 and _gap_after(fold, count, is_closed, index - 1) > 0:
        # RNAMotif reads the loop's closing pair the other way round.
        one, other = (i, j) if is_closed and index == 0 else (j, i)
        best = table.coaxial_mismatch[_four(fold, one, other, j + 1, i - 1)]
        best += table.coaxial_stack[_four(fold, j + 1, i - 1, k, m)]
    if k == j + 2 and _gap_after(fold, count, is_closed, index + 1) > 0:
        mismatch = table.coaxial_mismatch[_four(fold, m, k, m + 1, j + 1)]
        best = min(best, mismatch + table.coaxial_stack[_four(fold, j, i, j + 1, m + 1)])
    return best


@kernel
def _best_stacking(table: Energies, fold: Fold, count: int, is_closed: bool) -> int:
    """Each branch stacks on one neighbour at most. A closed loop is cut open in two places."""
    best = table.infinity
    for first in range(1 + is_closed):
        earlier, total = 0, _unstacked(table, fold, count, is_closed, first)
        for index in range(first + 1, first + count):
            alone = total + _unstacked(table, fold, count, is_closed, index % count)
            together = earlier + _stacked(table, fold, count, is_closed, index - 1)
            earlier, total = total, min(alone, together)
        best = min(best, total)
    return best


@kernel
def _loop(table: Energies, fold: Fold, i: int, j: int) -> int:
    """The loop that the pair of i and j closes, or the exterior loop if i is -1."""
    branches, is_closed = fold.branches, i >= 0
    branches[0], count, unpaired, at = j, int(is_closed), 0, i + 1
    while at < j:
        if fold.partners[at] < 0:
            at, unpaired = at + 1, unpaired + 1
        else:
            branches[count], count, at = at, count + 1, fold.partners[at] + 1
    if is_closed and count == 1:
        return _hairpin(table, fold, i, j)
    if is_closed and count == 2:
        return _two_pairs(table, fold, i, j, branches[1], fold.partners[branches[1]])
    if not count or (table.is_efn2 and count == 1 and not unpaired):
        return 0
    if table.is_efn2:
        total = _best_stacking(table, fold, count, is_closed)
    else:
        total = _dangles(table, fold, count, is_closed)
    # efn2 spares the closing pair its penalty.
    for index in range(is_closed and table.is_efn2 != 0, count):
        total += _terminal(table, fold, branches[index], fold.partners[branches[index]])
    if is_closed:
        total += table.junction + count * table.junction_branch + table.long_junction[unpaired]
    return total


@kernel
def free_energy(table: Energies, fold: Fold) -> int:
    total = _loop(table, fold, -1, fold.size)
    for at in range(fold.size):
        if fold.partners[at] > at:
            total += _loop(table, fold, at, fold.partners[at])
    return total
