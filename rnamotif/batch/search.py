"""Searches one genome into a draft, on whichever thread or machine."""

import hashlib
import json
import os
import threading
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from rnamotif import __version__
from rnamotif.descriptors.des.writer import to_descriptor
from rnamotif.descriptors.descr.motif import DescrMotif
from rnamotif.errors import OutputError, SequenceError
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import digest_of
from rnamotif.readers.reader import Reader
from rnamotif.reporting import Reporter, Wanted
from rnamotif.scan.options import ScanOptions
from rnamotif.standin.scanners import scanner_for

_DECIDING_OPTIONS = ("max_cost", "strand", "report", "top", "circular")
_LATER_OPTIONS = ("compete", "min_bits", "clans", "all_targets")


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
        return {
            "version": __version__,
            "format": self.format,
            "skip_masked": self.skip_masked,
            **{name: getattr(self.options, name) for name in _DECIDING_OPTIONS},
            # Later options appear only when set, so that earlier folders keep their fingerprints.
            **_changed(self.wanted, Wanted(self.format), *asdict(self.wanted)),
            **_changed(self.options, ScanOptions(), *_LATER_OPTIONS),
            **({"targets": self.options.targets.digest} if self.options.targets else {}),
            "motifs": [
                it.descriptor.text
                if isinstance(it, DescrMotif)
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


Outcome = Found | str
"""Or why the genome could not be searched."""


class _Checksummed:
    def __init__(self, file: BinaryIO) -> None:
        self.sha256 = hashlib.sha256()
        self._file = file

    def write(self, data: bytes, /) -> None:
        self.sha256.update(data)
        self._file.write(data)

    def flush(self) -> None:
        """Nobody reads a draft."""


class Searcher:
    """Several threads may use one at once."""

    def __init__(self, search: Search, drafts: Path) -> None:
        self._search, self._drafts = search, drafts
        self._reporter = Reporter(scanner_for(search.motifs, search.options), search.wanted)
        self._own = threading.local()

    def __call__(self, genome: str) -> Outcome:
        # A worker that was given up for dead may still be writing its own draft of this genome.
        draft = self._drafts / os.urandom(12).hex()
        notes: list[str] = []
        try:
            with draft.open("xb") as file:
                sink = _Checksummed(file)
                counts = self._reporter.write(self._reader(notes), [genome], sink, counts=True)
        except SequenceError as error:
            draft.unlink(missing_ok=True)
            return str(error)
        except OSError as error:
            raise OutputError(f"cannot write in {self._drafts.parent}: {error.strerror}") from None
        by_motif = {motif: count for motif, count in sorted(counts.items()) if count}
        return Found(
            draft=draft.name, sha256=sink.sha256.hexdigest(), counts=by_motif, notes=tuple(notes)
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
