"""Recognises a file's format by its start, and says what a file is when it is not sequence."""

import codecs
import re
from typing import Literal

from rnamotif.formats.sequences.stream import Fault, Pieces, peek

Format = Literal["fasta", "fastq", "genbank", "embl", "gfa", "gff"]
Container = Literal["zip", "tar", "2bit"]

HEAD_SIZE = 4096
MOST_BLANKS = 1 << 16
RELEASE_TITLE = b"Genetic Sequence Data Bank"
"""The files of a GenBank release say this before their first record."""
READABLE = "rnamotif reads FASTA, FASTQ, GenBank, EMBL, GFF3 with sequence, GFA and 2bit"
_CONVERT = "Convert it to FASTA, for example with"

_BINARY = (
    (rb"BAM\x01|CRAM[\x01-\x04]", f"BAM or CRAM. {_CONVERT} `samtools fasta`"),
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
    (rb"##fileformat=VCF", f"an annotation file (VCF). {READABLE}"),
    (rb"(track .*\s+)?[^\s@]+\t\d+\t\d+\s", f"a table of positions, such as BED. {READABLE}"),
    (rb"version https://git-lfs", "a Git LFS pointer. Run `git lfs pull`"),
)
_COMMENTS = rb"(?:#[^\r\n]*[\r\n]+)*"
# The lines of a graph may come in any order: those of GFA 1, of GFA 2, and hifiasm's reads.
_GFA_LINES = (
    rb"H\t\w\w:|S\t\S+\t|[LCJ]\t\S+\t[+-]\t|P\t\S+\t\S+[+-][\s,;]",
    rb"W\t\S+\t\d+\t\S+\t[\d*]+\t[\d*]+\t[<>]",
    rb"[EGFO]\t\S+\t\S+[+-]\s|U\t\S+\t[^\r\n]+[\r\n]+[HSEGFOU]\t",
    rb"A\t\S+\t\d+\t[+-]\t",
)
_FORMATS: tuple[tuple[bytes, Format], ...] = (
    (rb">", "fasta"),
    (rb"@", "fastq"),
    (rb"LOCUS\s|\S+\s+" + RELEASE_TITLE, "genbank"),
    (rb"(?:[A-Z]{2}(?:[ \t][^\r\n]*)?[\r\n]+)*(?:(?:ID|FH|FT|DE|OS)   |SQ\s|AC   \w+;)", "embl"),
    (_COMMENTS + rb"(?:##gff-version|(?:[^\t\r\n]+\t){3}\d+\t\d+\t\S+\t[-+.?]\t)", "gff"),
    (_COMMENTS + rb"(?:H\s+%b)?(?:%b)" % (_COMMENTS, b"|".join(_GFA_LINES)), "gfa"),
)
_ZIP_MAGICS = b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00PK"
"""A file; the index of an empty archive; and two marks of one that was to be split."""
_TAR_BLOCK, _TAR_CHECKSUM, _TAR_MAGIC = 512, slice(148, 156), slice(257, 262)


ENDINGS = "fa fasta fna fas fsa ffn frn mfa seq fq fastq gb gbk gbff genbank embl 2bit"
COMPRESSION = r"\.(gz|bgz|bz2|xz|zst)"
SEQUENCE_ENDING = re.compile(rf"(?i)\.({ENDINGS.replace(' ', '|')})({COMPRESSION})?$")


def container(pieces: Pieces) -> tuple[Container | None, Pieces]:
    """Which binary format this is, if it is one that can be read."""
    # No line ends before the first zero of a tar header, so a slow pipe of text is not waited for.
    head, pieces = peek(pieces, lambda it: len(it) >= _TAR_BLOCK or b"\n" in it.partition(b"\0")[0])
    if head.startswith(_ZIP_MAGICS):
        return "zip", pieces
    if head.startswith((b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")):
        return "2bit", pieces
    return "tar" if _is_tar_header(head[:_TAR_BLOCK]) else None, pieces


def _is_tar_header(block: bytes) -> bool:
    if b"\0" not in block[: _TAR_MAGIC.start]:
        return False
    if block[_TAR_MAGIC] == b"ustar":
        return True
    # Version 7 headers and GNU's volume labels have no magic, so only their checksum tells.
    stated = re.match(rb" *([0-7]+)[ \0]", field := block[_TAR_CHECKSUM])
    unsigned = sum(block) - sum(field) + len(field) * ord(" ")
    signed = unsigned - 256 * sum(byte > 127 for byte in block)
    return bool(stated and int(stated[1], 8) in (unsigned, signed))


def content_of(head: bytes) -> bytes:
    return head[:MOST_BLANKS].removeprefix(codecs.BOM_UTF8).lstrip()[:HEAD_SIZE]


def marked_format(content: bytes) -> Format | None:
    return next((format for pattern, format in _FORMATS if re.match(pattern, content)), None)


def _is_enough(head: bytes) -> bool:
    content = content_of(head)
    marked = content.startswith((b">", b"@")) and b"\n" in content
    return marked or len(content) == HEAD_SIZE or len(head) >= MOST_BLANKS


def _refuse_lookalikes(content: bytes) -> None:
    """These have FASTA's headers, and would be misread without a word."""
    if re.match(_COMMENTS + rb">[^\r\n]*[\r\n]+[ACGT][0-3.]{10,}[\r\n]", content):
        raise Fault("this is colour-space FASTA. Convert it to nucleotides")
    if re.match(rb">(P1|F1|D[LC]|R[LC]|N[13]|XX);", content):
        # The second line is a title, which may happen to be all nucleotide letters.
        _, title, letters, *_ = *content.splitlines(), b"", b""
        if b" " in title.strip() or (len(title) < len(letters) and letters[:1] != b">"):
            raise Fault(f"this is PIR. {_CONVERT} `seqret`, or use `rnamotif -descr` with -fmt pir")


def detect(pieces: Pieces) -> tuple[Format, Pieces]:
    head, pieces = peek(pieces, _is_enough)
    content = content_of(head)
    _refuse_lookalikes(content)
    if content.startswith(b">"):
        return "fasta", pieces
    format = marked_format(content)
    # The rows of these two can look like those of BED.
    others = () if format in ("gff", "gfa") else _TEXT
    for patterns, text in (_BINARY, head[:HEAD_SIZE]), (others, content):
        for pattern, what in patterns:
            if re.match(pattern, text):
                raise Fault(f"this is {what}")
    if format is None:
        from rnamotif.formats.sequences.headerless import check_headerless

        check_headerless(content)
    return format or "fasta", pieces
