"""One structure from the lines that a folding program prints below a sequence."""

import re

from rnamotif.formats.alignments import brackets
from rnamotif.formats.alignments.brackets import ENERGY, FOLD_ENERGY
from rnamotif.formats.alignments.rows import Line, Structure, joined

ENSEMBLE = re.compile(rf"free energy of ensemble|.*\s(\[{ENERGY}\]|\{{{ENERGY}\}})$")
"""What -p adds below the best fold: pair probabilities, the centroid and so on."""
SUBOPTIMAL = re.compile(r"(?<=\S)\s+([-+]?\d+(?:\.\d+)?)(\s+[-+\d.e]+)?$")
"""RNAsubopt puts two numbers after the sequence, and an energy after each fold."""
RNASTRUCTURE_ENERGY = r"(?:ENERGY|dG) *= *[-+]?[\d.]+"
_TITLE = re.compile(rf"\s+{RNASTRUCTURE_ENERGY}.*")
"""RNAstructure can put a fold's title beside it."""
_CONSTRAINT = re.compile(r"\s+(#F?S)$")


def bare(text: str) -> str:
    """The letters or marks alone."""
    if found := _CONSTRAINT.search(text):
        text = brackets.constraint(text[: found.start()], found[1])
    return "".join(SUBOPTIMAL.sub("", FOLD_ENERGY.sub("", _TITLE.sub("", text))).split())


def structure_of(lines: list[Line], columns: int) -> Structure:
    """Lines as wide as the sequence are folds of their own. Shorter ones are one, wrapped."""
    if _is_ensemble(lines):
        lines = lines[:1] + [line for line in lines[1:] if FOLD_ENERGY.search(line.text)]
    # A fixed structure says more than a constraint.
    lines = [line for line in lines if line.text.endswith("#FS")] or lines
    lines = [_without_zuker_brackets(line) for line in lines]
    marks = [Line(number, bare(text)) for number, text in lines]
    if len(marks) == 1 or len(marks[0].text) != columns:
        has_sides = any(re.search("[<>].*#S$", line.text) for line in lines)
        return brackets.parsed(marks)._replace(notes=(brackets.SIDES_NOTE,) * has_sides)
    if any(x.search(line.text) for line in lines for x in (FOLD_ENERGY, _TITLE)):
        return brackets.first_of([brackets.parsed([line]) for line in marks])
    energies = [SUBOPTIMAL.search(line.text) for line in lines]
    ranked = [(float(x[1]), line) for x, line in zip(energies, marks, strict=True) if x]
    if len(ranked) == len(marks):
        note = f"it has {len(marks):,} folds; that of the lowest energy is used"
        return brackets.parsed([min(ranked)[1]]).noting(note)
    folds = [brackets.parsed([line]) for line in marks]
    if _are_layers(folds):
        note = f"its {len(folds)} lines of structure are joined, as the layers of a pseudoknot"
        return brackets.layered(folds).noting(note)
    # A list of alternatives has each once. RNAsubopt -p samples, and the first is any.
    is_sample = len({fold.pairs for fold in folds}) < len(folds)
    return brackets.majority(folds) if is_sample else brackets.first_of(folds)


def _are_layers(folds: list[Structure]) -> bool:
    """They share no base, and there is a reason for a second line: a crossing, or other marks."""
    paired = [column for fold in folds for pair in fold.pairs for column in pair]
    if len(set(paired)) < len(paired):
        return False
    first, later = folds[0].pairs, [pair for fold in folds[1:] for pair in fold.pairs]
    crosses = any(a < c < b < d or c < a < d < b for a, b in first for c, d in later)
    return crosses or any(set(joined(fold.lines)) - set(".()") for fold in folds[1:])


def _is_ensemble(lines: list[Line]) -> bool:
    """Whether the best fold comes first, and other views of the ensemble below it."""
    return bool(FOLD_ENERGY.search(lines[0].text)) or (
        not re.search(r"\s", lines[0].text) and any(ENSEMBLE.match(x.text) for x in lines)
    )


def _without_zuker_brackets(line: Line) -> Line:
    """RNAsubopt -z puts each energy in square brackets."""
    return Line(line.number, re.sub(rf"\s\[({ENERGY})\]$", r" \1", line.text))
