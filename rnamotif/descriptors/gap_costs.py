"""The options that price gaps and skipped elements: read from lines, and written back."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from rnamotif.descriptors import values
from rnamotif.descriptors.elements import GAP_OPTIONS, positions_named, read_settings
from rnamotif.descriptors.lines import Line, quoted
from rnamotif.motif.alphabet import ANY
from rnamotif.motif.gaps import Gap, Gaps, Skip
from rnamotif.motif.limits import MAX_COST, MAX_LENGTH
from rnamotif.motif.model import Element, Helix, String

Pattern = TypeVar("Pattern", bound=String | Helix)

_UNSET = -1
"""Stands for `longer` until the motif's band is known."""
_COUNTED = {
    String: ("mismatches", "indels"),
    Helix: ("mismatches", "mispairs", "bulges"),
}


def _key(word: str) -> str:
    return word.partition("=")[0].lower()


def split(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """The options that are read here, and the others."""
    own = [word for word in words if _key(word) in GAP_OPTIONS]
    return own, [word for word in words if word not in own]


def _size(element: String | Helix) -> int:
    return len(element.letters if isinstance(element, String) else element.columns)


def with_options(line: Line, element: Element, words: Sequence[str]) -> Element:
    """The element with the options of its own line."""
    if not isinstance(element, String | Helix):
        return element
    given = read_settings(line, words, "insert=24+3")
    if "absent" in given and "replaced" in given:
        raise line.error(
            "absent and replaced exclude each other",
            "Keep replaced, which lets the element be absent too, or keep absent alone.",
        )
    skip = None
    for key, longest in ("absent", 0), ("replaced", _size(element)):
        if key in given:
            skip = Skip(values.number(line, given.pop(key), key, MAX_COST), longest)
    longer = _UNSET
    if "longer" in given:
        longer = values.number(line, given.pop("longer"), "longer", MAX_LENGTH)
    if isinstance(element, Helix) and "insert" in given:
        given.setdefault("insert3", given["insert"])
    gaps = (_changed(line, element, Gaps(), given),) * _size(element) if given else ()
    return replace(element, gaps=gaps, longer=longer, skip=skip)


def with_gaps_at(line: Line, element: Pattern, place: str, words: Sequence[str]) -> Pattern:
    """The element with the gap costs of one of its `at` lines."""
    if not words:
        return element
    given = read_settings(line, words, "insert=24+3")
    for key in given.keys() - Gaps._fields:
        raise line.error(f"{key} concerns a whole element", "Move it to the element's own line.")
    gaps = list(element.gaps or [Gaps()] * _size(element))
    for index in positions_named(line, element.name, len(gaps), place):
        gaps[index] = _changed(line, element, gaps[index], given)
    return replace(element, gaps=tuple(gaps))


def _changed(line: Line, element: String | Helix, gaps: Gaps, given: dict[str, str]) -> Gaps:
    if isinstance(element, String) and "insert3" in given:
        raise line.error("a string has no 3' strand", "Write insert, not insert3.")
    return gaps._replace(**{key: _gap(line, key, text) for key, text in given.items()})


def _gap(line: Line, key: str, text: str) -> Gap | None:
    if text.lower() == "no":
        return None
    first, plus, further = text.partition("+")
    if plus and not (first and further):
        raise line.error(
            f"{key} cannot be {quoted(text)}",
            f"Write {key}=24+3, with no spaces: 24 for a gap's first position, 3 for each further.",
        )
    costs = (
        values.number(line, it, f"the cost of {key}", MAX_COST) for it in (first, further or first)
    )
    gap = Gap(*costs)
    if gap.extend > gap.open:
        raise line.error(
            f"in {key}={text} a further position costs more than the first",
            "Write the higher cost first, or one cost for every position.",
        )
    return gap


def default_longer(element: String | Helix, band: int | None) -> int:
    """A band sets its own limit. Without one, an element may grow to twice its pattern."""
    return _size(element) if band is None else 2 * band


def finished(line: Line, element: Element, band: int | None) -> Element:
    """The element once all its lines are read."""
    if not isinstance(element, String | Helix):
        return element
    if not element.gaps:
        if element.longer != _UNSET:
            raise line.error("longer limits insertions that have a cost", "Add insert=COST.")
        return replace(element, longer=0)
    for kind in _COUNTED[type(element)]:
        if getattr(element, kind) or any(it.startswith(f"{kind}=") for it in line.words):
            raise line.error(
                f"{quoted(element.name)} has insert or delete costs, so its {kind} are priced "
                "and not counted",
                "Remove the limit, and let max-cost decide.",
            )
    positions = element.letters if isinstance(element, String) else element.columns
    if any(position.optional for position in positions):
        raise line.error(
            f"{quoted(element.name)} has insert or delete costs, and a range of lengths too",
            'Give it its full length, and make a position optional with "at POSITION delete=0".',
        )
    if (element.inserted if isinstance(element, String) else element.bulged) != ANY:
        raise line.error("an insertion that has a cost may be any letters", "Remove the letter.")
    if element.longer != _UNSET:
        return element
    return replace(element, longer=default_longer(element, band))


def _usual(element: String | Helix) -> Gaps:
    """The gaps that go on the element's own line."""
    inserts = [gaps.insert for gaps in element.gaps]
    is_helix = isinstance(element, Helix)
    inserts += [gaps.insert3 for gaps in element.gaps] * is_helix
    insert = Counter(inserts).most_common(1)[0][0]
    delete = Counter(gaps.delete for gaps in element.gaps).most_common(1)[0][0]
    return Gaps(insert, insert if is_helix else None, delete)


def option_words(element: String | Helix, band: int | None) -> list[str]:
    words = []
    if element.gaps:
        usual = _usual(element)
        words += [f"{key}={gap}" for key in ("insert", "delete") if (gap := getattr(usual, key))]
        if not any(map(any, element.gaps)):
            words.append("delete=no")
        if element.longer != default_longer(element, band):
            words.append(f"longer={element.longer}")
    if element.skip:
        words.append(f"{'replaced' if element.skip.longest else 'absent'}={element.skip.cost}")
    return words


def position_words(element: String | Helix) -> dict[int, list[str]]:
    """By position from 0, how its gaps differ from the usual ones."""
    usual = _usual(element) if element.gaps else Gaps()
    return {
        index: [
            f"{key}={gap or 'no'}"
            for key, gap, other in zip(Gaps._fields, gaps, usual, strict=True)
            if gap != other
        ]
        for index, gaps in enumerate(element.gaps)
    }
