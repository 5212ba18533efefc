"""Chooses the windows of sequence that Infernal's pipeline is to search with each model.

A model's motif is searched for with a cutoff below the user's, and each of its hits, a candidate,
gets a window. The model alone decides what is reported there. So nothing in this file or in the
motif can make a false hit or change a score; it can only cost time or miss a hit.
"""

import mmap
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rnamotif.compat.infernal.library import ModelFile
from rnamotif.compat.infernal.model import Summary
from rnamotif.compat.infernal.options import Options
from rnamotif.errors import DescriptorError
from rnamotif.formats.hits.target import reporting
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.alphabet import LETTERS
from rnamotif.motif.seed import PER_BIT


class Margin(NamedTuple):
    """Says how far below the threshold a quick score may lie, for the full score to be worked out.

    The margin is `bits` plus a `share` of the distance from the threshold up to the best possible
    score, since a quick score underrates a hit the more, the further it is from the consensus. The
    score must still reach `least_share` of the threshold, or chance would take too much time.
    """

    bits: float
    share: float
    least_share: float

    def below(self, threshold: float, best: float) -> float:
        lowest = threshold - self.bits - self.share * max(best - threshold, 0)
        lowest = max(lowest, self.least_share * threshold, LEAST_CANDIDATE_BITS)
        return min(lowest, threshold - self.bits)


MOTIF_MARGIN, CYK_MARGIN, LEAST_CANDIDATE_BITS = Margin(3, 0.2, 0.5), Margin(3, 0.1, 0.6), 12
"""The quick scores are the motif's, and that of the model's best alignment, which Infernal finds by
CYK before it sums over all. Fitted to Prokka's models in E. coli, S. aureus and V. cholerae."""
LOWEST_BITS, HIGHEST_EVALUE = 20, 0.01
"""A weaker threshold asks for chance hits, which a motif's seeds are not made to find."""
FEWEST_CELLS = 2e8
"""With fewer nucleotides times model positions, Infernal is done before a motif is ready."""
NEEDS_EVERYTHING = "--max --nohmm --mid --hmmonly --hmmmax --anytrunc --inttrunc --onlytrunc"
"""These options ask for more sensitivity, or for other kinds of hit, than a motif has."""
CHUNK = 100_000
"""Infernal cuts a long sequence into pieces of this length, which overlap by the longest hit."""

_TO_LETTERS = LETTERS.encode().ljust(256)


class Record(NamedTuple):
    name: bytes
    description: bytes
    offset: int
    length: int


class Window(NamedTuple):
    """A model's and a record's numbers, and a slice of the record's plus strand."""

    model: int
    record: int
    is_minus: bool
    start: int
    end: int


class Sequences:
    """The input, kept as FASTA in a temporary file, since it is read more than once."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        headers, offsets, lengths = list[bytes](), list[int](), list[int]()
        with reporting("a copy of the sequences in TMPDIR"), tempfile.TemporaryFile() as file:
            for block in blocks:
                letters, ends = block.codes.translate(_TO_LETTERS), block.header_ends
                headers += (block.headers[start:end] for start, end in pairwise([0, *ends]))
                # A barrier stands before each record. What precedes the first one is continued.
                for start, following in pairwise([0, *block.starts, len(letters) + 1]):
                    if start:
                        file.write(b"\n>%d\n" % len(offsets))
                        offsets.append(file.tell())
                        lengths.append(0)
                    if lengths:
                        lengths[-1] += file.write(letters[start : following - 1])
            file.write(b"\n")
            file.flush()
            self.text = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self.records = [
            Record(*header.partition(b" ")[::2], offset, length)
            for header, offset, length in zip(headers, offsets, lengths, strict=True)
        ]
        self.total = sum(record.length for record in self.records)


class Candidates:
    """The windows of one search. `size` is its search space in nucleotides, Infernal's Z."""

    def __init__(
        self, file: ModelFile, sequences: Sequences, options: Options, size: float, threads: int
    ) -> None:
        self._models, self._records = file.summaries, sequences.records
        self._minus = [False] * ("--bottomonly" not in options) + [True] * (
            "--toponly" not in options
        )
        thresholds = [_threshold(model, options, size) for model in self._models]
        cells = sequences.total * sum(model.length for model in self._models)
        if options.has(NEEDS_EVERYTHING) or cells < FEWEST_CELLS:
            thresholds = [None] * len(thresholds)
        self.unfiltered = {number for number, bits in enumerate(thresholds) if bits is None}
        """These models are run on all of the input, at Infernal's own speed."""
        self.least_cyk: dict[int, float] = {}
        """For each of the other models, a lower CYK score need not be followed up."""
        self._by_record: dict[int, list[Window]] = defaultdict(list)
        self._by_model: dict[int, list[Window]] = defaultdict(list)
        if len(self.unfiltered) < len(thresholds):
            for window in self._merged(self._found(file, sequences, thresholds, options, threads)):
                self._by_record[window.record].append(window)
                self._by_model[window.model].append(window)

    def of_record(self, record: int) -> Iterator[Window]:
        for model in sorted(self.unfiltered):
            yield from self._whole(model, record)
        yield from self._by_record.get(record, ())

    def of_model(self, model: int) -> Iterator[Window]:
        for record in range(len(self._records)) if model in self.unfiltered else ():
            yield from self._whole(model, record)
        yield from self._by_model.get(model, ())

    def _whole(self, model: int, record: int) -> Iterator[Window]:
        for is_minus in self._minus:
            yield from self._cut(Window(model, record, is_minus, 0, self._records[record].length))

    def _cut(self, window: Window) -> Iterator[Window]:
        overlap = self._models[window.model].reach
        for start in range(window.start, window.end, CHUNK):
            end = min(start + CHUNK, window.end)
            yield window._replace(start=max(start - overlap, window.start), end=end)

    def _merged(self, windows: Iterable[Window]) -> Iterator[Window]:
        merged: list[Window] = []
        for window in sorted(windows):
            if merged and merged[-1][:3] == window[:3] and window.start <= merged[-1].end:
                merged[-1] = merged[-1]._replace(end=max(merged[-1].end, window.end))
            else:
                merged.append(window)
        return (piece for window in merged for piece in self._cut(window))

    def _found(
        self,
        file: ModelFile,
        sequences: Sequences,
        thresholds: Sequence[float | None],
        options: Options,
        threads: int,
    ) -> Iterator[Window]:
        """Yields for each candidate a window that holds any hit which could overlap it."""
        from rnamotif.formats.sequences.reader import Reader
        from rnamotif.scan.options import ScanOptions, Strand
        from rnamotif.scan.scanner import Scanner

        motifs = file.motifs(threads)
        numbers = {motif.name: number for number, motif in enumerate(motifs)}
        max_costs = dict.fromkeys(numbers, -1)
        for number, (motif, bits) in enumerate(zip(motifs, thresholds, strict=True)):
            if bits is not None:
                best = motif.bits or 0
                max_costs[motif.name] = max(
                    int(PER_BIT * (best - MOTIF_MARGIN.below(bits, best))), 0
                )
                self.least_cyk[number] = CYK_MARGIN.below(bits, best)
        strand: Strand = "both" if self._minus[1:] else "minus" if self._minus[0] else "plus"
        cuts = "--notrunc" not in options
        settings = ScanOptions(
            None, strand, "best", max_costs=max_costs, cuts=cuts, threads=threads
        )
        text, step = sequences.text, 1 << 20
        pieces = (text[start : start + step] for start in range(0, len(text), step))
        for hit in Scanner(motifs, settings).hits(Reader(notify=lambda _: None).pieces(pieces)):
            model, record = numbers[hit.motif], int(hit.seq_id)
            reach, length = self._models[model].reach, self._records[record].length
            start, end = max(hit.start - 1 - reach, 0), min(hit.end + reach, length)
            yield Window(model, record, hit.strand == "-", start, end)


def _threshold(model: Summary, options: Options, size: float) -> float | None:
    """Returns the score from which hits are sought, or None if it is too low for a motif."""
    if cutoff := next((name for name in model.cutoffs._fields if f"--cut_{name}" in options), ""):
        if (bits := getattr(model.cutoffs, cutoff)) is None:
            raise DescriptorError(f"the model {model.name} has no {cutoff.upper()} cutoff.")
    elif not model.tails:
        return None
    else:
        # By default Infernal also lists doubtful hits, up to E=10. Only the others are sought.
        score, evalue = ("-T", "-E") if options.has("-T -E") else ("--incT", "--incE")
        tail = model.tail(is_glocal="-g" in options)
        bits = (
            options.number(score)
            if score in options
            else tail.bits_at(options.number(evalue), size)
        )
        if bits < max(LOWEST_BITS, tail.bits_at(HIGHEST_EVALUE, size)):
            return None
    return float(bits)
