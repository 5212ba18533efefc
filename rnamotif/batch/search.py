"""Searches one genome into a draft, on whichever thread or machine."""

import hashlib
import json
import os
import threading
from contextlib import ExitStack
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from rnamotif import __version__
from rnamotif.batch.folder import ROWS_ENDING
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.errors import OutputError, SequenceError
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import digest_of
from rnamotif.motif.translated import TranslatedMotif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import Reporter, Wanted

_DECIDING_OPTIONS = ("max_cost", "strand", "report", "top", "circular")
_LATER_OPTIONS = ("compete", "min_bits", "clans", "all_targets", "max_evalue")
_WANTED = tuple(it.name for it in fields(Wanted) if it.name not in ("annotation", "transcripts"))


@dataclass(frozen=True)
class Search:
    """What is done to every genome."""

    motifs: tuple[Motif, ...]
    options: ScanOptions
    wanted: Wanted = field(default_factory=Wanted)
    skip_masked: bool = False

    @property
    def format(self) -> str:
        return self.wanted.format

    def description(self) -> dict[str, Any]:
        """Everything but the genome that a result depends on."""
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


class Searcher:
    """Several threads may use one at once."""

    def __init__(self, search: Search, drafts: Path) -> None:
        self._search, self._drafts = search, drafts
        self._reporter = Reporter.of(
            search.motifs, search.options, search.wanted, has_many_genomes=True
        )
        self._own = threading.local()

    def __call__(self, genome: str) -> Outcome:
        # A worker that was given up for dead may still be writing its own draft of this genome.
        draft = self._drafts / os.urandom(12).hex()
        notes: list[str] = []
        try:
            with ExitStack() as files:
                sink, rows = _Draft(draft, files), _Draft(draft.with_suffix(ROWS_ENDING), files)
                sink.open()
                also = None if self._search.format == "tsv" else rows
                counts = self._reporter.write(self._reader(notes), [genome], sink, True, also)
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
        )

    def _reader(self, notes: list[str]) -> Reader:
        """This thread's own, which keeps its memory from one genome to the next."""
        if not hasattr(self._own, "reader"):
            options = self._search.options
            self._own.reader = Reader(
                options.block_size, self._search.skip_masked, note_circles=not options.circular
            )
        reader: Reader = self._own.reader
        reader.notify = notes.append
        return reader
