"""NCBI's feature table, from which table2asn makes a submission."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import attrgetter

from rnamotif.formats.hits.locus_tags import Tagger
from rnamotif.formats.hits.style import Style
from rnamotif.motif.features.insdc import Feature, plain
from rnamotif.motif.hit import Hit


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    tagger = Tagger(style)
    for (_, name), hits in groupby(chain.from_iterable(batches), attrgetter("record", "seq_id")):
        yield from table_of(name, chain.from_iterable(map(tagger.features, hits)))


def table_of(seq_id: str, features: Iterable[Feature]) -> Iterator[str]:
    """Yields the table of one record."""
    yield f">Feature {plain(seq_id)}\n"
    yield from ("".join(_lines(feature)) for feature in features)


def _lines(feature: Feature) -> Iterator[str]:
    """Yields each exon from its 5' end to its 3' end, and then the qualifiers."""
    exons, strand, is_cut_at_five, is_cut_at_three = feature.location
    for index, exon in enumerate(exons):
        five, three = exon[:: -1 if strand == "-" else 1]
        before = "<" * (is_cut_at_five and not index)
        after = ">" * (is_cut_at_three and index == len(exons) - 1)
        yield f"{before}{five}\t{after}{three}" + f"\t{feature.key}" * (not index) + "\n"
    for name, values in feature.qualifiers.items():
        # The table gives a tag to the gene alone.
        if name != "locus_tag" or feature.key == "gene":
            yield from (f"\t\t\t{name}\t{value}".rstrip() + "\n" for value in values)
