"""Numbers the genes of one output."""

from collections.abc import Container

from rnamotif.formats.hits.style import Style
from rnamotif.motif.features.insdc import Feature, is_gene, with_gene
from rnamotif.motif.hit import Hit


class LocusTags:
    """Gives out tags such as RNA_r00001. The r keeps them apart from a protein annotation's."""

    def __init__(self, prefix: str) -> None:
        self._prefix, self._count = prefix, 0

    def next(self, taken: Container[str] = ()) -> str:
        """Returns the next tag that no gene of the input has `taken`."""
        self._count += 1
        while (tag := f"{self._prefix}_r{self._count:05}") in taken:
            self._count += 1
        return tag


class Tagger:
    """Turns the hits of a search into features with locus tags."""

    def __init__(self, style: Style) -> None:
        self._lengths, self._tags = style.lengths, LocusTags(style.locus_tag)

    def features(self, hit: Hit, taken: Container[str] = ()) -> list[Feature]:
        tag = self._tags.next(taken) if is_gene(hit.model) else ""
        # A length is not final while its record is read, but no hit ends past it before then.
        return with_gene(hit, self._lengths[hit.record] if self._lengths else None, tag)
