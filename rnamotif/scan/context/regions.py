"""The stretches to which a search is confined."""

import os
import warnings
from collections import defaultdict

from rnamotif.errors import Notify
from rnamotif.formats.genes.features import bed_features, gff_features, label_of, opened
from rnamotif.formats.sequences.stream import Fault
from rnamotif.scan.context.tracks import Tracks

Region = tuple[int, int]


class Regions(Tracks[Region]):
    @classmethod
    def read(cls, path: str | os.PathLike[str], notify: Notify = warnings.warn) -> "Regions":
        """From BED or GFF3."""
        path = os.fspath(path)
        parts: dict[str, list[Region]] = defaultdict(list)
        wholes: dict[str, list[Region]] = defaultdict(list)
        with opened(path) as (format, lines):
            if format not in ("bed", "gff"):
                raise Fault("regions are read from BED or GFF3, and this is GenBank or EMBL")
            for it in (bed_features if format == "bed" else gff_features)(lines):
                (wholes if it.kind == "landmark" else parts)[it.seq_id].append((it.start, it.end))
            if not (parts or wholes):
                raise Fault("there is no region in it")
        if parts and wholes:
            notify(f"{label_of(path)}: the lines that describe whole records are no regions")
        return cls(label_of(path), parts or wholes)
