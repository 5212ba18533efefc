import gzip
import random

import pytest
from Bio import AlignIO

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.read import read_alignments, single_sequence

PLAIN = """\
# STOCKHOLM 1.0
#=GF ID knot
#=GF DE A small pseudoknot
#=GF AU Rfam; 0000
one GGCAAAC.GCCUUGU
two ggcuaacagccuugu
#=GR one PP 9999999.9999999
#=GC SS_cons <<<__AA.>>>::aa
#=GC RF xxxxxxx.xxxxxxx
//
"""
INTERLEAVED = """\
# STOCKHOLM 1.0
#=GF ID knot

one GGCAAAC-
two GGCTAACA
#=GC SS_cons (((..[[.

one GCCUUGU
two GCCTTGT
#=GC SS_cons )))..]]
//
"""
SEQUENCES = ["GGCAAACGCCTTGT", "GGCTAACAGCCTTGT"]
PAIRS = ((0, 10), (1, 9), (2, 8), (5, 14), (6, 13))


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "input.sto"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_alignments(str(path))

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        INTERLEAVED,
        INTERLEAVED.replace("\n\n", "\n"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(" ", "\t"),
        PLAIN.replace(" ", "\xa0").encode("cp1252"),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.rstrip(),
        PLAIN.removeprefix("# STOCKHOLM 1.0\n"),
        gzip.compress(PLAIN.encode(), mtime=0),
    ],
    ids=range(12),
)
def test_every_form_of_stockholm_gives_the_same_alignment(read, content):
    [alignment] = read(content)
    assert (alignment.name, alignment.sequences, alignment.pairs) == ("knot", SEQUENCES, PAIRS)


def test_x_is_an_unknown_base(read):
    [alignment] = read(PLAIN.replace("ggcu", "ggcx"))
    assert alignment.sequences[1] == "GGCNAACAGCCTTGT"


def test_annotation_is_kept_for_the_credit(read):
    [alignment] = read(PLAIN)
    assert (alignment.description, alignment.authors) == ("A small pseudoknot", ("Rfam",))


@pytest.mark.parametrize("first", [PLAIN, PLAIN.rstrip()], ids=["newline", "none"])
def test_several_alignments_and_a_name_from_the_file(read, first):
    found = read(first + PLAIN.replace("#=GF ID knot\n", ""))
    assert [alignment.name for alignment in found] == ["knot", "input"]


@pytest.mark.parametrize(
    "content",
    [
        "GGGAAACCC\n(((...)))\n",
        ">hairpin from RNAfold\nGGGAAACCC\n(((...))) ( -1.20)\n",
        ">hairpin\nGGGAA\nACCC\n<<<___\n>>>\n",
        "# STOCKHOLM 1.0\nx GGGAAACCC\n#=GR x SS (((...)))\n//\n",
    ],
)
def test_one_sequence_with_its_structure(read, content):
    [alignment] = read(content)
    assert (alignment.sequences, alignment.pairs) == (["GGGAAACCC"], ((0, 8), (1, 7), (2, 6)))


def test_each_folded_record_is_an_alignment(read):
    found = read(">a\nGGAAACC\n((...))\n>b\nACGU\n....\n")
    assert [(each.name, len(each.pairs)) for each in found] == [("a", 2), ("b", 0)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "binary data"),
        (PLAIN.replace("#=GC SS_cons", "#=GC SS_CONS"), "line 8: expected '#=GC SS_cons'"),
        (PLAIN.replace("#=GC SS_cons", "#GC SS_cons"), "line 8: expected '#=GC SS_cons'"),
        (PLAIN.replace("RF x", "RF "), "line 9: the RF line has 14 columns"),
        (PLAIN.replace("<<<_", "<<__"), "line 8: '>' in column 11 .* no '<' opens it"),
        (PLAIN.replace("::aa", ":::a"), "line 8: 'A' in column 6 .* nothing closes it"),
        (PLAIN.replace(">>>", ")))"), r"line 8: '\)' in column 9 .* unbalanced"),
        (PLAIN.replace("::aa", ":?aa"), r"line 8: '\?' in column 13 .* no bracket"),
        (PLAIN.replace("//\n", ""), "line 9: no '//'"),
        (PLAIN.replace("//\n", "") + PLAIN, "line 10: a new alignment starts"),
        (PLAIN + "# STOCKHOLM 1.0\n", "line 11: no '//'"),
        (PLAIN.replace("two", "one"), "line 6: two sequences are named 'one'"),
        (PLAIN.replace("ggcu", "ggc"), "line 6: 'two' has 14 columns, .* line 8 has 15"),
        (INTERLEAVED.replace("GGCTAACA", "GGCTAAC"), "line 5: 'two' has 14 columns"),
        (PLAIN.replace("ggcu", "ggcE"), "line 6: 'E' in 'two' is no nucleotide"),
        (PLAIN.replace("ggcu", "gg cu"), "line 6: expected a name and its aligned letters"),
        ("# STOCKHOLM 1.0\n#=GC SS_cons ..\n//\n", "line 3: the alignment has no sequences"),
        ("# STOCKHOLM 1.0\nx --\n#=GC SS_cons ..\n//\n", "not one nucleotide"),
        (">a\nACG\n>b\nACGU\n>c\nACGU\n", "line 2: 'a' has 3 .* 'b' on line 4 .* aligned"),
        (">a\nMKVLAEFGHPQW\n>b\nMKVLAEFGHPQW\n", "line 2: 'L' in 'a' .* protein"),
        (">chr\n" + "ACGT\n" * 9000, "line 1: 'chr' is one sequence of 36,000 letters"),
        ("CLUSTAL W (1.83)\n\na ACGU\na ACGA\n", "line 4: two sequences are named 'a'"),
        ("CLUSTAL W\n\na ACGU\nb ACGU\na ACGA\n", "line 5: two sequences are named 'a'"),
        ("GGGAAACCC\n(((..)))\n", "line 1: .* has 9 columns, .* has 8"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_faults_name_the_file_the_line_and_the_cause(read, content, message):
    with pytest.raises(SequenceError, match=rf"input\.sto.*{message}"):
        read(content)


def test_faults_in_options_name_the_options():
    with pytest.raises(SequenceError, match=r"^--sequence and --structure: .*unbalanced"):
        single_sequence("GGAAACC", "((....)")


def test_damaged_files_give_alignments_or_clear_errors(read):
    chooser, outcomes = random.Random(0), set()
    for _ in range(400):
        text = list(chooser.choice([PLAIN, INTERLEAVED, ">a\nGGAAACC\n((...))\n"]))
        for _ in range(chooser.randint(1, 3)):
            text[chooser.randrange(len(text))] = chooser.choice(["", *"\n >(/#A.\u017f"])
        try:
            outcomes.add(all(each.codes.any(axis=1).all() for each in read("".join(text))))
        except SequenceError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_rfam_seeds_read_as_in_biopython(shared):
    seeds = sorted((shared / "data" / "rfam").glob("*.sto"))
    assert len(seeds) == 13
    for path in seeds:
        [ours] = read_alignments(str(path))
        with path.open(encoding="latin-1") as file:
            theirs = AlignIO.read(file, "stockholm")
        assert ours.ids == tuple(record.id for record in theirs)
        assert [row.replace(".", "-") for row in ours.rows] == [str(r.seq) for r in theirs]
