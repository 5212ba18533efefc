"""The counts that a genome paper reports, for a person and as JSON."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from rnamotif import __version__
from rnamotif.annotation.gene import Gene
from rnamotif.motif.features.isotypes import amino_acid

AMINO_ACIDS = (
    *("Ala", "Arg", "Asn", "Asp", "Cys", "Gln", "Glu", "Gly", "His", "Ile"),
    *("Leu", "Lys", "Met", "Phe", "Pro", "Ser", "Thr", "Trp", "Tyr", "Val"),
)
_ALSO_EXPECTED = {
    "bacteria": ("fMet", "Ile2"),
    "plastid": ("fMet", "Ile2"),
    "archaea": ("iMet", "Ile2"),
    "eukaryote": ("iMet",),
}
MIMAG_RRNAS, MIMAG_AMINO_ACIDS = ("5S", "16S", "23S"), 18
"""What a high-quality draft needs, by the standard for metagenome-assembled genomes."""
PRESENT_COVERAGE = 0.5
"""For that standard, an rRNA is present if one piece has this share of it."""


@dataclass
class Counts:
    """The RNAs of one genome: the organism's own, or that of one of its organelles."""

    organism: str
    reason: str
    genetic_code: int | None
    genes: Counter[str] = field(default_factory=Counter)
    """By Sequence Ontology term. Pieces of rRNAs are not among them."""
    rrnas: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    isotypes: Counter[str] = field(default_factory=Counter)
    elements: Counter[str] = field(default_factory=Counter)
    pseudogenes: Counter[str] = field(default_factory=Counter)
    _present: set[str] = field(default_factory=set)

    def add(self, gene: Gene) -> None:
        if gene.pseudo or not gene.is_gene:
            (self.pseudogenes if gene.pseudo else self.elements)[gene.type] += 1
            return
        if gene.type == "rRNA":
            size = gene.product.removesuffix(" ribosomal RNA")
            self.rrnas[size]["partial" if gene.partial else "whole"] += 1
            if not gene.partial or (gene.hit.coverage or 1) >= PRESENT_COVERAGE:
                self._present.add(size)
        # The pieces of one rRNA often lie on several contigs of a draft.
        self.genes.update([gene.type] * (gene.type != "rRNA" or not gene.partial))
        self.isotypes.update([gene.isotype] * bool(gene.isotype))

    def as_dict(self) -> dict[str, Any]:
        expected = *AMINO_ACIDS, *_ALSO_EXPECTED.get(self.organism, ())
        found = {
            "organism": self.organism,
            "reason": self.reason,
            "genetic_code": self.genetic_code,
            "genes": dict(self.genes.most_common()),
            "rrna": {
                size: {"whole": counts["whole"], "partial": counts["partial"]}
                for size, counts in sorted(self.rrnas.items())
            },
            "isotypes": dict(sorted(self.isotypes.items())),
            "missing_isotypes": [name for name in expected if name not in self.isotypes],
            "elements": dict(self.elements.most_common()),
            "pseudogenes": dict(self.pseudogenes.most_common()),
        }
        return found | (
            {"mimag": self._mimag()} if self.organism in ("bacteria", "archaea") else {}
        )

    def _mimag(self) -> dict[str, Any]:
        acids = len({amino_acid(name) for name in self.isotypes} & {*AMINO_ACIDS})
        missing = [size for size in MIMAG_RRNAS if size not in self._present]
        is_met = not missing and acids >= MIMAG_AMINO_ACIDS
        return {"met": is_met, "missing_rrna": missing, "amino_acids": acids}


@dataclass
class Tally:
    """Counts the genes of an annotation as they are written."""

    records: int
    length: int
    host: Counts
    organelles: dict[int, tuple[str, Counts]] = field(default_factory=dict)
    """By the number of the record, its id and its counts. Empty if the input is one organelle."""
    left_out: Counter[str] = field(default_factory=Counter)
    """The hits that are in no output, by the reason."""

    def add(self, gene: Gene) -> None:
        self.organelles.get(gene.hit.record, ("", self.host))[1].add(gene)

    def as_dict(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "records": self.records,
            "length": self.length,
            **self.host.as_dict(),
            "left_out": dict(self.left_out.most_common()),
            "organelles": [
                {"seq_id": seq_id, **counts.as_dict()}
                for seq_id, counts in self.organelles.values()
            ],
        }


def summary_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    """Returns a summary as headings and texts, for the terminal and the HTML report."""
    records = summary["records"]
    rows = [("Sequence", f"{summary['length']:,} nt in {records:,} record{'s' * (records != 1)}")]
    rows += [("Organism", _organism(summary)), *_rows(summary)]
    if summary["left_out"]:
        rows.append(
            ("Left out", "; ".join(f"{n:,} {why}" for why, n in summary["left_out"].items()))
        )
    for organelle in summary["organelles"]:
        rows.append(("Organelle", f"{organelle['seq_id']} is a {_organism(organelle)}"))
        rows += [(f"  {heading}", text) for heading, text in _rows(organelle)]
    return rows


def summary_text(summary: dict[str, Any]) -> str:
    return "".join(f"{heading:<15}{text}\n" for heading, text in summary_rows(summary))


def _organism(counts: dict[str, Any]) -> str:
    code = f"; genetic code {counts['genetic_code']}" if counts["genetic_code"] else ""
    return f"{counts['organism']} ({counts['reason']}){code}"


def _rows(counts: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [("Genes", _listed(counts["genes"]))]
    if counts["rrna"]:
        sizes = (
            f"{size}: {found['whole']:,} whole"
            + f" and {found['partial']:,} partial" * bool(found["partial"])
            for size, found in counts["rrna"].items()
        )
        rows.append(("rRNA", "; ".join(sizes)))
    if present := counts["isotypes"]:
        missing = ", ".join(counts["missing_isotypes"]) or "none"
        rows.append(("Isotypes", f"{len(present)} present; missing: {missing}"))
    rows += [("Elements", _listed(counts["elements"]))] * bool(counts["elements"])
    rows += [("Pseudogenes", _listed(counts["pseudogenes"]))] * bool(counts["pseudogenes"])
    if mimag := counts.get("mimag"):
        lacking = ", ".join(mimag["missing_rrna"])
        rrnas = f"no {lacking} rRNA" if lacking else "5S, 16S and 23S rRNA"
        verdict = "RNA criteria met" if mimag["met"] else "RNA criteria not met"
        rows.append(
            ("MIMAG", f"{verdict}: {rrnas}, and tRNAs for {mimag['amino_acids']} amino acids")
        )
    return rows


def _listed(counts: dict[str, int]) -> str:
    each = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    return f"{sum(counts.values()):,}: {each}" if len(counts) > 1 else each or "none found"
