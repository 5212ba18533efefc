"""Tables for `align` and `grow`, beside Infernal."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from Bio.Seq import Seq

import rnamotif
from _accuracy import peers
from _accuracy.peers import Found
from _accuracy.setting import Records, Row, Setting, read_fasta
from rnamotif.formats.alignments.alignment import Alignment, Integers
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.aligning.stockholm import stockholm_text
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.held_out import flanked

EXAMPLES, PLANTED, FLANK, LONGEST = 3, 60, 1000, 400
GROWN, INFERNAL_ROUNDS = 30, 5
ALIGNED, HELD_OUT = 100, 5


class Trial(NamedTuple):
    family: Alignment
    examples: Alignment
    records: Records
    planted: list[Found]

    @classmethod
    def of(cls, family: Alignment) -> "Trial":
        """A random member and the two that are most like it, short of copies."""
        chooser = random.Random(family.accession)
        first = chooser.choice(np.flatnonzero(~family.fragments).tolist())
        shared = ((family.codes == family.codes[first]) & family.present).sum(axis=1)
        order = np.argsort(-shared, kind="stable").tolist()
        distinct = {family.sequences[it]: it for it in [first, *order][::-1]}
        examples = list(dict.fromkeys(distinct[family.sequences[it]] for it in [first, *order]))
        others = [it for it in range(len(family.rows)) if it not in examples[:EXAMPLES]]
        members = family.subset(chooser.sample(others, PLANTED)).sequences
        records = [(f"planted{n}", flanked(it, FLANK, chooser)) for n, it in enumerate(members)]
        planted = [Found(name, FLANK + 1, len(it) - FLANK, "+") for name, it in records]
        return cls(family, family.subset(examples[:EXAMPLES]), records, planted)

    def found(self, hits: Sequence[Found]) -> int:
        return sum(peers.coverage(gene, hits) >= 0.5 for gene in self.planted)

    def strays(self, hits: Sequence[Found], genome: Path) -> list[Found]:
        """Neither planted nor found by the family's motif in the library."""
        known = self.planted + peers.searched(f"rfam:{self.family.accession}", genome)
        return [hit for hit in hits if not any(map(hit.overlap, known))]


def trials(setting: Setting, parity: int, count: int) -> list[Trial]:
    families = [
        it
        for it in setting.short_families
        if len(it.rows) >= EXAMPLES + PLANTED
        and int(it.accession[2:]) % 2 == parity
        and it.present.sum(axis=1).mean() <= LONGEST
    ]
    return [*map(Trial.of, random.Random(0).sample(families, len(families))[:count])]


def growing(setting: Setting) -> Iterator[Row]:
    """Families grown from similar examples, among 60 planted members and E. coli"""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for trial in trials(setting, parity=1, count=GROWN):
        genome = peers.fasta(setting.work, trial.records + read_fasta(setting.e_coli))
        three = stockholm_text(replace(trial.examples, markup={}, remarks=()))
        three, one = re.sub("#=GC RF.*\n", "", three), trial.examples.sequences[0]
        runs = {
            "`grow`, three examples": _grown(three, genome),
            "five rounds of `cmbuild` and `cmsearch -T 25`": _by_infernal(setting, trial, genome),
            "`grow`, one sequence": _grown(one, genome),
            "`grow --no-fold`, one sequence": _grown(one, genome, fold=False),
        }
        for name, hits in runs.items():
            strays = len(trial.strays(hits, setting.e_coli))
            totals[name].update(found=trial.found(hits), hits=len(hits), strays=strays)
    yield "", f"found of {GROWN * PLANTED:,}", "loci neither planted nor the library's"
    for name, it in totals.items():
        found, strays = it["found"], f"{it['strays']} ({it['strays'] / it['hits']:.1%})"
        yield name, f"{found:,} ({found / GROWN / PLANTED:.1%})", strays


def _grown(examples: str, genome: Path, fold: bool | None = None) -> list[Found]:
    return [*map(peers.found, rnamotif.grow(examples, genome, fold=fold, threads=1).hits)]


def _by_infernal(setting: Setting, trial: Trial, genome: Path) -> list[Found]:
    family, hits, letters = trial.examples, [], dict(read_fasta(genome))
    for _ in range(INFERNAL_ROUNDS):
        cm = peers.model(setting.work, family)
        before, hits = len(hits), peers.cmsearch(cm, genome, "--notrunc", "-T", "25")
        if len(hits) == before:
            break
        found = (letters[it.seq_id][it.start - 1 : it.end] for it in hits)
        turned = map(_on_strand, found, hits)
        family = _cmaligned(setting, cm, [*trial.examples.sequences, *turned])
        family = replace(family, accession=trial.family.accession)
    return hits


def _on_strand(letters: str, hit: Found) -> str:
    return letters if hit.strand == "+" else str(Seq(letters).reverse_complement())


def _cmaligned(setting: Setting, cm: Path, sequences: Sequence[str]) -> Alignment:
    records = peers.fasta(setting.work, ((str(at), it) for at, it in enumerate(sequences)))
    return read_alignments(peers.run("cmalign", "--cpu", "0", "--mxsize", "4000", cm, records))[0]


def aligning(setting: Setting) -> Iterator[Row]:
    """Letters of held-out members that are put in their curators' columns"""
    families = [it for it in setting.short_families if int(it.accession[2:]) % 2 and it.rows[9:]]
    totals = Counter[str]()
    for family in random.Random(0).sample(families, ALIGNED):
        order = random.Random(family.accession).sample(range(len(family.rows)), len(family.rows))
        tests, training = family.subset(order[:HELD_OUT]), family.subset(order[HELD_OUT:])
        columns = Consensus(training).columns
        training = replace(training, reference=tuple(columns.tolist()), markup={}, remarks=())
        (seed := setting.work / "training.sto").write_text(stockholm_text(training))
        peers.run("cmbuild", "-F", "--hand", cm := seed.with_suffix(".cm"), seed)
        ours = rnamotif.align(rnamotif.build(seed), tests.sequences, strand="plus").stockholm
        wanted = _letters_in(tests, columns)
        totals["letters"] += int((wanted >= 0).sum())
        for name, aligned in (
            ("ours", read_alignments(ours)[0]),
            ("cmalign", _cmaligned(setting, cm, tests.sequences)),
        ):
            placed = _letters_in(aligned, aligned.main_columns)
            totals[name] += int(((placed == wanted) & (wanted >= 0)).sum())
    yield "families", "letters", "`align`", "`cmalign`", "ratio"
    shares = (f"{totals[it] / totals['letters']:.1%}" for it in ("ours", "cmalign"))
    yield ALIGNED, f"{totals['letters']:,}", *shares, f"{totals['ours'] / totals['cmalign']:.1%}"


def _letters_in(alignment: Alignment, columns: Integers) -> Integers:
    """By row and column, the letter's number in its sequence, or -1."""
    return np.where(alignment.present, alignment.letters_before, -1)[:, columns]
