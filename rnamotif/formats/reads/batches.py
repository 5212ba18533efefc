"""Reads one file, or two files of mates, in batches that hold whole pairs."""

import ctypes
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rnamotif.errors import SequenceError
from rnamotif.formats.reads.files import ReadFile, Records
from rnamotif.formats.reads.structs import Column, Rows
from rnamotif.formats.sequences.block import Block
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import point_at

BATCH_BYTES = 1 << 20
"""A batch has about so much text from each file, which is some thousands of short reads."""


class Batch(NamedTuple):
    """Rows of single reads, or of pairs. The search numbers its records file by file."""

    files: Sequence[Records]
    is_interleaved: bool
    """Whether mates follow each other in one file."""

    @property
    def reads(self) -> int:
        return sum(len(records.edges) - 1 for records in self.files)

    @property
    def is_paired(self) -> bool:
        return self.is_interleaved or len(self.files) == 2

    @property
    def rows(self) -> int:
        return self.reads // (1 + self.is_paired)

    def marks_of_rows(self, marks: bytearray, needs_both: bool) -> bytes:
        """Joins the marks of mates. A mark is 1 for what has a hit, and 0 for the rest."""
        if not self.is_paired:
            return bytes(marks)
        if self.is_interleaved:
            first, second = int.from_bytes(marks[::2]), int.from_bytes(marks[1::2])
        else:
            first, second = int.from_bytes(marks[: self.rows]), int.from_bytes(marks[self.rows :])
        return (first & second if needs_both else first | second).to_bytes(self.rows)

    def text(self, mates: Sequence[int], marks: bytes, wanted: bool, room: bytearray) -> bytes:
        """Returns the records of the rows that have the wanted mark.

        `mates` says which to take of each row: [0], [1], or [0, 1] to interleave them. The records
        are gathered in `room`, which grows as needed, since fresh memory for each batch is slow.
        """
        if wanted not in marks:
            return b""
        room += bytes(max(sum(len(records.text) for records in self.files) - len(room), 0))
        rows = self._rows(mates)
        rows.marks, rows.wanted, rows.output = point_at(marks), wanted, point_at(room)
        return bytes(memoryview(room)[: entry_point("reads", "copy_rows")(rows)])

    def first_mismatch(self) -> int | None:
        """Returns the first row whose two ids are not those of mates, if there is one."""
        row = entry_point("reads", "count_mates")(self._rows([0, 1]))
        return row if row < self.rows else None

    def _rows(self, mates: Sequence[int]) -> Rows:
        first, second = self._column(mates[0]), self._column(mates[-1])
        return Rows(first=first, second=second, has_second=len(mates) - 1, count=self.rows)

    def _column(self, mate: int) -> Column:
        records, skipped = (self.files[0], mate) if self.is_interleaved else (self.files[mate], 0)
        edges = point_at(records.edges, ctypes.c_int64, 8 * skipped)
        return Column(text=point_at(records.text), edges=edges, step=1 + self.is_interleaved)


def batches(files: Sequence[ReadFile], is_interleaved: bool) -> Iterator[tuple[Batch, list[Block]]]:
    """Yields each batch, with its records as blocks for the search.

    Raises:
        SequenceError: A file cannot be read, or the mates are out of step.
    """
    try:
        for file in files:
            file.open()
        for file in files:
            file.recognise()
        while count := _fill(files, 1 + is_interleaved):
            taken = [file.take(count) for file in files]
            batch = Batch([records for records, _ in taken], is_interleaved)
            if batch.is_paired:
                _check_mates(batch, files)
            yield batch, [block for _, blocks in taken for block in blocks]
        _check_nothing_is_left(files)
    finally:
        for file in files:
            file.close()


def _fill(files: Sequence[ReadFile], per_row: int) -> int:
    """Reads enough for a batch, and returns the number of records to take from each file."""
    while True:
        # Reading the file that lags keeps two pipes from one program flowing.
        lagging = min(files, key=lambda file: (file.count, not file.is_exhausted))
        count = lagging.count - lagging.count % per_row
        is_full = count and sum(file.size for file in files) >= BATCH_BYTES * len(files)
        if is_full or lagging.is_exhausted:
            return count
        lagging.read_on()


def _check_mates(batch: Batch, files: Sequence[ReadFile]) -> None:
    if files[0].is_fastq != files[-1].is_fastq:
        raise SequenceError(f"of {files[0].name} and {files[1].name}, one is FASTA and one FASTQ")
    if (row := batch.first_mismatch()) is None:
        return
    first, second = batch.files[0], batch.files[-1]
    if batch.is_interleaved:
        index, mate, where = 2 * row, 2 * row + 1, "the next read"
    else:
        index, mate, where = row, row, f"that of {files[1].name}"
    cause = (
        f"the mates are out of step: read {first.first_number + index + 1:,} is "
        f"'{first.id_of(index)}', but {where} is '{second.id_of(mate)}'"
    )
    raise files[0].fault_at(first, index, cause)


def _check_nothing_is_left(files: Sequence[ReadFile]) -> None:
    """At the end of one file, any further record lacks its mate."""
    for file in files:
        while not (file.count or file.is_exhausted):
            file.read_on()
        if file.count:
            records, _ = file.take(1)
            ended = next((other.name for other in files if other is not file), "the file")
            read = f"read {records.first_number + 1:,}, '{records.id_of(0)}',"
            raise file.fault_at(records, 0, f"{read} has no mate, because {ended} ends before it")
