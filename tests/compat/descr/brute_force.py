"""Every placement of a generated case, by trying every length. It shares no code with rnamotif."""

import re
from fractions import Fraction

BACKWARD = ("h3", "t2", "q1", "q3")


def placements(case):
    """Each as a record's id, a strand, the position of the 5' end and the elements' letters."""
    found = []
    for header, letters in case.records:
        reverse = "".join(dict(zip("acgt", "tgca", strict=True)).get(x, "n") for x in letters[::-1])
        for strand, text in enumerate([letters, reverse][: 1 + case.both_strands]):
            for start in range(len(text)):
                for places in _extended(case, text, start, {}):
                    words = [text[slice(*place)] for place in places.values()]
                    stop = start + sum(map(len, words))
                    if 0 < stop - start <= case.window and _holds(case, text, places):
                        if case.flank is not None:
                            before, after = text[:start][-case.flank :], text[stop:][: case.flank]
                            words = [before, *words, after]
                        position = len(text) - start if strand else start + 1
                        found.append((header.split()[0], strand, position, *words))
    return found


def _extended(case, text, at, places):
    if len(places) == len(case.elements):
        yield places
        return
    element = case.elements[len(places)]
    helix = next((it for it in case.helices if any(element is s for s in it.strands)), None)
    lengths = range(element.least, element.most + 1)
    if helix and helix.strands[0] is not element:
        lengths = [len(range(*places[id(helix.strands[0])]))]
    for length in lengths:
        more = places | {id(element): (at, at + length)}
        if at + length > len(text) or not _matches(element.seq, text[at : at + length]):
            continue
        if not helix or helix.strands[-1] is not element or _pairs(helix, text, more, length):
            yield from _extended(case, text, at + length, more)


def _matches(seq, word):
    if not seq:
        return True
    if not seq.mismatches:
        return re.search("^" * seq.at_start + "".join(seq.classes) + "$" * seq.at_end, word)
    last = len(word) - len(seq.classes)
    return any(
        sum(not re.match(it, x) for it, x in zip(seq.classes, word[at:], strict=False))
        <= seq.mismatches
        for at in range(last + 1)
        if not (seq.at_start and at) and not (seq.at_end and at < last)
    )


def _column(helix, places, index):
    ranges = [(it.kind, *places[id(it)]) for it in helix.strands]
    return [stop - 1 - index if kind in BACKWARD else start + index for kind, start, stop in ranges]


def _pairs(helix, text, places, length):
    columns = ["".join(text[at] for at in _column(helix, places, i)) for i in range(length)]
    failed = sum(column not in helix.pairs for column in columns)
    ends = helix.ends[::-1] if helix.strands[0].kind in ("p5", "q1") else helix.ends
    for end, column in zip(ends, columns[:1] + columns[-1:], strict=False):
        if end == "p" and column not in helix.pairs:
            return False
    if not helix.fraction:
        return failed <= helix.mispairs
    allowed = (1 - Fraction(str(helix.fraction))) * length
    outer = {(pair[0], pair[-1]) for pair in helix.pairs}
    outer_failed = sum((column[0], column[-1]) not in outer for column in columns)
    return outer_failed <= allowed and failed <= allowed + Fraction(1, 2)


def _holds(case, text, places):
    for positions, pairs in case.sites:
        letters = (text[slice(*places[id(it)])][at - (at > 0)] for it, at in positions)
        if "".join(letters) not in pairs:
            return False
    taken = {at for it in case.elements if it.kind != "ss" for at in range(*places[id(it)])}
    for helix in case.helices:
        kind, length = helix.strands[0].kind, len(range(*places[id(helix.strands[0])]))
        outer, inner = (length, -1) if kind == "q1" else (-1, length)
        ends = {0: [], 5: [outer], 3: [inner]}.get(helix.strict, [outer, inner])
        for index in ends if kind != "p5" else []:
            column = _column(helix, places, index)
            is_free = all(0 <= at < len(text) and at not in taken for at in column)
            if is_free and "".join(text[at] for at in column) in helix.pairs:
                return False
    return True
