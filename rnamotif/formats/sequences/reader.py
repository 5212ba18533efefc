"""Reads sequence files, text and records as blocks of codes.

Bytes pass through a chain of streams: `stream`, `compression`, `zip` or `tar`,
`encoding`, a module that writes the format as FASTA, and then the one parser.
"""

import contextlib
import os
import pathlib
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.compression import MAGIC_SIZE, Expansion, decompressed
from rnamotif.formats.sequences.detect import HEAD_SIZE, Container, Format, container, detect
from rnamotif.formats.sequences.encoding import narrowed, visible
from rnamotif.formats.sequences.notes import CIRCULAR, Notes
from rnamotif.formats.sequences.parser import Parser, Workspace
from rnamotif.formats.sequences.stream import (
    PIECE_SIZE,
    STDIN,
    Fault,
    NoSequence,
    Pieces,
    check_readable,
    peek,
    read_pieces,
)

Path = str | os.PathLike[str]
SKIPPED_NAMED = 3


class Reader:
    """Faults raise SequenceError. What is odd but readable goes to `notify`, once a kind."""

    def __init__(
        self,
        block_size: int = 1 << 20,
        skip_masked: bool = False,
        notify: Notify = warnings.warn,
        note_circles: bool = False,
    ) -> None:
        """`note_circles` is for a search that takes every record as linear."""
        if block_size < 1:
            raise ValueError(f"block_size must be at least 1, not {block_size}")
        self.block_size = block_size
        self.skip_masked = skip_masked
        self.notify = notify
        self.note_circles = note_circles
        self.bytes_read = 0
        """Bytes taken from files so far, before decompression."""
        self.letters_read = 0
        self.copied: Callable[[Pieces, str], Pieces] = lambda pieces, _: pieces
        """Sees the text of each file, and its format, on their way to the parser."""
        self._spare: list[Workspace] = []

    def files(self, paths: Iterable[Path]) -> Iterator[Block]:
        """The files in turn; "-" is standard input. A missing one is an error at once."""
        names = [os.fspath(path) for path in paths]
        for path in names:
            with _naming(_label(path)):
                check_readable(path)
        if names.count(STDIN) > 1:
            raise Fault("it can be read only once").in_file(_label(STDIN))
        return self._files(names)

    def text(self, text: str) -> Iterator[Block]:
        """A bare sequence, whose id is "sequence", or the text of a file."""
        pieces = (
            text[start : start + PIECE_SIZE].encode(errors="surrogatepass")
            for start in range(0, len(text), PIECE_SIZE)
        )
        return self.pieces(pieces)

    def pieces(self, pieces: Pieces) -> Iterator[Block]:
        """The same as UTF-8, in pieces."""
        with self._parser() as parser, _naming("the text"):
            yield from self._parse(parser, pieces, "the text", noted={"bare"})

    def records(self, records: Iterable[Any]) -> Iterator[Block]:
        """Biopython SeqRecords, or pairs of an id and a sequence."""
        from rnamotif.formats.sequences.records import as_fasta

        with self._parser() as parser, _naming("the records"):
            yield from parser.blocks(as_fasta(records))
            self._note(parser.notes(), "the records", noted=set())

    def _files(self, paths: list[str]) -> Iterator[Block]:
        noted: set[str] = set()
        with self._parser() as parser:
            for path in paths:
                with _naming(_label(path)), contextlib.closing(read_pieces(path)) as raw:
                    for block in self._file(parser, path, self._counted(raw), noted):
                        self.letters_read += len(block.codes) - len(block.starts)
                        yield block

    def _file(self, parser: Parser, path: str, raw: Pieces, noted: set[str]) -> Iterator[Block]:
        name, earlier = _label(path), self.bytes_read
        size = check_readable(path)
        expansion = Expansion(lambda: max(size, self.bytes_read - earlier))
        kind, pieces = container(decompressed(raw, expansion))
        if kind == "tar":
            from rnamotif.formats.sequences.tar import tar_members

            members = tar_members(expansion.checked(pieces))
        else:
            head, pieces = peek(pieces, bool)
            is_on_disk = _is_zip_file(path, kind, head)
            if kind != "zip" and not is_on_disk:
                yield from self._content(parser, kind, pieces, name, noted)
                return
            from rnamotif.formats.sequences.zip import zip_members

            members = zip_members(pathlib.Path(path) if is_on_disk else pieces)
        yield from self._archive(parser, members, expansion, name, noted)
        self.bytes_read = max(self.bytes_read, earlier + size)

    def _archive(
        self,
        parser: Parser,
        members: Iterator[tuple[str, Pieces]],
        expansion: Expansion,
        name: str,
        noted: set[str],
    ) -> Iterator[Block]:
        from rnamotif.formats.sequences.members import sequence_in

        searched, skipped, examples = 0, 0, []
        for member, packed in members:
            label = f"{name} ({visible(member)})"
            with _naming(label), contextlib.suppress(NoSequence):
                if pieces := sequence_in(member, packed, expansion):
                    yield from self._content(parser, *container(pieces), label, noted)
                    searched += 1
                    continue
            if (skipped := skipped + 1) <= SKIPPED_NAMED:
                examples.append(visible(member))
        if not searched:
            advice = "If it is an Office document, save the sequence as plain text"
            raise Fault(f"there is no file of nucleotide sequence in this archive. {advice}")
        if skipped:
            listed = ", ".join(examples) + ", ..." * (skipped > SKIPPED_NAMED)
            counts = f"{skipped:,} of {searched + skipped:,} files"
            note = f"skipped {counts}, which hold no nucleotide sequence: {listed}"
            self._note({"skipped": note}, name, noted)

    def _content(
        self, parser: Parser, kind: Container | None, pieces: Pieces, name: str, noted: set[str]
    ) -> Iterator[Block]:
        if kind == "2bit":
            from rnamotif.formats.sequences.twobit import as_fasta

            pieces = as_fasta(pieces)
        yield from self._parse(parser, narrowed(pieces), name, noted)
        if not parser.scan.records:
            raise NoSequence("it is empty: there is no sequence in it")

    def _counted(self, pieces: Pieces) -> Pieces:
        for piece in pieces:
            self.bytes_read += len(piece)
            yield piece

    def _parse(self, parser: Parser, pieces: Pieces, name: str, noted: set[str]) -> Iterator[Block]:
        format, pieces = detect(pieces)
        notes: Notes = {}
        pieces = self.copied(pieces, format)
        yield from parser.blocks(_for_parser(pieces, format, notes), fastq=format == "fastq")
        self._note(notes | parser.notes(), name, noted)

    def _note(self, notes: Notes, name: str, noted: set[str]) -> None:
        for kind, note in notes.items():
            if kind not in noted and (kind != CIRCULAR or self.note_circles):
                noted.add(kind)
                self.notify(f"{name}: {note}")

    @contextlib.contextmanager
    def _parser(self) -> Iterator[Parser]:
        try:
            workspace = self._spare.pop()
        except IndexError:
            workspace = Workspace(self.block_size)
        parser = Parser(workspace, self.skip_masked)
        yield parser
        self._spare.append(workspace)
        if repeats := parser.ids.repeats:
            others = f" (and {repeats - 1:,} more)" if repeats > 1 else ""
            self.notify(
                f"warning: duplicate id '{parser.first_repeat}'{others}; "
                "every record is searched, but their hits share a name"
            )


def _for_parser(pieces: Pieces, format: Format, notes: Notes) -> Pieces:
    if format in ("fasta", "fastq"):
        return pieces
    from rnamotif.formats.sequences import flatfile, gfa, gff

    if format in flatfile.DIALECTS:
        return flatfile.as_fasta(pieces, format, notes)
    return gfa.as_fasta(pieces, notes) if format == "gfa" else gff.as_fasta(pieces, notes)


def _is_zip_file(path: str, kind: Container | None, head: bytes) -> bool:
    """As it lies on disk, so that its index can be read first. `head` is decompressed."""
    may_be = kind == "zip" if kind else b"\0" in head[:HEAD_SIZE]
    if not may_be or path == STDIN or not pathlib.Path(path).is_file():
        return False
    with contextlib.closing(read_pieces(path)) as pieces:
        if not next(pieces, b"").startswith(head[:MAGIC_SIZE]):
            return False
    from rnamotif.formats.sequences.zip import ends_as_zip

    return kind == "zip" or ends_as_zip(pathlib.Path(path))


def _label(path: str) -> str:
    return "standard input" if path == STDIN else visible(path)


@contextlib.contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise fault.in_file(name) from None
