"""Runs a library's plans over stretches of sequence. One `Runner` serves one thread."""

import ctypes
import mmap
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

from rnamotif.motif.alphabet import BASES_OF, LETTERS, complement
from rnamotif.motif.hit import MARKS
from rnamotif.motif.limits import MAX_SEED_WIDTH
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import Buffer, ints, point_at, zeroed, zeros
from rnamotif.runtime.jit.sizes import LANES, TILE
from rnamotif.scan.profile import structs
from rnamotif.scan.profile.library import SORT_DIGITS, Library
from rnamotif.scan.profile.structs import DONE, NEEDS_ROOM, PADDING, PLACED, Candidate, Job, Verdict
from rnamotif.wcsp.structs import Bias, Cut, Gapped, GappedRow

FIRST_CANDIDATES, FIRST_MEMORY = 1 << 16, 1 << 23
"""Both grow as a stretch needs."""
MOST_VERDICTS = 1 << 16
"""Any further hits of a stretch are handed over one by one, as in a search."""
_BATCH_INTS = 1 << 12
_BASE_TABLES = bytes(
    times * bases[0] if len(bases) == 1 else 128 for times in (4, 1) for bases in BASES_OF
)


class Runner:
    """For stretches of up to `longest` codes. Its memory costs nothing until it is used."""

    def __init__(self, library: Library, ceilings: Sequence[int], longest: int) -> None:
        sizes, margin = library.sizes, library.sizes.window + 2 * LANES
        # Reads fit with their padding, and so do the shortest records that one hit depends on.
        capacity = 5 * longest + (sizes.lead + sizes.span + 4) * (PADDING + 1)
        self._source, self.text = zeroed(longest + 3 * LANES), zeroed(5 * sizes.window)
        self.is_missing = zeroed(margin)
        self.job = Job(
            library=library.struct,
            source=point_at(self._source, offset=LANES),
            last_strand=1,
            shortest=sizes.shortest,
            cuts_at_barriers=True,
            complements=point_at(bytes(map(complement, range(16)))),
            base_tables=point_at(_BASE_TABLES),
            codes=point_at(zeroed(capacity + 2 * margin), offset=margin & -LANES),
            dinucleotides=point_at(zeroed(capacity + margin)),
            capacity=capacity,
            segments=zeros(capacity // PADDING, structs.Segment),
            uses_index=library.struct.has_index,
            batch=zeros(_BATCH_INTS),
            recent_words=zeros(structs.RECENT),
            digits=zeros(SORT_DIGITS),
            ceilings=ints(ceilings),
            read_ceilings=ints(ceilings),
            ceiling=structs.INFINITE,
            cancelled=zeros(2),
            pieces=zeros(structs.MOST_PIECES, structs.Piece),
            starts=zeros(LANES),
            letters=point_at(zeroed((sizes.window + 2 * MAX_SEED_WIDTH + 2 * TILE) * LANES)),
            scores=point_at(zeroed((4 * MAX_SEED_WIDTH + 4) * LANES)),
            window=_window(library, self.is_missing),
            text=point_at(self.text),
            marks=zeros(sizes.window, ctypes.c_uint32),
            costs=zeros(sizes.parts + 2),
            spelling=point_at((LETTERS + MARKS).encode()),
        )
        self._allocate_candidates(FIRST_CANDIDATES)
        self._allocate_memory(FIRST_MEMORY)

    def start(self, codes: Buffer) -> bool:
        """False if its records are too many and too short, and it must be taken in pieces."""
        self._source[LANES : LANES + len(codes)] = codes
        self._source[LANES + len(codes) : 2 * LANES + len(codes)] = bytes(LANES)
        self.job.size = len(codes)
        # A rare window takes many times the usual memory. If each thread kept its largest, the
        # total would grow with the genome.
        if len(self._memory) > FIRST_MEMORY:
            self._memory.madvise(mmap.MADV_DONTNEED, FIRST_MEMORY)
        return self._call("start_stretch") == DONE

    def placements(self) -> Iterator[Candidate]:
        """The seeds whose window has a placement below the ceilings. It is then in the job."""
        while self._call("next_placement") == PLACED:
            yield self.job.candidates[self.job.candidate - 1]

    def list_records(self, clans: Sequence[int]) -> None:
        """Prepares the job for `lists_records`. `clans` has a number for each plan."""
        job = self.job
        job.clans, job.verdict_capacity = ints(clans), MOST_VERDICTS
        job.verdicts, job.postponed = zeros(MOST_VERDICTS, Verdict), zeros(MOST_VERDICTS, Candidate)

    def verdicts(self) -> tuple[Sequence[int], Sequence[int]]:
        """Returns a position in each record that the kernels found to have a hit, and its plan."""
        verdicts: Any = self.job.verdicts
        size = ctypes.sizeof(Verdict)
        fields = array("q", ctypes.string_at(verdicts, self.job.verdict_count * size))
        return fields[:: size // 8], fields[1 :: size // 8]

    def seeds(self) -> bytes:
        """The next plan's candidates, whatever their windows cost."""
        self._call("score_seeds")
        candidates: Any = self.job.candidates
        return ctypes.string_at(candidates, self.job.candidate_count * ctypes.sizeof(Candidate))

    def make_room(self) -> bool:
        """Enlarges whatever the last call lacked, and says whether it lacked anything."""
        job = self.job
        if (wanted := max(job.found_count, job.candidate_count)) > job.candidate_capacity:
            self._allocate_candidates(2 * wanted)
        elif job.window.used > job.window.capacity:
            self._allocate_memory(2 * job.window.used)
        else:
            return False
        return True

    def _call(self, name: str) -> int:
        while (status := entry_point("banded", name)(self.job)) == NEEDS_ROOM:
            self.make_room()
        return status

    def _allocate_candidates(self, count: int) -> None:
        job = self.job
        job.candidates, job.candidate_capacity = zeros(count + 1, Candidate), count
        # A plan that is scanned for leaves the words of the later ones waiting.
        if not job.found_capacity or job.found_count > job.found_capacity:
            job.found_words, job.spare_words, job.found_capacity = zeros(count), zeros(count), count

    def _allocate_memory(self, size: int) -> None:
        window, self._memory = self.job.window, zeroed(size)
        window.memory, window.capacity, window.used = point_at(self._memory), size, 0


def _window(library: Library, is_missing: Buffer) -> structs.Window:
    sizes, letters = library.sizes, library.sizes.window + 2 * LANES
    ranges = "low", "high", "box_low", "box_high", "corridor_low", "corridor_high"
    by_boundary = *ranges, "values", "paid", "best"
    return structs.Window(
        extension=structs.Extension(origin=structs.NONE),
        bias=Bias(terms=library.struct.skew_terms),
        cut=Cut(is_missing=point_at(is_missing)),
        codes=point_at(zeroed(letters)),
        indices=point_at(zeroed(letters)),
        counts=zeros(letters),
        tables=zeros(2 * sizes.parts + 1, structs.Table),
        pair_costs=zeros(32, ctypes.c_uint8),
        knots=zeros(sizes.knots, structs.Knot),
        element=Gapped(rows=zeros(sizes.window, GappedRow)),
        **{name: zeros(sizes.parts + 1) for name in by_boundary},
    )
