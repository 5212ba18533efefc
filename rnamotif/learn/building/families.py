"""Builds many families side by side. One that cannot be built does not stop the rest."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from rnamotif.descriptors.lines import safe_name
from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.building.build import Built
from rnamotif.learn.building.fold import folded
from rnamotif.runtime.jit.loader import load
from rnamotif.runtime.processes import map_in_processes

FEWEST_FOR_PROCESSES = 6

Family = Alignment | SequenceError


def named(families: Iterable[Family], name: str | None = None) -> Iterator[Family]:
    """Gives each family a name that a descriptor can hold, and that no other has."""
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
    """Returns what the user should know of how a family was read."""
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
    """Yields each family's result in order, and holds only a few in memory."""
    families = iter(families)
    first = list(islice(families, FEWEST_FOR_PROCESSES))
    # Compiled here, so that the workers do not all do it.
    load("banded", "reader")
    count = threads if len(first) == FEWEST_FOR_PROCESSES else 1
    return map_in_processes(partial(_attempt, build), chain(first, families), count)


def _attempt(build: Callable[[Alignment], Built], family: Family) -> Built | SequenceError:
    if not isinstance(family, Alignment):
        return family
    try:
        # A copy takes the arrays that are derived from the rows, and frees them with itself.
        built = build(replace(family))
    except SequenceError as error:
        return error
    return replace(built, alignment=replace(built.alignment))
