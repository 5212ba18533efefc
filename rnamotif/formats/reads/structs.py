"""What the kernels for reads share with Python."""

from rnamotif.runtime.jit.memory import Bytes, Ints, Struct, struct

# The kinds of line. In FASTA, all that is not a header counts as sequence.
BETWEEN_READS, HEADER, SEQUENCE, SEPARATOR, QUALITY = range(5)


@struct
class Split(Struct):
    """How far the text of a file has been searched for the starts of its records."""

    text: Bytes
    position: int
    end: int
    fastq: int
    kind: int
    """The kind of the current line."""
    in_line: int
    """Whether the line has had more than blanks."""
    unscored: int
    """The number of the read's bases that have had no quality score yet."""
    starts: Ints
    """The kernel writes the offset of each new record here."""
    room: int


@struct
class Column(Struct):
    """The first or the second mates of a batch, or all of its reads if they are single."""

    text: Bytes
    edges: Ints
    """Read `n` is the text from `edges[n * step]` up to the edge after that one."""
    step: int


@struct
class Rows(Struct):
    """A batch as rows of one read or of two mates, with what is to be copied from them."""

    first: Column
    second: Column
    has_second: int
    count: int
    marks: Bytes
    """For each row, 1 if it has a hit and 0 if not."""
    wanted: int
    """The rows with this mark are copied."""
    output: Bytes
