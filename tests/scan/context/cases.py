"""Seeded random genomes with intervals on them, and bedtools' view of those."""

import random
import shutil
import subprocess

import pytest

from tests.formats.sequences.reading import dna, wrapped

WORD = "string word GRAYN\nspacer gap 0..6\nstring tail CW\n"
"""It has a hit every few dozen letters."""
TRNA = "GGGGCTATAGCTCAGCTGGGAGAGCGCCTGCTTTGCACGCAGGAGGTCTGCGGTTCGATCCCGCATAGCTCCA"

needs_bedtools = pytest.mark.skipif(not shutil.which("bedtools"), reason="needs bedtools")


def genome(seed):
    draw = random.Random(seed)
    return {f"r{it}": dna(draw.randint(300, 3000), f"{seed} {it}") for it in range(4)}


def fasta(records):
    return "".join(f">{name} a record\n{wrapped(letters)}" for name, letters in records.items())


def intervals(records, seed, circular, longest):
    """As rows of BED6. The last record has none, and on circles some end past the record's end."""
    draw, rows = random.Random(seed), []
    for name, letters in list(records.items())[:-1]:
        starts = draw.choices(range(1, len(letters)), k=draw.randint(1, 12))
        for start in [*starts, *[len(letters) - 20] * (circular and draw.random() < 0.6)]:
            end = start + draw.randint(1, longest)
            end = end if circular else min(end, len(letters))
            rows.append((name, start, end, f"g{len(rows)}", 0, draw.choice("+-")))
    return rows


def unrolled(rows, records):
    """bedtools knows no circles, so it gets four turns of each."""
    return [
        (name, start + turn * len(records[name]), end + turn * len(records[name]), *rest)
        for name, start, end, *rest in rows
        for turn in range(4)
    ]


def bed(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def gff(rows):
    lines = ((x, ".", "gene", a + 1, b, ".", s, ".", f"ID={n}") for x, a, b, n, _, s in rows)
    return "##gff-version 3\n" + bed(lines)


def genbank(rows, records):
    text = ""
    for name, letters in records.items():
        size = len(letters)
        text += f"LOCUS       {name} {size} bp DNA\nFEATURES             Location/Qualifiers\n"
        for _, start, end, gene, _, strand in (row for row in rows if row[0] == name):
            place = f"{start + 1}..{end}"
            place = f"join({start + 1}..{size},1..{end - size})" if end > size else place
            place = f"complement({place})" if strand == "-" else place
            text += f'     gene            {place}\n{"":21}/gene="{gene}"\n'
        text += f"ORIGIN\n        1 {letters}\n//\n"
    return text


def bedtools(folder, *arguments, a, b):
    for name, rows in ("a", a), ("b", b):
        (folder / f"{name}.bed").write_text(bed(sorted(rows)))
    command = ["bedtools", *arguments, "-a", folder / "a.bed", "-b", folder / "b.bed"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return [line.split("\t") for line in printed.splitlines()]


def as_rows(hits, records, circular):
    """Each named by its index. On circles they lie on the second of the four turns."""
    turns = {name: len(letters) * circular for name, letters in records.items()}
    return [
        (it.seq_id, it.start - 1 + turns[it.seq_id], it.end + turns[it.seq_id], at, 0, it.strand)
        for at, it in enumerate(hits)
    ]
