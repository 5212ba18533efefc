"""No output of any command replaces, extends or removes one of its inputs."""

import subprocess
import sys

import pytest

from rnamotif.formats.hits.target import open_output
from rnamotif.formats.sequences.reader import Reader

DESCR = "descr h5(len=4) ss(len=4) h3\n"
FILES = {
    "x.fa": ">a\nGGGGAAAACCCC\n",
    "m": "string s GGGG\n",
    "y.descr": DESCR,
    "outer.descr": "#include 'middle.inc'\n",
    "middle.inc": "#include 'y.descr'\n",
    "x.sto": "# STOCKHOLM 1.0\na GGGGAAAACCCC\n#=GC SS_cons ((((....))))\n//\n",
    "hits.txt": "#RM scored\n",
    "out/.rnamotif-lock": "",
    "out/hits/g.fa": ">a\nGGGG\n",
    "out/summary.tsv": "x.fa\n",
}


def run(folder, command):
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "soft.fa").symlink_to("x.fa")
    (folder / "hard.fa").hardlink_to(folder / "x.fa")
    module = "rnamotif.cli." if command.startswith("rmprune") else "rnamotif "
    line = f"'{sys.executable}' -m {module}{command}"
    return subprocess.run(line, shell=True, cwd=folder, input="", capture_output=True, text=True)


@pytest.mark.parametrize(
    "command",
    [
        "search m - -o x.fa < x.fa",
        "search m /dev/stdin -o x.fa < x.fa",
        "search - x.fa -o m < m",
        "search m x.fa -o soft.fa",
        "search m hard.fa -o x.fa",
        "search m x.fa >> x.fa",
        "search m x.fa -o /dev/stdout >> x.fa",
        "search outer.descr x.fa -o y.descr",
        "convert y.descr -o y.descr",
        "convert outer.descr -o middle.inc",
        "show m -o m",
        "explain outer.descr x.fa --loosened y.descr",
        "build - -o x.sto < x.sto",
        "build x.sto --genome x.fa -o x.fa",
        "calibrate m x.fa >> m",
        "rnabob m x.fa >> x.fa",
        "-descr y.descr -xdfname x.fa x.fa",
        "-descr y.descr -xdfname x.fa < x.fa",
        "-descr outer.descr -c -xdfname y.descr",
        "rmprune hits.txt >> hits.txt",
        "batch m out/hits/g.fa -o out -f fasta",
        "batch m --list out/summary.tsv -o out",
    ],
)
def test_refused(tmp_path, command):
    done = run(tmp_path, command)
    assert done.returncode == 1 and done.stderr.endswith(": it is one of the inputs\n")
    assert {name: (tmp_path / name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    "command", ["search m x.fa -o hits.txt", "search m x.fa -o hits.txt < hits.txt"]
)
def test_a_file_that_is_not_read_is_replaced(tmp_path, command):
    assert run(tmp_path, command).returncode == 0
    assert "\na\t1\t4\t+\tm\t" in (tmp_path / "hits.txt").read_text()


def test_python_programs_are_not_guarded(tmp_path):
    (path := tmp_path / "x.fa").write_text(FILES["x.fa"])
    list(Reader().files([path]))
    with open_output(path) as sink:
        sink.write(b"new")
    assert path.read_text() == "new"
