"""rnamotif beside other programs."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from _bench.corpus import Corpus
from _bench.measure import ROOT, SEVEN, Command, Rows, search, table, timed

CLOVERLEAF = ROOT / "benchmarks/motifs/cloverleaf.des"
RNAROBO_CLOVERLEAVES = 218
"""What a sound build reports in E. coli. Under strict aliasing, gcc 12's loses hits."""


class Peers(NamedTuple):
    rnarobo: Path | None
    rnamotif: Path | None
    rnamotif_descriptor: Path | None
    aragorn: Path | None
    cmsearch: Path | None
    trna_model: Path | None
    earlier: Path | None
    """Another release of rnamotif."""

    def have(self, *names: str) -> bool:
        missing = [name for name in names if not getattr(self, name)]
        for name in missing:
            print(f"Missing: --{name.replace('_', '-')}; its row is left out.", file=sys.stderr)
        return not missing

    def robo(self, motif: Path, sequences: Path) -> tuple[float, int]:
        """RNArobo's seconds and hits."""
        done = timed([self.rnarobo or "", "-c", motif, sequences])
        return done.seconds, int(re.findall(r"Reported matches:\s+(\d+)", done.tail)[0])


def warm_seconds(sequences: Path, *arguments: str | Path) -> float:
    script = Path(__file__).with_name("warm.py")
    return float(timed([sys.executable, script, sequences, *arguments], 1).tail)


def check_rnarobo(corpus: Corpus, peers: Peers) -> None:
    if peers.rnarobo and peers.robo(CLOVERLEAF, corpus.ecoli())[1] != RNAROBO_CLOVERLEAVES:
        sys.exit("This RNArobo loses hits. Build it with -fno-strict-aliasing.")


def ecoli(corpus: Corpus, peers: Peers) -> None:
    """cloverleaf on E. coli"""
    genome = corpus.ecoli()
    robo = peers.robo(CLOVERLEAF, genome)[0] if peers.have("rnarobo") else None
    times = {
        "RNArobo, whole process": robo,
        "whole process": timed(search(CLOVERLEAF, genome)).seconds,
        "warm scan: read, search and render": warm_seconds(genome, CLOVERLEAF),
        "warm scan, `--no-filter`": warm_seconds(genome, CLOVERLEAF, "--no-filter"),
    }
    rows = ([name, it, robo / it if robo else "-"] for name, it in times.items() if it)
    table("`cloverleaf` on E. coli, one thread", ["run", "s", "times RNArobo's speed"], rows)


def seven(corpus: Corpus, peers: Peers) -> None:
    """the seven benchmark motifs, also in ten times the sequence"""
    has_peer, genomes = peers.have("rnarobo"), corpus.genomes()
    larger = corpus.resized(10 * corpus.size).genomes()

    def rows() -> Rows:
        ratios = []
        for motif in SEVEN:
            one, two = (timed(search(motif, genomes, threads=count)) for count in (1, 2))
            tenfold = timed(search(motif, larger)).seconds
            theirs: Sequence[object] = ["-"] * 4
            if has_peer:
                seconds, hits = peers.robo(motif, genomes)
                ratios.append((seconds / one.seconds, 10 * seconds / tenfold))
                theirs = hits, seconds, *ratios[-1]
            yield f"`{motif.stem}`", one.lines, one.seconds, two.seconds, tenfold, *theirs
        if ratios:
            yield "geometric mean", *[""] * 6, *map(geometric_mean, zip(*ratios, strict=True))

    ours = "motif", "hits", "1 thread, s", "2 threads, s", "ten times the input, s"
    theirs = "RNArobo's hits", "RNArobo, s", "speed ratio", "ratio at ten times (scaled)"
    table("The seven motifs", [*ours, *theirs], rows())


def trna(corpus: Corpus, peers: Peers) -> None:
    """tRNA finders"""
    genomes = corpus.genomes()
    ours = {
        "`cloverleaf`": timed(search(CLOVERLEAF, genomes)).seconds,
        "`trna --best`": timed(search("trna", genomes, "--best")).seconds,
    }

    def row(name: str, command: list[Path | str | None], against: str) -> Sequence[object]:
        whole: Command = [*(word or "" for word in command), genomes]
        seconds = timed(whole).seconds
        return name, seconds, against, ours[against], seconds / ours[against]

    def rows() -> Rows:
        same = ROOT / "benchmarks/cloverleaf.descr"
        if peers.have("rnamotif"):
            yield row("RNAMotif, the same motif", [peers.rnamotif, "-descr", same], "`cloverleaf`")
        if peers.have("rnamotif", "rnamotif_descriptor"):
            command = [peers.rnamotif, "-descr", peers.rnamotif_descriptor]
            yield row("RNAMotif, its own tRNA descriptor", command, "`trna --best`")
        if peers.have("aragorn"):
            yield row("`aragorn -t`", [peers.aragorn, "-t", "-w"], "`trna --best`")
        if peers.have("cmsearch", "trna_model"):
            command = [peers.cmsearch, "--cpu", "0", "--noali", peers.trna_model]
            yield row("Infernal's `cmsearch`", command, "`trna --best`")

    table("tRNA finders, one thread", ["peer", "s", "against", "s", "speed ratio"], rows())
