"""Plans that the planner would never choose. None of them may lose a hit."""

from contextlib import contextmanager

import pytest

from rnamotif.scan.exact.filter import planner, prices
from rnamotif.scan.exact.filter.plan import Plan


@contextmanager
def any_plan(random):
    """Any anchor and any stages, which all run however few anchors are left."""

    def winners(candidates, follow_ups, step):
        candidates = list(candidates)
        return random.sample(candidates, min(len(candidates), len(follow_ups), 2))

    def cascade(plan, rates, size):
        dense = [index for index, it in enumerate(plan.estimates) if it.is_dense]
        return [random.choice(dense), *range(len(dense), len(rates))]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(planner, "winners", winners)
        patch.setattr(planner, "BOUNDARY_CYCLES", 1e12)
        patch.setattr(Plan, "cascade", cascade)
        patch.setattr(prices, "FEWEST_ROWS_READ", random.choice([1, 4]))
        yield
