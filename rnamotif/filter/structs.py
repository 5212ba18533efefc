"""The filter's memory, as both Python and the kernels see it.

A stage is a list of steps that compute grids of costs, one byte a cost. The first stage is *dense*:
a vector holds neighbouring anchors, and one nucleotide further is one byte further. Later stages
are *sparse*: their survivors' surroundings are transposed, so that a vector holds LANES unrelated
anchors, and one nucleotide further is one vector further. The same kernels serve both.
"""

from rnamotif.jit.memory import Bytes, Ints, Pointer, Struct, struct

DEAD = 255
"""A cost above any bound. Sums stop there."""

ROW_SIZE = 32
"""A row of a pattern: 16 costs, then 16 error counts, by 4 * (one base) + (another)."""

MAX_GAPS = 31
NOISE_SIZE = 1 << 12

# Step.kind
JOIN, KEEP_START, KEEP_END, STRING, GAPPED_STRING, HELIX, BULGED_HELIX, CONTACT, TOTAL = range(9)

# Step.turn: it alone writes its target, each cell once; it is the first of several; it is later.
SOLE, FIRST, LATER = range(3)


@struct
class Grid(Struct):
    """The least cost of a stretch of the motif, by length and by start relative to the anchor."""

    data: Bytes
    pitch: int  # bytes from one length to the next
    stride: int  # bytes from one start to the next; 0 for a gap, whose data are zeros
    size: int
    shortest: int
    longest: int
    spacing: int  # between the lengths that occur
    start_low: int
    start_high: int
    end_low: int
    end_high: int
    length_costs: Bytes


@struct
class Step(Struct):
    kind: int
    turn: int
    target: Grid
    left: Grid  # for a helix, what it encloses
    right: Grid
    # A string or a helix:
    rows: int
    tables: Bytes
    offsets: Ints  # for a contact or a string without gaps, of the two letters of each row
    length: int  # a string's letters, or a helix's fewest columns
    column_costs: Bytes  # by number of columns
    errors: int  # the most allowed; 0 if none are counted
    gaps: int
    gap_cost: int
    deletions: int


@struct
class Stage(Struct):
    steps: Pointer[Step]
    step_count: int
    stride: int
    width: int  # anchors at a time
    bound: int
    plane: Bytes  # the bases, from the first anchor on
    reach_low: int
    reach_high: int
    totals: Bytes
    states: Bytes
    worthwhile: int  # the solver is quicker on fewer anchors than this
    passed: int


@struct
class Cascade(Struct):
    stages: Pointer[Stage]
    stage_count: int
    plane: Bytes
    first: int
    last: int
    anchors: Ints


@struct
class Encoding(Struct):
    codes: Bytes
    size: int
    plane: Bytes
    base_of: Bytes  # by code
    unknown: Bytes  # by code: 3 if any base will do
    noise: Bytes
