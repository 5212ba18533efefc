"""All of Rfam, by `annotate` and `search rfam --compete`: in genomes, in reads and in a batch."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from math import ceil
from pathlib import Path
from statistics import geometric_mean

from _bench import families
from _bench.corpus import ECOLI, Corpus, length_of
from _bench.measure import RNAMOTIF, Command, Rows, Run, kept, run, search, table, timed
from _bench.peers import Peers

CHROMOSOME = "hs37chrXtrunc.fa.gz"
MAMMAL = 3e9
READ = 150
TINY = 200
MOST_MODELS = 50
ANNOTATION = "--rfam", "--cut_ga", "--nohmmonly"


def _search_rfam(sequences: Path, threads: int = 1, program: Path | None = None) -> Command:
    return search("rfam", sequences, "--compete", threads=threads, program=program)


def _found(corpus: Corpus, paths: dict[str, Path]) -> Iterator[tuple[str, Path]]:
    """As plain files, and with the cache made warm."""
    run(_search_rfam(corpus.short()))
    for name, path in paths.items():
        if path.exists():
            yield name, corpus.sample(path, int(corpus.scope.most_mnt * 1e6))
        else:
            print(f"Missing: {path}; its row is left out.", file=sys.stderr)


def genomes(corpus: Corpus, peers: Peers) -> None:
    """all of Rfam in six genomes, beside --earlier and cmsearch"""
    scope, has_earlier, has_peer = corpus.scope, peers.have("earlier"), peers.have("cmsearch")
    paths = {
        "*E. coli*": ECOLI,
        "*M. ruminantium*": scope.data / "genomes/m_ruminantium.fa.gz",
        "yeast I to VIII": scope.data / "yeast_chr1-8.fa.gz",
        "*P. falciparum*": scope.smalt / "genome_1.fa.gz",
        "metagenome contigs": scope.data / "genomes/metagenome.fa.gz",
        "human X": scope.smalt / CHROMOSOME,
    }

    def earlier(sample: Path, scale: float) -> float:
        command = partial(_search_rfam, program=peers.earlier)
        before = families.start_up(corpus, command)
        return before + (timed(command(sample), 1).seconds - before) * scale

    def infernal(sample: Path, scale: float) -> float:
        built = families.models(corpus)
        drawn = [*built.drawn.values()][:MOST_MODELS]
        file = corpus.stored(".cm", b"".join(it.read_bytes() for it in drawn))
        command = [peers.cmsearch or "", "--cpu", 0, *ANNOTATION, file]
        seconds = families.net_seconds(corpus, lambda it: [*command, it], sample)
        return seconds * scale * built.among / len(drawn)

    def rows() -> Rows:
        ratios: tuple[list[float], list[float]] = [], []
        for name, genome in _found(corpus, paths):
            sample = corpus.sample(genome, int(scope.sample_mnt * 1e6))
            ours, size = timed(_search_rfam(genome), 3), length_of(genome)
            row: list[object] = [name, size / 1e6, ours.lines, ours.seconds]
            for peer, has, its in zip(
                (earlier, infernal), (has_earlier, has_peer), ratios, strict=True
            ):
                if has:
                    its.append((seconds := peer(sample, size / length_of(sample))) / ours.seconds)
                row += (seconds, its[-1]) if has else ("-", "-")
            yield row
        means = [geometric_mean(its) if its else "-" for its in ratios]
        yield "geometric mean", *[""] * 4, means[0], "", means[1]

    theirs = "earlier, s", "speed ratio", "`cmsearch`, s", "speed ratio"
    table("All of Rfam, one thread", ["genome", "Mnt", "hits", "s", *theirs], rows())
    print(
        f"\nBoth peers' times are scaled from {scope.sample_mnt:g} Mnt of each genome, in evenly "
        f"spaced stretches. That of `cmsearch {' '.join(ANNOTATION)}` is also scaled from "
        f"{min(scope.families, MOST_MODELS)} random families of up to 1,000 nt, and "
        "leaves out its start-up."
    )


def annotation(corpus: Corpus, peers: Peers) -> None:
    """annotate in E. coli and human chromosome X, beside the search of all of Rfam by --earlier"""
    has_earlier = peers.have("earlier")
    paths = {"*E. coli*": ECOLI, "human X": corpus.scope.smalt / CHROMOSOME}

    def rows() -> Rows:
        for name, path in _found(corpus, paths):
            command = [*RNAMOTIF, "annotate", path, "--threads"]
            run([*command, 2])
            one, two = (timed([*command, threads], 3) for threads in (1, 2))
            if (one.size, one.tail) != (two.size, two.tail):
                sys.exit(f"The genes of {name} depend on the threads.")
            earlier: tuple[object, object] = "-", "-"
            if has_earlier:
                run(_search_rfam(corpus.short(), program=peers.earlier))
                seconds = timed(_search_rfam(path, program=peers.earlier), 3).seconds
                earlier = seconds, seconds / one.seconds
            times = one.seconds, two.seconds, one.seconds / two.seconds
            yield name, length_of(path) / 1e6, *times, round(two.megabytes), *earlier

    heads = "1 thread, s", "2 threads, s", "gain", "peak MB", "earlier search, s", "speed ratio"
    table("annotate", ["genome", "Mnt", *heads], rows())


def mammal(corpus: Corpus, _: Peers) -> None:
    """annotate in 3 Gnt, made of copies of human chromosome X, on two threads"""
    for _name, chromosome in _found(corpus, {"human X": corpus.scope.smalt / CHROMOSOME}):
        copies = ceil(MAMMAL / (size := length_of(chromosome)))
        done = timed([*RNAMOTIF, "annotate", *[chromosome] * copies, "--threads", 2], 1)
        row = "copies of human X", copies * size / 1e6, done.seconds, round(done.megabytes)
        table("annotate in a mammal's length", ["input", "Mnt", "s", "peak MB"], [row])


def reads(corpus: Corpus, _: Peers) -> None:
    """all of Rfam in reads, and in the same letters as one record"""
    count = corpus.scope.reads
    letters = corpus.resized(count * READ)
    run(_search_rfam(corpus.short()))

    def rows() -> Rows:
        one = timed(_search_rfam(letters.one_record(1), 2), 1)
        yield _beside("one record", one, one)
        yield _beside(f"{count:,} reads", timed(_search_rfam(letters.reads(READ), 2), 1), one)

    heads = "input", "s", "ratio", "peak MB"
    table(f"All of Rfam in reads of {READ} nt, two threads", heads, rows())


def batch(corpus: Corpus, _: Peers) -> None:
    """all of Rfam in a batch of tiny genomes, and search on the same files"""
    count = corpus.scope.batch
    folder = corpus.pieces(count, TINY)
    options = "--compete", "--threads", 2
    run(_search_rfam(corpus.short()))

    def measured() -> list[Run]:
        # Bare names, so that the command line has room for all.
        names = [f"{number}.fa" for number in range(count)]
        alone = run([*RNAMOTIF, "search", "rfam", *names, "--no-header", *options], cwd=folder)
        with tempfile.TemporaryDirectory(dir=corpus.folder) as out:
            command = [*RNAMOTIF, "batch", "rfam", folder, "-o", out, *options]
            runs = [alone, run(command), run(command)]
            hits = sum(it.read_bytes().count(b"\n") - 1 for it in Path(out).glob("hits/*"))
        if hits != alone.lines:
            sys.exit(f"The batch has {hits} hits, and the search {alone.lines}.")
        return runs

    runs = kept([*RNAMOTIF, "batch", folder], measured)
    names = "`search`", "`batch`", "`batch` again, with all done"
    rows = (_beside(name, it, runs[0]) for name, it in zip(names, runs, strict=True))
    title = f"All of Rfam in {count:,} files of {TINY} nt, two threads"
    table(title, ["command", "s", "ratio", "peak MB"], rows)


def _beside(name: str, done: Run, other: Run) -> tuple[str, float, float, int]:
    return name, done.seconds, done.seconds / other.seconds, round(done.megabytes)
