"""FASTA: folded sequences, as ViennaRNA prints them, or the rows of an alignment."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from rnamotif.formats.alignments import a2m, brackets
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.entries import Entry, entries_of
from rnamotif.formats.alignments.folds import structure_of
from rnamotif.formats.alignments.rows import (
    Line,
    Record,
    Structure,
    checked,
    joined,
    unpaired,
    width,
)
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.limits import MAX_BANDED_LENGTH

_APART = (
    "the {:,} folded sequences are of one length but have no gaps, so each gives its own motif. "
    "If they are aligned, give one structure for all"
)


def records(lines: list[Line]) -> Iterator[Record]:
    """Aligned sequences are one family. Otherwise each folded sequence is a family."""
    entries = entries_of(lines)
    groups = _by_sequence(entries)
    if len(groups) > 1 and not _is_alignment(entries, groups):
        is_even = len({width(entry.letters) for entry in entries if entry.letters}) == 1
        for at, group in enumerate(groups):
            notes = (_APART.format(len(groups)),) if is_even and not at else ()
            yield Record([line for entry in group for line in entry.lines], notes, True)
    elif entries:
        yield Record([line for entry in entries for line in entry.lines])


def _by_sequence(entries: list[Entry]) -> list[list[Entry]]:
    """RNAstructure gives each further fold a header, with or without the sequence again."""
    groups: list[list[Entry]] = []
    last = None
    for entry in entries:
        is_new = last and (entry.letters or not entry.folds) and not _repeats(entry, last)
        if is_new or not groups:
            groups.append([])
        groups[-1].append(entry)
        last = entry if entry.letters or not entry.folds else last
    return groups


def _repeats(entry: Entry, other: Entry) -> bool:
    is_same = (entry.name, joined(entry.letters)) == (other.name, joined(other.letters))
    return is_same and bool(entry.folds and other.folds)


def _is_alignment(entries: list[Entry], groups: list[list[Entry]]) -> bool:
    rows = [joined(entry.letters) for entry in entries if entry.letters]
    [(_, most)] = Counter(map(len, rows)).most_common(1) or [(0, 0)]
    if not any(entry.letters and entry.folds for entry in entries):
        # The structures are records of their own.
        return most == len(rows) or not all(any(it.folds for it in group) for group in groups)
    if not any(entry.folds for group in groups[:-1] for entry in group):
        return True
    # One row of another width is a slip, to be reported. RNAalifold's consensus has '_' for a gap.
    return 2 * most > len(rows) and any(re.search("[-.~]", row) for row in rows)


def alignment(record: list[Line], name: str) -> Alignment:
    entries = entries_of(record)
    sequences = [entry for entry in entries if entry.letters]
    folded = [entry for entry in entries if entry.folds]
    if not sequences or not (folded or record[0].text.startswith(">")):
        raise Fault(
            "expected an alignment in Stockholm, Clustal or FASTA format, CT, BPSEQ, "
            "or a sequence with its dot-bracket structure on the next line",
            record[0].number,
        )
    first = sequences[0]
    if len(_by_sequence(entries)) == 1:
        return replace(_single(first, folded, first.name or name), description=first.description)
    rows: dict[str, list[Line]] = {}
    for entry in entries:
        start, row_id = entry.lines[0].number, entry.name or "unnamed"
        if not entry.letters and not entry.folds:
            raise Fault(f"'{entry.name}' has no letters", start)
        if entry.letters:
            rows[f"{row_id} on line {start}" if row_id in rows else row_id] = entry.letters
    structure = _common(folded, width(first.letters)) if folded else None
    if a2m.is_in(rows):
        return a2m.alignment(name, rows, structure)
    return checked(name, rows, structure or unpaired(rows))


def _single(entry: Entry, folded: list[Entry], name: str) -> Alignment:
    rows, length = {name: entry.letters}, width(entry.letters)
    if folded:
        folds = [structure_of(each.folds, length) for each in folded]
        return checked(name, rows, brackets.first_of(folds))
    if length > MAX_BANDED_LENGTH:
        cause = f"'{name}' is one sequence of {length:,} letters, too long for a motif"
        raise Fault(f"{cause}. `build` takes an alignment, not a genome", entry.lines[0].number)
    return checked(name, rows, unpaired(rows))


def _common(folded: list[Entry], columns: int) -> Structure:
    """A record of structure alone is the consensus. It counts before the rows' own."""
    voting = [entry for entry in folded if not entry.letters] or folded
    rows = [joined(entry.letters) for entry in voting if entry.letters and voting[1:]]
    return brackets.majority([structure_of(entry.folds, columns) for entry in voting], rows)
