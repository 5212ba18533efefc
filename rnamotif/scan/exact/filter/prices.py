"""What the kernels take, in cycles for one vector.

The figures were measured roughly, with AVX2. They steer the plan and never change a result.
"""

from math import log2

from rnamotif.scan.exact.filter.pieces import Gap, Stem, Word, length_count

ROW = 8
"""Two letters, loaded apart."""
DENSE_ROW = 4.5
"""Two neighbouring letters, loaded as one."""
DIAGONAL = 4
"""One letter on one diagonal of a string with gaps."""
STATE = 20
"""One row, for one count of each kind of gap."""
TERM = 4
"""A load and a minimum."""
STORE = 5
JOIN = 11
LOOP = 12
GATHER = 40
"""One nucleotide of all the anchors of a sparse stage."""
LOOKUP = 1800
FEWEST_ROWS_READ = 4
PACKED_SHARE = 1 / 6
"""A packed vector has 8 times the anchors, and a row of it reads two planes."""
ENCODING, PACKING = 0.3, 0.08
"""Not for a vector but for a position: to make the planes that a dense stage reads."""


def for_each_anchor(cycles: float, is_dense: bool, is_packed: bool) -> float:
    """Returns the work of a stage, given what its steps would take with a byte for each anchor."""
    return cycles * PACKED_SHARE + PACKING if is_packed else cycles + ENCODING * is_dense


def is_banded(word: Word, bound: int) -> bool:
    """Whether the price of its gaps limits them well enough, so that they need no count."""
    return not word.errors and 4 * word.gap_cost * (word.gaps + 1) > bound


def rows_read(rows: int, share: float) -> int:
    return min(max(round(rows * share), FEWEST_ROWS_READ), rows)


def word_cycles(word: Word, share: float, bound: int, is_dense: bool) -> float:
    """`share` is that of its rows which are read."""
    rows = sum(rows_read(len(rows), share) for rows in word.variants)
    if not word.gaps:
        row = (DENSE_ROW if is_dense else ROW) * (1.4 if word.errors else 1)
        return 2 * STORE * len(word.variants) + rows * row / 2
    if word.gaps == 1 and not word.errors:
        return 3 * STORE + rows * 3 * DIAGONAL
    if is_banded(word, bound):
        return (2 * word.gaps + 1) * (3 * STORE + rows * 3 * DIAGONAL)
    return rows * _states(word) * STATE


def stem_cycles(stem: Stem, share: float, inner_lengths: int) -> float:
    rows = sum(rows_read(len(rows), share) for rows in stem.variants)
    lengths = inner_lengths + 2 * stem.trailing + stem.gaps
    if stem.gaps:
        return lengths * rows * _states(stem) * STATE
    closings = 1 + min(stem.trailing, inner_lengths)
    return lengths * (rows * ROW * (1.3 if stem.errors else 1) + LOOP * closings)


def gap_cycles(gap: Gap) -> float:
    """Outside all stems, where it is a running minimum."""
    if length_count(gap) == 1 and not gap.costs:
        return 0
    terms = min(length_count(gap), 2 * len(set(gap.costs)) + 2.5 * log2(length_count(gap)))
    return STORE + terms * TERM


def fold_cycles(lengths: int) -> float:
    return STORE + 2 * lengths * TERM if lengths > 1 else 0


def _states(word: Word) -> int:
    return (word.gaps + 1) * (word.gaps + 2) // 2
