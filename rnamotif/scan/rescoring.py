"""Scores short sequences by bundled motifs, to tell apart what a general motif has found.

Its main use is the anticodon CAU, which three kinds of tRNA share: the initiator, the elongator
tRNA-Met, and tRNA-Ile2, whose C is modified so that it reads AUA.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from rnamotif.descriptors import library, parser
from rnamotif.descriptors.bundled import bundled, bundled_sets
from rnamotif.descriptors.lines import split_lines
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

LEAST_CAU_BITS = 50
"""A tRNA that no isotype's motif scores so high, such as an animal mitochondrion's, stays Met."""
_BLOCK_SIZE = 1 << 14


@cache
def bundled_motifs(name: str) -> list[Motif]:
    """Returns the motifs of a bundled descriptor, even if a user's file has the same name."""
    text = (bundled() | bundled_sets())[name].read_text("utf-8")
    return library.cached_parse(
        text, name, lambda notify: parser.parse(split_lines(text, name), name, notify), _ignore
    )


def _ignore(note: str) -> None:
    """Takes the notes on input that is our own."""


@cache
def rescorer(name: str, domains: tuple[str, ...] = ()) -> Scanner:
    """Returns a scanner for a bundled descriptor's motifs of these domains, or for all of them."""
    motifs = [each for each in bundled_motifs(name) if not domains or each.domains[0] in domains]
    options = ScanOptions(strand="plus", report="best", threads=1, chunk_size=_BLOCK_SIZE)
    return Scanner(motifs, options)


def hits_in(scanner: Scanner, sequences: Sequence[str]) -> list[list[Hit]]:
    """Returns the hits in each sequence, from the best to the worst."""
    found: list[list[Hit]] = [[] for _ in sequences]
    records = ((str(number), letters) for number, letters in enumerate(sequences))
    for hit in scanner.hits(Reader(_BLOCK_SIZE, notify=_ignore).records(records)):
        found[hit.record].append(hit)
    return [sorted(hits, key=lambda hit: (-(hit.bits or 0), hit.cost)) for hits in found]


def best_hit(hits: Iterable[Hit]) -> Hit | None:
    return max(hits, key=lambda hit: hit.bits or 0, default=None)


@lru_cache(1 << 10)
def cau_isotype(letters: str, domains: tuple[str, ...] = ()) -> str:
    """Returns "Met", "fMet", "iMet" or "Ile2" for a tRNA with the anticodon CAU."""
    best = best_hit(hits_in(rescorer("trna-cau", domains), [letters])[0])
    return best.model.isotype if best and (best.bits or 0) >= LEAST_CAU_BITS else "Met"


def with_isotypes(batches: Iterable[list[Hit]]) -> Iterator[list[Hit]]:
    """Gives each initiator and each tRNA-Ile2 a copy of its motif that states that isotype."""
    copies: dict[tuple[str, str], Motif] = {}
    for batch in batches:
        for hit in batch:
            motif = hit.model
            if not motif.labels or motif.isotype or motif.genetic_code or hit.isotype != "Met":
                continue
            if (found := cau_isotype(hit.sequence)) != "Met":
                if (hit.motif, found) not in copies:
                    copies[hit.motif, found] = replace(motif, isotype=found)
                hit.model = copies[hit.motif, found]
        yield batch
