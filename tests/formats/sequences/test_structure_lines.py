"""FASTA with the lines that folding programs add."""

import pytest

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences import stream, structure_lines
from tests.formats.sequences.reading import dna, read, wrapped

A, B = "GGCTAACAGCCTTGT", "GACTAACAGTCTTGT"
FOLD = "(((.....)))...."
BELOW = {
    "plain": FOLD,
    "dots first": ".((.....))..... ( -0.70)",
    "no pairs": "............... (  0.00)",
    "RNAfold -p": f"{FOLD} ( -1.20)\n{{((,....))}}.|.. [ -1.50]\n{FOLD} {{ -0.70 d=1.20}}\n"
    " frequency of mfe structure in ensemble 0.4; ensemble diversity 2.10  ",
    "in a terminal": f"{FOLD}\n minimum free energy =  -1.20 kcal/mol",
    "quadruplex": "..++.++.++.++.. (-11.20)",
    "samples": f"{FOLD}  -1.20\n...............   0.00",
    "WUSS": "::<<<____>>>,,-",
    "knot first": ".AA.(((.aa.))).",
    "a layer of letters": f"{FOLD}\n.....AA......aa",
    "wrapped": wrapped("<<<..AA.>>>..aa", 4),
    "wrapped before a knot": wrapped("(((..AA.)))..aa", 13),
    "LocARNA": "xx(((<...)))>.. #S\nAAA............ #1",
    "bpRNA": f'{FOLD}\nSSSHHHHHSSSXXXX\n{"N" * 15}\nS1 1..3 "GGC" 9..11 "GCC"',
}


@pytest.fixture
def written(tmp_path):
    def write(text):
        (path := tmp_path / "x.fa").write_bytes(text.encode())
        return path

    return write


@pytest.mark.parametrize("piece", [1, 7, 1 << 18])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("form", BELOW)
def test_they_are_skipped_with_one_note(form, end, piece, written, monkeypatch):
    monkeypatch.setattr(stream, "PIECE_SIZE", piece)
    text = f">a\n{A}\n{BELOW[form]}\n>b\n{B}\n{BELOW[form]}"
    records, [note] = read(written(text.replace("\n", end)))
    assert records == [("a", A), ("b", B)]
    assert note.endswith("lines of structure, such as line 3, are skipped")


@pytest.mark.parametrize("length", [15, 2040, 2043, 2044, 3000, 3 * structure_lines.JUDGED])
@pytest.mark.parametrize("header", [">sequence\n", ""])
def test_any_length_with_or_without_a_header(header, length, written):
    letters = dna(length)
    records, _ = read(written(f"{header}{letters}\n{'(.)'.center(length, '.')} (-122.40)\n"))
    assert records == [("sequence", letters)]


def test_blocks_of_sequence_and_structure_may_alternate(written):
    records, _ = read(written(f">a\n{A}\n(((............\nAA--aa\n..))).\nNNNN\n....\n"))
    assert records == [("a", A + "AAAANNNN")]


@pytest.mark.parametrize("above", ["", f">a\n{A}\n{FOLD}\n"])
@pytest.mark.parametrize(
    "line", ["ACGT[A/G]ACGT", "-----(ACGT)-----", "(ACGT)", f"{A} {FOLD}", f"{A} (-1.20)", "<html>"]
)
def test_a_line_with_nucleotides_is_never_skipped(line, above, written):
    with pytest.raises(
        SequenceError, match=f"line {3 + above.count(chr(10))}: .* not a nucleotide"
    ):
        read(written(f"{above}>b\n{B}\n{line}\n"))
