"""GenBank and EMBL as assemblers, annotators and plasmid editors write them."""

import pytest

from tests.formats.sequences.reading import dna, read

SEQUENCE = dna(320)
USUAL = "LOCUS       AB1   320 bp    DNA     linear   BCT 01-JAN-2020\n"
ENA = "ID   XXX; XXX; linear; genomic DNA; XXX; XXX; 320 BP.\n"


def record(head):
    mark = "ORIGIN" if head.startswith("LOCUS") else "SQ   Sequence 320 BP;"
    return f"{head}{mark}\n        1 {SEQUENCE.lower()}\n//\n"


HEADS = {
    "ID   tRNA1 standard; RNA; UNC; 320 BP.\nAC   -\nDE   a\n": "tRNA1 a",
    "ID   tRNA2; 320 BP.\nAC   ?;\nSV   -.1\n": "tRNA2",
    "LOCUS       ctg2 320 bp DNA\nACCESSION   --\nVERSION     unassigned\n": "ctg2",
    "LOCUS       NODE_3_length_320_cov_41.377912320 bp   DNA linear\nACCESSION   \nVERSION\n": (
        "NODE_3_length_320_cov_41.377912"
    ),
    "LOCUS       contig_320320 bp DNA\n": "contig_320",
    "LOCUS      ctg1 320 bp DNA linear BCT\nDEFINITION  a\n            b.\nVERSION  c.1  GI:7\n": (
        "c.1 a b"
    ),
    "LOCUS       my plasmid v2   320 bp ds-DNA  01-JAN-2020\nDEFINITION  .\n": "my_plasmid_v2",
    "LOCUS       a 50 bp insert   320 bp DNA\n": "a_50_bp_insert",
    "LOCUS\tx\t320bp\n": "x",
    "LOCUS       x\n": "x",
    "LOCUS       x 320 bp\nCOMMENT     see http:\n//x.org\nORIGINAL map\nLOCUS_TAG y\n": "x",
    "LOCUS       x 320 bp\nFEATURES\n     gene  join(9..\n   /label=Taq™\nBASE COUNT 1 a\n": "x",
    USUAL + "ACCESSION   .\nVERSION     .\n": "AB1",
    USUAL + "ACCESSION   unknown\nVERSION     unknown.1\n": "AB1",
    USUAL + "ACCESSION   <unknown id>\n": "AB1",
    USUAL + "ACCESSION   A2 A3\n": "A2",
    USUAL + "ACCESSION   AB1 REGION: 5001..5320\nVERSION     AB1.1\n": "AB1.1:5001-5320",
    USUAL + "ACCESSION   AB1 REGION: complement(1..320)\nVERSION     AB1.1\n": "AB1.1:c320-1",
    USUAL + "ACCESSION   AB1 REGION: join(1..20,\n            51..350)\n": "AB1:1-20,51-350",
    ENA + "XX\nAC   XXX;\nXX\nAC * _contig1\nXX\n": "contig1",
    "ID   ctg1 ; ; ; ; ; 320 BP.\nAC   ;\n": "ctg1",
    "ID   ECO1   standard; DNA; PRO; 320 BP.\nAC   X1; X2;\nSV   X1.3\nDE  a\nDE  b\n": "X1.3 a b",
    "ID   ECO1   standard; DNA; PRO; 320 BP.\nAC   unknown;\n": "ECO1",
    "AC   X1;\nXX\nFH   Key   Location/Qualifiers\n": "X1",
}


@pytest.mark.parametrize("head", HEADS)
def test_a_name_and_the_letters_are_enough(head, file, any_piece_size):
    assert read(file(record(head))) == ([(HEADS[head], SEQUENCE)], [])


@pytest.mark.parametrize("head", ["", "FT   CDS   1..9\n", ENA + "DE   a\n", "LOCUS  320 bp DNA\n"])
def test_records_without_a_name_are_numbered(head, file):
    records, (note,) = read(file(record(head) * 2))
    assert records == [("unnamed_1", SEQUENCE), ("unnamed_2", SEQUENCE)]
    assert "without an id" in note


def test_files_joined_without_a_final_newline(file, any_piece_size):
    text = record(USUAL).rstrip() + record(USUAL.replace("AB1", "AB2"))
    assert read(file(text)) == ([("AB1", SEQUENCE), ("AB2", SEQUENCE)], [])


def test_a_wrong_length_is_a_warning(file):
    records, (note,) = read(file(record(USUAL.replace("320", "1,320"))))
    assert records == [("AB1", SEQUENCE)]
    assert "warning: record 'AB1' (line 1) states 1,320 bases but has 320" in note


@pytest.mark.parametrize(
    "text",
    [
        record(USUAL.replace("linear", "circular")),
        record("ID   AB1; ; circular; DNA; ; ; 320 BP.\n"),
        ">a x=1\nAC\n>AB1 length=2 circular=true\nAC\n",
        ">AB1 [topology=circular]\nAC\n",
        "##gff-version 3\nAB1\t.\tregion\t1\t2\t.\t+\t.\tID=a;Is_circular=true\n>AB1\nAC\n",
    ],
)
def test_a_circular_record_gets_a_note(text, file, any_piece_size):
    _, (note,) = read(file(text), note_circles=True)
    assert "record 'AB1' is circular; --circular" in note
    assert read(file(text))[1] == []
