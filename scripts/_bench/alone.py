"""How rnamotif's time and memory follow the motif, the input and the machine."""

import sys
import tempfile
from pathlib import Path

from _bench.corpus import Corpus
from _bench.measure import RNAMOTIF, SEVEN, SHAPES, run, search, table, timed
from _bench.peers import CLOVERLEAF, Peers, Rows, warm_seconds

REPEAT_SIZE = 10**6
WIDTHS = 100, 1_000, 10_000
WIDE = {
    "two words": "string a GAATTCAG[{}]AAGCTTGC",
    "a helix of 18 Watson-Crick pairs": "helix a 18 pairs=wc\nspacer b 0..{}\nclose a",
    "a helix of 24 pairs, with wobbles": "helix a 24\nspacer b 0..{}\nclose a",
}


def shapes(corpus: Corpus, _: Peers) -> None:
    """motifs of other shapes, on one and two threads and without AVX-512"""
    genomes, older = corpus.genomes(), {"RNAMOTIF_DISABLE_CPU_FEATURES": "avx512"}
    run(search("ire", corpus.ecoli()), older)

    def rows() -> Rows:
        for motif in [CLOVERLEAF, *SHAPES, *map(Path, ["trna", "5s-rrna", "tpp"])]:
            one, two = (timed(search(motif, genomes, threads=count), 3) for count in (1, 2))
            narrow = timed(search(motif, genomes), 3, older)
            if (narrow.size, narrow.tail) != (one.size, one.tail) or two.size != one.size:
                sys.exit(f"The hits of {motif.stem} depend on the threads or the CPU.")
            gain = one.seconds / two.seconds
            yield f"`{motif.stem}`", one.lines, one.seconds, two.seconds, gain, narrow.seconds

    heads = "hits", "1 thread, s", "2 threads, s", "gain", "without AVX-512, s"
    table("Other shapes", ["motif", *heads], rows())


def spacers(corpus: Corpus, _: Peers) -> None:
    """wide spacers, on E. coli"""

    def rows() -> Rows:
        for name, text in WIDE.items():
            paths = (corpus.stored("wide.des", text.format(width).encode()) for width in WIDTHS)
            runs = [timed(search(path, corpus.ecoli(), "--best"), 3) for path in paths]
            yield name, *(it.seconds for it in runs), round(max(it.megabytes for it in runs))

    table("Wide spacers", ["motif", *(f"{width:,} nt, s" for width in WIDTHS), "peak MB"], rows())


def startup(corpus: Corpus, _: Peers) -> None:
    """start-up"""
    tiny = search(CLOVERLEAF, corpus.repeat("ACGT", 400))
    with tempfile.TemporaryDirectory() as empty:
        first = run(tiny, {"RNAMOTIF_CACHE_DIR": empty})
    rows = [
        ['`python -c "import click"`', timed([sys.executable, "-c", "import click"], 21).seconds],
        ["`rnamotif --help`", timed([*RNAMOTIF, "--help"], 21).seconds],
        ["a search of 400 nt", timed(tiny, 21).seconds],
        ["the same as a first run, which compiles", first.seconds],
    ]
    table("Start-up", ["command", "s"], rows)


def inputs(corpus: Corpus, _: Peers) -> None:
    """forms and sizes of input"""
    files = {
        "the genomes": corpus.genomes(),
        "the same, gzipped": corpus.compressed(),
        "as records of 100 nt": corpus.reads(100),
        "as one record": corpus.one_record(1),
        "ten times over, as one record": corpus.one_record(10),
    }

    def rows() -> Rows:
        for name, path in files.items():
            one, two = (timed(search(CLOVERLEAF, path, threads=count)) for count in (1, 2))
            memory = round(max(one.megabytes, two.megabytes))
            yield name, warm_seconds(path), one.seconds, two.seconds, memory

    heads = "read and encode alone, s", "1 thread, s", "2 threads, s", "peak MB"
    table("Inputs, with `cloverleaf`", ["input", *heads], rows())


def repeats(corpus: Corpus, _: Peers) -> None:
    """N, poly-A, (AT)n and (GC)n"""

    def rows() -> Rows:
        for unit in "N", "A", "AT", "GC":
            whole, tenth = (corpus.repeat(unit, REPEAT_SIZE // part) for part in (1, 10))
            runs = {it: run(search(it, whole)) for it in [*SEVEN, Path("trna"), Path("terminator")]}
            slowest = max(runs, key=lambda motif: runs[motif].seconds)
            rest = max(it.seconds for motif, it in runs.items() if motif != slowest)
            memory = round(max(it.megabytes for it in runs.values()))
            its = runs[slowest].lines, run(search(slowest, tenth)).seconds, runs[slowest].seconds
            yield unit, f"`{slowest.stem}`", *its, rest, memory

    heads = "slowest motif", "its hits", "100 knt, s", "1 Mnt, s", "next slowest, s", "peak MB"
    table("Repeats, one thread", ["unit", *heads], rows())
