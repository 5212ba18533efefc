"""When to try a shortcut that may run out of its budget.

Neighbouring windows are alike. So each time in a row that it runs out, it sits out more of them.
"""

from rnamotif.runtime.jit.decorators import inline
from rnamotif.wcsp.structs import Backoff

LONGEST_REST = 255


@inline
def sits_out(backoff: Backoff) -> bool:
    """Asked once for each window."""
    if not backoff.rest_left:
        return False
    backoff.rest_left -= 1
    return True


@inline
def note_outcome(backoff: Backoff, ran_out: bool) -> None:
    if ran_out:
        backoff.rest = backoff.rest_left = min(4 * backoff.rest + 3, LONGEST_REST)
    else:
        backoff.rest >>= 1
