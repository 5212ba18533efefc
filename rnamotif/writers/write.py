"""Hits to bytes. A format is a module whose `render(batches, style)` yields pieces of text."""

import importlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from rnamotif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.standin.scanners import has_scores
from rnamotif.writers.formats import FORMATS
from rnamotif.writers.lengths import RecordLengths
from rnamotif.writers.style import Style
from rnamotif.writers.target import Sink


def write_hits(
    batches: Iterable[list[Hit]],
    sink: Sink,
    format: str,
    motifs: Sequence[Motif],
    *,
    header: bool = True,
    evalue: bool = False,
    energy: bool = False,
    bits: bool = False,
    color: bool = False,
    lengths: RecordLengths | None = None,
) -> int:
    """Writes and flushes each batch as it comes, if the format allows; returns the hit count."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    render = importlib.import_module(f"rnamotif.writers.{format}").render
    extras = ("evalue",) * evalue + ("energy",) * energy + ("bits",) * bits
    # A motif with scores is searched for alone, and a batch comes here for each genome.
    extras += ("score",) * has_scores(motifs[:1])
    style = Style(motifs=motifs, header=header, extras=extras, color=color, lengths=lengths)
    count = 0

    def counted() -> Iterator[list[Hit]]:
        nonlocal count
        for batch in batches:
            count += len(batch)
            yield batch

    stream = counted()
    # Input that is refused at once leaves no header behind.
    first = next(stream, [])
    for text in render(chain([first], stream), style):
        if text:
            sink.write(text.encode(errors="replace"))
            sink.flush()
    return count
