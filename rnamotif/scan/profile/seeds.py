"""The seed stage of one motif with a band, for those who choose a seed or explain what it loses."""

import numpy as np
from numpy.typing import NDArray

from rnamotif.motif.model import Motif
from rnamotif.motif.seed import Seed
from rnamotif.scan.profile.library import count_words, library_of
from rnamotif.scan.profile.runner import Runner
from rnamotif.scan.profile.structs import NONE, Candidate
from rnamotif.wcsp.structs import TOP

LONGEST = 1 << 19


class Seeds:
    def __init__(self, motif: Motif) -> None:
        self._library = library_of([motif])
        self._plan = self._library.struct.plans[0]
        self._slack, self._plan.least = self._plan.slack, -TOP
        self._runner = Runner(self._library, [0], LONGEST)
        self._runner.job.last_strand, self._runner.job.uses_index = 0, False

    def scores(self, codes: bytes, seed: Seed, are_rough: bool = False) -> NDArray[np.void]:
        """A row for each diagonal of up to LONGEST codes that `seed` admits.

        Its fields are `word`, `ungapped` and `gapped`, and `segment`, which counts the records that
        are long enough for a hit. With `are_rough`, a motif's corridor has its say too: `rough` is
        the score that `least` is held against, and of near diagonals only the best is left.
        """
        self._use(seed)
        self._plan.slack = self._slack if are_rough else NONE
        if not self._runner.start(codes):
            raise ValueError("the records are too many")
        return np.frombuffer(self._runner.seeds(), np.dtype(Candidate))

    def word_count(self, word: int) -> int | None:
        """Of those that score so much, at all positions. None if no index would take them."""
        self._use(Seed(0, 0, word=word))
        return count_words(self._library, 0)

    def _use(self, seed: Seed) -> None:
        self._plan.has_seed = True
        for name, value in seed._asdict().items():
            setattr(self._plan, name, value)
