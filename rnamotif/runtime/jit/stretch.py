"""Scores the best ungapped stretch around a word, in a few dozen vector instructions."""

from typing import Any

from llvmlite import ir

from rnamotif.runtime.jit.decorators import BYTE, WORD
from rnamotif.runtime.jit.short_vectors import SHORT
from rnamotif.runtime.jit.vectors import BYTES, INT, call_llvm, load_as, operation, pick

POSITIONS, STEPS = 64, 32
WORD_STEPS = range(13, 19)
"""A step is two positions. The stretch holds these, and any of the others on either side."""


@operation(INT(BYTES, INT, BYTES))
def best_stretch(builder: Any, scores: Any, apart: Any, codes: Any) -> Any:
    """`scores` has a signed byte for each position for A, and `apart` further on for C, G and T.

    Two positions with an ambiguous letter score 0.
    """
    bytes_, shorts = ir.VectorType(BYTE, POSITIONS), ir.VectorType(SHORT, STEPS)
    letters, chosen = load_as(builder, codes, bytes_), bytes_([-128] * POSITIONS)
    for base in range(4):
        own = load_as(builder, builder.gep(scores, [builder.mul(apart, WORD(base))]), bytes_)
        is_base = builder.icmp_unsigned("==", letters, bytes_([1 << base] * POSITIONS))
        chosen = builder.select(is_base, own, chosen)
    both, eight = builder.bitcast(chosen, shorts), shorts([8] * STEPS)
    first, second = builder.ashr(builder.shl(both, eight), eight), builder.ashr(both, eight)
    lowest = call_llvm(builder, f"llvm.smin.v{STEPS}i16", shorts, first, second)
    is_known = builder.icmp_signed("!=", lowest, shorts([-128] * STEPS))
    sums, lanes = builder.select(is_known, builder.add(first, second), shorts(None)), 1
    while lanes < STEPS:
        moved = pick(builder, shorts(None), sums, range(STEPS - lanes, 2 * STEPS - lanes))
        sums, lanes = builder.add(sums, moved), 2 * lanes
    # The highest sum that takes in the word, less the lowest that stops before it.
    ends = pick(builder, sums, sums, [max(lane, WORD_STEPS[-1]) for lane in range(16, STEPS)])
    before = [lane if lane < WORD_STEPS[0] else STEPS for lane in range(16)]
    starts = pick(builder, sums, shorts(None), before)
    highest = call_llvm(builder, "llvm.vector.reduce.smax.v16i16", SHORT, ends)
    least = call_llvm(builder, "llvm.vector.reduce.smin.v16i16", SHORT, starts)
    return builder.sext(builder.sub(highest, least), WORD)
