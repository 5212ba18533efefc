"""Infernal, nhmmer and tRNAscan-SE as peers. What they print is kept in a work folder."""

import hashlib
import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import rnamotif
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.building.runs import lay_out

CALIBRATED = Path("/usr/share/doc/infernal/examples/testsuite/tRNA.c.cm")
"""It comes with Infernal's test suite, and this is where Debian puts it."""
GENOME_MB = "10"
"""The filters follow the search space: this is both strands of a bacterial genome."""
BITS = "22"
EVALUE = "0.25"
"""One chance hit in 20 Mnt, in a genome of that size."""
ANNOTATION = "--rfam", "--cut_ga", "--nohmmonly", "--notrunc"
RESCORING = "--mid", "--Fmid", "0.2", "--nohmmonly", "--toponly", "-T", "0"


class Found(NamedTuple):
    """A hit of any tool, or a gene. Coordinates are 1-based and inclusive."""

    seq_id: str
    start: int
    end: int
    strand: str
    score: float = 0
    """Higher is better."""
    family: str = ""
    is_cut: bool = False

    @property
    def length(self) -> int:
        return self.end - self.start + 1

    def overlap(self, other: "Found") -> int:
        if (self.seq_id, self.strand) != (other.seq_id, other.strand):
            return 0
        return max(min(self.end, other.end) - max(self.start, other.start) + 1, 0)


def found(hit: rnamotif.Hit) -> Found:
    place = hit.seq_id, hit.start, hit.end, hit.strand
    return Found(*place, hit.bits or 0, hit.model.accession, bool(hit.partial))


def searched(motif: Any, sequences: Any, **options: Any) -> list[Found]:
    """Our own loci."""
    return [*map(found, rnamotif.search(motif, sequences, report="best", **options))]


def coverage(gene: Found, hits: Iterable[Found]) -> float:
    """The share of the gene that one hit covers at most."""
    return max((gene.overlap(hit) for hit in hits), default=0) / gene.length


def seconds(*command: str | Path) -> float:
    """Of CPU time, so that other work on the machine matters little."""
    before = os.times()
    run(*command)
    return sum(os.times()[2:4]) - sum(before[2:4])


def our_seconds(motif: str | Path, sequences: Path, *options: str) -> float:
    search = "search", motif, sequences, "--threads", "1", *options
    return seconds(sys.executable, "-m", "rnamotif", *search)


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def fasta(work: Path, records: Iterable[tuple[str, str]]) -> Path:
    lines = (
        line
        for seq_id, letters in records
        for line in (f">{seq_id}", *(letters[at : at + 80] for at in range(0, len(letters), 80)))
    )
    return _named_by_content(work, "\n".join([*lines, ""]), ".fa")


def _named_by_content(work: Path, text: str, suffix: str) -> Path:
    path = work / (hashlib.sha256(text.encode()).hexdigest()[:16] + suffix)
    if not path.exists():
        path.write_text(text)
    return path


def _stockholm(work: Path, family: Alignment) -> Path:
    """With the nested pairs only, as Infernal takes no others."""
    structure = ["."] * len(family.rows[0])
    for run_of_pairs in lay_out(len(structure), sorted(family.pairs), most_knots=0):
        for five, three in run_of_pairs.pairs:
            structure[five], structure[three] = "<>"
    lines = ["# STOCKHOLM 1.0", f"#=GF ID {family.name}", f"#=GF AC {family.accession}"]
    lines += [f"#=GF GA {family.gathering}"] * bool(family.gathering)
    lines += (f"row{number} {row}" for number, row in enumerate(family.rows))
    lines += "#=GC SS_cons " + "".join(structure), "//", ""
    return _named_by_content(work, "\n".join(lines), ".sto")


def model(work: Path, family: Alignment, calibrated: Path = CALIBRATED) -> Path:
    """cmbuild's default. Hits are cut by bit score, so another model's calibration serves."""
    alignment = _stockholm(work, family)
    if not (finished := alignment.with_suffix(".cm")).exists():
        run("cmbuild", "-F", draft := alignment.with_suffix(".draft"), alignment)
        known = calibrated.read_text().splitlines(keepends=True)
        lines = draft.read_text().splitlines(keepends=True)
        place = next(n for n, line in enumerate(lines) if line.startswith("EFP7GF")) + 1
        lines[place:place] = [line for line in known if line.startswith("ECM")][:4]
        draft.write_text("".join(lines))
        draft.replace(finished)
    return finished


def _table(query: Path, sequences: Path, program: str, *options: str) -> list[list[str]]:
    key = hashlib.sha256(repr((sequences.name, program, options)).encode()).hexdigest()[:8]
    if not (finished := query.with_suffix(f".{key}.tbl")).exists():
        draft = finished.with_suffix(".draft")
        run(program, "--cpu", "0", "-o", "/dev/null", "--tblout", draft, *options, query, sequences)
        draft.replace(finished)
    return [line.split() for line in finished.read_text().splitlines() if not line.startswith("#")]


def cmsearch(cm: Path, sequences: Path, *options: str) -> list[Found]:
    options = options or ("--notrunc", "-Z", GENOME_MB, "-T", BITS)
    return [
        Found(row[0], *sorted(map(int, row[7:9])), row[9], float(row[14]), row[3], row[10] != "no")
        for row in _table(cm, sequences, "cmsearch", *options)
    ]


def nhmmer(work: Path, family: Alignment, sequences: Path, *options: str) -> list[Found]:
    alignment, options = _stockholm(work, family), options or ("-Z", GENOME_MB, "-E", EVALUE)
    if not (profile := alignment.with_suffix(".hmm")).exists():
        run("hmmbuild", "--rna", "--cpu", "0", draft := alignment.with_suffix(".draft"), alignment)
        draft.replace(profile)
    return [
        Found(row[0], *sorted(map(int, row[6:8])), row[11], float(row[13]), row[3])
        for row in _table(profile, sequences, "nhmmer", *options)
    ]


def trnascan(sequences: Path, mode: str) -> list[Found]:
    if not (table := sequences.with_suffix(".trna")).exists():
        table.write_text(run("tRNAscan-SE", mode, "--brief", "-q", "--thread", "0", sequences))
    genes = []
    for row in map(str.split, table.read_text().splitlines()):
        first, last = int(row[2]), int(row[3])
        genes.append(Found(row[0], *sorted((first, last)), "+-"[first > last], float(row[8])))
    return genes
