"""The names that `-fmt gb` and `-fmt pir` give to entries."""

import pytest

from rnamotif import SequenceError
from rnamotif.compat.descr.formats import read_entries

TOP = "LOCUS       L1 4 bp\nDEFINITION  a\n   b.\nACCESSION   A1 A2\nVERSION     A1.1  GI:7\n"


def entries(tmp_path, text, format):
    (tmp_path / "f").write_text(text)
    return list(read_entries([str(tmp_path / "f")], format))


def test_entries_are_named_as_rnamotif_names_them(tmp_path):
    genbank = f"a title\n{TOP}ORIGIN\n 1 acGT\n//\n" * 2
    named = ("gi|7|gb|A1|L1 DEFINITION  a    b.", " 1 acGT\n")
    assert entries(tmp_path, genbank, "gb") == [named, named]
    pir = ">P1;x y\r\nthe title\r\nAC\r\nGT*\r\nmore\r\n>P1;z\n\nA"
    assert entries(tmp_path, pir, "pir") == [("P1;x the title", "AC\nGT"), ("P1;z ", "A\n")]


@pytest.mark.parametrize(
    ("text", "message"),
    [(">a\n", "no line starts with LOCUS"), (TOP + "//\n", "L1 has no sequence"), (TOP, "line 1")],
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(SequenceError, match=message):
        entries(tmp_path, text, "gb")
