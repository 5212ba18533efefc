"""What a caller's numbers must satisfy. The kernels check nothing, and count in 64 bits."""

import math
import operator
import reprlib
from collections.abc import Mapping, Set
from typing import Any, get_args

from rnamotif.errors import RnamotifError

MAX_K = 10**18
"""Below `structs.TOP`, so the few costs that a kernel adds at once cannot overflow."""
MAX_VALUE = 10**14
MAX_DISTANCE = 2 * MAX_VALUE
"""Below `structs.FAR`."""
MAX_PRODUCT = 2**63 - 1


class ProblemError(RnamotifError, ValueError):
    """A weighted CSP that is wrongly stated, or a wrong question about one."""


def integer(given: Any, what: str, low: int, high: int) -> int:
    try:
        number = operator.index(given)
    except TypeError:
        raise ProblemError(f"{what} must be an integer, not {reprlib.repr(given)}") from None
    if not low <= number <= high:
        raise ProblemError(f"{what} must be from {low:,} to {high:,}, not {number:,}")
    return number


def is_cost(given: Any) -> bool:
    try:
        return operator.index(given) >= 0
    except TypeError:
        return isinstance(given, float) and given == math.inf


def not_a_cost(given: Any, what: str) -> ProblemError:
    return ProblemError(
        f"{what} is {reprlib.repr(given)}, but a cost is an integer from 0 up, or math.inf"
    )


def saturated(cost: Any, k: int) -> int:
    """All costs from k up mean the same."""
    return k if cost == math.inf else min(operator.index(cost), k)


def sized(given: Any, size: int, what: str, unit: str) -> list[Any]:
    """The items of a sequence that must have `size` of them."""
    try:
        # These have a length too, but their items would be read in the wrong sense.
        length = None if isinstance(given, Mapping | Set | str) else len(given)
    except TypeError:
        length = None
    if length != size:
        found = reprlib.repr(given) if length is None else f"{length:,}"
        raise ProblemError(f"{what} must be a sequence of {size:,} {unit}, not {found}")
    return list(given)


def choice(given: Any, choices: Any, what: str) -> None:
    """`choices` is a `Literal`."""
    if given not in get_args(choices):
        raise ProblemError(f"unknown {what} {given!r}; choose from {', '.join(get_args(choices))}")
