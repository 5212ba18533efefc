"""The scanner that suits some motifs."""

from collections.abc import Sequence

from rnamotif.compat.descr.language.motif import DescrMotif
from rnamotif.errors import DescriptorError
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner, check_targets


def has_scores(motifs: Sequence[Motif]) -> bool:
    return any(isinstance(motif, DescrMotif) for motif in motifs)


def check_min_bits(motifs: Sequence[Motif], options: ScanOptions) -> None:
    for motif in motifs if options.min_bits is not None else ():
        if motif.bits is None:
            raise DescriptorError(
                f'{motif.name} has no "bits" line, so its hits have no score for --min-bits.\n'
                "Use --max-cost for it."
            )


def scanner_for(motifs: Sequence[Motif], options: ScanOptions) -> Scanner:
    check_min_bits(motifs, options)
    if not has_scores(motifs):
        return Scanner(motifs, options)
    check_targets(motifs, options)
    motif, *others = motifs
    if others or not isinstance(motif, DescrMotif):
        raise DescriptorError("an RNAMotif descriptor must be searched for on its own")
    from rnamotif.compat.descr.searcher import DescrSearcher

    return Scanner(DescrSearcher(motif, options))
