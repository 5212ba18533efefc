"""The stretches to which a search is confined."""

import os
import warnings
from collections import defaultdict
from collections.abc import Iterable
from numbers import Integral
from typing import Any

from rnamotif.errors import Notify
from rnamotif.formats.genes.features import Feature, label_of, merged
from rnamotif.formats.genes.table import read_table
from rnamotif.scan.context.tracks import Tracks

Region = tuple[int, int] | tuple[int, int, str]
"""A start and an end, and then a strand if hits must lie on that one."""


class Regions(Tracks[Region]):
    @classmethod
    def read(
        cls, path: str | os.PathLike[str], notify: Notify = warnings.warn, stranded: bool = False
    ) -> "Regions":
        """Takes each feature of a gene table as a region. `stranded` keeps their strands."""
        label = label_of(path := os.fspath(path))
        features = read_table(path, "stranded regions" if stranded else "regions")
        parts = [feature for feature in features if feature.kind != "landmark"]
        if 0 < len(parts) < len(features):
            notify(f"{label}: the lines that describe whole records are no regions")
        if spliced := sum(len(feature.blocks) > 1 for feature in parts):
            notify(
                f"warning: {label}: the blocks of {spliced:,} regions are ignored, so introns are "
                "searched and no hit crosses a junction; --transcripts searches the spliced RNA"
            )
        if stranded and not any(feature.strand in "+-" for feature in features):
            notify(f"warning: {label}: no region has a strand, so --stranded changes nothing")
        return cls._of(label, parts or features, stranded)

    @classmethod
    def of_tuples(cls, rows: Iterable[Any], stranded: bool = False) -> "Regions":
        """Takes tuples of a record's id, a start and an end from 1, and perhaps a strand."""
        features = []
        for row in rows:
            if isinstance(row, str) or not isinstance(row, Iterable):
                row = (row,)
            name, start, end, strand, *_ = *(values := tuple(row)), ".", ".", ".", "."
            is_sound = len(values) in (3, 4) and strand in ("+", "-", ".")
            is_sound &= isinstance(start, Integral) and isinstance(end, Integral)
            if not (is_sound and 1 <= int(start) <= int(end)):
                form = "(seq_id, start, end) or (seq_id, start, end, strand), counting from 1"
                raise ValueError(f"a region is {form}, not {values!r:.80}")
            features.append(Feature(str(name), int(start), int(end), strand, "", ""))
        return cls._of("the regions", features, stranded)

    @classmethod
    def _of(cls, label: str, features: Iterable[Feature], stranded: bool) -> "Regions":
        by_id: dict[str, list[Region]] = defaultdict(list)
        for seq_id, start, end, strand, *_ in features:
            by_id[seq_id].append(
                (start, end, strand) if stranded and strand in "+-" else (start, end)
            )
        return cls(label, by_id)

    def on_strand(self, seq_id: str, strands: str) -> list[tuple[int, int]]:
        """Returns a record's regions that can hold a hit on one of the strands."""
        return [each[:2] for each in self.by_id[seq_id] if len(each) == 2 or each[2] in strands]

    def searched_share(self, strands: str) -> float:
        """Returns the share of the regions' letters, on these strands, where a hit may lie."""

        def letters(strands: str) -> int:
            ranges = (merged(self.on_strand(name, strands)) for name in self.by_id)
            return sum(end + 1 - start for record in ranges for start, end in record)

        return sum(map(letters, strands)) / (len(strands) * letters("+-") or 1)
