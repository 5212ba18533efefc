"""Semi-convex costs on a distance: spacers, spans and precedences."""

from rnamotif.runtime.jit.decorators import inline
from rnamotif.wcsp.structs import TOP, Distance


@inline
def distance_cost(distance: Distance, length: int) -> int:
    too_short = (distance.ideal_low - length) * distance.short
    too_long = (length - distance.ideal_high) * distance.long
    return min(max(too_short, too_long, 0), distance.cap)


@inline
def distance_minimum(
    distance: Distance, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    """The least cost over a box, and where. It lies in the valley, not at a corner."""
    shortest = max(y_low - x_high, distance.low)
    longest = min(y_high - x_low, distance.high)
    if shortest > longest:
        return TOP, x_low, y_low
    length = min(max(distance.ideal_low, shortest), longest)
    x = max(x_low, y_low - length)
    return distance_cost(distance, length), x, x + length
