"""Files of covariance models, wherever a motif is taken."""

import bz2
import gzip
import lzma
import random
import shutil
import struct
import tracemalloc
import uuid

import numpy as np
import pytest

import rnamotif
from rnamotif.compat.infernal import conversion
from rnamotif.compat.infernal.conversion import Task, descriptor_of
from rnamotif.compat.infernal.files import each_model
from tests.compat.infernal.conftest import CALIBRATION
from tests.formats.hits.test_consumers import consume
from tests.formats.sequences.test_fuzzing import mutated


def models(path):
    return list(each_model(path.read_bytes(), path.name))


def test_every_form_holds_the_same_models(folder, tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress((folder / "models.cm").read_bytes()))
    (tmp_path / "b.bz2").write_bytes(bz2.compress((folder / "binary.cm").read_bytes()))
    (tmp_path / "c.cm").write_bytes((folder / "models.cm").read_bytes().replace(b"\n", b"\r\n"))
    (tmp_path / "d.cm").write_bytes((folder / "models.cm").read_bytes().replace(b"\n", b"\r"))
    text = models(folder / "models.cm")
    assert text[1].summary[:4] == ("triple", "RF90002", "the triple RNA", (60, 61, None))
    for path in folder / "binary.cm", folder / "models.cm.i1m", *tmp_path.iterdir():
        for one, other in zip(text, models(path), strict=True):
            assert one.summary[:7] == other.summary[:7]
            assert np.allclose(one.summary.tails, other.summary.tails)
            assert one.nodes == other.nodes
            assert np.allclose(one.transitions, other.transitions, atol=0.002)


def test_a_pressed_file_stands_for_its_text(folder, tmp_path):
    shutil.copy(folder / "models.cm.i1m", tmp_path)
    assert [it.name for it in rnamotif.load_motifs(tmp_path / "models.cm")][2] == "cousin"


def test_every_command_takes_models(cli, folder, tmp_path):
    def said(command, *more):
        done = cli(command, "models.cm", *more, cwd=folder)
        assert done.returncode == 0, done.stderr
        return done.stdout

    rows = said("search", "genome.fa", "--compete")
    assert rows.count("\ttriple\t") == 2 and rows.count("\n") == 1 + 2 + 5
    (tmp_path / "edited.des").write_text(text := said("convert"))
    assert cli("search", tmp_path / "edited.des", folder / "genome.fa", "--compete").stdout == rows
    assert "cutoffs ga=60 tc=61" in text == said("show")
    assert "triple: 2 hits" in said("explain", "genome.fa")
    said("batch", "genome.fa", "--compete", "-o", tmp_path / "out")
    assert (tmp_path / "out/hits/genome.tsv").read_text() == rows
    piped = cli(
        "search", "-", folder / "genome.fa", "--compete", input=(folder / "binary.cm").read_bytes()
    )
    assert piped.stdout.count("\n") == rows.count("\n")


def test_a_model_without_calibration_or_cutoffs_gets_ours(folder, tmp_path):
    lines = (folder / "raw.cm").read_text().splitlines(keepends=True)
    (tmp_path / "a.cm").write_text("".join(it for it in lines if not it.startswith(("GA ", "TC "))))
    for motif in rnamotif.load_motifs(tmp_path / "a.cm"):
        assert motif.chance.rate(motif.bits_of(motif.max_cost)) == pytest.approx(0.05, rel=0.3)
        assert any(rnamotif.search(motif, folder / "genome.fa"))


def test_a_long_model_finds_the_seven_16s_genes_of_e_coli_and_nothing_else(shared, tmp_path):
    """With gaps that are too cheap, a long motif picks a high score out of unrelated DNA."""
    seeds = lzma.decompress((shared / "data/rfam-14.9.seed.xz").read_bytes()).split(b"\n//\n")
    seed = next(each for each in seeds if b"#=GF AC   RF00177" in each)
    (tmp_path / "16s.sto").write_bytes(seed.lstrip() + b"\n//\n")
    quickly = ["--p7ml", "--EmN", "2", "--EvN", "2", "--ElfN", "50", "--EgfN", "50"]
    consume("cmbuild", *quickly, model := tmp_path / "16s.cm", tmp_path / "16s.sto")
    model.write_text(model.read_text().replace("\nCM\n", f"\n{CALIBRATION}CM\n"))
    hits = rnamotif.search(model, shared / "data/ecoli_k12.fa.gz", report="best")
    assert [hit.bits > 1500 for hit in hits] == [True] * 7


def test_a_calibration_may_state_any_size_that_infernal_writes(folder):
    data = (folder / "models.cm").read_bytes().replace(b" 1600000 ", b" 4699193262664056832 ")
    assert next(each_model(data, "a.cm")).summary.tail().searched == 4699193262664056832


def test_a_binary_model_without_a_checksum_is_read(folder, tmp_path):
    lines = (folder / "models.cm").read_text().splitlines(keepends=True)
    (tmp_path / "a.cm").write_text("".join(line for line in lines if not line.startswith("CKSUM")))
    consume("cmconvert", "-b", "-o", tmp_path / "b.cm", tmp_path / "a.cm")
    assert [model.summary[:7] for model in models(tmp_path / "b.cm")] == [
        model.summary[:7] for model in models(folder / "models.cm")
    ]


def test_a_family_that_is_newer_than_the_library_has_its_type_and_clan(folder, tmp_path):
    (tmp_path / "a.cm").write_text((folder / "models.cm").read_text().replace("RF90001", "RF04358"))
    motif = rnamotif.load_motifs(tmp_path / "a.cm")[0]
    assert (motif.rna_type, motif.clan) == ("Intron", "CL00155")


def test_an_interrupted_conversion_goes_on_where_it_stopped(folder, tmp_path, monkeypatch):
    def convert(task):
        tried.append(task.model.summary.name)
        if len(tried) == 2:
            raise KeyboardInterrupt
        return descriptor_of(task)

    tried, text = [], (folder / "models.cm").read_text()
    monkeypatch.setattr(conversion, "descriptor_of", convert)
    # With a description of their own, these models are in no cache yet.
    (tmp_path / "a.cm").write_text(text.replace("DESC     the", f"DESC     {uuid.uuid4()}"))
    with pytest.raises(KeyboardInterrupt):
        rnamotif.load_motifs(tmp_path / "a.cm")
    assert len(rnamotif.load_motifs(tmp_path / "a.cm")) == 3
    assert tried == ["single", "triple", "triple", "cousin"]


def test_two_models_of_one_name_are_both_kept(folder, tmp_path):
    (tmp_path / "a.cm").write_text((folder / "models.cm").read_text().replace("cousin", "single"))
    assert [it.name for it in rnamotif.load_motifs(tmp_path / "a.cm")][::2] == [
        "single",
        "single-2",
    ]


@pytest.mark.parametrize(
    ("name", "spoil", "says"),
    [
        ("models.cm", lambda it: it[: len(it) * 9 // 10], r"line [\d,]+: .*cut short"),
        ("models.cm", lambda it: it[:3000], r"line \d\d: .*cut short"),
        ("models.cm", lambda it: it[:-3], "cut short"),
        ("binary.cm", lambda it: it[:-3], r"byte [\d,]+: .*cut short"),
        ("binary.cm", lambda it: gzip.compress(it)[:-99], "truncated"),
        ("models.cm", lambda it: it.replace(b"[ MATL ", b"[ MATR ", 1), r"line \d\d: a state"),
        ("models.cm", lambda it: it.replace(b"CLEN     ", b"CLEN     1", 1), "positions, and says"),
        ("models.cm", lambda it: it.replace(b"GA       22.00", b"GA       x", 1), "a number"),
        ("models.cm", lambda it: b"INFERNAL-1 [1.0]\n" + it, "Infernal 1.0"),
        ("models.cm", lambda it: it[it.index(b"HMMER3") :], "a profile of HMMER"),
        ("binary.cm", lambda it: it[it.index(bytes.fromhex("baedede8")) :], "a profile of HMMER"),
    ],
)
def test_a_fault_gets_one_message(folder, tmp_path, name, spoil, says):
    (tmp_path / "bad.cm").write_bytes(spoil((folder / name).read_bytes()))
    with pytest.raises(rnamotif.DescriptorError, match=f"bad.cm.*{says}"):
        rnamotif.load_motifs(tmp_path / "bad.cm")


@pytest.mark.parametrize("size", [150_000, 2**31 - 1])
def test_a_size_that_is_only_claimed_takes_no_memory(folder, size):
    data = (folder / "binary.cm").read_bytes()
    tracemalloc.start()
    with pytest.raises(rnamotif.DescriptorError):
        list(each_model(data[:8] + struct.pack("<I", size) + data[12:], "a.cm"))
    assert tracemalloc.get_traced_memory()[1] < 10 * len(data)
    tracemalloc.stop()


@pytest.mark.parametrize("name", ["models.cm", "binary.cm"])
def test_fuzzing_gives_a_motif_or_a_clear_error(folder, name):
    data, chooser = (folder / name).read_bytes(), random.Random(name)
    data = data[: data.index(data[:4], 4)]
    (whole,), refused, changed = each_model(data, name), 0, []
    for _ in range(400):
        try:
            read = list(each_model(mutated(data, chooser), name))
        except rnamotif.DescriptorError:
            refused += 1
        else:
            changed += [it for it in read if not np.array_equal(it.transitions, whole.transitions)]
    assert 100 < refused < 400
    for model in changed[:8]:
        assert rnamotif.parse_motifs(descriptor_of(Task(model, {}, False)), notify=print)
