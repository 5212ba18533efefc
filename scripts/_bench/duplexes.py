"""A motif that pairs with a target, beside one that does not."""

import sys

from _bench.corpus import ECOLI, Corpus, length_of
from _bench.measure import Rows, run, search, table, timed
from _bench.peers import Peers

MORE = 10


def duplexes(corpus: Corpus, _: Peers) -> None:
    """cd-snorna beside trna in yeast, and with ten times the targets"""
    yeast, rrna = (corpus.scope.data / it for it in ("yeast_chr1-8.fa.gz", "yeast_rrna.fa"))
    if not (yeast.exists() and rrna.exists()):
        print(f"Missing: {yeast} or {rrna}; duplexes are left out.", file=sys.stderr)
        return
    genome = corpus.sample(yeast, int(corpus.scope.most_mnt * 1e6))
    # Copies of the rRNAs would bring no new partners.
    others = corpus.sample(ECOLI, (MORE - 1) * length_of(rrna))
    longer = corpus.stored(".fa", rrna.read_bytes().rstrip() + b"\n" + others.read_bytes())
    searches = {
        "`trna`": ("trna", None),
        "`cd-snorna`, with the rRNAs": ("cd-snorna", rrna),
        "`cd-snorna`, with a stretch of *E. coli* too": ("cd-snorna", longer),
    }

    def rows() -> Rows:
        above = None
        for name, (motif, targets) in searches.items():
            flags = ["--best", *(["--target", targets] if targets else [])]
            run(search(motif, corpus.short(), *flags))
            done = timed(search(motif, genome, *flags))
            ratio, above = done.seconds / above if above else "-", done.seconds
            yield name, length_of(targets) if targets else "-", done.lines, done.seconds, ratio

    heads = "motif", "targets, nt", "loci", "s", "times the row above"
    table(f"Duplexes in {length_of(genome) / 1e6:.2g} Mnt of yeast, one thread", heads, rows())
