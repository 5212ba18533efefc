"""The search for learned motifs, which are those with a `band` line.

It takes three steps, and each works on what the one before let through:

1. Seeds find the places where some letters resemble the motif (`kernels/words.py`, `seeds.py`).
2. An alignment of the letters alone says roughly where each part lies (`rough.py`, `corridor.py`).
3. A dynamic programme with base pairs finds the cheapest placement there (`tables.py`).

`kernels/windows.py` runs them in turn. A *plan* is one motif as the bytes that kernels read, and a
*boundary* is the point between two parts of a motif. A *diagonal* is the place in the sequence at
which the motif would start if it had no gaps. A boundary's *drift* is how far insertions and
deletions shift it from where the diagonal puts it. Drifts are stored from 0 up, so that the stored
value of no shift is the band. A *window* is the letters around one diagonal, with a range of drifts
for each boundary.
"""
