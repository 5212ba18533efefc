"""A file of many motifs, which is parsed once and then found in the cache."""

import hashlib
import pickle
import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from rnamotif.descriptors import parser
from rnamotif.descriptors.lines import split_lines
from rnamotif.errors import Notify
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import HEAD_FIELDS, StoredMotif
from rnamotif.runtime.jit import cache
from rnamotif.runtime.jit.keys import entry_name

_REPORT = re.compile(r"(?im)^\W*report\s")
_HEADING = re.compile(r"^(?:#.*\n|format .*\n)*motif ", re.MULTILINE)


def sections(text: str) -> list[str]:
    """Each motif's own text, with the comment above it, if the text is laid out as `build` does."""
    starts = [found.start() for found in _HEADING.finditer(text)]
    return [text[start:end].rstrip() + "\n" for start, end in pairwise([*starts, len(text)])]


def parse_section(text: str) -> Motif:
    """For text that is known to be right."""
    return parser.parse(split_lines(text, "the library"), "motif", lambda _: None)[0]


def head_of(text: str) -> Motif:
    """A blank line ends a motif's head, and any element makes that a motif."""
    return parse_section(text.partition("\n\n")[0] + "\nstring s A")


def stored(name: str) -> list[StoredMotif] | None:
    """The motifs that `store` was given under this name, unless the cache has lost them."""
    data = cache.read(name)
    return None if data is None else _motifs(pickle.loads(data))


def store(name: str, motifs: Iterable[tuple[Motif, str]]) -> list[StoredMotif]:
    """Of each motif only the head is used, and its text stands for the rest."""
    entries = []
    for motif, text in motifs:
        head = {field: getattr(motif, field) for field in HEAD_FIELDS}
        if not _REPORT.search(text):
            # Every hit is asked for its labels, which must not take a parse.
            head["labels"] = ()
        entries.append((head, text, hashlib.sha256(text.encode()).hexdigest()))
    cache.write(name, pickle.dumps(entries))
    return _motifs(entries)


def _motifs(entries: list[tuple[dict[str, Any], str, str]]) -> list[StoredMotif]:
    return [StoredMotif.of(*entry, parse_section) for entry in entries]


def cached_parse(
    text: str, default_name: str, parse: Callable[[Notify], list[Motif]], notify: Notify
) -> list[Motif]:
    """What `parse` makes of a user's file. One with warnings is not kept, so they are repeated."""
    content = f"{default_name}\n{text}".encode(errors="replace")
    split = entry_name("library", content, parse.__module__, __name__)
    if found := stored(split):
        return [*found]
    whole = entry_name("motifs", content, parse.__module__, __name__)
    if data := cache.read(whole):
        return list(pickle.loads(data))
    warnings: list[str] = []
    motifs, texts = parse(warnings.append), sections(text)
    for warning in warnings:
        notify(warning)
    # A `.descr` file can include others, which may change.
    if warnings or type(motifs[0]) is not Motif:
        return motifs
    # With a heading for each motif and nothing before the first, each text is its whole motif.
    is_split = len(texts) == len(motifs) and _HEADING.match(text)
    if is_split and all(motif.band for motif in motifs):
        return [*store(split, zip(motifs, texts, strict=True))]
    # A search needs the whole of a motif without a band.
    cache.write(whole, pickle.dumps(motifs))
    return motifs
