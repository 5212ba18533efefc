"""Compressors whose bytes depend on the content alone: no time stamp, name or flush points."""

import sys
from typing import Protocol

_PIECE = 1 << 18
_GZIP_CONTAINER = 31


class _Codec(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


def _codec(extension: str) -> _Codec:
    if extension == ".gz":
        import zlib

        # On rows of sequence, the default level is several times slower for a little less size.
        return zlib.compressobj(4, wbits=_GZIP_CONTAINER)
    if extension == ".bz2":
        import bz2

        return bz2.BZ2Compressor()
    if extension == ".xz":
        import lzma

        return lzma.LZMACompressor(preset=2)
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd.ZstdCompressor(options={zstd.CompressionParameter.checksum_flag: 1})


class Compressor:
    """Feeds its codec pieces of one size, so that how hits were batched leaves no trace."""

    def __init__(self, extension: str) -> None:
        self._codec = _codec(extension)
        self._pending = b""

    def compress(self, data: bytes) -> bytes:
        data = self._pending + data
        whole = len(data) - len(data) % _PIECE
        self._pending = data[whole:]
        pieces = (data[start : start + _PIECE] for start in range(0, whole, _PIECE))
        return b"".join(map(self._codec.compress, pieces))

    def finish(self) -> bytes:
        return self._codec.compress(self._pending) + self._codec.flush()
