"""cmscan and cmsearch, beside Infernal's own."""

import os
import re
import subprocess
from importlib.util import find_spec
from statistics import mean

import pytest
from Bio import AlignIO, SearchIO

import rnamotif
from rnamotif.compat.infernal.ranking import Row, overlaps
from tests.compat.infernal.conftest import CALIBRATION
from tests.formats.hits.test_consumers import consume
from tests.learn.building.test_library import e_coli

CALLS = {
    "Bakta": "cmscan --noali --cut_tc -g --nohmmonly --rfam -Z 3",
    "Prokka": "cmscan -Z 3 --cut_ga --rfam --nohmmonly --fmt 2 --cpu 1 --noali",
    "Rfam": "cmscan -Z 3 --cut_ga --rfam --nohmmonly --fmt 2 --clanin clans.txt",
    "clans": "cmscan --cut_ga --fmt 2 --clanin clans.txt --oclan --oskip",
    "by score": "cmsearch -T 20 --incT 60 --toponly",
    "by E-value": "cmsearch -E 1e-9 --incE 1e-12 --notrunc",
}


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]


@pytest.fixture
def both(cli, folder, tmp_path, monkeypatch):
    def run(call):
        tables = tmp_path / "theirs", tmp_path / "ours"
        consume(*call.split(), "-o", os.devnull, "--tblout", tables[0], "models.cm", "genome.fa")
        done = cli(*call.split(), "-o", os.devnull, "--tblout", tables[1], "models.cm", "genome.fa")
        assert done.returncode == 0 and not done.stdout, done.stderr
        return tables

    monkeypatch.chdir(folder)
    return run


@pytest.mark.parametrize("name", CALLS)
def test_the_tables_agree_but_for_scores_and_ends(both, name):
    theirs, ours = both(CALLS[name])
    assert ours.read_text().split("\n")[0].split() == theirs.read_text().split("\n")[0].split()
    first = 2 * ("--fmt" in CALLS[name])

    def strong(path):
        """Weak hits come and go with a bit or two."""
        found = [it for it in rows(path) if "triple" in it[:4] and float(it[first + 14]) > 70]
        return sorted(found, key=lambda it: it[:4])

    assert strong(theirs)
    for one, other in zip(strong(theirs), strong(ours), strict=True):
        ends, numbers = slice(first + 5, first + 9), slice(first + 12, first + 16)
        assert [*map(int, other[ends])] == pytest.approx([*map(int, one[ends])], abs=8)
        assert float(other[first + 14]) == pytest.approx(float(one[first + 14]), rel=0.1)
        one[ends] = other[ends] = one[numbers] = other[numbers] = ["."] * 4
        assert one == other
    closing = [re.findall(r"(?m)^# (\w[\w ]+):|^# \[ok\]", it.read_text()) for it in (theirs, ours)]
    assert closing[1] == closing[0] and "rnamotif" in ours.read_text()


@pytest.mark.parametrize(
    "call",
    ["cmscan", "cmscan -Z 7", "cmsearch", "cmsearch --toponly", "cmscan -g -Z 7", "cmsearch -g"],
)
def test_an_evalue_is_infernals_for_the_same_score(both, call):
    def at_zero_bits(path):
        best = max(rows(path), key=lambda it: float(it[14]))
        return float(best[15]) * 2.718282 ** ((0.4 if "-g" in call else 0.63206) * float(best[14]))

    theirs, ours = both(call)
    assert at_zero_bits(ours) == pytest.approx(at_zero_bits(theirs), rel=0.15)
    assert all(float(it[15]) <= 10 for it in rows(ours))


@pytest.mark.skipif(not find_spec("Bio.SearchIO.InfernalIO"), reason="needs Biopython 1.85")
@pytest.mark.parametrize("layout", ["", "--fmt 2 --lengths", "--fmt 3"])
def test_biopython_reads_each_layout(cli, both, tmp_path, layout):
    def found(path):
        queries = SearchIO.parse(path, "infernal-tab")
        return {(query.id, hit.id, hit.description) for query in queries for hit in query}

    for program in ["cmscan", "cmsearch"][: 1 + ("2" not in layout)]:
        theirs, ours = both(f"{program} -T 25")
        cli(program, *layout.split(), "-T", 25, "--tblout", ours, "models.cm", "genome.fa")
        assert found(ours) == found(theirs) and len(found(ours)) > 4


def test_both_forms_of_a_model_have_its_glocal_calibration(cli, folder):
    def evalues(*words):
        table = cli("cmsearch", "--cut_ga", *words, "genome.fa", cwd=folder).stdout
        return [line.split()[15] for line in table.splitlines() if not line.startswith("#")]

    assert evalues("-g", "binary.cm") == evalues("-g", "models.cm") != evalues("models.cm")


def test_wrappers_with_lengths_change_format_2_alone(cli, folder, tmp_path):
    def has_lengths(program, *words):
        call = [tmp_path / program, "--cut_ga", *words, "models.cm", "genome.fa"]
        return b"mdl len seq len" in subprocess.check_output(call, cwd=folder)

    cli("wrappers", "--lengths", tmp_path)
    assert has_lengths("cmscan", "--fmt", "2")
    assert not has_lengths("cmscan") and not has_lengths("cmsearch")


def test_overlap_marks_are_infernals_for_its_own_rows(both):
    theirs, _ = both("cmscan --fmt 2 -T 5 --max")
    for contig in range(3):
        own = [it for it in rows(theirs) if it[3] == f"contig{contig}"]
        blank = Row(*[""] * len(Row._fields))
        made = [blank._replace(five=int(it[9]), three=int(it[10]), strand=it[11]) for it in own]
        marks = [
            (it.mark, "-" if it.best is None else str(it.best + 1)) for it in overlaps(made, False)
        ]
        assert marks == [(it[19], it[20]) for it in own]
    assert {"^", "="} <= {it[19] for it in rows(theirs)}


def test_significant_hits_are_saved_as_an_alignment(cli, folder, tmp_path):
    cli("cmsearch", "--incT", 70, "-A", tmp_path / "a.sto", "models.cm", "genome.fa", cwd=folder)
    with (tmp_path / "a.sto").open() as file:
        saved = AlignIO.read(file, "stockholm")
    table = cli("cmsearch", "-T", 70, "models.cm", "genome.fa", cwd=folder).stdout.splitlines()
    best_first = [it.split() for it in table if not it.startswith("#")]
    assert [it.id for it in saved] == [f"{it[0]}/{it[7]}-{it[8]}" for it in best_first]
    assert [it.description for it in saved] == ["some words"] * 2
    consume("cmbuild", "--hand", tmp_path / "a.cm", tmp_path / "a.sto")


@pytest.mark.parametrize(
    ("call", "says"),
    [
        ("cmscan --hmmonly", "cannot honour --hmmonly"),
        ("cmsearch --anytrunc", "cannot honour --anytrunc"),
        ("cmsearch --cut_nc", "single has no NC cutoff"),
        ("cmscan --oskip", "need --fmt 2"),
        ("cmscan --cut_ga -T 3", "exclude each other"),
        ("cmscan -E nan", "no number"),
        ("cmscan --fmt 2 --clanin nothing", "cannot read the clans"),
        ("cmscan --fmt 2 --clanin /dev/null", "names no clan"),
        ("cmscan --tblout genome.fa", "genome.fa"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(cli, folder, call, says):
    done = cli(*call.split(), "models.cm", "genome.fa", cwd=folder)
    assert done.returncode and says in done.stderr and "Traceback" not in done.stderr


def test_wrappers_pass_a_pipelines_check_and_shadow_nothing(cli, folder, tmp_path):
    def called(*words):
        return subprocess.check_output([tmp_path / "my bin/cmscan", *words], cwd=folder, text=True)

    assert [cli("wrappers", tmp_path / "my bin").returncode for _ in range(2)] == [0, 0]
    assert re.search(r"(?m)^# INFERNAL 1\.1\.4 .*rnamotif", called("-h"))
    table = called(
        "--cut_ga", "--tblout", "/dev/stdout", "-o", os.devnull, "models.cm", "genome.fa"
    )
    assert table.count("\ntriple ") == 2
    (tmp_path / "cmsearch").write_text("the real one")
    assert cli("wrappers", tmp_path).returncode == 1 and not (tmp_path / "cmscan").exists()


def test_a_trna_model_scores_as_in_infernal_and_names_the_anticodon(tmp_path):
    """Half of all tRNAs have one more letter in the variable loop, and hardly any has two."""
    genes = tmp_path / "genes.fa"
    hits = list(rnamotif.search("rfam:tRNA", e_coli()[:1_000_000], report="best"))
    hits = [it for it in hits if len(it.sequence) < 80]
    genes.write_text("".join(f">g{n}\nAAAA{it.sequence}AAAA\n" for n, it in enumerate(hits)))
    rows_of = rnamotif.align("rfam:tRNA", genes).stockholm
    (tmp_path / "a.sto").write_text(rows_of.replace("#=GF SQ", "#=GF AC RF00005\n#=GF SQ"))
    consume("cmbuild", "--hand", "--enone", model := tmp_path / "a.cm", tmp_path / "a.sto")
    model.write_text(model.read_text().replace("\nCM\n", f"\n{CALIBRATION}CM\n"))
    consume("cmsearch", "-T", "40", "--tblout", tmp_path / "theirs", model, genes)
    theirs = {it[0]: float(it[14]) for it in rows(tmp_path / "theirs")}
    ours = list(rnamotif.search(model, genes, report="best", min_bits=40))
    errors = [it.bits - theirs[it.seq_id] for it in ours]
    assert len(ours) == len(theirs) > 15 and max(map(abs, errors)) <= 5 and abs(mean(errors)) < 3
    assert [it.isotype for it in ours] == [it.isotype for it in hits]
