import pytest

from rnamotif.loading import parse_motifs

HAIRPIN = "hA sLoop hA' s2a\nhA 0:0 GG:CC\nsLoop 0 AA*\ns2a 0 *T\n"
GENOME = ">r one\nGGAACCTTGGAACCTAGGTTCCAGGTTTCC\n"


@pytest.fixture
def rnabob(cli, tmp_path):
    (tmp_path / "m.des").write_text(HAIRPIN)

    def run(*flags):
        done = cli("rnabob", *flags, "m.des", "-", input=GENOME, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.splitlines()

    return run


def test_element_names_may_be_words():
    numbered = HAIRPIN.replace("hA", "h1").replace("sLoop", "s1").replace("s2a", "s2")
    (named,), (plain,) = parse_motifs(HAIRPIN), parse_motifs(numbered)
    assert [element.name for element in named.elements] == ["ha", "sloop", "s2a"]
    assert named.links == plain.links
    assert parse_motifs("sSite\nsSite 1 GGATCC")[0].parts[0].mismatches == 1
    assert parse_motifs("string s RRR\nstring t A")[0].parts[1].name == "t"


def test_every_occurrence_of_the_plus_strand(rnabob):
    assert [row.split()[:2] for row in rnabob("-q")] == [["1", "7"], ["1", "8"], ["9", "15"]]


def test_both_strands_without_overlaps_and_with_elements(rnabob):
    assert rnabob("-c", "-q", "-F", "-s") == [
        "     1      7            r one",
        "|GG|AA|CC|T|",
        "     9     15            r one",
        "|GG|AA|CC|T|",
        "    30     23            r one",
        "|GG|AAA|CC|T|",
        "    22     16            r one",
        "|GG|AA|CC|T|",
    ]


def test_the_banner_and_the_total(rnabob):
    lines = rnabob("-c")
    assert lines[4] == "Complementary strand searched: yes"
    assert lines[9].startswith("------ ------") and lines[10].split()[:2] == ["1", "7"]
    assert lines[-1] == "Total number of bases scanned: 60"


@pytest.mark.parametrize("name", ["trna", "r17"])
def test_the_rows_and_their_order_are_those_of_rnabob(cli, shared, name):
    peer = shared / "peers" / "rnabob"
    done = cli("rnabob", "-q", "-c", peer / f"{name}.des", peer / "F22B7.fa")
    assert done.stdout == (peer / f"{name}.bob").read_text()
