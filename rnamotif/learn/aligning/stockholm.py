"""An alignment as Stockholm text, with the annotation that it was read with."""

from collections import defaultdict
from collections.abc import Iterable

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.hits.columns import WUSS_PAIRS
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.runs import lay_out

_STRUCTURE, _REFERENCE = "#=GC SS_cons", "#=GC RF"


def stockholm_text(alignment: Alignment) -> str:
    """It always has SS_cons and RF lines."""
    width, markup = len(alignment.rows[0]), dict(alignment.markup)
    if _STRUCTURE not in markup or not any(it in markup[_STRUCTURE] for it in "<([{"):
        markup[_STRUCTURE] = _wuss(alignment.pairs, width)
    if _REFERENCE not in markup or alignment.reference is None:
        positions = set(alignment.reference or Consensus(alignment).columns.tolist())
        markup[_REFERENCE] = "".join(".x"[at in positions] for at in range(width))
    marks_of = defaultdict(list)
    for label, text in markup.items():
        if label.startswith("#"):
            marks_of[label.split()[1] if label.startswith("#=GR") else None].append((label, text))
    lines: list[tuple[str, str]] = []
    for name, row in zip(alignment.ids, alignment.rows, strict=True):
        lines += (name, markup.get(name, row)), *marks_of[name]
    lines += marks_of[None]
    indent = max(len(label) for label, _ in lines)
    body = (f"{label:{indent}} {text}" for label, text in lines)
    return "\n".join(["# STOCKHOLM 1.0", *_remarks(alignment), "", *body, "//", ""])


def _remarks(alignment: Alignment) -> list[str]:
    facts = {"ID": alignment.name, "DE": " ".join(alignment.description.split())}
    kept = [it for it in alignment.remarks if it.split()[:2] != ["#=GF", "SQ"]]
    of_file = [it for it in kept if it.startswith("#=GF")]
    stated = {tag for it in of_file for tag in it.split()[1:2]}
    return [
        *(f"#=GF {tag} {text}" for tag, text in facts.items() if text and tag not in stated),
        *of_file,
        f"#=GF SQ {len(alignment.rows)}",
        *(it for it in kept if it.startswith("#=GS")),
    ]


def _wuss(pairs: Iterable[tuple[int, int]], width: int) -> str:
    """Most pairs get angle brackets, and those that cross them get letters."""
    marks, left = ["."] * width, set(pairs)
    for brackets in WUSS_PAIRS:
        if not left:
            break
        nested = [pair for run in lay_out(width, sorted(left), most_knots=0) for pair in run.pairs]
        left.difference_update(nested)
        for five, three in nested:
            marks[five], marks[three] = brackets[0], brackets[1]
    return "".join(marks)
