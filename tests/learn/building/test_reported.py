"""Inputs of the kinds that users of other tools have reported.

The larger files hold purine riboswitches from Rfam's seed RF00167 (CC0).
"""

import io
import sys
from pathlib import Path
from statistics import median

import pytest
from Bio import Align, AlignIO
from Bio.Align import MultipleSeqAlignment
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import rnamotif
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.formats.drawings.dot_bracket import dot_bracket
from rnamotif.learn.building.fold import folded
from rnamotif.loading import parse_motifs
from rnamotif.motif.model import Helix

FOLDER = Path(__file__).parent / "reported"
PHE = "(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))...."
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def has_pairs(motif):
    return any(isinstance(part, Helix) for part in motif.parts)


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("rf_line.sto", ""),
        ("cmalign.sto", ""),
        ("structure_rows.fa", ""),
        ("fragments.sto", "18 of its 20 sequences are fragments"),
        ("no_structure.sto", "no structure"),
        ("family.a2m", "no structure"),
    ],
)
def test_one_motif_finds_the_members_at_their_length(name, note, cli):
    done = cli("build", FOLDER / name)
    [motif] = parse_motifs(done.stdout)
    assert done.returncode == 0 and note in done.stderr and "warning" not in done.stderr
    assert has_pairs(motif) == (note != "no structure")
    hits = list(rnamotif.search(motif, FOLDER / "members.fa", report="best"))
    assert len({hit.seq_id for hit in hits}) == 40
    assert median(len(hit.sequence) for hit in hits) == 102


@pytest.mark.parametrize(
    ("name", "structure"),
    [
        *((name, PHE) for name in ["alt_folds.dbn", "folds.db", "phe.st", "folded.fa"]),
        *((name, "(((((((....)))))))") for name in ["biopython.aln", "easel.aln"]),
        *((name, "((((....))))") for name in ["inosine.sto", "star.sto", "ga_exponent.sto"]),
        ("locarna.aln", "((((..........))))"),
    ],
)
def test_one_family_with_its_structure(name, structure):
    [family] = read_alignments(FOLDER / name)
    assert dot_bracket(len(family.rows[0]), family.pairs) == structure


def test_rnalfold_is_named():
    with pytest.raises(rnamotif.SequenceError, match=r"local\.lfold, line 2: .* RNALfold"):
        rnamotif.build(FOLDER / "local.lfold")


def test_search_and_explain_skip_the_structure(cli):
    assert "\nphe\t1\t73\t+\t" in cli("search", "trna", FOLDER / "folded.fa", "--best").stdout
    done = cli("explain", "trna", FOLDER / "folded.fa")
    assert done.returncode == 0 and "phe" in done.stdout


def test_folding_finds_the_curated_pairs(cli):
    pytest.importorskip("RNA")
    [curated], [bare] = (
        read_alignments(FOLDER / f"{it}.sto") for it in ("fragments", "no_structure")
    )
    predicted = folded(bare)
    assert len({*predicted.pairs} & {*curated.pairs}) >= 19 and len(predicted.pairs) <= 26
    assert folded(curated).pairs == curated.pairs
    done = cli("build", "--fold", FOLDER / "no_structure.sto")
    assert "ViennaRNA predicts" in done.stderr and "no structure" not in done.stderr
    assert parse_motifs(done.stdout) == rnamotif.build(FOLDER / "no_structure.sto", fold=True)
    assert "predicts 7 base" in cli("build", "--fold", "--sequence", "GGGGCCCGAAAGGGCCCC").stderr


def test_folding_without_viennarna_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "RNA", None)
    with pytest.raises(rnamotif.RnamotifError, match="--fold needs ViennaRNA"):
        rnamotif.build(FOLDER / "no_structure.sto", fold=True)


@pytest.mark.parametrize(
    "given",
    [
        lambda text: text,
        lambda text: AlignIO.read(io.StringIO(text), "stockholm"),
        lambda text: AlignIO.parse(io.StringIO(text), "stockholm"),
        lambda text: Align.read(io.StringIO(text), "stockholm"),
    ],
    ids=["text", "MultipleSeqAlignment", "several", "Alignment"],
)
def test_python_takes_text_and_biopython_alignments(given):
    text = (FOLDER / "rf_line.sto").read_text()
    assert rnamotif.build(given(text), name="rf_line") == rnamotif.build(FOLDER / "rf_line.sto")


def test_biopython_records_may_share_an_id_and_have_their_own_structures():
    own = {"secondary_structure": "((...))"}
    records = [SeqRecord(Seq(it), letter_annotations=own) for it in ("GGAAACC", "GCA-AGC")]
    [family] = read_alignments(MultipleSeqAlignment(records))
    assert (family.rows, family.pairs) == (("GGAAACC", "GCA-AGC"), ((0, 6), (1, 5)))
    with pytest.raises(rnamotif.SequenceError, match=r"^the alignment: .* no sequences"):
        rnamotif.build(MultipleSeqAlignment([]))
    with pytest.raises(TypeError, match="not SeqRecord"):
        rnamotif.build(records)


def test_python_warns_of_what_the_command_notes():
    with pytest.warns(UserWarning, match="alternatives: it has 2 folds"):
        rnamotif.build(FOLDER / "alt_folds.dbn")


def test_empty_files_among_several_are_skipped(cli, tmp_path):
    (empty := tmp_path / "none.sto").touch()
    done = cli("build", empty, FOLDER / "folded.fa", empty)
    assert (done.returncode, len(parse_motifs(done.stdout))) == (0, 1)
    assert f"skipped 2 of 3 files, which are empty: {empty}" in done.stderr
    with pytest.raises(rnamotif.SequenceError, match="all 2 files are empty"):
        rnamotif.build([empty, empty])
