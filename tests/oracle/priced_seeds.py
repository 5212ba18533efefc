"""The windows of a motif with a band, by brute force: its seeds, and their corridors."""

from copy import copy
from dataclasses import replace
from functools import cache
from itertools import product
from math import floor, inf, log2

from tests.oracle.priced import BASES, MEANS


def skew(letters):
    """In quarter bits."""
    counts = [letters.count(base) for base in BASES]
    return floor(4 * sum(n * log2(4 * n / sum(counts)) for n in counts if n) + 0.5)


def bias(motif, letters):
    return 0 if motif.bias is None else max(skew(letters) - motif.bias, 0)


def _worth(position):
    return round(
        -4 * log2(sum(2 ** (-it / 4) for it in position.costs.values()) / len(position.costs))
    )


def _positions(motif):
    """For each position: its scores by base, and what an insertion and a deletion take off."""
    for index, it in enumerate(motif.parts):
        if it.kind == "spacer":
            yield from [(dict.fromkeys(BASES, 0), None, None)] * it.size
            continue
        side = motif.first(index) < index
        for position in it.positions[:: -1 if side else 1]:
            odds = {letters: 2 ** (-cost / 4) for letters, cost in position.costs.items()}
            total = sum(odds.values())
            shares = {b: sum(v for k, v in odds.items() if k[side] == b) / total for b in BASES}
            yield (
                {base: max(round(4 * log2(4 * share)), -63) for base, share in shares.items()},
                position.insert3 if side else position.insert,
                position.delete and tuple(max(it - _worth(position), 0) for it in position.delete),
            )


class Windows:
    """Of one strand of one record."""

    def __init__(self, motif, letters):
        self.motif, self.letters, self.offsets = motif, letters, motif.offsets
        self.positions = list(_positions(motif))
        self.band, size = motif.band, len(letters)
        if motif.pieces is not None:
            self.band = min(motif.band, size // 4 + 1 if 4 * size < self.offsets[-1] else size)
        self.is_gapless = False
        # A piece is a copy that has other values of these.
        self.kept, self.prices, self.handicap = (-inf, inf), (motif.partial or 0,) * 2, 0
        self.least = motif.corridor and motif.corridor[1]

    def __iter__(self):
        """For each window, the range of positions of each boundary."""
        return (ranges for seed in self.by_seed() for _, ranges in seed)

    def by_seed(self):
        """For each seed, its pieces with their ranges."""
        for diagonal in self._diagonals():
            if not self.motif.corridor:
                band = self.motif.band
                yield [
                    (self, [(diagonal + it - band, diagonal + it + band) for it in self.offsets])
                ]
            else:
                pieces = ((it, it._corridor(diagonal)) for it in self.pieces(diagonal))
                yield [(piece, ranges) for piece, ranges in pieces if ranges]

    def _diagonals(self):
        motif, length = self.motif, self.offsets[-1]
        every = range(-motif.band, len(self.letters) - length + motif.band + 1)
        if motif.partial is not None:
            every = range(1 - length, len(self.letters))
        if not motif.seed:
            return every
        ungapped, gapped, width, _ = motif.seed
        scores = {d: (0, it) for d in every if (it := self._ungapped(d)) >= ungapped}
        scores = {d: scores[d] for d in _peaks(scores, width // 2)}
        if gapped:
            scores = {d: (self._gapped(d), it) for d, (_, it) in scores.items()}
            scores = {d: it for d, it in scores.items() if it[0] >= gapped}
        return _peaks(scores, min(motif.band, length // 8)) if motif.corridor else scores

    def _steps(self, diagonal):
        """The letters and the score of each two positions."""
        for index in range(0, len(self.positions) - 1, 2):
            at = diagonal + index
            two = self.letters[at : at + 2] if at >= 0 else ""
            if len(two) == 2 and set(two) <= set(BASES):
                yield two, self.positions[index][0][two[0]] + self.positions[index + 1][0][two[1]]
            else:
                yield "", 0

    def _ungapped(self, diagonal):
        letters, steps = [*zip(*self._steps(diagonal), strict=True)] or ((), ())
        ends = range(len(steps) + 1)
        if not (least := self.motif.seed[3]):
            return min(max(sum(steps[a:b]) for a in ends for b in ends[a:]), 255)
        best = -1
        for first in range(len(steps) - 5):
            word = "".join(letters[first : first + 6])
            toll = 0 if self.motif.bias is None else max(skew(word) - 12, 0)
            if len(word) == 12 and sum(steps[first : first + 6]) - toll >= least:
                around = product(ends[max(first - 13, 0) : first + 1], ends[first + 6 : first + 20])
                best = max(best, *(sum(steps[a:b]) for a, b in around))
        return min(best, 255)

    def _score(self, index, at):
        is_known = 0 <= at < len(self.letters) and self.letters[at] in BASES
        is_known &= self.kept[0] <= at < self.kept[1]
        if not is_known and self.motif.partial is not None:
            return 0
        return min(self.positions[index][0][base] for base in MEANS[self.letters[at]])

    def _gapped(self, diagonal):
        """For a motif of up to 100 positions."""
        positions, width = self.positions, self.motif.seed[2]

        @cache
        def onward(index, at, after):
            """The most that can be added, with this position and this letter next."""
            if abs(at - diagonal - index) > width:
                return -inf
            options = [0]
            if index < len(positions):
                if 0 <= at < len(self.letters):
                    options.append(self._score(index, at) + onward(index + 1, at + 1, "match"))
                if delete := positions[index][2]:
                    options.append(onward(index + 1, at, "delete") - delete[after == "delete"])
            if index and (insert := positions[index - 1][1]):
                options.append(onward(index, at + 1, "insert") - insert[after == "insert"])
            return max(options)

        starts = product(range(len(positions))[::-1], range(-width, width + 1))
        best = max(onward(index, diagonal + index + drift, "match") for index, drift in starts)
        covered = self.letters[max(diagonal, 0) : max(diagonal + len(positions), 0)]
        return min(best, 255) - bias(self.motif, covered)

    def _anchor(self, diagonal):
        return sum(self._best_stretch(diagonal)) // 2

    def _best_stretch(self, diagonal):
        steps = [score for _, score in self._steps(diagonal)]
        for index in range(len(steps) if self.motif.pieces is not None else 0):
            if self._is_in_gap(diagonal + 2 * index) or self._is_in_gap(diagonal + 2 * index + 1):
                steps[index] = -inf
        ends = range(len(steps) + 1)
        _, last, first = max((sum(steps[a:b]), -b, a) for a in ends for b in ends[a:])
        return diagonal + 2 * first, diagonal - 2 * last

    def is_missing(self, at):
        return not self.kept[0] <= at < self.kept[1] or self._is_in_gap(at)

    def _is_in_gap(self, at):
        def is_unknown(first):
            run = self.letters[max(first, 0) : first + 10]
            return len(run) == 10 and not set(run) & set(BASES)

        return not 0 <= at < len(self.letters) or any(map(is_unknown, range(at - 9, at + 1)))

    def _rough(self, diagonal):
        """Functions that score letters without their pairing: by positions, and by whole parts."""
        motif, offsets = self.motif, self.offsets

        def is_allowed(at, offset):
            is_inside = motif.partial is not None or 0 <= at <= len(self.letters)
            return is_inside and abs(at - diagonal - offset) <= self.band

        @cache
        def aligned(index, stop, at, end, after):
            """The best score of the positions from `index` to `stop` on the letters up to `end`."""
            if at > end or not is_allowed(at, index):
                return -inf
            options = [0 if (index, at) == (stop, end) else -inf]
            if index < stop:
                if at < end:
                    options.append(
                        self._score(index, at) + aligned(index + 1, stop, at + 1, end, "match")
                    )
                if delete := self.positions[index][2]:
                    options.append(
                        aligned(index + 1, stop, at, end, "delete") - delete[after == "delete"]
                    )
            if after != "start" and (insert := self.positions[index - 1][1]):
                options.append(
                    aligned(index, stop, at + 1, end, "insert") - insert[after == "insert"]
                )
            return max(options)

        def of_part(x, start, end, may_replace=True):
            it, length = motif.parts[x], end - start
            if it.kind == "spacer":
                cost = min(abs(length - it.lengths[1]), inf if it.cap is None else it.cap)
                return -cost if it.lengths[0] <= length <= it.lengths[2] else -inf
            score = aligned(offsets[x], offsets[x + 1], start, end, "start")
            if it.skip and 0 <= length <= it.size * (may_replace and it.skip[0] == "replaced"):
                score = max(score, -max(it.skip[1] - sum(map(_worth, it.positions)), 0))
            return score

        return is_allowed, aligned, of_part

    def _arms(self):
        """The two boundaries of each optional arm, and what leaving it out takes off the score."""
        for x, it in enumerate(self.motif.parts):
            if it.optional is not None and (last := self.motif.last(x) + 1) > x + 1:
                inside = {id(part): part for part in self.motif.parts[x:last]}.values()
                worth = sum(_worth(position) for each in inside for position in each.positions)
                yield x, last, max(it.optional - worth, 0)

    def _extension(self, diagonal, anchor, step):
        """Aligns from the anchor to the 3' end, or with a step of -1 to the 5' end.

        Returns its score, and of its peak the score, the position and the place in the letters.
        """
        motif, offsets, origin = self.motif, self.offsets, anchor - diagonal
        _, aligned, of_part = self._rough(diagonal)
        peak, rows = (0, origin, anchor), {}

        def places(position):
            return range(diagonal + position - self.band, diagonal + position + self.band + 1)

        def onward(row, first, position):
            return {
                at: max(
                    score + aligned(*sorted((first, position)), *(before, at)[::step], "start")
                    for before, score in row.items()
                )
                for at in places(position)
            }

        for x in range(len(motif.parts))[::step]:
            near, far = (x, x + 1)[::step]
            if step * (offsets[far] - origin) <= 0 and not rows:
                continue
            row, first = (rows[near], offsets[near]) if rows else ({anchor: 0}, origin)
            if not rows or motif.parts[x].kind != "spacer":
                for position in range(first + step, offsets[far] + step, step):
                    cells = onward(row, first, position).items()
                    at, score = max(cells, key=lambda it: (it[1], -step * it[0]))
                    if 2 * (score - peak[0]) > abs(position - peak[1]):
                        peak = score, position, at
            if not rows:
                rows[far] = onward(row, first, offsets[far])
                continue
            rows[far] = {
                at: max(score + of_part(x, *(a, at)[::step], False) for a, score in row.items())
                for at in places(offsets[far])
            }
            for *edges, toll in self._arms():
                opening, closing = edges[::step]
                for at in rows[far] if closing == far and opening in rows else ():
                    rows[far][at] = max(rows[far][at], rows[opening].get(at, -inf) - toll)
        cells = rows[len(motif.parts) * (step > 0)].items()
        return max(
            score - motif.partial * self.is_missing(at - (step > 0)) for at, score in cells
        ), *peak

    def _piece(self, first, stop, **fields):
        piece = copy(self)
        vars(piece).update(kept=(first, stop), **fields)
        return piece

    def pieces(self, diagonal):
        """The views of these letters on which a seed's hit may lie, in the order for ties."""
        motif, anchor = self.motif, self._anchor(diagonal)
        if motif.pieces is None:
            return [self]
        window = range(diagonal - self.band, diagonal + self.offsets[-1] + self.band)
        known = [at for at in window if not self.is_missing(at)]
        gaps = [at for at in range(known[0], known[-1]) if self.is_missing(at)]
        first = max((at + 1 for at in gaps if at < anchor), default=-inf)
        stop = min((at for at in gaps if at >= anchor), default=inf)
        found = self._piece(first, stop)._with_cut_ends(diagonal, anchor, window)
        if gaps:
            spanning = self._piece(-inf, inf, handicap=motif.pieces)
            found += spanning._with_cut_ends(diagonal, anchor, window)
        (first, stop), size = self._best_stretch(diagonal), len(self.letters)
        five = (0, motif.partial) if first < 25 else (first, motif.pieces)
        three = (size, motif.partial) if size - stop < 25 else (stop, motif.pieces)
        kept, prices = zip(five, three, strict=True)
        return [*found, self._piece(*kept, prices=prices, handicap=1 << 20, is_gapless=True)]

    def _with_cut_ends(self, diagonal, anchor, window):
        motif, length, sides = self.motif, self.offsets[-1], []
        if motif.seed[1] and self.least is not None:
            uncut = Windows(replace(motif, bias=None), self.letters)
            if uncut._gapped(diagonal) < min(self.least + motif.pieces, 180):
                return [self]
        for step, edge in zip((-1, 1), self.kept, strict=True):
            whole, score, position, at = self._extension(diagonal, anchor, step)
            shed = min(at + 24, window[-1]) if step > 0 else max(at - 25, window[0])
            is_long = (length - position if step > 0 else position) >= 25
            is_long &= not self.is_missing(shed)
            sides.append([(whole, edge, motif.partial, 0)])
            if is_long or score - whole > motif.pieces / 2:
                sides[-1].append((score - motif.pieces, at, motif.pieces, -motif.pieces * is_long))
        slack, least = motif.corridor[0], -inf if self.least is None else self.least
        ways = [[*zip(five, three, strict=True)] for three, five in product(*sides[::-1])]
        ways = [ways[0], *(it for it in ways[1:] if sum(it[0]) >= least)]
        least = max(least, max(sum(it[0]) for it in ways) - 2 * slack)
        return [
            self._piece(*kept, prices=prices, handicap=self.handicap + sum(own), least=least)
            for _, kept, prices, own in ways
        ]

    def _corridor(self, diagonal):
        motif, offsets, count = self.motif, self.offsets, len(self.motif.parts)
        slack, least, anchor = motif.corridor[0], self.least, self._anchor(diagonal)
        is_allowed, _, of_part = self._rough(diagonal)
        if self.is_gapless:
            return [(diagonal + it, diagonal + it) for it in offsets]
        reached = 0, count
        if motif.pieces is not None:
            window = range(diagonal - self.band, diagonal + offsets[-1] + self.band)
            if not (known := [at for at in window if not self.is_missing(at)]):
                return None
            before = (x for x, it in enumerate(offsets) if diagonal + it + self.band < known[0])
            after = (x for x, it in enumerate(offsets) if diagonal + it - self.band > known[-1] + 1)
            reached = max(before, default=0), min(after, default=count)

        def places(x):
            near = range(diagonal + offsets[x] - self.band, diagonal + offsets[x] + self.band + 1)
            side, width = 1 if diagonal + offsets[x] <= anchor else -1, motif.seed[2]
            return [
                at for at in near if is_allowed(at, offsets[x]) and side * (at - anchor) <= width
            ]

        # Each edge has its score, and the boundaries that it sets, with their positions.
        edges = [
            (of_part(x, a, b), ((x, a), (x + 1, b)))
            for x in range(count)
            for a, b in product(places(x), places(x + 1))
        ]
        for x, last, toll in self._arms():
            if x < reached[0] or last > reached[1]:
                continue
            meetings = set(places(x)) & set(places(last))
            edges += [(-toll, tuple((y, at) for y in range(x, last + 1))) for at in meetings]

        before = {(0, at): -self.prices[0] * self.is_missing(at) for at in places(0)}
        after = {(count, at): -self.prices[1] * self.is_missing(at - 1) for at in places(count)}
        for score, (first, *_, last) in sorted(edges, key=lambda it: it[1][-1]):
            before[last] = max(before.get(last, -inf), before.get(first, -inf) + score)
        for score, (first, *_, last) in sorted(edges, key=lambda it: it[1][0], reverse=True):
            after[first] = max(after.get(first, -inf), after.get(last, -inf) + score)
        totals = [
            (before.get(it[0], -inf) + score + after.get(it[-1], -inf), it) for score, it in edges
        ]
        best = max((total for total, _ in totals), default=-inf)
        if best == -inf or (least is not None and best < least):
            return None
        near = sorted({node for total, nodes in totals if total >= best - slack for node in nodes})
        by_boundary = [[at for y, at in near if y == x] for x in range(count + 1)]
        bests = [node for total, nodes in totals if total == best for node in nodes]
        ranges = []
        for x, each in enumerate(by_boundary):
            at = min(at for y, at in bests if y == x)
            reach = 7 if motif.partial is not None and self.is_missing(at) else 127
            ranges.append((max(each[0], at - reach), min(each[-1], at + reach)))
        best_places = [min(at for y, at in bests if y == x) for x in range(count + 1)]
        first, last = reached
        if motif.pieces is not None:
            first = max([first, *(x for x, at in enumerate(best_places) if at + 7 < known[0])])
            last = min([last, *(x for x, at in enumerate(best_places) if at - 7 > known[-1] + 1)])
        for edge, outside in (first, range(first)), (last, range(count, last, -1)):
            drift = best_places[edge] - offsets[edge]
            for x in (*outside, edge) if outside else ():
                ranges[x] = (offsets[x] + drift,) * 2
        self.near_best = [
            tuple(sorted([low, at + step, high])[1] for step in (-2, 2))
            for (low, high), at in zip(ranges, best_places, strict=True)
        ]
        return ranges


def _peaks(scores, reach):
    return [
        d
        for d, score in scores.items()
        if all(
            (score, -d) >= (it, -other) for other, it in scores.items() if abs(other - d) <= reach
        )
    ]
