"""The models of a file, in either form and any compression."""

from collections.abc import Iterator

from rnamotif.compat.infernal import binary, text
from rnamotif.compat.infernal.model import CovarianceModel, Damage
from rnamotif.compat.infernal.packing import unpacked
from rnamotif.errors import DescriptorError
from rnamotif.formats.sequences.sections import with_plain_line_ends
from rnamotif.formats.sequences.stream import Fault, Pieces

_LONGEST_LINE = 1 << 20


def each_model(data: bytes, label: str) -> Iterator[CovarianceModel]:
    try:
        head, pieces = unpacked(data)
        is_binary = head.startswith(binary.MAGIC)
        reader = binary.BinaryReader(pieces) if is_binary else text.TextReader(_lines(pieces))
        try:
            yield from reader.models()
        except Damage as damage:
            raise DescriptorError(f"{label}, {reader.place}: {damage}.") from None
    except Fault as fault:
        raise DescriptorError(f"{label}: {fault}.") from None


def _lines(pieces: Pieces) -> Iterator[bytes]:
    rest = b""
    for piece in with_plain_line_ends(pieces):
        *lines, rest = (rest + piece).split(b"\n")
        yield from lines
        if len(rest) > _LONGEST_LINE:
            raise Damage(f"the next line is longer than {_LONGEST_LINE:,} bytes")
