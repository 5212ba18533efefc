"""Hits to bytes. A format is a module whose `render(batches, style)` yields pieces of text."""

import importlib
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import attrgetter

from rnamotif.formats.hits.formats import FORMATS
from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.target import Sink
from rnamotif.motif.hit import Hit


def write_hits(batches: Iterable[list[Hit]], sink: Sink, format: str, style: Style) -> Counter[str]:
    """Writes and flushes each batch as it comes, if the format allows. Counts hits by motif."""
    if format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    render = importlib.import_module(f"rnamotif.formats.hits.{format}").render
    counts: Counter[str] = Counter()

    def counted() -> Iterator[list[Hit]]:
        for batch in batches:
            counts.update(map(attrgetter("motif"), batch))
            yield batch

    stream = counted()
    # Input that is refused at once leaves no header behind.
    first = next(stream, [])
    for text in render(chain([first], stream), style):
        if text:
            sink.write(text.encode(errors="replace"))
            sink.flush()
    return counts
