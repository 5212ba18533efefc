"""In every format, a hit's letters are the input's letters at its coordinates."""

import io
import json
import re

import pytest
from Bio import AlignIO, SeqIO
from Bio.Seq import reverse_complement
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.formats.hits.formats import FORMATS
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import Reporter, Wanted
from rnamotif.scan.scanner import Scanner
from tests import oracle
from tests.oracle import priced

CASES = oracle.cases().map(lambda it: (it.descriptor, it.records)) | st.builds(
    lambda case, edit: (priced.descriptor(case[0]) + edit, case[1]),
    priced.cases() | priced.cases(priced.wide_case),
    st.sampled_from(["", "string tail N mismatches=1\n"]),
)


def fields(text):
    return [line.split() for line in text.splitlines() if line and not line.startswith("#")]


def from_locus(name, letters):
    record, five, three = re.fullmatch(r"(?:\d+\|)?(.*)/(\d+)-(\d+)\S*", name).groups()
    return record, *sorted([int(five), int(three)]), letters


def from_genbank(text):
    for record in SeqIO.parse(io.StringIO(text), "genbank"):
        for it in record.features[1:]:
            yield record.id, it.location.start + 1, it.location.end, str(it.extract(record.seq))


def from_tbl(text):
    for record in text.split(">Feature ")[1:]:
        for ends in re.findall(r"^<?(\d+)\t>?(\d+)", record, re.M):
            yield record.split()[0], *sorted(map(int, ends)), None


def from_stockholm(text):
    for rows in AlignIO.parse(io.StringIO(text), "stockholm"):
        yield from (from_locus(it.id, re.sub("[-.~]", "", str(it.seq))) for it in rows)


READERS = {
    "tsv": lambda text: ((it[0], it[1], it[2], it[6]) for it in fields(text)[1:]),
    "bed": lambda text: ((it[0], int(it[1]) + 1, it[2], None) for it in fields(text)),
    "gff3": lambda text: re.findall(r"^(\S+)\t.*?\t(\d+)\t(\d+)\t.*sequence=(\w+)", text, re.M),
    "fasta": lambda text: (
        from_locus(it.id, str(it.seq)) for it in SeqIO.parse(io.StringIO(text), "fasta")
    ),
    "jsonl": lambda text: (
        (it["seq_id"], it["start"], it["end"], it["sequence"])
        for it in map(json.loads, text.splitlines())
    ),
    "tblout": lambda text: ((it[0], *sorted(map(int, it[7:9])), None) for it in fields(text)),
    "stockholm": from_stockholm,
    "rnabob": lambda text: (
        (it[2], *sorted(map(int, it[:2])), None) for it in fields(text) if it[0].isdigit()
    ),
    "pretty": lambda text: re.findall(r"^(\S+):(\d+)-(\d+).*\n  (\w+)", text, re.M),
    "genbank": from_genbank,
    "tbl": from_tbl,
}
WITHOUT_LETTERS = "bed", "tblout", "tbl", "rnabob"


def test_every_format_is_read_back():
    assert {*READERS, "html"} == {*FORMATS}


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=100)
@given(case=CASES)
def test_letters(case, tmp_path_factory):
    (motif,), records = rnamotif.parse_motifs(case[0], notify=print), dict(case[1])
    path = tmp_path_factory.getbasetemp() / "letters.fa"
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    options = ScanOptions(report="best", threads=1)
    expected = []
    for hit in rnamotif.search(motif, path, report="best"):
        letters = records[hit.seq_id][hit.start - 1 : hit.end].upper().replace("U", "T")
        letters = reverse_complement(letters) if hit.strand == "-" else letters
        expected.append((hit.seq_id, hit.start, hit.end, letters))
    for format in FORMATS if expected else ():
        reporter, sink = Reporter(Scanner([motif], options), Wanted(format)), io.BytesIO()
        reporter.write(Reader(notify=print), [str(path)], sink)
        text = sink.getvalue().decode()
        if format == "html":
            shown = re.sub("<[^>]*>", "", text).upper().replace("U", "T")
            assert all(it[3] in shown for it in expected)
            continue
        found = [
            (name, int(start), int(end), letters and letters.upper().replace("U", "T"))
            for name, start, end, letters in READERS[format](text)
        ]
        wanted = [(*it[:3], None if format in WITHOUT_LETTERS else it[3]) for it in expected]
        assert sorted(found) == sorted(wanted), format
