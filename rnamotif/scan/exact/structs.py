"""A scan's memory, as both Python and the kernels see it."""

from rnamotif.runtime.jit.memory import Bytes, Counts, Ints, Pointer, Struct, struct
from rnamotif.wcsp.structs import Solver

PLUS, MINUS = range(2)

# A row of `Job.rows`. Rows sort in the order of output. Start and end are indices into the chunk,
# the end exclusive, and the values are the boundaries on the row's own strand.
ROW_START, ROW_END, ROW_STRAND, ROW_MOTIF, ROW_COST, ROW_VALUES = range(6)

# A row of `Job.details`: the record in the chunk, then a row as above with the coordinates of the
# output and boundaries from 0, then the costs of the parts and spans.
DETAIL_RECORD, DETAIL_ROW = range(2)

ROWS_FULL = -1
"""A status beside the solver's."""


@struct
class Records(Struct):
    """Record 0 goes on from the chunk before. The others are those of a `Block`."""

    count: int
    starts: Ints
    shift: int  # from the block's indices to the chunk's
    headers: Bytes
    header_ends: Ints
    first_header: Bytes
    first_header_size: int
    first_start: int


@struct
class Strand(Struct):
    """A stretch of the chunk, 5' to 3', between two barriers."""

    codes: Bytes
    stamp: int


@struct
class Query(Struct):
    """One motif."""

    solver: Pointer[Solver]
    name: Bytes
    name_size: int
    brackets: Bytes  # by part
    slots: Ints  # by function
    cost_count: int
    shortest: int
    pivot_low: int  # where the variable that windows confine lies, from an anchor
    pivot_high: int
    offsets: Ints  # of each variable from the pivot: the least, then the most
    low: Ints
    high: Ints


@struct
class Job(Struct):
    """Find the hits that start in `owned` codes from `first` on, and lie in `size` of them."""

    codes: Bytes
    first: int
    owned: int
    size: int
    records: Records
    strands: Pointer[Strand]
    queries: Pointer[Query]
    span: int  # of the longest hit

    # One motif on one strand.
    strand: int
    query: int
    ceiling: int
    anchors: Ints
    anchor_count: int  # -1 for everywhere
    window: int
    laid: int  # the minus strand is written, where it is needed, up to here
    stretch_start: int  # the current stretch between barriers
    stretch_end: int
    windows: int

    # The hits.
    rows: Ints
    row_size: int
    row_count: int
    row_capacity: int
    order: Ints
    spare: Ints
    rendered: int
    detailed: int
    details: Ints
    detail_size: int
    text: Bytes
    text_capacity: int
    marks: Counts
    letters: Bytes
    complements: Bytes
    symbols: Bytes  # by mark
