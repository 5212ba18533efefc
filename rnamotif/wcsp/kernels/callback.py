"""Costs that a function of the caller's computes."""

from rnamotif.runtime.jit.decorators import call, kernel
from rnamotif.wcsp.structs import TOP, Callback


@kernel
def callback_minimum(
    callback: Callback, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    """Along a variable with a single peak, only the two ends can be least (Theorems 3 and 4)."""
    x_step = max(x_high - x_low, 1) if callback.semi_convex_x else 1
    y_step = max(y_high - y_low, 1) if callback.semi_convex_y else 1
    best = TOP, x_low, y_low
    for x in range(x_low, x_high + 1, x_step):
        for y in range(y_low, y_high + 1, y_step):
            cost = call(callback.address, x, y)
            if cost < best[0]:
                best = cost, x, y
                if cost == 0:
                    return best
    return best
