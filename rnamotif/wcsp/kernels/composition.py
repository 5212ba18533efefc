"""Counts bases, and prices the skew of their composition."""

from rnamotif.alphabet import A, C, G, T
from rnamotif.jit.decorators import inline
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
def cost_of_counts(bias: Bias, counts: int) -> int:
    total = skew = 0
    for base in range(4):
        count = counts >> base * COUNT_BITS & COUNT_MASK
        total, skew = total + count, skew + bias.terms[count]
    # Each letter adds two bits, which are eight quarter bits.
    skew += (8 * total << SKEW_FRACTION) - bias.terms[total] + (1 << SKEW_FRACTION - 1)
    return max((skew >> SKEW_FRACTION) - bias.allowance, 0)
