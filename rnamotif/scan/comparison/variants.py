"""Finds what each allele of a VCF file does to the hits of motifs.

An allele can only change hits that lie near it. So the stretch around it is cut out twice, as the
reference has it and with the allele, and the ordinary scanner searches both as records. The
stretch is so long that its hits near the allele are those of a search of the whole genome.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, takewhile
from typing import NamedTuple

from rnamotif.errors import DescriptorError, Notify
from rnamotif.formats.genes.features import label_of, opened_text
from rnamotif.formats.genes.vcf import Variant, read_variants
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import Fault
from rnamotif.formats.sequences.whole import packed
from rnamotif.motif.alphabet import LETTERS, reverse_complement_codes
from rnamotif.motif.hit import Hit, located
from rnamotif.motif.model import Motif
from rnamotif.motif.translated import omitted_constraints
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.tracks import STRANDS, IntervalIndex, parts_of
from rnamotif.scan.context.transcripts import Transcript, Transcripts
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import scanner_for

_BATCH_LETTERS = 1 << 20
"""For each thread, about so many letters are cut out and then searched together."""


class Effect(NamedTuple):
    r"""What one allele does to one motif, on one strand or in one transcript. `variants` yields it.

    Example:
        >>> with open("calls.vcf", "w") as file:
        ...     print("chr1", 5, "rs1", "T", "A", sep="\t", file=file)
        >>> (change,) = rnamotif.variants("GGACU", {"chr1": "AAGGTCTAA"}, "calls.vcf")
        >>> change.effect, change.ref_cost, change.alt_cost
        ('gained', None, 0)
    """

    seq_id: str
    pos: int
    id: str
    ref: str
    alt: str
    motif: str
    effect: str
    """One of "lost", "gained", "weaker", "stronger" and "same"."""
    ref_cost: int | None
    """The cost of the best hit at this site in the reference, or None if it has none."""
    alt_cost: int | None
    bits_change: float | None
    """The score with the allele less that of the reference, if both have one."""
    element: str
    """The motif's element that the allele falls in, or several with commas between them."""
    start: int
    """With `end`, where the hit lies in the reference. For `gained` it is where it would lie."""
    end: int
    strand: str
    ref_sequence: str | None
    alt_sequence: str | None
    transcript: str | None = None


class _Window(NamedTuple):
    """The stretch around one allele, in a record of the genome or in a spliced transcript."""

    variant: Variant
    alt: str
    transcript: Transcript | None
    origin: int
    """The number of letters before the stretch."""
    at: int
    """The number of the stretch's letters before those that the allele changes."""
    sizes: tuple[int, int]
    """The number of those letters, in the reference and in the allele. Either may be 0."""
    sides: tuple[bytes, bytes]
    """The codes of the stretch, in the reference and with the allele."""

    def touches(self, hit: Hit) -> bool:
        """Whether a hit has a changed letter, or letters on both sides of an indel."""
        return hit.start <= self.at + self.sizes[hit.record % 2] and hit.end > self.at

    def in_reference(self, hit: Hit) -> tuple[int, int]:
        """Returns a hit's ends as positions of the reference's stretch."""
        if hit.record % 2 == 0:
            return hit.start, hit.end
        old, new = self.sizes
        start, end = (
            end + old - new if end > self.at + new else min(end, self.at + old)
            for end in (hit.start, hit.end)
        )
        return max(start, 1), max(end, 1)


class _Genome:
    """Gives the letters at any place. It reads the input only as far as it is asked for."""

    def __init__(self, blocks: Iterable[Block], copy: ReadAhead) -> None:
        self._blocks, self._copy, self._count = copy.blocks(blocks), copy, 0
        self.numbers: dict[str, int] = {}
        self.codes = copy.codes
        self.find = lru_cache(1 << 12)(self._find)

    def _find(self, seq_id: str) -> tuple[int, int] | None:
        """Returns a record's number and its length, if there is one of this id."""
        while seq_id not in self.numbers and (block := next(self._blocks, None)):
            for name, _, _ in parts_of(block):
                if name is not None:
                    self.numbers.setdefault(name, self._count)
                    self._count += 1
        number = self.numbers.get(seq_id)
        return None if number is None else (number, self._copy.length(number))


class VariantScorer:
    """It is made once for some motifs, and can then score any genome and VCF file."""

    def __init__(
        self, motifs: Sequence[Motif], options: ScanOptions, transcripts: Transcripts | None = None
    ) -> None:
        for motif in motifs:
            if omitted := omitted_constraints(motif):
                raise DescriptorError(
                    f"the effects of variants on {motif.name} cannot take account of this: "
                    f'{omitted}.\nUse "rnamotif convert" for a motif without it.'
                )
        self._strands, self._transcripts = STRANDS[options.strand], transcripts
        options = replace(options, strand="plus") if transcripts else options
        self._scanner = scanner_for(motifs, options)
        self._ranks = {motif.name: rank for rank, motif in enumerate(motifs)}
        lead, span = self._scanner.reach
        # A hit that touches the allele lies within one span, and one that overlaps that within two.
        self._context = lead + 2 * span
        self._exons = lru_cache(1 << 12)(self._index_exons)

    def effects(self, blocks: Iterable[Block], vcf: str, notify: Notify) -> Iterator[list[Effect]]:
        """Yields the effects in the order of the file, in batches that may be empty."""
        most = _BATCH_LETTERS * self._scanner.options.threads
        with ReadAhead() as copy, opened_text(vcf) as lines:
            genome, batch, letters = _Genome(blocks, copy), list[_Window](), 0
            for window in self._windows(genome, read_variants(lines), label_of(vcf), notify):
                batch.append(window)
                if (letters := letters + len(window.sides[0]) + len(window.sides[1])) >= most:
                    yield self._searched(batch)
                    batch, letters = [], 0
            yield self._searched(batch)

    def _windows(
        self, genome: _Genome, variants: Iterable[Variant], label: str, notify: Notify
    ) -> Iterator[_Window]:
        counts: Counter[str] = Counter()
        stranger, placed = None, 0
        for variant in variants:
            alleles = [allele for allele in variant.alleles if allele[1]]
            if len(alleles) < len(variant.alleles):
                counts["symbolic"] += len(variant.alleles) - len(alleles)
            if not (record := genome.find(variant.seq_id)):
                stranger = stranger or variant
                counts["strangers"] += 1
                continue
            placed += 1
            if alleles:
                yield from self._around(genome, record, variant, alleles, counts)
        if counts["symbolic"]:
            notify(
                f"{label}: symbolic alleles, such as <DEL>, were skipped: {counts['symbolic']:,}"
            )
        if stranger:
            cause = f"the genome has no record '{visible(stranger.seq_id)}'"
            cause += f"; its first is '{next(iter(genome.numbers), '')}'"
            if not placed:
                raise Fault(cause, stranger.line)
            skipped = f"Variants on records that it lacks were skipped: {counts['strangers']:,}"
            notify(f"warning: {label}, line {stranger.line}: {cause}. {skipped}")
        if (
            self._transcripts
            and placed
            and genome.numbers.keys().isdisjoint(self._transcripts.by_id)
        ):
            source, name = self._transcripts.source, visible(next(iter(self._transcripts.by_id)))
            notify(f"warning: {source} has no transcript on the variants' records; it has '{name}'")
        if self._transcripts and counts["too long"]:
            cause = "transcripts that end past their record's end were skipped"
            notify(f"warning: {self._transcripts.source}: {cause}. Is it for another assembly?")

    def _around(
        self,
        genome: _Genome,
        record: tuple[int, int],
        variant: Variant,
        alleles: list[tuple[str, bytes]],
        counts: Counter[str],
    ) -> Iterator[_Window]:
        """Checks a variant's REF, and cuts out the stretches for each of its alleles."""
        (number, length), context, first = record, self._context, variant.pos - 1
        stop = first + len(variant.ref_codes)
        if first < 0 or stop > length:
            cause = f"'{visible(variant.seq_id)}' has positions 1 to {length:,}"
            raise Fault(f"POS {variant.pos} is outside the genome: {cause}", variant.line)
        origin = max(first - context, 0)
        codes = genome.codes(number, origin, min(stop + context, length) - origin)
        if (ref := codes[first - origin : stop - origin]) != variant.ref_codes:
            _check_ambiguous(variant, ref)
        for alt, new in alleles:
            skipped, old, new = _trimmed(ref, new)
            if old == new:
                continue
            if not self._transcripts:
                at = first + skipped - origin
                changed = codes[:at] + new + codes[at + len(old) :]
                yield _Window(
                    variant, alt, None, origin, at, (len(old), len(new)), (codes, changed)
                )
                continue
            start = first + skipped
            near = self._exons(variant.seq_id).near(start + 1, start + max(len(old), 1))
            for transcript in sorted({exon[2] for exon in near}):
                if transcript.end > length:
                    counts["too long"] += 1
                elif change := _in_transcript(transcript, start, len(old), new):
                    yield self._spliced(genome, number, variant, alt, transcript, *change)

    def _spliced(
        self,
        genome: _Genome,
        number: int,
        variant: Variant,
        alt: str,
        transcript: Transcript,
        at: int,
        size: int,
        new: bytes,
    ) -> _Window:
        origin = max(at - self._context, 0)
        ranges = located(transcript.blocks, transcript.strand, origin, at + size + self._context)
        codes = b"".join([genome.codes(number, a - 1, b + 1 - a) for a, b in ranges])
        codes, at = (
            codes if transcript.strand == "+" else reverse_complement_codes(codes),
            at - origin,
        )
        sides = codes, codes[:at] + new + codes[at + size :]
        return _Window(variant, alt, transcript, origin, at, (size, len(new)), sides)

    def _index_exons(self, seq_id: str) -> IntervalIndex[tuple[int, int, Transcript]]:
        found = self._transcripts.by_id.get(seq_id, ()) if self._transcripts else ()
        wanted = (transcript for transcript in found if transcript.strand in self._strands)
        return IntervalIndex(sorted((*exon, each) for each in wanted for exon in each.blocks))

    def _searched(self, windows: list[_Window]) -> list[Effect]:
        """The even records are the reference's stretches, and the odd ones the alleles'."""
        records = (side for window in windows for side in window.sides)
        hits, effects = self._scanner.hits(packed(records, _BATCH_LETTERS // 4)), []
        for index, found in groupby(hits, lambda hit: hit.record // 2):
            tracks: dict[tuple[int, str], list[Hit]] = defaultdict(list)
            for hit in found:
                tracks[self._ranks[hit.motif], hit.strand].append(hit)
            for _, track in sorted(tracks.items()):
                if effect := _effect(windows[index], track):
                    effects.append(effect)
        return effects


def _check_ambiguous(variant: Variant, genome: bytes) -> None:
    """A REF that differs from the genome is right only if it does so at ambiguous letters."""
    if not all(map(int.__and__, genome, variant.ref_codes)):
        has = "".join(LETTERS[code] for code in genome)
        raise Fault(
            f"REF is {quoted(variant.ref.encode())}, but the genome has {quoted(has.encode())} at "
            f"{visible(variant.seq_id)}:{variant.pos}. Is the VCF for another assembly?",
            variant.line,
        )


def _trimmed(old: bytes, new: bytes) -> tuple[int, bytes, bytes]:
    """Drops the letters that two alleles share at their ends, and counts those at the start."""
    if len(old) == len(new) == 1:
        return 0, old, new
    shared = _shared_start(old[::-1], new[::-1])
    old, new = old[: len(old) - shared], new[: len(new) - shared]
    shared = _shared_start(old, new)
    return shared, old[shared:], new[shared:]


def _shared_start(first: bytes, second: bytes) -> int:
    return sum(takewhile(bool, map(int.__eq__, first, second)))


def _in_transcript(
    transcript: Transcript, first: int, size: int, new: bytes
) -> tuple[int, int, bytes] | None:
    """Carries a change of `size` letters after the genome's `first` over to a transcript.

    Returns the same three values for the spliced RNA, or None if that stays as it is. The exons
    keep their places, so only the part of the change that lies in them counts.
    """
    stop, before, changed, kept = first + size, 0, 0, b""
    for start, end in transcript.blocks:
        before += max(min(end, first) - start + 1, 0)
        left, right = max(start - 1, first), min(end, stop)
        if left < right or (not size and start <= first < end):
            changed += right - left
            kept += new[left - first : None if right == stop else right - first]
    if not (changed or kept):
        return None
    if transcript.strand == "+":
        return before, changed, kept
    return transcript.length - before - changed, changed, reverse_complement_codes(kept)


def _effect(window: _Window, hits: list[Hit]) -> Effect | None:
    """Compares the best hits on the two sides, from the hits of one motif on one strand.

    A hit may outlast an allele by leaving out the changed letter, as when a helix gives up its
    outer pair. So a hit that does not touch the allele counts too if it is at the same site: if it
    and the best hit that does touch share more than half of the shorter of the two.
    """

    def rank(hit: Hit) -> tuple[int, bool, int, int]:
        return hit.cost, not window.touches(hit), hit.record, hit.start - hit.end

    def is_at_site(hit: Hit) -> bool:
        start, end = window.in_reference(hit)
        shared = min(end, site[1]) + 1 - max(start, site[0])
        return window.touches(hit) or 2 * shared > min(end - start, site[1] - site[0]) + 1

    if not (touching := sorted(filter(window.touches, hits), key=rank)):
        return None
    site = window.in_reference(touching[0])
    at_site = sorted(filter(is_at_site, hits), key=rank)
    old, new = (next((hit for hit in at_site if hit.record % 2 == side), None) for side in (0, 1))
    change = None
    if old and new:
        effect = "same" if old.cost == new.cost else "weaker" if old.cost < new.cost else "stronger"
        change = None if old.bits is None or new.bits is None else new.bits - old.bits
    else:
        effect = "lost" if old else "gained"
    shown, variant, transcript = old or at_site[0], window.variant, window.transcript
    start, end = (window.origin + at for at in window.in_reference(shown))
    if transcript:
        blocks = located(transcript.blocks, transcript.strand, start - 1, end)
        start, end = blocks[0][0], blocks[-1][1]
    return Effect(
        *(variant.seq_id, variant.pos, variant.id, variant.ref, window.alt, shown.motif, effect),
        ref_cost=old.cost if old else None,
        alt_cost=new.cost if new else None,
        bits_change=change,
        element=_elements(window, min(touching, key=lambda hit: hit.record)),
        start=start,
        end=end,
        strand=transcript.strand if transcript else shown.strand,
        ref_sequence=old.sequence if old else None,
        alt_sequence=new.sequence if new else None,
        transcript=transcript.name if transcript else None,
    )


def _elements(window: _Window, hit: Hit) -> str:
    """Names the elements that have the changed letters, or the two letters around an indel."""
    size = window.sizes[hit.record % 2]
    first, last = (window.at + 1, window.at + size) if size else (window.at, window.at + 1)
    names = (x.name for x in hit.elements if max(x.start, first) <= min(x.end, last))
    return ",".join(dict.fromkeys(names))
