"""Runs RNAMotif's programs, and ours."""

import gzip
import io
import os
import resource
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from rnamotif.compat.descr.align import alignment, table
from rnamotif.compat.descr.hit_lines import Output
from rnamotif.compat.descr.prune import prune
from tests.compat.descr.running import printed

Command = Sequence[str | Path]
TIME_LIMIT = 600


class Peer:
    def __init__(self, folder: Path) -> None:
        self.folder, self._program = folder, folder / "src/rnamotif"

    def search(self, descriptor: Path, fasta: Path, flags: Sequence[str]) -> bytes | None:
        """None if it fails."""
        command: Command = [self._program, *flags, "-descr", descriptor, fasta]
        done = subprocess.run(command, capture_output=True, timeout=TIME_LIMIT)
        return None if done.returncode else done.stdout

    def filtered(self, command: Sequence[str], text: bytes) -> bytes:
        words: Command = [self.folder / "src" / command[0], *command[1:]]
        # rmfmt sorts by the locale.
        environment = os.environ | {"LC_ALL": "C"}
        return subprocess.run(words, input=text, capture_output=True, env=environment).stdout

    def seconds(self, descriptor: Path, fasta: Path) -> float:
        return timed([self._program, "-descr", descriptor, fasta])

    def sample(
        self, descriptor: Path, genome: Path, scratch: Path, seconds: float, size: int
    ) -> tuple[Path, int]:
        """Enough of the genome to take that long or to print that much."""
        wanted = 150
        while True:
            fasta, letters = genome_prefix(genome, wanted, scratch)
            before = _children_seconds()
            text = self.search(descriptor, fasta, [])
            taken = _children_seconds() - before
            if text is None or letters < wanted or taken > seconds or len(text) > size:
                return fasta, letters
            wanted *= 8 if taken < seconds / 30 and wanted > 1000 and len(text) < size / 30 else 2


def ours(descriptor: Path, fasta: Path, flags: Sequence[str]) -> bytes:
    return printed(descriptor.read_text(), fasta.read_text(), flags, str(descriptor)).encode()


def our_command(descriptor: Path, fasta: Path) -> Command:
    return [sys.executable, "-m", "rnamotif", "-threads", "1", "-descr", descriptor, fasta]


def our_filters(command: Sequence[str], text: bytes) -> bytes:
    output = Output(io.BytesIO(text), "the hits")
    if command[0] == "rmprune":
        return b"".join(prune(output))
    if "-a" in command:
        return b"".join(alignment(output, "whole"))
    return b"".join(table(output, "locus" if "-l" in command else "whole", 30_000_000))


def timed(command: Command) -> float:
    """The CPU time of a whole process whose output is thrown away."""
    before = _children_seconds()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return _children_seconds() - before


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@cache
def genome_prefix(genome: Path, wanted: int, scratch: Path) -> tuple[Path, int]:
    """A file with the first letters of the first record, and their number."""
    data = genome.read_bytes()
    text = (gzip.decompress(data) if genome.suffix == ".gz" else data).decode()
    header, *lines = text.split("\n>")[0].splitlines()
    letters, file = "".join(lines)[:wanted], scratch / f"{wanted}.fa"
    rows = (letters[at : at + 70] for at in range(0, len(letters), 70))
    file.write_text("\n".join([header, *rows, ""]))
    return file, len(letters)
