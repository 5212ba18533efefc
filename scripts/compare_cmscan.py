#!/usr/bin/env python3
"""Compares `rnamotif cmscan` with Infernal's cmscan, in its rows and in CPU time.

    scripts/compare_cmscan.py --work DIR MODELS GENOME...

MODELS must have been pressed with cmpress, and each GENOME is plain FASTA. Infernal's tables are
kept in DIR, so a second run repeats only our side. With --sample, only the times are compared:
Infernal then gets so many nucleotides, in ten evenly spaced pieces, and its time is scaled.
"""

import argparse
import os
import resource
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO

CALLS = {
    "prokka": "--cut_ga --rfam --nohmmonly",
    "bakta": "--cut_tc -g --rfam --nohmmonly",
}
OURS = [sys.executable, "-m", "rnamotif", "cmscan"]


class Row(NamedTuple):
    place: tuple[str, str, str]
    """This is its model, its sequence and its strand."""
    start: int
    end: int
    bits: float

    def overlaps(self, other: "Row") -> bool:
        return self.place == other.place and self.start <= other.end and other.start <= self.end

    def equals(self, other: "Row") -> bool:
        return self[:3] == other[:3] and abs(self.bits - other.bits) <= 0.5


def rows_of(table: Path) -> list[Row]:
    lines = (line.split() for line in table.read_text().splitlines() if not line.startswith("#"))
    return [
        Row((words[1], words[3], words[11]), *sorted(map(int, words[9:11])), float(words[16]))
        for words in lines
    ]


def cpu_seconds(*command: object) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(list(map(str, command)), check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def compare(genome: Path, given: argparse.Namespace) -> str:
    letters = "".join(str(record.seq) for record in SeqIO.parse(genome, "fasta"))
    options = [*CALLS[given.call].split(), "-Z", 2 * len(letters) / 1e6, "--fmt", 2, "--noali"]
    options += "--cpu", 0, "-o", os.devnull, "--tblout"
    stem = f"{genome.stem}.{given.models.name}.{given.call}"
    theirs, ours, time = (given.work / f"{stem}.{end}" for end in ("theirs", "ours", "time"))
    # The first run converts the models if that is still to be done, and is not counted.
    own = [cpu_seconds(*OURS, *options, ours, given.models, genome) for _ in range(2)][1]
    if given.sample:
        starts = (len(letters) * tenth // 10 for tenth in range(10))
        sample = "".join(letters[start : start + given.sample // 10] for start in starts)
        (piece := given.work / "sample.fa").write_text(f">sample\n{sample}\n")
        peer = cpu_seconds(given.cmscan, *options, os.devnull, given.models, piece)
        peer *= len(letters) / len(sample)
        return f"{genome.stem}: Infernal {peer:.0f} s (scaled), ours {own:.1f} s, {peer / own:.0f}x"
    if not time.exists():
        time.write_text(str(cpu_seconds(given.cmscan, *options, theirs, given.models, genome)))
    peer, wanted, got = float(time.read_text()), rows_of(theirs), rows_of(ours)
    missed = [row for row in wanted if not any(map(row.overlaps, got))]
    unlike = [row for row in wanted if row not in missed and not any(map(row.equals, got))]
    added = [row for row in got if not any(map(row.overlaps, wanted))]
    for kind, rows in ("missed", missed), ("unlike", unlike), ("ours alone", added):
        for row in rows:
            print(f"{kind}: {row}", file=sys.stderr)
    found = len(wanted) - len(missed)
    return (
        f"{genome.stem}: {len(wanted)} rows, {found} found, {found - len(unlike)} with the same "
        f"ends and score, {len(added)} ours alone; Infernal {peer:.0f} s, ours {own:.1f} s"
    )


def main() -> None:
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("models", type=Path)
    parser.add_argument("genomes", type=Path, nargs="+")
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--call", choices=CALLS, default="prokka", help="whose options to use")
    parser.add_argument("--cmscan", default="cmscan", help="the path of Infernal's program")
    parser.add_argument("--sample", type=int, metavar="NT")
    given = parser.parse_args()
    given.work.mkdir(parents=True, exist_ok=True)
    for genome in given.genomes:
        print(compare(genome, given), flush=True)


if __name__ == "__main__":
    main()
