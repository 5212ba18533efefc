"""Simulates the reads of the benchmark of `grep`, and writes the database for SortMeRNA.

An id says where a read is from, as in "17_LSU". The rRNAs are SILVA's, as Debian's ncbi-rrna-data
has them. The other reads are from human chromosome X, and from H. pylori without its rRNA genes.
"""

import gzip
import lzma
import random
import re
import subprocess
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from _bench.corpus import RAGOUT, SHARED, SMALT

SILVA = Path("/usr/share/ncbi/data")
RRNA_SHARE = 0.3
ERROR_RATE = 0.005
GENES = 1500
"""So many rRNAs are drawn for each of the two subunits."""
WORD = 32
SAME_SPECIES = 0.97**WORD
"""A gene that has this share of its words in the seeds is about 97% identical to one of them."""
TILE = 2000
FRAGMENT = 250
COMPLEMENTS = str.maketrans("ACGT", "TGCA")


def reverse_complement(letters: str) -> str:
    return letters.translate(COMPLEMENTS)[::-1]


@cache
def seed_rrnas() -> list[str]:
    """Returns the sequences in the seed alignments of Rfam's rRNA families."""
    found = []
    text = lzma.decompress((SHARED / "rfam-14.9.seed.xz").read_bytes())
    for family in text.split(b"\n//"):
        if re.search(rb"#=GF TP .*\brRNA", family):
            rows: dict[bytes, bytes] = {}
            for name, row in re.findall(rb"(?m)^([^#\s]+) +(\S+)$", family):
                rows[name] = rows.get(name, b"") + row.translate(None, b"-.")
            found += [row.decode().upper().replace("U", "T") for row in rows.values()]
    return found


@cache
def _seed_words() -> set[str]:
    strands = [*seed_rrnas(), *map(reverse_complement, seed_rrnas())]
    return {strand[at : at + WORD] for strand in strands for at in range(len(strand) - WORD + 1)}


def _share_in_seeds(letters: str) -> float:
    starts = range(0, len(letters) - WORD + 1, 8)
    return sum(letters[at : at + WORD] in _seed_words() for at in starts) / len(starts)


def _rrnas(subunit: str, rng: random.Random) -> Iterator[tuple[str, str]]:
    """Yields random rRNAs that are unlike every seed, each with its kind."""
    command = ["blastdbcmd", "-db", SILVA / f"{subunit}Ref_93.fasta", "-entry", "all"]
    listed = subprocess.run([*command, "-outfmt", "%s %t"], capture_output=True, check=True)
    lines = listed.stdout.splitlines()
    rng.shuffle(lines)
    for line in lines:
        letters, _, title = line.decode(errors="replace").partition(" ")
        if _share_in_seeds(letters) < SAME_SPECIES:
            yield "mito" if "mitochondri" in title else subunit, letters


def _tiles(path: Path, lines: slice) -> list[str]:
    """Returns stretches of a genome, less those that hold rRNA or lie next to one that does."""
    with gzip.open(path, "rt") as file:
        chosen = islice(file, lines.start, lines.stop)
        genome = "".join(line.strip() for line in chosen if line[0] != ">").upper()
    tiles = [genome[at : at + TILE] for at in range(0, len(genome) - TILE, TILE)]
    is_rrna = [_share_in_seeds(tile) > 0 for tile in tiles]
    return [
        tile
        for number, tile in enumerate(tiles)
        if "N" not in tile and not any(is_rrna[max(number - 1, 0) : number + 2])
    ]


@cache
def _sources() -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    rng = random.Random(1)
    rrnas = [gene for subunit in ("SSU", "LSU") for gene in islice(_rrnas(subunit, rng), GENES)]
    human = _tiles(SMALT / "hs37chrXtrunc.fa.gz", slice(600_000, 700_000))
    bacterial = _tiles(RAGOUT / "H.Pylori/references/G27.fasta.gz", slice(None))
    return rrnas, [("other", tile) for tile in human + bacterial]


def _with_errors(letters: str, rng: random.Random) -> str:
    at = -1
    while (at := at + 1 + int(rng.expovariate(ERROR_RATE))) < len(letters):
        letters = letters[:at] + rng.choice("ACGT".replace(letters[at], "")) + letters[at + 1 :]
    return letters


def simulated_pairs(count: int, length: int) -> Iterator[list[str]]:
    """Yields the FASTQ records of both mates of each pair."""
    rng, (rrnas, others) = random.Random(length), _sources()
    scores = "".join(rng.choices("F:,#", weights=[90, 6, 3, 1], k=1 << 20))
    for number in range(count):
        kind, source = rng.choice(rrnas if rng.random() < RRNA_SHARE else others)
        start = rng.randrange(len(source) - FRAGMENT + 1)
        fragment = source[start : start + FRAGMENT]
        mates = [fragment[:length], reverse_complement(fragment)[:length]]
        rng.shuffle(mates)
        offsets = [rng.randrange(len(scores) - length) for _ in mates]
        yield [
            f"@{number}_{kind}\n{_with_errors(mate, rng)}\n+\n{scores[at : at + length]}\n"
            for mate, at in zip(mates, offsets, strict=True)
        ]


def write_inputs(folder: Path, count: int, lengths: list[int]) -> None:
    """Writes seeds.fa, and for each length the gzipped pairs LENGTH_R1.fq.gz and _R2.fq.gz."""
    seeds = (f">seed{number}\n{letters}\n" for number, letters in enumerate(seed_rrnas()))
    (folder / "seeds.fa").write_text("".join(seeds))
    for length in lengths:
        for mate, records in enumerate(zip(*simulated_pairs(count, length), strict=True), 1):
            packed = gzip.compress("".join(records).encode(), compresslevel=1)
            (folder / f"{length}_R{mate}.fq.gz").write_bytes(packed)
