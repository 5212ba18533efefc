"""What is known of tRNAs that their alignments do not show: anticodon, intron and end.

Rfam's alignment has no intron. In eukaryotes and most archaea one follows position 37, which is
the letter after the anticodon.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise

from rnamotif.learn.building.insertions import flat
from rnamotif.motif.gaps import Gap, Gaps
from rnamotif.motif.model import Close, Helix, Label, Length, Motif, Part, Position, Spacer, String

LOOP, BEFORE_ANTICODON, BEFORE_INTRON = 7, 2, 6
INTRON, INTRON_BITS = 64, 7
"""Few are longer. One that is could as well be a neighbouring gene, and pays again."""
RARE_GAP = 48
"""No gap in the anticodon's loop is cheaper, or an intron would pass for one and move it."""
OTHER_ANTICODON = 60
"""For a letter that no member has, where they all have the same anticodon."""


def with_anticodon(motif: Motif, anticodons_differ: bool, intron_bits: int = INTRON_BITS) -> Motif:
    """The same, unless it is a cloverleaf of the type tRNA."""
    if (index := anticodon_loop(motif)) is None:
        return motif
    loop = motif.parts[index]
    assert isinstance(loop, String)
    gaps = tuple(Gaps(_rare(it.insert), None, _rare(it.delete)) for it in loop.gaps)
    letters = list(loop.letters)
    for at in range(BEFORE_ANTICODON, BEFORE_ANTICODON + 3):
        costs = letters[at].costs or (0,) * 4
        shared = tuple(cost and OTHER_ANTICODON for cost in costs)
        letters[at] = replace(letters[at], costs=costs if anticodons_differ else shared)
    five, three = (
        replace(loop, name=name, letters=tuple(letters[own]), gaps=gaps[own], skip=None)
        for name, own in (
            ("anticodon-loop", slice(BEFORE_INTRON)),
            ("after-intron", slice(BEFORE_INTRON, LOOP)),
        )
    )
    parts = (
        *motif.parts[:index],
        five,
        Spacer("intron", flat(INTRON, intron_bits)),
        Spacer("long-intron", flat(INTRON, intron_bits + 1)),
        three,
        *dropwhile(_is_insertion, motif.parts[index + 1 :]),
    )
    first, last = (Position(five.name, 0, BEFORE_ANTICODON + it) for it in (1, 3))
    intron = Position("intron", 0, 0), Position("long-intron", 0, 0)
    labels = Label("anticodon", first, last), Label("intron", *intron)
    return replace(motif, parts=parts, labels=labels)


def with_discriminator(motif: Motif) -> Motif:
    """A tRNA gene ends one letter after its acceptor stem. Some alignments leave that out."""
    if not (motif.labels and isinstance(motif.parts[-1], Close)):
        return motif
    return replace(motif, parts=(*motif.parts, Spacer("discriminator", Length(0, 1, 1, 1))))


def anticodon_loop(motif: Motif) -> int | None:
    """The index of the second hairpin loop, if there are three or four and it has seven letters."""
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
    """One that follows the anticodon's loop gives way to the intron."""
    return isinstance(part, Spacer) and not part.length.ideal_low


def _rare(gap: Gap | None) -> Gap | None:
    return gap and Gap(max(gap.open, RARE_GAP), max(gap.extend, RARE_GAP // 8))
