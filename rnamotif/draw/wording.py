"""Words about motifs and hits, for output that people read."""

from rnamotif.hit import INSERTED, MISMATCHED, MISMATCHED_AND_MISPAIRED, MISPAIRED, Hit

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
    return [(name, cost) for name, cost in zip(names, hit.costs, strict=True) if cost]


def legend(marks: str) -> list[str]:
    """The meaning of each mark that is there."""
    return [f"{mark} {name}" for mark, name in MARK_NAMES.items() if mark in marks]


def length_range(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}..{high}"
