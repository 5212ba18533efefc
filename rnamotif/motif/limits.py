"""The largest motifs that are accepted. Anything larger is refused while it is read."""

from math import prod

from rnamotif.motif.alphabet import ANY
from rnamotif.motif.model import Element, Helix, Multiplex, Spacer, String

MAX_BYTES = 64 << 20
MAX_NAME = 200
MAX_PARTS = 3_000
"""Strings, spacers and helix strands in one motif."""
MAX_SPANS = 100
MAX_SITES = 200
MAX_LAYERS = 1_000
"""Of a parallel helix, triplex or quadruplex."""
MAX_LENGTH = 30_000
"""Of an occurrence, and so of every range and pattern."""
MAX_COST = 1_000_000
MAX_ERRORS = 1_000
"""Of one kind, in one element."""
MAX_STATES = 4_000_000
MAX_BAND = 127
MAX_CORRIDOR_BAND = 4_000
MAX_PIECE_COST = 1000
MAX_SLACK = 1_000
"""Of a corridor, in quarter bits."""
MAX_BANDED_LENGTH = 8_000
"""The consensus length of a motif with a band."""
MAX_SEED = 255
"""In quarter bits: seeds are scored in bytes."""
MAX_SEED_WIDTH = 32
MAX_TARGETS = 1_000_000
"""The nucleotides of all targets together."""


def alignment_states(element: Element, has_corridor: bool = False) -> int:
    """The size of the table in which the element's cheapest alignment is found.

    It is 0 where there is no choice to make: no gaps, and optional positions only at the end.
    """
    if isinstance(element, Spacer | Multiplex):
        return 0
    if element.gaps:
        strands = 1 if isinstance(element, String) else 2
        # A corridor keeps the table to the lengths that a window needs.
        longest = len(element.gaps) if has_corridor else element.extent[1]
        return int(len(element.gaps) * (longest + 1) ** strands)
    positions = element.letters if isinstance(element, String) else element.columns
    optional = [position.optional for position in positions]
    rows = len(optional)
    gaps = element.indels if isinstance(element, String) else min(element.bulges, rows - 1)
    if not gaps and optional == sorted(optional):
        return 0
    if not gaps and isinstance(element, String):
        rows -= sum(map(bool.__and__, optional, optional[1:]))
    counters = prod(limit + 1 for limit, most in _error_limits(element) if limit < most)
    return rows * (sum(optional) + 1) * (gaps + 1) ** 2 * counters


def _error_limits(element: String | Helix) -> list[tuple[int, int]]:
    """Each limit, with the most such errors that could be made: it binds only below that."""
    if isinstance(element, String):
        return [(element.mismatches, sum(letter.code != ANY for letter in element.letters))]
    fixed = sum((column.five != ANY) + (column.three != ANY) for column in element.columns)
    return [(element.mismatches, fixed), (element.mispairs, len(element.columns))]
