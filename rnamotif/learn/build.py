"""From an alignment to a commented descriptor."""

import random
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from rnamotif.chance.composition import Composition
from rnamotif.descriptors.des.writer import to_descriptor
from rnamotif.descriptors.load import safe_name
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.fit import fit_motif
from rnamotif.learn.threshold import Fit, Threshold, choose_threshold
from rnamotif.motif.model import Motif

DEFAULT_RATE = 0.05
"""Chance loci per Mnt: half of one in 10 Mnt, as an extrapolated rate may be that far off."""
MOST_ROWS = 2000


@dataclass(frozen=True)
class Built:
    motif: Motif
    alignment: Alignment
    """The rows that were learned from."""
    threshold: Threshold
    comments: dict[str, str]
    notes: tuple[str, ...]

    def descriptor(self, preface: str = "") -> str:
        source = self.alignment
        credit = [source.accession, "by " + ", ".join(source.authors) if source.authors else ""]
        origin = f" ({', '.join(filter(None, credit))})" if any(credit) else ""
        rows = f"{len(source.rows):,} aligned sequences" if source.rows[1:] else "one sequence"
        paragraphs = (
            preface,
            f"Learned by `rnamotif build` from {rows}{origin}.",
            *self.notes,
            "Costs are half bits: a choice that costs 2 more is half as frequent in the family. "
            "The `at` lines hold them, and the patterns show the consensus.",
            self.summary,
        )
        head = "\n".join(textwrap.fill(paragraph, 98) for paragraph in paragraphs if paragraph)
        return to_descriptor(self.motif, self.comments | {"": head})

    @property
    def summary(self) -> str:
        chosen = self.threshold
        rate = f"{'at most' if chosen.is_bound else 'about'} {chosen.rate:.1g}"
        text = f"At max-cost {chosen.max_cost}, {rate} loci per Mnt are expected by chance"
        if chosen.held_out:
            text += f", and cross-validation finds {chosen.found} of {chosen.held_out} sequences"
        return text + "."


def build_motif(
    alignment: Alignment,
    rate: float = DEFAULT_RATE,
    composition: Composition | None = None,
    fit: Fit = fit_motif,
) -> Built:
    """With at most `rate` chance loci per Mnt, in sequence of that composition or uniform."""
    if len(alignment.rows) > MOST_ROWS:
        alignment = alignment.subset(random.Random(0).sample(range(len(alignment.rows)), MOST_ROWS))
    motif, comments, notes = fit(alignment)
    threshold = choose_threshold(motif, alignment, fit, rate, composition or Composition())
    motif = replace(motif, max_cost=threshold.max_cost)
    return Built(motif, alignment, threshold, comments, notes)


def named(alignments: Iterable[Alignment], name: str | None = None) -> Iterator[Alignment]:
    """With names that one descriptor file can hold."""
    taken: set[str] = set()
    for alignment in alignments:
        unique = stem = safe_name(name or alignment.name)[:100]
        number = 1
        while unique in taken:
            unique = f"{stem}-{(number := number + 1)}"
        taken.add(unique)
        yield replace(alignment, name=unique)
