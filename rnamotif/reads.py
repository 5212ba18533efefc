"""Sorts reads by whether they have a hit. This is `rnamotif grep`, and the function `grep`."""

import os
import warnings
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

from rnamotif.errors import Notify
from rnamotif.formats.hits.formats import EXTENSIONS, uncompressed_name
from rnamotif.formats.hits.target import open_output
from rnamotif.formats.reads.batches import Batch, batches
from rnamotif.formats.reads.files import ReadFile
from rnamotif.formats.reads.summary import ReadCounts, multiqc_text, sample_name
from rnamotif.formats.reads.writing import Destination, check_distinct, open_writer
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.model import Motif
from rnamotif.scan.matching import matches
from rnamotif.scan.options import ScanOptions, Strand
from rnamotif.scan.scanner import Scanner, scanner_for

if TYPE_CHECKING:
    from rnamotif.arguments import File, Motifs, Sequences

PairFilter = Literal["any", "both"]
_FASTQ_ENDINGS = ".fq", ".fastq"


def grep(
    motif: "Motifs",
    reads: "File",
    mates: "File | None" = None,
    *,
    output: "File | None" = None,
    paired_output: "File | None" = None,
    other_output: "File | None" = None,
    other_paired_output: "File | None" = None,
    summary: "File | None" = None,
    invert: bool = False,
    interleaved: bool = False,
    pair_filter: PairFilter = "any",
    max_cost: int | None = None,
    min_bits: float | None = None,
    strand: Strand = "both",
    target: "Sequences | None" = None,
    threads: int | None = None,
) -> ReadCounts:
    """Counts the reads that have a hit, and writes them unchanged, as `rnamotif grep` does.

    Args:
        motif: One or more motifs, in any form that `search` takes.
        reads: The path of a FASTA or FASTQ file, which may be compressed.
        mates: The path of the file with each read's mate.
        output: Where the reads with a hit go. Without any output they are only counted.
        paired_output: Where their mates go.
        other_output, other_paired_output: The same for the remaining reads.
        summary: Where the counts go, as a table for MultiQC. Its name should end in "_mqc.json".
        invert: Sends the reads without a hit to `output`, and the others to `other_output`.
        interleaved: Mates follow each other wherever no second file is named for them.
        pair_filter: A pair has a hit if "any" mate has one, or only if "both" have.
        The other arguments are those of `search`.

    Returns:
        A `ReadCounts`, with the numbers of reads and pairs that have a hit, and `by_motif`.

    Raises:
        DescriptorError: The motif cannot be found, read or searched for.
        SequenceError: A file cannot be read, or mates are out of step. No output file is left.
        RnamotifError: An output cannot be written.
        ValueError: The arguments contradict each other.

    Example:
        >>> with open("pool.fa", "w") as file:
        ...     print(">a", "AAGGACUAA", ">b", "AAAAAAAAA", sep="\\n", file=file)
        >>> grep("GGACU", "pool.fa", output="kept.fa").reads_with_hit
        1
    """
    from rnamotif.arguments import motifs_of, targets_of, thread_count

    sorting = Sorting(
        reads=os.fspath(reads),
        mates=_path(mates),
        output=_path(output),
        paired_output=_path(paired_output),
        other_output=_path(other_output),
        other_paired_output=_path(other_paired_output),
        summary=_path(summary),
        invert=invert,
        interleaved=interleaved,
        pair_filter=pair_filter,
    )
    options = ScanOptions(
        max_cost,
        strand,
        min_bits=min_bits,
        threads=thread_count(threads),
        targets=targets_of(target),
    )
    return Sorter(sorting, options, warnings.warn).run(motifs_of(motif))


def _path(file: "File | None") -> str | None:
    return None if file is None else os.fspath(file)


@dataclass(frozen=True)
class Sorting:
    """Where reads come from and where they go. The fields are arguments of `grep`."""

    reads: str
    mates: str | None = None
    output: str | None = None
    paired_output: str | None = None
    other_output: str | None = None
    other_paired_output: str | None = None
    summary: str | None = None
    invert: bool = False
    interleaved: bool = False
    pair_filter: PairFilter = "any"

    def __post_init__(self) -> None:
        """Raises a ValueError for contradictions. Its message has each argument in backticks."""
        if self.pair_filter not in get_args(PairFilter):
            raise ValueError('`pair_filter` must be "any" or "both"')
        if self.mates is not None and os.path.realpath(self.reads) == os.path.realpath(self.mates):
            raise ValueError("the reads and their mates are the same file")
        needs_pairs = "is for pairs, so it needs a second file of reads or `interleaved`"
        if self.pair_filter == "both" and not self.is_paired:
            raise ValueError(f"`pair_filter` {needs_pairs}")
        for first, second in ("output", "paired_output"), ("other_output", "other_paired_output"):
            has_first, has_second = (getattr(self, name) is not None for name in (first, second))
            if has_second and not self.is_paired:
                raise ValueError(f"`{second}` {needs_pairs}")
            if has_second and not has_first:
                raise ValueError(f"`{second}` takes second mates, and the first need `{first}`")
            if has_first and not has_second and self.is_paired and not self.interleaved:
                raise ValueError(
                    "two files of reads are taken as mates. Name a file for the second mates "
                    f"with `{second}`, or write both to one with `interleaved`"
                )

    @property
    def is_paired(self) -> bool:
        return self.interleaved or self.mates is not None

    @property
    def destinations(self) -> list[Destination]:
        found = []
        for first, second, has_hit in (
            (self.output, self.paired_output, not self.invert),
            (self.other_output, self.other_paired_output, self.invert),
        ):
            if first is not None:
                takes_both = self.is_paired and second is None
                found.append(Destination(first, has_hit, [0, 1] if takes_both else [0]))
            if second is not None:
                found.append(Destination(second, has_hit, [1]))
        return found


class Sorter:
    """Runs one sorting. A missing file is an error as soon as it is made."""

    def __init__(self, sorting: Sorting, options: ScanOptions, notify: Notify) -> None:
        self._sorting, self._options, self.notify = sorting, options, notify
        self.paths = [sorting.reads] if sorting.mates is None else [sorting.reads, sorting.mates]
        self._files = [ReadFile(path, options.block_size, self._note) for path in self.paths]
        outputs = [destination.path for destination in sorting.destinations]
        check_distinct(outputs if sorting.summary is None else [*outputs, sorting.summary])
        self._by_motif: Counter[int] = Counter()
        self.letters_read = 0

    @property
    def bytes_read(self) -> int:
        return sum(file.bytes_read for file in self._files)

    def run(self, motifs: Sequence[Motif]) -> ReadCounts:
        sorting, scanner = self._sorting, scanner_for(motifs, self._options)
        reads = reads_with_hit = rows = rows_with_hit = 0
        with ExitStack() as stack:
            if sorting.summary is not None:
                summary = stack.enter_context(open_output(sorting.summary))
            writer = stack.enter_context(open_writer(sorting.destinations))
            for batch, marks in self._marked(scanner):
                if not reads:
                    self._note_misleading_names()
                row_marks = batch.marks_of_rows(marks, sorting.pair_filter == "both")
                writer.write(batch, row_marks)
                reads, reads_with_hit = reads + batch.reads, reads_with_hit + marks.count(1)
                rows, rows_with_hit = rows + batch.rows, rows_with_hit + row_marks.count(1)
            ranked = sorted(self._by_motif.items(), key=lambda item: (-item[1], item[0]))
            counts = ReadCounts(
                reads,
                reads_with_hit,
                pairs=rows if sorting.is_paired else None,
                pairs_with_hit=rows_with_hit if sorting.is_paired else None,
                selected=rows - rows_with_hit if sorting.invert else rows_with_hit,
                by_motif={scanner.motifs[index].name: count for index, count in ranked},
            )
            if sorting.summary is not None:
                sample = sample_name(sorting.reads, sorting.summary)
                summary.write(multiqc_text(counts, sample).encode())
        return counts

    def _marked(self, scanner: Scanner) -> Iterator[tuple[Batch, bytearray]]:
        """Yields each batch once it is searched, with a 1 for each read that has a hit."""
        # The searching threads read the batches, and leave them here until they are decided.
        waiting: deque[Batch] = deque()
        marks, first = bytearray(), 0

        def decided(end: float) -> Iterator[tuple[Batch, bytearray]]:
            nonlocal first
            while waiting and first + (count := waiting[0].reads) <= end:
                own, first = marks[:count].ljust(count, b"\0"), first + count
                del marks[:count]
                yield waiting.popleft(), own

        for found in matches(scanner, self._blocks(waiting)):
            if found.records:
                marks += bytes(max(max(found.records) + 1 - first - len(marks), 0))
            for record in found.records:
                marks[record - first] = 1
            self._by_motif.update(found.motifs)
            yield from decided(found.decided)
        yield from decided(float("inf"))

    def _blocks(self, waiting: deque[Batch]) -> Iterable[Block]:
        is_interleaved = self._sorting.interleaved and self._sorting.mates is None
        for batch, blocks in batches(self._files, is_interleaved):
            waiting.append(batch)
            self.letters_read += sum(len(block.codes) - len(block.starts) for block in blocks)
            yield from blocks

    def _note_misleading_names(self) -> None:
        is_fastq = self._files[0].is_fastq
        format, foreign = ("FASTQ", EXTENSIONS["fasta"]) if is_fastq else ("FASTA", _FASTQ_ENDINGS)
        for destination in self._sorting.destinations:
            if uncompressed_name(destination.path).endswith(foreign):
                self.notify(f"{destination.path} will be {format} like the input, despite its name")

    def _note(self, message: str) -> None:
        # A progress bar replaces `notify` after the files were made.
        self.notify(message)
