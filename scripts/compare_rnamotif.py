"""Compares the stand-in with Macke and Case's RNAMotif 3.1.1.

PEER is a copy of its source in which `make` has run. The exit status is 1 if an output differs
for no known cause.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from _bench.measure import ROOT, machine, table
from _descr.known_bugs import cause_of_difference
from _descr.programs import Peer, genome_prefix, our_command, our_filters, ours, timed

from tests.compat.descr.generate import random_case

SAME, REFUSED, DIFFERS = "same", "RNAMotif fails", "DIFFERS"
STRICT = ["-sh", "-context", "-Dctx_maxlen=5"]
FILTERS = (["rmprune"], ["rmfmt"], ["rmfmt", "-l"], ["rmfmt", "-a"])
Verdicts = Iterator[tuple[str, str]]


def verdict(peer: Peer, descriptor: Path, fasta: Path, flags: list[str]) -> str:
    theirs = peer.search(descriptor, fasta, flags)
    if theirs is None:
        return REFUSED
    if (found := ours(descriptor, fasta, flags)) != theirs:
        return cause_of_difference(peer, descriptor, fasta, flags, found, theirs) or DIFFERS
    for command in FILTERS if theirs and len(theirs) < 1 << 20 else ():
        # Without a description, its rmfmt -a joins the sequence to the header.
        if "-a" in command and b" \n" in theirs:
            continue
        if peer.filtered(command, theirs) != our_filters(command, theirs):
            return f"{DIFFERS} in {' '.join(command)}"
    return SAME


def recorded(peer: Peer) -> Verdicts:
    """Run as its Makefile runs them."""
    os.chdir(peer.folder / "test")
    fasta = Path("gbrna.111.0.fastn")
    for record in sorted(Path().glob("*.chk")):
        descriptor, flags = record.with_suffix(".descr"), STRICT * (".strict" in record.name)
        if our_filters(["rmfmt", "-l"], ours(descriptor, fasta, flags)) == record.read_bytes():
            yield record.name, SAME
        elif (found := verdict(peer, descriptor, fasta, flags)) == SAME:
            yield record.name, "same as RNAMotif, which no longer prints the record"
        else:
            yield record.name, found


def examples(peer: Peer, genome: Path, scratch: Path) -> Verdicts:
    for descriptor in sorted(peer.folder.glob("descr/*.descr")):
        fasta, letters = peer.sample(descriptor, genome, scratch, seconds=0.1, size=1 << 20)
        yield f"{descriptor.name} ({letters:,} nt)", verdict(peer, descriptor, fasta, [])


def random_descriptors(peer: Peer, count: int, scratch: Path) -> Verdicts:
    descriptor, fasta = scratch / "random.descr", scratch / "random.fa"
    for random_seed in range(count):
        case = random_case(random_seed, tame=True)
        descriptor.write_text(case.text)
        fasta.write_text(case.fasta)
        found = verdict(peer, descriptor, fasta, case.flags)
        is_empty = found == SAME and not peer.search(descriptor, fasta, case.flags)
        yield f"random seed {random_seed}", "same, with no hit" if is_empty else found


def speed(peer: Peer, genome: Path, scratch: Path, patience: float) -> None:
    """A descriptor that would keep the peer longer than `patience` gets part of the genome."""
    whole, total = genome_prefix(genome, sys.maxsize, scratch)
    files = {
        it.name: it for name in ("test", "descr") for it in peer.folder.glob(f"{name}/*.descr")
    }
    rows = []
    for name, descriptor in sorted(files.items()):
        fasta, letters = peer.sample(descriptor, genome, scratch, seconds=0.05, size=1 << 24)
        if ".strict" in name or peer.search(descriptor, fasta, []) is None:
            continue
        estimate = peer.seconds(descriptor, fasta) * total / letters
        if estimate < 0.7:
            continue
        if estimate > patience:
            fasta, letters = peer.sample(descriptor, genome, scratch, seconds=1, size=1 << 30)
        else:
            fasta, letters = whole, total
        if (theirs := peer.seconds(descriptor, fasta)) > 1:
            seconds = timed(our_command(descriptor, fasta))
            rows.append((name, letters, theirs, seconds, theirs / seconds))
            print(*rows[-1], file=sys.stderr)
    heads = ["descriptor", "nt", "RNAMotif, s", "rnamotif, s", "ratio"]
    table(f"CPU time with one thread, on {machine()}", heads, rows)
    for title, some in ("all", rows), ("on the whole genome", [r for r in rows if r[1] == total]):
        ratios = [row[-1] for row in some]
        print(f"\nGeometric mean of {len(ratios)} ({title}): {geometric_mean(ratios):.1f}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["recorded", "examples", "random", "speed"])
    parser.add_argument("peer", type=Path, metavar="PEER")
    parser.add_argument("--genome", type=Path, default=ROOT / "data/ecoli_k12.fa.gz")
    parser.add_argument("--count", type=int, default=1500, help="of random descriptors")
    parser.add_argument("--patience", type=float, default=60, help="seconds, for speed")
    given = parser.parse_args()
    peer, genome = Peer(given.peer.resolve()), given.genome.resolve()
    os.environ["EFNDATA"] = str(peer.folder / "efndata")
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if given.what == "speed":
            # The first run may have to compile.
            small = genome_prefix(genome, 100, scratch)[0]
            subprocess.run(our_command(ROOT / "benchmarks/cloverleaf.descr", small), check=True)
            speed(peer, genome, scratch, given.patience)
            return 0
        verdicts = {
            "recorded": recorded(peer),
            "examples": examples(peer, genome, scratch),
            "random": random_descriptors(peer, given.count, scratch),
        }[given.what]
        for name, found in verdicts:
            counts[found] += 1
            if not found.startswith(SAME) or given.what != "random":
                print(f"{name}: {found}", flush=True)
    table("Summary", ["outcome", "cases"], counts.most_common())
    return any(found.startswith(DIFFERS) for found in counts)


if __name__ == "__main__":
    sys.exit(main())
