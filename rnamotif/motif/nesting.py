"""Which helices nest, and which cross as pseudoknots.

A helix is given as an interval: the places of its 5' and 3' strands, in any unit that keeps their
order. Of two that cross, either could count as the nested one, so callers list them by priority.
"""

from collections.abc import Iterable, Mapping
from typing import TypeVar

Interval = tuple[int, int]
Key = TypeVar("Key")


def crossings(helix: Interval, others: Iterable[Interval]) -> int:
    """How many of the others have just one strand between the strands of `helix`."""
    a, b = helix
    return sum(a < c < b < d or c < a < d < b for c, d in others)


def levels(by_priority: Mapping[Key, Interval]) -> dict[Key, int]:
    """Each helix in turn takes the lowest level in which it crosses none.

    Level 0 is the nested structure. The levels are the kinds of bracket in dot-bracket notation.
    """
    taken: list[list[Interval]] = []
    level_of = {}
    for key, helix in by_priority.items():
        free = (level for level, others in enumerate(taken) if not crossings(helix, others))
        level = level_of[key] = next(free, len(taken))
        if level == len(taken):
            taken.append([])
        taken[level].append(helix)
    return level_of
