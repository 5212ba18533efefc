"""Chooses the anchor and the stages, by estimated work and selectivity.

A stage tests a *window* of the chain. The first is the window that rules out the most for its
work. It then grows, piece by piece, to the whole motif, and the cheapest cascade of those is kept.
"""

from collections.abc import Iterator
from math import inf
from operator import add, sub
from typing import NamedTuple

from rnamotif.filter.pieces import Gap, Piece, Stem, Word
from rnamotif.filter.relaxation import Chain
from rnamotif.filter.selectivity import Selectivity, Weights
from rnamotif.filter.stage import JOIN_CYCLES, Program, Range, ranges, word_cycles
from rnamotif.jit.sizes import LANES
from rnamotif.motif.model import Motif

MAX_MEMORY = 24 << 20
"""For one stage."""
FOLLOW_UPS = (30, 200, 3000)
"""Guesses at the cycles that a survivor of the first stage will take."""
MAX_STAGES = 8


class Plan(NamedTuple):
    programs: list[Program]
    rates: list[float]
    """The estimated share of anchors that are left after each."""
    bound: int
    boundary: int
    """The boundary of the motif whose place the anchor tells best."""
    offsets: Range
    """Where it lies, from the anchor."""
    solver_cycles: float
    cycles: float
    """For each position, the solver's included."""


def make_plan(motif: Motif, max_cost: int | None) -> Plan | None:
    """None if the solver is better off alone."""
    planner = _Planner(Chain(motif, max_cost))
    plans = filter(None, map(planner.cascade, planner.first_windows()))
    return min(plans, key=lambda plan: plan.cycles, default=None)


def expected_share(motif: Motif, max_cost: int | None) -> float:
    """Roughly, the share of positions in random sequence that have an occurrence."""
    return _Planner(Chain(motif, max_cost)).whole_rate()


def _crosses(one: Range, other: Range) -> bool:
    return one[0] < other[0] < one[1] < other[1] or other[0] < one[0] < other[1] < one[1]


def _as_gap(piece: Piece) -> Gap:
    return Gap(piece.shortest, piece.longest)


class _Planner:
    def __init__(self, chain: Chain) -> None:
        self._chain, self._pieces, self._partner = chain, chain.pieces, chain.partner
        self._selectivity = Selectivity(chain.bound)
        self._words = sorted(
            (first, last) for first, last in self._partner.items() if first <= last
        )
        spreads = [high - low for low, high in ranges(self._pieces, 0)]
        self._cycles = {}
        for first, last in self._words:
            inner_lengths = 1 + spreads[last] - spreads[min(first + 1, last)]
            self._cycles[first] = word_cycles(self._word(first), inner_lengths)
        self._solver_cycles = 1500 * len(chain.boundaries) + 2 * sum(self._cycles.values())

    def whole_rate(self) -> float:
        whole = 0, len(self._pieces)
        return self._rate(whole, self._layers(whole))

    def first_windows(self) -> list[Range]:
        best = dict.fromkeys(FOLLOW_UPS, (inf, (0, 0)))
        for first, _ in self._words:
            for stop, weights, cycles in self._dense_windows(first):
                if cycles > max(best.values())[0]:
                    break
                rate = self._selectivity.rate(weights)
                for follow_up, rival in best.items():
                    best[follow_up] = min(rival, (cycles + rate * follow_up, (first, stop)))
        return list(dict.fromkeys(window for score, window in best.values() if score < inf))

    def cascade(self, window: Range) -> Plan | None:
        layer = self._layers(window)[0]
        anchor = self._anchor(window, layer)
        dense = self._program(window, anchor, [layer], dense=True)
        stages = [(self._rate(window, [layer]), dense)]
        for grown, layers, rate in self._steps_up(window, stages[0][0]):
            if (program := self._program(grown, anchor, layers)).memory <= MAX_MEMORY:
                stages.append((rate, program))

        # From the last stage back: the least work that is left after each, and how.
        onwards: list[tuple[float, list[int]]] = [(0, [])] * len(stages)
        for index, (rate, _) in reversed(list(enumerate(stages))):
            onwards[index] = min(
                (rate * stages[later][1].cycles + onwards[later][0], [later, *onwards[later][1]])
                if later < len(stages)
                else (rate * self._solver_cycles, [])
                for later in range(index + 1, len(stages) + 1)
            )
        chosen = [stages[index] for index in (0, *onwards[0][1])]
        # Real sequence is not uniform. A last look at the whole is cheap where it is not needed.
        if chosen[-1] is not stages[-1] and stages[-1][1].cycles < self._solver_cycles / 4:
            if len(chosen) > 1 and chosen[-1][1].cycles > 0.7 * stages[-1][1].cycles:
                chosen.pop()
            chosen.append(stages[-1])
        if dense.memory > MAX_MEMORY or dense.cycles > self._solver_cycles:
            return None

        places = [ranges(self._pieces, anchor)[index] for index in self._chain.boundaries]
        offsets = min(places, key=lambda place: (place[1] - place[0], abs(place[0])))
        return Plan(
            [program for _, program in chosen],
            [rate for rate, _ in chosen],
            self._chain.bound,
            places.index(offsets),
            offsets,
            self._solver_cycles,
            dense.cycles + onwards[0][0],
        )

    def _word(self, index: int) -> Word:
        word = self._pieces[index]
        assert isinstance(word, Word)
        return word

    def _dense_windows(self, first: int) -> Iterator[tuple[int, Weights, float]]:
        """The windows from a word on: where each stops, its weights, and its work a position."""
        weigh, weights, cycles = self._selectivity.of, self._selectivity.neutral, 0.0
        stems: list[Range] = []
        for index in range(first, len(self._pieces)):
            piece, opened = self._pieces[index], self._partner.get(index, -1)
            if isinstance(piece, Gap):
                weights = [*map(add, weights, weigh(piece))]
                cycles += min(piece.longest - piece.shortest, 30) * JOIN_CYCLES
            elif not first <= opened <= index or any(_crosses((opened, index), s) for s in stems):
                weights = [*map(add, weights, weigh(_as_gap(piece)))]
            else:
                weights = [*map(add, weights, weigh(piece))]
                if opened < index:
                    stems.append((opened, index))
                    weights = [*map(sub, weights, weigh(_as_gap(piece)))]
                cycles += self._cycles[opened] + 3 * JOIN_CYCLES
                if first == self._partner[first] or (first, self._partner[first]) in stems:
                    yield index + 1, weights, cycles / LANES

    def _layers(self, window: Range) -> list[list[Range]]:
        """The window's words and stems, those that cross an earlier one set apart."""
        layers: list[list[Range]] = [[]]
        for word in sorted(self._words, key=lambda word: word[1]):
            if window[0] <= word[0] and word[1] < window[1]:
                fitting = (layer for layer in layers if not any(_crosses(word, w) for w in layer))
                if word[0] == word[1]:
                    layers[0].append(word)
                elif (layer := next(fitting, None)) is not None:
                    layer.append(word)
                else:
                    layers.append([word])
        return layers

    def _anchor(self, window: Range, layer: list[Range]) -> int:
        """At the most selective word or stem that no other encloses."""
        outer = [a for a in layer if not any(b[0] < a[0] and a[1] < b[1] for b in layer)]
        promise = self._selectivity.promise
        return min(
            (promise(self._weights((first, last + 1), layer, True)), first) for first, last in outer
        )[1]

    def _relaxed(self, window: Range, layer: list[Range], with_gap_costs: bool) -> list[Piece]:
        tested = {index for word in layer for index in word}
        return [
            piece
            if index in tested or (with_gap_costs and isinstance(piece, Gap))
            else _as_gap(piece)
            for index, piece in enumerate(self._pieces[slice(*window)], window[0])
        ]

    def _weights(self, window: Range, layer: list[Range], with_gap_costs: bool) -> Weights:
        pieces = self._relaxed(window, layer, with_gap_costs)
        stems = {piece for piece in pieces if isinstance(piece, Stem)}
        each = [*stems, *(piece for piece in pieces if not isinstance(piece, Stem))]
        return [sum(column) for column in zip(*map(self._selectivity.of, each), strict=True)]

    def _rate(self, window: Range, layers: list[list[Range]]) -> float:
        rate = self._selectivity.rate(self._weights(window, layers[0], True))
        for layer in layers[1:]:
            rate *= self._selectivity.rate(self._weights(window, layer, False))
        return rate

    def _program(
        self, window: Range, anchor: int, layers: list[list[Range]], dense: bool = False
    ) -> Program:
        chains = [self._relaxed(window, layer, layer is layers[0]) for layer in layers]
        return Program(chains, anchor - window[0], dense)

    def _grown(self, window: Range) -> Range:
        """With the word or stem, just outside it on either side, that helps more."""
        beyond = [index for index in self._partner if not window[0] <= index < window[1]]
        nearest = (
            max((index for index in beyond if index < window[0]), default=None),
            min((index for index in beyond if index >= window[1]), default=None),
        )
        choices = [
            (
                min(window[0], index, self._partner[index]),
                max(window[1] - 1, index, self._partner[index]) + 1,
            )
            for index in nearest
            if index is not None
        ]

        def promise(choice: Range) -> float:
            inside = [word for word in self._words if choice[0] <= word[0] and word[1] < choice[1]]
            return self._selectivity.promise(self._weights(choice, inside, True))

        now = promise(window)
        return min(
            choices,
            key=lambda choice: (promise(choice) - now) / (self._work(choice) - self._work(window)),
            default=(0, len(self._pieces)),
        )

    def _work(self, window: Range) -> float:
        inside = (a for a, b in self._words if window[0] <= a and b < window[1])
        return sum(self._cycles[first] for first in inside)

    def _steps_up(self, window: Range, rate: float) -> list[tuple[Range, list[list[Range]], float]]:
        """Ever larger windows, each far more selective than the last, and then the whole."""
        whole = 0, len(self._pieces)
        steps: list[tuple[Range, list[list[Range]], float]] = []
        if window == whole and len(self._layers(whole)) == 1:
            return []
        while window != whole and len(steps) < MAX_STAGES - 2:
            window = self._grown(window)
            layers = self._layers(window)
            if (grown_rate := self._rate(window, layers)) < rate / 2.5 and window != whole:
                rate = grown_rate
                steps.append((window, layers, rate))
        layers = self._layers(whole)
        return [*steps, (whole, layers, min(self._rate(whole, layers), rate))]
