"""What `rnamotif.align` gives."""

import io
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.aligning.align import alignments
from rnamotif.learn.aligning.records import Placement, placements
from rnamotif.learn.aligning.stockholm import stockholm_text
from rnamotif.learn.explaining.verdict import Verdict
from rnamotif.motif.model import Motif


class Aligned:
    """Records that are aligned to a motif. `align` returns one.

    `stockholm` is the alignment's text, `to_biopython()` gives it to Biopython, and `placements`
    has each record's `seq_id`, `hit`, `is_hit`, `faults` and `motif`.

    Example:
        >>> rnamotif.align("GGACU", {"a": "GGACU"}).stockholm.splitlines()[0]
        '# STOCKHOLM 1.0'
    """

    def __init__(
        self, motifs: Sequence[Motif], verdicts: Iterable[Verdict], curated: Alignment | None
    ) -> None:
        self._motifs, self._verdicts, self._curated = motifs, list(verdicts), curated

    @cached_property
    def placements(self) -> list[Placement]:
        """By record, and then by motif."""
        return list(placements(self._motifs, self._verdicts))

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
