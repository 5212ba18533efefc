"""Models that Infernal builds from synthetic families, and a genome with their members."""

import random

import pytest
from Bio.Seq import reverse_complement

from tests.formats.hits.test_consumers import consume
from tests.learn.building.families import STRUCTURE, aligned, letters, members, stockholm

CALIBRATION = "".join(
    f"ECM{mode}    {slope}    {origin}     4.25994     1600000      199872  0.006004\n"
    for mode, slope, origin in [
        ("LC", 0.7, -5),
        ("GC", 0.3, -9),
        ("LI", 0.63206, -3.83325),
        ("GI", 0.4, -40),
    ]
)
"""Calibrating takes minutes, and any fit serves to compare E-values."""


def branched(count, seed):
    """Three members side by side, so that the model has bifurcations on both sides."""
    return ["".join(it) for it in zip(*(members(count, seed + n) for n in range(3)), strict=True)]


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    folder, chooser = tmp_path_factory.mktemp("infernal"), random.Random(1)
    families = {
        "single": (members(40), STRUCTURE, 22),
        "triple": (branched(40, 5), STRUCTURE * 3, 60),
        "cousin": (members(6, 9), STRUCTURE, 14),
    }
    texts = []
    for number, (name, (rows, structure, cutoff)) in enumerate(families.items(), 1):
        head = f"AC RF9000{number}", f"DE the {name} RNA", f"GA {cutoff}", f"TC {cutoff + 1}"
        lines = "".join(f"#=GF {it}\n" for it in head)
        texts.append(stockholm(rows, structure, name).replace("row0 ", lines + "row0 ", 1))
    (folder / "seeds.sto").write_text("".join(texts))
    consume("cmbuild", folder / "raw.cm", folder / "seeds.sto")
    text = (folder / "raw.cm").read_text().replace("\nCM\n", f"\n{CALIBRATION}CM\n")
    (folder / "models.cm").write_text(text)
    consume("cmpress", folder / "models.cm")
    consume("cmconvert", "-b", "-o", folder / "binary.cm", folder / "models.cm")
    singles = aligned(members(6, 20)).sequences
    triples = aligned(branched(2, 30), STRUCTURE * 3).sequences
    genes = [singles[:3], [reverse_complement(singles[3]), triples[0]], [triples[1], singles[4]]]
    records = ("".join(letters(chooser, 300) + gene for gene in each) for each in genes)
    fasta = (
        f">contig{n} some words\n{it}{letters(chooser, 200)}\n" for n, it in enumerate(records)
    )
    (folder / "genome.fa").write_text("".join(fasta))
    (folder / "clans.txt").write_text("CL9 single cousin\n")
    (folder / "glocal.txt").write_text("single\n")
    return folder
