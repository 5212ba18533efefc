"""Whether a search prints what an earlier release printed."""

import gzip
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from _bench import measure
from _bench.corpus import ECOLI, Corpus, length_of
from _bench.measure import ROOT, SEVEN, SHAPES, Command, Rows, search, table
from _bench.peers import Peers

LEARNED = sorted((ROOT / "benchmarks/learned").glob("*.des*"))
PLACE_AND_COST = 6
"""The first columns of a row."""


def _printed(command: Command) -> bytes:
    return subprocess.run([*map(str, command)], check=True, capture_output=True).stdout


def _compared(earlier: Command, ours: Command) -> tuple[bool, int, int, int, int]:
    before, now = _printed(earlier), _printed(ours)
    old, new = set(before.splitlines()), set(now.splitlines())
    # A tie has the same place and cost, and another structure.
    places = {tuple(it.split(b"\t")[:PLACE_AND_COST]) for it in old - new}
    ties = sum(tuple(it.split(b"\t")[:PLACE_AND_COST]) in places for it in new - old)
    return before == now, now.count(b"\n"), len(old - new), len(new - old), ties


def _searches(corpus: Corpus, earlier: Path) -> Iterator[tuple[str, str | Path, list[str]]]:
    listed = _printed([earlier, "motifs"]).decode().splitlines()[1:]
    bundled = [name for name, *others in (it.split("\t") for it in listed) if others]
    for motif in *(it for it in bundled if it != "rfam"), *SEVEN, *SHAPES, *LEARNED:
        name = motif if isinstance(motif, str) else str(motif.relative_to(ROOT))
        is_packed = isinstance(motif, Path) and motif.suffix == ".gz"
        plain = (
            corpus.stored(".des", gzip.decompress(Path(motif).read_bytes())) if is_packed else motif
        )
        yield from ((name, plain, flags) for flags in ([], ["--best"]))
    # The library is learned anew for a release, so both programs get the earlier one.
    library = corpus.stored(".des", _printed([earlier, "convert", "rfam"]))
    yield "the earlier library", library, ["--compete"]


def same(corpus: Corpus, peers: Peers) -> None:
    """whether the bundled and benchmark motifs print the same bytes as with --earlier"""
    if not (peers.have("earlier") and peers.earlier):
        return
    genome = corpus.sample(ECOLI, int(corpus.scope.most_mnt * 1e6))

    def rows(earlier: Path) -> Rows:
        agreeing = []
        for name, motif, flags in _searches(corpus, earlier):
            commands = [search(motif, genome, *flags, program=it) for it in (earlier, None)]
            is_same, count, *others = measure.JOURNAL.kept(
                str(commands), partial(_compared, *commands), is_ours=True
            )
            if is_same:
                agreeing.append(count)
            else:
                yield " ".join([name, *flags]), count, *others
        yield f"{len(agreeing)} searches with the same bytes", sum(agreeing), 0, 0, 0

    heads = "search", "rows", "only earlier", "only now", "of those, ties"
    title = f"Output beside the earlier release's, in {length_of(genome) / 1e6:.2g} Mnt of E. coli"
    table(title, heads, rows(peers.earlier))
