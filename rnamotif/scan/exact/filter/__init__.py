"""Finds the places where a motif may occur, many at a time, and never loses one.

For an *anchor*, a fixed point of the motif, the filter bounds from below the cost of every
placement that has the anchor at a given position. It drops the position only if that bound is
above max-cost. The bound is the exact optimum of a relaxed motif, and each relaxation can only
lower a cost:

- elements outside a stage's excerpt are free, and so are spans;
- a helix may be split into two strings, whose costs add up to no more than its own;
- costs are scaled to a byte by rounding down;
- an ambiguous letter is read as one of its bases, which does at least as well as all of them;
- mismatches and mispairs share one limit, the sum of their two;
- a packed stage keeps only hard limits, which it tests with one bit for each position.

Take the hairpin `helix 5` around `string UUCRANY`, in a tRNA of max-cost 3. If the hairpin alone
costs 4 at some position, no tRNA has its hairpin there, whatever its other arms cost. If it costs
2, the position stays, and a later stage adds the other arms.

From a motif to the kernels: `relaxation` makes a chain of `pieces`; `candidates` lists the stages
that could test it; `planner` keeps a few; `stage` turns each into steps; `assembly` packs those
into a `plan`; and `runner` finds out on the input which of them pay.
"""
