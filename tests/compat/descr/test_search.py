"""`.descr` files in our own commands."""

import io
import json

import pytest

import rnamotif
from rnamotif.errors import DescriptorError
from rnamotif.formats.hits.formats import FORMATS
from rnamotif.formats.hits.style import Style
from rnamotif.formats.hits.write import write_hits
from rnamotif.loading import to_des
from rnamotif.motif.alphabet import CODES
from rnamotif.motif.model import String
from tests.compat.descr.generate import random_case
from tests.compat.descr.running import rows
from tests.conftest import ROOT

HAIRPIN = """
descr h5(tag='stem', minlen=3, maxlen=4, mispair=1) ss(seq="^gnra$") h3(tag='stem')
score { n = length(h5['stem']); if (n == 3 && COMP) REJECT; SCORE = 1.5 * n; }
"""
FASTA = ">one first\nttGACCgaaaGGACtt\n>two\naaGGCCtttcGGCCaa\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "hairpin.descr").write_text(HAIRPIN)
    (tmp_path / "genome.fa").write_text(FASTA)
    return tmp_path


def assert_aligned(hit):
    """Each letter of a string fits its position, unless it is marked as a mismatch."""
    assert "".join(it.letter for it in hit.alignment if it.mark) == hit.sequence
    for index, position, letter, mark in hit.alignment:
        if isinstance(part := hit.model.parts[index], String) and not hit.model.omitted:
            wanted = part.letters[position - 1]
            assert wanted.optional if letter == "-" else mark == "x" or CODES[letter] & wanted.code


def test_a_pattern_is_aligned_where_it_lies_in_its_element():
    hits = rnamotif.search('descr ss(len=6, seq="gac")\n', ">a\nTTGACT\n", strand="plus")
    assert "".join(it.letter for it in next(hits).alignment) == "TT-GACT--"


def test_the_hits_are_the_stand_ins_in_our_order_and_every_format_takes_them():
    for random_seed in range(30):
        case = random_case(random_seed, tame=True, size=45)
        hits = list(rnamotif.search(case.text, case.fasta, threads=1))
        expected = [
            (name, int(strand), int(position), [word.strip(".") for word in words])
            for row in rows(case.text, case.fasta)
            for name, strand, position, _, *words in [row[:1] + row[-len(case.elements) - 3 :]]
        ]
        found = [
            (
                hit.seq_id,
                "+-".index(hit.strand),
                hit.start if hit.strand == "+" else hit.end,
                [it.sequence.lower() for it in hit.elements],
            )
            for hit in hits
        ]
        assert sorted(found) == sorted(expected), f"random seed {random_seed}"
        for hit in hits[:20]:
            assert_aligned(hit)
        places = [(hit.record, hit.start, hit.end, hit.strand) for hit in hits]
        assert places == sorted(places)
        for format in {*FORMATS} - {"genbank"} if hits else ():
            counts = write_hits([hits[:3]], io.BytesIO(), format, Style([hits[0].model]))
            assert counts.total() == len(hits[:3])


def test_a_conversion_has_the_same_hits_unless_it_names_what_it_left_out():
    exact = 0
    for random_seed in range(60):
        case, notes = random_case(random_seed, size=45), []
        case.both_strands = True
        # Our language reads an ambiguous letter as any of its bases.
        records = [(name, text.replace("n", "a").replace("r", "g")) for name, text in case.records]
        converted = to_des(case.text, "x.descr", notes.append)
        ours, theirs = (
            [
                (hit.seq_id, hit.start, hit.strand, hit.boundaries, hit.cost, hit.structure)
                for hit in rnamotif.search(text, records, report="all", threads=1)
            ]
            for text in (converted, case.text)
        )
        if notes:
            assert {it[:4] for it in ours} >= {it[:4] for it in theirs}, (
                f"random seed {random_seed}"
            )
        else:
            assert sorted(ours) == sorted(theirs), f"random seed {random_seed}"
            exact += bool(ours)
    assert exact > 10


def test_the_score_is_a_column_of_search_and_batch(cli, folder):
    done = cli("search", "hairpin.descr", "genome.fa", cwd=folder)
    assert done.stdout.splitlines() == [
        "seq_id\tstart\tend\tstrand\tmotif\tcost\tsequence\tstructure\tscore",
        "one\t3\t14\t+\thairpin\t1\tGACCGAAAGGAC\t(.((....)).)\t6.000",
        "two\t3\t14\t-\thairpin\t0\tGGCCGAAAGGCC\t((((....))))\t6.000",
    ]
    assert not cli("batch", "hairpin.descr", "genome.fa", "-o", "out", cwd=folder).returncode
    assert (folder / "out/hits/genome.tsv").read_text() == done.stdout
    (folder / "hairpin.descr").write_text(HAIRPIN.replace("1.5", "2.5"))
    cli("batch", "hairpin.descr", "genome.fa", "-o", "out", cwd=folder)
    assert "10.000" in (folder / "out/hits/genome.tsv").read_text()


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"strand": "plus"}, ["one"]),
        ({"strand": "minus"}, ["two"]),
        ({"max_cost": 0}, ["two"]),
        ({"top": 1}, ["two"]),
        ({"report": "best"}, ["one", "two"]),
    ],
)
def test_selection_follows_the_score_section(options, names):
    hits = list(rnamotif.search(HAIRPIN, FASTA, **options))
    assert [(hit.seq_id, hit.score) for hit in hits] == [(name, 6.0) for name in names]


def test_a_string_score_is_escaped_where_the_format_needs_it():
    (hit,) = rnamotif.search('descr ss(seq="^gaaa$")\nscore { SCORE = \'<a;"b, c\'; }', "GAAA")

    def written(format):
        write_hits([[hit]], sink := io.BytesIO(), format, Style([hit.model], extras=("score",)))
        return sink.getvalue().decode()

    assert json.loads(written("jsonl"))["score"] == hit.score == '<a;"b, c'
    assert written("gff3").endswith(';score=<a%3B"b%2C c\n')
    assert "&lt;a;" in written("html") and "<a;" not in written("html")


def test_what_cannot_be_done_is_refused():
    with pytest.raises(DescriptorError, match="records are linear"):
        rnamotif.search(HAIRPIN, FASTA, circular=True)
    with pytest.raises(DescriptorError, match="on its own"):
        rnamotif.search([HAIRPIN, "ire"], FASTA)


@pytest.mark.parametrize(
    ("command", "status", "shown"),
    [
        (["show"], 0, "stem"),
        (["convert"], 0, "# - the score section"),
        (["explain", "genome.fa"], 0, "GACC"),
        (["search", "genome.fa", "--evalue"], 1, ""),
    ],
)
def test_other_commands_name_what_they_leave_out(cli, folder, command, status, shown):
    done = cli(command[0], "hairpin.descr", *command[1:], cwd=folder)
    assert done.returncode == status and shown in done.stdout
    assert "the score section" in done.stderr


def test_the_descriptor_in_the_docs():
    page = (ROOT / "docs/reference/other-programs.md").read_text()
    text = page.split("```descr\n")[1].split("```")[0]
    assert [hit.score for hit in rnamotif.search(text, "GGACTGAAAGGTCC")] == [5]


def test_nothing_drops_the_score_section_without_a_word(cli, tmp_path):
    (path := tmp_path / "x.descr").write_text("descr ss(len=9) score { SCORE = ''; }\n")
    assert "rnamotif -descr" in cli("rnabob", path, "-", input=">a\nACGT\n").stderr
    with pytest.raises(rnamotif.DescriptorError, match="the score section"):
        rnamotif.calibrate(path)
    assert "# - the score section" in rnamotif.to_descriptor(rnamotif.load_motif(path))
    # GFF3 has no empty values.
    features = cli("search", path, "-", "-f", "gff3", input=">a\nACGTACGTA\n").stdout
    assert "cost=0" in features and "score=" not in features


def test_the_last_of_a_repeated_format_counts(cli, tmp_path):
    (tmp_path / "x.descr").write_text("descr ss(seq='^gac$')\n")
    done = cli("-fmt", "gb", "-descr", tmp_path / "x.descr", "-fmt", "fastn", input=">a b  \nGAC\n")
    assert done.returncode == 0 and "\n>a b\n" in done.stdout
