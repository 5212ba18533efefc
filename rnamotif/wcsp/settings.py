"""The choices that change how the solver searches, and never what it finds."""

from typing import Literal, NamedTuple

Consistency = Literal["nc", "ac", "bac", "bac-0ic", "piecewise", "hybrid"]
VariableOrder = Literal["listed", "outside-in", "smallest-domain"]
ValueOrder = Literal["ascending", "cheapest-bound", "split"]

DEFAULT_CONSISTENCY: Consistency = "bac-0ic"


class Ordering(NamedTuple):
    variables: VariableOrder = "outside-in"
    values: ValueOrder = "split"
