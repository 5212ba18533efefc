"""Synthetic families, whose true shape is known."""

import random

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.read import single_sequence

PARTNER = dict(zip("ACGU", "UGCA", strict=True))
STRUCTURE = "......((((((.......((((..........))))....))))))......"
"""A free flank, a stem, CUGAUGA, a stem with a loop of 4 to 10, GAAA, and a free flank."""


def letters(chooser, count):
    return "".join(chooser.choices("ACGU", k=count))


def stem(chooser, pairs):
    five = letters(chooser, pairs)
    return five, "".join(PARTNER[base] for base in reversed(five))


def member(chooser):
    (a, a3), (b, b3) = stem(chooser, 6), stem(chooser, 4)
    loop = letters(chooser, chooser.randint(4, 10)).ljust(10, "-")
    return f"{letters(chooser, 6)}{a}CUGAUGA{b}{loop}{b3}GAAA{a3}{letters(chooser, 6)}"


def members(count, seed=0):
    chooser = random.Random(seed)
    return [member(chooser) for _ in range(count)]


def aligned(rows, structure=STRUCTURE):
    pairs = single_sequence("N" * len(structure), structure).pairs
    return Alignment("family", tuple(f"row{n}" for n in range(len(rows))), tuple(rows), pairs)


def stockholm(rows, structure=STRUCTURE, name="family"):
    lines = [f"row{n} {row}" for n, row in enumerate(rows)]
    return "\n".join(
        ["# STOCKHOLM 1.0", f"#=GF ID {name}", *lines, f"#=GC SS_cons {structure}", "//", ""]
    )
