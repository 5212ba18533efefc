"""Builds many families side by side. One that cannot be built does not stop the rest."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from rnamotif.descriptors.load import safe_name
from rnamotif.errors import SequenceError
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.build import Built
from rnamotif.learn.fold import folded

Family = Alignment | SequenceError


def named(families: Iterable[Family], name: str | None = None) -> Iterator[Family]:
    """With names that one descriptor file can hold."""
    taken: set[str] = set()
    for family in families:
        if isinstance(family, Alignment):
            unique = stem = safe_name(name or family.name)[:100]
            number = 1
            while unique in taken:
                unique = f"{stem}-{(number := number + 1)}"
            taken.add(unique)
            family = replace(family, name=unique)
        yield family


def prepared(families: Iterable[Family], ignore_rf: bool, fold: bool) -> Iterator[Family]:
    for family in families:
        if isinstance(family, Alignment):
            family = replace(family, reference=None) if ignore_rf else family
            family = folded(replace(family)) if fold else family
        yield family


def notes_on(family: Alignment) -> list[str]:
    """How it was read and taken, for the user."""
    notes, cut = list(family.notes), int(family.fragments.sum())
    if cut:
        notes.append(
            f"{cut:,} of its {len(family.rows):,} sequences are fragments, which the motif "
            "learns from but need not find"
        )
    return [f"{family.name}: {note}" for note in notes]


def build_each(
    families: Iterable[Family], build: Callable[[Alignment], Built], threads: int
) -> Iterator[Built | SequenceError]:
    """In their order. Few are under way at any time."""

    def attempt(family: Family) -> Built | SequenceError:
        try:
            # A copy takes the arrays that are derived from the rows, and frees them with itself.
            return build(replace(family)) if isinstance(family, Alignment) else family
        except SequenceError as error:
            return error

    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Built | SequenceError]] = deque()
    try:
        for family in families:
            pending.append(pool.submit(attempt, family))
            if len(pending) > 4 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
