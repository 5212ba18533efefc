"""The plans of several motifs in one block of memory, with the index of their words.

The block holds no pointers. That of a large file is kept on disk and mapped, so the next search
need not read its motifs, and all searches on a machine share one copy.
"""

import ctypes
import marshal
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from rnamotif.motif.model import Motif
from rnamotif.motif.stored import digest_of
from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.jit import cache
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.runtime.jit.loader import entry_point, loading
from rnamotif.runtime.jit.memory import Buffer, point_at, zeroed, zeros
from rnamotif.scan.profile import structs
from rnamotif.scan.profile.structs import NONE, SHORTEST_CUT_RUN, WORD_REACH, Plan

Track = Callable[[Iterable[Any], int], Iterable[Any]]
"""Goes through so many plans while they are made, and may show its progress."""

FEWEST_INDEXED = 3000
"""The positions from which one look-up a letter is quicker than scanning for each motif."""
MOST_WORDS = 1 << 19
"""A motif with more is scanned for."""
SORT_DIGITS = 1 << 11

_MAKERS = __name__, "rnamotif.descriptors.library", "rnamotif.scan.profile.kernels.word_index"
"""The key has the motifs' texts, so it must cover their parser too."""
_HEAD_SIZE, _ALIGNMENT = 1024, 64
_latest: dict[str, "Library"] = {}
"""The one that was last asked for, which a cache that cannot be written would lose."""


class Sizes(NamedTuple):
    """The most that any of the plans needs."""

    lead: int
    """How far before a hit's start the letters that decide it can lie, and how far after."""
    span: int
    window: int
    parts: int
    knots: int
    shortest: int
    """The least, of any hit."""
    needs_solver: bool


class Library:
    def __init__(self, image: Buffer) -> None:
        sizes, starts, counts = marshal.loads(image[:_HEAD_SIZE])
        self.sizes = Sizes(*sizes)
        self.struct = structs.Library(**counts)
        for name, start in starts.items():
            owner: Any = self.struct.index if hasattr(self.struct.index, name) else self.struct
            setattr(owner, name, point_at(image, dict(owner._fields_)[name]._type_, start))


def can_be_cached(motifs: Sequence[Motif]) -> bool:
    return all(map(digest_of, motifs))


def library_of(motifs: Sequence[Motif], track: Track = lambda plans, _: plans) -> Library:
    if not can_be_cached(motifs):
        return Library(_image(motifs, lambda plans, _: plans))
    name = entry_name("band-plans", "".join(map(digest_of, motifs)).encode(), *_MAKERS)
    if not (library := _latest.get(name)):
        image = cache.mapped(name) or _stored(name, motifs, track)
        _latest.clear()
        library = _latest[name] = Library(image)
    return library


def _stored(name: str, motifs: Sequence[Motif], track: Track) -> Buffer:
    """Makes the block and puts it in the cache. Memory never holds both copies."""
    image = _image(motifs, track)
    if not cache.write(name, image):
        return image
    del image
    # Another run may have dropped the entry from a full cache in the meantime.
    return cache.mapped(name) or _image(motifs, track)


def _image(motifs: Sequence[Motif], track: Track) -> bytearray:
    image = _image_of_plans(motifs, track)
    library = Library(image)
    plans = (library.struct.plans[plan] for plan in range(library.struct.plan_count))
    if sum(plan.length for plan in plans if plan.word) < FEWEST_INDEXED:
        return image
    return _extended(image, _word_index(library), {"has_index": True})


def _image_of_plans(motifs: Sequence[Motif], track: Track) -> bytearray:
    from rnamotif.motif.bias import skew_terms
    from rnamotif.scan.profile.plan import band_plans

    with loading("banded", "reader"):
        pieces = list(track(band_plans(motifs), len(motifs)))
    plans, sections = [Plan.from_buffer_copy(it.plan) for it in pieces], {}
    for name, field, size, before in (
        ("parts", "parts", ctypes.sizeof(structs.Part), 0),
        ("steps", "steps", ctypes.sizeof(structs.Step), 0),
        ("data", "data", 1, 0),
        ("ungapped_scores", "positions", 8, WORD_REACH),
        ("gapped_scores", "positions", structs.SEED_SIZE, WORD_REACH),
        ("base_scores", "positions", 4, WORD_REACH),
    ):
        own = [bytes(before * size), *(getattr(it, name) for it in pieces)]
        sections[name] = b"".join(own)
        for plan, start in zip(plans, accumulate(map(len, own)), strict=False):
            setattr(plan, field, start // size)
    sections["base_scores"] = b"".join(sections["base_scores"][base::4] for base in range(4))
    sections["plans"], sizes = b"".join(map(bytes, plans)), _sizes(plans)
    sections["skew_terms"] = skew_terms(max(sizes.window, structs.WORD_LENGTH)).tobytes()
    counts = {"plan_count": len(plans), "position_count": len(sections["base_scores"]) // 4}
    empty = marshal.dumps((tuple(sizes), {}, {})).ljust(_HEAD_SIZE, b"\0")
    return _extended(empty, sections, counts)


def _extended(block: Buffer, sections: Mapping[str, Buffer], counts: dict[str, int]) -> bytearray:
    """Returns a copy of a block with further sections, which its head lists with these counts."""
    sizes, starts, earlier_counts = marshal.loads(block[:_HEAD_SIZE])
    pieces, size = [block], len(block)
    for name, section in sections.items():
        starts[name] = size
        # A vector may read past the end.
        pieces += section, bytes(2 * _ALIGNMENT - (size + len(section)) % _ALIGNMENT)
        size += len(section) + len(pieces[-1])
    image, head = bytearray().join(pieces), marshal.dumps((sizes, starts, earlier_counts | counts))
    image[: len(head)] = head
    return image


def _sizes(plans: Sequence[Plan]) -> Sizes:
    def reach(plan: Plan) -> int:
        rivals = min(plan.band, plan.length // 8) * (plan.slack != NONE) + plan.width
        return 2 * plan.band + rivals + SHORTEST_CUT_RUN

    return Sizes(
        lead=max(reach(it) + it.length * (it.cut_cost != NONE) for it in plans),
        span=max(reach(it) + it.length for it in plans),
        window=max(it.length + 2 * it.band for it in plans),
        parts=max(it.part_count for it in plans),
        knots=max(it.knot_count for it in plans),
        shortest=max(min((it.length - 2 * it.band) * (it.cut_cost == NONE) for it in plans), 1),
        needs_solver=not all(it.is_exact for it in plans),
    )


def count_words(library: Library, plan: int) -> int | None:
    """None if they are too many for an index."""
    words = _word_list(library, 0)
    return words.count if _list_words(words, plan) else None


def _word_list(library: Library, capacity: int) -> structs.WordList:
    return structs.WordList(
        library=library.struct,
        keys=zeros(capacity),
        capacity=capacity,
        best_after=zeros(structs.WORD_LENGTH),
        digits=zeros(SORT_DIGITS),
    )


def _list_words(words: structs.WordList, plan: int) -> bool:
    words.plan, words.visits_left = plan, MOST_WORDS
    return bool(entry_point("banded", "list_words")(words))


def _word_index(library: Library) -> dict[str, Buffer]:
    from concurrent.futures import ThreadPoolExecutor

    plans = range(library.struct.plan_count)

    def count(plan: int) -> int | None:
        return count_words(library, plan) if library.struct.plans[plan].word else None

    def fill(plan: int, first: int) -> None:
        own = structs.WordList.from_buffer_copy(words)
        own.count, own.best_after = first, zeros(structs.WORD_LENGTH)
        if counts[plan]:
            _list_words(own, plan)

    with ThreadPoolExecutor(usable_cores()) as threads:
        counts = [*threads.map(count, plans)]
        *firsts, total = accumulate((each or 0 for each in counts), initial=0)
        words = _word_list(library, total)
        list(threads.map(fill, plans, firsts))
    words.count = total
    # The sort is done with its spare room before the index is written, so the index takes it over.
    blocks, spare = zeroed(4**structs.WORD_LENGTH // 4), memoryview(zeroed(8 * total + 8))
    entries, starts, index = spare[: 4 * total], spare[4 * total :], words.library.index
    words.spare, index.blocks = (point_at(each, ctypes.c_int64) for each in (spare, blocks))
    index.entries, index.starts = (point_at(each, ctypes.c_uint32) for each in (entries, starts))
    distinct = entry_point("banded", "index_words")(words)
    return {
        "blocks": blocks,
        "starts": starts[: 4 * distinct + 4],
        "entries": entries,
        "has_plan": bytes(count is not None for count in counts),
    }
