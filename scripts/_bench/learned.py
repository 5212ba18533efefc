"""Large soft motifs, and files of many, beside Infernal's cmsearch on E. coli."""

import gzip
import re
import sys
from pathlib import Path
from statistics import geometric_mean

from _bench.corpus import Corpus
from _bench.measure import ROOT, Command, run, search, table, timed
from _bench.peers import Peers, Rows

LEARNED = ROOT / "benchmarks/learned"
WORST = 5


def _cmsearch(peers: Peers, model: Path, genome: Path, *flags: str) -> Command:
    return [peers.cmsearch or "", "--cpu", "0", *flags, model, genome]


def _model(peers: Peers, family: str) -> Path:
    path = (peers.models or Path()) / f"{family}.cm"
    if not path.exists():
        sys.exit(f"There is no model {path}.")
    return path


def _beside_cmsearch(motif: Path, genome: Path, peers: Peers, repeats: int) -> tuple[float, float]:
    ours = search(motif, genome, "--best")
    # The first run stores the filter's plan.
    run(ours)
    theirs = _cmsearch(peers, _model(peers, motif.stem), genome)
    return timed(ours, repeats).seconds, timed(theirs, repeats).seconds


def large(corpus: Corpus, peers: Peers) -> None:
    """five large learned motifs"""
    has_peer, genome = peers.have("cmsearch", "models"), corpus.ecoli()

    def rows() -> Rows:
        for motif in sorted(LEARNED.glob("*.des")):
            if has_peer:
                ours, theirs = _beside_cmsearch(motif, genome, peers, 3)
                yield f"`{motif.stem}`", ours, theirs, theirs / ours
            else:
                yield f"`{motif.stem}`", timed(search(motif, genome, "--best")).seconds, "-", "-"

    table("Large motifs on E. coli", ["motif", "s", "cmsearch, s", "speed ratio"], rows())


def families(corpus: Corpus, peers: Peers) -> None:
    """the motifs in --families"""
    if not peers.have("cmsearch", "models", "families"):
        return
    motifs, genome = sorted((peers.families or Path()).glob("*.des")), corpus.ecoli()
    times = {motif.stem: _beside_cmsearch(motif, genome, peers, 1) for motif in motifs}
    if not times:
        sys.exit(f"There is no .des file in {peers.families}.")
    ratios = {name: theirs / ours for name, (ours, theirs) in times.items()}
    rows = [(f"`{it}`", *times[it], ratios[it]) for it in sorted(ratios, key=ratios.__getitem__)]
    means = [geometric_mean(column) for column in zip(*times.values(), strict=True)]
    total = f"geometric mean of {len(times)}", *means, means[1] / means[0]
    heads = ["family", "s", "cmsearch, s", "speed ratio"]
    table(f"The {WORST} worst families on E. coli", heads, [*rows[:WORST], total])


def library(corpus: Corpus, peers: Peers) -> None:
    """100 learned motifs in one file"""
    text, genome = gzip.decompress((LEARNED / "library-100.des.gz").read_bytes()), corpus.ecoli()
    whole = corpus.stored("library-100.des", text)
    motifs = {it.split()[1].decode(): it for it in re.split(rb"(?m)^(?=motif )", text)[1:]}

    def rows() -> Rows:
        run(search(whole, genome, "--best"))
        for threads in 1, 2:
            done = timed(search(whole, genome, "--best", threads=threads), 3)
            yield f"one file, `--threads {threads}`", done.seconds, round(done.megabytes)
        paths = (corpus.stored(f"{name}.des", motif) for name, motif in motifs.items())
        each = [run(search(path, genome, "--best")) for path in paths]
        yield "one by one", sum(it.seconds for it in each), round(max(it.megabytes for it in each))
        if peers.have("cmsearch", "models"):
            models = b"".join(_model(peers, name).read_bytes() for name in motifs)
            flags = "--rfam", "--cut_ga", "--nohmmonly"
            done = timed(_cmsearch(peers, corpus.stored("library-100.cm", models), genome, *flags))
            yield f"`cmsearch {' '.join(flags)}`", done.seconds, round(done.megabytes)

    table("100 motifs on E. coli", ["run", "s", "peak MB"], rows())
