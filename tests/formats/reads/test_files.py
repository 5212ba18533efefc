"""Records come out as they went in, and mates stay together, however the files are written."""

import gzip
import lzma
import os
import threading
import tracemalloc
from contextlib import contextmanager
from itertools import chain
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif import SequenceError
from rnamotif.formats.reads import batches
from rnamotif.formats.sequences import stream

WORD = "GGACT"
HIT, MISS = f"AA{WORD}AA", "A" * 9


@contextmanager
def in_pieces(size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batches, "BATCH_BYTES", size)
        patch.setattr(stream, "PIECE_SIZE", size)
        yield


def read(name, letters=HIT):
    return f"@{name}\n{letters}\n+\n{'I' * len(letters)}\n"


def odd_record(rng, name, is_fastq, newline):
    """Returns a record's text, and whether it has the word."""
    letters = "".join(rng.choices("ACNac", k=rng.choice([0, 1, 30, 300])))
    if has_hit := rng.random() < 0.4:
        letters = letters[:20] + rng.choice([WORD, "ggacu"]) + letters[20:]
    width = rng.choice([7, 1000])

    def wrapped(text):
        return [text[at : at + width] + rng.choice(["", " "]) for at in range(0, len(text), width)]

    header = name + rng.choice(["", " a>b @c", "\tBC:Z:é", " 1:N:0"])
    if is_fastq:
        scores = "".join(rng.choices("@+>I#", k=len(letters)))
        separator = rng.choice(["+", f"+{name}"])
        lines = [f"@{header}", *(wrapped(letters) or [""]), separator, *(wrapped(scores) or [""])]
    else:
        lines = [f">{header}", *rng.choice([[], [";a > comment"]]), *wrapped(letters)]
    return (newline.join(lines) + newline * rng.choice([1, 1, 2])).encode(), has_hit


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@settings(max_examples=80)
@given(
    seed=st.integers(0, 1 << 30),
    layout=st.sampled_from(["single", "two files", "interleaved"]),
    size=st.sampled_from([1, 13, 700, 1 << 20]),
)
def test_records_pass_unchanged(folder, seed, layout, size):
    rng = Random(seed)
    style = rng.random() < 0.7, rng.choice(["\n", "\r\n", "\r"])
    mates = ["/1"] if layout == "single" else ["/1", "/2"]
    rows = [[odd_record(rng, f"r{n}{mate}", *style) for mate in mates] for n in range(seed % 9)]
    files = zip(*rows, strict=True) if layout == "two files" else [chain(*rows)]
    paths = [folder / "R1", folder / "R2"][: 1 + (layout == "two files")]
    for path, records in zip(paths, files if rows else [[]] * len(paths), strict=True):
        text = rng.choice([b"", b"\xef\xbb\xbf", b"\n"]) + b"".join(text for text, _ in records)
        path.write_bytes(rng.choice([bytes, gzip.compress])(text))
    options = {"output": folder / "kept", "other_output": folder / "rest"}
    rule = any
    if layout != "single":
        rule = rng.choice([any, all])
        options |= {"interleaved": True, "paired_output": folder / "mates"}
        options["pair_filter"] = "any" if rule is any else "both"
    with in_pieces(size):
        counts = rnamotif.grep(WORD, *paths, strand="plus", threads=2, **options)
    kept = [row for row in rows if rule(has_hit for _, has_hit in row)]
    assert counts.selected == len(kept)
    for mate, name in enumerate(["kept", "mates"][: len(mates)]):
        assert (folder / name).read_bytes() == b"".join(row[mate][0] for row in kept)
    rest = [text for row in rows if row not in kept for text, _ in row]
    assert (folder / "rest").read_bytes() == b"".join(rest)


def test_a_missing_final_newline_is_supplied(tmp_path):
    for name in "12":
        (tmp_path / name).write_text(read(f"a/{name}").rstrip())
    rnamotif.grep(WORD, tmp_path / "1", tmp_path / "2", output=tmp_path / "out", interleaved=True)
    assert (tmp_path / "out").read_text() == read("a/1") + read("a/2")


@pytest.mark.parametrize(("ending", "module"), [(".gz", gzip), (".xz", lzma)])
@pytest.mark.parametrize("count", [0, 5000])
def test_compressed_output(tmp_path, ending, module, count):
    text = "".join(read(number) for number in range(count))
    (tmp_path / "in").write_text(text + read("last", MISS))
    rnamotif.grep(WORD, tmp_path / "in", output=(output := tmp_path / f"out.fq{ending}"))
    assert module.decompress(output.read_bytes()).decode() == text
    assert rnamotif.grep(WORD, output).reads == count


THREE = read("a") + read("b") + read("c")


@pytest.mark.parametrize("size", [5, 1 << 20])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (
            [THREE, read("a") + read("c")],
            "R1, line 5: the mates are out of step: read 2 is 'b', but that of R2 is 'c'",
        ),
        ([THREE + read("d"), THREE], "R1, line 13: read 4, 'd', has no mate, because R2 ends"),
        ([THREE, THREE + read("d")], "R2, line 13: read 4, 'd', has no mate, because R1 ends"),
        (["", THREE], "R2, line 1: read 1, 'a', has no mate"),
        ([read("a") * 2 + THREE], "R1, line 9: .* read 3 is 'a', but the next read is 'b'"),
        ([read("a") * 3], "R1, line 9: read 3, 'a', has no mate, because the file ends"),
        ([THREE, THREE[:-4]], "R2, line 1[23]: the FASTQ file is truncated"),
        ([THREE, THREE.replace("@c\nA", "@c\n")], "R2, line 12: the FASTQ quality line"),
        ([THREE, THREE.replace("@c", "c")], "R2, line 9: expected '@'"),
        ([THREE, THREE.replace("@c\nA", "@c\nE")], "R2, line 10: 'E' is not a nucleotide"),
        ([THREE, ">a\nA\n>b\nA\n>c\nA\n"], "one is FASTA and one FASTQ"),
        ([">a\nAC\n>a\nAC>b\nAC\n"], "R1, line 4: '>' follows sequence"),
        ([">a\nAC\n>?5\nAC\n"], "a line of gap or structure"),
        (["ACGTACGT\n"], "R1: there is no '>' or '@' header"),
        (["ACGT\n>a\nAC\n>a\nAC\n"], "sequence before the first '>' header"),
        (["LOCUS       a\n"], "R1: this is GenBank"),
    ],
)
def test_faults_name_their_place_and_leave_no_output(
    tmp_path, monkeypatch, texts, message, newline, size
):
    monkeypatch.chdir(tmp_path)
    names = ["R1", "R2"][: len(texts)]
    for name, text in zip(names, texts, strict=True):
        (tmp_path / name).write_text(text, newline=newline)
    with in_pieces(size), pytest.raises(SequenceError, match=message):
        rnamotif.grep(WORD, *names, output="a", paired_output="b", summary="c", interleaved=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == names


def test_one_program_can_feed_two_named_pipes(tmp_path):
    paths = tmp_path / "R1", tmp_path / "R2"
    for path in paths:
        os.mkfifo(path)

    def feed():
        # The second mates are far longer, and more than a pipe holds.
        with paths[0].open("w", 1) as first, paths[1].open("w", 1) as second:
            for number in range(2000):
                first.write(read(number))
                second.write(read(number, "A" * 1000))

    threading.Thread(target=feed, daemon=True).start()
    assert rnamotif.grep(WORD, *paths).pairs_with_hit == 2000


@pytest.mark.parametrize("kind", ["pattern", "descr"])
def test_reads_without_any_hit_are_not_held(tmp_path, kind):
    (descriptor := tmp_path / "word.descr").write_text(f'descr ss(seq="^{WORD}$")\n')
    motifs = rnamotif.load_motifs(WORD if kind == "pattern" else descriptor)
    peaks = []
    for count in 10, 40_000:
        (tmp_path / "in").write_text(read("a", "A" * 100) * count)
        tracemalloc.start()
        with in_pieces(1 << 15):
            assert rnamotif.grep(motifs, tmp_path / "in", threads=1).reads == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < (tmp_path / "in").stat().st_size / 4
