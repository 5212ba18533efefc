"""Infernal as a peer for accuracy.py."""

import hashlib
import subprocess
from pathlib import Path
from typing import NamedTuple

from rnamotif.learn.alignment import Alignment

PROGRAMS = "cmbuild", "cmcalibrate", "cmsearch"
# cmsearch needs a calibrated model, and a full calibration takes up to an hour. Hits are cut by bit
# score here, so this shortest one, 10 knt in tight bands, only sets the last filter's threshold.
SHORT_CALIBRATION = "-L", "0.01", "--beta", "0.001", "--gtailn", "2000", "--ltailn", "3000"
TRNA_MODEL = Path("/usr/share/doc/infernal/examples/testsuite/tRNA.c.cm")
"""Fully calibrated. It comes with Infernal's test suite, and this is where Debian puts it."""
GENOME_MB = "10"
"""The filters follow the search space: this is both strands of a bacterial genome."""


class Found(NamedTuple):
    """A hit of any tool, or a gene. Coordinates are 1-based and inclusive."""

    seq_id: str
    start: int
    end: int
    strand: str
    score: float = 0
    """Higher is better."""

    def overlap(self, other: "Found") -> int:
        if (self.seq_id, self.strand) != (other.seq_id, other.strand):
            return 0
        return max(min(self.end, other.end) - max(self.start, other.start) + 1, 0)


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def model(seed: Path, rows: Alignment, work: Path) -> Path:
    """cmbuild's default model of some of a seed's rows, kept in `work` for the next run."""
    wanted = {"#=GC", "//", *rows.ids}
    lines = (line for line in seed.read_text().splitlines() if line.partition(" ")[0] in wanted)
    text = "\n".join(["# STOCKHOLM 1.0", *lines, ""])
    finished = work / f"{seed.stem}-{hashlib.sha256(text.encode()).hexdigest()[:12]}.cm"
    if not finished.exists():
        alignment, draft = finished.with_suffix(".sto"), finished.with_suffix(".draft")
        alignment.write_text(text)
        run("cmbuild", "-F", draft, alignment)
        run("cmcalibrate", "--cpu", "0", *SHORT_CALIBRATION, draft)
        draft.replace(finished)
    return finished


def search(cm: Path, sequences: Path, bits: float) -> list[Found]:
    options = "--cpu", "0", "-Z", GENOME_MB, "-T", str(bits), "--noali", "-o", "/dev/null"
    table = run("cmsearch", *options, "--tblout", "/dev/stdout", cm, sequences)
    rows = (line.split() for line in table.splitlines() if not line.startswith("#"))
    return [
        Found(row[0], min(ends := (int(row[7]), int(row[8]))), max(ends), row[9], float(row[14]))
        for row in rows
    ]
