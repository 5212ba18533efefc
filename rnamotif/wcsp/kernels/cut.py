"""Prices the ends of a hit that run off the known sequence."""

from rnamotif.motif.alphabet import ANY
from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.wcsp.structs import TOP, Cut


@inline
def cut_cost(cut: Cut, codes: Bytes, start: int, end: int) -> int:
    """TOP unless some letter is known."""
    for position in range(start, end):
        if codes[position] != ANY:
            return cut.five_cost * cut.is_missing[start] + cut.three_cost * cut.is_missing[end - 1]
    return TOP
