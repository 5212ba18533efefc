"""Weighted CSPs: the solver behind a motif search, and `Problem` for any other use of it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rnamotif.wcsp.checks import ProblemError
    from rnamotif.wcsp.problem import Problem
    from rnamotif.wcsp.result import Result, Solution
    from rnamotif.wcsp.settings import Consistency, Ordering
    from rnamotif.wcsp.state import State
    from rnamotif.wcsp.variable import Variable

__all__ = [
    "Consistency",
    "Ordering",
    "Problem",
    "ProblemError",
    "Result",
    "Solution",
    "State",
    "Variable",
]

# Every motif search imports this package, and needs none of these.
_MODULES = {
    "Consistency": "settings",
    "Ordering": "settings",
    "Problem": "problem",
    "ProblemError": "checks",
    "Result": "result",
    "Solution": "result",
    "State": "state",
    "Variable": "variable",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
