"""The memory of a search with bands, as both Python and the kernels see it."""

from rnamotif.runtime.jit.memory import Bytes, Counts, Ints, Pointer, Struct, struct
from rnamotif.wcsp.structs import Band, Bias, Cut, Distance, Gapped

INFINITE = 0xFFFF
"""In a table: impossible, or a cost of at least this."""
BARRED = 255
"""In a plan's bytes. A real cost that is too high for a byte is stored as one less."""
NONE = -1

# What the entry points return.
DONE, PLACED, NEEDS_ROOM, TOO_MANY_RECORDS = range(4)

# Part.kind, and with the last two, Step.kind.
STRING, SPACER, HELIX, CLOSE, KNOT_OPEN, KNOT_CLOSE, EMPTY, JOIN = range(8)

# The bytes of one letter or column in `Library.data`. First come its gap costs. Then the codes of
# its pattern, and by 5' base the code of the 3' bases that pair with it. Then its costs, as
# `GappedRow.table` has them.
INSERT, INSERT3, DELETE, PATTERN, PARTNERS, COSTS = 0, 2, 4, 6, 8, 12
LETTER_SIZE, COLUMN_SIZE = COSTS + 5, COSTS + 25

# The bytes of one position in `Library.gapped_scores`: a score for each code, then its gap scores.
SEED_INSERT, SEED_DELETE, SEED_SIZE = 16, 18, 20
NO_SEED_GAP = 128
TOP_SCORE = 8
"""No letter scores more than two bits."""

WORD_LENGTH, WORD_REACH = 12, 26
"""A word's stretch may go this far on either side of it. So many positions follow each plan."""
RECENT = 256
WORD_SKEW = 12
"""The quarter bits of skew that a word does not pay for."""
PADDING = 160
"""The barriers around a segment: more than a vector of diagonals, or a seed's reach."""
SHORTEST_CUT_RUN = 10
"""Of unknown letters."""
MOST_PIECES = 9
"""With and without the letters beyond runs of N, each end cut or not, and last without gaps."""
CORRIDOR_REACH, MISSING_REACH = 127, 7
PAIRED_REACH = 2
"""In the `paired` test, a boundary may lie this far from its place in the best rough alignment."""


@struct
class Part(Struct):
    """A string, spacer or strand. One more follows the last, for its offset."""

    kind: int
    offset: int  # of its first boundary from the diagonal
    partner: int  # the other strand of a helix
    data: int  # where its letters or columns start, from those of the plan
    cheapest_gap: int
    skip_cost: int
    skip_longest: int  # NONE if it cannot be skipped
    missing_cost: int  # of a string or helix whose letters are all missing
    rough_skip_cost: int  # what skipping takes off the score of a rough alignment
    optional: int  # on both strands of a helix, the cost of leaving its arm out, or NONE
    rough_optional: int
    knot: int  # which crossing helix it is a strand of
    bracket: int
    length: Distance  # of what the tables take as a spacer
    rough_length: Distance  # the same for a rough alignment; the most is NONE for any other part


@struct
class Step(Struct):
    """Makes the table of a stretch of the motif from the tables of earlier steps."""

    kind: int
    first: int  # the boundaries of the stretch. It adds the part that starts at the first
    last: int
    inner: int  # the step that it extends; for a JOIN, the one on the left
    other: int  # the right side of a JOIN


@struct
class Plan(Struct):
    """One motif."""

    length: int
    band: int
    bias: int  # its allowance, or NONE
    cut_cost: int  # NONE unless its hits may be partial
    piece_cost: int  # NONE unless its hits may stop short where the sequence goes on
    read_least: int  # NONE unless a read has a cutoff of its own
    missing_cost: int  # of all its parts
    is_exact: int  # whether the tables give every placement its true cost
    has_seed: int
    ungapped: int
    gapped: int
    width: int
    word: int
    slack: int  # NONE without a corridor
    least: int
    paired_ceiling: int  # the least cost that fails the corridor's `paired` test, or NONE
    part_count: int
    step_count: int
    knot_count: int
    # Where its own begin in the library's arrays.
    parts: int
    steps: int
    data: int
    positions: int


@struct
class WordIndex(Struct):
    """For each word of twelve bases, the positions at which it scores enough."""

    has_plan: Bytes  # by plan: whether its words are here
    blocks: Ints  # for each 32 words: a bit for each that is here, above how many came before
    starts: Counts  # by word that is here, into `entries`
    entries: Counts  # half the position, above a byte with the plan's ungapped score


@struct
class Library(Struct):
    """All plans, which hold no pointers, so that threads and processes can share them."""

    plan_count: int
    plans: Pointer[Plan]
    parts: Pointer[Part]
    steps: Pointer[Step]
    data: Bytes
    position_count: int
    ungapped_scores: Bytes  # for each two positions, by dinucleotide
    gapped_scores: Bytes
    base_scores: Bytes  # all positions' scores for A, then for C, G and T
    skew_terms: Ints
    has_index: int
    index: WordIndex


@struct
class WordList(Struct):
    """The words of some plans while they are listed and indexed."""

    library: Library
    plan: int
    keys: Ints  # each word above its entry
    spare: Ints
    count: int
    capacity: int
    visits_left: int
    best_after: Ints  # by pair of positions in the word: the most that the later ones can add
    digits: Ints


@struct
class Segment(Struct):
    """A stretch of one padded strand that has no barrier."""

    start: int
    end: int
    is_minus: int
    shift: int  # to the forward strand's positions; on the minus strand, to their negatives
    # These serve a job that only lists records. Both strands use those of the first.
    first_strand: int  # the index of that segment
    verdict: int  # its latest, or NONE


@struct
class Candidate(Struct):
    """A diagonal, with what it scores in each test of the seed."""

    diagonal: int
    segment: int
    word: int
    ungapped: int
    gapped: int
    uncorrected: int  # the gapped score before the correction for base composition
    rough: int
    is_outdone: int
    plan: int  # set once it is postponed


@struct
class Table(Struct):
    """A row for each drift on the left, and in it a 16-bit cell for each drift on the right."""

    cells: Bytes
    stride: int  # in bytes. The cells after a row's last are INFINITE
    left: int  # the drifts of the first cell
    right: int
    rows: int
    columns: int


@struct
class Knot(Struct):
    """A crossing helix, while its 5' strand is being placed."""

    open: int  # its parts
    close: int
    costs: Table  # by the drifts of the two strands
    excluded: Ints  # by row, then for skipping: 0, or the depth of the branch that ruled it out
    five: Bytes  # by row and by column, the share of the helix's cost that each strand bears
    three: Bytes


@struct
class Piece(Struct):
    """The letters of a window that a placement may use. The others count as missing."""

    first: int
    stop: int
    five_cost: int  # of a placement that starts among missing letters
    three_cost: int
    least: int  # what its rough alignment must score
    handicap: int  # added to the cost of its placement, only to compare that with the others
    is_gapless: int  # whether every boundary stays on the diagonal


@struct
class Extension(Struct):
    """A rough alignment that runs outwards from the seed, counted in its own direction."""

    origin: int  # the position of the motif at which it starts, or NONE if there is none
    # Its peak so far: the score, and the numbers of positions and of letters that lie before it.
    score: int
    position: int
    end: int


@struct
class Window(Struct):
    """The position of a boundary in `codes` is its offset plus its drift."""

    plan: Plan
    parts: Pointer[Part]
    steps: Pointer[Step]
    data: Bytes
    scores: Bytes  # as `Library.gapped_scores`
    bias: Bias
    cut: Cut

    origin: int  # where `codes` starts in the job's
    codes: Bytes  # a copy, with N or barriers beyond the record's ends
    indices: Bytes  # of the costs of each letter
    pays_worst: int  # whether some letter pays for the worst of its bases
    start: int  # the range of `codes` that a placement may cover
    end: int
    stretch_first: int  # the seed's best stretch, in the job's codes
    stretch_stop: int
    anchor: int  # its middle, in the window's
    first_letter: int  # with `pieces`, the range of the letters that are not missing
    letters_end: int
    first_boundary: int  # those outside these two are out of reach of any letter
    last_boundary: int
    extension: Extension
    is_masked: int  # whether `codes` has lost the letters outside some piece
    counts: Ints  # of the bases before each position
    is_counted: int

    low: Ints  # by boundary, the drifts of the window
    high: Ints
    box_low: Ints  # and those of the current box
    box_high: Ints
    corridor_low: Ints  # `low` and `high` are kept here during the `paired` test
    corridor_high: Ints

    memory: Bytes
    capacity: int
    used: int
    tables: Pointer[Table]  # by step
    placed: Table  # the table being made, as wide as any position of its element needs
    deleted: Table  # the same, where the position before was deleted
    spare: Table
    pair_costs: Bytes  # of one 5' letter
    knots: Pointer[Knot]
    element: Gapped  # the one being traced
    work: int  # vectors of cells so far

    wants_cost_only: int
    values: Ints  # the positions of the boundaries in the last traceback
    paid: Ints  # by part, its cost there
    best_rank: int
    best: Ints  # the boundaries that have this rank


@struct
class Verdict(Struct):
    """A record that has a hit."""

    position: int  # of one of its letters in the job's source
    plan: int
    margin: int  # by how much the hit costs less than the ceiling


@struct
class Job(Struct):
    """A stretch of sequence, against every plan."""

    library: Library
    source: Bytes  # with a vector of barriers on either side
    size: int
    first_strand: int  # 0 for plus, 1 for minus
    last_strand: int
    shortest: int  # of any placement
    cuts_at_barriers: int
    complements: Bytes
    base_tables: Bytes  # by code: 4 times its base, then its base; 128 if it is ambiguous
    codes: Bytes
    dinucleotides: Bytes
    filled: int
    capacity: int  # of both
    segments: Pointer[Segment]
    segment_count: int

    uses_index: int
    found_words: Ints  # as `kernels/words.py` packs them
    spare_words: Ints
    recent_words: Ints  # by the lowest bits of a diagonal, the index of the last word found on it
    found_count: int
    found_capacity: int
    next_found: int
    batch: Ints  # of words on their way through the index
    digits: Ints

    plan: int  # the one being searched
    ceilings: Ints  # by plan
    read_ceilings: Ints  # the same, for a read
    ceiling: int
    cancelled: Ints
    candidates: Pointer[Candidate]
    candidate_count: int
    candidate_capacity: int  # they have room for one more
    candidate: int  # the next to align
    pieces: Pointer[Piece]  # of the last candidate's window
    piece_count: int
    piece: int  # the next to align
    piece_ceiling: int
    has_placement: int  # on any of these pieces so far
    starts: Ints
    letters: Bytes  # of a batch of candidates, one a lane
    scores: Bytes
    window: Window
    seed_count: int
    window_count: int

    # Where only the records that have a hit are wanted.
    lists_records: int
    clans: Ints  # by plan
    verdicts: Pointer[Verdict]
    verdict_count: int
    verdict_capacity: int
    postponed: Pointer[Candidate]  # seeds that are aligned only if the others decide nothing
    postponed_count: int
    next_postponed: int

    # The cheapest placement in the last window.
    cost: int
    text: Bytes  # its letters, structure, marks and slots
    marks: Counts
    costs: Ints
    spelling: Bytes  # the letter of each code, then the symbol of each mark


@struct
class BoxRequest(Struct):
    """How a solver asks the tables of a job's last window."""

    job: Pointer[Job]
    band: Pointer[Band]
