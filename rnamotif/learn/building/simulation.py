"""Makes up members of a family that score about as little as a hit may.

A motif's costs give each choice a chance, 2 ** (-cost / 4). Raising those chances to a power below
1 flattens them, and there is one power at which members score the cutoff on average.
"""

import numpy as np
from numpy.typing import NDArray

from rnamotif.constants import FLANK, FRAGMENT_SHARE, TYPICAL_POWER
from rnamotif.formats.alignments.alignment import Floats
from rnamotif.motif.model import Helix, Motif, String, consensus_length
from rnamotif.motif.outcomes import allowed_costs
from rnamotif.motif.seed import PER_BIT


class Simulator:
    def __init__(self, motif: Motif) -> None:
        self._motif, length = motif, motif.consensus_offsets[-1]
        self._costs = np.zeros((length, 16))
        """By position and pair. An unpaired letter is the first of its pair."""
        self._partners = np.arange(length)
        self._gaps = np.full((length, 2, 2), np.inf)
        """By position: the opening and extending costs of an insertion, and of a deletion."""
        for index, part in enumerate(motif.parts):
            if isinstance(part, String | Helix):
                self._add(part, motif.consensus_offsets[index])
        self._firsts = self._partners >= np.arange(length)

    def members(self, bits: float, count: int) -> list[bytes]:
        """Returns the codes of members that score about so many bits.

        Most are whole, and lie between random flanks. Where a piece of a typical member reaches
        that score, some are such pieces, as a read or a contig's end has them.
        """
        generator, low, high = np.random.Generator(np.random.PCG64(0)), 0.0, 4.0
        for _ in range(12):
            middle = (low + high) / 2
            low, high = (middle, high) if self._mean_bits(middle) < bits else (low, middle)
        share = (bits + 2 * (self._motif.partial or 0) / PER_BIT) / self._mean_bits(TYPICAL_POWER)
        has_pieces = self._motif.partial is not None and 0 < share < 0.9
        pieces, members = int(count * FRAGMENT_SHARE * has_pieces), []
        marginal, typical = self._chances(max(high, 0.5)), self._chances(TYPICAL_POWER)
        for _ in range(count - pieces):
            left, right = generator.integers(0, 4, (2, FLANK))
            members.append(np.concatenate([left, self._member(*marginal, generator), right]))
        for _ in range(pieces):
            whole = self._member(*typical, generator)
            first = generator.integers(0, int(len(whole) * (1 - share) + 1))
            members.append(whole[first : first + max(int(len(whole) * share), 1)])
        return [(1 << bases).astype(np.uint8).tobytes() for bases in members]

    def _add(self, element: String | Helix, offset: int) -> None:
        costs = np.array(allowed_costs(element), float)
        fives = offset + np.arange(consensus_length(element))
        self._costs[fives] = np.repeat(costs, 16 // costs.shape[1], axis=1)
        if isinstance(element, Helix):
            end = self._motif.consensus_offsets[self._motif.boundaries[element.name][-1]]
            threes = end - 1 - (fives - offset)
            self._partners[fives], self._partners[threes] = threes, fives
        for at, gaps in zip(fives, element.gaps, strict=False):
            self._gaps[self._partners[at], 0] = gaps.insert3 or np.inf
            self._gaps[at] = [gaps.insert or (np.inf, np.inf), gaps.delete or (np.inf, np.inf)]

    def _chances(self, power: float) -> tuple[Floats, Floats, Floats]:
        """Returns, by position, the chances of each pair, of an insertion and of a deletion."""
        odds = 2 ** (-power * self._costs / PER_BIT)
        # Gaps are not flattened: a remote member has about as many as the alignment's members.
        gap_odds = 2 ** (-max(power, 1) * self._gaps / PER_BIT)
        inserting = gap_odds[:, 0, 0] / (1 - np.minimum(gap_odds[:, 0, 1], 0.8))
        deleting = gap_odds[:, 1, 0] / (2 ** (-max(power, 1) * self._costs / PER_BIT)).mean(axis=1)
        return (
            odds / odds.sum(axis=1, keepdims=True),
            np.minimum(inserting, 0.3),
            np.minimum(deleting, 0.3),
        )

    def _mean_bits(self, power: float) -> float:
        pairs, *gaps = self._chances(power)
        cost = (pairs * self._costs).sum(axis=1) * (1 - gaps[1])
        opening = np.where(np.isfinite(self._gaps[:, :, 0]), self._gaps[:, :, 0], 0)
        total = cost[self._firsts].sum() + (np.transpose(gaps) * opening).sum()
        return float((self._motif.bits or 0) - total / PER_BIT)

    def _member(
        self, pairs: Floats, inserting: Floats, deleting: Floats, generator: np.random.Generator
    ) -> NDArray[np.int64]:
        draws = generator.random((3, len(pairs)))
        chosen = np.minimum((pairs.cumsum(axis=1) < draws[0, :, None]).sum(axis=1), 15)
        bases = np.where(self._firsts, chosen >> 2, chosen[self._partners] & 3)
        is_deleted = draws[1] < deleting
        extra = (draws[2] < inserting) * generator.geometric(0.5, len(pairs))
        counts = np.column_stack([~(is_deleted | is_deleted[self._partners]), extra]).ravel()
        letters = np.repeat(np.column_stack([bases, np.full(len(pairs), -1)]).ravel(), counts)
        return np.where(letters < 0, generator.integers(0, 4, len(letters)), letters)
