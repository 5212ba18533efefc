"""Cuts FASTA-like text into entries, and each entry into its letters and its lines of structure."""

import re
from typing import NamedTuple

from rnamotif.formats.alignments.brackets import FOLD_ENERGY, has_bracket
from rnamotif.formats.alignments.folds import ENSEMBLE, RNASTRUCTURE_ENERGY, SUBOPTIMAL, bare
from rnamotif.formats.alignments.rows import Line, is_letters, joined, width
from rnamotif.formats.sequences.encoding import visible

_REMARK = re.compile(
    r"[#;]|\d+ sequences; length of alignment|length = \d+$|.*\s#A?\d+$"
    r"|(minimum free energy|frequency of mfe structure)\b"
)
"""Comments, ViennaRNA's remarks and LocARNA's anchors."""
_MARKS = r"][(){}<>.,:_~+-"


class Entry(NamedTuple):
    """A header, if there is one, and what is below it."""

    lines: list[Line]
    name: str
    description: str
    letters: list[Line]
    folds: list[Line]


def entries_of(lines: list[Line]) -> list[Entry]:
    entries = list(map(_entry, _split(lines)))
    # Dots as wide as the letters above them are gaps after all, if that aligns the rows.
    gapped = list(map(_with_dots_as_gaps, entries))
    widths = {width(entry.letters) for entry in gapped if entry.letters}
    is_aligned = len(widths) == 1 and any(width(entry.letters) in widths for entry in entries)
    return gapped if is_aligned else entries


def _with_dots_as_gaps(entry: Entry) -> Entry:
    if not entry.letters or not is_letters(joined(entry.folds)):
        return entry
    return entry._replace(letters=entry.letters + entry.folds, folds=[])


def _split(lines: list[Line]) -> list[list[Line]]:
    parts: list[list[Line]] = []
    for line in lines:
        if not line.text.startswith(">") and _REMARK.match(line.text):
            continue
        if not parts or _is_header(line.text, parts[-1]) or _is_next_sequence(line.text, parts[-1]):
            parts.append([])
        parts[-1].append(line)
    return parts


def _is_next_sequence(text: str, above: list[Line]) -> bool:
    """Without headers, ViennaRNA prints a sequence right below the last fold of the one before."""
    last = above[-1].text
    if above[0].text.startswith(">") or not re.search(r"[.(]", last.split()[0]):
        return False
    has_energy = any(x.search(last) for x in (FOLD_ENERGY, SUBOPTIMAL, ENSEMBLE))
    is_whole = len(above) == 2 and has_bracket(last) and len(last) == len(above[0].text)
    return bool((has_energy or is_whole) and re.fullmatch(r"[A-Za-z_-]+", bare(text)))


def _is_header(text: str, above: list[Line]) -> bool:
    """A structure that is wrapped may go on with a '>'."""
    if not text.startswith(">") or re.fullmatch(rf"[{_MARKS[:-1]}xX|-]+\s+#F?S", text):
        return False
    if not re.fullmatch(f">[{_MARKS[:-1]}A-Za-z-]*", text):
        return True
    marks = "".join(line.text for line in above[above[0].text.startswith(">") :])
    if marks.count("<") > marks.count(">"):
        # A name has more different letters than a line of pseudoknot marks.
        return not has_bracket(text[1:]) and len(set(text[1:]) - set(_MARKS)) > 2
    return not re.fullmatch(f">[{_MARKS}]+", text)


def _entry(part: list[Line]) -> Entry:
    lines, name, description = part, "", ""
    if part[0].text.startswith(">"):
        # RNAsubopt adds its energy range to the header.
        header = re.sub(r"\s\[\d+\]$", "", " ".join(part[0].text[1:].split()))
        # RNAstructure puts the energy before the name.
        header = re.sub(rf"^{RNASTRUCTURE_ENERGY} ?", "", header)
        name, _, description = visible(header).partition(" ")
        part = part[1:]
    first = next((at for at, line in enumerate(part) if has_bracket(line.text)), len(part))
    # Lines of dots above the first bracket may be gaps or unpaired letters. The widths decide.
    plain = [Line(number, bare(text)) for number, text in part]
    dots = first
    while dots and not re.search("[A-Za-z]", plain[dots - 1].text):
        dots -= 1
    fitting = (at for at in range(dots, first) if _is_fold_of(plain[at:], plain[:at]))
    first = next(fitting, first if first == len(part) or dots else 0)
    return Entry(lines, name, description, letters=plain[:first], folds=part[first:])


def _is_fold_of(marks: list[Line], letters: list[Line]) -> bool:
    is_gaps = not marks[0].text.strip("-~")
    is_whole = width(letters) in (len(marks[0].text), width(marks))
    return bool(letters) and is_whole and not is_gaps
