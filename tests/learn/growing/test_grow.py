"""A family grows along a chain of ever more remote members, and takes in nothing else."""

import csv
import gzip
import io
import random
from functools import cache
from pathlib import Path

import pytest
from Bio import AlignIO
from Bio.Seq import reverse_complement_rna

import rnamotif
from rnamotif.constants import SPREAD_BITS
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.growing import judging, rounds
from rnamotif.learn.growing.conservation import COVARYING, classes_of
from tests.conftest import ROOT
from tests.learn.building import families
from tests.learn.building.families import PARTNER, letters, stockholm

STRUCTURE = "....((((((((.......((((((......))))))......((((((.....))))))......))))))))...."
PAIRS = families.aligned(["N" * len(STRUCTURE)], STRUCTURE).pairs


def mutated(row, count, chooser):
    row = list(row)
    for at in chooser.sample(range(len(row)), count):
        row[at] = chooser.choice("ACGU")
    for five, three in PAIRS:
        row[three] = PARTNER[row[five]]
    return "".join(row)


@cache
def chain():
    """The far end has no more than its structure in common with the first three."""
    chooser = random.Random(1)
    rows = [mutated(letters(chooser, len(STRUCTURE)), 0, chooser)]
    for step in range(20):
        rows.append(mutated(rows[-1], 4 if step < 2 else 14, chooser))
    return rows[:3], rows[3:]


def planted(rows, name="member"):
    chooser = random.Random(name)
    return {
        f"{name}{n}": letters(chooser, 300) + row + letters(chooser, 300)
        for n, row in enumerate(rows)
    }


def fasta(records):
    return "".join(f">{name}\n{row}\n" for name, row in records.items())


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def examples():
    return stockholm(chain()[0], STRUCTURE)


def genomes():
    copies = planted([chain()[1][0]] * 3 + [chain()[0][0]], "copy")
    return planted(chain()[1]) | copies | {"noise": letters(random.Random(2), 100_000)}


@pytest.fixture(scope="module")
def grown(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("grow")
    (folder / "examples.sto").write_text(examples())
    (folder / "genomes.fa").write_text(fasta(genomes()))
    done = cli("grow", "examples.sto", "genomes.fa", "-o", "out", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder, done


def test_later_rounds_find_what_the_first_cannot(grown):
    folder, done = grown
    hits = {row["seq_id"]: int(row["round"]) for row in rows_of(folder / "out/hits.tsv")}
    assert hits.keys() == genomes().keys() - {"noise"}
    assert hits["member0"] == 1 < hits["member17"] < done.stderr.count(": round ")


def test_the_examples_come_first_and_copies_share_a_row(grown):
    (family,) = read_alignments(grown[0] / "out/family.sto")
    assert [it.replace("T", "U") for it in family.sequences[:3]] == chain()[0]
    assert len(family.rows) == 3 + len(chain()[1]) and len(family.pairs) == len(PAIRS)


def test_the_descriptor_gives_the_hits(grown, cli):
    search = cli("search", "out/family.des", "genomes.fa", "--best", cwd=grown[0])
    ours = (grown[0] / "out/hits.tsv").read_text().splitlines()
    assert {"\t".join(it.split("\t")[:8]) for it in ours} <= {*search.stdout.splitlines()}


def test_the_report_marks_covarying_pairs(grown):
    page = (grown[0] / "out/report.html").read_text()
    assert page.count(f'class="{COVARYING}"') > len(PAIRS) / 2 and "member17" in page


def test_what_counts_as_conserved_and_covarying():
    rows = ["GGAAAACC", "CGAAAAUG", "AGAAAACU", "UGAACAUA"]
    classes = classes_of(families.aligned(rows, "((....))"))
    assert classes[0, 7] == COVARYING and (1, 6) not in classes
    assert classes[1] == "nearly-all" and 0 not in classes and classes.get(4) != "nearly-all"


def test_a_killed_run_resumes_to_the_same_files(grown, tmp_path, monkeypatch):
    folder, advance, numbers = grown[0], rounds.Grower.advance, []

    def dying(self, state):
        numbers.append(len(state.rounds) + 1)
        if numbers == [1, 2, 3]:
            raise KeyboardInterrupt
        return advance(self, state)

    monkeypatch.setattr(rounds.Grower, "advance", dying)
    inputs = folder / "examples.sto", folder / "genomes.fa", tmp_path
    with pytest.raises(KeyboardInterrupt):
        rnamotif.grow(*inputs)
    with pytest.warns(match="resuming after round 2"):
        rnamotif.grow(*inputs)
    assert numbers[3] == 3
    for path in (folder / "out").iterdir():
        assert (tmp_path / path.name).read_text() == path.read_text()
    with pytest.warns(match="other inputs"):
        assert len(rnamotif.grow(inputs[0], chain()[1][0], tmp_path).hits) == 1


@pytest.mark.parametrize("count", [1, 3])
def test_unaligned_examples_keep_their_names_and_letters(count):
    own = {f"mine{n}": "AC" * n + row for n, row in enumerate(chain()[0][:count])}
    family = rnamotif.grow(fasta(own), planted(chain()[1][:4]), fold=False)
    rows = AlignIO.read(io.StringIO(family.stockholm), "stockholm")[:count]
    assert {it.id: str(it.seq).upper().replace("-", "") for it in rows} == own
    assert len(family.hits) == 4


def test_an_example_on_the_other_strand_is_turned_and_a_stranger_is_named():
    first, second, third = chain()[0]
    own = {"a": first, "b": reverse_complement_rna(second), "c": third, "d": "ACG"}
    with pytest.warns() as caught:
        family = rnamotif.grow(fasta(own), planted(chain()[1][:4]), fold=False, name="mine")
    turned, stranger = (str(it.message) for it in caught)
    assert "example b is like the others on its minus" in turned and "example d is" in stranger
    row = AlignIO.read(io.StringIO(family.stockholm), "stockholm")[1]
    assert (row.id, str(row.seq).upper().replace("-", "")) == ("b/78-1", second)
    assert len(family.hits) == 4


def test_the_name_is_the_alignments_too():
    text = stockholm(chain()[0], STRUCTURE, "old")
    assert "#=GF ID new\n" in rnamotif.grow(text, planted(chain()[1][:1]), name="new").stockholm


def test_a_weak_member_is_scored_without_itself_and_its_copies():
    chooser = random.Random(3)
    strangers = [mutated(letters(chooser, len(STRUCTURE)), 0, chooser)]
    strangers.append(mutated(strangers[0], 4, chooser))
    (motif,) = rnamotif.build(stockholm([*chain()[0], strangers[0]], STRUCTURE))
    hits = list(rnamotif.search(motif, planted(strangers), report="best", strand="plus"))
    rows = [rounds.row_of("", hit, motif) for hit in hits]
    learned = families.aligned([*chain()[0], strangers[0]], STRUCTURE)
    codes = judging.letters_of(rows, len(STRUCTURE))
    held_out = judging.held_out_bits(learned, hits, codes, ["row3", ""])
    assert len(hits) == 2 and max(held_out[0], held_out[1]) + 25 < min(it.bits for it in hits)


@pytest.mark.filterwarnings("ignore:.*hardly like the others")
def test_an_example_is_no_evidence_for_itself():
    chooser = random.Random(8)
    unrelated = [letters(chooser, 80) for _ in range(10)]
    family = rnamotif.grow(unrelated, planted(unrelated), fold=False)
    assert family.hits and all(hit.evalue is None or hit.evalue > 1e-3 for hit in family.hits)
    (hit,) = rnamotif.grow(examples(), planted(chain()[0][:1])).hits
    assert hit.evalue < 1e-10


def test_a_round_that_changes_next_to_nothing_is_the_last(monkeypatch):
    inputs = examples(), planted(chain()[1])
    every_round = rnamotif.grow(*inputs).rounds
    monkeypatch.setattr(rounds, "SETTLED_SHARE", 100)
    assert len(rnamotif.grow(*inputs).rounds) == 2 < len(every_round)


@cache
def rrna():
    text = gzip.decompress((ROOT / "data/ecoli_k12.fa.gz").read_bytes()).decode()
    return "".join(text.splitlines()[1:])[223_500:225_500].replace("T", "U")


def test_a_hit_on_another_family_is_set_aside():
    """The examples resemble a piece of 16S rRNA, but not enough for the library to know them."""
    chooser, piece = random.Random(4), rrna()[900:980]
    own = ["".join(chooser.choice("ACGU") if n % 4 == 0 else x for n, x in enumerate(piece))]
    family = rnamotif.grow(own, {"rrna": rrna()} | planted(own), fold=False)
    assert [it.seq_id for it in family.hits] == ["member0"]
    assert [it.locus.reason for it in family.set_aside] == ["another family: SSU_rRNA_bacteria"]


def test_many_copies_of_a_weak_hit_are_a_repeat():
    first, chooser = chain()[0][0], random.Random(5)
    repeat = first[19:45] + letters(chooser, 40)
    family = rnamotif.grow([first], planted([repeat] * 12, "repeat"), fold=False, max_evalue=1)
    assert not family.hits and [it.locus.reason for it in family.set_aside] == [rounds.REPEAT] * 12
    assert judging.is_simple_repeat("GCA" * 20) and not judging.is_simple_repeat(first)


def test_four_riboswitches_do_not_drift_in_e_coli():
    family = rnamotif.grow(
        Path(__file__).with_name("four_examples.sto"), ROOT / "data/ecoli_k12.fa.gz"
    )
    assert not family.hits and len(family.alignment.rows) == 4


def test_regions_genes_and_flanks_on_a_circle(grown, cli, tmp_path):
    (a, b, c, *_), chooser = chain()[1], random.Random(6)
    circle = a[30:] + letters(chooser, 952) + b + letters(chooser, 900) + c + "A" * 99 + a[:30]
    (tmp_path / "r.bed").write_text(f"c\t0\t1500\nc\t{len(circle) - 60}\t{len(circle)}\n")
    (tmp_path / "g.gff").write_text("##gff-version 3\nc\t.\tgene\t200\t500\t.\t+\t.\tName=abc\n")
    options = "--circular", "--regions", "r.bed", "--annotation", "g.gff", "--flank", 7
    call = "grow", grown[0] / "examples.sto", "-", "-o", "out", *options
    assert cli(*call, input=fasta({"c": circle}), cwd=tmp_path).returncode == 0
    hits = rows_of(tmp_path / "out/hits.tsv")
    assert [(it["gene"], it["relation"]) for it in hits] == [
        ("abc", "downstream"),
        ("abc", "upstream"),
    ]
    (family,) = read_alignments(tmp_path / "out/family.sto")
    twice = (2 * circle).replace("U", "T")
    assert family.sequences[3:] == [twice[int(it["start"]) - 8 : int(it["end"]) + 7] for it in hits]
    assert len(family.reference) == len(STRUCTURE)


@pytest.mark.parametrize(
    ("own", "output", "says"),
    [
        ("", "out", "it is empty"),
        (">a\n" + "ACGU" * 5000, "out", "The examples come first"),
        (examples() * 2, "out", "2 families"),
        (examples().replace("((((((((", "((((((("), "out", "line 6"),
        (examples(), "in.txt", "is a file"),
        (examples(), ".", "is not from grow"),
    ],
    ids=range(6),
)
def test_bad_input_gets_one_message_and_nothing_is_written(cli, tmp_path, own, output, says):
    (tmp_path / "in.txt").write_text(own)
    (tmp_path / "hits.tsv").write_text("mine")
    done = cli("grow", "in.txt", "-", "-o", output, input=">g\nACGU\n", cwd=tmp_path)
    assert done.returncode == 1 and says in done.stderr and "Traceback" not in done.stderr
    assert sorted(it.name for it in tmp_path.iterdir()) == ["hits.tsv", "in.txt"]


@pytest.mark.parametrize("example", ["ACG", "N" * 40])
def test_an_example_that_would_match_everywhere_is_refused(example):
    with pytest.raises(rnamotif.SequenceError, match="say too little"):
        rnamotif.grow(example, genomes(), fold=False)


def test_a_hit_on_one_hairpin_scores_little_beside_it():
    (motif,) = rnamotif.build(examples())
    first, chooser = chain()[0][0], random.Random(7)
    hairpin = letters(chooser, 19) + first[19:40] + letters(chooser, 38)
    whole, part = (it.hit for it in rnamotif.align(motif, [first, hairpin]).placements)
    assert judging.bits_beside_best_part(part) < SPREAD_BITS < part.bits
    assert judging.bits_beside_best_part(whole) > whole.bits / 3


def test_neighbouring_members_that_share_a_letter_are_both_found(tmp_path):
    first, second = chain()[0][:2]
    flank = letters(random.Random(3), 300)
    tandem = {"operon": flank + first[:-1] + second + flank[::-1]}
    (tmp_path / "examples.sto").write_text(examples())
    rnamotif.grow(tmp_path / "examples.sto", tandem, tmp_path / "out")
    left, right = rows_of(tmp_path / "out/hits.tsv")
    assert int(left["end"]) == int(right["start"]) == len(flank + first)
