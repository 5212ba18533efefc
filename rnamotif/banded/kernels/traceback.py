"""Follows a cell of the last table back to the boundaries that give its cost."""

from rnamotif.banded.kernels.cells import (
    cell,
    letter_cost,
    pair_cost,
    position_of,
    read,
    stored,
    widened,
)
from rnamotif.banded.kernels.tables import align_positions, knot_costs, skip_cost
from rnamotif.banded.structs import (
    COSTS,
    DELETE,
    EMPTY,
    HELIX,
    INSERT,
    INSERT3,
    JOIN,
    KNOT_OPEN,
    SPACER,
    Plan,
    Step,
    Window,
)
from rnamotif.jit.decorators import inline, kernel
from rnamotif.jit.memory import Bytes

NOWHERE = -1


@inline
def _gap_cost(gap: Bytes, length: int) -> int:
    return widened(gap[0]) + (length - 1) * gap[1] if length else 0


@kernel
def _through_positions(
    window: Window, plan: Plan, step: Step, left: int, right: int, cost: int
) -> tuple[int, int]:
    """The drifts inside a string or helix that is matched."""
    kept, paired, after_deletion = plan.step_count + plan.knot_count, int(step.kind == HELIX), 0
    align_positions(window, plan, step, kept)
    for index in range(step.size):
        position = position_of(plan, step, index)
        before, placed = stored(window, kept + 3 * index), stored(window, kept + 3 * index + 1)
        deleted, five = stored(window, kept + 3 * index + 2), window.codes[step.left + index + left]
        for inserted in range(right + 1 if paired and not after_deletion else 1):
            wanted, inner = cost - _gap_cost(position + INSERT3, inserted), right - inserted
            three = window.codes[step.right - 1 - index + inner]
            own = (
                pair_cost(position, five, three) if paired else letter_cost(position + COSTS, five)
            )
            if cell(window, placed, left, inner) + own == wanted:
                right, cost, after_deletion = inner, wanted - own, 0
                break
            own = widened(position[DELETE + after_deletion])
            if cell(window, deleted, left - 1, inner + paired) + own == wanted:
                left, right, cost = left - 1, inner + paired, wanted - own
                after_deletion = int(cell(window, placed, left, right) != cost)
                break
        for inserted in range(0 if after_deletion else window.width - left):
            rest = cell(window, before, left + inserted, right)
            if rest + _gap_cost(position + INSERT, inserted) == cost:
                left, cost = left + inserted, rest
                break
    return left, right


@kernel
def _through_skip(window: Window, step: Step, left: int, right: int, cost: int) -> tuple[int, int]:
    """The drifts inside an element that is skipped, or NOWHERE."""
    inner, wanted = stored(window, step.inner), cost - skip_cost(window, step)
    fewest = step.size - step.skip_longest
    for five in range(fewest, step.size + 1 if wanted >= 0 else 0):
        for three in range(fewest, step.size + 1) if step.kind == HELIX else range(1):
            if cell(window, inner, left - five, right + three) == wanted:
                return left - five, right + three
    return NOWHERE, NOWHERE


@kernel
def _through(window: Window, plan: Plan, index: int, left: int, right: int) -> tuple[int, int]:
    """The drifts of the stretch that a step extends."""
    step = plan.steps[index]
    cost, inner = cell(window, stored(window, index), left, right), stored(window, step.inner)
    if step.kind == SPACER:
        for length in range(step.shortest, step.longest + 1):
            own = plan.data[step.data + length - step.shortest]
            if cell(window, inner, left + length - step.size, right) + own == cost:
                return left + length - step.size, right
    if step.knot >= 0:
        is_matched = cell(window, inner, left, right) + read(knot_costs(window, step), left) == cost
        if step.kind == KNOT_OPEN:
            window.knots[step.knot].five_drift = left if is_matched else window.width
        else:
            window.knots[step.knot].three_drift = left if is_matched else window.width
        if is_matched:
            return left, right
    skipped = _through_skip(window, step, left, right, cost)
    if skipped[0] != NOWHERE:
        return skipped
    return _through_positions(window, plan, step, left, right, cost)


@kernel
def trace_back(window: Window, plan: Plan, index: int, left: int, right: int) -> None:
    """Sets `window.values` for the boundaries within a step's stretch."""
    while True:
        step = plan.steps[index]
        window.values[step.first], window.values[step.last] = step.left + left, step.right + right
        if step.kind == EMPTY:
            return
        if step.kind == JOIN:
            cost, middle = cell(window, stored(window, index), left, right), 0
            lefts, rights = stored(window, step.inner), stored(window, step.other)
            while cell(window, lefts, left, middle) + cell(window, rights, middle, right) != cost:
                middle += 1
            trace_back(window, plan, step.inner, left, middle)
            index, left = step.other, middle
        else:
            left, right = _through(window, plan, index, left, right)
            index = step.inner
