"""The record of a batch, in JSON Lines: a head, then entries, of which a genome's last counts.

A finished genome costs one appended line. A line that a crash has cut short is ignored, and its
genome is searched again.
"""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import Any, Literal, NamedTuple

FORMAT = 2
"""Format 1 differs only in that it has the counts of 0 too."""
PROGRAM = "rnamotif"


class Entry(NamedTuple):
    genome: str
    """The file's absolute path."""
    name: str
    result: str
    """The name of the file of hits."""
    search: str
    """The fingerprint of the motifs and options."""
    stamp: str = ""
    """The genome's size and times of change, from before it was read."""
    status: Literal["pending", "done", "failed"] = "pending"
    sha256: str = ""
    counts: Mapping[str, int] = {}
    """Of the motifs that have hits."""
    notes: tuple[str, ...] = ()
    error: str = ""
    rows: str = ""
    """The checksum of its hits as TSV, if it has any and its result is in another format."""
    summary: Mapping[str, Any] = {}
    """That of an annotation, as `rnamotif annotate --summary` writes it."""


class LaterFormatError(ValueError):
    """A manifest that a later release wrote."""


def line_of(entry: Entry) -> bytes:
    fields = {name: value for name, value in entry._asdict().items() if value or name != "summary"}
    return json.dumps(fields).encode() + b"\n"


def lines_of(search: Mapping[str, Any], entries: Iterable[Entry]) -> Iterator[bytes]:
    yield json.dumps({"program": PROGRAM, "format": FORMAT, "search": search}).encode() + b"\n"
    yield from map(line_of, entries)


def parse(text: Iterable[bytes]) -> dict[str, Entry] | None:
    """The entries by genome, or None if this is no manifest. It is read a line at a time."""
    lines = map(_fields, text)
    head = next(lines, {})
    if head.get("program") != PROGRAM or not isinstance(head.get("format"), int):
        return None
    if head["format"] > FORMAT:
        raise LaterFormatError(f"has format {head['format']}, and this release reads {FORMAT}")
    return {entry.genome: entry for entry in map(_entry, lines) if entry}


def _fields(line: bytes) -> dict[str, Any]:
    try:
        fields = json.loads(line)
    except ValueError:
        return {}
    return fields if isinstance(fields, dict) else {}


def _entry(fields: dict[str, Any]) -> Entry | None:
    try:
        # Earlier releases kept no rows, and a search has no summary.
        fields = {"rows": "", "summary": {}} | fields
        entry = Entry(**{name: fields[name] for name in Entry._fields})
    except KeyError:
        return None
    texts = entry.genome, entry.name, entry.result
    if not all(isinstance(text, str) and text and "\0" not in text for text in texts):
        return None
    # Results are written and removed by these names, so they must not lead out of the folder.
    if any(PurePath(name).name != name for name in texts[1:]):
        return None
    if not isinstance(entry.counts, dict) or not isinstance(entry.notes, list):
        return None
    if not isinstance(entry.summary, dict):
        return None
    # Each line brings its own copy of the motifs' names.
    counts = {sys.intern(motif): count for motif, count in entry.counts.items() if count != 0}
    if not all(isinstance(count, int) for count in counts.values()):
        return None
    return entry._replace(counts=counts, notes=tuple(entry.notes))
