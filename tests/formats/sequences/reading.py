"""Reads blocks back as plain records."""

import random

from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.alphabet import BARRIER, LETTERS

_AS_LETTERS = bytes.maketrans(bytes(range(16)), LETTERS.encode())


def records_of(blocks):
    """Pairs of header and sequence; a masked letter is '-'."""
    headers, sequences = [], []
    for block in blocks:
        letters = block.codes.translate(_AS_LETTERS).decode()
        ends = [start - 1 for start in block.starts] + [len(letters)]
        if ends[0]:
            sequences[-1].append(letters[: ends[0]])
        header_starts = [0, *block.header_ends]
        assert header_starts[-1] == len(block.headers)
        for index, start in enumerate(block.starts):
            assert block.codes[start - 1] == BARRIER
            headers.append(block.headers[header_starts[index] : header_starts[index + 1]].decode())
            sequences.append([letters[start : ends[index + 1]]])
    return [(header, "".join(parts)) for header, parts in zip(headers, sequences, strict=True)]


def read(path, **options):
    """The records of a file, and the notes on it."""
    notes = []
    return records_of(Reader(notify=notes.append, **options).files([path])), notes


def dna(length, seed=0, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


def wrapped(sequence, width=60):
    return "".join(sequence[at : at + width] + "\n" for at in range(0, len(sequence), width))


RECORDS = [("one first record", dna(700, 1)), ("two", dna(333, 2, "ACGTACGTNRYSWKMBDHV"))]
FASTA = "".join(f">{header}\n{wrapped(sequence)}" for header, sequence in RECORDS)
