"""Warnings about descriptors that are valid, but can hardly be meant."""

import pytest

from rnamotif import load_motifs, parse_motifs
from rnamotif.descriptors.bundled import bundled

LOOP = "\nspacer l 4\nclose a\n"


def notes_of(text):
    notes = []
    parse_motifs(text, "my.des", notify=notes.append)
    return notes


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("helix a GGAC:CCUG" + LOOP, 1, "cannot pair"),
        ("helix a AAA:CCC mispairs=1 mismatches=1" + LOOP, 1, "cannot pair"),
        ("helix a GG:UU pairs=wc" + LOOP, 1, "cannot pair"),
        ("h1 s1 h1'\nh1 0:0 GGAC:CCUG\ns1 0 NNNN\n", 2, "cannot pair"),
        ("string s GNRA mismatch-cost=2\n", 1, "Add mismatches=1"),
        ("string s GNRA mismatches=1 indel-cost=2\n", 1, "Add indels=1"),
        ("helix a 4 mispair-cost=3" + LOOP, 1, "Add mispairs=1"),
        ("helix a 4 bulge-cost=3" + LOOP, 1, "Add bulges=1"),
        ("string s G\nspacer l 3..8 long=2\n", 2, "ideal="),
        ("string s G\nspacer l 3..8\nspan s l 4..6 cap=2\n", 3, "ideal="),
    ],
)
def test_a_doubt_names_its_line(text, line, says):
    [note] = notes_of(text)
    assert note.startswith(f"warning: my.des, line {line}: ") and says in note


@pytest.mark.parametrize(
    "text",
    [
        "helix a GGAC:GUCC" + LOOP,
        "helix a GG*:*UU" + LOOP,
        "helix a AAA:CCC mispairs=2 mismatches=1" + LOOP,
        "helix a AAA:CCC mismatches=3" + LOOP,
        "string s GNRA insertions=1 indel-cost=2\nspacer l 3..8 ideal=3 long=2\n",
    ],
)
def test_what_has_an_effect_passes_in_silence(text):
    assert not notes_of(text)


def test_no_bundled_motif_is_doubted():
    notes = []
    for path in bundled().values():
        load_motifs(path, notify=notes.append)
    assert not notes


@pytest.mark.parametrize("command", ["search - a.fa", "show -", "calibrate -", "convert -"])
def test_commands_print_the_warning(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.fa").write_text(">a\nACGT\n")
    done = cli(*command.split(), input="helix a GGAC:CCUG" + LOOP)
    assert done.stderr.startswith("rnamotif: warning: standard input, line 1: the strands")
