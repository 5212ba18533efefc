"""Which columns become positions: reference columns, and rows that are fragments."""

import random
from dataclasses import replace

import pytest

import rnamotif
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.building.consensus import Consensus
from rnamotif.loading import parse_motifs
from tests.learn.building.families import STRUCTURE, aligned, letters, members, stockholm

WIDTH = len(STRUCTURE)


def with_flanks(rows, marks="x" * WIDTH):
    chooser = random.Random(0)
    rows = [letters(chooser, 20) + row + letters(chooser, 20) for row in rows]
    text = stockholm(rows, "." * 20 + STRUCTURE + "." * 20)
    return text.replace("//", f"#=GC RF {'.-' * 10}{marks}{'~_' * 10}\n//")


def cut(row, start, end):
    return ("-" * start + row[start:end]).ljust(len(row), "-")


def test_the_rf_line_gives_the_positions(tmp_path):
    (path := tmp_path / "x.sto").write_text(with_flanks(members(10), "A" * 6 + "." + "g" * 46))
    [family] = read_alignments(str(path))
    consensus = Consensus(family)
    assert consensus.columns.tolist() == [at for at in range(20, 20 + WIDTH) if at != 26]
    assert len(consensus.pairs) == len(family.pairs) - 1
    assert len(Consensus(replace(family, reference=None))) > WIDTH + 30


def test_an_option_ignores_the_rf_line(cli, tmp_path):
    (path := tmp_path / "x.sto").write_text(with_flanks(members(10)))
    [marked], [whole] = rnamotif.build(path), rnamotif.build(path, ignore_rf=True)
    assert parse_motifs(cli("build", path, "--ignore-rf").stdout) == [whole]
    assert "# columns 21..26\n" in cli("build", path).stdout and marked != whole


def test_a_reference_column_may_have_no_letter():
    rows = ["-" + row[1:15] + "-" + row[16:] for row in members(10)]
    built = build_motif(replace(aligned(rows), reference=tuple(range(WIDTH))))
    assert built.threshold.found == built.threshold.tried == 10


@pytest.mark.parametrize(("whole", "pieces"), [(2, 2), (2, 3), (0, 3)])
def test_fragments_are_learned_from_and_not_tried(whole, pieces):
    rows = members(24)
    ends = [WIDTH * piece // pieces for piece in range(pieces + 1)]
    rows[whole:] = [cut(row, *ends[at % pieces :][:2]) for at, row in enumerate(rows[whole:])]
    family = aligned(rows)
    assert family.fragments.tolist() == [False] * whole + [True] * (24 - whole)
    assert {*range(23), *range(33, WIDTH)} <= set(Consensus(family).columns.tolist())
    chosen = build_motif(family).threshold
    assert chosen.found == chosen.tried == whole


def test_a_row_without_the_flanks_of_others_is_no_fragment():
    rows = [flank * 60 + row for flank, row in zip("AC" + "-" * 8, members(10), strict=True)]
    assert not aligned(rows, "." * 60 + STRUCTURE).fragments.any()
