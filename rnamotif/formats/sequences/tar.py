"""The files in a tar archive, each as a stream. Nothing is unpacked to disk.

`tarfile` knows the many kinds of header. But it takes a cut or a damaged one for the end of the
archive, so the end is checked here.
"""

import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, cast

from rnamotif.formats.sequences.binary import ByteReader
from rnamotif.formats.sequences.encoding import decoded
from rnamotif.formats.sequences.members import Member, link
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces

_LONGEST_HEADER = 1 << 20
_END_MARK = bytes(tarfile.BLOCKSIZE)
_CONTINUED = b"M"
"""GNU's type for the rest of a file that began in the volume before."""


class _Source(ByteReader):
    """What `tarfile` needs of a file, for a stream that only goes forwards."""

    last_read = b""

    def tell(self) -> int:
        return self.position

    def seek(self, position: int) -> None:
        if position < self.position:
            raise ValueError("its members overlap")
        self.skip_to(position)

    def seekable(self) -> bool:
        return True

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _LONGEST_HEADER:
            raise ValueError("a header is too long")
        self.last_read = super().read(size)
        return self.last_read


def tar_members(pieces: Pieces) -> Iterator[Member]:
    source = _Source(pieces, "tar archive")
    # Each round ends at a block of zeros. More zeros may follow, or an archive that `cat` added.
    while not source.is_at_end():
        with _reporting():
            yield from _members(source)
        if source.last_read != _END_MARK:
            raise Fault("the tar archive is damaged (invalid header)")


def _members(source: _Source) -> Iterator[Member]:
    with tarfile.TarFile(fileobj=cast(IO[bytes], source), encoding="utf-8") as archive:
        for member in archive:
            # It would remember millions of them.
            vars(archive)["members"].clear()
            name = decoded(member.name.encode(errors="surrogateescape"))
            if member.size < 0:
                raise ValueError("a size is negative")
            if member.type == _CONTINUED:
                raise Fault("this is one volume of a tar archive. Unpack them all with `tar -xM`")
            if member.isreg() and member.issparse():
                yield name, _with_holes(archive, member)
            elif member.isreg():
                yield name, source.until(member.offset_data + member.size)
            elif member.issym() or member.islnk():
                yield link(name)


def _with_holes(archive: tarfile.TarFile, member: tarfile.TarInfo) -> Pieces:
    with _reporting():
        file = archive.extractfile(member)
        assert file
        yield from iter(lambda: file.read(PIECE_SIZE), b"")


@contextmanager
def _reporting() -> Iterator[None]:
    try:
        yield
    except (tarfile.TarError, ValueError, LookupError, OverflowError, RecursionError) as error:
        cause = str(error) if str(error).isprintable() else "invalid header"
        raise Fault(f"the tar archive is damaged ({cause[:200]})") from None
