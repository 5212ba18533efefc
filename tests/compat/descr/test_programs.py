"""The command lines of rnamotif -descr, rmprune and rmfmt."""

import subprocess
import sys

import pytest

HEAD = "#RM scored\n#RM descr h5 ss h3\n#RM dfile x.descr\n"


def piped(program, text, *flags):
    command = [sys.executable, "-m", f"rnamotif.cli.{program}", *flags]
    return subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)


def test_a_pipeline(cli, tmp_path):
    (tmp_path / "x.descr").write_text("descr h5(minlen=3, maxlen=4) ss(minlen=n, maxlen=6) h3\n")
    fasta = ">gi|1|gb|A1|LOC a hairpin\nAGGACGAAAGTCCA\n"
    done = cli("-Dn=4", "-Dchk_both_strs=0", "-descr", "x.descr", input=fasta, cwd=tmp_path)
    assert done.stderr == "x.descr: complete descr length: min/max = 10/14\n"
    assert done.stdout.count(">") == 3
    pruned = piped("rmprune", done.stdout).stdout
    assert piped("rmfmt", pruned, "-l").stdout == HEAD + "LOC 0.000 0 2 12 ggac gaaa gtcc\n"
    assert piped("rmfmt", pruned, "-a", "-la").stdout == ">A1_2d 0.000 a hairpin\nggac|gaaa|gtcc\n"


@pytest.mark.parametrize(("scores", "order"), [("1 5 3", "bca"), ("1,x 5,x 3,x", "abc")])
def test_rmfmt_sorts_by_score_only_if_all_are_numbers(scores, order):
    hits = (f">{it} \n{it} {x} 0 1 3 g a c\n" for it, x in zip("abc", scores.split(), strict=True))
    lines = piped("rmfmt", HEAD + "".join(hits)).stdout.splitlines()[3:]
    assert "".join(line[0] for line in lines) == order


def test_bad_input_gets_one_message(cli):
    done = piped("rmprune", HEAD + ">a \na 0.000 0 1 3 g a\n")
    assert done.returncode == 1 and "line 5: this is not a hit of 3 elements" in done.stderr
    done = piped("rmfmt", HEAD.replace("\n", "\r"))
    assert done.returncode == 1 and "carriage return" in done.stderr
    done = cli("-descr", "x.descr", "-bogus")
    assert done.returncode == 1 and "there is no option -bogus" in done.stderr


def test_a_cached_syntax_tree_follows_the_text_and_names_the_right_file(cli, tmp_path):
    def search(name, text):
        (tmp_path / name).write_text(text)
        return cli("-descr", name, input=">a\nACGAAAGT\n", cwd=tmp_path)

    hairpin = "parms chk_both_strs=0; descr h5(len=2) ss(len={}) h3\n"
    first, again, edited = (search("x.descr", hairpin.format(size)) for size in (4, 4, 5))
    assert first.stdout == again.stdout and "ac gaaa gt" in again.stdout
    assert edited.returncode == 0 and ">" not in edited.stdout
    for name in "one.descr", "other.descr":
        assert f"{name}, line 2" in search(name, "descr\n h5(len='x') ss h3\n").stderr
