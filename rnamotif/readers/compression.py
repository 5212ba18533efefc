"""Undoes compression, which is told by content. An archive that is not whole is a fault."""

import sys
from collections.abc import Callable
from typing import NamedTuple, Protocol, cast

from rnamotif.readers.stream import PAUSE, PIECE_SIZE, Fault, Pieces, peek

MAGIC_SIZE = 16
LAYERS = 3
"""A download is sometimes compressed once more on its way."""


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
    padding: bytes = b""


_SKIPPABLE_FRAMES = tuple(bytes([first]) + b"\x2a\x4d\x18" for first in range(0x50, 0x60))
CODECS = (
    Codec("gzip", (b"\x1f\x8b",), _gzip),
    Codec("bzip2", (b"BZh",), _bzip2),
    Codec("xz", (b"\xfd7zXZ\0",), _xz, padding=b"\0"),
    Codec("zstd", (b"\x28\xb5\x2f\xfd", *_SKIPPABLE_FRAMES), _zstd),
)
_BEGUN_MAGICS = {x[:size] for codec in CODECS for x in codec.magics for size in range(len(x))}


def decompressed(pieces: Pieces) -> Pieces:
    for _ in range(LAYERS):
        head, pieces = peek(pieces, lambda head: head not in _BEGUN_MAGICS)
        codec = next((codec for codec in CODECS if head.startswith(codec.magics)), None)
        if codec is None:
            break
        pieces = _members(pieces, codec)
    return pieces


def _members(pieces: Pieces, codec: Codec) -> Pieces:
    data, needs_end_marker = b"", False
    while True:
        while len(data := data.lstrip(codec.padding)) < MAGIC_SIZE:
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
