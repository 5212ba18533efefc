"""Undoes the compression of a file of models, without importing the readers."""

import io

from rnamotif.descriptors.wrong_file import ARCHIVES
from rnamotif.formats.sequences.compression import Expansion, decompressed
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces, peek

BINARY_MAGIC = bytes.fromhex("b2b0ede3")


def opens_with_a_model(data: bytes) -> bool:
    """Tells whether a file, in any compression, starts as one of covariance models does."""
    if data.startswith(tuple(ARCHIVES)):
        try:
            data = _unpacked(data)[0]
        except Fault:
            return False
    return data[:64].removeprefix(b"\xef\xbb\xbf").lstrip().startswith((b"INFERNAL", BINARY_MAGIC))


def plain_form(data: bytes) -> bytes:
    """Returns the file as Infernal can read it: decompressed, and any text with Unix lines."""
    if not data.startswith((BINARY_MAGIC, b"INFERNAL")):
        data = b"".join(_unpacked(data)[1])
    if data.startswith(BINARY_MAGIC):
        return data
    # Each replacement makes a copy only if it finds something.
    data = data.replace(b"\xef\xbb\xbf", b"").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n"


def _unpacked(data: bytes) -> tuple[bytes, Pieces]:
    file, expansion = io.BytesIO(data), Expansion(lambda: len(data))
    pieces = expansion.checked(decompressed(iter(lambda: file.read(PIECE_SIZE), b""), expansion))
    return peek(pieces, lambda head: len(head) > 64)
