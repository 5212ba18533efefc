"""Compressors whose bytes depend on the content alone: no time stamp, name or flush points."""

import struct
import sys
from collections.abc import Callable
from typing import Protocol

_PIECE = 1 << 18
_BGZF_BLOCK = 0xFF00
"""This much fits a block of 64 KiB even if it does not compress."""
_BGZF_HEADER = bytes.fromhex("1f8b0804 00000000 00ff 0600 4243 0200")


class _Codec(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


class _Bgzf:
    """gzip in the small members that bgzip writes, which tabix and samtools can index."""

    def __init__(self, is_bulk: bool) -> None:
        self._pending = b""
        self._deflate, self._checksum = _bulk_deflate() if is_bulk else _tight_deflate()

    def compress(self, data: bytes, /) -> bytes:
        blocks, self._pending = _cut(self._pending + data, _BGZF_BLOCK)
        return b"".join(map(self._member, blocks))

    def flush(self) -> bytes:
        # An empty member marks the end.
        return (self._member(self._pending) if self._pending else b"") + self._member(b"")

    def _member(self, data: bytes) -> bytes:
        body = self._deflate(data) if data else b"\x03\0"
        body += struct.pack("<II", self._checksum(data), len(data))
        return _BGZF_HEADER + struct.pack("<H", len(_BGZF_HEADER) + len(body) + 1) + body


_Deflate = tuple[Callable[[bytes], bytes], Callable[[bytes], int]]
"""A function that gives raw deflate, and one that gives the CRC-32."""


def _tight_deflate() -> _Deflate:
    import zlib

    # On rows of sequence, the default level is several times slower for a little less size.
    return lambda data: zlib.compress(data, 4, -zlib.MAX_WBITS), zlib.crc32


def _bulk_deflate() -> _Deflate:
    from isal import isal_zlib

    return lambda data: isal_zlib.compress(data, 1, -isal_zlib.MAX_WBITS), isal_zlib.crc32


def _cut(data: bytes, size: int) -> tuple[list[bytes], bytes]:
    """Pieces of one size, and the rest."""
    whole = len(data) - len(data) % size
    return [data[start : start + size] for start in range(0, whole, size)], data[whole:]


def _codec(extension: str, is_bulk: bool) -> _Codec:
    if extension == ".gz":
        return _Bgzf(is_bulk)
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

    def __init__(self, extension: str, is_bulk: bool = False) -> None:
        self._codec = _codec(extension, is_bulk)
        self._pending = b""

    def compress(self, data: bytes) -> bytes:
        pieces, self._pending = _cut(self._pending + data, _PIECE)
        return b"".join(map(self._codec.compress, pieces))

    def finish(self) -> bytes:
        return self._codec.compress(self._pending) + self._codec.flush()
