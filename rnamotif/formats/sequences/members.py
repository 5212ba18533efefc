"""Which files of an archive are searched."""

import re

from rnamotif.formats.sequences.compression import Expansion, decompressed
from rnamotif.formats.sequences.detect import (
    HEAD_SIZE,
    SEQUENCE_ENDING,
    container,
    content_of,
    marked_format,
)
from rnamotif.formats.sequences.encoding import NotText, narrowed
from rnamotif.formats.sequences.letters import is_protein
from rnamotif.formats.sequences.stream import Fault, Pieces, peek

Member = tuple[str, Pieces]

_IGNORED = re.compile(r"(?i)(^|/)\._|\.(docx|xls[xm]|pptx|od[pst]|jar|npz|qz[av])$")
"""The attribute files of macOS, and documents that are zip archives inside."""
_NUCLEOTIDES = rb"(?i)[>@][^\r\n]*[\r\n](?:\s|[>;][^\r\n]*+)*+[ACGTURYSWKMBDHVNXI*?.-]+(\s|$)"
"""A header, and then a line of nucleotides."""


def link(name: str) -> Member:
    """It has no content, so it is named among the files that are skipped."""
    return f"{name} (a link)", iter(())


def sequence_in(name: str, pieces: Pieces, expansion: Expansion) -> Pieces | None:
    """A file's content, if it is nucleotide sequence.

    One with an ending like .fa is kept unless it is empty or protein, so that damage is reported.
    """
    if _IGNORED.search(name):
        return None
    kind, pieces = container(expansion.checked(decompressed(pieces, expansion)))
    if kind == "2bit":
        return pieces
    if kind:
        raise Fault("an archive inside an archive is beyond the limit of one level. Unpack it")
    is_named = bool(SEQUENCE_ENDING.search(name))
    try:
        head, pieces = peek(narrowed(pieces), lambda head: len(head) >= HEAD_SIZE)
    except NotText:
        if is_named:
            raise
        return None
    content = content_of(head)
    if not content or _is_protein_file(content):
        return None
    format = marked_format(content)
    if format in ("fasta", "fastq") and not re.match(_NUCLEOTIDES, content):
        format = None
    return pieces if is_named or format else None


def _is_protein_file(content: bytes) -> bool:
    first, *others = content.splitlines()
    if first.startswith(b">"):
        return is_protein(next((line for line in others if line.strip()[:1] not in b">;"), b""))
    return bool(re.match(rb"(?i)(LOCUS|ID)\s.*\d aa\b", first))
