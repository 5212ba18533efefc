"""Files as people have them, through the real command."""

import bz2
import gzip
import lzma
import subprocess

import pytest

from tests.conftest import COMMAND
from tests.formats.sequences.reading import FASTA, dna, wrapped
from tests.formats.sequences.test_fasta import CLEAN_FORMS
from tests.formats.sequences.test_formats import EXPECTED, written
from tests.formats.sequences.test_streams import bgzip, checked_zstd

MOTIF = "motif hairpin\nhelix stem 4 mispairs=1\n  string loop GNRA\nclose stem\n"
PACKERS = [gzip.compress, bgzip, bz2.compress, lzma.compress, checked_zstd]


@pytest.fixture(scope="module")
def motif(tmp_path_factory):
    path = tmp_path_factory.mktemp("command") / "hairpin.des"
    path.write_text(MOTIF)
    return path


def hits_of(cli, motif, *arguments, **options):
    done = cli("search", motif, *arguments, "--no-header", **options)
    assert done.returncode == 0, done.stderr
    assert done.stdout
    return done.stdout, done.stderr


def test_every_form_and_compression_gives_the_clean_hits(cli, motif, tmp_path):
    forms = [x.encode() if isinstance(x, str) else x for x in CLEAN_FORMS.values()]
    forms += [pack(FASTA.encode()[:99]) + pack(FASTA.encode()[99:]) for pack in PACKERS]
    paths = [tmp_path / f"{number}.txt" for number in range(len(forms))]
    for path, content in zip(paths, forms, strict=True):
        path.write_bytes(content)
    hits, told = hits_of(cli, motif, *paths)
    assert hits == hits_of(cli, motif, "-", input=FASTA)[0] * len(forms)
    assert told.startswith("rnamotif: warning: duplicate id 'one'")
    assert told.count("\n") == 1


@pytest.mark.parametrize(
    ("format", "pack"),
    [("fastq", gzip.compress), ("genbank", lzma.compress), ("embl", checked_zstd)],
)
def test_other_formats_through_a_pipe(cli, motif, format, pack):
    fasta = "".join(f">{header}\n{sequence}\n" for header, sequence in EXPECTED)
    piped = hits_of(cli, motif, "-", input=pack(written(format).encode()))
    assert piped == hits_of(cli, motif, "-", input=fasta)


def test_a_bare_sequence_with_gaps_gets_a_note_for_each(cli, motif):
    hits, told = hits_of(cli, motif, "-", input="--cc-ggaca..ugcgaaa-gcau\n")
    assert "sequence\t7\t18\t+\thairpin\t0\tATGCGAAAGCAT\t((((....))))\n" in hits
    assert len(told.splitlines()) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(f">a\n{wrapped(dna(9000))}".encode())[:-500], "truncated"),
        (b">p\nMKVLAAGIV\n", "protein"),
        (b"<html><body>Not Found", "HTML"),
        (bytes(range(256)), "binary"),
    ],
    ids=["truncated", "protein", "HTML", "binary"],
)
def test_a_bad_file_after_a_good_one_is_exit_1_and_no_output(cli, motif, tmp_path, content, cause):
    (tmp_path / "good.fa").write_text(FASTA)
    (tmp_path / "bad.fa").write_bytes(content)
    done = cli("search", motif, "good.fa", "bad.fa", "-o", "hits.bed", cwd=tmp_path)
    (message,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert message.startswith("Error: bad.fa")
    assert cause in message
    assert {path.name for path in tmp_path.iterdir()} == {"good.fa", "bad.fa"}


@pytest.mark.parametrize("threads", ["1", "3"])
@pytest.mark.parametrize(
    ("text", "output", "cause"),
    [(">p\nMKVLE\n", "-", "protein"), (FASTA * 2, "/dev/full", "No space left")],
    ids=["reading", "writing"],
)
def test_an_error_does_not_wait_for_open_standard_input(motif, text, output, cause, threads):
    call = [*COMMAND, "search", motif, "-", "-o", output, "--threads", threads]
    with subprocess.Popen(call, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(text.encode())
        process.stdin.flush()
        assert process.wait(timeout=30) == 1
        (message,) = process.stderr.read().decode().splitlines()
    assert cause in message
