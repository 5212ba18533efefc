"""`rnamotif search` as a shell sees it."""

import os
import pty
import signal
import subprocess
import sys

import pytest

from tests.conftest import COMMAND, ROOT

ECOLI = ROOT / "data/ecoli_k12.fa.gz"
HAIRPIN = "motif hairpin\nhelix stem 4 pairs=wc\nstring loop GAAA mismatches=1\nclose stem\n"
HEADER = "seq_id\tstart\tend\tstrand\tmotif\tcost\tsequence\tstructure\n"
FASTA = ">one first record\nttGGACGAAAGUCCtt\n>two\nGGACTTGCGTCC\n"
ROWS = (
    "one\t3\t14\t+\thairpin\t0\tGGACGAAAGTCC\t((((....))))\n"
    "two\t1\t12\t-\thairpin\t1\tGGACGCAAGTCC\t((((....))))\n"
)


@pytest.fixture
def hairpin(tmp_path):
    (tmp_path / "hairpin.des").write_text(HAIRPIN)
    return tmp_path / "hairpin.des"


def start(*arguments, **streams):
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | streams
    return subprocess.Popen([*COMMAND, "search", *map(str, arguments)], **streams)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], HEADER + ROWS),
        (["--no-header"], ROWS),
        (["--best", "--no-filter", "--consistency", "ac", "--chunk-size", "5"], HEADER + ROWS),
        (["--top", "1"], HEADER + ROWS.splitlines(True)[0]),
        (["--max-cost", "0"], HEADER + ROWS.splitlines(True)[0]),
        (["--strand", "minus"], HEADER + ROWS.splitlines(True)[1]),
        (["--strand", "minus", "--max-cost", "0"], HEADER),
    ],
)
def test_rows(cli, hairpin, flags, expected):
    done = cli("search", hairpin, "-", *flags, input=FASTA)
    assert (done.returncode, done.stdout) == (0, expected)


def test_a_hit_across_the_origin_ends_past_the_length(cli, hairpin):
    done = cli("search", hairpin, "-", "--circular", "--no-header", input=">c\nAAGTCCTTGGACGA\n")
    assert done.stdout == "c\t9\t20\t+\thairpin\t0\tGGACGAAAGTCC\t((((....))))\n"


def test_masked_letters_are_in_no_hit_not_even_in_a_spacer(cli, tmp_path):
    (tmp_path / "m.des").write_text("string a GGAG\nspacer gap 3\nstring b CCAT\n")
    fasta = ">x\nGGAGAaACCATGGAGAAACCAT\n"
    done = cli("search", tmp_path / "m.des", "-", "--skip-masked", "--no-header", input=fasta)
    assert [line.split("\t")[1] for line in done.stdout.splitlines()] == ["12"]


def test_hits_before_a_bad_file_are_not_lost(cli, hairpin, tmp_path):
    (tmp_path / "good.fa").write_text(FASTA)
    (tmp_path / "bad.fa").write_text("<html></html>")
    for flags in [], ["--best"]:
        done = cli("search", hairpin, "good.fa", "bad.fa", *flags, cwd=tmp_path)
        assert (done.returncode, done.stdout) == (1, HEADER + ROWS)
        assert "bad.fa" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["ire", "absent.fa"], 1, "absent.fa"),
        (["irre", ECOLI], 1, "ire"),
        (["ire", ECOLI, "--all", "--best"], 2, "exclude"),
        (["ire", ECOLI, "--top", "0"], 2, "--top"),
        (["-", "-"], 2, "standard input"),
        (["ire", ECOLI, "--no-filter", "--consistency=ac", "--chunk-size=99000000"], 1, "4 GiB"),
    ],
)
def test_refusals(cli, arguments, status, words):
    done = cli("search", *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert words in done.stderr and "Traceback" not in done.stderr


def test_an_input_is_not_overwritten(cli, hairpin, tmp_path):
    (tmp_path / "genome.fa").write_text(FASTA)
    done = cli("search", hairpin, "genome.fa", "-o", "./genome.fa", cwd=tmp_path)
    assert done.returncode == 1 and "one of the inputs" in done.stderr
    assert (tmp_path / "genome.fa").read_text() == FASTA


@pytest.mark.parametrize(
    ("name", "flags", "noted"),
    [
        ("a.csv", [], True),
        ("a.JSON.gz", [], True),
        ("a.csv", ["-f", "tsv"], False),
        ("a.txt", [], False),
    ],
)
def test_a_name_that_promises_another_format_gets_a_note(cli, hairpin, name, flags, noted):
    done = cli("search", hairpin, "-", "-o", hairpin.with_name(name), *flags, input=FASTA)
    assert ("this is TSV" in done.stderr) is noted


def test_a_motif_that_matches_everywhere_gets_a_warning(cli, hairpin, tmp_path):
    (tmp_path / "loose.des").write_text("string any NRN\n")
    assert "everywhere" in cli("search", tmp_path / "loose.des", "-", input=FASTA).stderr
    assert "everywhere" not in cli("search", hairpin, "-", input=FASTA).stderr


def test_stats_go_to_standard_error(cli, hairpin):
    done = cli("search", hairpin, "-", "--stats", input=FASTA)
    stats = dict(line.split()[:2] for line in done.stderr.splitlines())
    assert done.stdout == HEADER + ROWS
    assert stats["found"] == "2" and {"positions", "windows", "nodes", "solving"} <= set(stats)


@pytest.mark.parametrize("flags", [[], ["--best"]])
def test_hits_stream_while_the_input_is_open_and_ctrl_c_is_quiet(hairpin, flags):
    with start(hairpin, "-", "--no-header", *flags) as process:
        process.stdin.write((FASTA + ">three\n" + "A" * 10_000 + "\n").encode())
        process.stdin.flush()
        assert process.stdout.readline().startswith(b"one\t3\t14")
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


def test_it_ends_with_its_reader_even_with_no_hit_to_write(hairpin):
    with start(hairpin, "-") as process:
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


def test_a_terminal_gets_a_progress_bar_that_is_wiped(hairpin):
    screen, terminal = pty.openpty()
    with start(hairpin, "-", stderr=terminal, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(terminal)
        while b"searching" not in os.read(screen, 4096):
            pass
        assert process.communicate(FASTA.encode())[0].decode() == HEADER + ROWS
    assert os.read(screen, 1 << 16).endswith(b"\r\x1b[K")
    os.close(screen)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"llvmlite", "numpy", "numba", "Bio", "rich"}),
        (["search", "trna", ECOLI, "--best"], {"numpy", "numba", "Bio", "rich"}),
    ],
)
def test_nothing_heavy_is_imported(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported and not imported & unwanted
