"""A motif with duplexes, and the same as one molecule in which its target follows it.

There a duplex is an ordinary helix, so all that knows helices serves it too.
"""

from dataclasses import replace
from functools import lru_cache

from rnamotif.motif.model import Duplex, Helix, Label, Length, Motif, Position, Spacer

JUNCTION = " target"
"""The spacer between a hit and its target. No element can have such a name."""


@lru_cache(64)
def _joined(motif: Motif, apart: int) -> Motif:
    parts = (part.helix if isinstance(part, Duplex) else part for part in motif.parts)
    junction = Spacer(JUNCTION, Length.free(0, apart))
    labels = (*motif.labels, *motif.target_labels)
    whole = (*parts, junction, *motif.target)
    return replace(motif, parts=whole, labels=labels, target=(), target_labels=())


def joined(motif: Motif, apart: int = 0) -> Motif:
    """Up to `apart` letters lie between the two."""
    return _joined(motif, apart) if motif.target else motif


def split(whole: Motif) -> Motif:
    """Undoes `joined`."""
    junction = whole.boundaries[JUNCTION][0]
    parts = (
        Duplex.of(part) if isinstance(part, Helix) and part.is_duplex else part
        for part in whole.parts[:junction]
    )
    on_target = [label for label in whole.labels if is_on_target(whole, label.first)]
    own: list[Label] = [label for label in whole.labels if label not in on_target]
    return replace(
        whole,
        parts=tuple(parts),
        labels=tuple(own),
        target=whole.parts[junction + 1 :],
        target_labels=tuple(on_target),
    )


def is_on_target(whole: Motif, position: Position) -> bool:
    return whole.boundaries[position.element][2 * position.strand] > whole.boundaries[JUNCTION][0]
