"""The names of the output formats and of other choices. `--help` imports no more than this."""

import os
from typing import Literal

Part = Literal["utr5", "cds", "utr3", "intron"]
"""The parts of a transcript to which a search can be narrowed."""

COMPRESSIONS = (".gz", ".bz2", ".xz", ".zst")

DEFAULT_LOCUS_TAG = "RNA"

TSV_HEADER = b"seq_id\tstart\tend\tstrand\tmotif\tcost\tsequence\tstructure\n"

EXTENSIONS = {
    "tsv": (".tsv", ".tab"),
    "bed": (".bed",),
    "gff3": (".gff3", ".gff"),
    "fasta": (".fa", ".fasta", ".fna"),
    "jsonl": (".jsonl", ".ndjson"),
    "tblout": (".tblout",),
    "stockholm": (".sto", ".stk", ".sth", ".stockholm"),
    "rnabob": (".bob", ".rnabob"),
    "pretty": (".pretty",),
    "html": (".html", ".htm"),
    "genbank": (".gbk", ".gb", ".gbff", ".genbank"),
    "tbl": (".tbl",),
}
"""By format, the endings that choose it, the usual one first."""
FORMATS = tuple(EXTENSIONS)
WITH_FLANKS = "fasta", "stockholm"
WITHOUT_GENES = "tblout", "rnabob"
"""Other programs have fixed their columns."""
_FOREIGN_ENDINGS = (
    *(".csv", ".json", ".xml", ".xls", ".xlsx", ".pdf", ".png", ".svg", ".zip"),
    *(".gtf", ".embl", ".sam", ".bam", ".vcf", ".fq", ".fastq", ".aln", ".ct"),
)


def compression_from_name(path: str | os.PathLike[str]) -> str:
    """One of COMPRESSIONS, or the empty string."""
    name = os.fspath(path).lower()
    return next(filter(name.endswith, COMPRESSIONS), "")


def uncompressed_name(path: str | os.PathLike[str]) -> str:
    """In lower case, and ending in what gives the format."""
    return os.fspath(path).lower().removesuffix(compression_from_name(path))


def format_from_name(path: str | os.PathLike[str]) -> str | None:
    name = uncompressed_name(path)
    return next((format for format, ends in EXTENSIONS.items() if name.endswith(ends)), None)


def misleading_ending(path: str) -> str | None:
    """The ending of a name that promises a format which is not written here."""
    return next(filter(uncompressed_name(path).endswith, _FOREIGN_ENDINGS), None)
