"""The one reader of gene tables: GFF3, GTF, BED, GenBank and EMBL, which may be compressed."""

from collections.abc import Iterator
from typing import Literal

from rnamotif.formats.genes.features import Feature, bed_features, gff_features, opened
from rnamotif.formats.genes.gff import gff_genes, gff_transcripts
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.stream import Fault

View = Literal["regions", "stranded regions", "genes", "transcripts"]

_NOTHING = {
    "genes": "there is no gene in it: no feature is a gene, a CDS or an RNA",
    "transcripts": "there is no transcript in it: no feature is an RNA, an exon or a CDS",
}


def read_table(path: str, view: View) -> list[Feature]:
    """Returns what a table holds. Genes and transcripts have their names as `text`.

    Regions are the features as they stand. A fault, or a table with nothing in it, raises a
    SequenceError that names the file.
    """
    features: Iterator[Feature]
    with opened(path) as (format, lines):
        if format == "bed":
            features = bed_features(lines, view != "regions", view == "transcripts")
        elif format == "gff":
            assemble = {"genes": gff_genes, "transcripts": gff_transcripts}.get(view)
            features = assemble(gff_features(lines)) if assemble else gff_features(lines)
        else:
            from rnamotif.formats.genes import feature_table as flat
            from rnamotif.formats.sequences.flatfile import flat_records

            views = {"genes": flat.table_genes, "transcripts": flat.table_transcripts}
            records = flat_records((f"{line}\n".encode() for _, line in lines), format)
            read = views.get(view, flat.table_regions)
            features = (feature for record in records for feature in read(record))
        found = list(map(_named, features) if view in _NOTHING else features)
        if not found:
            raise Fault(_NOTHING.get(view, "there is no region in it"))
    return found


def _named(feature: Feature) -> Feature:
    """Gives it a name that can stand in a column. One without a name is called by its place."""
    name = visible(" ".join(feature.text.split()))
    if not name.strip("."):
        name = f"{feature.kind or 'gene'}:{feature.start}..{feature.end}"
    return feature if name == feature.text else feature._replace(text=name)
