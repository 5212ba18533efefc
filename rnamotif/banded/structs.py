"""The banded filter's memory, as both Python and the kernels see it."""

from rnamotif.jit.memory import Bytes, Ints, Pointer, Struct, struct
from rnamotif.wcsp.structs import Bias

INFINITE = 0xFFFF
"""In a table: impossible, or a cost of at least this."""
FORBIDDEN = 255
"""In a plan's bytes. A real cost that is too high for a byte is stored as one less."""
NO_STEP = -1

# Step.kind
EMPTY, STRING, SPACER, HELIX, JOIN, KNOT_OPEN, KNOT_CLOSE = range(7)

# The bytes of one letter or column in `Plan.data`: its gap costs, then those of its bases.
INSERT, INSERT3, DELETE, COSTS = 0, 2, 4, 6
LETTER_SIZE, COLUMN_SIZE = COSTS + 4, COSTS + 16

# The bytes of one position in `Plan.gapped_scores`: a score for each code, then its gap scores.
SEED_INSERT, SEED_DELETE, SEED_SIZE = 16, 18, 20


@struct
class Step(Struct):
    """Makes the table of a stretch of the motif from the tables of earlier steps."""

    kind: int
    inner: int  # the step that it extends; for a JOIN, the one on the left
    other: int  # the right side of a JOIN, or the KNOT_CLOSE of a KNOT_OPEN
    first: int  # the boundaries of the stretch
    last: int
    left: int  # and their consensus offsets
    right: int
    size: int  # the consensus length of what it adds; for a JOIN, of the left side
    data: int  # where its costs start in `Plan.data`
    shortest: int  # of a spacer
    longest: int
    skip_cost: int
    skip_longest: int  # -1 if it cannot be skipped
    knot: int  # which crossing helix it is a strand of


@struct
class Plan(Struct):
    """One motif."""

    length: int
    band: int
    ceiling: int
    has_bias: int
    bias: Bias
    step_count: int
    steps: Pointer[Step]
    knot_count: int
    data: Bytes
    has_seed: int
    ungapped: int
    gapped: int
    width: int
    ungapped_scores: Bytes  # for each two positions, by dinucleotide
    gapped_scores: Bytes


@struct
class Segment(Struct):
    """A stretch of the padded strand that has no barrier."""

    start: int
    end: int
    shift: int  # from its positions to those of the strand as it was given


@struct
class Candidate(Struct):
    diagonal: int
    segment: int
    ungapped: int
    gapped: int


@struct
class Knot(Struct):
    """A crossing helix, while its 5' strand is being placed. The last drift stands for skipping."""

    excluded: Ints  # by drift of the 5' strand: 0, or the depth of the branch that ruled it out
    five: Bytes  # by drift, the share of the helix's cost that each strand bears
    three: Bytes
    five_drift: int  # in the last traceback
    three_drift: int


@struct
class Window(Struct):
    """A table has a row for each drift on the left, and in it a 16-bit cell for each on the right.

    Drifts count from 0, for -band. A row above and below, and cells after each row, are INFINITE.
    """

    codes: Bytes  # from where drift 0 puts the motif's start
    start: int  # the range of `codes` that a placement may cover
    end: int
    width: int
    row_size: int  # in bytes: the cells that vectors cover, then the whole row and table
    stride: int
    table_size: int
    memory: Bytes  # the tables of the steps, then those of the knots, then of single columns
    placed: Bytes  # the table being made
    deleted: Bytes  # the same, where the position before was deleted
    spare: Bytes
    beyond: Bytes  # a row that is INFINITE past the last drift, and 0 before
    pair_costs: Bytes  # a row for each 5' code
    knots: Pointer[Knot]
    counts: Ints  # of the bases before each position
    counted: int
    values: Ints  # the boundaries of the last traceback
    best_rank: int
    is_boxed: int  # whether each boundary is kept to a range of positions in `Job.codes`
    origin: int  # the position of `codes`
    low: Ints
    high: Ints


@struct
class Job(Struct):
    """One strand of a stretch of sequence, against every plan."""

    source: Bytes  # barriers follow it
    size: int
    shortest: int  # of any placement
    padding: int
    codes: Bytes
    dinucleotides: Bytes
    base_tables: Bytes  # by code: 4 times its base, then its base; 128 if it is ambiguous
    segments: Pointer[Segment]
    segment_count: int

    plans: Pointer[Plan]
    plan_count: int
    plan: int  # the one being searched
    ceiling: int
    cancelled: Ints

    candidates: Pointer[Candidate]
    candidate_count: int
    candidate: int  # the next to align
    starts: Ints
    letters: Bytes  # of a batch of candidates, one a lane
    scores: Bytes
    window: Window
    window_count: int
    branch_count: int

    # The cheapest placement in the last window, in positions of `codes`.
    cost: int
    boundaries: Ints
