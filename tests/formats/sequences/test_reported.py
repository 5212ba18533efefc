"""Files of the kinds that users of other tools have reported, searched for tRNAs."""

import warnings
from pathlib import Path

import pytest

import rnamotif
from tests.formats.sequences.reading import read

GENES = [(81, 154), (200, 272)]
NAMES = {
    "annotation.gff": ["ctg"],
    "dot_accession.gb": ["Exported"],
    "fused_locus.gbk": ["NODE_3_length_320_cov_41.377912"],
    "gap_line.fa": ["c"],
    "placeholder_id.embl": ["contig1", "contig2"],
    "region.gb": ["AB000001.1:5001-5320"],
    "segments.gfa": ["1", "2"],
    "short_locus.gb": ["ctg1.1"],
    "spaced_name.gb": ["my_plasmid_v2"],
    "star.fa": ["Contig1"],
    "unavailable.fa": ["gene2"],
}


@pytest.mark.parametrize("name", NAMES)
def test_both_genes_are_found_on_each_record(name, shared):
    with warnings.catch_warnings(action="ignore"):
        hits = list(rnamotif.search("trna", shared / "reported" / name, report="best"))
    gap = 100 * (name == "gap_line.fa")
    expected = [(each, start + gap, end + gap) for each in NAMES[name] for start, end in GENES]
    assert [(hit.seq_id, hit.start, hit.end) for hit in hits] == expected


def test_the_note_on_a_circle_leads_to_the_gene_across_its_origin(cli, shared):
    search = "search", "trna", shared / "reported/across_origin.gb", "--best", "--no-header"
    linear, circular = cli(*search), cli(*search, "--circular")
    assert "--circular" in linear.stderr and not circular.stderr
    assert (linear.stdout.count("\n"), circular.stdout.count("\n")) == (1, 2)


ARCHIVES = Path(__file__).with_name("archives")


@pytest.mark.parametrize(
    "name",
    [path.name for path in sorted(ARCHIVES.iterdir()) if path.suffix != ".2bit"],
)
def test_the_gene_in_an_archive_or_a_graph(name):
    with warnings.catch_warnings(action="ignore"):
        (hit,) = rnamotif.search("trna", ARCHIVES / name, report="best")
    assert (hit.start, hit.end) == ((91, 164) if name == "dot.gfa" else GENES[0])


def test_a_padded_2bit_file():
    assert read(ARCHIVES / "padded.2bit") == ([("a", "GGGGCCCGAAAGGGCCCC")], [])
