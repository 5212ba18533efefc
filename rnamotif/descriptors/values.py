"""Numbers, ranges and patterns, as both dialects write them."""

import re

from rnamotif.descriptors.lines import Line, quoted
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.limits import MAX_LENGTH
from rnamotif.motif.model import Column, Letter

IUPAC = "A C G U T R Y S W K M B D H V N"
_OPTIONAL = Letter(optional=True)
_CODES = CODES | {letter.lower(): code for letter, code in CODES.items()}


def number(line: Line, text: str, what: str, most: int) -> int:
    if not (text.isascii() and text.isdigit()):
        fix = "Write a whole number from 0 up."
        if re.fullmatch(r"\d*[.,]\d+", text) and "cost" in what:
            fix = "Costs are whole numbers: multiply all of the motif's costs by 10."
        raise line.error(f"{what} cannot be {quoted(text)}", fix)
    digits = text.lstrip("0") or "0"
    if len(digits) > len(str(most)) or int(digits) > most:
        raise line.error(f"{what} is above the limit of {most:,}", f"Write {most} or less.")
    return int(digits)


def interval(line: Line, text: str, what: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]+)(?:\.\.([0-9]+))?", text)
    if not found:
        near = re.fullmatch(r"\D?([0-9]{1,9})\D+([0-9]{1,9})\D?", text)
        fix = f"Write {near[1]}..{near[2]}." if near else "Write one number, or a range like 3..8."
        raise line.error(f"{what} cannot be {quoted(text)}", fix)
    low, high = (number(line, end, what, MAX_LENGTH) for end in (found[1], found[2] or found[1]))
    if low > high:
        raise line.error(f"the range {low}..{high} is reversed", f"Write {high}..{low}.")
    return low, high


def code(line: Line, text: str) -> int:
    if text not in _CODES:
        raise line.error(f"{quoted(text)} is not a nucleotide letter", f"Use one of {IUPAC}.")
    return _CODES[text]


def letters(line: Line, pattern: str) -> tuple[Letter, ...]:
    found: list[Letter] = []
    for token in re.finditer(r"\[([^][]*)\]|.", pattern):
        if token[1] is not None:
            found += [_OPTIONAL] * number(line, token[1], "the count in [ ]", MAX_LENGTH)
        elif token[0] == "*":
            found.append(_OPTIONAL)
        elif token[0] in _CODES:
            found.append(Letter(_CODES[token[0]]))
        else:
            raise line.error(
                f"the pattern {quoted(pattern)} cannot hold {quoted(token[0])}",
                f"Use the letters {IUPAC}, * for an optional nucleotide, or [n] for n of them.",
            )
        if len(found) > MAX_LENGTH:
            raise line.error(f"the pattern is longer than the limit of {MAX_LENGTH:,} nt")
    if not found:
        raise line.error("the pattern is empty", "Give it at least one letter or *.")
    return tuple(found)


def columns(line: Line, five_pattern: str, three_pattern: str) -> tuple[Column, ...]:
    five, three = letters(line, five_pattern), letters(line, three_pattern)[::-1]
    if len(five) != len(three):
        raise line.error(
            f"the strands differ in length: {len(five)} and {len(three)}",
            "Give each pair a letter on both strands; N stands for any.",
        )
    if [letter.optional for letter in five] != [letter.optional for letter in three]:
        raise line.error(
            "a * faces a letter on the other strand",
            "Both strands read 5' to 3', so they mirror each other, as in GNN**:**NNC.",
        )
    return tuple(Column(a.code, b.code, a.optional) for a, b in zip(five, three, strict=True))


def required(positions: tuple[Column, ...]) -> int:
    return sum(not position.optional for position in positions)
