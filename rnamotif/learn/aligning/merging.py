"""Adds rows to an alignment. Its own rows keep their columns, and only gain gaps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise

import numpy as np

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.aligning.rows import Row, paired_positions, position_count
from rnamotif.motif.model import Motif

Columns = Sequence[int | None]
"""For each position of a motif its column, rising. None makes the letters there insertions."""


def alignment_of(motif: Motif, rows: Sequence[Row]) -> Alignment:
    """With the motif's pairs, and its positions as the reference."""
    positions = tuple(range(position_count(motif)))
    pairs = tuple(sorted(paired_positions(motif)))
    empty = Alignment(motif.name, (), (), pairs, motif.description, reference=positions)
    return with_rows(empty, positions, rows)


def with_rows(base: Alignment, columns: Columns, rows: Sequence[Row]) -> Alignment:
    """Insertions use the columns that there are between two positions before they add any."""
    kept = [it for it in columns if it is not None]
    width = len(base.rows[0]) if base.rows else kept[-1] + 1
    cells = [_on_columns(row.cells, columns) for row in rows]
    # By new column: the old one, or -1.
    origins, sizes = [], []
    for number, (left, right) in enumerate(pairwise([-1, *kept, width])):
        old = list(range(left + 1, right))
        sizes.append(max([len(old), *(len(it[2 * number]) for it in cells)]))
        new = [-1] * (sizes[-1] - len(old))
        origins += [*(old + new if number else new + old), right]
    grown = with_columns(base, origins[:-1])
    uses_t = any("T" in it for it in base.rows) and not any("U" in it for it in base.rows)
    texts = [_text(it, sizes) for it in cells]
    texts = texts if uses_t else [it.replace("T", "U").replace("t", "u") for it in texts]
    names = _distinct([*base.ids, *(row.name for row in rows)])
    return replace(grown, ids=names, rows=(*grown.rows, *texts))


def with_columns(alignment: Alignment, origins: Sequence[int]) -> Alignment:
    """These of its columns, which include those that pair. Each -1 is a new one of gaps."""
    moved = {old: new for new, old in enumerate(origins)}
    reference = alignment.reference

    def picked(text: str) -> str:
        return "".join(map(f"{text}.".__getitem__, origins))

    return replace(
        alignment,
        rows=tuple(map(picked, alignment.rows)),
        pairs=tuple((moved[five], moved[three]) for five, three in alignment.pairs),
        reference=reference and tuple(moved[it] for it in reference),
        markup={label: picked(text) for label, text in alignment.markup.items()},
    )


def without_empty_columns(alignment: Alignment) -> Alignment:
    is_needed = np.asarray(alignment.present.any(axis=0))
    is_needed[[*(it for pair in alignment.pairs for it in pair), *(alignment.reference or ())]] = 1
    return with_columns(alignment, np.flatnonzero(is_needed).tolist())


def _on_columns(cells: list[str], columns: Columns) -> list[str]:
    found = [cells[0]]
    for column, letter, inserted in zip(columns, cells[1::2], cells[2::2], strict=True):
        if column is None:
            found[-1] += letter.lower() + inserted
        else:
            found += letter, inserted
    return found


def _text(cells: list[str], sizes: list[int]) -> str:
    """An insertion is split between its two neighbours, and a flank lies beside its one."""
    pieces, last = list[str](), len(sizes) - 1
    for number, (inserted, size) in enumerate(zip(cells[::2], sizes, strict=True)):
        half = len(inserted) if number == last else (len(inserted) + 1) // 2 * bool(number)
        pieces += inserted[:half], "." * (size - len(inserted)), inserted[half:]
        pieces += [cells[2 * number + 1] or "-"] if number < last else []
    return "".join(pieces)


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    """A number before a name keeps it apart, and keeps it from being read as markup."""
    taken: dict[str, None] = {}
    numbers = count(2)
    for name in names:
        unique = word = "_".join(name.split())
        while unique in taken or unique.startswith(("#", "//")) or not unique:
            unique = f"{next(numbers)}|{word}"
        taken[unique] = None
    return tuple(taken)
