"""The files in a zip or tar archive, each as a stream. Nothing is unpacked to disk."""

import io
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from rnamotif.readers.binary import ByteReader
from rnamotif.readers.encoding import decoded, visible
from rnamotif.readers.stream import PIECE_SIZE, Fault, Pieces

Member = tuple[str, Pieces]

ZIP_IN_MEMORY = 1 << 30
"""A zip archive's index is at its end, so one that comes as a stream is held whole."""
_LONGEST_TAR_HEADER = 1 << 20
_PAX_FIELD = re.compile(rb"(?m)^\d+ (path|size)=(.*)$")
_ZIP_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error),
    *(EOFError, OSError, OverflowError, ValueError),
)
_ENCRYPTED = 1
_LZMA_READ = 1 << 12


def tar_members(pieces: Pieces) -> Iterator[Member]:
    """`tarfile` alone would take a cut or a damaged header for the end of the archive."""
    source, has_end = ByteReader(pieces, "tar archive"), False
    extended: dict[bytes, bytes] = {}
    while not (has_end and source.is_at_end()):
        block = source.read(tarfile.BLOCKSIZE)
        if has_end := block == bytes(tarfile.BLOCKSIZE):
            continue
        try:
            header = tarfile.TarInfo.frombuf(block, "utf-8", "replace")
            size = int(extended.get(b"size", header.size))
        except (tarfile.HeaderError, ValueError) as error:
            raise Fault(f"the tar archive is damaged ({error})") from None
        end = source.position + size
        if header.type in (tarfile.XHDTYPE, tarfile.GNUTYPE_LONGNAME):
            if size > _LONGEST_TAR_HEADER:
                raise Fault("the tar archive is damaged (a header is too long)")
            text = source.read(size)
            is_pax = header.type == tarfile.XHDTYPE
            extended |= dict(_PAX_FIELD.findall(text)) if is_pax else {b"path": text.rstrip(b"\0")}
        else:
            name = decoded(extended.get(b"path", b"")) or header.name
            if header.isreg():
                yield name, source.until(end)
            elif header.issym() or header.islnk():
                yield f"{name} (a link)", iter(())
            extended = {}
        source.skip_to(end + -end % tarfile.BLOCKSIZE)


def zip_members(source: Path | Pieces) -> Iterator[Member]:
    with _reporting():
        archive = zipfile.ZipFile(source if isinstance(source, Path) else _held(source))
    with archive:
        for member in archive.infolist():
            if not member.filename.endswith("/"):
                yield member.filename, _unzipped(archive, member)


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
    if member.compress_type == zipfile.ZIP_BZIP2:
        # zipfile would expand it all at once. As a stored file, it is decompressed in steps later.
        member.compress_type, member.file_size = zipfile.ZIP_STORED, member.compress_size
        del member.CRC
    # The same holds for each read of LZMA, which expands far less.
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
