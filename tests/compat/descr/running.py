"""Runs the stand-in within this process."""

from rnamotif.compat.descr.language.parser import Flags, parse
from rnamotif.compat.descr.report import report
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions


def printed(text, fasta, flags=(), file="x.descr", **options):
    definitions = [flag[2:] for flag in flags if flag.startswith("-D")]
    given = Flags(definitions, strict="-sh" in flags, context="-context" in flags)
    options = ScanOptions(**{"threads": 1} | options)
    blocks = Reader(options.block_size).text(fasta if fasta.startswith(">") else f">a\n{fasta}\n")
    return b"".join(report(parse(text, file, given), blocks, options, print)).decode()


def rows(*arguments, **options):
    """The words of each hit: id, score, strand, position, length and the elements."""
    lines = printed(*arguments, **options).splitlines()
    return [line.split() for line in lines if line[0] not in "#>"]
