"""Decides which genomes are still to do, has them searched, and sums up."""

import os
import stat
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from rnamotif.batch import genomes as naming
from rnamotif.batch.folder import PAGE, SUMMARY, TABLE, Folder
from rnamotif.batch.heat_map import page_pieces
from rnamotif.batch.manifest import Entry
from rnamotif.batch.search import Job, Outcome, fingerprint
from rnamotif.batch.table import lacking_rows, table_pieces
from rnamotif.formats.hits.formats import EXTENSIONS
from rnamotif.formats.sequences.encoding import visible

Runner = Callable[[Job, Sequence[str], Path], Generator[tuple[str, Outcome], None, None]]
"""Searches genomes into a folder of drafts, and gives each outcome as it comes."""


class Batch:
    def __init__(self, search: Job, genomes: Sequence[str], folder: Folder) -> None:
        self.search, self.genomes, self.folder = search, genomes, folder
        self.to_do: list[Entry] = []
        self.notes: list[str] = []
        """On the whole batch, once it has run."""
        self._sizes: dict[str, int] = {}
        self._description = search.description()
        self._motif_names = {each.name for each in search.counted([*folder.entries.values()])}
        self._plan()

    @property
    def entries(self) -> list[Entry]:
        return [self.folder.entries[genome] for genome in self.genomes]

    def run(self, runner: Runner) -> Iterator[Entry]:
        """Gives each genome of `to_do` as it ends."""
        folder, description = self.folder, self._description
        folder.reopen(self.to_do)
        if self.to_do:
            folder.write_manifest(description)
        files = []
        for entry in self.to_do:
            if entry.error:
                yield self._finish(entry.genome, entry.error)
            else:
                files.append(entry.genome)
        if files:
            # A large genome that started last would keep one core busy long after the rest.
            files.sort(key=self._sizes.__getitem__, reverse=True)
            with closing(runner(self.search, files, folder.drafts)) as outcomes:
                for genome, outcome in outcomes:
                    yield self._finish(genome, outcome)
        folder.write_manifest(description)
        self._sum_up()

    def _sum_up(self) -> None:
        folder, search, entries = self.folder, self.search, self.entries
        for name in filter(folder.is_foreign, (TABLE, PAGE)):
            self.notes.append(f"{folder.path / name} is not from a batch, so it is left as it is")
        if lacking := lacking_rows(search, entries):
            self.notes.append(
                f"there is no {TABLE}, as an earlier release searched {lacking:,} of the genomes "
                f"and kept only their {search.format}. A batch into a new folder has one"
            )
        elif not folder.is_foreign(TABLE):
            folder.write(TABLE, table_pieces(search, entries, folder, self.notes.append))
        if not folder.is_foreign(PAGE):
            folder.write(PAGE, page_pieces(search.counted(entries), entries))
        folder.write(SUMMARY, search.summary_lines(entries))

    def _plan(self) -> None:
        known, search = self.folder.entries, fingerprint(self._description)
        names = naming.names(self.genomes, {entry.genome: entry.name for entry in known.values()})
        ending = EXTENSIONS[self.search.format][0]
        for genome, name in names.items():
            entry = self._stamped(
                Entry(genome=genome, name=name, result=name + ending, search=search)
            )
            if not self._is_finished(entry):
                self.to_do.append(entry)

    def _stamped(self, entry: Entry) -> Entry:
        try:
            status = os.stat(entry.genome)  # noqa: PTH116 (a Path costs more than the call)
        except OSError as error:
            return entry._replace(error=f"{visible(entry.genome)}: {error.strerror}")
        if not stat.S_ISREG(status.st_mode):
            cause = "a batch reads files, not pipes or devices"
            return entry._replace(error=f"{visible(entry.genome)}: {cause}")
        self._sizes[entry.genome] = status.st_size
        # `cp -p` and rsync can change a file and keep its mtime, but not its ctime.
        return entry._replace(stamp=f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}")

    def _is_finished(self, wanted: Entry) -> bool:
        entry = self.folder.entries.get(wanted.genome)
        return (
            entry is not None
            and (entry.status, entry.search, entry.stamp) == ("done", wanted.search, wanted.stamp)
            and self._motif_names.issuperset(entry.counts)
            and self.folder.is_intact(entry)
        )

    def _finish(self, genome: str, outcome: Outcome) -> Entry:
        entry = self.folder.entries[genome]
        if isinstance(outcome, str):
            entry, draft = entry._replace(status="failed", error=outcome), None
        else:
            draft, sha256, counts, notes, rows, summary = outcome
            entry = entry._replace(
                status="done", sha256=sha256, counts=counts, notes=notes, rows=rows, summary=summary
            )
        self.folder.finish(entry, draft)
        return entry
