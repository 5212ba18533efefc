"""The record of a batch, in JSON Lines: a head, then entries, of which a genome's last counts.

A finished genome costs one appended line. A line that a crash has cut short is ignored, and its
genome is searched again.
"""

import json
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any, Literal, NamedTuple

FORMAT = 1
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
    notes: tuple[str, ...] = ()
    error: str = ""


class LaterFormatError(ValueError):
    """A manifest that a later release wrote."""


def line_of(entry: Entry) -> bytes:
    return json.dumps(entry._asdict()).encode() + b"\n"


def text_of(search: Mapping[str, Any], entries: Iterable[Entry]) -> bytes:
    head = json.dumps({"program": PROGRAM, "format": FORMAT, "search": search})
    return head.encode() + b"\n" + b"".join(map(line_of, entries))


def parse(text: bytes) -> dict[str, Entry] | None:
    """The entries by genome, or None if this is no manifest."""
    head, *lines = map(_fields, text.split(b"\n"))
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
    return entry._replace(notes=tuple(entry.notes))
