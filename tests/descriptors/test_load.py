"""Descriptors as people have them, and the files that are none."""

import bz2
import gzip
import lzma
import os

import pytest

from rnamotif.errors import DescriptorError
from rnamotif.loading import (
    bundled,
    load_motif,
    load_motifs,
    parse_motifs,
    read_descriptor,
    to_des,
)
from rnamotif.motif.limits import MAX_BYTES

NATIVE = "motif caf\xe9\nhelix h 3 mispair-cost=2  # \xb5\n  string s GN*A\nclose h\n"
RNABOB = "# \xb5\nh1 s1 h1'\nh1 0:1 NNN:NNN\ns1 0 GN*A\n"
FASTA = b">chr1\nACGT\n"

FORMS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 LE, no BOM": lambda text: text.encode("utf-16-le"),
    "UTF-16 BE, no BOM": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.replace(" ", "\xa0").encode("latin-1"),
    "Windows-1252": lambda text: (
        text.replace("'", "\u2019").replace("-", "\u2013").encode("cp1252")
    ),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR CR LF": lambda text: text.replace("\n", "\r\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "odd spaces": lambda text: text.replace(" ", "\u200b\xa0\u2009").encode(),
    "zero-width": lambda text: "\u200b".join(text).encode(),
    "colours": lambda text: "\x1b[1;32m{}\x1b[0m".format(text.replace(" ", "\x1b[m ")).encode(),
    "typeset": lambda text: text.translate(str.maketrans("'-*", "\u2032\u2212\u2217")).encode(),
}


@pytest.mark.parametrize("text", [NATIVE, RNABOB], ids=["native", "rnabob"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_motif_and_line_numbers(tmp_path, form, text):
    path = tmp_path / "my.des"
    path.write_bytes(FORMS[form](text))
    assert load_motifs(path) == parse_motifs(text, "my.des")
    assert parse_motifs(to_des(*read_descriptor(path)), "my.des") == load_motifs(path)
    path.write_bytes(FORMS[form](text + "\n\nnonsense"))
    with pytest.raises(DescriptorError, match="line 7"):
        load_motifs(path)


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (FASTA, "swapped"),
        (FASTA.decode().encode("utf-16"), "swapped"),
        (FASTA + b"A" * MAX_BYTES, "swapped"),
        (gzip.compress(FASTA, mtime=0), "swapped"),
        (bz2.compress(FASTA), "swapped"),
        (lzma.compress(FASTA), "swapped"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "swapped"),
        (b"@read\nACGT\n+\nIIII\n", "swapped"),
        (b"LOCUS       X 4 bp\n", "swapped"),
        (b"ID   X; SV 1;\n", "swapped"),
        (b"acgtacgtacgtacgt\n", "swapped"),
        (b"# STOCKHOLM 1.0\nx ACGU\n//\n", "rnamotif build"),
        (b">x\r\nGGGAAA\r\nACCC\r\n(((....))) (-1.20)\r\n", "structure.*rnamotif build"),
        (b"aGGGAAACCC\n.(((...)))\n", "structure.*rnamotif build"),
        (b"<!DOCTYPE html>\n", "HTML"),
        (b"{\\rtf1 motif", "plain text"),
        (b"\x7fELF\x02\0\0\0", "binary"),
        (b"", "no motif"),
        (b"# only this\n", "no motif"),
        (b"string s A\n" + b" " * MAX_BYTES, "limit of 64 MiB"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_other_files_are_told_apart(tmp_path, data, says):
    (tmp_path / "given").write_bytes(data)
    with pytest.raises(DescriptorError, match=f"(?s)given.*{says}"):
        load_motifs(tmp_path / "given")


def test_an_iupac_pattern_is_a_motif_and_a_mistyped_name_is_not():
    for pattern in "UGUANAUA", "tgtanata":
        assert load_motifs(pattern) == parse_motifs(f"motif {pattern}\nstring pattern UGUANAUA")
    assert load_motif("TRNA").name == "trna"
    for name in "rrna", "tmRNA":
        with pytest.raises(DescriptorError, match="no file or bundled motif"):
            load_motif(name)


def test_a_file_wins_over_a_bundled_name_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ire").write_text("motif mine\nstring s A")
    (tmp_path / "trna-tight").mkdir()
    assert (load_motif("ire").name, load_motif("trna-tight").name) == ("mine", "trna-tight")


@pytest.mark.parametrize(
    ("source", "says"),
    [("ire.des", 'Did you mean "ire"'), ("", "no file"), (".", "directory"), ("x" * 999, "long")],
    ids=["near", "blank", "folder", "long"],
)
def test_a_source_that_cannot_be_read(tmp_path, monkeypatch, source, says):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(DescriptorError, match=says):
        load_motifs(source)


def test_a_nameless_motif_is_named_after_its_file(tmp_path):
    path = tmp_path / "my\tloop #2.v1.des"
    path.write_text("string s A")
    assert load_motif(path).name == "my_loop_2.v1"


def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, RNABOB.encode())
    os.close(writing)
    assert load_motifs(f"/dev/fd/{reading}") == parse_motifs(RNABOB)
    os.close(reading)


def test_load_motif_wants_exactly_one(tmp_path):
    (tmp_path / "two.des").write_text("motif a\nstring s A\nmotif b\nstring s C")
    with pytest.raises(DescriptorError, match=r"2 motifs \(a, b\)"):
        load_motif(tmp_path / "two.des")


@pytest.mark.parametrize("name", bundled())
def test_a_bundled_motif_bears_its_name_and_a_description(name):
    motif = load_motifs(name)[0]
    assert motif.name == name and motif.description
