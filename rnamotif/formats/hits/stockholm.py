"""Writes Stockholm: the layout of the format, and a search's hits as one alignment for each motif.

No column's width is known before the last hit, so the rows wait in a temporary file.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import IO

from rnamotif.formats.hits import columns
from rnamotif.formats.hits.style import Style, locus
from rnamotif.formats.hits.target import reporting
from rnamotif.motif.alignment import CUT_OFF, DELETED
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif

STRUCTURE = "#=GC SS_cons"
_IN_MEMORY = 1 << 22
_LINES_A_PIECE = 4096
_SPOOL = "the temporary file for Stockholm rows (set TMPDIR to move it)"


def stockholm_lines(
    remarks: Iterable[str], rows: Iterable[tuple[str, str]], label_width: int
) -> Iterator[str]:
    """Yields one alignment. Each row is a sequence's name or a line's markup, and its columns."""
    yield "# STOCKHOLM 1.0\n"
    yield from (f"{remark}\n" for remark in remarks)
    yield "\n"
    yield from (f"{label:{label_width}} {text}\n" for label, text in rows)
    yield "//\n"


def file_remarks(name: str, description: str, count: int, given: Sequence[str] = ()) -> list[str]:
    """Returns the #=GF lines. Those in `given` are kept, except for a count of the sequences."""
    kept = [line for line in given if line.startswith("#=GF") and line.split()[1:2] != ["SQ"]]
    stated = {tag for line in kept for tag in line.split()[1:2]}
    facts = {"ID": name, "DE": " ".join(description.split())}
    own = (f"#=GF {tag} {text}" for tag, text in facts.items() if text and tag not in stated)
    return [*own, *kept, f"#=GF SQ {count}"]


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    alignments: dict[str, _Alignment] = {}
    with ExitStack() as spools:
        for batch in batches:
            with reporting(_SPOOL):
                for hit in batch:
                    if hit.motif not in alignments:
                        spool = spools.enter_context(SpooledTemporaryFile(_IN_MEMORY))
                        alignments[hit.motif] = _Alignment(hit.model, spool)
                    alignments[hit.motif].add(hit, style)
        # An alignment of no sequences is an error to its readers, so it is left out.
        for name in sorted(alignments, key=style.rank_of):
            lines = alignments.pop(name).lines()
            with reporting(_SPOOL):
                while piece := "".join(islice(lines, _LINES_A_PIECE)):
                    yield piece


class _Alignment:
    def __init__(self, motif: Motif, spool: IO[bytes]) -> None:
        self._motif, self._spool = motif, spool
        self._gaps = [".", *columns.gaps(motif), "."]
        """The first slot and the last are for flanks."""
        self._widths = [0] * len(self._gaps)
        self._name_width = len(STRUCTURE)
        self._count = 0

    def add(self, hit: Hit, style: Style) -> None:
        self._count += 1
        # The number keeps names apart where ids repeat or placements share their ends, and
        # keeps an id that begins with # or // from being read as markup.
        name = f"{self._count}|{locus(hit)}"
        five, three = hit.flanks[:2] if hit.flanks else ("", "")
        own = (slot.replace(CUT_OFF, DELETED) for part in columns.slots(hit) for slot in part)
        slots = [five.lower(), *own, three.lower()]
        self._widths = list(map(max, self._widths, map(len, slots)))
        self._name_width = max(self._name_width, len(name))
        row = f"{name}\tcost={hit.cost}{style.attributes(hit)}\t{','.join(slots)}\n"
        self._spool.write(row.encode(errors="replace"))

    def lines(self) -> Iterator[str]:
        remarks = file_remarks(self._motif.name, self._motif.description, self._count)
        notes = (f"#=GS {name:{self._name_width}} DE {note}" for name, note, _ in self._rows())
        return stockholm_lines(chain(remarks, [""], notes), self._aligned(), self._name_width)

    def _aligned(self) -> Iterator[tuple[str, str]]:
        for name, _, row in self._rows():
            five, *slots = row.split(",")
            slots.insert(0, five.rjust(self._widths[0], "."))
            letters = "".join(map(str.ljust, slots, self._widths, self._gaps))
            yield name, letters.replace("T", "U").replace("t", "u")
        symbols = [".", *columns.structure(self._motif), "."]
        yield STRUCTURE, "".join(map(str.__mul__, symbols, self._widths))

    def _rows(self) -> Iterator[list[str]]:
        self._spool.seek(0)
        return (line[:-1].decode().rsplit("\t", 2) for line in self._spool)
