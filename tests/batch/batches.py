"""Genomes to search, and ways to look at a batch's folder."""

import csv
import subprocess
import time
from contextlib import contextmanager

from tests.conftest import COMMAND
from tests.formats.sequences.reading import dna, wrapped

MOTIFS = """
motif hairpin
helix stem 5
  string loop GNRA
close stem

motif site
string box GAATTC mismatches=1
"""


def write_genome(path, seed, length=3000):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f">chr{seed}\n{wrapped(dna(length, seed))}>plasmid\nGGGGCGAAAGCCCC\n")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def summary(folder):
    with (folder / "summary.tsv").open() as table:
        return {row["genome"]: row for row in csv.DictReader(table, delimiter="\t")}


@contextmanager
def start_batch(project, output, *arguments):
    command = [*COMMAND, "batch", "motifs.des", "genomes", "-o", output, *arguments]
    with subprocess.Popen(command, cwd=project, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def results_in(folder):
    return len(list(folder.glob("hits/*")))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.001)
