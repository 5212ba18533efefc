"""Splits a descriptor by the lengths of its elements, where that is quicker.

With `h5(minlen=3, maxlen=7) ss(minlen=4, maxlen=7) h3`, the solver has to find the lengths at each
anchor. With `h5(len=3) ss(len=4) h3`, the filter passes only hits, and the solver merely confirms
them, several times as fast. But each such *variant* needs a filter pass and a plan of its own. So
a variant is cut in two only once its solver has taken much longer than those would. The variants
always share out the descriptor's placements, so none of this changes a result.
"""

import threading
from dataclasses import replace
from math import inf, prod
from time import thread_time

from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.language.translate import translate
from rnamotif.scan.exact.query import Query
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.stats import Stats

MAX_VARIANTS = 64
MAX_LOOP_CHOICES = 16
"""Cutting single strands pays only if it can go on until every length is fixed."""
WIDE_LOOP = 100
"""With two such, a filter pass for each variant can take longer than the solver."""
MAX_LETTERS = 200_000
"""Of all variants' longest hits together, which the solvers' memory grows with."""
FILTER_PASSES = 2
SETUPS = 1
"""How many of each the solver's time must be worth."""
LOOSE_RATIO, LOOSE_SETUPS = 6, 3
"""A helix of very many lengths slows the filter too, which its few long placements do not need."""
TRIAL_SECONDS = 0.01
SETBACK = 1.3
"""Cuts that prove this much slower than the best so far are undone, and no more are made."""


class Variant:
    def __init__(self, descriptor: Descriptor, options: ScanOptions) -> None:
        began, self.descriptor = thread_time(), descriptor
        self.query = Query(translate(descriptor, "descr", for_search=True), options)
        if options.filtered:
            self.query.plan(self.query.ceiling)
        self.setup = thread_time() - began
        self.stats = Stats()
        self.is_rigid = len(set(descriptor.extent)) == 1
        strands = (descriptor.elements[it.strands[0]] for it in descriptor.helices)
        self._has_loose_helix = any(it.most >= LOOSE_RATIO * it.least for it in strands)

    @property
    def is_slow(self) -> bool:
        filtering, solving = self.stats.filtering, self.stats.solving
        if self._has_loose_helix:
            return filtering + solving > LOOSE_SETUPS * self.setup
        return solving > FILTER_PASSES * filtering + SETUPS * self.setup


class Variants:
    """Threads share it. Each searches a stretch with one value of `current`."""

    def __init__(self, descriptor: Descriptor, options: ScanOptions) -> None:
        self._options, self._lock = options, threading.Lock()
        self.current: tuple[Variant, ...] = (Variant(descriptor, options),)
        self.span = self.current[0].query.motif.extent[1]
        self._most = min(MAX_VARIANTS, MAX_LETTERS // self.span) if options.filtered else 1
        self._best: tuple[Variant, ...] = self.current
        self._best_pace = inf
        self._positions, self._seconds, self._is_warm = 0, 0.0, True

    def took(self, used: tuple[Variant, ...], positions: int, seconds: float) -> None:
        """Hears the CPU time of a stretch, and decides on the variants for the next ones."""
        with self._lock:
            if used is not self.current or len(used) > self._most:
                return
            if not self._is_warm:
                # The first stretch pays for new memory.
                self._is_warm = True
                return
            self._positions, self._seconds = self._positions + positions, self._seconds + seconds
            if self._seconds < TRIAL_SECONDS:
                return
            pace = self._seconds / self._positions
            if pace > SETBACK * self._best_pace and used is not self._best:
                self.current, self._most = self._best, 0
                return
            if pace < self._best_pace or used is self._best:
                self._best, self._best_pace = used, pace
            self._cut_slow_variants()
            if self.current is not used:
                self._positions, self._seconds, self._is_warm = 0, 0.0, False

    def _cut_slow_variants(self) -> None:
        slow = [variant for variant in self.current if variant.is_slow]
        for variant in sorted(slow, key=lambda it: -it.stats.solving):
            if len(self.current) < self._most and (parts := halves(variant.descriptor)):
                others = (it for it in self.current if it is not variant)
                self.current = (*others, *(Variant(it, self._options) for it in parts))


def halves(descriptor: Descriptor) -> list[Descriptor]:
    """Those that can have a hit. There are none if no cut is worthwhile."""
    elements = descriptor.elements
    window = descriptor.number("windowsize")
    spare = window - descriptor.extent[0]
    spreads = {at: min(elements[at].most - elements[at].least, spare) for at in descriptor.core}
    if sum(spread > WIDE_LOOP for spread in spreads.values()) > 1:
        return []
    if helices := [it.strands for it in descriptor.helices if spreads[it.strands[0]]]:
        # Most placements of a helix have its least length.
        group = max(helices, key=lambda strands: spreads[strands[0]])
        cut = elements[group[0]].least
    elif 1 < prod(spread + 1 for spread in spreads.values()) <= MAX_LOOP_CHOICES:
        group = (max(spreads, key=spreads.__getitem__),)
        cut = elements[group[0]].least + spreads[group[0]] // 2
    else:
        return []
    shorter, longer = list(elements), list(elements)
    for at in group:
        shorter[at] = elements[at]._replace(most=cut)
        longer[at] = elements[at]._replace(least=cut + 1)
    parts = (replace(descriptor, elements=tuple(it)) for it in (shorter, longer))
    return [part for part in parts if part.extent[0] <= window and part.extent[1] > 0]
