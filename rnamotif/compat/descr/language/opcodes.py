"""The numbers that the compiler of score programs and the kernels that run them agree on."""

# The items of a pattern.
CLASS, OPEN_GROUP, CLOSE_GROUP, SAME_AS_GROUP = range(4)

# The types of a value. A variable that has been given to HOLD is HELD.
UNSET, INTEGER, REAL, STRING, HELD = range(5)

KINDS = ("ss", "ctx", "h5", "h3", "p5", "p3", "t1", "t2", "t3", "q1", "q2", "q3", "q4", "se")
SS, CTX, H5, H3 = range(4)
ANY_KIND = len(KINDS) - 1

# The first variables.
PREDEFINED = ("SCORE", "NAME", "COMP", "POS", "LEN", "SLEN")
SCORE, NAME, COMP, POS, LEN, SLEN = range(len(PREDEFINED))

DEFAULT = -1
"""A position or length that an element reference leaves out."""

# An instruction is one of these and two operands. A *reference* is three values on the stack: an
# element's index, a position and a length.
(
    PUSH,  # the constant a
    LOAD,  # the variable a
    STORE,  # pop into the variable a
    INCREASE,  # the variable a by b
    POP,
    JUMP,  # to a
    JUMP_IF,  # to a, if the truth of the popped value is b
    REPEAT,  # jump back to a, and count the turn of the loop
    NEGATE,
    NOT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    COMPARE,  # a has the bits of the outcomes that are true
    PATTERN,  # turn a string into the number of a pattern
    MATCH,
    DISTANCE,  # mismatches(string, pattern)
    SELECT,  # turn a tag or number into the index of an element of kind a, at nesting b
    LAST,  # $: the length of the element that is selected at nesting a
    LETTERS,
    LOC,
    MISPAIRS,
    MISMATCHES,
    PAIRED,
    IN,  # whether b strings make the combinations in the set a
    BITS,
    EFN,  # a is 1 for efn2
    LENGTH,
    SUBSTR,
    SPRINTF,  # of a values
    ACCEPT,
    REJECT,
    HOLD,  # in the variable a
    RELEASE,  # the variable a
) = range(36)

LESS, EQUAL, GREATER, UNORDERED = 1, 2, 4, 8
