"""Counts bases, and prices the skew of their composition."""

from rnamotif.motif.alphabet import A, C, G, T
from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Bytes, Ints
from rnamotif.wcsp.structs import SKEW_FRACTION, Bias

COUNT_BITS = 15
COUNT_MASK = (1 << COUNT_BITS) - 1


@inline
def counted(code: int) -> int:
    """The counts of the four bases share one integer. An ambiguous letter counts for none."""
    return (
        (code == A)
        | (code == C) << COUNT_BITS
        | (code == G) << 2 * COUNT_BITS
        | (code == T) << 3 * COUNT_BITS
    )


@inline
def skew_of_counts(terms: Ints, counts: int) -> int:
    """In quarter bits."""
    total = skew = 0
    for base in range(4):
        count = counts >> base * COUNT_BITS & COUNT_MASK
        total, skew = total + count, skew + terms[count]
    # Each letter adds two bits, which are eight quarter bits.
    skew += (8 * total << SKEW_FRACTION) - terms[total] + (1 << SKEW_FRACTION - 1)
    return skew >> SKEW_FRACTION


@inline
def cost_of_counts(bias: Bias, counts: int) -> int:
    return max(skew_of_counts(bias.terms, counts) - bias.allowance, 0)


@inline
def bias_of(bias: Bias, codes: Bytes, start: int, end: int) -> int:
    counts = 0
    for position in range(start, end):
        counts += counted(codes[position])
    return cost_of_counts(bias, counts)
