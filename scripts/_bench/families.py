"""Single learned motifs, beside the earlier release and Infernal's cmsearch."""

import subprocess
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from _bench.corpus import ECOLI, Corpus, length_of
from _bench.measure import ROOT, Command, Rows, run, search, table, timed
from _bench.peers import Peers

SEEDS = "rfam-14.2.seed.xz"
HARD = "RF02196"
"""A family that cmsearch is unusually quick with."""
WORST = 5
SHORTEST = 0.01
"""A difference of two times says nothing below this."""
COPIES = 8
"""Our search of one genome is too short to tell from the noise of start-up."""
WHOLE_SECONDS = 1
"""cmsearch gets the whole genome where its sample promises less than this."""


class Models(NamedTuple):
    among: int
    """The number of Rfam's families."""
    drawn: dict[str, Path]
    hard: Path


@cache
def models(corpus: Corpus) -> Models:
    scope = corpus.scope
    if not (scope.data / SEEDS).exists():
        sys.exit(f"There is no {scope.data / SEEDS}. Name its folder with --data.")
    words = scope.data.resolve(), (scope.models or corpus.folder).resolve(), scope.families, HARD
    command = [sys.executable, "-m", "_bench.models", *map(str, words)]
    among, *lines = subprocess.check_output(command, cwd=ROOT / "scripts", text=True).splitlines()
    *drawn, (_, hard) = [(name, Path(path)) for name, path in (it.split(" ", 1) for it in lines)]
    return Models(int(among), dict(drawn), hard)


def start_up(corpus: Corpus, command: Callable[[Path], Command]) -> float:
    # The first run fills the cache.
    run(command(corpus.short()))
    return timed(command(corpus.short()), 1).seconds


def net_seconds(corpus: Corpus, command: Callable[[Path], Command], sequences: Path) -> float:
    before = start_up(corpus, command)
    return max(timed(command(sequences), 1).seconds - before, SHORTEST)


def families(corpus: Corpus, peers: Peers) -> None:
    """single families of the library, beside --earlier and cmsearch"""
    if not peers.have("earlier", "cmsearch"):
        return
    genome, sample = corpus.ecoli(), corpus.sample(ECOLI, int(corpus.scope.sample_mnt * 1e6))
    size, copies, built = length_of(genome), corpus.ecoli_over(COPIES), models(corpus)

    def measured(accession: str, model: Path) -> tuple[float, float, float]:
        def ours(program: Path | None, sequences: Path) -> Command:
            return search(f"rfam:{accession}", sequences, "--best", program=program)

        def theirs(sequences: Path) -> Command:
            # Its filters follow the size of the search, so that is the genome's.
            return [peers.cmsearch or "", "--cpu", 0, "-Z", f"{size / 5e5:g}", model, sequences]

        now, before = (
            net_seconds(corpus, partial(ours, it), copies) / COPIES for it in (None, peers.earlier)
        )
        peer = net_seconds(corpus, theirs, sample) * size / length_of(sample)
        if peer < max(WHOLE_SECONDS, now):
            peer = net_seconds(corpus, theirs, genome)
        return now, before, peer

    times = {}
    for accession, model in (built.drawn | {HARD: built.hard}).items():
        try:
            times[accession] = measured(accession, model)
        except subprocess.CalledProcessError as error:
            print(f"{accession} is left out: {error}", file=sys.stderr)
    if not (drawn := [times[it] for it in built.drawn if it in times]):
        sys.exit("No family could be timed.")

    def rows() -> Rows:
        shown = {
            f"geometric mean of {len(drawn)}": [*map(geometric_mean, zip(*drawn, strict=True))]
        }
        for peer in 2, 1:
            ranked = sorted(times, key=lambda it: times[it][peer] / times[it][0])
            shown |= {f"`{it}`": [*times[it]] for it in [*ranked[:WORST], HARD] if it in times}
        for name, (now, before, peer) in shown.items():
            yield name, now, before, peer, before / now, peer / now

    heads = (
        "family",
        "s",
        "earlier, s",
        "`cmsearch`, s",
        "times earlier's speed",
        "times `cmsearch`'s",
    )
    table("Single families on E. coli, one thread, start-up aside", heads, rows())
    print(
        f"\nThe rows are the {WORST} worst beside each peer, and {HARD}. Both releases search "
        f"{COPIES} copies of the genome, and their times are for one. A time of `cmsearch` is "
        f"scaled from {length_of(sample) / 1e6:.2g} Mnt, unless that gave less than ours or than "
        f"{WHOLE_SECONDS} s."
    )
