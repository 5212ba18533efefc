"""Charts: the least cost of a subtree, by the values of its first and its last variable.

A row is one start. It holds the first and the last end that are live, then a cost for each end.
Every cost has a twin, `Tree.capacity` further on, for the outside pass.
"""

from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Ints
from rnamotif.wcsp.structs import FAR, ROW_HEAD, TOP, Box, Chart, Tree


@inline
def set_box(box: Box, start_low: int, start_high: int, end_low: int, end_high: int) -> None:
    box.start_low, box.start_high = start_low, start_high
    box.end_low, box.end_high = end_low, end_high


@inline
def holds(box: Box, start: int, end: int) -> bool:
    return box.start_low <= start <= box.start_high and box.end_low <= end <= box.end_high


@inline
def _head(chart: Chart, start: int) -> Ints:
    return chart.cells + (start - chart.box.start_low) * chart.pitch


@inline
def ends(chart: Chart, start: int) -> tuple[int, int]:
    """The first and the last end that a row has room for."""
    box = chart.box
    return max(box.end_low, start + chart.shortest), min(box.end_high, start + chart.longest)


@inline
def live_ends(chart: Chart, start: int) -> tuple[int, int]:
    return _head(chart, start)[0], _head(chart, start)[1]


@inline
def row(chart: Chart, start: int) -> Ints:
    """Its costs, to be indexed by end."""
    return _head(chart, start) + (ROW_HEAD - ends(chart, start)[0])


@inline
def cost_at(chart: Chart, start: int, end: int) -> int:
    if not chart.live.start_low <= start <= chart.live.start_high:
        return TOP
    first, last = live_ends(chart, start)
    return row(chart, start)[end] if first <= end <= last else TOP


@kernel
def open_chart(tree: Tree, chart: Chart) -> bool:
    """Give it memory for its box, with every cost at TOP. False if there is not enough."""
    box = chart.box
    set_box(
        box,
        max(box.start_low, box.end_low - chart.longest),
        min(box.start_high, box.end_high - chart.shortest),
        max(box.end_low, box.start_low + chart.shortest),
        min(box.end_high, box.start_high + chart.longest),
    )
    chart.pitch = ROW_HEAD + 1 + min(box.end_high - box.end_low, chart.longest - chart.shortest)
    if box.end_low > box.end_high:
        box.start_high = box.start_low - 1
    size = max(box.start_high - box.start_low + 1, 0) * chart.pitch
    if tree.used + size > tree.capacity:
        return False
    cells = tree.cells + tree.used
    chart.cells = cells
    tree.used += size
    for index in range(size):
        cells[index] = TOP
    return True


@kernel
def close_chart(chart: Chart, limit: int) -> None:
    """Find its least cost, and the cells that are live: those below `limit`."""
    live, least = chart.live, TOP
    set_box(live, FAR, -FAR, FAR, -FAR)
    for start in range(chart.box.start_low, chart.box.start_high + 1):
        costs = row(chart, start)
        first, last = ends(chart, start)
        while first <= last and costs[first] >= limit:
            first += 1
        while first <= last and costs[last] >= limit:
            last -= 1
        _head(chart, start)[0], _head(chart, start)[1] = first, last
        if first <= last:
            live.start_low, live.start_high = min(live.start_low, start), start
            live.end_low, live.end_high = min(live.end_low, first), max(live.end_high, last)
            for end in range(first, last + 1):
                least = min(least, costs[end])
    chart.least = least
