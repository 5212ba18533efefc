"""Lists every way of laying a priced motif on a sequence, so its cases are small."""

from dataclasses import replace
from functools import cache
from itertools import product
from math import inf, log2

from tests.oracle.priced import BASES, COMPLEMENT, MEANS
from tests.oracle.priced_seeds import Windows, bias


def _runs(gap, most):
    """Each number of inserted letters, with its cost."""
    return [(0, 0)] + [(n, gap[0] + (n - 1) * gap[1]) for n in range(1, most + 1) if gap]


def _mean_cost(position, letters):
    readings = ["".join(each) for each in product(*map(MEANS.get, letters))]
    return -4 * log2(sum(2 ** (-position.costs[it] / 4) for it in readings) / len(readings))


def _pricer(motif):
    """Gives the cost of the letter or pair at a position."""
    elements = {id(it): it for it in motif.parts}.values()
    positions = [position for it in elements for position in it.positions]
    worths = [_mean_cost(it, "N" * len(next(iter(it.costs)))) for it in positions]
    scale = 4 * motif.bits / sum(worths) if motif.bits is not None and sum(worths) else 1
    sums = [0.0]
    for worth in worths:
        sums.append(sums[-1] + worth * scale)
    numbers = {id(it): number for number, it in enumerate(positions)}

    def price(position, letters):
        if motif.partial is None or "N" not in letters:
            return max(position.costs["".join(it)] for it in product(*map(MEANS.get, letters)))
        number = numbers[id(position)]
        unknown = round(sums[number + 1]) - round(sums[number])
        if set(letters) == {"N"}:
            return unknown
        return max(round(_mean_cost(position, letters) + (unknown - worths[number]) / 2), 0)

    return price


def _alignments(it, five, three, price, most):
    """Those to these strands, the second read from its 3' end, that cost at most `most`.

    Each has its cost, and for either strand the letters that it is ahead by along the way.
    """
    paired, room = it.kind == "helix", [(0, 0)]
    # The most letters that the positions from each one on can take.
    for position in it.positions[::-1]:
        gaps = position.insert, position.insert3
        room.insert(0, tuple(inf if gap else n + 1 for gap, n in zip(gaps, room[0], strict=True)))

    def extend(index, left, right, cost, was_deleted, ahead):
        if len(five) - left > room[index][0] or len(three) - right > room[index][1]:
            return
        ahead = (*ahead, (left - index, right - index))
        if cost > most or index == it.size:
            if cost <= most and (left, right) == (len(five), len(three)):
                yield cost, tuple((min(side), max(side)) for side in zip(*ahead, strict=True))
            return
        position = it.positions[index]
        for before, toll in _runs(position.insert3, len(three) - right):
            at, ways = right + before, []
            if position.delete:
                ways.append((left, at, position.delete[was_deleted and not before], True))
            if left < len(five) and at + paired <= len(three):
                own = price(position, five[left] + three[at : at + paired])
                ways.append((left + 1, at + paired, own, False))
            for x, y, own, deleted in ways:
                passed = (*ahead, (left - index, at - index), (x - index - 1, y - index - 1))
                for after, more in _runs(position.insert, len(five) - x):
                    total = cost + toll + own + more
                    yield from extend(index + 1, x + after, y, total, deleted and not after, passed)

    return set(extend(0, 0, 0, 0, False, ()))


def _longest(motif, it):
    if it.kind == "spacer":
        return it.lengths[2]
    if not any(position.insert or position.insert3 for position in it.positions):
        return it.size
    default = 2 * motif.band if motif.band else it.size
    return it.size + (default if it.longer is None else it.longer)


def _placements(motif, letters):
    """The boundaries of each that may be within max-cost, and the ways of each element.

    A way is a cost, with what `_alignments` says of its strands, or None if it is not aligned.
    """
    parts, price, offsets = motif.parts, _pricer(motif), motif.offsets

    @cache
    def ways_of(index, five, three):
        it = parts[index]
        if it.kind == "spacer":
            cost = min(abs(len(five) - it.lengths[1]), inf if it.cap is None else it.cap)
            return [(cost, None)] if len(five) >= it.lengths[0] else []
        ways = list(_alignments(it, five, three[::-1], price, motif.max_cost))
        if it.skip and max(len(five), len(three)) <= it.size * (it.skip[0] == "replaced"):
            ways.append((it.skip[1], None))
        return ways

    def extend(bounds, cost, chosen):
        index, start = len(bounds) - 1, bounds[-1]
        drifts = [at - offset for at, offset in zip(bounds, offsets, strict=False)]
        if cost > motif.max_cost or max(drifts) - min(drifts) > 2 * (motif.band or inf):
            return
        if index == len(parts):
            yield bounds, chosen
            return
        it, first, last = parts[index], motif.first(index), motif.last(index)
        if it.optional is not None and index == first:
            gone = (*bounds, *[start] * (last + 1 - first))
            yield from extend(gone, cost + it.optional, (*chosen, (index, [(it.optional, None)])))
        shortest = max(it.size - 2 * motif.band, 0) if motif.band else 0
        for end in range(start + shortest, min(start + _longest(motif, it), len(letters)) + 1):
            if index < last:
                yield from extend((*bounds, end), cost, chosen)
            elif it.optional is None or end > bounds[first]:
                own = letters[start:end]
                five = letters[bounds[first] : bounds[first + 1]] if first < index else own
                if ways := ways_of(first, five, own * (first < index)):
                    least = min(way[0] for way in ways)
                    yield from extend((*bounds, end), cost + least, (*chosen, (first, ways)))

    return [found for start in range(len(letters)) for found in extend((start,), 0, ())]


def _cost_within(motif, offsets, bounds, chosen, ranges):
    """Of a placement in a window, which gives each boundary a range of positions."""
    if any(not low <= at <= high for at, (low, high) in zip(bounds, ranges, strict=True)):
        return inf

    def fits(part, edge, least, most):
        lows, highs = ([ranges[x][side] - offsets[x] for x in (part, part + 1)] for side in (0, 1))
        drift = bounds[edge] - offsets[edge]
        return min(lows) <= drift + least and drift + most <= max(highs)

    def is_allowed(first, ahead):
        last = motif.last(first)
        return fits(first, first, *ahead[0]) and (
            first == last or fits(last, last + 1, -ahead[1][1], -ahead[1][0])
        )

    return sum(
        min((cost for cost, ahead in ways if not ahead or is_allowed(first, ahead)), default=inf)
        for first, ways in chosen
    )


def _all_placements(motif, piece):
    """Those on the letters that a piece keeps, in the order for ties."""
    letters, margin = piece.letters, 0
    if motif.partial is not None:
        margin, kept = motif.offsets[-1] + motif.band, piece.kept
        known = (
            it if it in BASES and kept[0] <= n < kept[1] else "N" for n, it in enumerate(letters)
        )
        letters = "N" * margin + "".join(known) + "N" * margin
    placements, is_missing = [], cache(piece.is_missing)
    for bounds, chosen in _placements(motif, letters):
        covered, bounds = letters[bounds[0] : bounds[-1]], tuple(at - margin for at in bounds)
        own, known = bias(motif, covered), range(bounds[0], bounds[-1])
        if motif.partial is not None and covered:
            own += piece.prices[0] * is_missing(known[0]) + piece.prices[1] * is_missing(known[-1])
            known = [at for at in known if covered.strip("N") and not is_missing(at)]
        if known:
            least = own + sum(min(way[0] for way in it) for _, it in chosen)
            ends = known[0], known[-1] + 1
            placements.append((least, bounds[0] - bounds[-1], bounds, ends, chosen, own))
    return sorted(placements, key=lambda it: it[:4])


def _hits(motif, letters):
    """Each one's cost, boundaries, and first and last known letter."""
    if motif.read is not None and 4 * len(letters) < motif.offsets[-1]:
        (slack, least), seed = motif.corridor, (motif.seed[0], 0, *motif.seed[2:])
        corridor = slack, None if least is None else min(least, motif.read)
        motif = replace(motif, max_cost=4 * motif.bits - motif.read, seed=seed, corridor=corridor)
    windows, offsets, listed = Windows(motif, letters), motif.offsets, {}
    if not motif.band:
        return [it[:4] for it in _all_placements(motif, windows)]

    most_paired = inf if motif.paired is None else 4 * motif.bits - motif.paired
    most = motif.max_cost if motif.paired is None else max(motif.max_cost, most_paired)

    def passes(piece):
        if motif.paired is None or piece.is_gapless:
            return True
        return cheapest(piece, piece.near_best)[0] <= most_paired

    def cheapest(piece, ranges):
        if (key := (piece.kept, piece.prices)) not in listed:
            listed[key] = _all_placements(replace(motif, max_cost=most), piece)
        best = inf, 0, (), (0, 0)
        for least, negative_length, bounds, ends, chosen, own in listed[key]:
            if (least, negative_length, bounds, ends) > best:
                break
            cost = own + _cost_within(motif, offsets, bounds, chosen, ranges)
            best = min(best, (cost, negative_length, bounds, ends))
        return best

    hits = []
    for pieces in windows.by_seed():
        found = [
            (cheapest(piece, ranges), piece.handicap) for piece, ranges in pieces if passes(piece)
        ]
        if found := [it for it in found if it[0][0] <= motif.max_cost]:
            hits.append(min(found, key=lambda it: it[0][0] + it[1])[0])
    return hits


def priced_again(motif, hit):
    """The cost of each part by the hit's own alignment, in which missing letters stand as N."""
    price, columns, costs = _pricer(motif), hit.uncut.alignment, [0] * len(motif.parts)
    gone = range(0)
    for index, it in enumerate(motif.parts):
        last = motif.last(index)
        if motif.first(index) < index or index in gone:
            continue
        if it.optional is not None and all(
            x.letter == "-" for x in columns if index <= x.part <= last
        ):
            costs[index], gone = it.optional, range(index, last + 1)
            continue
        five = [x for x in columns if x.part == index]
        three = [x for x in columns if x.part == last > index][::-1]
        if it.kind == "spacer":
            costs[index] = min(abs(len(five) - it.lengths[1]), inf if it.cap is None else it.cap)
            continue
        costs[index] = _aligned_cost(motif, it, five, three, price)
        letters = [[x for x in strand if x.letter != "-"] for strand in (five, three)]
        is_unaligned = it.skip and not any(x.position for strand in letters for x in strand)
        if is_unaligned and max(map(len, letters)) <= it.size * (it.skip[0] == "replaced"):
            costs[index] = min(costs[index], it.skip[1])
    return costs


def _aligned_cost(motif, it, five, three, price):
    def taken(strand):
        """Each position's letter, and the numbers of letters inserted before, between and after."""
        letters, inserted = [], [0]
        for column in strand:
            if column.position:
                is_unknown = motif.partial is not None and column.letter not in BASES + "-"
                letters.append("N" if is_unknown else column.letter)
                inserted.append(0)
            else:
                inserted[-1] += 1
        return letters or [""] * it.size, inserted + [0] * it.size

    def gap(prices, count):
        return count and (prices[0] + (count - 1) * prices[1] if prices else inf)

    (fives, after), (threes, before) = taken(five), taken(three)
    cost, was_deleted = inf if after[0] or before[it.size] else 0, False
    for index, position in enumerate(it.positions):
        letters = fives[index] + threes[index]
        cost += gap(position.insert3, before[index]) + gap(position.insert, after[index + 1])
        if "-" in letters:
            assert set(letters) == {"-"}
            cost += position.delete[was_deleted and not before[index]] if position.delete else inf
        else:
            cost += price(position, letters)
        was_deleted = "-" in letters and not after[index + 1]
    return cost


def motif_range(motif, hit):
    """The first and the last position that has one of the hit's letters."""
    found = []
    for index, offset in enumerate(motif.offsets[:-1]):
        if motif.parts[index].kind != "spacer":
            own = (x for x in hit.alignment if x.part == index and x.position and x.mark)
            found += (offset + x.position for x in own)
        elif size := motif.parts[index].size:
            five = len(hit.overhang.five) if hit.overhang else 0
            left, right = hit.uncut.boundaries[index : index + 2]
            known = (at for at in range(left, right) if 0 <= at - five < len(hit.sequence))
            found += (offset + min(at - left + 1, size) for at in known)
    return (found[0], found[-1]) if found else (1, 0)


def occurrences(motif, records):
    """Rows of a record's number, start, end, strand, cost and boundaries, in the order of output.

    The boundaries of a partial hit count its missing letters too.
    """
    first = {}
    for (number, (_, forward)), strand in product(enumerate(records), "+-"):
        letters = forward if strand == "+" else forward[::-1].translate(COMPLEMENT)
        for cost, _, bounds, (start, end) in sorted(_hits(motif, letters)):
            if strand == "-":
                start, end = len(letters) - end, len(letters) - start
            if cost <= motif.max_cost or motif.band:
                relative = tuple(at - bounds[0] for at in bounds)
                first.setdefault((number, start + 1, end, strand), (cost, relative))
    return sorted((*place, *rest) for place, rest in first.items())
