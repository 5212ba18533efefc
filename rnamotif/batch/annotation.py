"""A batch that annotates each genome, as `rnamotif annotate` does, and its table of summaries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rnamotif import __version__
from rnamotif.annotation.annotate import Annotator, blocks_of_files
from rnamotif.annotation.families import digest_of_motifs
from rnamotif.annotation.gene import Gene
from rnamotif.annotation.output import TSV_COLUMNS, tsv_rows
from rnamotif.annotation.settings import Settings
from rnamotif.batch.manifest import Entry
from rnamotif.batch.search import Worker, Written
from rnamotif.formats.hits.spreadsheets import as_text
from rnamotif.formats.hits.target import Sink
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif

_CLASSES = "tRNA", "rRNA", "tmRNA", "RNase_P_RNA", "SRP_RNA", "snRNA", "snoRNA", "pre_miRNA"
_SUBUNITS = {
    "5S": ("5S",),
    "SSU": ("12S", "16S", "18S", "small subunit"),
    "LSU": ("23S", "26S", "large subunit"),
}
SUMMARY_COLUMNS = (
    *("organism", "records", "length", "genes", *_CLASSES, "other_ncRNA"),
    *(f"{name}_{state}" for name in _SUBUNITS for state in ("whole", "partial")),
    *("isotypes", "missing_isotypes", "pseudogenes", "elements", "organelles", "mimag_rna"),
)
"""They are the same for every batch, so that tables can be joined."""


@dataclass(frozen=True)
class Annotating:
    """What is done to every genome."""

    settings: Settings
    format: str
    table_columns = TSV_COLUMNS

    @property
    def threads(self) -> int:
        return self.settings.threads

    def with_threads(self, threads: int) -> "Annotating":
        return replace(self, settings=replace(self.settings, threads=threads))

    def worker(self, drafts: Path) -> Worker:
        return _AnnotatingWorker(self, drafts)

    def description(self) -> dict[str, Any]:
        """Returns everything but the genome that a result depends on."""
        settings = {name: value for name, value in vars(self.settings).items() if name != "threads"}
        own = {"version": __version__, "format": self.format, "annotate": digest_of_motifs()}
        return own | settings

    def counted(self, entries: Sequence[Entry]) -> Sequence[Motif]:
        """Returns the columns of the heat map, which are the kinds of gene that were found."""
        return [
            Motif(name, ()) for name in sorted({name for each in entries for name in each.counts})
        ]

    def summary_lines(self, entries: Sequence[Entry]) -> Iterator[bytes]:
        yield "\t".join(["genome", *SUMMARY_COLUMNS, "status", "path\n"]).encode()
        for entry in entries:
            values = _summary_row(entry.summary) if entry.status == "done" else {}
            cells = (str(values.get(column, "NA")) for column in SUMMARY_COLUMNS)
            row = as_text(entry.name), *cells, entry.status, visible(entry.genome)
            yield ("\t".join(row) + "\n").encode()


class _AnnotatingWorker(Worker):
    def __init__(self, job: Annotating, drafts: Path) -> None:
        super().__init__(drafts)
        self._job, self._annotator = job, Annotator(job.settings)

    def _new_reader(self) -> Reader:
        return Reader(note_circles=not self._job.settings.circular)

    def _write(self, reader: Reader, genome: str, sink: Sink, rows: Sink) -> Written:
        counts: Counter[str] = Counter()

        def collect(genes: list[Gene]) -> None:
            counts.update(map(_kind, genes))
            if self._job.format != "tsv":
                rows.write(tsv_rows(genes).encode())

        summary = self._annotator.write(
            reader, blocks_of_files(reader, [genome]), sink, self._job.format, collect
        )
        return Written(counts, summary)


def _kind(gene: Gene) -> str:
    """Returns its column in the heat map. Pseudogenes and pieces are counted apart from genes."""
    name = (
        f"tRNA-{gene.isotype}"
        if gene.isotype
        else gene.product
        if gene.type == "rRNA"
        else gene.family
    )
    return name + (" (pseudogene)" if gene.pseudo else " (partial)" * bool(gene.partial))


def _summary_row(summary: Any) -> dict[str, object]:
    genes, mimag = summary["genes"], summary.get("mimag")
    subunits = _SUBUNITS
    if summary["organism"] == "mitochondrion":
        # In an animal's mitochondrion, 16S is the large one.
        subunits = subunits | {
            "SSU": ("12S", "18S", "small subunit"),
            "LSU": ("16S", *subunits["LSU"]),
        }
    return {
        **{name: summary[name] for name in ("organism", "records", "length")},
        "genes": sum(genes.values()),
        **{name: genes.get(name, 0) for name in _CLASSES},
        "other_ncRNA": sum(count for name, count in genes.items() if name not in _CLASSES),
        **{
            f"{name}_{state}": sum(summary["rrna"].get(size, {}).get(state, 0) for size in sizes)
            for name, sizes in subunits.items()
            for state in ("whole", "partial")
        },
        "isotypes": len(summary["isotypes"]),
        "missing_isotypes": ",".join(summary["missing_isotypes"]) or ".",
        **{name: sum(summary[name].values()) for name in ("pseudogenes", "elements")},
        "organelles": len(summary["organelles"]),
        "mimag_rna": ("yes" if mimag["met"] else "no") if mimag else "NA",
    }
