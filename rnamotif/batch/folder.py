"""The output folder. Only the batch that holds its lock changes what counts as finished.

Whoever searches a genome writes a draft. The batch moves that among the results, and then enters
it in the manifest with its checksum, so a kill at any moment loses no more than work in hand.
"""

import fcntl
import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from rnamotif.batch import manifest
from rnamotif.batch.manifest import Entry
from rnamotif.errors import Notify, OutputError
from rnamotif.runtime.overwriting import will_write

MANIFEST, SUMMARY, RESULTS = "manifest.jsonl", "summary.tsv", "hits"
TABLE, PAGE = "hits.tsv", "summary.html"
LOCK, DRAFTS, ROWS = ".rnamotif-lock", ".rnamotif-drafts", ".rnamotif-rows"
ROWS_ENDING = ".rows"
"""Where results are not TSV, each genome's rows are kept beside them for the table of all hits."""
TABLE_STARTS = (
    b"genome\tseq_id\tstart\tend\tstrand\tmotif\tcost\tsequence\tstructure",
    b"genome\tseq_id\tstart\tend\tstrand\ttype\tproduct\tlocus_tag",
)
"""How the table of a search begins, and that of an annotation."""
PAGE_START = b"<!DOCTYPE html>\n<!-- rnamotif batch -->\n"


class Folder:
    def __init__(self, path: Path, entries: dict[str, Entry]) -> None:
        self.path = path
        self.entries = entries
        self.drafts = path.absolute() / DRAFTS
        self._results, self._manifest = path / RESULTS, path / MANIFEST

    def is_intact(self, entry: Entry) -> bool:
        has_rows = not entry.rows or _checksum(self.rows_of(entry)) == entry.rows
        return has_rows and _checksum(self.result_of(entry)) == entry.sha256

    def result_of(self, entry: Entry) -> Path:
        return self._results / entry.result

    def rows_of(self, entry: Entry) -> Path:
        return self.path / ROWS / (entry.name + ROWS_ENDING)

    def is_foreign(self, name: str) -> bool:
        """Earlier releases wrote no table and no page, so a user may have taken their names."""
        starts = TABLE_STARTS if name == TABLE else (PAGE_START,)
        try:
            with (self.path / name).open("rb") as file:
                head = file.read(max(map(len, starts)))
        except FileNotFoundError:
            return False
        except OSError:
            return True
        return not head.startswith(starts)

    def reopen(self, to_do: Sequence[Entry]) -> None:
        """Mark genomes as still to do, and remove the summaries and what was there for them."""
        earlier = [*filter(None, (self.entries.get(entry.genome) for entry in to_do))]
        names = {entry.result for entry in (*earlier, *to_do)}
        outdated = [self.path / SUMMARY, *(self._results / name for name in sorted(names))]
        outdated += (self.rows_of(entry) for entry in earlier if entry.rows)
        outdated += (self.path / name for name in (TABLE, PAGE) if not self.is_foreign(name))
        will_write(self._manifest, *outdated)
        for path in outdated:
            path.unlink(missing_ok=True)
        self.entries.update((entry.genome, entry) for entry in to_do)

    def finish(self, entry: Entry, draft: str | None) -> None:
        if draft:
            (self.drafts / draft).replace(self.result_of(entry))
        if draft and entry.rows:
            (self.path / ROWS).mkdir(exist_ok=True)
            (self.drafts / (draft + ROWS_ENDING)).replace(self.rows_of(entry))
        with self._manifest.open("ab") as journal:
            journal.write(manifest.line_of(entry))
        self.entries[entry.genome] = entry

    def write_manifest(self, search: Mapping[str, Any]) -> None:
        self.write(MANIFEST, manifest.lines_of(search, self.entries.values()))

    def write(self, name: str, lines: Iterable[bytes]) -> None:
        with (self.drafts / name).open("wb") as draft:
            draft.writelines(lines)
        (self.drafts / name).replace(self.path / name)


def _checksum(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


@contextmanager
def open_folder(path: Path, notify: Notify) -> Iterator[Folder]:
    """Locks the folder and clears away drafts. A system error inside becomes an OutputError."""
    try:
        if path.exists() and not path.is_dir():
            raise OutputError(f"{path} is a file, and a batch writes a folder")
        _check_ownership(path)
        path.mkdir(parents=True, exist_ok=True)
        with _locked(path, notify):
            entries = _read_manifest(path)
            if entries is None and (path / MANIFEST).exists():
                notify(f"{path / MANIFEST} is damaged, so every genome is searched again")
            folder = Folder(path, entries or {})
            shutil.rmtree(folder.drafts, ignore_errors=True)
            folder.drafts.mkdir(exist_ok=True)
            (path / RESULTS).mkdir(exist_ok=True)
            try:
                yield folder
            finally:
                shutil.rmtree(folder.drafts, ignore_errors=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"cannot write {error.filename or path}: {error.strerror}") from None


def _read_manifest(path: Path) -> dict[str, Entry] | None:
    try:
        with (path / MANIFEST).open("rb") as lines:
            return manifest.parse(lines)
    except FileNotFoundError:
        return None
    except manifest.LaterFormatError as error:
        advice = "Upgrade rnamotif, or choose another folder"
        raise OutputError(f"{path / MANIFEST} {error}. {advice}") from None


def _check_ownership(path: Path) -> None:
    taken = [name for name in (MANIFEST, SUMMARY, RESULTS) if (path / name).exists()]
    if taken and not (path / LOCK).exists() and _read_manifest(path) is None:
        raise OutputError(f"{path / taken[0]} is not from a batch. Choose another folder")


@contextmanager
def _locked(path: Path, notify: Notify) -> Iterator[None]:
    """The system lets go of this lock when the process ends, however it ends."""
    descriptor = os.open(path / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise OutputError(f"another batch is writing to {path}. Wait until it ends") from None
        except OSError:
            notify(f"{path} cannot be locked on this file system; run one batch at a time in it")
        yield
    finally:
        with suppress(OSError):
            os.close(descriptor)
