"""The report's map of the hits along each record. Its size does not grow with their number."""

import heapq
from collections import Counter
from dataclasses import dataclass, field

from rnamotif.formats.hits.lengths import RecordLengths
from rnamotif.formats.hits.markup import counted, text
from rnamotif.motif.features.ontology import is_family, term_of
from rnamotif.motif.hit import Hit

RECORDS = 12
BINS = 800
"""On each strand. Hits that start in one bin share a mark."""

_COLORS = ("#2f6fd6", "#e08a00", "#149b6b", "#c2409a", "#7a52c7", "#17a5c4", "#a3562a", "#8a9a12")
_OTHER = "#98a2b3"
_WIDTH, _MARK = 1200, 16


@dataclass
class _Track:
    record: int
    name: str
    count: int = 0
    reach: int = 0
    bin_size: int = 1
    marks: dict[tuple[str, int], tuple[Hit, int]] = field(default_factory=dict)
    """By strand and bin: the first hit, and the number of hits."""

    def add(self, hit: Hit) -> None:
        self.count, self.reach = self.count + 1, max(self.reach, hit.end)
        while hit.start >= BINS * self.bin_size:
            self.bin_size *= 2
            finer, self.marks = self.marks, {}
            for first, count in finer.values():
                self._mark(first, count)
        self._mark(hit, 1)

    def _mark(self, hit: Hit, count: int) -> None:
        key = hit.strand, hit.start // self.bin_size
        first, earlier = self.marks.get(key, (hit, 0))
        self.marks[key] = first, earlier + count


class GenomeMap:
    """Takes hits in the order of their records, and keeps the records that have the most."""

    def __init__(self) -> None:
        self._tracks: list[_Track] = []
        self._records = 0

    def add(self, hit: Hit) -> None:
        if not self._tracks or self._tracks[-1].record != hit.record:
            if len(self._tracks) > 2 * RECORDS:
                self._tracks = self._fullest()
            self._tracks.append(_Track(record=hit.record, name=hit.seq_id))
            self._records += 1
        self._tracks[-1].add(hit)

    def section(self, lengths: RecordLengths | list[int] | None) -> str:
        tracks = self._fullest()
        marks = (mark for track in tracks for mark in track.marks.values())
        groups = [name for name, _ in Counter(_group(hit) for hit, _ in marks).most_common()]
        colors = dict(zip(groups, _COLORS, strict=False))
        keys = [*colors.items(), *[("other", _OTHER)] * (len(groups) > len(colors))]
        legend = "".join(f'<span><i style="background: {c}"></i>{text(x)}</span>' for x, c in keys)
        note = (
            "Each record has its own scale. The plus strand is above the line. Close hits share "
            "the mark of the first. Point at a mark for its hit."
        )
        if len(tracks) < self._records:
            shown = f"{len(tracks)} records with the most hits, of {self._records:,} with any"
            note = f"<b>These are the {shown}.</b> {note}"
        drawn = (_draw(x, lengths[x.record] if lengths else x.reach, colors) for x in tracks)
        return (
            f'<section>\n<h2>Map</h2>\n<p class="note">{note}</p>\n<div class="map">\n'
            f'<p class="legend">{legend}</p>\n{"".join(drawn)}</div>\n</section>\n'
        )

    def _fullest(self) -> list[_Track]:
        fullest = heapq.nlargest(RECORDS, self._tracks, key=lambda track: track.count)
        return sorted(fullest, key=lambda track: track.record)


def _group(hit: Hit) -> str:
    return term_of(hit.model).name.replace("_", " ") if is_family(hit.model) else hit.motif


def _draw(track: _Track, length: int, colors: dict[str, str]) -> str:
    scale, shapes = _WIDTH / length, []
    for hit, count in track.marks.values():
        width = max((min(hit.end, length) - hit.start + 1) * scale, 2)
        others = f", and {count - 1:,} more" * (count > 1)
        shapes.append(
            f'<rect x="{min((hit.start - 1) * scale, _WIDTH - width):.1f}" width="{width:.1f}" '
            f'y="{0 if hit.strand == "+" else _MARK + 2}" height="{_MARK}" '
            f'fill="{colors.get(_group(hit), _OTHER)}"><title>{text(hit.motif)} '
            f"{hit.start:,}&ndash;{hit.end:,} ({hit.strand}){others}</title></rect>"
        )
    step = _tick_step(length)
    for at in range(step, int(0.97 * length), step):
        shapes.append(
            f'<path d="M{at * scale:.1f} {2 * _MARK + 3}v4" stroke="#98a2b3"/>'
            f'<text x="{at * scale:.1f}" y="{2 * _MARK + 19}">{at:,}</text>'
        )
    return (
        f'<p class="note"><b>{text(track.name)}</b> {length:,} nt, {counted(track.count, "hit")}'
        f'</p><svg viewBox="0 0 {_WIDTH} {2 * _MARK + 24}" role="img" aria-label="Hits by '
        'position" font-size="11" text-anchor="middle" fill="#667085">'
        f'<path d="M0 {_MARK + 1}H{_WIDTH}" stroke="#667085"/>{"".join(shapes)}</svg>\n'
    )


def _tick_step(length: int) -> int:
    """A round number that gives at most ten ticks."""
    power: int = 10 ** max(len(str(length)) - 2, 0)
    return next(power * factor for factor in (1, 2, 5, 10) if length <= 10 * power * factor)
