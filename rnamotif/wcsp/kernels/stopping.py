"""Lets a search be stopped: by another thread, or when it has used up its allowance of work."""

from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Ints


@inline
def is_stopped(cancelled: Ints, steps: int) -> bool:
    """Counts some steps of work, and returns whether the search must end.

    `cancelled` holds the flag that ends it, and then the steps that are left, or 0 for any number.
    A step is about one cell of a dynamic programme.
    """
    if cancelled[1]:
        cancelled[1] -= steps
        if cancelled[1] <= 0:
            cancelled[0] = True
    return cancelled[0] != 0
