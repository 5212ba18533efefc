"""Reads sequence files, text and records as blocks of codes.

Bytes pass through a chain of streams: `stream`, `compression`, `encoding`, `flatfile` for GenBank
and EMBL, and then the one parser.
"""

import contextlib
import os
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from rnamotif.errors import Notify
from rnamotif.readers.block import Block
from rnamotif.readers.compression import decompressed
from rnamotif.readers.detect import detect
from rnamotif.readers.encoding import narrowed, visible
from rnamotif.readers.parser import Parser, Workspace
from rnamotif.readers.stream import PIECE_SIZE, STDIN, Fault, Pieces, check_readable, read_pieces

Path = str | os.PathLike[str]


class Reader:
    """Faults raise SequenceError. What is odd but readable goes to `notify`, once a kind."""

    def __init__(
        self,
        block_size: int = 1 << 20,
        skip_masked: bool = False,
        notify: Notify = warnings.warn,
    ) -> None:
        if block_size < 1:
            raise ValueError(f"block_size must be at least 1, not {block_size}")
        self.block_size = block_size
        self.skip_masked = skip_masked
        self.notify = notify
        self.bytes_read = 0
        """Bytes taken from files so far, before decompression."""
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
            text[start : start + PIECE_SIZE].encode(errors="replace")
            for start in range(0, len(text), PIECE_SIZE)
        )
        with self._parser() as parser, _naming("the text"):
            yield from self._parse(parser, pieces, "the text", told={"bare"})

    def records(self, records: Iterable[Any]) -> Iterator[Block]:
        """Biopython SeqRecords, or pairs of an id and a sequence."""
        from rnamotif.readers.records import as_fasta

        with self._parser() as parser, _naming("the records"):
            yield from parser.blocks(as_fasta(records))
            self._tell(parser.notes(), "the records", told=set())

    def _files(self, paths: list[str]) -> Iterator[Block]:
        told: set[str] = set()
        with self._parser() as parser:
            for path in paths:
                name = _label(path)
                with _naming(name), contextlib.closing(read_pieces(path)) as raw:
                    text = narrowed(decompressed(self._counted(raw)))
                    yield from self._parse(parser, text, name, told)
                    if not parser.scan.records:
                        raise Fault("it is empty: there is no sequence in it")

    def _counted(self, pieces: Pieces) -> Pieces:
        for piece in pieces:
            self.bytes_read += len(piece)
            yield piece

    def _parse(self, parser: Parser, pieces: Pieces, name: str, told: set[str]) -> Iterator[Block]:
        format, pieces = detect(pieces)
        if format == "genbank" or format == "embl":
            from rnamotif.readers.flatfile import as_fasta

            pieces = as_fasta(pieces, format)
        yield from parser.blocks(pieces, fastq=format == "fastq")
        self._tell(parser.notes(), name, told)

    def _tell(self, notes: dict[str, str], name: str, told: set[str]) -> None:
        for kind, note in notes.items():
            if kind not in told:
                told.add(kind)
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


def _label(path: str) -> str:
    return "standard input" if path == STDIN else visible(path)


@contextlib.contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise fault.in_file(name) from None
