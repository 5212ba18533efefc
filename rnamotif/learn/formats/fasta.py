"""FASTA with dot-bracket structures: one a record, as ViennaRNA prints it, or one for all."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from rnamotif.learn.alignment import Alignment
from rnamotif.learn.formats import brackets
from rnamotif.learn.formats.brackets import ENERGY, FOLD_ENERGY, has_bracket
from rnamotif.learn.formats.rows import Line, Structure, checked, width
from rnamotif.readers.encoding import visible
from rnamotif.readers.stream import Fault

_REMARK = re.compile(
    r"[#;]|\d+ sequences; length of alignment|length = \d+$|.*\s#A?\d+$"
    r"|(minimum free energy|frequency of mfe structure)\b"
)
"""Comments, ViennaRNA's remarks and LocARNA's anchors."""
_ENSEMBLE = re.compile(rf"free energy of ensemble|.*\s(\[{ENERGY}\]|\{{{ENERGY}\}})$")
"""What -p adds below the best fold: pair probabilities, the centroid and so on."""
_SUBOPTIMAL = re.compile(r"(?<=\S)\s+([-+]?\d+(?:\.\d+)?)(\s+[-+\d.e]+)?$")
"""RNAsubopt puts two numbers after the sequence, and an energy after each fold."""
_CONSTRAINT = re.compile(r"\s+#F?S$")
_MARKS = r"][(){}<>.,:_~+-"


class _Entry(NamedTuple):
    """A header and what is below it."""

    start: int
    name: str
    description: str
    letters: list[Line]
    folds: list[Line]


def records(lines: list[Line]) -> Iterator[list[Line]]:
    """Each folded sequence is a family. Sequences that share one structure, or none, are one."""
    parts = _split(lines)
    entries = list(map(_entry, parts))
    folded = [entry for entry in entries if entry.folds]
    widths = {width(entry.letters) for entry in entries}
    is_below_last = folded == entries[-1:] and len(widths) == 1
    if parts and (is_below_last or not any(entry.letters for entry in folded)):
        yield list(chain.from_iterable(parts))
    else:
        yield from parts


def alignment(record: list[Line], name: str) -> Alignment:
    entries = list(map(_entry, _split(record)))
    sequences = [entry for entry in entries if entry.letters]
    folded = [entry for entry in entries if entry.folds]
    if len(sequences) > 1 and not folded:
        raise Fault(
            "these sequences have no structure. Add a dot-bracket line below each, or to an "
            "alignment a record '>SS_cons'; RNAalifold can predict one",
            record[0].number,
        )
    if not sequences or not folded:
        raise Fault(
            "expected a Stockholm or Clustal alignment with a structure, CT, BPSEQ, "
            "or a sequence with its dot-bracket structure on the next line",
            record[0].number,
        )
    first = sequences[0]
    structure = brackets.majority([_structure(x.folds, width(first.letters)) for x in folded])
    if len(sequences) == 1:
        name = first.name or name
        single = checked(name, {name: first.letters}, structure)
        return replace(single, description=first.description)
    rows: dict[str, list[Line]] = {}
    for entry in entries:
        if not entry.letters and not entry.folds:
            raise Fault(f"'{entry.name}' has no letters", entry.start)
        if entry.letters:
            row_id = entry.name or "unnamed"
            rows[f"{row_id} on line {entry.start}" if row_id in rows else row_id] = entry.letters
    return checked(name, rows, structure)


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
    has_energy = any(x.search(last) for x in (FOLD_ENERGY, _SUBOPTIMAL, _ENSEMBLE))
    is_whole = len(above) == 2 and has_bracket(last) and len(last) == len(above[0].text)
    return bool((has_energy or is_whole) and re.fullmatch(r"[A-Za-z_-]+", _bare(text)))


def _is_header(text: str, above: list[Line]) -> bool:
    """A structure that is wrapped may go on with a '>'."""
    if not text.startswith(">"):
        return False
    if not re.fullmatch(f">[{_MARKS[:-1]}A-Za-z-]*", text):
        return True
    marks = "".join(line.text for line in above[above[0].text.startswith(">") :])
    if marks.count("<") > marks.count(">"):
        # A name has more different letters than a line of pseudoknot marks.
        return not has_bracket(text[1:]) and len(set(text[1:]) - set(_MARKS)) > 2
    return not re.fullmatch(f">[{_MARKS}]+", text)


def _entry(part: list[Line]) -> _Entry:
    start, name, description = part[0].number, "", ""
    if part[0].text.startswith(">"):
        # RNAsubopt adds its energy range to the header.
        header = re.sub(r"\s\[\d+\]$", "", " ".join(part[0].text[1:].split()))
        # RNAstructure puts the energy before the name.
        header = re.sub(r"^ENERGY = -?[\d.]+ ?", "", header)
        name, _, description = visible(header).partition(" ")
        part = part[1:]
    first = next((at for at, line in enumerate(part) if has_bracket(line.text)), len(part))
    # Lines of dots above the first bracket may be gaps or unpaired letters. The widths decide.
    bare = [Line(number, _bare(text)) for number, text in part]
    dots = first
    while dots and not re.search("[A-Za-z]", bare[dots - 1].text):
        dots -= 1
    fitting = (at for at in range(dots, first) if _is_fold_of(bare[at:], bare[:at]))
    first = next(fitting, first if first == len(part) or dots else 0)
    return _Entry(
        start=start, name=name, description=description, letters=bare[:first], folds=part[first:]
    )


def _is_fold_of(marks: list[Line], letters: list[Line]) -> bool:
    is_gaps = not marks[0].text.strip("-~")
    is_whole = width(letters) in (len(marks[0].text), width(marks))
    return bool(letters) and is_whole and not is_gaps


def _bare(text: str) -> str:
    """The letters or marks alone."""
    if _CONSTRAINT.search(text):
        text = brackets.constraint(_CONSTRAINT.sub("", text))
    return "".join(_SUBOPTIMAL.sub("", FOLD_ENERGY.sub("", text)).split())


def _structure(lines: list[Line], columns: int) -> Structure:
    """Lines as wide as the sequence are folds of their own. Shorter ones are one, wrapped."""
    if _is_ensemble(lines):
        lines = lines[:1]
    lines = [_without_zuker_brackets(line) for line in lines]
    bare = [Line(number, _bare(text)) for number, text in lines]
    if len(bare) == 1 or len(bare[0].text) != columns:
        return brackets.parsed(bare)
    energies = [_SUBOPTIMAL.search(line.text) for line in lines]
    ranked = [(float(x[1]), line) for x, line in zip(energies, bare, strict=True) if x]
    if len(ranked) == len(bare):
        return brackets.parsed([min(ranked)[1]])
    folds = [brackets.parsed([line]) for line in bare]
    paired = [column for fold in folds for pair in fold.pairs for column in pair]
    # Lines that share no base are a pseudoknot's layers. Others are samples, from RNAsubopt -p.
    return (brackets.layered if len(set(paired)) == len(paired) else brackets.majority)(folds)


def _is_ensemble(lines: list[Line]) -> bool:
    """Whether the best fold comes first, and other views of the ensemble below it."""
    return bool(FOLD_ENERGY.search(lines[0].text)) or (
        not re.search(r"\s", lines[0].text) and any(_ENSEMBLE.match(x.text) for x in lines)
    )


def _without_zuker_brackets(line: Line) -> Line:
    """RNAsubopt -z puts each energy in square brackets."""
    return Line(line.number, re.sub(rf"\s\[({ENERGY})\]$", r" \1", line.text))
