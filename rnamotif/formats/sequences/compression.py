"""Undoes compression, which is recognised by content. An archive that is not whole is a fault."""

import sys
from collections.abc import Callable
from typing import NamedTuple, Protocol, cast

from rnamotif.formats.sequences.stream import PAUSE, PIECE_SIZE, Fault, Pieces, peek

MAGIC_SIZE = 16
LAYERS = 3
"""A download is sometimes compressed once more on its way."""
MOST_EXPANSION = 500
FREE_EXPANSION = 1 << 28
"""Bytes that may come out of an archive, however small it is."""
LONGEST_GZIP_HEADER = 1 << 18


class Expansion:
    """Limits what comes out of an archive, or out of several layers of compression."""

    def __init__(self, packed_size: Callable[[], int]) -> None:
        self._packed_size, self._size = packed_size, 0

    def checked(self, pieces: Pieces) -> Pieces:
        for piece in pieces:
            self._size += len(piece)
            if self._size > max(FREE_EXPANSION, MOST_EXPANSION * self._packed_size()):
                raise Fault(
                    f"the archive expands beyond the limit of {MOST_EXPANSION} times its size. "
                    "If that is as it should be, unpack it into a pipe"
                )
            yield piece


class Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, /, max_length: int) -> bytes: ...


def _gzip() -> tuple[Decompressor, type[Exception]]:
    from isal import igzip_lib

    error = cast(type[Exception], igzip_lib.IsalError)
    return igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP), error


def _bzip2() -> tuple[Decompressor, type[Exception]]:
    import bz2

    return bz2.BZ2Decompressor(), OSError


def _xz() -> tuple[Decompressor, type[Exception]]:
    import lzma

    return lzma.LZMADecompressor(), lzma.LZMAError


def _zstd() -> tuple[Decompressor, type[Exception]]:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd

    # Collections of genomes are often packed with `zstd --long=31`.
    window = zstd.DecompressionParameter.window_log_max
    return zstd.ZstdDecompressor(options={window: window.bounds()[1]}), zstd.ZstdError


class Codec(NamedTuple):
    name: str
    magics: tuple[bytes, ...]
    start: Callable[[], tuple[Decompressor, type[Exception]]]
    """Gives a decompressor for one member, and the error that it raises."""


_SKIPPABLE_FRAMES = tuple(bytes([first]) + b"\x2a\x4d\x18" for first in range(0x50, 0x60))
CODECS = (
    Codec(name="gzip", magics=(b"\x1f\x8b",), start=_gzip),
    Codec(name="bzip2", magics=(b"BZh",), start=_bzip2),
    Codec(name="xz", magics=(b"\xfd7zXZ\0",), start=_xz),
    Codec(name="zstd", magics=(b"\x28\xb5\x2f\xfd", *_SKIPPABLE_FRAMES), start=_zstd),
)
_BEGUN_MAGICS = {x[:size] for codec in CODECS for x in codec.magics for size in range(len(x))}


def decompressed(pieces: Pieces, expansion: Expansion | None = None) -> Pieces:
    layers = 0
    while True:
        head, pieces = peek(pieces, lambda head: head not in _BEGUN_MAGICS)
        codec = next((codec for codec in CODECS if head.startswith(codec.magics)), None)
        if codec is None:
            return pieces
        if (layers := layers + 1) > LAYERS:
            raise Fault(f"it is compressed more often than the limit of {LAYERS} times")
        pieces = _members(pieces, codec)
        if expansion and layers > 1:
            pieces = expansion.checked(pieces)


def decompressed_as(name: str, pieces: Pieces) -> Pieces:
    """For a stream that must be in this compression."""
    return _members(pieces, next(codec for codec in CODECS if codec.name == name))


def _has_header(data: bytes) -> bool:
    """Whether a member's header is all here. ISA-L misreads a gzip header that comes in parts."""
    if len(data) < MAGIC_SIZE:
        return False
    if not data.startswith(b"\x1f\x8b") or len(data) > LONGEST_GZIP_HEADER:
        return True
    has_checksum, has_extra, *has_texts = (data[3] & flag for flag in (2, 4, 8, 16))
    end = 12 + int.from_bytes(data[10:12], "little") if has_extra else 10
    for _ in filter(None, has_texts):
        if not (end := data.find(0, end) + 1):
            return False
    return end + (2 if has_checksum else 0) <= len(data)


def _members(pieces: Pieces, codec: Codec) -> Pieces:
    data, needs_end_marker = b"", False
    while True:
        # Tapes and some transfers fill the last block with zeros.
        while not _has_header(data := data.lstrip(b"\0")):
            if (piece := next(pieces, None)) is None:
                break
            data += piece
            if not piece:
                yield PAUSE
        if not data:
            break
        if not data.startswith(codec.magics):
            raise Fault(f"other data follows the {codec.name} archive: it is damaged or truncated")
        is_bgzip = data.startswith(b"\x1f\x8b\x08\x04") and data[12:14] == b"BC"
        decompressor, error = codec.start()
        size = 0
        try:
            for piece in _member(decompressor, data, pieces):
                size += len(piece)
                yield piece
        except error as cause:
            raise Fault(f"the {codec.name} archive is damaged ({cause})") from None
        if not decompressor.eof:
            raise Fault(f"the {codec.name} archive is truncated. Copy or download it again")
        # bgzip ends with an empty member, as it could otherwise be cut between two unnoticed.
        data, needs_end_marker = decompressor.unused_data, is_bgzip and size > 0
    if needs_end_marker:
        raise Fault("the bgzip archive is truncated: it lacks its end marker")


def _member(decompressor: Decompressor, data: bytes, pieces: Pieces) -> Pieces:
    while True:
        output = decompressor.decompress(data, max_length=PIECE_SIZE)
        if output:
            yield output
        if decompressor.eof:
            return
        data = b""
        while decompressor.needs_input and not output and not data:
            if (piece := next(pieces, None)) is None:
                return
            if not (data := piece):
                yield PAUSE
