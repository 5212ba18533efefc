"""The lines of structure that folding programs put below a sequence in FASTA."""

import re
from collections import Counter

from rnamotif.formats.sequences.letters import JUDGED
from rnamotif.formats.sequences.stream import Pieces

BPRNA_KINDS, BPRNA_KNOTS = "[SMHIBXE]+", "[NK]+"
"""bpRNA's two lines below a structure: what each base is part of, and whether of a pseudoknot."""
BPRNA_FEATURE = r"(?:[SHBIMXE]|PK|NCBP|segment)\d+(?:\.\d+)?\s+\d+(?:\.\.|bp\s|\s+[A-Za-z]\s)"

_ENERGY = rb"[-+]?\d+\.\d+"
_LINE = re.compile(
    rb"\s*([][(){}<>.,:_~+|A-Za-z-]+)(?:\s*$|\s+(?:[({[]\s*)?%b|\s+(?:ENERGY|dG) *=)" % _ENERGY
)
_REMARK = re.compile(
    rb"\s*(?:\(\s*%b\)\s*$|\w*\.\S*\s+#A?\d+\s*$|[][(){}<>.xX|]+\s+#F?S\s*$"
    rb"|(?:minimum free energy|free energy of ensemble|frequency of mfe structure)\b)" % _ENERGY
)
"""RNALfold's total, LocARNA's constraints and anchors, and what RNAfold says of the ensemble."""
_ANNOTATION = re.compile(f"{BPRNA_KINDS}$|{BPRNA_KNOTS}$".encode())
_FEATURE = re.compile(BPRNA_FEATURE.encode())
_KNOT_LETTERS = frozenset(b"ABCDEFabcdefx")
"""The usual ones, and the mark of a base that must not pair."""
_NO_LETTERS = bytes(byte for byte in range(256) if not bytes([byte]).isalpha())


def is_structure(line: bytes) -> bool:
    """Whether it is one beyond doubt, whatever is above it."""
    if _REMARK.match(line):
        return True
    if not (found := _LINE.match(line)) or line.lstrip().startswith(b">"):
        return False
    has_marks = re.search(rb"[][(){}<>,:|]", found[1]) or re.search(rb"\s[({[]", line.strip())
    return bool(has_marks) and _are_knots(found[1])


def _are_knots(marks: bytes) -> bool:
    """Whether its letters are a pseudoknot's, and not those of a sequence with a slip in it."""
    letters = marks.translate(None, _NO_LETTERS)
    if Counter(letters) == Counter(letters.swapcase()):
        return len(letters) < len(marks)
    # A wrapped line may hold only one side.
    return 2 * len(letters) < len(marks) and _KNOT_LETTERS.issuperset(letters)


class _Skipper:
    """Below a line of structure, more can be told from sequence."""

    def __init__(self) -> None:
        self._width = 0
        """That of the line above, if that is structure."""
        self._open = Counter[int]()

    def skips(self, line: bytes) -> bool:
        if not (line := line.strip()):
            return False
        if not (is_structure(line) or (self._width and self._goes_on(line))):
            self._width = 0
            self._open.clear()
            return False
        marks = line.split()[0]
        self._width = len(marks)
        self._open.update(marks)
        return True

    def _goes_on(self, line: bytes) -> bool:
        if _FEATURE.match(line) or (len(line) == self._width and _ANNOTATION.match(line)):
            return True
        if not (found := _LINE.match(line)):
            return False
        marks = found[1]
        if marks.startswith(b">") and self._open[ord("<")] <= self._open[ord(">")]:
            return False
        letters = set(marks.translate(None, _NO_LETTERS))
        closes = all(it >= ord("a") and self._open[it - 32] > self._open[it] for it in letters)
        return closes or (b"." in marks and (letters <= _KNOT_LETTERS or _are_knots(marks)))


def without_structures(pieces: Pieces) -> Pieces:
    """Their lines are left empty, so that the others keep their numbers."""
    skipper, rest = _Skipper(), b""
    is_skipped: bool | None = None
    """The verdict on a long line that has begun."""
    for piece in pieces:
        lines = (rest + piece).splitlines(keepends=True)
        rest = lines.pop() if lines and lines[-1][-1] not in b"\r\n" else b""
        if len(rest) >= JUDGED:
            lines.append(rest)
            rest = b""
        kept = []
        for line in lines:
            end = line[len(line.rstrip(b"\r\n")) :]
            is_skipped = skipper.skips(line[:JUDGED]) if is_skipped is None else is_skipped
            # The blank keeps a lone CR above from joining this line's LF.
            kept.append(b" " + end if is_skipped else line)
            is_skipped = None if end else is_skipped
        if kept or not piece:
            yield b"".join(kept)
    if rest and not (skipper.skips(rest) if is_skipped is None else is_skipped):
        yield rest
