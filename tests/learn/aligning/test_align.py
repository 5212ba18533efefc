"""Every record gets its best placement, and a row that keeps its letters."""

import io
import random
import shutil
import subprocess

import pytest
from Bio import AlignIO
from hypothesis import given, settings

import rnamotif
from rnamotif.formats.alignments.read import read_alignments
from tests.descriptors.test_members import GUIDES, TRNA_PHE
from tests.learn.building.families import STRUCTURE, members, stockholm
from tests.oracle import cases, occurrences
from tests.oracle.description import reverse_complement

pytestmark = pytest.mark.filterwarnings("ignore:a search would miss", "ignore:.*left out")

IRE = ">wt\nGTCTCTTGCTTCAACAGTGTTTGGACGGAAC\n>mutant\nGTCTCTTGTTTCAACAGTGTTTGGACGGAAC\n"
CURATED = members(12)
NEW = [row.replace("-", "") for row in members(5, seed=1)]


@pytest.fixture(scope="module")
def learned():
    return rnamotif.build(stockholm(CURATED))[0]


def bare(row):
    return row.upper().replace("U", "T").replace("-", "").replace(".", "")


@settings(max_examples=25)
@given(cases())
def test_hits_are_the_brute_forces_and_rows_have_the_records_letters(case):
    records = [(f"r{at}", it) for at, it in enumerate(it for _, it in case.records if it)]
    aligned = rnamotif.align(case.descriptor, records, threads=1)
    found = occurrences(case.motif, records)
    placed = []
    for (name, letters), placement in zip(records, aligned.placements, strict=True):
        costs = [row[4] for row in found if f"r{row[0]}" == name]
        assert placement.is_hit == bool(costs) != bool(placement.faults)
        assert not costs or placement.hit.cost == min(costs)
        placed += [(bare(letters), placement.hit)] * bool(placement.hit)
    rows = read_alignments(aligned.stockholm)[0].rows if placed else ()
    for (letters, hit), row in zip(placed, rows, strict=True):
        size = len(hit.sequence)
        whole = letters if hit.strand == "+" else reverse_complement(letters)
        assert bare(row) == (whole if len(whole) <= size + max(size, 50) else hit.sequence)


def test_a_variant_has_a_row_that_names_its_fault(cli):
    lines = cli("align", "ire", "-", "-f", "tsv", input=IRE + ">short\nACGU\n").stdout.splitlines()
    rows = [[it[0], *it[-2:]] for it in (line.split("\t") for line in lines)]
    assert rows[1:] == [["wt", "yes", "."], ["mutant", "no", "bulge"], ["short", "no", "too short"]]
    searched = cli("search", "ire", "-", "--top", 1, input=IRE).stdout
    assert lines[1].split("\t")[:8] == searched.split()[8:]


def test_a_learned_motif_blames_the_element_that_was_spoilt(learned):
    spoilt = NEW[0].replace("CUGAUGA", "GACUACU")
    motif = rnamotif.to_descriptor(learned)
    (good,) = rnamotif.align(motif, NEW[0]).placements
    strict = motif.replace(f"max-cost {learned.max_cost}\n", f"max-cost {good.hit.cost}\n")
    (bad,) = rnamotif.align(strict, spoilt, strand="plus").placements
    (element,) = (it.name for it in good.hit.elements if it.sequence == "CTGATGA")
    assert good.is_hit and not bad.is_hit and bad.faults == [element]


def test_new_members_get_their_true_columns(learned):
    (family,) = read_alignments(rnamotif.align(learned, NEW).stockholm)
    assert len(family.pairs) == STRUCTURE.count("(") and family.reference
    for row in family.rows:
        assert {row[a] + row[b] for a, b in family.pairs} <= {"AU", "UA", "GC", "CG"}
    assert len({row.index("CUGAUGA") for row in family.rows}) == 1


@pytest.mark.parametrize("is_its_own", [True, False])
def test_a_curated_alignment_keeps_its_rows_columns_and_annotation(learned, is_its_own):
    marks = "".join(random.Random(0).choices("123456789", k=len(STRUCTURE)))
    curated = [CURATED[0].lower(), *CURATED[1:]]
    text = stockholm(curated).replace("//", f"#=GR row1 PP {marks}\n#=GS row1 DE ours\n//")
    motif = learned if is_its_own else rnamotif.build(stockholm(members(12, seed=2)))[0]
    longer = NEW[0].replace("GAAA", "GACCAA")
    new = {"row1": longer, "#odd": NEW[1], "minus": reverse_complement(bare(NEW[2]))}
    larger = rnamotif.align(motif, new, with_alignment=text).to_biopython()
    rows = [str(it.seq) for it in larger]
    widened = larger[1].letter_annotations["posterior_probability"]
    own = [at for at, mark in enumerate(widened) if mark != "."]
    assert widened.replace(".", "") == marks
    assert ["".join(row[at] for at in own) for row in rows[:12]] == curated
    assert "".join(larger.column_annotations["secondary_structure"][at] for at in own) == STRUCTURE
    assert [*map(bare, rows)] == [*map(bare, [*curated, longer, *NEW[1:3]])]
    assert len({row.upper().index("CUGAUGA") for row in rows}) == 1
    assert larger[1].description == "ours" and len({it.id for it in larger}) == 15


def test_a_motif_of_another_family_adds_nothing(cli, tmp_path):
    (tmp_path / "seed.sto").write_text(stockholm(CURATED))
    done = cli("align", "tpp", "-", "--with", "seed.sto", input=NEW[0], cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "") and "does not fit" in done.stderr
    done = cli("align", "ire", "-", "--with", "seed.sto", "-o", "seed.sto", input=IRE, cwd=tmp_path)
    assert "one of the inputs" in done.stderr
    assert (tmp_path / "seed.sto").read_text() == stockholm(CURATED)


KINDS = {
    "ire": IRE,
    "trna": f">a\n{TRNA_PHE}\n>b\n{TRNA_PHE[:30]}{TRNA_PHE[33:]}\n",
    "g-quadruplex": ">a\nTTAGGGTTAGGGTTAGGGTTAGGGTT\n>b\nTTAGGGTTAGAGTTAGGGTTAGGGTT\n",
    "frameshift-pseudoknot": ">a\nGGGAAACGGACUGAGGGGCCAGCCCCAGGCCCCGAAACAAGCUUAUGGGGCG\n",
    "cd-srna": f">a\n{GUIDES['cd-srna'][0]}\n",
    "hairpin.descr": ">a\nAGGGCGAAAGCCCA\n>b\nAGGGCGAAAGCACA\n",
}


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_of_motif(cli, tmp_path, name):
    (tmp_path / "hairpin.descr").write_text('descr\n h5(len=4) ss(seq="^GAAA$") h3\n')
    (tmp_path / "target.fa").write_text(f">t\nAAAA{GUIDES['cd-srna'][1]}AAAA\n")
    call = ["align", name, "-", *["--target", "target.fa"] * (name == "cd-srna")]
    done = cli(*call, input=KINDS[name], cwd=tmp_path)
    first, *_ = AlignIO.parse(io.StringIO(done.stdout), "stockholm")
    assert [bare(str(it.seq)) for it in first] == [*map(bare, KINDS[name].split()[1::2])]
    assert "\tyes\t" in cli(*call, "-f", "tsv", input=KINDS[name], cwd=tmp_path).stdout


@pytest.mark.skipif(not shutil.which("cmbuild"), reason="needs Infernal")
@pytest.mark.parametrize("name", ["ire", "trna", "frameshift-pseudoknot"])
def test_cmbuild_takes_its_columns(tmp_path, name):
    (tmp_path / "a.sto").write_text(text := rnamotif.align(name, KINDS[name]).stockholm)
    subprocess.run(["cmbuild", "--hand", "a.cm", "a.sto"], cwd=tmp_path, check=True)
    length = len(read_alignments(text)[0].reference)
    assert f"CLEN     {length}\n" in (tmp_path / "a.cm").read_text()
