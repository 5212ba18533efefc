"""The dialect of RNABOB and RNArobo."""

import re
from collections.abc import Sequence

from rnamotif.descriptors import values
from rnamotif.descriptors.checks import check
from rnamotif.descriptors.lines import Line, quoted
from rnamotif.errors import Notify
from rnamotif.motif.alphabet import ANY, BASES, BASES_OF
from rnamotif.motif.limits import MAX_ERRORS
from rnamotif.motif.model import Close, Element, Helix, Length, Motif, Pairs, Part, Spacer, String

_NUMBERED = re.compile(r"s[0-9]{1,9}|[hr][0-9]{1,9}'?", re.IGNORECASE | re.ASCII)
_ELEMENT = re.compile(r"s\w{0,30}|(h\w{0,30}|r\w{1,30})'?", re.IGNORECASE | re.ASCII)
"""The first letter gives the kind. A lone R starts the line of the search order."""

_HELIX = "MISMATCHES:MISPAIRS[:INSERTIONS] PATTERN5:PATTERN3[:INSERTED_LETTER]"
_USAGE = {
    "s": "MISMATCHES[:INSERTIONS] PATTERN[:INSERTED_LETTER]",
    "h": _HELIX,
    "r": f"{_HELIX} PARTNERS",
}


def recognises(lines: Sequence[Line]) -> bool:
    """Keywords such as "helix" could be names too, but no line of theirs goes on with limits."""
    head = [word.lower() for word in lines[0].words]
    if _NUMBERED.fullmatch(head[0]):
        return True
    definitions = (re.match(r"(\w+)\s+\d[\d:\s]*\s[A-Za-z*[]", line.text) for line in lines[1:2])
    is_defined = any(found and found[1].lower() in head for found in definitions)
    return all(map(_ELEMENT.fullmatch, head)) and (is_defined or "'" in lines[0].text)


def parse(lines: Sequence[Line], name: str, notify: Notify) -> Motif:
    head, *rest = lines
    order = _topology(head)
    elements: dict[str, Element] = {}
    defined: dict[str, Line] = {}
    for line in rest:
        first, *fields = re.sub(" ?: ?", ":", " ".join(line.words)).split()
        label = first.lower()
        if label == "r":
            _check_search_order(line, fields, order)
            continue
        if label not in order or label.endswith("'"):
            raise _unlisted(line, first)
        if label in defined:
            raise line.error(
                f"duplicate name {label}: line {defined[label].number} defines it too",
                "Rename one of them, on the first line too.",
            )
        elements[label], defined[label] = _element(line, label, fields), line
    parts = tuple(_part(head, label, elements) for label in order)
    return check(Motif(name, parts), head, defined, (), notify)


def _topology(line: Line) -> dict[str, None]:
    """The labels on the first line, in order."""
    order: dict[str, None] = {}
    for word in line.words:
        label = word.lower()
        if not _ELEMENT.fullmatch(word):
            raise line.error(
                f"{quoted(word)} is not an element",
                "The first line of an RNABOB descriptor lists the elements, like: h1 s1 h1'",
            )
        if label in order:
            fix = "Number each element apart, and mark a helix's 3' strand with a prime: h1'"
            raise line.error(f"duplicate name {label}", fix)
        if label.endswith("'") and label[:-1] not in order:
            raise line.error(f"{label} has no {label[:-1]} before it", "List the 5' strand first.")
        order[label] = None
    for label in order:
        if label[0] != "s" and not label.endswith("'") and f"{label}'" not in order:
            fix = f"Add {label}' where its 3' strand lies."
            raise line.error(f"helix {label} is never closed", fix)
    return order


def _unlisted(line: Line, word: str) -> Exception:
    if word.endswith("'"):
        return line.error(f"{quoted(word)} is a 3' strand", "Name the helix without its prime.")
    return line.error(
        f"{quoted(word)} is not among the elements on the first line",
        "Add it there, or remove it here.",
    )


def _check_search_order(line: Line, words: list[str], order: dict[str, None]) -> None:
    for word in words:
        if word.lower() not in order:
            raise _unlisted(line, word)


def _part(head: Line, label: str, elements: dict[str, Element]) -> Part:
    name = label.rstrip("'")
    if name not in elements:
        raise head.error(f"{name} is never defined", f"Add a line: {name} {_USAGE[name[0]]}")
    element = elements[name]
    return Close(element) if name != label and isinstance(element, Helix) else element


def _element(line: Line, name: str, fields: list[str]) -> Element:
    usage = _USAGE[name[0]]
    strands = 1 if name[0] == "s" else 2
    split = [field.split(":") for field in fields]
    if len(fields) != len(usage.split()) or any(
        len(items) not in (strands, strands + 1) for items in split[:2]
    ):
        raise line.error(f"this is not how {name} is defined", f"Write: {name} {usage}")
    limits = [values.number(line, text, "an error limit", MAX_ERRORS) for text in split[0]]
    patterns = split[1]
    gaps = limits[strands] if len(limits) > strands else 0
    inserted = values.code(line, patterns[strands]) if len(patterns) > strands else ANY
    if name[0] == "s":
        return _strand(line, name, patterns[0], limits[0], gaps, inserted)
    columns = values.columns(line, patterns[0], patterns[1])
    return Helix(
        name,
        columns,
        Length.free(values.required(columns), len(columns)),
        mismatches=limits[0],
        mispairs=limits[1],
        bulges=gaps,
        bulged=inserted,
        pairs=_partners(line, fields[2] if name[0] == "r" else "TGYR"),
        # The rule says nothing where no 3' letter can break its pattern.
        close_mismatch_is_mispair=any(column.three != ANY for column in columns),
    )


def _strand(
    line: Line, name: str, pattern: str, mismatches: int, insertions: int, inserted: int
) -> String | Spacer:
    letters = values.letters(line, pattern)
    if insertions:
        return String(
            name, letters, mismatches, indels=insertions, deletions=False, inserted=inserted
        )
    string = String(name, letters, mismatches)
    if all(letter.code == ANY for letter in letters):
        return Spacer(name, Length.free(*string.extent))
    return string


def _partners(line: Line, text: str) -> Pairs:
    if len(text) != len(BASES):
        raise line.error(
            f"the partners {quoted(text)} are not four letters",
            "They say what A, C, G and T pair with: TGCA is Watson-Crick, and TGYR adds G-U.",
        )
    return frozenset(
        base + BASES[partner]
        for base, letter in zip(BASES, text, strict=True)
        for partner in BASES_OF[values.code(line, letter)]
    )
