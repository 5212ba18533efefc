"""The entries of `-fmt pir` and `-fmt gb`, under the names that RNAMotif gives them."""

import contextlib
import re
from collections.abc import Iterable, Iterator

from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.flatfile import flat_records
from rnamotif.formats.sequences.sections import Sections
from rnamotif.formats.sequences.stream import STDIN, Fault, Pieces, read_pieces

Entry = tuple[str, str]
"""A header and a sequence."""


def read_entries(paths: Iterable[str], format: str) -> Iterator[Entry]:
    opening, entries = (">", _pir) if format == "pir" else ("LOCUS", _genbank)
    for path in paths:
        name, entry = "standard input" if path == STDIN else path, None
        try:
            with contextlib.closing(read_pieces(path)) as pieces:
                for entry in entries(decompressed(pieces)):
                    yield entry
            if not entry:
                raise Fault(f"no line starts with {opening}, as -fmt {format} needs")
        except Fault as fault:
            raise fault.in_file(name) from None


def _pir(pieces: Pieces) -> Iterator[Entry]:
    sections = Sections(pieces)
    for _ in sections.until(b">"):
        pass
    while sections.mark:
        name = "".join(sections.rest_of_line()[1:].decode(errors="replace").split()[:1])
        title, _, letters = b"".join(sections.until(b">")).decode(errors="replace").partition("\n")
        yield f"{name} {title}", letters.partition("*")[0]


def _genbank(pieces: Pieces) -> Iterator[Entry]:
    patterns = r"LOCUS +(\S+)", r"VERSION.*GI:(\d+)", r"ACCESSION +(\S+)", r"(DEFINITION.*(\n .*)*)"
    for record in flat_records(pieces, "genbank"):
        top = record.top.decode(errors="replace")
        fields = (re.search(f"(?m)^{pattern}", top) for pattern in patterns)
        locus, number, accession, definition = (field[1] if field else "" for field in fields)
        if not record.has_letters:
            raise Fault(f"the entry {locus} has no sequence between ORIGIN and //")
        header = f"gi|{number}|gb|{accession}|{locus} " + definition.replace("\n", " ")
        yield header, b"".join(record.letters).decode(errors="replace")
