"""The user's own rows, which every round's alignment begins with."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rnamotif.aligning.merging import alignment_of, with_rows, without_empty_columns
from rnamotif.aligning.records import placed, record_row
from rnamotif.aligning.rows import Row, position_count
from rnamotif.errors import Notify, SequenceError
from rnamotif.explain.stretches import whole_records
from rnamotif.growing.judging import opened
from rnamotif.learn.alignment import NO_STRUCTURE, Alignment
from rnamotif.learn.consensus import Consensus
from rnamotif.learn.families import named
from rnamotif.learn.fit import fit_motif
from rnamotif.learn.formats.biopython import is_alignment
from rnamotif.learn.read import (
    Source,
    is_source,
    label_of,
    name_of,
    read_alignments,
    single_sequence,
    text_of,
)
from rnamotif.learn.threshold import cheapest_costs
from rnamotif.motif.limits import MAX_BANDED_LENGTH
from rnamotif.motif.model import Motif
from rnamotif.readers.given import blocks_of, kind_of
from rnamotif.readers.reader import Reader

MOST_TRIED = 8
"""Of unaligned examples, as the one that the others are first aligned to."""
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

    def first_alignment(self) -> Alignment:
        if not self.unaligned:
            return self.curated
        family = self.curated if self.curated.rows else self._most_typical()
        for _ in range(2):
            motif = opened(fit_motif(family).motif)
            family = self.to_learn_from(self.with_found(family, family, motif, []))
        return family

    def with_found(
        self, family: Alignment, learned: Alignment, motif: Motif, rows: Sequence[Row]
    ) -> Alignment:
        """The examples and these rows, with the pairs and positions of the motif.

        That was learned from `learned`, which has the columns of `family`.
        """
        rows = [*self._aligned_to(motif), *rows]
        if not self.curated.rows:
            return alignment_of(motif, rows)
        columns = tuple(Consensus(learned).columns.tolist())
        own = family.subset(range(len(self.curated.rows)))
        own = replace(own, pairs=learned.pairs, reference=columns)
        return without_empty_columns(with_rows(own, columns, rows))

    def to_learn_from(self, family: Alignment) -> Alignment:
        """Pairs and positions that are not the user's are chosen anew, from all rows."""
        curated = self.curated
        pairs, reference = curated.pairs and family.pairs, curated.reference and family.reference
        return replace(family, pairs=pairs, reference=reference)

    def _aligned_to(self, motif: Motif) -> Iterable[Row]:
        verdicts = placed(motif, self.unaligned) if self.unaligned else ()
        for (name, letters), verdict in zip(self.unaligned, verdicts, strict=True):
            as_flank = Row(name, [letters.lower(), *[""] * 2 * position_count(motif)])
            yield record_row(verdict, is_whole=True) or as_flank

    def _most_typical(self) -> Alignment:
        """As an alignment of one row."""

        def bits(single: Alignment) -> float:
            motif = opened(fit_motif(single).motif)
            costs = cheapest_costs(motif, self.sequences[: 4 * MOST_TRIED])
            scores = sorted(motif.bits_of(it) or 0 for it in costs if it is not None)
            return sum(scores[:-1])

        singles = (single_sequence(it, None) for it in self.sequences[:MOST_TRIED])
        return replace(max(singles, key=bits), name=self.curated.name)


def read_examples(source: Source, name: str | None, notify: Notify) -> Examples:
    """An alignment, plain FASTA, or folded sequences, of which the first gives the structure."""
    is_file = is_source(source) and (is_alignment(source) or kind_of(source) != "letters")
    label = label_of(source) if is_file else "the examples"
    text = text_of(source) if is_file and not is_alignment(source) else None
    if not is_file or (text and text.lstrip().startswith(">") and not _NOT_PLAIN.search(text)):
        blocks = blocks_of(Reader(notify=notify), f"{text}\n" if text else source)
        records = [(it.seq_id, it.letters) for it in whole_records(blocks) if it.codes]
        curated = Alignment(name_of(source) if is_file else "motif", (), (), ())
    else:
        curated, *others = read_alignments(source, text)
        if any(it.rows[1:] for it in (curated, *others)) and others:
            count = len(others) + 1
            raise SequenceError(f"{label}: it has {count:,} families, and one is grown at a time")
        records = [(it.ids[0], it.sequences[0]) for it in others]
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
    return Examples(unique, records)
