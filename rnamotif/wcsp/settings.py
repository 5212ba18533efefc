"""The choices that change how the solver searches, and never what it finds."""

from typing import Literal, NamedTuple

Consistency = Literal["nc", "ac", "bac", "bac-0ic", "piecewise", "hybrid"]
VariableOrder = Literal["listed", "outside-in", "smallest-domain"]
ValueOrder = Literal["ascending", "cheapest-bound", "split"]

DEFAULT_CONSISTENCY: Consistency = "bac-0ic"

PIECES = 4
"""The intervals that `piecewise` cuts a domain into."""
HYBRID_SIZE = 16
"""From this many values down, `hybrid` keeps a domain with holes."""
MEMORY_LIMIT = 4 << 30
"""The most bytes that `nc` and `ac` may spend on per-value costs."""


class Ordering(NamedTuple):
    variables: VariableOrder = "outside-in"
    values: ValueOrder = "split"
