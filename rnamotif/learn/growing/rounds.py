"""One round of `grow`: build a motif, search with it, judge its hits, and align the members.

A hit is *sure* if a motif that was learned without it gives it a very low E-value. A weaker hit is
*trusted* if something else speaks for it. The next motif is learned from the sure and the trusted.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from rnamotif.constants import (
    CLEAR_BITS,
    GRACE_BITS,
    JUDGING_FOLDS,
    LOWEST_BITS,
    MOST_BY_CHANCE,
    MOST_DROPS,
    REPEAT_COPIES,
    SETTLED_SHARE,
    SPREAD_BITS,
    SURE_EVALUE,
    UNTRUSTED_BITS,
)
from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.hits.style import locus as locus_name
from rnamotif.learn.aligning.rows import Row, position_count, row_of
from rnamotif.learn.building.build import Built, build_motif
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.fold import folded
from rnamotif.learn.growing import judging
from rnamotif.learn.growing.examples import Examples, without_blank_rows
from rnamotif.learn.growing.genomes import Genomes
from rnamotif.learn.growing.known import KnownFamilies
from rnamotif.learn.growing.state import Locus, Round, State, loci_of
from rnamotif.motif.hit import Hit
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner

REPEAT, UNSUPPORTED = "a repeat", "too weak for a motif that was learned without it"
UNRELATED = "weak, and unlike any member"


class Finding(NamedTuple):
    hit: Hit
    locus: Locus
    row: Row


class Outcome(NamedTuple):
    built: Built
    findings: list[Finding]
    before: Alignment
    """The family that the round began with."""


class Grower:
    def __init__(
        self,
        examples: Examples,
        genomes: Genomes,
        options: ScanOptions,
        max_evalue: float,
        folds: bool,
    ) -> None:
        self._examples, self._genomes, self._max_evalue = examples, genomes, max_evalue
        # Unlike --best alone, competition lets neighbouring genes share a few letters.
        self._options, self._folds = replace(options, report="best", compete=True), folds
        self._known = KnownFamilies(genomes, options.threads)
        # In a small input, E-values would admit scores that any genome has by chance.
        self._mnt = max(genomes.mnt, 1)

    def first_state(self) -> State:
        own = self._known.of_examples(self._examples.sequences)
        return State(self._examples.first_alignment(), sorted(own))

    def advance(self, state: State) -> Outcome:
        """Runs the next round, and enters it in the state."""
        built, number = self._build(state), len(state.rounds) + 1
        members, learned_from = state.members, state.learned_from
        findings = self._search(state, built)
        self._score(built, findings)
        self._score_examples(state, built, findings)
        outcome = Outcome(built, findings, state.family)
        self._align(state, outcome, teaching=self._admit(state, built, findings))
        for at, locus in enumerate(state.loci):
            locus.drops += at in members and not locus.is_member
            locus.round = locus.round or number * locus.is_member
        changed = (state.learned_from - learned_from) | (learned_from - state.members)
        state.rounds.append(
            Round(
                number,
                learned_from=len(built.alignment.rows),
                positions=position_count(built.motif),
                pairs=len(Consensus(built.alignment).pairs),
                members=len(state.members),
                new=len(state.members - members),
                dropped=len(members - state.members),
                set_aside=sum(not finding.locus.is_member for finding in findings),
                is_last=len(changed) <= SETTLED_SHARE * len(learned_from),
            )
        )
        return outcome

    def _build(self, state: State) -> Built:
        names, own = {locus.row for locus in state.loci}, len(self._examples.sequences)
        rows = [at for at, name in enumerate(state.family.ids) if at < own or name in names]
        learned = without_blank_rows(state.family.subset(rows))
        learned = folded(learned) if self._folds else learned
        built = build_motif(learned, self._max_evalue / self._mnt, self._genomes.composition)
        by_chance = built.threshold.rate * self._mnt
        if (built.motif.bits or 0) < LOWEST_BITS or by_chance > MOST_BY_CHANCE:
            raise SequenceError(
                f"{learned.name}: the examples say too little to tell members from chance hits in "
                f"{self._genomes.mnt:,.3g} Mnt.\nGive longer ones, or search less with --regions."
            )
        return built

    def _search(self, state: State, built: Built) -> list[Finding]:
        scanner = Scanner([built.motif], self._options)
        hits = judging.on_better_strand(scanner.hits(self._genomes.blocks()))
        loci = loci_of(hits, state.loci)
        new = [hit for hit, locus in zip(hits, loci, strict=True) if locus is None]
        families, findings = iter(self._known.on(new, state.own_families)), []
        rows: dict[object, Row] = {}
        for hit, locus in zip(hits, loci, strict=True):
            if locus is None:
                locus = Locus(hit.record, hit.strand, 0, 0, families=next(families))
                state.loci.append(locus)
            locus.start, locus.end = hit.start, hit.end
            # Related genomes have many copies.
            if (key := (hit.sequence, hit.marks, hit.boundaries, hit.overhang)) not in rows:
                rows[key] = row_of("", hit, built.motif)
            findings.append(Finding(hit, locus, rows[key]._replace(name=locus_name(hit))))
        return findings

    def _score(self, built: Built, findings: list[Finding]) -> None:
        """Gives each locus its score and E-value by a motif that was learned without it."""
        unsure, chance = (
            [finding for finding in findings if not finding.locus.is_sure],
            built.motif.chance,
        )
        assert chance
        hits, rows = [finding.hit for finding in unsure], [finding.locus.row for finding in unsure]
        held_out = judging.held_out_bits(built.alignment, hits, _letters(built, unsure), rows)
        for number, (hit, locus, _) in enumerate(unsure):
            locus.bits = held_out.get(number, hit.bits or 0)
            locus.evalue = chance.rate(locus.bits) * self._genomes.mnt
            locus.is_sure = chance.rate(locus.bits) * self._mnt <= SURE_EVALUE
        for hit, locus, _ in findings:
            hit.evalue = locus.evalue

    def _score_examples(self, state: State, built: Built, findings: list[Finding]) -> None:
        """An example's own locus is a member, but its E-value must not rest on that example.

        It has none if there is no other row to learn from.
        """
        assert built.motif.chance
        examples = [*zip(state.family.ids, self._examples.sequences, strict=False)]
        folds, held = defaultdict[int, list[Hit]](list), defaultdict[int, set[str]](set)
        for hit, *_ in findings:
            same = [n for n, (_, row) in enumerate(examples) if _is_copy(hit.sequence, row)]
            if same:
                hit.evalue = None
                folds[fold := same[0] % JUDGING_FOLDS].append(hit)
                held[fold].update(examples[n][0] for n in same)
        for fold, hits in folds.items():
            if not held[fold].issuperset(built.alignment.ids):
                scores = judging.bits_without(built.alignment, held[fold], hits)
                for hit, bits in zip(hits, scores, strict=True):
                    hit.evalue = built.motif.chance.rate(bits) * self._genomes.mnt

    def _admit(self, state: State, built: Built, findings: list[Finding]) -> list[bool]:
        """Marks the members, and says of each finding whether to learn from it."""
        if not (state.rounds or state.own_families):
            # The library misses the examples, but may know their close relatives.
            best = (finding.locus.families[:1] for finding in findings if finding.locus.is_sure)
            state.own_families = sorted({name for top in best for name, _, same in top if same})
        for _, locus, _ in findings:
            locus.reason = _other_family(locus, state.own_families)
        letters = _letters(built, findings)
        least = built.motif.bits_of(built.motif.max_cost or 0) or 0
        is_sure = np.array(
            [finding.locus.is_sure and not finding.locus.reason for finding in findings], bool
        )
        examples = state.family.subset(range(len(self._examples.sequences)))
        sure = np.vstack([examples.codes[:, Consensus(built.alignment).columns], letters[is_sure]])
        is_own = np.array(
            [_is_own_family(finding.locus, state.own_families) for finding in findings], bool
        )
        is_related = is_sure | is_own | judging.are_related(letters, sure)
        doubted = [*compress(findings, ~is_related)]
        copies = judging.copies(letters[~is_related], [hit.sequence for hit, *_ in doubted])
        for (hit, locus, _), count in zip(doubted, copies, strict=True):
            if count >= max(REPEAT_COPIES, self._mnt) or judging.is_simple_repeat(hit.sequence):
                locus.reason = locus.reason or REPEAT
        for locus in state.loci:
            locus.is_member = False
        trusted = [
            related or _fits_all_along(finding, least)
            for finding, related in zip(findings, is_related, strict=True)
        ]
        for (_, locus, _), is_trusted in zip(findings, trusted, strict=True):
            locus.reason = locus.reason or _weakness(locus, is_trusted, least)
            locus.is_member = not locus.reason
        return [
            finding.locus.is_member and ok for finding, ok in zip(findings, trusted, strict=True)
        ]

    def alignment(self, outcome: Outcome, flank: int = 0) -> Alignment:
        """Aligns the examples and the round's members."""
        (built, findings, before), rows = outcome, []
        for hit, _, row in self._distinct(findings):
            flanks = self._genomes.flanks(hit, flank)[:2] if flank else ()
            rows.append(row_of(row.name, hit, built.motif, *flanks) if flanks else row)
        return self._examples.with_found(before, built.alignment, built.motif, rows)

    def _distinct(self, findings: list[Finding]) -> list[Finding]:
        """Returns the members that get a row: one for each sequence that is no example."""
        own, first = self._examples.sequences, dict[str, Finding]()
        for finding in findings:
            letters = finding.hit.sequence
            if finding.locus.is_member and not any(_is_copy(letters, example) for example in own):
                first.setdefault(letters, finding)
        return list(first.values())

    def _align(self, state: State, outcome: Outcome, teaching: list[bool]) -> None:
        state.family = self._examples.to_learn_from(self.alignment(outcome))
        sequences = (finding.hit.sequence for finding in self._distinct(outcome.findings))
        names = dict(zip(sequences, state.family.ids[len(self._examples.sequences) :], strict=True))
        for locus in state.loci:
            locus.row = ""
        for hit, locus, _ in compress(outcome.findings, teaching):
            locus.row = names.get(hit.sequence, "")


def _is_copy(letters: str, example: str) -> bool:
    return 2 * len(example) > len(letters) and (letters in example or example in letters)


def _letters(built: Built, findings: Sequence[Finding]) -> judging.Letters:
    return judging.letters_of([finding.row for finding in findings], position_count(built.motif))


def _fits_all_along(finding: Finding, least: float) -> bool:
    hit, locus, _ = finding
    is_clear = locus.bits >= least + CLEAR_BITS - GRACE_BITS * bool(locus.row)
    return is_clear and judging.bits_beside_best_part(hit) >= SPREAD_BITS


def _weakness(locus: Locus, is_trusted: bool, least: float) -> str:
    if locus.is_sure:
        return ""
    if locus.bits < least - GRACE_BITS * bool(locus.row) or locus.drops >= MOST_DROPS:
        return UNSUPPORTED
    return "" if is_trusted or locus.bits >= least + UNTRUSTED_BITS else UNRELATED


def _is_own_family(locus: Locus, own: Sequence[str]) -> bool:
    """Says whether the library has a gene of the examples' Rfam family at this locus."""
    return any(name in own and is_same_gene for name, _, is_same_gene in locus.families)


def _other_family(locus: Locus, own: Sequence[str]) -> str:
    """Names the best Rfam family there, unless the examples' own is there or we fit better."""
    if not locus.families or any(name in own for name, _, _ in locus.families):
        return ""
    name, bits, _ = locus.families[0]
    return f"another family: {name}" if bits > locus.bits else ""
