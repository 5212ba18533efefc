import io
import json
import re
import subprocess
import sys
from urllib.parse import unquote

import pytest
from Bio import AlignIO, SeqIO

from rnamotif.errors import SequenceError
from rnamotif.formats.hits.formats import FORMATS, format_from_name
from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.write import write_hits
from rnamotif.loading import parse_motifs
from rnamotif.motif.alignment import packed_slots
from tests.formats.hits.samples import (
    HAIRPIN,
    HOSTILE_NAMES,
    flawed,
    knotted,
    make_hit,
    plain,
    written,
)

STREAMED = [name for name in FORMATS if name not in ("tblout", "stockholm", "html", "genbank")]


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("a.tsv", "tsv"),
        ("dir.bed/a.GFF.GZ", "gff3"),
        ("a.fa.zst", "fasta"),
        ("a.sto.xz", "stockholm"),
        ("a.bob", "rnabob"),
        ("a.html", "html"),
        ("a.gz", None),
        ("a.txt", None),
        ("bed", None),
    ],
)
def test_format_from_name(name, format):
    assert format_from_name(name) == format


@pytest.mark.parametrize(
    ("format", "expected", "extras"),
    [
        (
            "tsv",
            "chr1\t11\t20\t-\thairpin\t0\tGGCGAAAGCC\t(((....))){}\n",
            "\t1.23e-05\t-1.50",
        ),
        ("bed", "chr1\t10\t20\thairpin\t0\t-{}\n", "\t1.23e-05\t-1.50"),
        (
            "gff3",
            "chr1\trnamotif\tRNA_motif\t11\t20\t0\t-\t.\t"
            "ID=chr1:rna1;Name=hairpin;cost=0;sequence=GGCGAAAGCC;structure=(((....))){}\n",
            ";evalue=1.23e-05;energy=-1.50",
        ),
        (
            "fasta",
            ">chr1/20-11 motif=hairpin cost=0 structure=(((....))){}\nGGCGAAAGCC\n",
            " evalue=1.23e-05 energy=-1.50",
        ),
        ("rnabob", "    20     11         chr1 a record{}\n", ""),
        (
            "pretty",
            "chr1:11-20(-)  hairpin  cost 0{}\n  GGCGAAAGCC\n  (((....)))\n\n",
            "  evalue 1.23e-05  energy -1.50",
        ),
    ],
)
def test_rows(format, expected, extras):
    hits = [plain(strand="-", description="a record", evalue=1.234e-5, energy=-1.5)]
    assert written(format, hits, header=False) == expected.format("")
    assert written(format, hits, header=False, evalue=True, energy=True) == expected.format(extras)


def test_headers():
    assert written("tsv", energy=True).split()[-3:] == ["sequence", "structure", "energy"]
    assert written("gff3") == "##gff-version 3\n"
    assert written("stockholm") == written("bed") == ""


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize("make", [plain, flawed, knotted])
def test_jsonl_has_the_elements(make, strand):
    hit = make(strand=strand, evalue=2e-7)
    found = json.loads(written("jsonl", [hit], evalue=True, energy=True))
    assert [tuple(element.values()) for element in found["elements"]] == [
        element[:5] for element in hit.elements
    ]
    assert sum(part["cost"] for part in found["elements"] + found["spans"]) == found["cost"]
    assert (found["evalue"], found["energy"], found["marks"]) == (2e-7, None, hit.marks)


def test_stockholm_aligns_by_element():
    without_g = 1, 3, 5, 3, 5, 7, 5, 3, 1
    hits = [
        plain(),
        flawed(strand="-"),
        make_hit(HAIRPIN, "GGC|GACAA|GCTC|A", "...|..+..|..+.|.", (1, 1, 0, 0, 0)),
        make_hit(HAIRPIN, "GGC|CGA|GCC|", costs=(0, 1, 0, 0, 0), slots=packed_slots(without_g)),
    ]
    rows = [line.split()[-1] for line in written("stockholm", hits).splitlines()[-6:-1]]
    assert rows == [
        "G.GC-GA.AA-GC.C..",
        "GaGACGA.AUGGC.CUU",
        "G.GC-GAcAA-GCuCA.",
        "G.GC--C.GA-GC.C..",
        "<.<<<.....>>>.>..",
    ]


def test_stockholm_keeps_fixed_letters_in_their_columns():
    (motif,) = parse_motifs("motif m\nhelix h G*C:G*C\nstring s **C*A\nclose h")
    hits = [make_hit(motif, "GAC|TTCTA|GTC"), make_hit(motif, "GC|CA|GC")]
    alignment = AlignIO.read(io.StringIO(written("stockholm", hits, motifs=[motif])), "stockholm")
    assert [str(row.seq) for row in alignment] == ["GACUUCUAGUC", "G-C--C-AG-C"]


def test_stockholm_has_one_alignment_a_motif_and_unique_names():
    text = written("stockholm", [knotted(), plain()], [plain()])
    hairpins, knots = AlignIO.parse(io.StringIO(text), "stockholm")
    assert [row.id for row in hairpins] == ["1|chr1/11-20", "2|chr1/11-20"]
    assert knots.column_annotations["secondary_structure"] == "<<<.AAA>>>....aaa"


def test_pretty_marks_errors_and_says_what_they_cost():
    assert written("pretty", [flawed()]).splitlines()[1:-1] == [
        "  GAGACGAATGGCCTT",
        "  (.(.(....).))..",
        "   + !    x !",
        "  stem 2, loop 1, stem..tail 2    x mismatch  ! mispair  + insertion or bulge",
    ]


def test_colour_adds_nothing_but_colour():
    coloured = written("pretty", [flawed()], color=True)
    assert "\x1b[34mGAGAC\x1b[0m\x1b[33mGAAT\x1b[0m\x1b[34mGGCC" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == written("pretty", [flawed()])


def test_pretty_wraps_a_long_list_of_costs():
    (motif,) = parse_motifs("".join(f"string element{number} A\n" for number in range(20)))
    lines = written("pretty", [make_hit(motif, "|".join("A" * 20), costs=[1] * 20)]).splitlines()
    assert max(map(len, lines)) <= 98
    listed = [item for line in lines[3:-1] for item in line.strip().split(", ")]
    assert listed == [f"element{number} 1" for number in range(20)]


def test_pretty_wraps_long_hits():
    hit = make_hit(HAIRPIN, f"GGC|GAAA|GCC|{'ACGT' * 60}")
    lines = [line.strip() for line in written("pretty", [hit]).splitlines()[1:-1]]
    assert len(lines) == 6
    assert ("".join(lines[::2]), "".join(lines[1::2])) == (hit.sequence, hit.structure)


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_names_stay_text(name):
    hits = [plain(seq_id=name, description=f"{name} {name}")]
    assert written("tsv", hits, header=False).split("\t")[0] == name
    assert json.loads(written("jsonl", hits))["seq_id"] == name
    assert SeqIO.read(io.StringIO(written("fasta", hits)), "fasta").id == f"{name}/11-20"
    (row,) = AlignIO.read(io.StringIO(written("stockholm", hits)), "stockholm")
    assert row.id == f"1|{name}/11-20"
    escaped = written("gff3", hits, header=False).split("\t")[0]
    assert unquote(escaped) == name
    assert re.fullmatch(r"[\w.%]+", escaped, re.ASCII)


def test_pretty_spells_out_what_a_terminal_would_obey():
    text = written("pretty", [plain(seq_id="[red]\x1b[2J\x9b\N{RIGHT-TO-LEFT OVERRIDE}")])
    assert text.startswith(r"[red]\x1b[2J\x9b\u202e:11-20")


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"genbank"}))
def test_batching_leaves_no_trace(format):
    hits = [plain(), knotted(), flawed()]
    assert written(format, hits) == written(format, [], hits[:1], [], hits[1:])


@pytest.mark.parametrize("format", STREAMED)
def test_each_batch_is_out_before_the_next_is_asked_for(format):
    raw = io.BytesIO()
    sink = io.BufferedWriter(raw)

    def batches():
        yield [plain()]
        assert raw.getvalue().decode() == written(format, [plain()])
        yield [flawed()]

    assert write_hits(batches(), sink, format, Style([HAIRPIN])).total() == 2


def test_refused_input_leaves_no_header():
    def batches():
        raise SequenceError("not FASTA")
        yield

    with pytest.raises(SequenceError):
        write_hits(batches(), sink := io.BytesIO(), "tsv", Style([HAIRPIN]))
    assert not sink.getvalue()


def test_line_formats_import_nothing_heavy():
    script = f"""
import io, sys
from rnamotif.scan.chance.estimate import matches_nearly_everywhere
from rnamotif.formats.hits.write import write_hits
from rnamotif.formats.hits.style import Style
for format in {STREAMED}:
    write_hits([], io.BytesIO(), format, Style([]))
heavy = {{"numpy", "rich", "Bio", "RNA", "lzma", "rnamotif.formats.drawings.svg"}}
print(*heavy & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script]) == b"\n"
