"""What a batch does to each genome, and the worker that does it on whichever thread or machine."""

import hashlib
import json
import os
import threading
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Protocol

from rnamotif import __version__
from rnamotif.batch.folder import ROWS_ENDING
from rnamotif.batch.manifest import Entry
from rnamotif.batch.summary import summary_lines
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.errors import OutputError, SequenceError
from rnamotif.formats.hits.formats import TSV_HEADER
from rnamotif.formats.hits.target import Sink
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import digest_of
from rnamotif.motif.translated import TranslatedMotif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import Reporter, Wanted, extra_columns

_DECIDING_OPTIONS = ("max_cost", "strand", "report", "top", "circular")
_LATER_OPTIONS = ("compete", "min_bits", "clans", "all_targets", "max_evalue")
_WANTED = tuple(it.name for it in fields(Wanted) if it.name not in ("annotation", "transcripts"))


class Job(Protocol):
    """What is done to every genome: a search, or an annotation."""

    @property
    def format(self) -> str: ...

    @property
    def threads(self) -> int: ...

    @property
    def table_columns(self) -> Sequence[str]:
        """The columns of its TSV."""

    def with_threads(self, threads: int) -> "Job": ...

    def worker(self, drafts: Path) -> "Worker": ...

    def description(self) -> dict[str, Any]:
        """Returns everything but the genome that a result depends on."""

    def counted(self, entries: Sequence[Entry]) -> Sequence[Motif]:
        """Returns what the entries' `counts` may name."""

    def summary_lines(self, entries: Sequence[Entry]) -> Iterator[bytes]: ...


@dataclass(frozen=True)
class Search:
    """A search for the same motifs in every genome."""

    motifs: tuple[Motif, ...]
    options: ScanOptions
    wanted: Wanted = field(default_factory=Wanted)
    skip_masked: bool = False

    @property
    def format(self) -> str:
        return self.wanted.format

    @property
    def threads(self) -> int:
        return self.options.threads

    @property
    def table_columns(self) -> Sequence[str]:
        return *TSV_HEADER.decode().split(), *extra_columns(self.motifs, self.wanted)

    def with_threads(self, threads: int) -> "Search":
        return replace(self, options=replace(self.options, threads=threads))

    def worker(self, drafts: Path) -> "Searcher":
        return Searcher(self, drafts)

    def counted(self, entries: Sequence[Entry]) -> Sequence[Motif]:
        return self.motifs

    def summary_lines(self, entries: Sequence[Entry]) -> Iterator[bytes]:
        return summary_lines([motif.name for motif in self.motifs], entries)

    def description(self) -> dict[str, Any]:
        files: dict[str, Any] = {
            "targets": self.options.targets,
            "regions": self.options.regions,
            "annotation": self.wanted.annotation,
            "transcripts": self.wanted.transcripts,
        }
        return {
            "version": __version__,
            "format": self.format,
            "skip_masked": self.skip_masked,
            **{name: getattr(self.options, name) for name in _DECIDING_OPTIONS},
            # Later options appear only when set, so that earlier folders keep their fingerprints.
            **_changed(self.wanted, Wanted(self.format), *_WANTED),
            **_changed(self.options, ScanOptions(), *_LATER_OPTIONS),
            **{name: it.digest for name, it in files.items() if it},
            "motifs": [
                it.original_text
                if isinstance(it, TranslatedMotif)
                else digest_of(it) or to_descriptor(it)
                for it in self.motifs
            ],
        }


def _changed(given: object, default: object, *names: str) -> dict[str, Any]:
    return {it: getattr(given, it) for it in names if getattr(given, it) != getattr(default, it)}


def fingerprint(description: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(description).encode()).hexdigest()[:16]


class Found(NamedTuple):
    draft: str
    sha256: str
    counts: dict[str, int]
    """Of the motifs that have hits."""
    notes: tuple[str, ...]
    rows: str
    """The checksum of a second draft, with the hits as TSV; or empty."""
    summary: dict[str, Any]


class Written(NamedTuple):
    """What a worker has found in a genome."""

    counts: Counter[str]
    summary: dict[str, Any]
    """That of an annotation. A search has none."""


Outcome = Found | str
"""Or why the genome could not be searched."""


class _Draft:
    """Its file is made when there is something to write."""

    def __init__(self, path: Path, files: ExitStack) -> None:
        self._path, self._files, self._sha256 = path, files, hashlib.sha256()
        self._file: BinaryIO | None = None

    @property
    def checksum(self) -> str:
        return self._sha256.hexdigest() if self._file else ""

    def open(self) -> BinaryIO:
        self._file = self._file or self._files.enter_context(self._path.open("xb"))
        return self._file

    def write(self, data: bytes, /) -> None:
        if data:
            self._sha256.update(data)
            self.open().write(data)

    def flush(self) -> None:
        """Nobody reads a draft."""


class Worker(ABC):
    """Writes each genome's result into a draft. Several threads may use one at once."""

    def __init__(self, drafts: Path) -> None:
        self._drafts, self._own = drafts, threading.local()

    @abstractmethod
    def _new_reader(self) -> Reader: ...

    @abstractmethod
    def _write(self, reader: Reader, genome: str, sink: Sink, rows: Sink) -> Written:
        """`rows` takes the result as TSV without a header, if its format is another."""

    def __call__(self, genome: str) -> Outcome:
        # A worker that was given up for dead may still be writing its own draft of this genome.
        draft = self._drafts / os.urandom(12).hex()
        notes: list[str] = []
        try:
            with ExitStack() as files:
                sink, rows = _Draft(draft, files), _Draft(draft.with_suffix(ROWS_ENDING), files)
                sink.open()
                counts, summary = self._write(self._reader(notes), genome, sink, rows)
        except SequenceError as error:
            draft.unlink(missing_ok=True)
            draft.with_suffix(ROWS_ENDING).unlink(missing_ok=True)
            return str(error)
        except OSError as error:
            raise OutputError(f"cannot write in {self._drafts.parent}: {error.strerror}") from None
        by_motif = {motif: count for motif, count in sorted(counts.items()) if count}
        return Found(
            draft=draft.name,
            sha256=sink.checksum,
            counts=by_motif,
            notes=tuple(notes),
            rows=rows.checksum,
            summary=summary,
        )

    def _reader(self, notes: list[str]) -> Reader:
        """Returns this thread's own, which keeps its memory from one genome to the next."""
        if not hasattr(self._own, "reader"):
            self._own.reader = self._new_reader()
        reader: Reader = self._own.reader
        reader.notify = notes.append
        return reader


class Searcher(Worker):
    def __init__(self, search: Search, drafts: Path) -> None:
        super().__init__(drafts)
        self._search = search
        self._reporter = Reporter.of(
            search.motifs, search.options, search.wanted, has_many_genomes=True
        )

    def _new_reader(self) -> Reader:
        options = self._search.options
        return Reader(
            options.block_size, self._search.skip_masked, note_circles=not options.circular
        )

    def _write(self, reader: Reader, genome: str, sink: Sink, rows: Sink) -> Written:
        also = None if self._search.format == "tsv" else rows
        return Written(self._reporter.write(reader, [genome], sink, True, also), {})
