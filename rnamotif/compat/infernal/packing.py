"""Undoes a model file's compression. Light enough for a search that finds it converted."""

import io

from rnamotif.formats.sequences.compression import Expansion, decompressed
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces, peek


def unpacked(data: bytes) -> tuple[bytes, Pieces]:
    """Its first bytes, and all of it."""
    file, expansion = io.BytesIO(data), Expansion(lambda: len(data))
    pieces = expansion.checked(decompressed(iter(lambda: file.read(PIECE_SIZE), b""), expansion))
    return peek(pieces, lambda head: len(head) > 64)


def first_bytes(data: bytes) -> bytes:
    try:
        return unpacked(data)[0]
    except Fault:
        return b""
