"""The solver's memory, as both Python and the kernels see it.

Cost functions are never changed. What has been projected out of them is kept as cost differences:
one for each function, one for each variable, and a *cell* for each tracked value. A cell holds the
cost projected onto its value, then how much of it came from each of the variable's functions.
BAC* tracks the bounds only, and AC* every value.
"""

from rnamotif.runtime.jit.memory import Bytes, Ints, Pointer, Struct, struct

TOP = 1 << 60
"""Forbidden, whatever k is."""
FAR = 1 << 48
"""Beyond any value or distance."""

NO_GAP = 1 << 40
"""The cost of a forbidden gap: above any real cost, and safe to add up."""
SKEW_FRACTION = 20
"""The bits after the binary point in `Bias.terms`."""
GAPPED_HEAD = 4
"""Ints before the costs in a gapped function's cache entry."""

# Function.kind
DISTANCE, TABLE, CALLBACK, STRING, HELIX, LAYERS, GAPPED, BIAS, CUT = range(9)
MAX_ARITY = 8

# Solver.value_order
ASCENDING, CHEAPEST_BOUND, SPLIT = range(3)

# Solver.status: why a search stopped. The caller makes room and starts again.
FINISHED, RESULTS_FULL, STACK_FULL, TRAIL_FULL, CANCELLED, OUT_OF_NODES = range(6)

# Indices into Solver.memory that are no tracked value's cell.
REMOVED = -1
INTERIOR = 0
"""A cell of zeros, shared by all untracked values."""

# An entry of an aligner's table: RULED_OUT, or a cost above these flags.
RULED_OUT = -1
MISMATCH_5, MISMATCH_3, MISPAIR = 1, 2, 4
FLAG_BITS = 3

# How a letter fits, in a trace.
MARK_MISMATCH, MARK_MISPAIR, MARK_INSERTED = 1, 2, 4
SLOT_SHIFT = 8
"""A traceback gives each letter those flags, and above them its slot in its string or helix strand.

The letter at position p, counted from 0 and from a helix's outer end, has slot 2p + 1. The even
slots between those hold inserted letters.
"""
MARK_FLAGS = (1 << SLOT_SHIFT) - 1

# Ints before the costs in an aligner's cache entry, and before the values in a result.
ENTRY_START, ENTRY_END, ENTRY_COUNT, ENTRY_COSTS = range(4)
RESULT_COST, RESULT_SLOT, RESULT_VALUES = range(3)

LAYER_ALONE = 4 + 16 + 64 + 256
"""A layer's table has an entry for the bases of its first track, of its first two, and so on.
From here on it has four for each track alone. Each is the least over the other tracks' bases."""

# Subtree.kind. The first two have children.
SEQUENCE, ENCLOSURE, LEAF, OPENING_STRAND, CLOSING_STRAND = range(5)
ROW_HEAD = 2
"""Ints before the costs in a row of a chart."""
NO_ROOM = -1
"""In place of a bound, when the charts do not fit their memory."""

NODES_A_RESULT = 4

MAX_CONTEXT = 13
MEMO_SEARCH, MEMO_POSITION, MEMO_COST, MEMO_VALUES = range(4)
MEMO_SIZE = MEMO_VALUES + MAX_CONTEXT


@struct
class Distance(Struct):
    """A hard range on `y - x`, and a cost that rises on both sides of the ideal part."""

    low: int
    high: int
    ideal_low: int
    ideal_high: int
    short: int
    long: int
    cap: int


@struct
class Table(Struct):
    costs: Ints
    first_x: int
    first_y: int
    width: int


@struct
class Callback(Struct):
    address: int
    semi_convex_x: int
    semi_convex_y: int


@struct
class Node(Struct):
    """A partial alignment."""

    five: int  # letters taken on the 5' strand, or by a string
    three: int
    columns: int
    gaps: int
    mismatches: int
    mispairs: int
    cost: int
    parent: int
    slot: int


@struct
class Aligner(Struct):
    """A string or a helix: one row a letter or column, each with a table by code."""

    paired: int
    rows: int
    tables: Ints
    table_of: Ints
    optional: Ints  # by row: 0 if required, else how many letters or columns it may take
    gapless: int  # no gaps, and optional rows last: each length has one alignment
    tail: int  # if not 0, the same but for this many required rows after the optional ones
    shortest: int
    longest: int
    length_costs: Ints  # by number of columns
    gaps: int
    gap_cost: int
    gap_letters: int
    deletions: int
    counted: int  # the flags whose limit can be passed
    mismatches: int
    mispairs: int
    cache: Ints
    cache_mask: int
    entry_size: int
    nodes: Pointer[Node]
    node_count: int
    row_start: int
    slots: Ints
    slot_mask: int


@struct
class Track(Struct):
    """One strand of a multiplex, or one position of a site."""

    backward: int
    shift: int  # from its variable to the letter of the first layer
    gap_low: int  # from the end of the track before to the start of this one
    gap_high: int
    # While a minimum is sought:
    first: int  # the starts that are left
    last: int
    start: int
    projected: int  # the cost moved onto the variables of the tracks before
    most_later: int  # the most that can have been moved onto those of the tracks after


@struct
class Layers(Struct):
    """Tracks of one length, read side by side. Each has two variables, its start and its end."""

    count: int
    tracks: Pointer[Track]
    has_width: int  # 0 for a site, whose tracks start and end at the same variable
    shortest: int
    longest: int
    length_costs: Ints
    mispairs: int
    mispair_cost: int
    tables: Ints
    table_of: Ints  # by layer


@struct
class GappedRow(Struct):
    """One letter or column. A gap that is forbidden costs NO_GAP."""

    table: Ints  # by base or unknown letter; for a pair at 5 * (5' index) + (3' index)
    insert_open: int
    insert_extend: int
    insert3_open: int
    insert3_extend: int
    delete_open: int
    delete_extend: int


@struct
class Gapped(Struct):
    """A string or a helix with priced gaps."""

    paired: int
    row_count: int
    rows: Pointer[GappedRow]
    longest: int
    has_unknown: int  # if not, an ambiguous letter does as badly as the worst of its bases
    five_low: int  # where a band lets it start. Each row moves that on by one
    five_high: int
    three_low: int  # the same for the end of a helix, which each row moves back
    three_high: int
    planes: Ints  # of the last alignment
    cache: Ints
    cache_mask: int
    entry_size: int


@struct
class Skipping(Struct):
    """For `cost`, each strand may be any 0 to `longest` letters."""

    allowed: int
    cost: int
    longest: int


@struct
class Bias(Struct):
    allowance: int
    terms: Ints  # as `motif.bias.skew_terms`


@struct
class Cut(Struct):
    five_cost: int  # of each end
    three_cost: int
    is_missing: Bytes  # by position


@struct
class Function(Struct):
    kind: int
    arity: int
    scope: Ints
    fields: Ints  # by place in the scope: this function's index in the variable's cells
    supports: Ints  # the last found: for c0, then for each bound; a cost and MAX_ARITY values
    reach: int  # the most that two values of an allowed tuple differ
    closed_at: int  # how much of the variable order covers the scope
    in_arm: int  # whether it applies only where these two variables differ
    arm_first: int
    arm_last: int
    is_deferred: int  # whether it is left alone until its variables are fixed
    pending: int
    changed_low: int  # while pending, the hull of the values that its variables lost
    changed_high: int
    distance: Distance  # for a helix, the hard range between its strands
    table: Table
    callback: Callback
    aligner: Aligner
    layers: Layers
    gapped: Gapped
    skipping: Skipping
    bias: Bias
    cut: Cut


@struct
class Link(Struct):
    """`low <= other - this <= high`"""

    other: int
    low: int
    high: int


@struct
class Variable(Struct):
    degree: int
    functions: Ints
    places: Ints  # its place in each function's scope, or -1 if it is only an end of the arm
    link_count: int
    links: Pointer[Link]
    unary: int  # a function, or -1
    leaps: int  # all its functions have constant-time minima
    cell_size: int
    bound_cells: int
    value_cells: int
    capacity: int  # a domain this small keeps a cell for every value
    moved: int


@struct
class Domain(Struct):
    lb: int
    ub: int
    delta: int
    enumerated: int
    base: int  # the value of the first cell, when enumerated
    support: int
    checked_slack: int


@struct
class Piece(Struct):
    lb: int
    ub: int


@struct
class Subtree(Struct):
    kind: int
    first: int  # the variables at its ends
    last: int
    distance: Distance  # between them
    function: int  # its string or helix, or -1
    left: int  # for an enclosure what it encloses, and for a closing strand the opening one
    right: int


@struct
class Box(Struct):
    start_low: int
    start_high: int
    end_low: int
    end_high: int


@struct
class Chart(Struct):
    """A subtree's least cost by start and end."""

    cells: Ints
    pitch: int  # ints from one row to the next
    shortest: int
    longest: int
    box: Box  # the cells that it has
    live: Box  # those that may be part of a solution
    least: int


@struct
class Backoff(Struct):
    rest: int  # the windows that a shortcut sits out, as last set
    rest_left: int


@struct
class Tree(Struct):
    count: int  # 0 if the search does without
    in_use: int  # for the current search
    order: Ints  # takes the place of the solver's while the tree is in use
    node_budget: int  # BAC* alone gets this many nodes in a window, before the tree takes over
    backoff: Backoff  # of BAC* alone
    subtrees: Pointer[Subtree]  # children before parents
    charts: Pointer[Chart]  # by subtree: those of the window, then those of the current node
    others: Ints  # the functions that are not in the tree
    other_count: int
    cutset: int  # with this much of the variable order fixed, the bound is the wanted optimum
    drops_enclosing: int  # a result is not wanted if a cheaper one lies inside it
    low: Ints  # the domains that a pass starts from, or leaves
    high: Ints
    cells: Ints  # `capacity` costs, then as many budgets
    capacity: int
    used: int
    used_by_window: int


# Check.way: through the cache of costs by length; directly, for a string or helix of one length;
# directly, for a helix of fixed columns whose bulges the four boundaries tell.
CACHED, RIGID, BULGED = range(3)


@struct
class Check(Struct):
    function: int
    strands: int  # how many are placed; 0 for only the outer ends of a string or helix
    is_last: int
    way: int


@struct
class ListingStep(Struct):
    """One variable of a listing. Its links and its twin name only variables placed before."""

    variable: int
    room_before: int  # its least distance from the first variable
    room_after: int
    link_count: int
    links: Pointer[Link]
    has_twin: int
    twin: Ints  # a, b and c: its value can only be a + b - c
    opened: int  # a function whose outer ends limit its value, or -1
    growing: int  # a helix whose inner ends do, or -1
    lenient_row: int  # of that helix: no column does better
    check_count: int
    checks: Pointer[Check]
    # While solutions are listed:
    low: int  # its domain
    high: int
    next: int  # the values left to try
    last: int
    cost_before: int


@struct
class Listing(Struct):
    in_use: int
    steps: Pointer[ListingStep]
    values: Ints
    saved: int  # the tries that earlier windows were allowed and did not need
    backoff: Backoff


@struct
class Band(Struct):
    """The tables of a motif with a band, as the search asks them."""

    address: int  # of the C function that answers, or 0
    request: int  # its argument
    low: Ints  # the box that they were last asked about
    high: Ints
    cost: int  # a limit while they are asked; then their optimum, or -1 if it is not below that
    values: Ints  # the first placement that has this cost
    loose: Ints  # the functions that they do not hold
    loose_count: int


@struct
class Solver(Struct):
    # The problem.
    size: int
    variables: Pointer[Variable]
    function_count: int
    functions: Pointer[Function]  # cheapest to revise first; unary ones follow uncounted
    sequence: Bytes
    sequence_length: int
    sequence_stamp: int
    ceiling: int  # k at the root
    limit: int  # if not 0, a lower k for the current search alone
    tree: Tree
    listing: Listing
    band: Band

    # The consistency.
    piece_count: int
    empty_inverse: int
    forward_checking: int

    # The state. `memory` starts with the frame, which is copied at each level of the search.
    # The cells of enumerated domains come after it, and are restored from the trail.
    memory: Ints
    frame_size: int
    domains: Pointer[Domain]
    pieces: Pointer[Piece]
    deltas: Ints
    c0: int
    k: int
    depth: int
    stack: Ints
    max_depth: int
    trail: Ints
    trail_size: int
    trail_capacity: int

    # Propagation.
    first_pending: int
    moved: Ints
    moved_head: int
    moved_count: int
    unchecked: int  # node consistency may be lost
    low: Ints  # the box in which a minimum is sought
    high: Ints
    found: Ints  # the tuple that has it, laid out as a support

    # The search.
    order: Ints
    keys: int  # this much of the order tells results apart; the rest is optimised
    bounds_suffice: int  # whether c0 and the lower bounds may stand for the optimum of the rest
    dynamic: int
    value_order: int
    ordered_ties: int  # of equals the first is wanted; with a band, the first of the longest
    contexts: Ints
    memo: Ints
    memo_keys: Ints
    memo_mask: int
    searches: int
    results: Ints
    result_count: int
    result_capacity: int
    result_slots: Ints
    result_mask: int
    incumbent: int
    keep: int  # if not 0, only this many of the cheapest results are wanted
    kept: Ints
    kept_count: int
    nodes: int
    node_limit: int  # 0 for none. Each result adds NODES_A_RESULT to it
    status: int
    cancelled: Ints  # as `kernels/stopping.py` has it


@struct
class Request(Struct):
    """A call from Python, with the domains to start from."""

    solver: Pointer[Solver]
    low: Ints
    high: Ints
    variable: int
    value: int
