"""Costs listed in a table. A unary one has a single column."""

from rnamotif.runtime.jit.decorators import kernel
from rnamotif.wcsp.structs import TOP, Table


@kernel
def table_minimum(
    table: Table, x_low: int, x_high: int, y_low: int, y_high: int
) -> tuple[int, int, int]:
    best = TOP, x_low, y_low
    for x in range(x_low, x_high + 1):
        row = table.costs + ((x - table.first_x) * table.width - table.first_y)
        for y in range(y_low, y_high + 1):
            if row[y] < best[0]:
                best = row[y], x, y
                if row[y] == 0:
                    return best
    return best
