"""Words about motifs and hits, for output that people read."""

from collections.abc import Iterator

from rnamotif.motif.hit import INSERTED, MISMATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit
from rnamotif.motif.model import WATSON_CRICK

MARK_NAMES = {
    MISMATCHED: "mismatch",
    MISPAIRED: "mispair",
    MISMATCHED_AND_MISPAIRED: "mismatch in a mispair",
    INSERTED: "insertion or bulge",
}


def visible(text: str) -> str:
    """Spells out what a screen would obey or hide: escapes, direction overrides and the like."""
    if text.isprintable():
        return text
    return "".join(x if x.isprintable() else x.encode("unicode_escape").decode() for x in text)


def costly_parts(hit: Hit) -> list[tuple[str, int]]:
    """The name and cost of each element, span and site that costs something."""
    names = [part.name for part in hit.model.parts]
    names += [f"{span.first}..{span.last}" for span in hit.model.spans]
    names += [f"site {site.name}" for site in hit.model.sites]
    names += ["cut ends"] * (hit.model.partial is not None)
    names += ["base composition"] * (hit.model.bias is not None)
    names += ["target"] * bool(hit.model.target)
    return [(name, cost) for name, cost in zip(names, hit.costs, strict=True) if cost]


def pairing_lines(hit: Hit) -> list[str]:
    """Each duplex: the hit's strand above the target's, with | for a pair and : for a wobble."""
    if not hit.partner:
        return []
    whole, lines = hit.partner.joined, []
    on_hit = {it.name: it for it in hit.elements}
    for target in (it for it in hit.partner.elements if it.kind == "close"):
        edges = [whole.boundaries[it] for it in whole.model.boundaries[target.name]]
        five, three = (
            list(zip(whole.sequence[left:right], whole.marks[left:right], strict=True))
            for left, right in (edges[:2], edges[2:])
        )
        top, middle, bottom = map("".join, zip(*_columns(five[::-1], three), strict=True))
        own = on_hit[target.name]
        first, last = (own.start, own.end)[:: 1 if hit.strand == "+" else -1]
        lines += [
            f"5' {top} 3'  {visible(target.name)} {first}-{last}",
            f"   {middle}".rstrip(),
            f"3' {bottom} 5'  {visible(hit.partner.seq_id)} {target.end}-{target.start}",
        ]
    return lines


def _columns(five: list[tuple[str, str]], three: list[tuple[str, str]]) -> Iterator[str]:
    """Both strands' letters and marks are taken from the lists' ends."""
    while five or three:
        if five and five[-1][1] == INSERTED:
            yield five.pop()[0] + " -"
        elif three[-1][1] == INSERTED:
            yield "- " + three.pop()[0]
        else:
            (top, mark), (bottom, _) = five.pop(), three.pop()
            is_paired = mark not in (MISPAIRED, MISMATCHED_AND_MISPAIRED)
            yield (
                top
                + (" " if not is_paired else "|" if top + bottom in WATSON_CRICK else ":")
                + bottom
            )


def legend(marks: str) -> list[str]:
    """The meaning of each mark that is there."""
    return [f"{mark} {name}" for mark, name in MARK_NAMES.items() if mark in marks]


def length_range(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}..{high}"
