"""What `rnamotif.align` gives."""

import io
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from rnamotif.aligning.align import alignments
from rnamotif.aligning.records import why_none
from rnamotif.aligning.stockholm import stockholm_text
from rnamotif.explain.report import Report
from rnamotif.explain.verdict import Verdict
from rnamotif.hit import Hit
from rnamotif.learn.alignment import Alignment
from rnamotif.motif.model import Motif


class Placement(NamedTuple):
    seq_id: str
    hit: Hit | None
    """The best placement, whatever it costs. None if the record has none."""
    is_hit: bool
    """Whether a search would report it."""
    faults: list[str]


class Aligned:
    def __init__(
        self, motifs: Sequence[Motif], verdicts: Iterable[Verdict], curated: Alignment | None
    ) -> None:
        self._motifs, self._verdicts, self._curated = motifs, list(verdicts), curated

    @cached_property
    def placements(self) -> list[Placement]:
        """By record, and then by motif."""
        reports = {motif.name: Report(motif) for motif in self._motifs}
        return [
            Placement(
                *(it.name, it.placement, it.is_hit),
                reports[it.motif.name].at_fault(it) if it.placement else [why_none(it)],
            )
            for it in self._verdicts
        ]

    @cached_property
    def stockholm(self) -> str:
        found = alignments(self._motifs, self._verdicts, self._curated, warnings.warn)
        return "".join(map(stockholm_text, found))

    def __str__(self) -> str:
        return self.stockholm

    def to_biopython(self) -> Any:
        """A `MultipleSeqAlignment`, for one motif."""
        from Bio import AlignIO

        return AlignIO.read(io.StringIO(self.stockholm), "stockholm")
