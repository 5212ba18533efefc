"""Turns the text of a `.descr` file into a motif that the scanner searches as RNAMotif would."""

from dataclasses import replace

from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.compat.descr.language.parser import parse
from rnamotif.compat.descr.language.translate import translate
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.searcher import Searcher


def parse_descr(text: str, source: str, name: str) -> DescrMotif:
    return replace(translate(parse(text, source), name), searcher=_searcher)


def _searcher(motif: DescrMotif, options: ScanOptions) -> Searcher:
    # Commands that only show or convert the motif need not wait for this import.
    from rnamotif.compat.descr.searcher import DescrSearcher

    return DescrSearcher(motif, options)
