"""Tells a text's format from its start, and says what a file is when it is not sequence."""

import codecs
import re
from typing import Literal

from rnamotif.readers.stream import Fault, Pieces, peek

Format = Literal["fasta", "fastq", "genbank", "embl"]

HEAD_SIZE = 4096
MOST_BLANKS = 1 << 16
RELEASE_TITLE = b"Genetic Sequence Data Bank"
"""The files of a GenBank release say this before their first record."""
READABLE = "rnamotif reads FASTA, FASTQ, GenBank and EMBL"
SWAPPED = (
    "this is a motif descriptor, not sequence. The arguments look swapped: "
    "the motif comes first, then the sequence files"
)
_CONVERT = "Convert it to FASTA, for example with"

_BINARY = (
    (rb"PK\x03\x04", "a zip archive or an Office document. Unpack it, or save it as plain text"),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive. Unpack it first"),
    (rb"BAM\x01|CRAM[\x01-\x04]", f"BAM or CRAM. {_CONVERT} `samtools fasta`"),
    (rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", f"a 2bit file. {_CONVERT} `twoBitToFa`"),
    (rb"%PDF-|\{\\rtf|\xd0\xcf\x11\xe0", "a formatted document. Save the sequence as plain text"),
    (rb"[^\0]*\0|[\x01-\x08\x0e-\x1f]", f"binary data. {READABLE}"),
)
_TEXT = (
    (rb"(?i)<(!doctype html|html|head|body|!--)", "an HTML page, perhaps from a failed download"),
    (rb"<[?!a-zA-Z]", f"XML or HTML. {READABLE}"),
    (rb'\{\s*"|\[\s*[{"]', "JSON, perhaps from a failed download"),
    (rb"# STOCKHOLM", f"a Stockholm alignment. {_CONVERT} `esl-reformat fasta`"),
    (rb"CLUSTAL|MUSCLE \(", f"a Clustal alignment. {_CONVERT} `esl-reformat fasta`"),
    (rb"(?i)#NEXUS|#mega|##maf", f"an alignment in another format. {READABLE}"),
    (rb"\d+[ \t]+\d+[ \t]*[\r\n]+\S+[ \t]+[A-Za-z-]", f"a PHYLIP alignment. {READABLE}"),
    (rb"@(HD|SQ|RG|PG)\t[A-Z]{2}:", f"SAM. {_CONVERT} `samtools fasta`"),
    (rb"##gff-version|##fileformat=VCF", f"an annotation file (GFF or VCF). {READABLE}"),
    (rb"(track .*\s+)?[^\s@]+\t\d+\t\d+\s", f"a table of positions, such as BED. {READABLE}"),
    (rb"version https://git-lfs", "a Git LFS pointer. Run `git lfs pull`"),
)
_DESCRIPTOR = (
    rb"(?im)^[ \t]*(motif[ \t]+\S+\s*$|(string|helix|spacer)[ \t]+\S+[ \t]+\S|descr\s*$"
    rb"|[shr]\d+[ \t]+\d+(:\d+)*[ \t]+[A-Z*\[])"
)
_NAME = (
    rb"(?i)\s*([a-z]{1,9}[_.-]?\d\S*"
    rb"|(?=[^\s,]*[b-z](?<![cgntux]))[^\s,]{1,19}(?=[\s,]+[a-z]{20}))"
)
"""A first word like "chr1", or a short word with rare letters before a long run of letters."""
_FORMATS: tuple[tuple[bytes, Format], ...] = (
    (rb"@", "fastq"),
    (rb"LOCUS\s|\S+\s+" + RELEASE_TITLE, "genbank"),
    (rb"ID   ", "embl"),
)


def _content(head: bytes) -> bytes:
    return head[:MOST_BLANKS].removeprefix(codecs.BOM_UTF8).lstrip()[:HEAD_SIZE]


def _is_telling(head: bytes) -> bool:
    content = _content(head)
    marked = content.startswith((b">", b"@")) and b"\n" in content
    return marked or len(content) == HEAD_SIZE or len(head) >= MOST_BLANKS


def detect(pieces: Pieces) -> tuple[Format, Pieces]:
    head, pieces = peek(pieces, _is_telling)
    content = _content(head)
    if content.startswith(b">"):
        return "fasta", pieces
    for patterns, text in (_BINARY, head[:HEAD_SIZE]), (_TEXT, content):
        for pattern, what in patterns:
            if re.match(pattern, text):
                raise Fault(f"this is {what}")
    for pattern, format in _FORMATS:
        if re.match(pattern, content):
            return format, pieces
    _check_headless(content.replace(b"\r", b"\n"))
    return "fasta", pieces


def _check_headless(content: bytes) -> None:
    """Half the alphabet is IUPAC letters, so a table of "chr1 10 20" would pass for sequence."""
    if re.search(_DESCRIPTOR, content):
        raise Fault(SWAPPED)
    before_header = re.sub(rb"(?m)^[ \t]*[;#].*", b"", content).partition(b">")[0]
    letters = re.sub(rb"[^A-Z]", b"", before_header.upper())
    if 2 * len(letters.translate(None, b"ACGTUNX")) > len(letters):
        start = before_header.strip().splitlines()[0][:40].decode(errors="replace")
        raise Fault(
            f"not FASTA: it starts with {start!r}, which is neither a '>' header nor nucleotides "
            f"(protein, perhaps, or a table). {READABLE}"
        )
    if name := re.match(_NAME, before_header):
        raise Fault(
            f"not FASTA: {name[1][:40].decode(errors='replace')!r} looks like a name. "
            "Put each name on a line of its own, after a '>'"
        )
