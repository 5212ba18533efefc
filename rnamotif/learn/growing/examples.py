"""Reads and aligns the user's examples, with which every round's alignment begins."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from Bio.Seq import reverse_complement

from rnamotif.constants import MOST_TRIED_EXAMPLES
from rnamotif.errors import Notify, SequenceError
from rnamotif.formats.alignments.alignment import NO_STRUCTURE, Alignment
from rnamotif.formats.alignments.biopython import is_alignment
from rnamotif.formats.alignments.read import (
    Source,
    is_source,
    label_of,
    name_of,
    read_alignments,
    single_sequence,
    text_of,
)
from rnamotif.formats.sequences.given import blocks_of, kind_of
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.aligning.merging import alignment_of, with_rows, without_empty_columns
from rnamotif.learn.aligning.records import placed, record_row
from rnamotif.learn.aligning.rows import Row, position_count
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.families import named
from rnamotif.learn.building.fit import fit_motif
from rnamotif.learn.building.threshold import cheapest_costs
from rnamotif.learn.explaining.report import CHANCE_BITS
from rnamotif.learn.explaining.stretches import whole_records
from rnamotif.learn.growing.judging import opened
from rnamotif.motif.limits import MAX_BANDED_LENGTH
from rnamotif.motif.model import Motif

_NOT_PLAIN = re.compile(r"^(?!>).*[^A-Za-z\s]", re.MULTILINE)


class Examples(NamedTuple):
    curated: Alignment
    """Its columns are kept. It has no rows if the examples came unaligned."""
    unaligned: Sequence[tuple[str, str]] = ()
    """These are aligned anew in each round."""

    @property
    def sequences(self) -> list[str]:
        aligned = self.curated.sequences if self.curated.rows else []
        return [*aligned, *(letters for _, letters in self.unaligned)]

    def oriented(self, notify: Notify) -> "Examples":
        """Turns each unaligned example to the strand that is like the others."""
        if not (self.unaligned and self.sequences[1:]):
            return self
        motif, examples = opened(fit_motif(start := self._start()).motif), []
        for name, letters in self.unaligned:
            plus, minus = _bits(motif, [letters, turned := reverse_complement(letters)])
            if is_turned := minus >= plus + CHANCE_BITS:
                notify(
                    f"the example {name} is like the others on its minus strand, so it is turned"
                )
            elif plus < CHANCE_BITS and letters not in start.sequences:
                notify(
                    f"warning: the example {name} is hardly like the others in sequence. "
                    "It is learned from only once the motif finds it, so it can stay"
                )
            examples.append((f"{name}/{len(letters)}-1", turned) if is_turned else (name, letters))
        return self._replace(unaligned=examples)

    def first_alignment(self) -> Alignment:
        if not self.unaligned:
            return self.curated
        family = self._start()
        for _ in range(2):
            motif = opened(fit_motif(learned := without_blank_rows(family)).motif)
            family = self.to_learn_from(self.with_found(family, learned, motif, []))
        return family

    def with_found(
        self, family: Alignment, learned: Alignment, motif: Motif, rows: Sequence[Row]
    ) -> Alignment:
        """Aligns the examples and these rows, with the pairs and positions of the motif.

        The motif was learned from `learned`, which has the columns of `family`.
        """
        rows = [*self._aligned_to(motif), *rows]
        if not self.curated.rows:
            return alignment_of(motif, rows)
        columns = tuple(Consensus(learned).columns.tolist())
        own = family.subset(range(len(self.curated.rows)))
        own = replace(own, pairs=learned.pairs, reference=columns)
        return without_empty_columns(with_rows(own, columns, rows))

    def to_learn_from(self, family: Alignment) -> Alignment:
        """Pairs and positions that are not the user's are chosen anew, from the rows that fit.

        Another row is left blank, or its letters would become positions too.
        """
        curated, fits = self.curated, np.any(family.present[:, family.main_columns], axis=1)
        fits |= not fits.any()
        rows = (row if ok else "." * len(row) for row, ok in zip(family.rows, fits, strict=True))
        pairs, reference = curated.pairs and family.pairs, curated.reference and family.reference
        return replace(family, rows=tuple(rows), pairs=pairs, reference=reference)

    def _aligned_to(self, motif: Motif) -> Iterable[Row]:
        """Yields the unaligned examples as rows. One that fits only by chance is all flank."""
        verdicts = list(placed(motif, self.unaligned)) if self.unaligned else []
        scores = [(verdict.placement and verdict.placement.bits) or 0 for verdict in verdicts]
        least = CHANCE_BITS if self.curated.rows else min(CHANCE_BITS, max(scores))
        for (name, letters), verdict, bits in zip(self.unaligned, verdicts, scores, strict=True):
            as_flank = Row(name, [letters.lower(), *[""] * 2 * position_count(motif)])
            yield (bits >= least and record_row(verdict, is_whole=True)) or as_flank

    def _start(self) -> Alignment:
        """Returns the aligned examples, or else the most typical one as a row by itself."""
        if self.curated.rows:
            return self.curated

        def bits(single: Alignment) -> float:
            """A short sequence matches a little of any other, so only more than chance counts."""
            scores = _bits(
                opened(fit_motif(single).motif), self.sequences[: 4 * MOST_TRIED_EXAMPLES]
            )
            return sum(score for score in sorted(scores)[:-1] if score >= CHANCE_BITS)

        singles = (
            single_sequence(letters, None) for letters in self.sequences[:MOST_TRIED_EXAMPLES]
        )
        return replace(max(singles, key=bits), name=self.curated.name)


def without_blank_rows(family: Alignment) -> Alignment:
    return family.subset([at for at, letters in enumerate(family.sequences) if letters])


def _bits(motif: Motif, sequences: Sequence[str]) -> list[float]:
    costs = cheapest_costs(motif, sequences)
    return [0 if cost is None else motif.bits_of(cost) or 0 for cost in costs]


def read_examples(source: Source, name: str | None, notify: Notify) -> Examples:
    """Reads an alignment, plain FASTA, or folded sequences, whose first gives the structure."""
    is_file = is_source(source) and (is_alignment(source) or kind_of(source) != "letters")
    label = label_of(source) if is_file else "the examples"
    text = text_of(source) if is_file and not is_alignment(source) else None
    if not is_file or (text and text.lstrip().startswith(">") and not _NOT_PLAIN.search(text)):
        blocks = blocks_of(Reader(notify=notify), f"{text}\n" if text else source)
        records = [(read.seq_id, read.letters) for read in whole_records(blocks) if read.codes]
        curated = Alignment(name_of(source) if is_file else "motif", (), (), ())
    else:
        curated, *others = read_alignments(source, text)
        if any(family.rows[1:] for family in (curated, *others)) and others:
            count = len(others) + 1
            raise SequenceError(f"{label}: it has {count:,} families, and one is grown at a time")
        records = [(family.ids[0], family.sequences[0]) for family in others]
        for each in {*curated.notes} - {NO_STRUCTURE}:
            notify(f"{label}: {each}")
    if not (curated.rows or records):
        raise SequenceError(f"{label}: there is not one nucleotide in it")
    for record, letters in records:
        if len(letters) > MAX_BANDED_LENGTH:
            raise SequenceError(
                f"{label}: '{record}' has {len(letters):,} letters, too many for an example.\n"
                "The examples come first, and then the genomes."
            )
    # The cutoffs of a curated family are not those of the one that grows.
    curated = replace(curated, gathering=None, trusted=None, noise=None, notes=())
    (unique,) = named([curated], name)
    assert isinstance(unique, Alignment)
    remarks = (line for line in unique.remarks if not (name and line.split()[:2] == ["#=GF", "ID"]))
    return Examples(replace(unique, remarks=tuple(remarks)), records).oriented(notify)
