"""Numbers the genes of one output."""

from collections.abc import Container

from rnamotif.formats.hits.style import Style
from rnamotif.motif.features.insdc import Feature, with_gene
from rnamotif.motif.hit import Hit


class Tagger:
    def __init__(self, style: Style) -> None:
        self._style, self._count = style, 0

    def features(self, hit: Hit, taken: Container[str] = ()) -> list[Feature]:
        """With a tag that is not `taken` by a gene of the input."""
        while (tag := f"{self._style.locus_tag}_r{self._count + 1:05}") in taken:
            self._count += 1
        lengths = self._style.lengths
        # A length is not final while its record is read, but no hit ends past it before then.
        found = with_gene(hit, lengths[hit.record] if lengths else None, tag)
        self._count += found[0].key == "gene"
        return found
