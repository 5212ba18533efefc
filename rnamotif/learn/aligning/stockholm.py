"""Completes an alignment's annotation, and hands it to the Stockholm writer."""

from collections import defaultdict
from collections.abc import Iterable

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.hits.columns import WUSS_PAIRS
from rnamotif.formats.hits.stockholm import STRUCTURE, file_remarks, stockholm_lines
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.runs import lay_out

_REFERENCE = "#=GC RF"


def stockholm_text(alignment: Alignment) -> str:
    """It always has SS_cons and RF lines."""
    width, markup = len(alignment.rows[0]), dict(alignment.markup)
    if STRUCTURE not in markup or not any(it in markup[STRUCTURE] for it in "<([{"):
        markup[STRUCTURE] = _wuss(alignment.pairs, width)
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
    count, remarks = len(alignment.rows), alignment.remarks
    head = file_remarks(alignment.name, alignment.description, count, remarks)
    head += (line for line in remarks if line.startswith("#=GS"))
    return "".join(stockholm_lines(head, lines, max(len(label) for label, _ in lines)))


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
