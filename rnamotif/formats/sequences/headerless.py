"""Checks text that has no header. Half the alphabet is IUPAC letters, and digits are skipped, so
many a table would pass for sequence."""

import re

from rnamotif.formats.sequences.letters import PROTEIN, is_protein, quoted
from rnamotif.formats.sequences.stream import Fault
from rnamotif.formats.sequences.structure_lines import without_structures

SWAPPED = (
    "this is a motif descriptor, not sequence. The arguments look swapped: "
    "the motif comes first, then the sequence files"
)
LONGEST_NUMBERED_RUN = 200
"""Sequence that is printed with its positions has shorter lines than this."""
_AS_FASTA = "Put each name on a line of its own, after a '>'"
_DESCRIPTOR = (
    rb"(?im)^[ \t]*(motif[ \t]+\S+\s*$|(string|helix|spacer)[ \t]+\S+[ \t]+\S|descr\s*$"
    rb"|(?:[shr]\d+|[hr]\w+(?=[ \t]+\d+:))[ \t]+\d+(:\d+)*[ \t]+[A-Z*\[])"
)
_NAME = (
    rb"(?i)\s*([a-z]{1,9}[_.-]?\d\S*"
    rb"|(?=[^\s,]*[b-z](?<![cgntux]))[^\s,]{1,19}(?=[\s,]+[a-z]{20}))"
)
"""A first word like "chr1", or a short word with rare letters before a long run of letters."""
_NAMED_ROWS = rb"(?i)\s*([a-z]{1,3} +[a-z]{20}|([a-z]{1,9} +[a-z]{20,}\b\s*){2})"
"""Names made of bases. A lone word of four or more, as in "NNNN ACGT...", is taken as sequence."""
_LONG_FIELD = rb"(?im)(^|[\t,;| ])\"?[ACGTUN]{12}"


def check_headerless(content: bytes) -> None:
    """`content` is the start of the text, which may stop within a number."""
    content = content.rstrip(b"0123456789").replace(b"\r", b"\n")
    text = re.sub(rb"(?m)^[ \t]*[;#].*", b"", content).lstrip()
    # Structures follow the first line. The last may be cut short, even within its energy.
    first, _, rest = re.sub(rb" \([-+ \d.]*$", b"", text).partition(b"\n")
    if len(kept := b"".join(without_structures(iter([rest])))) < len(rest):
        text = first + b"\n" + kept.rpartition(b"\n")[0]
    text = text.partition(b">")[0]
    lines = [line.strip() for line in text.split(b"\n") if line.strip()]
    if not lines:
        return
    start, letters = quoted(lines[0]), re.sub(rb"[^A-Z]", b"", text.upper())
    is_mostly_bases = 2 * len(letters.translate(None, b"ACGTUNX")) <= len(letters)
    name = re.match(_NAME, text)
    is_table = _is_table(lines)
    if re.search(_DESCRIPTOR, content):
        raise Fault(SWAPPED)
    if is_protein(lines[0]):
        raise Fault(f"it starts with {start}. {PROTEIN}")
    if name and is_mostly_bases:
        cause = f"{quoted(name[1])} looks like a name, as in a table"
        raise Fault(f"not FASTA: {cause}: it starts with {start}. {_AS_FASTA}")
    if re.match(_NAMED_ROWS, text) or (is_table and re.search(_LONG_FIELD, text)):
        raise Fault(f"not FASTA but a table: it starts with {start}. {_AS_FASTA}")
    if is_table or not is_mostly_bases or re.search(rb"(?i)[EFJLOPQZ:]", lines[0]):
        raise Fault(f"not FASTA: it starts with {start}, which is no '>' header or sequence")


def _is_table(lines: list[bytes]) -> bool:
    text = b" ".join(lines)
    if re.search(rb"[,;|]", text):
        return True
    return bool(re.search(rb"[\t\d]", text)) and not _is_numbered(lines)


def _is_numbered(lines: list[bytes]) -> bool:
    """Whether there are numbers, and each is the position of the letter before or after it."""
    offsets, count = [], 0
    # A line of several numbers alone is a ruler.
    rows = [line for line in lines if not re.fullmatch(rb"\d+(\s+\d+)+", line)]
    for word in re.findall(rb"\d{1,18}|[A-Za-z]+", b" ".join(rows)):
        if word.isdigit():
            offsets.append(int(word) - count)
        elif len(word) > LONGEST_NUMBERED_RUN:
            return False
        else:
            count += len(word)
    if not offsets:
        return len(rows) < len(lines)
    return max(offsets) - min(offsets) <= 1
