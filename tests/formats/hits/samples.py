"""Hits put together piece by piece, so that the writers are tested without a search."""

import io
from itertools import accumulate

from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.write import write_hits
from rnamotif.loading import parse_motifs
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import BRACKETS, Close, Helix

HAIRPIN, KNOT = parse_motifs("""
motif hairpin
description A stem with a loop
helix stem 3..4 mispairs=1 bulges=1
  string loop GNRA mismatches=1 indels=1
close stem
spacer tail 0..3
span stem tail 9..20 ideal=9..13

motif knot
helix one 3
  spacer a 1
  helix two 3
close one
spacer b 2..40
close two
""")

HOSTILE_NAMES = [
    "<script>alert(1)</script>",
    '"><img/src=x/onerror=alert(1)>',
    "a;b=c,d%41&e",
    "[bold]x[/bold]",
    "#comment",
    "//",
    ">nested",
    "back\\slash%d{0}",
    "\N{GREEK SMALL LETTER ALPHA}\N{RIGHT-TO-LEFT OVERRIDE}\N{DNA DOUBLE HELIX}",
]


def make_hit(motif, letters, marks="", costs=(), start=11, seq_id="chr1", strand="+", **fields):
    """`letters` and `marks` have a bar between parts."""
    pieces = letters.split("|")
    sequence = "".join(pieces)
    marks = marks.replace("|", "") or "." * len(sequence)
    symbols = "".join(
        len(piece)
        * (
            BRACKETS[motif.bracket_levels[part.name]][isinstance(part, Close)]
            if isinstance(part, Helix | Close)
            else "."
        )
        for part, piece in zip(motif.parts, pieces, strict=True)
    )
    structure = "".join("." if m in "!#+" else s for s, m in zip(symbols, marks, strict=True))
    costs = costs or (0,) * (len(motif.parts) + len(motif.spans))
    end, boundaries = start + len(sequence) - 1, (0, *accumulate(map(len, pieces)))
    row = seq_id, start, end, strand, motif.name, sum(costs), sequence, structure
    return Hit(*row, marks, boundaries, costs, motif, **fields)


def plain(**fields):
    return make_hit(HAIRPIN, "GGC|GAAA|GCC|", **fields)


def flawed(**fields):
    return make_hit(HAIRPIN, "GAGAC|GAAT|GGCC|TT", ".+.!.|...x|.!..|..", (2, 1, 0, 0, 2), **fields)


def knotted(**fields):
    return make_hit(KNOT, "GGC|A|CTG|GCC|AAAA|CAG", **fields)


def written(format, *batches, motifs=(HAIRPIN, KNOT), **options):
    sink = io.BytesIO()
    extras = tuple(name for name in ("evalue", "energy", "bits") if options.pop(name, False))
    style = Style(motifs, extras=extras, **options)
    assert write_hits(batches, sink, format, style).total() == sum(map(len, batches))
    return sink.getvalue().decode()
