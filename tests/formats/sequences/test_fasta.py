import io
import random
import re

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences import ids, stream
from rnamotif.formats.sequences.reader import Reader
from rnamotif.formats.sequences.structs import HEADER_LIMIT
from tests.formats.sequences.reading import FASTA, RECORDS, dna, read, records_of, wrapped


def with_sequences(write):
    return "".join(f">{header}\n{write(sequence)}" for header, sequence in RECORDS)


def numbered(sequence):
    return "".join(
        f"{at + 1:9} {' '.join(wrapped(sequence[at : at + 60], 10).split())}\n"
        for at in range(0, len(sequence), 60)
    )


CLEAN_FORMS = {
    "plain": FASTA,
    "CRLF": FASTA.replace("\n", "\r\n"),
    "CR": FASTA.replace("\n", "\r"),
    "byte-order mark": FASTA.encode("utf-8-sig"),
    "joined files with marks": FASTA.replace(">", "\ufeff>"),
    "UTF-16": FASTA.encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + FASTA).encode("utf-16-be"),
    "UTF-16 without a mark": FASTA.encode("utf-16-le"),
    "UTF-32": FASTA.encode("utf-32"),
    "space after >": FASTA.replace(">", "> "),
    "indented": FASTA.replace("\n", "\n  "),
    "tabs in headers": FASTA.replace("one ", "one\t \t").replace("two", "two\t"),
    "blank lines": "\n\n" + FASTA.replace("\n", "\n\n \n"),
    "comments": "; made by > hand\n" + FASTA.replace("two\n", "two\n;ACGT é\n# more\n"),
    "lower case": with_sequences(lambda sequence: wrapped(sequence.lower())),
    "U": with_sequences(lambda sequence: wrapped(sequence.replace("T", "U"))),
    "X for N": with_sequences(lambda sequence: wrapped(sequence.replace("N", "X"))),
    "numbers and spaces": with_sequences(numbered),
    "no-break spaces": with_sequences(numbered).replace("  ", "\xa0").replace("one ", "one\xa0"),
    "no final newline": FASTA.rstrip(),
    "DOS end of file": FASTA + "\x1a",
    "one line": with_sequences(lambda sequence: sequence + "\n"),
}


@pytest.mark.parametrize("form", CLEAN_FORMS)
def test_reads_as_the_clean_file(form, file, any_piece_size):
    assert read(file(CLEAN_FORMS[form])) == (RECORDS, [])


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("é µ".encode(), "é µ"),
        ("é µ".encode("latin-1"), "é µ"),
        ("é ".encode() + b"\xb5", "é µ"),
        (b"a 5\x92 end", "a 5\u2019 end"),
        (b"a\x1b[31m b\x01c\x7f\x81", r"a\x1b[31m b\x01c\x7f\x81"),
        ("a\u202eb".encode(), r"a\u202eb"),
        (b"a x>y  z", "a x>y  z"),
    ],
)
def test_headers_become_plain_text(header, expected, file, any_piece_size):
    assert read(file(b">" + header + b"\nACGT\n")) == ([(expected, "ACGT")], [])


@pytest.mark.parametrize(
    ("text", "records", "note"),
    [
        (">a\nAC--G.T~\n>b\n-A\n", [("a", "ACGT"), ("b", "A")], "gaps are skipped"),
        ("acgu\nAC", [("sequence", "ACGTAC")], "no '>' header, so the lines are joined"),
        ("acgu\n", [("sequence", "ACGT")], "no '>' header, so the sequence is named"),
        (numbered(dna(130)), [("sequence", dna(130))], "lines are joined"),
        ("ac gt 4\nacg 7\n", [("sequence", "ACGTACG")], "lines are joined"),
        (">a\nAC*G?T\n", [("a", "ACGNT")], "skipped, as is '*'"),
        (">a\nUUIGCi\n", [("a", "TTAGCA")], "inosine (I) is read as A"),
        (">a\nSequence unavailable\n>b\nAC", [("a", ""), ("b", "AC")], "line 2 says 'Sequence un"),
        (">\nAC\n> \nGT\n", [("unnamed_1", "AC"), ("unnamed_2", "GT")], "without an id"),
        (">a\nAC>b\nGT", [("a", "AC"), ("b", "GT")], "line 2 has '>' after sequence"),
        (">a\n>b", [("a", ""), ("b", "")], "no sequence"),
        (">a x\nA\n>a y\nC\n>a\n", [("a x", "A"), ("a y", "C"), ("a", "")], "'a' (and 1 more)"),
    ],
)
def test_odd_files_get_one_note(text, records, note, file, any_piece_size):
    found, (told,) = read(file(text))
    assert found == records
    assert note in told


@pytest.mark.parametrize("line", [">?3", ">?unk3", ">?3 [gap-type=within scaffold]\r"])
def test_a_gap_line_stands_for_unknown_letters(line, file, any_piece_size):
    text = f">a\nAC\n{line}\nGT\n>?b\nA\n"
    assert read(file(text), block_size=2) == ([("a", "ACNNNGT"), ("?b", "A")], [])


@pytest.mark.parametrize(("letters", "notes"), [("acgtN", 1), ("acgtNA", 0)])
def test_a_file_that_is_all_masked_gets_a_note(letters, notes, file):
    path = file(f">a\n{letters}\n>b\nacgt\n")
    assert sum("all of it is masked" in each for each in read(path, skip_masked=True)[1]) == notes
    assert read(path)[1] == []


@pytest.mark.parametrize("before", ["", ">a\nACGT\n"])
@pytest.mark.parametrize(
    "line",
    ["nohup: ignoring input", "Killed", "ERROR", "[faidx] Failed to fetch", "Segmentation fault"],
)
def test_other_lines_are_quoted_and_not_called_protein(before, line, file, any_piece_size):
    with pytest.raises(SequenceError) as error:
        read(file(f"{before}{line}\n>b\n{dna(200)}\n"))
    assert repr(line) in str(error.value) and "Is this protein" not in str(error.value)


def test_empty_records_are_kept(file):
    assert read(file(">a\n>b\nAC\n>c\n")) == ([("a", ""), ("b", "AC"), ("c", "")], [])


def test_masked_letters_keep_their_places(file, any_piece_size):
    sequence = dna(2000, letters="ACGTNSacgtns")
    records, _ = read(file(f">a\n{wrapped(sequence)}"), skip_masked=True)
    assert records == [("a", re.sub("[a-z]", "-", sequence))]


@pytest.mark.parametrize("byte", range(256))
def test_vectors_and_single_bytes_agree(byte, file):
    def outcome(padding):
        try:
            text = b">a\nAC" + bytes([byte]) + b"GT\n" + padding
            return read(file(text), skip_masked=True)
        except SequenceError as error:
            return str(error)

    assert outcome(b"\n" * 300) == outcome(b"")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_fault_names_file_and_line(newline, file, any_piece_size):
    path = file(f">a\n{wrapped(dna(600))}\n;c\nACE\n{wrapped(dna(600))}".replace("\n", newline))
    with pytest.raises(SequenceError, match=f"^{path}, line 14: 'E' .*, in 'ACE'$"):
        read(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (" \n\n; nothing\n", "empty"),
        (">p\nMKVLAAGIV\n", "protein"),
        ("MKVLAAGIVPEQ\n", "protein"),
        ("<!DOCTYPE html>\n<html>404</html>", "HTML"),
        ('{"error": "rate limit"}', "JSON"),
        (random.Random(1).randbytes(5000), "binary"),
        (b">a\nACGT\n" + bytes(500), "line 3: byte 0x00 is binary"),
        (b">a" + bytes(500) + b"ACGT\n", "line 1: byte 0x00 is binary"),
        (FASTA.encode("utf-16")[:-1], "UTF-16"),
        (">a\nAC\u2013GT\n", "line 2: '\u2013' is not a nucleotide"),
        (b">a\nAC\xef\xbb", "line 2: byte 0xef"),
        ("chr1\t10\t20\nchr2\t5\t9\n", "BED"),
        ("U00096.2\t225380\t225457\ttRNA-Ile\t0\t+\n", "BED"),
        ("chr1 10 20\nchr2 5 9\n", "not FASTA"),
        (f"trna1\t{'ACGT' * 9}\n", "'trna1' looks like a name"),
        (f"human,{'ACGT' * 9}\n", "'human' looks like a name"),
        (f"chrM\n{'ACGT' * 9}\n", "'chrM' looks like a name"),
        (f"t1 {'ACG ' * 9}\n", "'t1' looks like a name"),
        ("# STOCKHOLM 1.0\na ACGU\n//\n", "Stockholm"),
        ("CLUSTAL W\n\na ACGU\n", "Clustal"),
        ("@HD\tVN:1.6\n", "SAM"),
        (b"PK\x03\x04\0\0", "zip"),
        (f"1\t{dna(60)}\n2\t{dna(60)}\n", "a table"),
        (f"1 {dna(5000)}\n2 {dna(60)}\n", "a table"),
        (f"{dna(60)}\t7\n{dna(60)}\t8\n", "a table"),
        (f"{dna(20)}\t{dna(20)}\n", "a table"),
        (f"a {dna(60)}\nc {dna(60)}\n", "a table"),
        (f"cat {dna(60)}\n", "a table"),
        (f"gata {dna(60)}\ntata {dna(60)}\n", "a table"),
        (f'id,sequence\n"1","{dna(60)}"\n', "a table"),
        (f"S 1 {dna(60)}\nS 2 {dna(60)}\n", "a table"),
        (">?100\nACGT\n", "line 1: a gap line"),
        (">a\n>?100000001\n", "line 2: the gap is longer than the limit"),
        (">a\nACGT\nSequence unavailable\n", "line 3: 'e'"),
        ("hA sL hA'\nhA 0:0 NNN:NNN\nsL 0 GNRA\n", "swapped"),
        (b"a.fa".ljust(257, b"\0") + b"ustar\0", "tar"),
        ("# a hairpin\nmotif x\nhelix h 4\nclose h\n", "swapped"),
        ("h1 s1 h1'\nh1 0:0 NNN:NNN\ns1 0 GNRA\n", "swapped"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_what_is_not_sequence_is_named(content, cause, file):
    path = file(content)
    with pytest.raises(SequenceError) as error:
        read(path)
    assert str(error.value).startswith(str(path))
    assert cause in str(error.value).removeprefix(str(path))


def test_headers_up_to_the_limit(file):
    worst = b">" + b"\x01" * HEADER_LIMIT + b"\nAC\n"
    records, _ = read(file(b">" + b"a" * HEADER_LIMIT + b"\nG\n" + worst * 2))
    assert records == [("a" * HEADER_LIMIT, "G"), *[(r"\x01" * HEADER_LIMIT, "AC")] * 2]
    with pytest.raises(SequenceError, match="line 1: the header is longer than 1,000,000"):
        read(file(b">" + b"a" * (HEADER_LIMIT + 1) + b"\nAC\n"))


def test_every_file_is_checked_before_any_is_read(file, tmp_path):
    with pytest.raises(SequenceError, match="absent: no such file"):
        Reader().files([file(FASTA), tmp_path / "absent"])
    with pytest.raises(SequenceError, match="is a folder"):
        Reader().files([tmp_path])


def test_a_record_ends_with_its_file(tmp_path):
    (tmp_path / "a").write_text(">a\nA-C")
    (tmp_path / "b").write_text("G-T")
    notes = []
    reader = Reader(notify=notes.append)
    blocks = reader.files([tmp_path / "a", tmp_path / "b"])
    assert records_of(blocks) == [("a", "AC"), ("sequence", "GT")]
    assert sum("gaps" in note for note in notes) == 1
    assert reader.bytes_read == 9


def test_one_repeat_among_many_ids(file):
    text = "".join(f">r{number}\nA\n" for number in [*range(150_000), 7])
    records, (warning,) = read(file(text))
    assert len(records) == 150_001
    assert "duplicate id 'r7';" in warning


def test_ids_past_the_limit_are_compared_but_not_kept(file, monkeypatch):
    monkeypatch.setattr(ids, "ID_LIMIT", 2)
    _, (warning,) = read(file(">a\nA\n>b\n>c\n>c\n>b\n"))
    assert "duplicate id 'b';" in warning


def random_fasta(rng):
    text = ""
    for number in range(rng.randint(1, 5)):
        letters = rng.choice(["ACGT", "acgtACGTN", "ACGTURYSWKMBDHVNn"])
        sequence = dna(rng.choice([0, 1, 59, 127, 128, 129, 300]), rng.random(), letters)
        description = rng.choice(["", " x", " a > b; c", " " + "long " * 40 + "end"])
        text += f">r{number}{description}\n{wrapped(sequence, rng.choice([1, 60, 128, 999]))}"
    return text.replace("\n", rng.choice(["\n", "\r\n"]))


@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_biopython_at_every_block_size(seed, file, monkeypatch):
    rng = random.Random(seed)
    text = random_fasta(rng)
    expected = [
        (record.description, str(record.seq).upper().replace("U", "T"))
        for record in SeqIO.parse(io.StringIO(text), "fasta")
    ]
    path, total = file(text), sum(len(sequence) + 1 for _, sequence in expected)
    for block_size in range(1, total + 2):
        monkeypatch.setattr(stream, "PIECE_SIZE", rng.choice([31, 131, 400, 4096]))
        blocks = list(Reader(block_size, notify=print).files([path]))
        assert max(len(block.codes) for block in blocks) <= block_size
        assert records_of(blocks) == expected


def test_text():
    reader = Reader(notify=pytest.fail)
    assert records_of(reader.text(FASTA)) == RECORDS
    assert records_of(reader.text("acgu")) == [("sequence", "ACGT")]
    assert records_of(reader.text("")) == []


def test_records():
    parsed = list(SeqIO.parse(io.StringIO(FASTA), "fasta"))
    made = [SeqRecord(Seq("acgu"), id="x"), ("y\n>z", "GG"), (3, b"TT")]
    expected = [*RECORDS, ("x", "ACGT"), (r"y\n>z", "GG"), ("3", "TT")]
    assert records_of(Reader(notify=pytest.fail).records(parsed + made)) == expected


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (("a", "AC\n>b\nGT"), "in 'a', '>' is not a nucleotide"),
        (("a", "MKVL"), "protein"),
        (SeqRecord(Seq(None, 9), id="a"), "'a' has no sequence"),
    ],
)
def test_bad_records(record, cause):
    with pytest.raises(SequenceError, match=cause):
        list(Reader().records([record]))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (b">DL;s\ntRNA\nACGTACGTAC*\n", "PIR"),
        (b">N1;s\na long title\nACGT*\n", "PIR"),
        (b"# run 1\n>s\nT0123012301230\n", "colour-space"),
    ],
)
def test_what_only_looks_like_fasta_is_refused(text, says, file):
    with pytest.raises(SequenceError, match=says):
        read(file(text))


def test_a_header_like_that_of_pir_and_a_gap_line_with_a_space(file):
    records, _ = read(file(b">DL;s\nACGT\nAC\n>? 3\nGG\n"))
    assert records == [("DL;s", "ACGTACNNNGG")]
