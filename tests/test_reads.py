"""`grep` keeps exactly the records in which `search` has a hit, and counts them."""

import json
from collections import Counter
from random import Random

import pytest
from Bio.Seq import reverse_complement
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import rnamotif
from rnamotif.cli import main
from rnamotif.formats.reads import batches
from rnamotif.formats.sequences import stream
from rnamotif.reads import Sorter, Sorting
from rnamotif.scan.options import ScanOptions
from tests import oracle
from tests.learn.building.test_library import e_coli

pytestmark = pytest.mark.filterwarnings("ignore:.*duplicate id")
ROUTES = st.fixed_dictionaries(
    {
        "threads": st.integers(1, 4),
        "strand": st.sampled_from(["both", "both", "plus", "minus"]),
    }
)
OPERON = e_coli()[223_000:229_500]
"""16S, two tRNAs, 23S and 5S, with some DNA on each side."""
LEARNED = "rfam:SSU_rRNA_bacteria,SSU_rRNA_archaea,LSU_rRNA_bacteria,5S_rRNA,tRNA"


def fastq(sequences, suffix=""):
    return [f"@r{n}{suffix}\n{each}\n+\n{'I' * len(each)}\n" for n, each in enumerate(sequences)]


def check_against_search(folder, motifs, sequences, route, chunk_size=None, batch_bytes=1 << 20):
    records, path = fastq(sequences), folder / "reads.fq"
    path.write_text("".join(records))
    hits = list(rnamotif.search(motifs, path, **route))
    with_hit = {hit.record for hit in hits}
    sorting = Sorting(str(path), output=str(folder / "yes"), other_output=str(folder / "no"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batches, "BATCH_BYTES", batch_bytes)
        patch.setattr(stream, "PIECE_SIZE", batch_bytes)
        counts = Sorter(sorting, ScanOptions(chunk_size=chunk_size, **route), print).run(motifs)
    for name, has_hit in ("yes", True), ("no", False):
        expected = [each for number, each in enumerate(records) if (number in with_hit) == has_hit]
        assert (folder / name).read_text() == "".join(expected)
    assert (counts.reads, counts.reads_with_hit) == (len(records), len(with_hit))
    clans = {motif.name: motif.clan or motif.name for motif in motifs}
    by_clan = Counter(clan for _, clan in {(hit.record, clans[hit.motif]) for hit in hits})
    assert Counter(clans[name] for name in Counter(counts.by_motif).elements()) == by_clan
    assert counts.by_motif.keys() <= {hit.motif for hit in hits}
    return counts


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("reads")


@settings(max_examples=60)
@given(oracle.cases(), ROUTES, st.sampled_from([None, 3, 20]), st.sampled_from([16, 1 << 20]))
def test_hand_written_motifs(folder, case, route, chunk_size, batch_bytes):
    sequences = [letters for _, letters in case.records]
    sequences += [letters[: len(letters) // 2] for letters in sequences] + sequences
    motifs = rnamotif.parse_motifs(case.descriptor)
    check_against_search(folder, motifs, sequences, route, chunk_size, batch_bytes)


def damaged_reads(rng, count):
    """Many lie near the cutoff: they are short, mutated, or only partly in a gene."""
    for _ in range(count):
        start, length = rng.randrange(len(OPERON)), rng.choice([20, 35, 50, 100, 150, 400])
        rate = rng.choice([0, 0.05, 0.15, 0.3])
        letters = "".join(
            rng.choice(["A", "C", "G", "T", "N", "", letter * 2]) if rng.random() < rate else letter
            for letter in OPERON[start : start + length]
        )
        yield rng.choice([letters, reverse_complement(letters)])


@settings(max_examples=6)
@given(st.integers(0, 1 << 30), ROUTES, st.sampled_from([None, 700]), st.booleans())
def test_learned_motifs(folder, seed, route, chunk_size, is_mixed):
    motifs = rnamotif.load_motifs(LEARNED) + rnamotif.load_motifs("GGACU") * is_mixed
    sequences = list(damaged_reads(Random(seed), 50))
    counts = check_against_search(folder, motifs, sequences, route, chunk_size, 3000)
    assert 0 < counts.reads_with_hit < counts.reads


def test_a_long_read_counts_once_for_each_clan_that_it_holds(folder):
    sequences = ["ACGT" * 30, OPERON, OPERON[:300]]
    counts = check_against_search(folder, rnamotif.load_motifs(LEARNED), sequences, {}, 1000)
    assert counts.reads_with_hit == 1 and [*counts.by_motif.values()] == [1, 1, 1, 1]


def test_an_rnamotif_descriptor_keeps_its_score_program(folder):
    descriptor = folder / "loop.descr"
    descriptor.write_text(
        "descr h5(len=3) ss(minlen=3,maxlen=5) h3\nscore { if (length(ss[2]) != 4) REJECT; }\n"
    )
    rng = Random(0)
    sequences = ["".join(rng.choices("ACGT", k=14)) for _ in range(60)]
    motifs = rnamotif.load_motifs(descriptor)
    counts = check_against_search(folder, motifs, sequences, {"threads": 2}, None, 200)
    assert 0 < counts.reads_with_hit < 60


def test_a_duplex_takes_its_target(tmp_path):
    (path := tmp_path / "reads.fq").write_text("".join(fastq(["AAGGACUCCAA", "AAAAAAAAAAA"])))
    counts = rnamotif.grep("duplex guide 7\n", path, target="CCGGAGUCCCC", strand="plus")
    assert counts.reads_with_hit == 1


@pytest.fixture
def grep(tmp_path, monkeypatch):
    """Runs the command beside four pairs. Both mates match, then the first, the second, none."""
    monkeypatch.chdir(tmp_path)
    hit, miss = "AAGGACTAA", "AAAAAAAAA"
    (tmp_path / "s_1.fq").write_text("".join(fastq([hit, hit, miss, miss])))
    (tmp_path / "s_2.fq").write_text("".join(fastq([hit, miss, hit, miss])))
    return lambda words: CliRunner().invoke(main, ["grep", "GGACU", *words.split()])


@pytest.mark.parametrize(
    ("words", "ids"),
    [
        ("s_2.fq", "02"),
        ("s_2.fq -v", "13"),
        ("s_1.fq s_2.fq --interleaved", "001122"),
        ("s_1.fq s_2.fq --interleaved -v", "33"),
        ("s_1.fq s_2.fq --interleaved --pair-filter both", "00"),
        ("s_1.fq s_2.fq --interleaved --pair-filter both -v", "112233"),
    ],
)
def test_the_command_writes_or_counts(grep, words, ids):
    assert grep(words).stdout.splitlines()[::4] == [f"@r{number}" for number in ids]
    assert grep(f"{words} -c").stdout == f"{len(set(ids))}\n"


def test_the_summaries(grep, tmp_path):
    assert grep("s_1.fq s_2.fq -c --summary s_mqc.json").stderr.splitlines() == [
        "3 of 4 pairs have a hit (75.00%)",
        "4 of 8 reads have a hit (50.00%)",
        "  GGACU  4   50.00%",
    ]
    content = json.loads((tmp_path / "s_mqc.json").read_text())
    row = {"Reads": 8, "Reads with a hit": 4, "Pairs": 4, "Pairs with a hit": 3}
    assert content["data"] == {"s_1": row | {"Any motif (%)": 50, "GGACU (%)": 50}}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("s_1.fq s_2.fq", "second mates with --paired-output"),
        ("s_1.fq -o a -p b", "--paired-output is for pairs"),
        ("s_1.fq --pair-filter both", "--pair-filter is for pairs"),
        ("s_1.fq s_2.fq -c -p b", "the first need --output"),
        ("s_1.fq s_2.fq -o a -p b --other-output c", "--other-paired-output"),
        ("s_1.fq ./s_1.fq -c", "the same file"),
        ("s_1.fq s_2.fq -o a -p ./a", "named for two outputs"),
        ("s_1.fq --other-output -", "standard output is named for two"),
        ("s_1.fq -c --summary -", "nothing else can go there"),
        ("s_1.fq -o s_1.fq", "it is one of the inputs"),
        ("s_1.fq s_2.fq -o a -p nowhere/b", "its folder does not exist"),
        ("s_1.fq s_3.fq -o a -p b", "s_3.fq: no such file"),
    ],
)
def test_mistakes_get_a_message_and_leave_no_file(grep, tmp_path, words, message):
    result = grep(words)
    assert result.exit_code in (1, 2) and message in result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["s_1.fq", "s_2.fq"]


def test_an_output_with_the_ending_of_the_other_format_gets_a_note(grep):
    assert "a.fa.gz will be FASTQ" in grep("s_1.fq -o a.fa.gz").stderr
    assert "will be" not in grep("s_1.fq -o a.fq.gz").stderr


def test_search_does_not_warn_that_mates_share_their_ids(grep):
    result = CliRunner().invoke(main, ["search", "GGACU", "s_1.fq", "s_2.fq", "--no-header"])
    assert (len(result.stdout.splitlines()), result.stderr) == (4, "")
