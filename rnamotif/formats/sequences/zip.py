"""The files in a zip archive, each as a stream. Nothing is unpacked to disk."""

import io
import lzma
import stat
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from rnamotif.formats.sequences.compression import decompressed_as
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.members import Member, link
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces

ZIP_IN_MEMORY = 1 << 30
"""A zip archive's index is at its end, so one that comes as a stream is held whole."""
_SPLIT_MARK, _END_MARK = b"PK\x07\x08", b"PK\x05\x06"
_END_SIZE, _LONGEST_COMMENT = 22, 0xFFFF
_OWN_CODECS = {zipfile.ZIP_BZIP2: "bzip2", 20: "zstd", 93: "zstd", 95: "xz"}
"""By method. zipfile expands bzip2 all at once, and knows zstd only from Python 3.14."""
_ZIP_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error),
    *(EOFError, OSError, OverflowError, ValueError),
)
_ENCRYPTED = 1
_LZMA_READ = 1 << 12


def zip_members(source: Path | Pieces) -> Iterator[Member]:
    with _reporting(), source.open("rb") if isinstance(source, Path) else _held(source) as file:
        if _is_split(file):
            raise Fault(
                "this is one part of a split zip archive. Join the parts with "
                "`zip -s 0 NAME.zip --out whole.zip`"
            )
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                if stat.S_ISLNK(member.external_attr >> 16):
                    yield link(member.filename)
                elif not member.filename.endswith(("/", "\\")):
                    yield member.filename, _unzipped(archive, member)


def ends_as_zip(path: Path) -> bool:
    """A self-extracting archive starts with its program, and a split one's last part anywhere."""
    with _reporting(), path.open("rb") as file:
        end = _end_record(file)
    return len(end) == _END_SIZE + int.from_bytes(end[_END_SIZE - 2 : _END_SIZE], "little")


def _end_record(file: IO[bytes]) -> bytes:
    """With the comment that follows it, whose length is its last field. Empty if there is none."""
    file.seek(max(file.seek(0, io.SEEK_END) - _END_SIZE - _LONGEST_COMMENT, 0))
    _, mark, rest = file.read().rpartition(_END_MARK)
    return mark and mark + rest


def _is_split(file: IO[bytes]) -> bool:
    """One that was to be split but fitted in one part starts with the mark too, and is whole."""
    if end := _end_record(file):
        # The number of this part, which zip64 may leave at its highest value.
        return end[4:6] not in (b"", b"\0\0", b"\xff\xff")
    file.seek(0)
    return file.read(len(_SPLIT_MARK)) == _SPLIT_MARK


def _held(pieces: Pieces) -> IO[bytes]:
    held = io.BytesIO()
    for piece in pieces:
        if held.tell() + len(piece) > ZIP_IN_MEMORY:
            limit = f"{ZIP_IN_MEMORY >> 20:,} MiB"
            raise Fault(f"the limit for a zip archive from a pipe is {limit}. Give it as a file")
        held.write(piece)
    return held


def _unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Pieces:
    if member.flag_bits & _ENCRYPTED:
        raise Fault("it is encrypted. Unpack the archive first")
    if not (codec := _OWN_CODECS.get(member.compress_type)):
        yield from _pieces(archive, member)
        return
    checksum, stated = 0, member.CRC
    member.compress_type, member.file_size = zipfile.ZIP_STORED, member.compress_size
    del member.CRC
    for piece in decompressed_as(codec, _pieces(archive, member)):
        checksum = zlib.crc32(piece, checksum)
        yield piece
    if checksum != stated:
        raise Fault("the zip archive is truncated or damaged (a checksum is wrong)")


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Pieces:
    # zipfile expands each read of LZMA all at once.
    size = _LZMA_READ if member.compress_type == zipfile.ZIP_LZMA else PIECE_SIZE
    with _reporting(), archive.open(member) as file:
        yield from iter(lambda: file.read(size), b"")


@contextmanager
def _reporting() -> Iterator[None]:
    try:
        yield
    except (NotImplementedError, RuntimeError) as error:
        raise Fault(f"this kind of zip archive cannot be read ({error}). Unpack it first") from None
    except _ZIP_ERRORS as error:
        cause = visible(str(error))[:200] or "it ends early"
        raise Fault(f"the zip archive is truncated or damaged ({cause})") from None
