"""-E leaves out the hits whose E-value, as --evalue gives it, is higher."""

import pytest

import rnamotif
from rnamotif.scan.chance import evalue
from tests.formats.sequences.reading import dna
from tests.scan.context.cases import TRNA, fasta
from tests.scan.exact.test_duplexes import GENE, GUIDE, TARGET

SOFT = "motif soft\nstring word GATTACAGATTACA mismatches=4\n"
LOOSE = "motif loose\nstring word GATTACAGATTACA mismatches=14\n"
COMMON = "motif common\nstring word GGCC\n"
WORSE_TRNA = TRNA[:12] + "AAAAA" + TRNA[17:50] + "CTC" + TRNA[53:]
WORSE_GENE = GENE.replace("GGTAG", "GGAAG")
GENOME = {
    "chr": dna(20_000, 1) + "GATTACAGATTACT" + TRNA + dna(500, 2) + WORSE_TRNA + GENE + WORSE_GENE
}


@pytest.mark.parametrize(
    ("motif", "options"),
    [
        (SOFT, {}),
        (SOFT, {"report": "best", "circular": True}),
        (LOOSE, {}),
        ("rfam:tRNA", {}),
        (GUIDE, {"target": TARGET}),
    ],
)
@pytest.mark.filterwarnings("ignore:--max-evalue")
def test_the_limit_is_that_of_the_column(motif, options):
    every = list(rnamotif.search(motif, GENOME, evalue=True, **options))
    limit = min(hit.evalue for hit in every)
    expected = [hit for hit in every if hit.evalue == limit]
    assert len(expected) < len(every)
    assert (
        list(rnamotif.search(motif, GENOME, evalue=True, max_evalue=limit, **options)) == expected
    )
    assert list(rnamotif.search(motif, GENOME, max_evalue=limit * 0.999, **options)) == []


def test_hits_above_the_limit_take_no_place_in_the_top():
    assert next(rnamotif.search(COMMON + SOFT, GENOME, top=1)).motif == "common"
    (hit,) = rnamotif.search(COMMON + SOFT, GENOME, top=1, max_evalue=0.1)
    assert (hit.motif, hit.cost) == ("soft", 1)


@pytest.mark.filterwarnings("ignore:--max-evalue")
def test_a_library_goes_by_its_chance_lines(monkeypatch):
    monkeypatch.delattr(evalue, "calibrate")
    motifs = rnamotif.load_motifs("rfam")[: evalue.MOST_CALIBRATED + 1]
    good, worse = rnamotif.search(motifs, GENOME, evalue=True, report="best")
    mnt = len(GENOME["chr"]) / 1e6
    assert good.evalue == pytest.approx(good.model.chance.rate(good.bits) * mnt, rel=0.01)
    limit = (good.evalue * worse.evalue) ** 0.5
    hits = rnamotif.search(motifs, GENOME, max_evalue=limit, report="best")
    assert [hit.start for hit in hits] == [good.start]
    with pytest.warns(UserWarning, match="max-cost of 21 of 21 motifs is stricter"):
        list(rnamotif.search(motifs, GENOME, max_evalue=100))


@pytest.mark.parametrize("format", ["tsv", "bed"])
def test_the_command_adds_no_column_and_says_when_it_cannot_add_hits(cli, format):
    arguments, text = ("search", "trna", "-", "-f", format), fasta(GENOME)
    loose, strict = (cli(*arguments, "-E", it, input=text) for it in (10, 1e-200))
    assert loose.stdout == cli(*arguments, input=text).stdout
    assert "the max-cost of trna is stricter" in loose.stderr
    assert ("chr" in strict.stdout, strict.stderr) == (False, "")


@pytest.mark.parametrize("limit", [0, -1, "nan", "inf"])
def test_a_limit_is_a_number_above_0(cli, limit):
    assert cli("search", "ire", "-", "-E", limit).returncode == 2
    with pytest.raises(ValueError, match="above 0"):
        rnamotif.search("ire", "ACGT", max_evalue=float(limit))


def test_a_score_program_has_no_evalue(cli, tmp_path):
    (tmp_path / "x.descr").write_text('descr ss(seq="^gg$") score { if (POS > 5) REJECT; }\n')
    done = cli("search", tmp_path / "x.descr", "-", "-E", 1, input=fasta(GENOME))
    assert (done.returncode, "chance rates" in done.stderr) == (1, True)
