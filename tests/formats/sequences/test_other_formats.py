"""GFA, GFF3 with sequence, and 2bit."""

import random
import re
import struct

import pytest
from Bio import SeqIO

from rnamotif.errors import SequenceError
from tests.formats.sequences.reading import dna, read, wrapped

ONE, TWO = dna(301, 1), dna(70, 2)
RECORDS = [("1", ONE), ("utg2", TWO)]
GFA = f"H\tVN:Z:1.0\nS\t1\t{ONE}\tLN:i:301\nL\t1\t+\tutg2\t-\t0M\n# a\nS\tutg2\t{TWO}\nP\tp\t1+\t*"
FEATURE = "1\t.\tgene\t10\t60\t.\t+\t.\tID=g1;Note=a>b\n"
GFF = f"##gff-version 3\n{FEATURE}##FASTA\n>1\n{wrapped(ONE)}>utg2\n{TWO}\n"


def two_bit(records, order="<", version=0):
    def numbers(*values):
        return struct.pack(f"{order}{len(values)}I", *values)

    def runs(pattern, text):
        found = [match.span() for match in re.finditer(pattern, text)]
        return numbers(len(found), *(a for a, _ in found), *(b - a for a, b in found))

    offset = struct.Struct(order + "IQ"[version])
    start = 16 + sum(1 + len(name) + offset.size for name, _ in records)
    index, body = numbers(0x1A412743, version, len(records), 0), b""
    for name, text in records:
        index += bytes([len(name)]) + name.encode() + offset.pack(start + len(body))
        digits = text.upper().translate(str.maketrans("TCAGN", "01230")) + "000"
        body += numbers(len(text)) + runs("[Nn]+", text) + runs("[a-z]+", text) + numbers(0)
        body += bytes(int(digits[at : at + 4], 4) for at in range(0, len(text), 4))
    return index + body


@pytest.mark.parametrize(
    "text",
    [
        GFA,
        GFA.partition("\n")[2].replace("\n", "\r\n"),
        f"H\tVN:Z:2.0\nS\t1\t301\t{ONE}\nS\tutg2\t70\t{TWO}\tRC:i:1\nE\t*\t1+\tutg2+\t0\t1\t0\t1\t*\n",
        GFF,
        GFF.replace("##FASTA\n", ""),
        GFF.partition("\n")[2],
        GFF.replace(">utg2", f"##gff-version 3\n{FEATURE}##FASTA\n>utg2"),
    ],
    ids=range(7),
)
def test_graphs_and_annotation_give_their_records(text, file, any_piece_size):
    assert read(file(text)) == (RECORDS, [])


def test_segments_without_letters_are_counted(file):
    records, (note,) = read(file(f"S\tx\t*\tLN:i:9\n{GFA}"))
    assert records == RECORDS and note.endswith("without a sequence are skipped: 1")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GFA.replace(TWO, "AC>GT"), "line 5: in segment 'utg2', '>' is not a nucleotide"),
        (GFA + "\n>a\nACGT\n", "line 7: expected GFA"),
        (GFA.replace("S\tutg2\t", "S utg2 "), "line 5: expected GFA, with tabs"),
        ("S\tx\t*\n", "no segment with a sequence"),
        (GFF.replace(TWO, "ACE"), "line 12: 'E' is not"),
        (GFF.partition("##FASTA")[0], "no ##FASTA section"),
        (two_bit(RECORDS) + b"\0\0x", "other data follows"),
    ],
    ids=range(7),
)
def test_faults(content, cause, file, any_piece_size):
    with pytest.raises(SequenceError, match=cause):
        read(file(content))


@pytest.mark.parametrize(("order", "version"), [("<", 0), (">", 0), ("<", 1)])
def test_two_bit_with_its_masks(order, version, file, any_piece_size):
    rng = random.Random(0)
    runs = (dna(rng.randrange(40), n, rng.choice(["ACGT", "acgt", "N", "n"])) for n in range(60))
    records = [("chr1", "".join(runs)), ("empty", ""), ("chrM", "acgTA")]
    path = file(two_bit(records, order, version))
    if not version:
        with path.open("rb") as packed:
            assert [(each.id, str(each.seq)) for each in SeqIO.parse(packed, "twobit")] == records
    assert read(path) == ([(name, text.upper()) for name, text in records], [])
    masked = [(name, re.sub("[a-z]", "-", text)) for name, text in records]
    assert read(path, skip_masked=True) == (masked, [])


def test_every_cut_of_two_bit_is_an_error(file):
    packed = two_bit(RECORDS)
    for length in range(4, len(packed)):
        with pytest.raises(SequenceError, match="2bit file is truncated"):
            read(file(packed[:length]))


@pytest.mark.parametrize(
    "first",
    [
        "W\tsample\t1\tchr\t*\t*\t>1<utg2",
        "P\tlong\t" + "1+,utg2-," * 999 + "1+\t*",
        "P\tjumps\t1+;utg2-\t*",
        "J\t1\t+\tutg2\t-\t*",
        "H\n# no tags\n\nL\t1\t+\tutg2\t-\t0M",
        "A\t1\t0\t+\tread\t0\t301",
        "E\t*\t1+\tutg2+\t0\t1\t0\t1\t*",
        "G\t*\t1+\tutg2-\t100\t*",
        "F\t1\tread+\t0\t9\t0\t9\t*",
        "O\tpath\t1+ utg2-",
        "U\tset\t1 utg2",
    ],
    ids=lambda line: line[:7],
)
def test_a_graph_may_start_with_any_line(first, file):
    assert read(file(f"{first}\nS\t1\t{ONE}\nS\tutg2\t{TWO}\n")) == (RECORDS, [])


def test_dots_and_equals_signs_in_a_segment_are_unknown_letters(file, any_piece_size):
    assert read(file("S\ta\t.AC=G.\txx:f:1.5\nS\tb\t1\t=\n")) == ([("a", "NACNGN"), ("b", "N")], [])


@pytest.mark.parametrize("padding", [1, 2, 3])
def test_two_bit_may_be_padded(padding, file, any_piece_size):
    assert read(file(two_bit(RECORDS) + bytes(padding))) == (RECORDS, [])
