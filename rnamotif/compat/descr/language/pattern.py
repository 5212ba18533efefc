"""The regular expressions of `seq` and `=~`, which are those of the `ed` editor."""

import re
from typing import NamedTuple

from rnamotif.compat.descr.language.opcodes import CLASS, CLOSE_GROUP, OPEN_GROUP, SAME_AS_GROUP
from rnamotif.motif.alphabet import BASES, BASES_OF, CODES

UNBOUNDED = 1 << 30
EVERYTHING = frozenset(range(256))

_CLASSES = {
    letter.lower(): "".join(BASES[base] for base in BASES_OF[CODES[letter]]).lower()
    for letter in "BDHKMNRSVWY"
}
_BRACKETS = r"\[\^?\]?[^\]]*\]"
_TOKEN = rf"(?s){_BRACKETS}|\\\{{[^\\]*\\\}}|\\.|."


class Item(NamedTuple):
    kind: int
    letters: frozenset[int] = frozenset()
    least: int = 1
    most: int = 1
    group: int = 0


class Pattern(NamedTuple):
    text: str
    items: tuple[Item, ...]
    at_start: bool
    at_end: bool
    least: int
    most: int
    """The fewest and the most letters that it matches."""

    @property
    def is_plain(self) -> bool:
        """Whether it is one class a position, so that mismatches can be counted."""
        return self.least == self.most and all(it.kind != SAME_AS_GROUP for it in self.items)


def as_sequence(text: str, iupac: bool) -> str:
    """What a string in double quotes stands for."""
    text = text.lower().replace("u", "t")
    if not iupac:
        return text

    def expand(found: re.Match[str]) -> str:
        inner = "".join(_CLASSES.get(letter, letter) for letter in found[0])
        return inner if found[0][0] == "[" else f"[{inner}]"

    return re.sub(rf"{_BRACKETS}|[{''.join(_CLASSES)}]", expand, text)


def parse_pattern(text: str) -> Pattern:
    """Raises ValueError, with the cause."""
    tokens = re.findall(_TOKEN, text.encode(errors="replace").decode("latin-1"))
    at_start, at_end = tokens[:1] == ["^"], tokens[-1:] == ["$"]
    items: list[Item] = []
    opened: list[int] = []
    groups = 0
    can_repeat = False
    for token in tokens[at_start : len(tokens) - at_end]:
        is_repeat = token.startswith("\\{") or (token == "*" and can_repeat)
        if is_repeat:
            if not can_repeat:
                raise ValueError(f"{token} must follow a letter, a dot or a class")
            least, most = _counts(token)
            items[-1] = items[-1]._replace(least=least, most=most)
        elif token == "\\(":
            groups += 1
            opened.append(groups)
            items.append(Item(OPEN_GROUP, least=0, most=0, group=groups))
        elif token == "\\)":
            if not opened:
                raise ValueError("\\) has no \\( before it")
            items.append(Item(CLOSE_GROUP, least=0, most=0, group=opened.pop()))
        elif re.fullmatch(r"\\[1-9]", token):
            if int(token[1]) > groups or int(token[1]) in opened:
                raise ValueError(f"{token} refers to no earlier \\(...\\)")
            items.append(Item(SAME_AS_GROUP, group=int(token[1])))
        else:
            items.append(Item(CLASS, _letters(token)))
        can_repeat = not is_repeat and items[-1].kind in (CLASS, SAME_AS_GROUP)
    if opened:
        raise ValueError("\\( is not closed")
    return Pattern(text, tuple(items), at_start, at_end, *extents(items)[-1])


def extents(items: "list[Item] | tuple[Item, ...]") -> list[tuple[int, int]]:
    """The fewest and the most letters before each item, and in all."""
    before = [(0, 0)]
    groups: dict[int, tuple[int, int]] = {}
    for item in items:
        least, most = before[-1]
        if item.kind == OPEN_GROUP:
            groups[item.group] = least, most
        elif item.kind == CLOSE_GROUP:
            fewest = least - groups[item.group][0]
            groups[item.group] = fewest, most - groups[item.group][1] * (most < UNBOUNDED)
        unit = groups[item.group] if item.kind == SAME_AS_GROUP else (1, 1)
        before.append((least + item.least * unit[0], min(most + item.most * unit[1], UNBOUNDED)))
    return before


def _counts(token: str) -> tuple[int, int]:
    if token == "*":
        return 0, UNBOUNDED
    if not (found := re.fullmatch(r"\\\{([0-9]{1,6})(,([0-9]{0,6}))?\\\}", token)):
        raise ValueError("a count is written \\{m\\}, \\{m,\\} or \\{m,n\\}")
    least = int(found[1])
    most = int(found[3] or UNBOUNDED) if found[2] else least
    if least > most:
        raise ValueError(f"the counts in {token} are the wrong way round")
    return least, most


def _letters(token: str) -> frozenset[int]:
    if token == ".":
        return EVERYTHING
    if token in ("[", "\\"):
        raise ValueError("[ is not closed" if token == "[" else "it ends with a backslash")
    if token[0] != "[":
        return frozenset({ord(token[-1])})
    is_negated = token[1] == "^"
    ranges = re.findall(r"(?s)(.)(?:-(.))?", token[1 + is_negated : -1])
    listed = frozenset(code for a, b in ranges for code in range(ord(a), ord(b or a) + 1))
    return EVERYTHING - listed if is_negated else listed
