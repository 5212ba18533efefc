"""Chooses between the lister and the solver, by the time that each has taken on this input.

Both find the same placements, so the choice changes no result. The lister goes first, as it needs
no plan and no more libraries.
"""

import threading
from dataclasses import dataclass

from rnamotif.standin.structs import BATCH

# The least that the filter and the solver take, in seconds.
SETUP = 0.1
PER_POSITION = 5e-9
PER_PLACEMENT = 1e-6

TRIAL = 0.01
"""A shorter time says too little about a pace."""


@dataclass
class _Tally:
    positions: int = 0
    placements: int = 0
    seconds: float = 0

    @property
    def pace(self) -> float:
        return self.seconds / max(self.positions, BATCH)


class Choice:
    """Threads share it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._lister, self._solver = _Tally(), _Tally()
        self._is_set_up = False

    def took(self, solved: bool, positions: int, placements: int, seconds: float) -> None:
        tally = self._solver if solved else self._lister
        with self._lock:
            if solved and not self._is_set_up:
                # Its first stretch pays for the network and for new memory.
                self._is_set_up = True
                return
            tally.positions += positions
            tally.placements += placements
            tally.seconds += seconds

    def for_solver(self, ahead: int) -> int:
        """How many positions the solver should take next, of those that are known to lie ahead."""
        with self._lock:
            lister, solver = self._lister, self._solver
            floor = PER_POSITION * lister.positions + PER_PLACEMENT * lister.placements
            gain = (lister.seconds - floor) * (1 + ahead / max(lister.positions, BATCH))
            if lister.seconds < TRIAL or (gain < SETUP and not self._is_set_up):
                return 0
            if solver.seconds > 2 * TRIAL and solver.pace > lister.pace:
                return 0
            # It may prove far slower, so it begins with what would take the lister a moment.
            return max(int(TRIAL / 10 / lister.pace), 4 * solver.positions, BATCH)
