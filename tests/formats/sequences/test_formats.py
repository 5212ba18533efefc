import io
import warnings

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from rnamotif.errors import SequenceError
from tests.formats.sequences.reading import FASTA, dna, read, wrapped

EXPECTED = [("AB000001.2 " + "a long title " * 9 + "ends", dna(500)), ("XY12.1 short", dna(61, 1))]
FORMATS = ["genbank", "embl", "fastq"]


def written(format, molecule="DNA"):
    records = []
    for header, sequence in EXPECTED:
        name, description = header.split(" ", 1)
        record = SeqRecord(Seq(sequence), name, name.split(".")[0], description)
        record.annotations["molecule_type"] = molecule
        record.features = [SeqFeature(SimpleLocation(0, 9), "gene", qualifiers={"note": "ORIGIN"})]
        # These are '@', '+' and '>'.
        record.letter_annotations["phred_quality"] = ([31, 10, 29] * 200)[: len(sequence)]
        records.append(record)
    text = io.StringIO()
    SeqIO.write(records, text, format)
    return text.getvalue()


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("newline", "encoding"), [("\n", "ascii"), ("\r\n", "utf-8-sig"), ("\r", "utf-16")]
)
def test_formats_are_recognised_by_content(format, newline, encoding, file, any_piece_size):
    text = "\n" + written(format).rstrip()
    path = file(text.replace("\n", newline).encode(encoding))
    assert read(path, skip_masked=True) == (EXPECTED, [])


@pytest.mark.parametrize("format", FORMATS)
def test_a_cut_file_gives_whole_records_or_an_error(format, file):
    text, whole = written(format).rstrip(), []
    for length in range(1, len(text)):
        try:
            records, _ = read(file(text[:length]))
        except SequenceError:
            continue
        if length > len("LOCUS"):
            whole.append(records)
    # Only just before and after the line end that follows the first record.
    assert whole == [EXPECTED[:1]] * 2


@pytest.mark.parametrize("format", ["genbank", "embl"])
def test_faults_in_flat_files(format, file, any_piece_size):
    text, letters = written(format), EXPECTED[1][1][:10].lower()
    line = text[: text.index(letters)].count("\n") + 1
    with pytest.raises(SequenceError, match=f"line {line}: 'E' is not a nucleotide"):
        read(file(text.replace(letters, "e" * 10)))
    with pytest.raises(SequenceError, match=f"line {text.count(chr(10)) + 1}: expected the start"):
        read(file(text + FASTA))
    with pytest.raises(SequenceError, match=r"line 1: .* is truncated"):
        read(file(text.replace("//\n", "", 1)))
    with pytest.raises(SequenceError, match="protein record"):
        read(file(written(format, "protein")))


@pytest.mark.parametrize("length", ["500 bp", "500 rc"])
def test_genbank_without_sequence(length, file):
    text = written("genbank").partition("\nORIGIN")[0] + "\nCONTIG      join(A1.1:1..500)\n//\n"
    with pytest.raises(SequenceError, match=r"'AB000001\.2' has annotation but no sequence"):
        read(file(text.replace("500 bp", length)))


def test_only_a_release_title_may_precede_the_first_record(file):
    title = "GBBCT1.SEQ          Genetic Sequence Data Bank\n    June 15 2024\n\n"
    assert read(file(title + written("genbank"))) == (EXPECTED, [])
    with pytest.raises(SequenceError, match="line 1: expected the start of a GenBank record"):
        read(file(" " + written("genbank")))


def test_genbank_from_a_plasmid_editor(file):
    text = "LOCUS       pUC_x   8 bp ds-DNA   circular   01-JAN-2020\nORIGIN\n  1 acgtACGT\n//\n"
    with warnings.catch_warnings(action="error"):
        assert read(file(text)) == ([("pUC_x", "ACGTACGT")], [])


def test_wrapped_empty_and_old_fastq(file, any_piece_size):
    sequence = dna(300)
    text = f"@a\n{wrapped(sequence)}+a\n{wrapped('@' * 300)}@b\n\n+\n\n\n@c\nA.G\n+\n+!I\n"
    assert read(file(text)) == ([("a", sequence), ("b", ""), ("c", "ANG")], [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("@a\nACGT\n+\nIIIII\n", "line 4: .* one score for each base"),
        ("@a\nACGT\n+\nIII\n@b\nAC\n+\nII\n", "line 5: .* one score for each base"),
        ("@a\nACGT\n+\nIIII\nACGT\n", "line 5: expected '@'"),
        ("@a\nACGT\n@b\nAC\n+\nII\n", "line 3: '@'"),
        ("@a\nT0123\n+\nIIIII\n", "line 2: '0' is not a nucleotide"),
    ],
)
def test_faults_in_fastq(text, cause, file):
    with pytest.raises(SequenceError, match=cause):
        read(file(text))
