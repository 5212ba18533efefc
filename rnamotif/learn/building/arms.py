"""Lets a learned motif lose whole arms, as a member does that has only some of its domains."""

from dataclasses import replace

from rnamotif.constants import ARM_BITS, FEWEST_ARM_PARTS
from rnamotif.motif.model import Close, Helix, Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.motif.seed_scores import worth_of


def with_optional_arms(motif: Motif) -> Motif:
    """Makes each large arm optional that lies beside another, unless a pseudoknot ties it down."""
    arms = [arm for siblings in _branches(motif) for arm in siblings if siblings[1:]]
    changed = {}
    for first, last in arms:
        parts = motif.parts[first:last]
        edges = (motif.boundaries[part.name] for part in parts)
        is_closed = all(first <= own[0] and own[-1] <= last for own in edges)
        if len(parts) >= FEWEST_ARM_PARTS and is_closed:
            assert isinstance(parts[0], Helix)
            cost = sum(map(worth_of, parts)) + PER_BIT * ARM_BITS
            changed[parts[0].name] = replace(parts[0], optional=cost)
    return motif.with_elements(changed)


def outer_reach(motif: Motif) -> int:
    """Returns the most positions, up to half, that optional arms can take off either end."""
    length, offsets = motif.consensus_offsets[-1], motif.consensus_offsets
    arms = [arm for arm in _branches(motif)[-1] if arm[0] in motif.arm_of]
    reaches = [offsets[last] for _, last in arms] + [length - offsets[first] for first, _ in arms]
    return max((reach for reach in reaches if 2 * reach <= length), default=0)


def _branches(motif: Motif) -> list[list[tuple[int, int]]]:
    """Returns the boundaries of the helices that leave each loop, and last the top level."""
    open_loops: list[list[tuple[int, int]]] = [[]]
    closed = []
    for index, part in enumerate(motif.parts):
        if isinstance(part, Helix) and part.gaps:
            open_loops.append([])
        elif isinstance(part, Close) and part.helix.gaps:
            closed.append(open_loops.pop())
            open_loops[-1].append((motif.boundaries[part.name][0], index + 1))
    return [*closed, *open_loops]
