"""Writes records that are in memory as FASTA, for the parser."""

from collections.abc import Iterable
from typing import Any

from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.letters import check_letters
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces

_NO_DESCRIPTION = "<unknown description>"


def as_fasta(records: Iterable[Any]) -> Pieces:
    text = bytearray()
    for record in records:
        header, sequence = _header_and_sequence(record)
        text += b"\n> %b\n" % visible(header.replace("\t", " ")).encode()
        for start in range(0, len(sequence), PIECE_SIZE):
            text += _checked(sequence[start : start + PIECE_SIZE], header)
            if len(text) >= PIECE_SIZE:
                yield bytes(text)
                text.clear()
    yield bytes(text)


def _header_and_sequence(record: Any) -> tuple[str, Any]:
    if hasattr(record, "seq"):
        name, description = str(record.id), getattr(record, "description", "") or ""
        # Biopython's description of a FASTA record is its whole header.
        if description == _NO_DESCRIPTION or description.split(maxsplit=1)[:1] == [name]:
            description = description.removeprefix(_NO_DESCRIPTION).removeprefix(name)
        header, sequence = f"{'_'.join(name.split())} {description}", record.seq
    elif isinstance(record, tuple | list) and len(record) == 2:
        header, sequence = str(record[0]), record[1]
    else:
        raise TypeError(f"expected a SeqRecord or an (id, sequence) pair, not {record!r:.40}")
    if sequence is None or not getattr(sequence, "defined", True):
        raise Fault(f"record {header.strip()!r} has no sequence")
    return header, sequence


def _checked(sequence: Any, header: str) -> bytes:
    text = sequence.encode(errors="surrogatepass") if isinstance(sequence, str) else bytes(sequence)
    check_letters(text, repr(header.strip()))
    return text
