"""Adds what the alignment of a tRNA does not show: its anticodon, its intron and its last letter.

Rfam's alignment has no intron. In eukaryotes and most archaea one follows position 37, which is
the letter after the anticodon.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise

from rnamotif.constants import (
    ANTICODON_LOOP_GAP_BITS,
    INTRON_BITS,
    INTRON_LETTERS,
    LONG_INTRON_LETTERS,
    OTHER_ANTICODON_BITS,
    SHORTEST_INTRON,
    TRNA_OVERLAP,
)
from rnamotif.learn.building.insertions import flat
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Close, Helix, Label, Length, Motif, Part, Position, Spacer, String
from rnamotif.motif.seed import PER_BIT

LOOP, BEFORE_ANTICODON, BEFORE_INTRON = 7, 2, 6
"""The letters of the anticodon's loop, and those of them before the anticodon and the intron."""


def with_anticodon(motif: Motif, anticodons_differ: bool, intron_bits: int = INTRON_BITS) -> Motif:
    """Lets a cloverleaf of the type tRNA report its anticodon, and have an intron."""
    if (index := anticodon_loop(motif)) is None:
        return motif
    loop = motif.parts[index]
    assert isinstance(loop, String)
    gaps = [Gaps(_rare(gap.insert), None, _rare(gap.delete)) for gap in loop.gaps]
    # Too few letters for an intron cost just less than one, and so are reported as an insertion.
    few_letters = Gap(PER_BIT * intron_bits - SHORTEST_INTRON + 1, 1)
    gaps[BEFORE_INTRON - 1] = gaps[BEFORE_INTRON - 1]._replace(insert=few_letters)
    letters = list(loop.letters)
    for at in range(BEFORE_ANTICODON, BEFORE_ANTICODON + 3):
        costs = letters[at].costs or (0,) * 4
        shared = tuple(cost and PER_BIT * OTHER_ANTICODON_BITS for cost in costs)
        letters[at] = replace(letters[at], costs=costs if anticodons_differ else shared)
    five, three = (
        replace(loop, name=name, letters=tuple(letters[own]), gaps=tuple(gaps[own]), skip=None)
        for name, own in (
            ("anticodon-loop", slice(BEFORE_INTRON)),
            ("after-intron", slice(BEFORE_INTRON, LOOP)),
        )
    )
    parts = (
        *motif.parts[:index],
        five,
        Spacer("intron", flat(INTRON_LETTERS, intron_bits)),
        Spacer("long-intron", flat(LONG_INTRON_LETTERS, intron_bits + 1)),
        three,
        *dropwhile(_is_insertion, motif.parts[index + 1 :]),
    )
    first, last = (Position(five.name, 0, BEFORE_ANTICODON + letter) for letter in (1, 3))
    intron = Position("intron", 0, 0), Position("long-intron", 0, 0)
    labels = Label("anticodon", first, last), Label("intron", *intron)
    return replace(motif, parts=parts, labels=labels, overlap=TRNA_OVERLAP)


def with_discriminator(motif: Motif) -> Motif:
    """A tRNA gene ends one letter after its acceptor stem. Some alignments leave that out."""
    if not (motif.labels and isinstance(motif.parts[-1], Close)):
        return motif
    return replace(motif, parts=(*motif.parts, Spacer("discriminator", Length(0, 1, 1, 1))))


def anticodon_loop(motif: Motif) -> int | None:
    """Returns the index of a tRNA's second hairpin loop of three or four, if it has 7 letters."""
    if "trna" not in motif.rna_type.lower().replace(";", " ").split():
        return None
    loops = list(_hairpin_loops(motif.parts))
    if len(loops) not in (3, 4) or not loops[1]:
        return None
    loop, *others = (motif.parts[index] for index in loops[1])
    if not all(map(_is_insertion, others)):
        return None
    return loops[1][0] if isinstance(loop, String) and len(loop.gaps) == LOOP else None


def _hairpin_loops(parts: Sequence[Part]) -> list[range]:
    strands = [index for index, part in enumerate(parts) if isinstance(part, Helix | Close)]
    return [range(a + 1, b) for a, b in pairwise(strands) if parts[a].name == parts[b].name]


def _is_insertion(part: Part) -> bool:
    """Says whether it is a spacer that may be empty, which the intron can replace."""
    return isinstance(part, Spacer) and not part.length.ideal_low


def _rare(gap: Gap | None) -> Gap | None:
    least = PER_BIT * ANTICODON_LOOP_GAP_BITS
    return gap and Gap(max(gap.open, least), max(gap.extend, least // 8))
