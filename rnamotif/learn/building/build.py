"""Learns a motif from an alignment, and writes it as a commented descriptor.

fit.py gives the elements and their costs, and threshold.py then adds the cutoff and the seed.
"""

import textwrap
import zlib
from dataclasses import dataclass

from rnamotif.constants import MOST_ROWS
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.threshold import Basis, Threshold, choose_threshold
from rnamotif.learn.building.trna import with_discriminator
from rnamotif.motif.model import Motif
from rnamotif.scan.chance.composition import Composition

LEAST_STATED = 0.001
"""A lower rate is extrapolated too far for its digits to mean much."""


@dataclass(frozen=True)
class Built:
    motif: Motif
    alignment: Alignment
    """The rows that were learned from."""
    threshold: Threshold
    comments: dict[str, str]

    def descriptor(self, preface: str = "") -> str:
        source = self.alignment
        credit = [source.accession, "by " + ", ".join(source.authors) if source.authors else ""]
        origin = f" ({', '.join(filter(None, credit))})" if any(credit) else ""
        rows = f"{len(source.rows):,} aligned sequences" if source.rows[1:] else "one sequence"
        paragraphs = (
            preface,
            f"Learned by `rnamotif build` from {rows}{origin}.",
            "Costs are quarter bits: a choice that costs 4 more is half as likely. "
            "The `at` lines hold them, and the patterns show the consensus.",
            self.summary,
        )
        head = "\n".join(textwrap.fill(paragraph, 98) for paragraph in paragraphs if paragraph)
        return to_descriptor(self.motif, self.comments | {"": head})

    @property
    def summary(self) -> str:
        chosen, max_cost = self.threshold, self.motif.max_cost or 0
        rounded = float(f"{chosen.rate:.1g}")
        rate = f"about {rounded:g}" if rounded >= LEAST_STATED else f"under {LEAST_STATED:g}"
        sampled = "sampled " * (chosen.tried < len(self.alignment.rows))
        own = f"{chosen.found} of {chosen.tried} {sampled}sequences of its own alignment"
        return (
            f"At max-cost {max_cost} ({self.motif.bits_of(max_cost):g} bits), {rate} loci per Mnt "
            f"are expected by chance{f', and the motif finds {own}' * bool(chosen.tried)}."
        )


def build_motif(
    alignment: Alignment,
    rate: float | None = None,
    composition: Composition | None = None,
    basis: Basis = "chance",
) -> Built:
    """Learns a motif with at most `rate` chance loci per Mnt, in such sequence or in any."""
    if len(alignment.rows) > MOST_ROWS:
        # A sample by checksum hardly changes when rows are added, so a growing family can settle.
        checksums = [zlib.crc32(name.encode(errors="replace")) for name in alignment.ids]
        rows = sorted(range(len(checksums)), key=checksums.__getitem__)
        alignment = alignment.subset(sorted(rows[:MOST_ROWS]))
    fitted = fit_motif(alignment)
    # An annotation wants the whole gene. Other uses want one position for each column.
    motif = with_discriminator(fitted.motif) if basis == "members" else fitted.motif
    chosen = choose_threshold(motif, alignment, basis, rate, composition)
    return Built(chosen.motif, alignment, chosen, fitted.comments)
