"""cmscan and cmsearch, held against the programs of an installed Infernal."""

import gzip
import random
import re
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest
from Bio import SearchIO, SeqIO

import rnamotif
from rnamotif.cli.infernal import _load
from rnamotif.compat.infernal import binding, candidates, programs
from rnamotif.compat.infernal.options import Options
from tests.compat.infernal.conftest import CALIBRATION
from tests.formats.hits.test_consumers import consume
from tests.learn.building.families import letters
from tests.learn.building.test_library import e_coli

pytestmark = pytest.mark.skipif(not find_spec("pyinfernal"), reason="needs pyinfernal")

PROKKA = (
    "-Z 3 --cut_ga --rfam --nohmmonly --fmt 2 --cpu 1 --tblout /dev/stdout -o /dev/null --noali"
)
AROUND_CANDIDATES = {
    "Bakta": "cmscan --noali --cut_tc -g --nohmmonly --rfam -Z 3",
    "Prokka": "cmscan -Z 3 --cut_ga --rfam --nohmmonly --fmt 2 --cpu 1 --noali",
    "clans": "cmscan --cut_ga --rfam --fmt 2 --clanin clans.txt --oclan --oskip --cpu 2",
    "by score": "cmsearch --rfam -T 30 --incT 60 --toponly --nonull3 --notextw",
    "by E-value": "cmsearch --rfam -E 1e-9 --incE 1e-12 --notrunc --bottom --acc",
}
ON_EVERYTHING = {
    "MGnify": "cmsearch -T 3 --noali --hmmonly --hmmmax -Z 1000",
    "MirMachine": "cmsearch --rfam --nonull3 --incE 0.2 --cpu 2",
    "tRNAscan-SE": "cmscan -g --mid --Fmid 1e-4 --notrunc -T 10 --fmt 2",
    "low scores": "cmscan --rfam -T -5 --cyk --glist glocal.txt --notrunc",
}


def run(call, *more):
    program, *words = [*call.split(), *map(str, more)]
    programs.run(Options(program, words), print, _load)


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]


def hit_lines(report):
    """Returns the ranked lists and the alignments, without the header and the statistics."""
    text = re.sub(r"(?s)Internal (CM|HMM-only) pipeline.*?\n//", "", report.read_text())
    return [line for line in text.splitlines() if not line.startswith("#")]


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    """The test genome is so small that it would otherwise never be filtered."""
    monkeypatch.chdir(folder)
    monkeypatch.setattr(candidates, "FEWEST_CELLS", 0)


@pytest.fixture
def agree(tmp_path):
    """Runs a call both ways, compares the outputs, and returns our report and table."""

    def compare(call, models="models.cm", genome="genome.fa"):
        theirs, ours = ([tmp_path / (who + end) for end in (".txt", ".tbl")] for who in "ab")
        consume(*call.split(), "-o", theirs[0], "--tblout", theirs[1], models, genome)
        # Infernal 1.1.5 has two more columns in format 2.
        lengths = ["--lengths"] * ("seq len" in theirs[1].read_text())
        run(call, *lengths, "-o", ours[0], "--tbl", ours[1], models, genome)
        assert rows(ours[1]) == rows(theirs[1]) != []
        assert (
            ours[1].read_text().split("\n")[0].split()
            == theirs[1].read_text().split("\n")[0].split()
        )
        assert hit_lines(ours[0]) == hit_lines(theirs[0])
        return ours[0].read_text(), rows(ours[1])

    return compare


@pytest.mark.parametrize("name", AROUND_CANDIDATES)
def test_windows_around_candidates_give_infernals_report_and_table(agree, name):
    assert re.search(r"around candidates: +3 of 3", agree(AROUND_CANDIDATES[name])[0])


@pytest.mark.parametrize("name", ON_EVERYTHING)
def test_a_call_for_weak_hits_is_run_on_all_of_the_input(agree, name):
    assert re.search(r"around candidates: +0 of 3", agree(ON_EVERYTHING[name])[0])


def test_a_hit_is_truncated_at_a_records_end_and_never_at_a_windows(agree, tmp_path):
    hit = max(rnamotif.search("models.cm", "genome.fa"), key=lambda each: each.bits)
    half, flank = len(hit.sequence) * 2 // 3, letters(random.Random(2), 900)
    left, right = hit.sequence[:half], hit.sequence[-half:]
    records = f">ends\n{right}{flank}{left}\n>empty\n>inside\n{flank}{right}NNRY{flank[::-1]}\n"
    (genome := tmp_path / "cut.fa").write_text(records)
    table = agree("cmsearch -g -T 30", genome=genome)[1]
    assert {row[10] for row in table if row[0] == "ends"} >= {"5'", "3'"}
    assert {row[10] for row in table if row[0] == "inside"} <= {"no"}
    table = agree("cmsearch --rfam -T 40 --onlytrunc", genome=genome)[1]
    assert any("5'" in row[10] for row in table if row[0] == "inside")


def test_a_long_record_is_cut_and_shared_among_threads_without_a_trace(agree, monkeypatch):
    monkeypatch.setattr(candidates, "CHUNK", 450)
    monkeypatch.setattr(programs, "JOB_WINDOWS", 2)
    agree("cmsearch --rfam -T 25 --cpu 2")


def test_a_model_without_pairs_is_searched_as_an_hmm_and_needs_no_calibration(agree, tmp_path):
    consume("cmbuild", "--noss", tmp_path / "flat.cm", "seeds.sto")
    assert {row[4] for row in agree("cmsearch -T 3 --hmmmax", tmp_path / "flat.cm")[1]} == {"hmm"}


def test_the_alignment_of_significant_hits_is_infernals(tmp_path):
    call = "cmsearch --rfam --notrunc --cut_ga -o /dev/null -A"
    consume(*call.split(), tmp_path / "theirs", "models.cm", "genome.fa")
    run(call, tmp_path / "ours", "models.cm", "genome.fa")
    theirs, ours = (
        [
            line.split()
            for line in (tmp_path / name).read_text().splitlines()
            if "#=GF AU" not in line
        ]
        for name in ("theirs", "ours")
    )
    assert ours == theirs and ["//"] in ours


def test_every_form_of_the_models_gives_the_same_hits(folder, tmp_path, monkeypatch):
    text = (folder / "models.cm").read_bytes()
    (tmp_path / "packed.gz").write_bytes(
        gzip.compress(b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"))
    )
    shutil.copy(folder / "models.cm.i1m", tmp_path / "pressed.i1m")
    monkeypatch.setenv("RFAMDB", f"/nowhere:{tmp_path}")
    tables = []
    for name in "models.cm", "binary.cm", "packed.gz", "pressed":
        run("cmscan --rfam --cut_ga -o /dev/null --tblout", tmp_path / "out", name, "genome.fa")
        tables.append(rows(tmp_path / "out"))
    assert tables[0] and tables == tables[:1] * 4


@pytest.mark.skipif(not find_spec("Bio.SearchIO.InfernalIO"), reason="needs Biopython 1.85")
@pytest.mark.parametrize(
    "call", ["cmscan --fmt 2 --lengths", "cmsearch --fmt 3 --noali", "cmsearch"]
)
def test_biopython_reads_the_report_and_the_table(tmp_path, call):
    def found(path, kind):
        queries = SearchIO.parse(path, kind)
        return sorted((q.id, hit.id, hsp.bitscore) for q in queries for hit in q for hsp in hit)

    report, table = tmp_path / "report", tmp_path / "table"
    run(call, "--rfam", "-T", 25, "-o", report, "--tblout", table, "models.cm", "genome.fa")
    assert found(report, "infernal-text") == found(table, "infernal-tab")
    assert len(found(table, "infernal-tab")) == len(rows(table)) > 4


@pytest.mark.parametrize(
    ("call", "says"),
    [
        ("cmscan --trmF3 models.cm", "cannot honour --trmF3"),
        ("cmscan --no models.cm", "--no not a unique prefix"),
        ("cmscan -A x models.cm", "-A not recognized"),
        ("cmsearch --cut_nc models.cm", "single has no NC cutoff"),
        ("cmscan --oskip models.cm", "need --fmt 2"),
        ("cmsearch --fmt 2 models.cm", "Only cmscan"),
        ("cmscan --fmt 4 models.cm", "--fmt.*range"),
        ("cmscan --cpu two models.cm", "--cpu.*integer"),
        ("cmscan --cut_ga -T 3 models.cm", "exclude each other"),
        ("cmscan -E nan models.cm", "no number"),
        ("cmscan -E 0 models.cm", "-E.*range"),
        ("cmscan --fmt 2 --clanin nothing models.cm", "cannot read nothing"),
        ("cmscan --fmt 2 --clanin /dev/null models.cm", "names no model"),
        ("cmscan ire", "ire has no bits and chance lines"),
        ("cmscan seeds.sto", "seeds.sto.*alignment"),
        ("cmscan /dev/null", "holds no model"),
        ("cmscan", "Give a file of models and"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(call, says):
    with pytest.raises(rnamotif.RnamotifError, match=says):
        run(call, "genome.fa")


@pytest.mark.parametrize("program", ["cmscan", "cmsearch"])
@pytest.mark.parametrize("source", ["raw.cm", "converted.des", "-"])
def test_descriptors_and_uncalibrated_models_give_the_motifs_own_hits(
    cli, folder, tmp_path, program, source
):
    text = cli("convert", "models.cm", cwd=folder).stdout
    (descriptors := tmp_path / "converted.des").write_text(text)
    models = folder / source if source == "raw.cm" else descriptors
    table, given = tmp_path / "table", source if source == "-" else models
    done = cli(program, "-T", "40", "--tblout", table, given, "genome.fa", cwd=folder, input=text)
    assert done.returncode == 0 and ("not calibrated" in done.stderr) == (source == "raw.cm")
    listed = [(*sorted(map(int, row[7:9])), row[14]) for row in rows(table) if row[10] == "no"]
    hits = rnamotif.search(models, "genome.fa", report="best", min_bits=40)
    own = [(hit.start, hit.end, f"{hit.bits:.1f}") for hit in hits if not hit.partial]
    assert sorted(listed) == sorted(own) != []


def test_the_list_of_glocal_models_may_be_a_pipe(cli, folder):
    call = "cmscan", "--rfam", "-T", "30", "--notrunc", "--tblout", "-", "--glist"
    tables = [
        cli(*call, name, "models.cm", "genome.fa", cwd=folder, input=Path("glocal.txt").read_text())
        for name in ("glocal.txt", "/dev/stdin")
    ]
    from_file, piped = (re.findall("(?m)^[^#].*", done.stdout) for done in tables)
    assert piped == from_file != []


def test_an_input_is_not_overwritten(cli, folder):
    done = cli("cmscan", "--tblout", "genome.fa", "models.cm", "genome.fa", cwd=folder)
    assert done.returncode and "genome.fa" in done.stderr and "Traceback" not in done.stderr
    assert len(list(SeqIO.parse(folder / "genome.fa", "fasta"))) == 3


def test_wrappers_pass_a_pipelines_check_and_shadow_nothing(cli, tmp_path):
    def called(words):
        return subprocess.check_output([tmp_path / "my bin/cmscan", *words.split()], text=True)

    assert [cli("wrappers", tmp_path / "my bin").returncode for _ in range(2)] == [0, 0]
    assert re.match(r"# INFERNAL 1\.1\.5 .*rnamotif", called("-h"))
    for call, has_lengths in (PROKKA, False), ("--cut_ga --rfam --fmt 2 --tblout -", True):
        table = called(f"{call} models.cm genome.fa")
        assert table.count(" the triple RNA\n") == 2
        assert ("mdl len seq len" in table) == has_lengths
    (tmp_path / "cmsearch").write_text("the real one")
    assert cli("wrappers", tmp_path).returncode == 1 and not (tmp_path / "cmscan").exists()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_our_offsets_are_those_of_the_librarys_headers(tmp_path):
    packages = Path(find_spec("pyinfernal").origin).parents[1]
    folders = [f"-I{path}" for path in packages.glob("py*.libs/include/lib*")]
    facts = [
        f"offsetof({kind.__name__}, {name}) == {field.offset}"
        for kind in binding.Structure.__subclasses__()
        for name, field in vars(kind).items()
        if isinstance(field, binding.Field)
    ]
    facts += f"sizeof(CM_HIT) == {binding.CM_HIT.SIZE}", "sizeof(CM_PLI_ACCT) == 272"
    headers = [
        "stddef.h",
        "esl_config.h",
        "p7_config.h",
        "config.h",
        "easel.h",
        "hmmer.h",
        "infernal.h",
    ]
    lines = [f"#include <{name}>" for name in headers]
    lines += (f'_Static_assert({fact}, "{fact}");' for fact in facts)
    (tmp_path / "check.c").write_text("\n".join(lines))
    assert len(facts) > 25
    consume("cc", "-fsyntax-only", *folders, tmp_path / "check.c")


def test_a_trna_motif_scores_a_little_below_infernal_and_names_the_anticodon(tmp_path):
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
    assert len(ours) == len(theirs) > 15 and all(-5 <= error <= 0.5 for error in errors)
    assert [it.isotype for it in ours] == [it.isotype for it in hits]
