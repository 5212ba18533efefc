"""The memory of a `.descr` search, as both Python and the kernels see it."""

from rnamotif.runtime.jit.memory import Bytes, Ints, Pointer, Struct, struct

OTHER = 4
"""The base of an ambiguous letter. A, C, G and T are 0 to 3."""
BASE_COUNT = 5
"""A combination of bases is a number with one digit of this radix for each."""

MAX_STRING = 1 << 16
MAX_HEADER = 1 << 15
MAX_TURNS = 10_000_000
"""Of all loops together, for one hit."""
SCRATCH_SIZE = 1 << 24

# How a run of the score program ends. The faults follow the first three.
(
    ACCEPTED,
    REJECTED,
    PAUSED,
    UNSET_VARIABLE,
    TYPE_MISMATCH,
    DIVISION_BY_ZERO,
    ENDLESS_LOOP,
    LONG_STRING,
    NO_SUCH_ELEMENT,
    WRONG_KIND,
    NO_HIT,
    BAD_POSITION,
    BAD_LENGTH,
    BAD_PATTERN,
    UNEVEN_PATTERN,
    UNEQUAL_LENGTHS,
    NOT_A_HELIX,
    BAD_FORMAT,
    BACKWARD_RANGE,
    NO_ENERGY,
) = range(20)


@struct
class Item(Struct):
    kind: int
    members: Bytes  # by character or code
    least: int
    most: int
    group: int
    # Where the match that is being tried has it, and how many times.
    at: int
    count: int


@struct
class Pattern(Struct):
    items: Pointer[Item]
    size: int  # -1 for no pattern
    at_start: int
    at_end: int
    width: int  # -1 unless it is one class a position


@struct
class Helix(Struct):
    strands: Ints
    strand_count: int
    backward: Bytes
    pairs: Bytes  # by combination of bases
    allowed: Ints  # mispairs, by length
    paired_ends: Bytes
    strict_ends: Bytes


@struct
class Element(Struct):
    kind: int
    least: int
    most: int
    helix: int  # -1 for none
    pattern: Pattern
    mismatches: int
    tag: Bytes
    tag_size: int  # -1 for none


@struct
class Site(Struct):
    size: int
    positions: Ints  # for each, an edge and an offset from it
    pairs: Bytes


@struct
class Shape(Struct):
    """A descriptor's structure, and one placement of it in `codes`."""

    elements: Pointer[Element]
    size: int
    core_first: int
    core_stop: int
    helices: Pointer[Helix]
    helix_count: int
    sites: Pointer[Site]
    site_count: int
    base_of: Bytes  # by code
    letter_of: Bytes
    codes: Bytes
    edges: Ints  # element i lies from edges[i] up to edges[i + 1]


@struct
class Check(Struct):
    """The solver's rows, which become sort keys and then placements."""

    shape: Shape
    rows: Ints
    row_size: int
    row_count: int
    first_value: int  # in a row
    shift: int  # from a row's values to indices of `shape.codes`
    key_edges: Ints
    key_signs: Ints
    order: Ints
    placements: Ints


@struct
class TrackCopy(Struct):
    """Copies records so that each *track*, one strand of one record, follows the one before."""

    source: Bytes
    starts: Ints  # by record, and one more: each is just past a barrier
    record_count: int
    longest: int
    first_strand: int
    strand_count: int
    complements: Bytes
    codes: Bytes
    tracks: Ints  # where each starts, and one more


@struct
class Value(Struct):
    type: int
    data: int  # a number, the bits of a real, or a string's place in the machine's `text`
    size: int


@struct
class Instruction(Struct):
    operation: int
    a: int
    b: int


@struct
class Energies(Struct):
    """In hundredths of a kcal/mol. A table has an index of radix BASE_COUNT for each base."""

    stack: Ints
    hairpin_mismatch: Ints
    interior_mismatch: Ints
    dangle3: Ints
    dangle5: Ints
    interior: Ints  # by size
    bulge: Ints
    hairpin: Ints
    loop_1x1: Ints
    loop_1x2: Ints
    loop_2x2: Ints
    triloops: Ints
    tetraloops: Ints
    junction_mismatch: Ints
    coaxial: Ints
    coaxial_mismatch: Ints
    coaxial_stack: Ints
    long_loop: Ints  # by size: what a loop above 30 adds
    long_junction: Ints  # by size: what the unpaired letters of a multibranch loop add
    asymmetry: Ints
    most_asymmetry: int
    junction: int
    junction_branch: int
    terminal_au: int
    ggg_hairpin: int
    c_slope: int
    c_intercept: int
    c_triloop: int
    gail: int
    infinity: int
    is_efn2: int


@struct
class Fold(Struct):
    """A stretch of a hit, with the partner of each letter, or -1."""

    bases: Bytes
    partners: Ints
    size: int
    branches: Ints


@struct
class Printer(Struct):
    """Hits as RNAMotif's text."""

    headers: Bytes
    header_ends: Ints  # by record, after a 0
    first_record: int
    tracks: Ints
    first_strand: int
    strand_count: int
    track: int
    detailed: int  # whether a third line has the record's number and the letters' marks
    marks: Bytes  # the symbols: matched, mismatched, mispaired, both
    score_bits: int  # the last real score, and its text
    score_text: Bytes
    score_size: int
    real_format: Bytes
    output: Bytes
    size: int
    capacity: int  # a hit is begun only below this
    has_hits: int


@struct
class Machine(Struct):
    """Runs a score program. Strings lie in `text`: constants, a slot a variable, then scratch."""

    shape: Shape
    numbered_first: int
    numbered_count: int
    printer: Printer
    placements: Ints
    placement_count: int
    done: int

    code: Pointer[Instruction]
    entry: int
    counter: int
    turns_left: int  # of loops and placements, until it pauses
    paused_turns: int  # those that the rules had made when they paused in a loop, or 0
    has_hit: int
    constants: Pointer[Value]
    variables: Pointer[Value]
    stack: Pointer[Value]
    selected: Ints
    text: Bytes
    slots: int
    slot_size: int
    scratch: int
    free: int
    patterns: Pointer[Pattern]
    compile_pattern: int  # a C function from a string's place and size to a pattern's number
    pair_sets: Bytes
    pair_set_starts: Ints
    base_of_letter: Bytes
    conversion: Bytes  # room for one of sprintf's
    energies: Pointer[Energies]  # for efn and efn2
    energy_pairs: Bytes  # what efn takes for a pair
    uses_own_pairs: int
    fold: Fold
