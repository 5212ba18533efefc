"""Lets a learned motif lose whole arms, as a member does that has only some of its domains."""

from dataclasses import replace

from rnamotif.motif.model import Close, Helix, Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.seed_scores import worth_of

ARM_BITS = 6
"""What leaving an arm out costs, beyond the score that it forgoes."""
FEWEST_PARTS = 5
"""A smaller arm is as cheap to leave out element by element."""


def with_optional_arms(motif: Motif) -> Motif:
    """An arm starts at the motif's top level, or beside another arm. No knot may tie it down."""
    arms = [arm for siblings in _branches(motif) for arm in siblings if siblings[1:]]
    changed = {}
    for first, last in arms:
        parts = motif.parts[first:last]
        edges = (motif.boundaries[part.name] for part in parts)
        if len(parts) >= FEWEST_PARTS and all(first <= it[0] and it[-1] <= last for it in edges):
            assert isinstance(parts[0], Helix)
            cost = sum(map(worth_of, parts)) + PER_BIT * ARM_BITS
            changed[parts[0].name] = replace(parts[0], optional=cost)
    return motif.with_elements(changed)


def outer_reach(motif: Motif) -> int:
    """The most positions that the optional arms at either end can take away, short of half."""
    length, offsets = motif.consensus_offsets[-1], motif.consensus_offsets
    arms = [it for it in _branches(motif)[-1] if it[0] in motif.arm_of]
    reaches = (it for first, last in arms for it in (offsets[last], length - offsets[first]))
    return max((reach for reach in reaches if 2 * reach <= length), default=0)


def _branches(motif: Motif) -> list[list[tuple[int, int]]]:
    """For each loop, and last for the top level, the boundaries of the helices that leave it."""
    open_loops: list[list[tuple[int, int]]] = [[]]
    closed = []
    for index, part in enumerate(motif.parts):
        if isinstance(part, Helix) and part.gaps:
            open_loops.append([])
        elif isinstance(part, Close) and part.helix.gaps:
            closed.append(open_loops.pop())
            open_loops[-1].append((motif.boundaries[part.name][0], index + 1))
    return [*closed, *open_loops]
