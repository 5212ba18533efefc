"""Searches one genome into a draft, on whichever thread or machine."""

import hashlib
import json
import os
import re
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from rnamotif import __version__
from rnamotif.descriptors.des.writer import to_descriptor
from rnamotif.descriptors.descr.motif import DescrMotif
from rnamotif.errors import OutputError, SequenceError
from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import digest_of
from rnamotif.readers.block import Block
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.standin.scanners import has_scores, scanner_for
from rnamotif.writers import tsv
from rnamotif.writers.formats import TSV_HEADER
from rnamotif.writers.lengths import measured_for
from rnamotif.writers.write import write_hits

_DECIDING_OPTIONS = ("max_cost", "strand", "report", "top", "circular")
_MOTIF_COLUMN = re.compile(rb"\t[-+]\t([^\t]+)\t")


@dataclass(frozen=True)
class Search:
    """What is done to every genome."""

    motifs: tuple[Motif, ...]
    options: ScanOptions
    format: str = "tsv"
    skip_masked: bool = False
    evalue: bool = False
    bits: bool = False

    @property
    def extras(self) -> dict[str, bool]:
        """The optional columns that are wanted."""
        return {name: True for name in ("evalue", "bits") if getattr(self, name)}

    def description(self) -> dict[str, Any]:
        """Everything but the genome that a result depends on."""
        return {
            "version": __version__,
            "format": self.format,
            "skip_masked": self.skip_masked,
            **{name: getattr(self.options, name) for name in _DECIDING_OPTIONS},
            # Later options appear only when set, so that earlier folders keep their fingerprints.
            **self.extras,
            **({"compete": True} if self.options.compete else {}),
            **({} if self.options.min_bits is None else {"min_bits": self.options.min_bits}),
            "motifs": [
                it.descriptor.text
                if isinstance(it, DescrMotif)
                else digest_of(it) or to_descriptor(it)
                for it in self.motifs
            ],
        }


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
        self._scanner = scanner_for(search.motifs, search.options)
        self._is_plain = search.format == "tsv" and not (search.extras or has_scores(search.motifs))
        self._own = threading.local()

    def __call__(self, genome: str) -> Outcome:
        # A worker that was given up for dead may still be writing its own draft of this genome.
        draft = self._drafts / os.urandom(12).hex()
        notes: list[str] = []
        try:
            blocks = self._reader(notes).files([genome])
            with draft.open("xb") as file:
                sink = _Checksummed(file)
                counts = (self._write_rows if self._is_plain else self._write_hits)(blocks, sink)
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

    def _write_rows(self, blocks: Iterator[Block], sink: _Checksummed) -> Counter[str]:
        counts: Counter[str] = Counter()
        sink.write(TSV_HEADER)
        for rows in tsv.rows(self._scanner, blocks):
            sink.write(rows)
            counts.update(_motif_counts(rows, self._search.motifs))
        return counts

    def _write_hits(self, blocks: Iterator[Block], sink: _Checksummed) -> Counter[str]:
        counts: Counter[str] = Counter()
        search = self._search
        blocks, lengths = measured_for(search.format, search.options.circular, blocks)
        if search.evalue:
            from rnamotif.chance.evalue import scan_with_evalues

            batches = scan_with_evalues(self._scanner, blocks)
        else:
            batches = self._scanner.batches(blocks)

        def counted() -> Iterator[list[Hit]]:
            for batch in batches:
                counts.update(hit.motif for hit in batch)
                yield batch

        write_hits(counted(), sink, search.format, search.motifs, lengths=lengths, **search.extras)
        return counts


def _motif_counts(rows: bytes, motifs: tuple[Motif, ...]) -> dict[str, int]:
    if len(motifs) == 1:
        return {motifs[0].name: rows.count(b"\n")}
    return {name.decode(): count for name, count in Counter(_MOTIF_COLUMN.findall(rows)).items()}
