"""Seeded random gene models, written as each format has them, and spliced by hand."""

import random
from typing import NamedTuple

from Bio.Seq import reverse_complement

from tests.scan.context.cases import bed


class Model(NamedTuple):
    seq_id: str
    gene: str
    name: str
    strand: str
    exons: list
    coding: tuple | None

    def positions(self, part=None):
        """The genome's positions of each searched piece, 5' to 3', after its offset."""
        step = 1 if self.strand == "+" else -1
        spliced = [at for start, end in self.exons for at in range(start, end + 1)][::step]
        if part == "intron":
            gaps = zip(self.exons, self.exons[1:], strict=False)
            introns = [list(range(a[1] + 1, b[0]))[::step] for a, b in gaps]
            return [(abs(intron[0] - spliced[0]), intron) for intron in introns]
        if part is None or not self.coding:
            return [] if part else [(0, spliced)]
        first, last = (spliced.index(at) for at in self.coding[::step])
        start, stop = {"utr5": (0, first), "cds": (first, last + 1), "utr3": (last + 1, None)}[part]
        return [(start, spliced[start:stop])] if spliced[start:stop] else []

    def within(self, first, last):
        clipped = ((max(start, first), min(end, last)) for start, end in self.exons)
        return [(start, end) for start, end in clipped if start <= end]


def letters_at(letters, positions, strand):
    text = "".join(letters[(at - 1) % len(letters)] for at in sorted(positions))
    return text if strand == "+" else reverse_complement(text)


def models(records, seed):
    """Genes overlap, isoforms share exons, and some exons are of one letter."""
    draw, found = random.Random(seed), []
    for seq_id, letters in list(records.items())[1:]:
        for _ in range(draw.randint(1, 4)):
            gene, strand = f"g{len(found)}", draw.choice("+-")
            edges = sorted(draw.sample(range(1, len(letters), 4), 2 * draw.randint(1, 6)))
            exons = [
                (a, draw.choice([b, b, b, a])) for a, b in zip(edges[::2], edges[1::2], strict=True)
            ]
            is_coding = draw.random() < 0.8
            for isoform in range(1 if is_coding and draw.random() < 0.5 else 2):
                own = [exon for exon in exons if draw.random() < 0.8] or exons
                places = [at for start, end in own for at in range(start, end + 1)]
                coding = tuple(sorted(draw.choices(places, k=2))) if is_coding else None
                found.append(Model(seq_id, gene, f"{gene}.{isoform}", strand, own, coding))
    return found


def _gff(rows):
    return bed(
        (m.seq_id, ".", kind, *ends, ".", m.strand, ".", text) for m, kind, ends, text in rows
    )


def gff3(found, has_exons=True):
    """Without exons it is written as PomBase does, with CDS for those of a non-coding RNA."""
    rows = []
    for m in found:
        span, parent = (m.exons[0][0], m.exons[-1][1]), f"Parent={m.name}"
        rows.append((m, "mRNA" if m.coding else "ncRNA", span, f"ID={m.name};Parent={m.gene}"))
        if has_exons or not m.coding:
            rows += [(m, "exon" if has_exons else "CDS", exon, parent) for exon in m.exons]
        if m.coding:
            rows += [(m, "CDS", piece, parent) for piece in m.within(*m.coding)]
            utrs = m.within(1, m.coding[0] - 1) + m.within(m.coding[1] + 1, span[1])
            rows += [(m, "UTR", piece, parent) for piece in utrs if not has_exons]
    return "##gff-version 3\n" + _gff(rows)


def gtf(found):
    """As UCSC writes it, with no transcript lines. The stop codon is not part of the CDS."""
    rows = []
    for m in found:
        text = f'gene_id "{m.gene}"; transcript_id "{m.name}";'
        rows += [(m, "exon", exon, text) for exon in m.exons]
        for _, places in m.positions("cds"):
            for kind, own in ("CDS", places[:-3]), ("stop_codon", places[-3:]):
                rows += [(m, kind, x, text) for x in m.within(min(own), max(own))] if own else []
    return _gff(sorted(rows, key=lambda row: row[2]))


def bed12(found):
    rows = []
    for m in found:
        start, end = m.exons[0][0] - 1, m.exons[-1][1]
        thick = (m.coding[0] - 1, m.coding[1]) if m.coding else (end, end)
        sizes = "".join(f"{b + 1 - a}," for a, b in m.exons)
        starts = "".join(f"{a - 1 - start}," for a, _ in m.exons)
        rows.append(
            (m.seq_id, start, end, m.name, 0, m.strand, *thick, 0, len(m.exons), sizes, starts)
        )
    return bed(rows)


def genbank(found, records):
    def feature(key, m, ranges, name):
        place = "join(" + f",\n{'':21}".join(f"{a}..{b}" for a, b in ranges) + ")"
        place = f"complement({place})" if m.strand == "-" else place
        return f'     {key:16}{place}\n{"":21}/gene="{m.gene}"\n{"":21}/{name}="{m.name}"\n'

    text = ""
    for seq_id, letters in records.items():
        own = [m for m in found if m.seq_id == seq_id]
        text += f"LOCUS       {seq_id} {len(letters)} bp DNA\nFEATURES\n"
        for m in own:
            text += feature("mRNA" if m.coding else "ncRNA", m, m.exons, "transcript_id")
        for m in own:
            text += feature("CDS", m, m.within(*m.coding), "protein_id") if m.coding else ""
        text += f"ORIGIN\n        1 {letters}\n//\n"
    return text


WRITERS = {
    "gff3": lambda found, _: gff3(found),
    "pombase": lambda found, _: gff3(found, has_exons=False),
    "gtf": lambda found, _: gtf(found),
    "bed12": lambda found, _: bed12(found),
    "genbank": genbank,
}
