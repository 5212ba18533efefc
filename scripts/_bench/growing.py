"""Growing a family, beside one search with the motif that it ends with."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from _bench.corpus import Corpus
from _bench.measure import RNAMOTIF, ROOT, Rows, run, search, table, timed
from _bench.peers import Peers

ROUNDS = 5


def growing(corpus: Corpus, _: Peers) -> None:
    """Up to five rounds of grow"""
    genomes = corpus.genomes()

    def rows(work: Path) -> Rows:
        trnas = work / "trnas.sto"
        run(search("trna-tight", corpus.ecoli(), "--best", "--top", 3, "-o", trnas))
        examples = {
            "three tRNAs": trnas,
            "one tRNA": corpus.stored(".fa", b">one\n" + trnas.read_bytes().split()[-5] + b"\n"),
            "four c-di-GMP riboswitches": ROOT / "tests/growing/four_examples.sto",
        }
        for number, (name, path) in enumerate(examples.items()):
            grow = [*RNAMOTIF, "grow", path, "--rounds", ROUNDS, "--threads", 1, "-o"]
            run([*grow, work / "warm", corpus.short()])
            grown = run([*grow, folder := work / str(number), genomes]).seconds
            rounds = len(json.loads((folder / "state.json").read_text())["state"]["rounds"]) + 1
            once = timed(search(folder / "family.des", genomes, "--best"))
            yield name, rounds, once.lines, grown, once.seconds, grown / once.seconds

    heads = "examples", "rounds", "loci", "`grow`, s", "one search, s", "ratio"
    with TemporaryDirectory() as work:
        table("Growing a family in the genomes, one thread", heads, rows(Path(work)))
