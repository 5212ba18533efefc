"""bpRNA's .st and .dbn files: a folded sequence under a '#Name:' line, and its annotation."""

import re
from collections.abc import Iterator

from rnamotif.formats.alignments.rows import Line
from rnamotif.formats.sequences.structure_lines import BPRNA_FEATURE, BPRNA_KINDS, BPRNA_KNOTS

_NAME = re.compile(r"#\s*Name:\s*(.*)")


def as_fasta(lines: list[Line]) -> Iterator[Line]:
    """Any other text stays as it is."""
    texts, skipped = [line.text for line in lines], set[int]()
    for at, text in enumerate(texts):
        if at in skipped or re.match(BPRNA_FEATURE, text):
            continue
        if (name := _NAME.match(text)) and _is_above_letters(texts, at):
            yield Line(lines[at].number, f">{name[1]}")
            continue
        if _is_annotated(*texts[at : at + 3]):
            skipped = {at + 1, at + 2}
        yield lines[at]


def _is_above_letters(texts: list[str], at: int) -> bool:
    """In FASTA it is a comment, above or below a header."""
    below = next((texts[it] for it in range(at, len(texts)) if texts[it][0] != "#"), ">")
    return below[0] != ">" and not (at and texts[at - 1][0] == ">")


def _is_annotated(structure: str, kinds: str = "", knots: str = "") -> bool:
    """The two lines below a structure happen to be mostly IUPAC letters."""
    return bool(
        len(structure) == len(kinds) == len(knots)
        and re.fullmatch(BPRNA_KINDS, kinds)
        and re.fullmatch(BPRNA_KNOTS, knots)
        and re.search("[.(]", structure)
    )
