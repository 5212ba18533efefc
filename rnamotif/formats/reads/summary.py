"""How many reads have a hit: as a Python object, as lines of text, and as a table for MultiQC."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from rnamotif.formats.hits.formats import compression_from_name

MULTIQC_ENDING = "_mqc.json"
MOST_LISTED = 20
"""The text lists so many motifs, and MultiQC shows so many columns unless asked for more."""


@dataclass(frozen=True)
class ReadCounts:
    r"""What `grep` found. The two mates of a pair count as two reads.

    Example:
        >>> with open("pool.fa", "w") as file:
        ...     print(">a", "AAGGACUAA", ">b", "AAAAAAAAA", sep="\n", file=file)
        >>> counts = rnamotif.grep("GGACU", "pool.fa")
        >>> counts.reads, counts.by_motif
        (2, {'GGACU': 1})
    """

    reads: int
    reads_with_hit: int
    pairs: int | None
    """None if the reads are single."""
    pairs_with_hit: int | None
    """The pairs in which either mate has a hit, or both if the pair filter asks for that."""
    selected: int
    """The reads, or the pairs, that belong in the main output."""
    by_motif: dict[str, int]
    """For each motif that has a hit, its number of reads, the highest first.

    A read counts once in a clan, for the motif that decided it.
    """


def summary_lines(counts: ReadCounts) -> list[str]:
    lines = []
    if counts.pairs is not None:
        lines.append(_share_with_hit(counts.pairs_with_hit or 0, counts.pairs, "pairs"))
    lines.append(_share_with_hit(counts.reads_with_hit, counts.reads, "reads"))
    listed = list(counts.by_motif.items())[:MOST_LISTED]
    name_width = max((len(name) for name, _ in listed), default=0)
    for name, reads in listed:
        number = f"{reads:,}".rjust(len(f"{listed[0][1]:,}"))
        lines.append(f"  {name:{name_width}}  {number}  {_percent(reads, counts.reads):6.2f}%")
    if unlisted := len(counts.by_motif) - len(listed):
        lines.append(f"  and {unlisted:,} more, which --summary FILE lists")
    return lines


def multiqc_text(counts: ReadCounts, sample: str) -> str:
    """Returns MultiQC's custom content: one row, which it joins with those of other samples."""
    row: dict[str, float] = {"Reads": counts.reads, "Reads with a hit": counts.reads_with_hit}
    if counts.pairs is not None:
        row |= {"Pairs": counts.pairs, "Pairs with a hit": counts.pairs_with_hit or 0}
    headers: dict[str, dict[str, object]] = {name: {"format": "{:,.0f}"} for name in row}
    shares = [("Any motif", counts.reads_with_hit), *counts.by_motif.items()]
    for rank, (name, reads) in enumerate(shares):
        row[column := f"{name} (%)"] = round(_percent(reads, counts.reads), 6)
        headers[column] = {"format": "{:,.2f}", "min": 0, "max": 100, "hidden": rank > MOST_LISTED}
    content = {
        "id": "rnamotif_grep",
        "section_name": "rnamotif grep",
        "description": "The share of reads with a hit. A read counts once among related families.",
        "plot_type": "table",
        "pconfig": {"id": "rnamotif_grep_table", "title": "rnamotif grep: reads with a hit"},
        "headers": headers,
        "data": {sample: row},
    }
    return json.dumps(content, indent=2) + "\n"


def sample_name(reads: str, summary: str) -> str:
    """Names a sample after its file of reads, or after its summary if the reads come by pipe."""
    if reads == "-" or reads.startswith(("/dev/", "/proc/")) or not Path(reads).is_file():
        name = Path(summary).name
        return name.removesuffix(MULTIQC_ENDING).removesuffix(".json")
    name = Path(reads).name
    name = name[: len(name) - len(compression_from_name(name))]
    return re.sub(r"(?i)\.(fastq|fq|fasta|fa|fna)$", "", name)


def _share_with_hit(with_hit: int, total: int, unit: str) -> str:
    return f"{with_hit:,} of {total:,} {unit} have a hit ({_percent(with_hit, total):.2f}%)"


def _percent(part: int, total: int) -> float:
    return 100 * part / total if total else 0
