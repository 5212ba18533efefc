"""The effects of variants are those that searches of the whole mutated genome show."""

import gzip
import random
import warnings

import pytest
from Bio.Seq import reverse_complement
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.scan.comparison import variants as scoring
from tests.formats.sequences.reading import dna
from tests.scan.context import cases
from tests.scan.context.cases import TRNA, fasta
from tests.scan.context.gene_models import bed12, letters_at, models
from tests.scan.context.test_transcripts import run, split
from tests.scan.exact.test_duplexes import GENE, GUIDE, TARGET

HAIRPIN = """max-cost 2
helix stem 3..5 ideal=4..5 short=1 mispairs=1
  string loop GNRA mismatches=1
close stem
"""
FERRITIN = "GCAGTTCGGCGGTCCCGCGGGTCTGTCTCTTGCTTCAACAGTGTTTGGACGGAACAGATCCGGGGACTCTCTTCCAGCC"
"""The start of the mRNA of human L-ferritin."""
MOTIFS = {
    "hairpin": (HAIRPIN, "GGCACGAAAGTGCC", {}),
    "learned": ("rfam:tRNA", TRNA, {}),
    "duplex": (GUIDE, GENE, {"target": TARGET}),
}


def vcf(path, rows):
    lines = ["##fileformat=VCFv4.2", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"]
    path.write_text("\n".join(lines + ["\t".join(map(str, (*x, ".", ".", "."))) for x in rows]))
    return path


def random_change(draw, letters, at):
    """An SNV, an indel or a substitution after `at` letters, whose two alleles share no end."""
    while True:
        size, new = draw.choice([(1, 1), (1, 1), (0, 1), (0, 7), (1, 0), (9, 0), (3, 2), (2, 2)])
        old, new = letters[at : at + size], "".join(draw.choices("ACGT", k=new))
        # The anchor letter must not let an indel slide to the left.
        ref, alt = letters[at - 1] + old, letters[at - 1] + new
        if ref[-1] != alt[-1] and old[:1] != new[:1]:
            return old, new


def by_whole_search(searcher, letters, at, old, new):
    """By strand, the best costs at the site in a search of each whole sequence."""
    found = []
    for side, (text, size) in enumerate(
        [(letters, len(old)), (letters[:at] + new + letters[at + len(old) :], len(new))]
    ):
        # For each letter, its place in the reference.
        places = [
            *range(at),
            *(min(at + n, at + len(old) - 1) for n in range(size)),
            *range(at + len(old), len(letters)),
        ]
        for hit in searcher.search(text):
            own = range(hit.start - 1, hit.end)
            touches = any(x in own for x in range(at, at + size)) or (
                not size and at - 1 in own and at in own
            )
            span = set(range(places[own[0]], places[own[-1]] + 1))
            found.append((hit.cost, not touches, side, -len(own), hit.start, hit.strand, span))
    costs = {}
    for strand in "+-":
        hits = sorted(x for x in found if x[5] == strand)
        if site := next((x[6] for x in hits if not x[1]), None):
            near = [x for x in hits if not x[1] or 2 * len(x[6] & site) > min(len(x[6]), len(site))]
            costs[strand] = tuple(
                min((x[0] for x in near if x[2] == s), default=None) for s in (0, 1)
            )
    return costs


def effect_of(old, new):
    if None in (old, new):
        return "gained" if old is None else "lost"
    return "same" if old == new else "weaker" if new > old else "stronger"


@pytest.mark.parametrize("kind", MOTIFS)
def test_effects_are_those_of_a_search_of_the_mutated_genome(tmp_path, kind, monkeypatch):
    motif, gene, options = MOTIFS[kind]
    searcher, seen = rnamotif.Searcher(motif, threads=1, **options), set()
    monkeypatch.setattr(scoring, "_BATCH_LETTERS", 2000)

    @settings(max_examples=6)
    @given(st.integers(0, 1 << 30))
    def check(seed):
        draw = random.Random(seed)
        worn = "".join(x if draw.random() < 0.9 else draw.choice("ACGT") for x in gene)
        parts = [
            gene[3:],
            dna(1500, seed),
            reverse_complement(worn),
            gene,
            dna(1500, seed + 1),
            worn,
        ]
        letters, rows, expected = "".join(parts), [], {}
        for number in range(16):
            before = len("".join(parts[: draw.choice([0, 2, 3, 5])]))
            at = min(max(before + draw.randint(-3, len(gene) + 3), 1), len(letters) - 1)
            old, new = random_change(draw, letters, at)
            rows.append(("a", at, number, letters[at - 1] + old, letters[at - 1] + new))
            for strand, costs in by_whole_search(searcher, letters, at, old, new).items():
                expected[str(number), strand] = (*costs, effect_of(*costs))
        genome = {"other": "ACGT", "a": letters}
        effects = list(rnamotif.variants(motif, genome, vcf(tmp_path / "v", rows), **options))
        assert {(x.id, x.strand): (x.ref_cost, x.alt_cost, x.effect) for x in effects} == expected
        for x in effects:
            if x.ref_sequence:
                assert letters_at(letters, range(x.start, x.end + 1), x.strand) == x.ref_sequence
            if kind == "learned" and x.ref_sequence and x.alt_sequence:
                assert x.bits_change == (x.ref_cost - x.alt_cost) / 4
        seen.update(x.effect for x in effects)

    check()
    assert len(seen) >= (5 if kind == "hairpin" else 3)


@pytest.mark.parametrize("part", [None, "cds"])
def test_in_transcripts_they_are_those_of_the_mutated_transcript(tmp_path, part):
    records, draw = cases.genome(5), random.Random(5)
    (table := tmp_path / "t").write_text(bed12(found := models(records, 5)))
    searcher, rows, expected = rnamotif.Searcher(HAIRPIN, strand="plus", threads=1), [], {}
    for number in range(120):
        model = draw.choice(found)
        letters = records[model.seq_id]
        at = min(
            max(draw.choice(draw.choice(model.exons)) + draw.randint(-6, 4), 1), len(letters) - 1
        )
        old, new = random_change(draw, letters, at)
        if old and new and len(old) != len(new):
            continue
        rows.append((model.seq_id, at, number, letters[at - 1] + old, letters[at - 1] + new))
        for m in (m for m in found if m.seq_id == model.seq_id):
            for _, places in m.positions(part):
                inside = [x for x in sorted(places) if at < x <= at + len(old)]
                if not (inside or (not old and {at, at + 1} <= set(places))):
                    continue
                kept = "".join(new[x - at - 1 :][:1] for x in inside) if old else new
                before = sum(x <= at if m.strand == "+" else x > at + len(old) for x in places)
                rna = letters_at(letters, places, m.strand)
                was = rna[before : before + len(inside)]
                kept = kept if m.strand == "+" else reverse_complement(kept)
                for costs in by_whole_search(searcher, rna, before, was, kept).values():
                    expected[str(number), m.name, m.strand] = costs
    effects = rnamotif.variants(
        HAIRPIN, records, vcf(tmp_path / "v", rows), transcripts=table, part=part
    )
    assert {(x.id, x.transcript, x.strand): (x.ref_cost, x.alt_cost) for x in effects} == expected
    assert len(expected) > 5


def test_the_paris_and_verona_alleles_weaken_the_ferritin_ire_across_a_junction(tmp_path):
    records, model = split(FERRITIN, 40)
    (tmp_path / "g.fa").write_text(fasta(records))
    (tmp_path / "t.bed").write_text(bed12([model]))
    end = model.exons[0][1]
    rows = [("chr", end, "Verona", "C", "G,<DEL>"), ("chr", end + 101, "Paris", "t", "c")]
    (tmp_path / "v.gz").write_bytes(gzip.compress(vcf(tmp_path / "v", rows).read_bytes()))
    done, text = run(tmp_path, "variants", "ire", "g.fa", "v.gz", "--transcripts", "t.bed")
    header, *lines = (line.split("\t") for line in text.splitlines())
    columns = [
        header.index(x) for x in ("id", "effect", "ref_cost", "alt_cost", "element", "transcript")
    ]
    assert [[line[at] for at in columns] for line in lines] == [
        [name, "weaker", "0", "3", "loop", "t 1"] for name in ("Verona", "Paris")
    ]
    assert "were skipped: 1" in done.stderr
    assert run(tmp_path, "variants", "ire", "g.fa", "v")[1].count("\n") == 1


def test_a_hit_that_does_without_the_changed_letter_is_not_lost(tmp_path):
    motif = "helix stem 4..5 pairs=wc\n string loop GAAA\nclose stem\n"
    rows = [("a", 3, "outer", "G", "A"), ("a", 5, "inner", "C", "A,T"), ("a", 7, "x", "CGA", "CGA")]
    effects = rnamotif.variants(motif, {"a": "AAGGCACGAAAGTGCCAA"}, vcf(tmp_path / "v", rows))
    assert [(x.id, x.alt, x.effect, x.element) for x in effects] == [
        ("outer", "A", "same", "stem"),
        ("inner", "A", "lost", "stem"),
        ("inner", "T", "lost", "stem"),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("a", 2, ".", "G", "A"), "v, line 3: REF is 'G', but the genome has 'C' at a:2"),
        (("a", 4, ".", "TA", "T"), "v, line 3: POS 4 is outside"),
        (("a", 0, ".", "A", "T"), "v, line 3: POS 0 is outside"),
        (("a", "1e3", ".", "A", "T"), "v, line 3: the POS must be a whole number"),
        (("a", 1, ".", "A", "-"), "v, line 3: ALT must be nucleotides.*letter before"),
        (("a", 1, ".", "A", "C/T"), "v, line 3: ALT must be nucleotides"),
        (
            ("chra", 1, ".", "A", "T"),
            "v, line 3: the genome has no record 'chra'; its first is 'a'",
        ),
        (("a",), "v, line 3: expected VCF"),
    ],
)
def test_a_fault_is_named(tmp_path, row, message):
    with pytest.raises(rnamotif.SequenceError, match=message):
        list(rnamotif.variants("ACG", {"a": "ACGT"}, vcf(tmp_path / "v", [row])))


def test_an_unsorted_file_keeps_its_order_and_a_later_fault_is_never_read(tmp_path):
    (genome := tmp_path / "g.fa").write_text(
        f">a\nGGACU\n>b\nAGGACA\n>c\n{'A' * 3_000_000}\n>d\n?\n"
    )
    rows = [("b", 6, 1, "A", "T"), ("a", 3, 2, "A", "C"), ("b", 6, 3, "A", "TT")]
    effects = rnamotif.variants("GGACU", genome, vcf(tmp_path / "v", rows), threads=2)
    found = [(x.id, x.effect, x.start, x.end) for x in effects]
    assert found == [("1", "gained", 2, 6), ("2", "lost", 1, 5), ("3", "gained", 2, 6)]


def test_what_is_skipped_is_counted(tmp_path):
    rows = [
        ("a", 1, ".", "A", "*,<DUP>,A]b:5],.A,G"),
        ("b", 1, ".", "A", "T"),
        ("a", 4, ".", "C", "."),
        ("a", 4, ".", "T", "A"),
    ]
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        (effect,) = rnamotif.variants("ACG", {"a": "ACGN"}, vcf(tmp_path / "v", rows))
    assert (effect.alt, effect.effect) == ("G", "lost")
    assert [str(note.message).rpartition(" ")[2] for note in notes] == ["4", "1"]
