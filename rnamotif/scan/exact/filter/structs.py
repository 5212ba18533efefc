"""The filter's memory, as both Python and the kernels see it.

A stage is a list of steps that compute grids of costs, one byte a cost. The first stage is *dense*:
a vector holds neighbouring anchors, and one nucleotide further is one byte further. Later stages
are *sparse*: their survivors' surroundings are transposed, so that a vector holds LANES unrelated
anchors, and one nucleotide further is one vector further. The same kernels serve both.

A dense stage may be *packed*. It then tests hard limits only, and a cell is one bit, which is set
where a limit is broken. The strand is cut into SEGMENTS equal parts, and each has one bit of every
byte. One nucleotide further is thus still one byte further, and a vector holds 8 times the anchors.

Stages and steps hold offsets and no pointers. So they can be stored on disk and shared by threads,
and all the motifs of a thread work in the same scratch memory.
"""

from rnamotif.runtime.jit.memory import Bytes, Ints, Pointer, Struct, struct

DEAD = 255
"""A cost above any bound. Sums stop there."""

ROW_SIZE = 32
"""A row of a pattern: 16 costs, then 16 error counts, by 4 * (one base) + (another)."""

SEGMENTS = 8
MOST_PACKED_ERRORS = 3
PACKED_ROW_SIZE = 16
"""A row of a packed pattern has bytes that are 0 or 255, at the following offsets."""
MUST_PAIR, NO_WOBBLE, TESTS_LETTERS, FIVE_TEST, THREE_TEST = 0, 1, 2, 4, 8
"""The test of a letter has four bytes, which `kernels/packed.py` explains."""

NOISE_SIZE = 1 << 16
MAX_MEMORY = 24 << 20
"""Of scratch, for one stage."""
MAX_REACH = 1 << 20
"""How far from its first anchor a stage may read."""
ZEROS = -MAX_MEMORY
"""The offset of scratch that is never written."""
FREE = -1
"""In place of the offset of a table of costs."""

# StageStep.kind
STRING, DENSE_STRING, ONE_GAP_STRING, BANDED_STRING, GAPPED_STRING = range(5)
HELIX, BULGED_HELIX, CONTACT, LOOKUP = range(5, 9)
JOIN, JOIN_BY_START, FOLD, SLIDE, TOTAL = range(9, 14)
PACKED_STRING, PACKED_HELIX, PACKED_BULGED_HELIX = range(14, 17)

# StageStep.turn: it writes each cell of its target once; it fills the target with DEAD first;
# it follows another step with the same target.
SOLE, FIRST, LATER = range(3)


@struct
class Grid(Struct):
    """The least cost of a stretch of the motif, by length and by start relative to the anchor."""

    offset: int  # into the scratch
    pitch: int  # bytes from one length to the next
    stride: int  # bytes from one start to the next; 0 for a gap, whose cells are zeros
    size: int
    shortest: int
    longest: int
    start_low: int
    start_high: int
    end_low: int
    end_high: int
    length_costs: int  # offset into the tables, or FREE


@struct
class StageStep(Struct):
    kind: int
    turn: int
    target: Grid
    left: Grid  # for a helix what it encloses, and for a string without gaps a line to add to
    right: Grid
    rows: int
    tables: int  # offset into the tables
    offsets: int  # offset into the numbers, where each row has two
    # A string or a helix:
    length: int  # a string's letters, or a helix's fewest columns
    column_costs: int  # offset into the tables; by number of columns
    errors: int  # the most allowed; 0 if none are counted
    gaps: int
    gap_cost: int
    deletions: int
    first_check: int  # the rows after which all lanes are likely to be above the bound
    fraction_bits: int  # its own costs are this much finer than the bound


@struct
class StageLayout(Struct):
    """What is fixed about a stage."""

    first_step: int
    step_count: int
    stride: int
    width: int  # bytes of anchors at a time
    is_packed: int
    bound: int
    reach_low: int
    reach_high: int
    # Offsets into the scratch:
    gathered: int  # the anchors' own row of a sparse stage's letters
    totals: int
    states: int
    worthwhile: int  # the solver is quicker on fewer anchors than this


@struct
class Stage(Struct):
    """The stage that is running."""

    steps: Pointer[StageStep]
    step_count: int
    stride: int
    width: int
    is_packed: int
    bound: int
    origin: int  # the first anchor of a dense block
    plane: Bytes  # the bases, from the first anchor on
    to_second: int  # from a dense stage's first plane to its second
    totals: Bytes
    states: Bytes
    scratch: Bytes
    scratch_ints: Ints  # the same memory
    tables: Bytes
    numbers: Ints
    cancelled: Ints


@struct
class Encoding(Struct):
    """One strand, in the forms that stages read. Each form is made when a stage first needs it."""

    codes: Bytes  # always of the plus strand, with a barrier at each end
    size: int
    span: int  # of the longest hit
    is_minus: int
    base_of: Bytes  # by code of the plus strand: 16 bases of that strand, then 16 of the other
    unknown: Bytes  # by code: 255 if any base will do
    noise: Bytes
    to_second: int
    bases: Bytes  # the second plane has 4 * (a base) + (the next)
    has_bases: int
    bit_of: Bytes  # by segment, three tables by code: its high bit, its low bit, and unknown
    packed_plus: Bytes  # the bases' high bits; the second plane has the low bits
    packed_minus: Bytes
    has_packed_plus: int
    has_packed_minus: int
    starts: Ints  # room for LANES places


@struct
class Cascade(Struct):
    layouts: Pointer[StageLayout]
    order: Ints  # the stages to run: a dense one, then sparse ones
    stage_count: int
    steps: Pointer[StageStep]
    passed: Ints  # by place in the order, the anchors that were left
    stage: Stage
    encoding: Pointer[Encoding]
    last: int  # the anchors to test are those from 1 to here
    anchors: Ints
    counts: Ints  # room for SEGMENTS numbers
