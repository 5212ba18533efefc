"""The data that the tables are made from."""

import gzip
import random
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from Bio import SeqIO

from _accuracy import peers
from rnamotif import Hit, search
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.building.families import named

Row = Sequence[object]
Records = list[tuple[str, str]]

LONGEST = 1000


@dataclass(frozen=True)
class Setting:
    data: Path
    work: Path
    genomes: Sequence[Path]
    """Further ones, beside E. coli or in place of the test panel."""
    sample_size: int
    library: str = "rfam"
    _hits: dict[Path, list[Hit]] = field(default_factory=dict)

    def hits(self, genome: Path) -> list[Hit]:
        """Those of `search rfam --compete`."""
        if genome not in self._hits:
            self._hits[genome] = list(search(self.library, genome, compete=True))
        return self._hits[genome]

    def annotated(self, genome: Path) -> list[peers.Found]:
        return [*map(peers.found, self.hits(genome))]

    @cached_property
    def names(self) -> dict[str, str]:
        """By accession."""
        return {family.accession: family.name for family in self.families}

    @cached_property
    def families(self) -> list[Alignment]:
        every = named(read_alignments(str(self.data / "rfam-14.9.seed.xz")))
        return [replace(it, reference=None) for it in every if isinstance(it, Alignment)]

    @cached_property
    def short_families(self) -> list[Alignment]:
        """Those that Infernal is run with."""
        return [*filter(is_short, self.families)]

    @property
    def sample(self) -> list[Alignment]:
        """A larger one begins with a smaller one."""
        families = self.short_families
        return random.Random(1).sample(families, len(families))[: self.sample_size]

    @property
    def seeds(self) -> list[Alignment]:
        paths = sorted(self.data.glob("rfam/*.sto"))
        return [replace(read_alignments(str(it))[0], reference=None) for it in paths]

    @cached_property
    def e_coli(self) -> Path:
        return peers.fasta(self.work, read_fasta(self.data / "ecoli_k12.fa.gz"))


def is_short(family: Alignment) -> bool:
    """Says whether Infernal is quick enough for it. The others are the large rRNAs."""
    letters = sum(len(row) - sum(map(row.count, "-.")) for row in family.rows)
    return letters <= LONGEST * len(family.rows)


def read_fasta(path: Path) -> Records:
    """Reads FASTA, or compressed GenBank."""
    if path.name.endswith(".gb.gz"):
        with gzip.open(path, "rt") as file:
            return [(record.id, str(record.seq)) for record in SeqIO.parse(file, "genbank")]
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [(it.split()[0], "".join(it.splitlines()[1:])) for it in data.decode().split(">")[1:]]


def read_bed(path: Path) -> list[peers.Found]:
    rows = map(str.split, path.read_text().splitlines())
    return [
        peers.Found(row[0], int(row[1]) + 1, int(row[2]), row[5], float(row[4]), row[3])
        for row in rows
    ]


def gc_share(records: Records) -> float:
    strong = sum(letters.upper().count(base) for _, letters in records for base in "GC")
    return strong / sum(len(letters) for _, letters in records)
