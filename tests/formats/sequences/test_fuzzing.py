import random

import pytest

from rnamotif.errors import SequenceError
from tests.formats.sequences.reading import FASTA, read
from tests.formats.sequences.test_archives import tarred, zipped
from tests.formats.sequences.test_flatfiles import HEADS, record
from tests.formats.sequences.test_formats import FORMATS, written
from tests.formats.sequences.test_other_formats import GFA, GFF, two_bit

FILES = {"a.fa": FASTA[:200], "README": "Text", "b.gfa": GFA}
SAMPLES = {
    **{format: written(format).encode() for format in ("fasta", *FORMATS)},
    "odd FASTA": b">a\nAC*I?\n>?20\nGT\n>b circular=true\nSequence unavailable\n>c\nACGT\n",
    "odd GenBank": "".join(record(head) for head in HEADS if head[0] == "L").encode(),
    "odd EMBL": "".join(record(head) for head in HEADS if head[0] != "L").encode(),
    "headerless": b"  1 acgtacgtac gtacgtacgt\n 21 acgtacgtac gtacgtacgt\n 41 ac\n",
    "gfa": GFA.encode(),
    "gff": GFF.encode(),
    "2bit": two_bit([("a", "ACGTnnNNacgtA" * 3), ("b", "GGa")]),
    "zip": zipped(FILES),
    "tar": tarred(FILES).rstrip(b"\0").ljust(4608, b"\0"),
}
MARKS = [b"", b"\n", b"\r", b"\t", b">", b"@", b"+", b"//", b"\0", b"\xef\xbb", b" ", b"\nLOCUS "]


def mutated(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.choice([rng.randrange(len(content)), rng.randrange(40)])
        if rng.random() < 0.4:
            content[at : at + 1] = rng.randbytes(1)
        else:
            content[at : at + rng.choice([0, 1, 9])] = rng.choice([*MARKS, rng.randbytes(2)])
    return bytes(content)


@pytest.mark.parametrize("format", SAMPLES)
def test_fuzzing_gives_records_or_a_clear_error(format, file):
    rng, outcomes = random.Random(format), set()
    for _ in range(500):
        path = file(mutated(SAMPLES[format], rng))
        try:
            records, notes = read(path, block_size=rng.choice([50, 1000]), note_circles=True)
        except SequenceError as error:
            assert str(error).startswith(str(path))
            assert str(error).isprintable()
            outcomes.add("error")
        else:
            assert all(header[0] != " " and min(header) >= " " for header, _ in records)
            assert all(map(str.isprintable, notes))
            outcomes.add("records")
    assert outcomes == {"error", "records"}
