import gzip
from collections import Counter
from random import Random

import pytest

import rnamotif
from rnamotif.formats.sequences.reader import Reader
from rnamotif.loading import load_motif
from rnamotif.scan.chance.background import shuffled
from rnamotif.scan.chance.calibration import MNT, calibrate
from rnamotif.scan.chance.composition import Composition
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from tests.conftest import ROOT
from tests.scan.chance.test_computed_rates import motif_of

WORD = "string s GATTACAGGCTC mismatches=4"
WORD_RATES = [2 * MNT * words / 4**12 for words in (1, 37, 631, 6571, 46666)]


@pytest.fixture(scope="module")
def shuffled_ecoli():
    lines = gzip.decompress((ROOT / "data/ecoli_k12.fa.gz").read_bytes()).decode().splitlines()
    return list(Reader().text(shuffled("".join(lines[1:]), random_seed=7)))


def test_a_word_has_its_binomial_rates():
    found = calibrate(motif_of(WORD), report="occurrences", effort=0.3)
    assert [found.rate(cost) for cost in range(5)] == pytest.approx(WORD_RATES, rel=0.35)
    assert found.is_extrapolated(0)
    assert not found.is_extrapolated(2)
    assert [found.max_cost_for(rate) for rate in (0.01, 1, 10, 1e9)] == [0, 0, 1, 4]


def test_one_strand_has_half_the_rate():
    found = calibrate(motif_of(WORD), strand="plus", effort=0.05)
    assert found.rate(2) == pytest.approx(WORD_RATES[2] / 2, rel=0.3)


@pytest.mark.parametrize("report", ["occurrences", "best"])
@pytest.mark.parametrize(
    "name", ["ire", "histone-stem-loop", str(ROOT / "benchmarks/motifs/pseudoknot.des")]
)
def test_rates_agree_with_a_shuffled_genome(shuffled_ecoli, name, report):
    motif, composition = load_motif(name), Composition.of(shuffled_ecoli)
    calibration = calibrate(motif, composition, report=report, effort=0.2)
    options = ScanOptions(calibration.cost_reaching(100), report=report)
    counts = Scanner([motif], options).count_costs(shuffled_ecoli)
    ratios, seen = [], 0
    for cost in range(1 + max(cost for _, cost in counts)):
        seen += counts[motif.name, cost]
        if (expected := calibration.rate(cost) * composition.length / MNT) >= 20:
            ratios.append(seen / expected)
    assert 0.5 < min(ratios) <= max(ratios) < 2


def test_only_the_seed_changes_the_result():
    def counts(**settings):
        return calibrate(load_motif("ire"), effort=0.6, **settings).tally

    alone = counts(threads=1)
    assert max(alone.scanned.values()) > 1 << 23, "no sample was large enough to be shared out"
    assert alone == counts(threads=2) != counts(random_seed=1)


@pytest.mark.parametrize(("report", "rate"), [("occurrences", 2 * MNT), ("best", MNT / 2)])
def test_a_motif_that_matches_everywhere_takes_a_small_sample(report, rate):
    found = calibrate(motif_of("string s NNNN"), report=report)
    assert found.rate(0) == pytest.approx(rate, rel=0.01)
    assert found.tally.scanned.total() < 100_000


def test_a_flood_is_computed_and_not_scanned():
    found = calibrate(motif_of("string a N;spacer g 0..20000;string b N"), report="occurrences")
    assert not found.tally.scanned
    assert found.is_extrapolated(0)
    assert found.rate(0) == pytest.approx(2 * 20_001 * MNT)


def test_a_helix_across_a_long_spacer_takes_a_small_sample():
    found = calibrate(motif_of("helix h 24;spacer g 3..9000;close h"), effort=0.1)
    assert 0 < found.tally.scanned.total() < 200_000
    assert found.rate(0) == pytest.approx(2 * 8998 * MNT * (6 / 16) ** 24, rel=0.3)


def test_a_cost_that_is_dear_to_reach_leaves_work_for_the_lower_ones():
    found = calibrate(load_motif("tpp"), effort=0.2)
    assert min(found.tally.scanned) < found.tally.bound
    assert found.tally.scanned.total() > 200_000


def test_a_motif_that_is_never_seen_gets_its_computed_rate():
    found = calibrate(motif_of(f"string s {'ACGGT' * 6}"))
    assert found.rate(0) == pytest.approx(2 * MNT / 4**30, rel=0.01, abs=0)


def test_the_command(cli, tmp_path):
    (tmp_path / "word.des").write_text(f"motif word\n{WORD}")
    head, *rows, advice = cli("calibrate", tmp_path / "word.des", "--rate", 10).stdout.splitlines()
    assert head.split("\t") == ["motif", "cost", "occurrences_per_mnt", "loci_per_mnt", "basis"]
    rows = [row.split("\t") for row in rows]
    assert [float(row[2]) for row in rows] == pytest.approx(WORD_RATES[: len(rows)], rel=0.35)
    assert [row[4] for row in rows[:3]] == ["extrapolated", "counted", "counted"]
    assert advice.startswith("# word: suggested max-cost 1,")


def test_the_command_takes_the_genomes_content_and_says_when_no_cost_will_do(cli, tmp_path):
    (tmp_path / "m.des").write_text("motif m\nstring s GGGGGGGG")
    rich = ">g\n" + shuffled("GGGCCCGCAT" * 2000, 1)
    uniform, skewed = (cli("calibrate", tmp_path / "m.des", *x, input=rich) for x in ([], ["-"]))
    assert float(skewed.stdout.split()[7]) > 20 * float(uniform.stdout.split()[7])
    assert "no max-cost keeps chance loci within 0.1 per Mnt" in uniform.stdout


def test_wrong_calls(cli):
    assert cli("calibrate", "ire", "--rate", "nan").returncode == 2
    assert cli("calibrate", "-", "-").returncode == 2


def test_a_genome_without_bases_is_refused(cli):
    done = cli("calibrate", "ire", "-", input=">g\nNNNN\n")
    assert (done.returncode, done.stdout) == (1, "")
    assert "no A, C, G or T" in done.stderr


def test_evalues_count_the_hits_in_random_input(cli, tmp_path):
    (tmp_path / "word.des").write_text(f"motif word\n{WORD}")
    pool = shuffled("AACAGATCCGCTGGTTA" * 20_000, 3)
    reads = "".join(f">r{i}\n{pool[i : i + 20]}\n" for i in range(0, len(pool), 20))
    done = cli("search", tmp_path / "word.des", "-", "--evalue", "--no-header", input=reads)
    rows = [line.split("\t") for line in done.stdout.splitlines()]
    evalues, counts = {row[5]: float(row[8]) for row in rows}, Counter(row[5] for row in rows)
    assert evalues["4"] == pytest.approx(counts.total(), rel=0.3)
    assert evalues["3"] == pytest.approx(counts.total() - counts["4"], rel=0.35)


@pytest.mark.parametrize(
    "element",
    [
        "string b GGAUCC absent=5",
        "string b GGAUCC replaced=5",
        "helix b 5 absent=5\nspacer s 3\nclose b",
        "string b GGA mismatch-cost=9 insert=4+1 delete=5",
    ],
)
def test_skipped_elements_and_priced_gaps_count_towards_an_evalue(element):
    (motif,) = rnamotif.parse_motifs(f"max-cost 5\nstring a ACGUA\n{element}\nstring c C\n")
    letters = "".join(Random(1).choices("ACGT", k=1_000_000))
    found = sum(1 for _ in rnamotif.search(motif, letters, report="best"))
    assert found > 20 and 0.6 < rnamotif.calibrate(motif, effort=0.2).rate(5) / found < 1.6
