"""The entries of `-fmt pir` and `-fmt gb`, under the names that RNAMotif gives them."""

import contextlib
import io
import re
from collections.abc import Iterable, Iterator

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.stream import STDIN, Fault, read_pieces

Entry = tuple[str, str]
"""A header and a sequence."""


def read_entries(paths: Iterable[str], format: str) -> Iterator[Entry]:
    opening, entry = (">", _pir) if format == "pir" else ("LOCUS", _genbank)
    for path in paths:
        name, count = "standard input" if path == STDIN else path, 0
        lines: list[str] = []
        try:
            with contextlib.closing(read_pieces(path)) as pieces:
                for line in _lines(decompressed(pieces)):
                    if line.startswith(opening):
                        yield from [entry(lines)] if count else []
                        lines, count = [], count + 1
                    lines.append(line)
            if not count:
                raise SequenceError(
                    f"{name}: no line starts with {opening}, as -fmt {format} needs"
                )
            yield entry(lines)
        except Fault as fault:
            raise fault.in_file(name) from None


def _lines(pieces: Iterable[bytes]) -> Iterator[str]:
    rest = b""
    for piece in pieces:
        whole, _, rest = (rest + piece).rpartition(b"\n")
        yield from io.StringIO(whole.decode("utf-8-sig", "replace"), newline=None)
    yield from io.StringIO(rest.decode("utf-8-sig", "replace"), newline=None)


def _pir(lines: list[str]) -> Entry:
    title = "".join(lines[1:2]).rstrip("\n")
    return f"{''.join(lines[0][1:].split()[:1])} {title}", "".join(lines[2:]).partition("*")[0]


def _genbank(lines: list[str]) -> Entry:
    head, *body = re.split(r"(?m)^ORIGIN.*", "\n".join(it.rstrip("\n") for it in lines), maxsplit=1)

    def field(pattern: str) -> str:
        found = re.search(pattern, head, re.MULTILINE)
        return found[1] if found else ""

    locus, number = field(r"^LOCUS +(\S+)"), field(r"^VERSION.*GI:(\d+)")
    letters, end, _ = "".join(body).partition("//")
    if not end:
        raise Fault(f"the entry {locus} has no sequence between ORIGIN and //")
    accession, definition = field(r"^ACCESSION +(\S+)"), field(r"^(DEFINITION.*(\n .*)*)")
    return f"gi|{number}|gb|{accession}|{locus} " + definition.replace("\n", " "), letters
