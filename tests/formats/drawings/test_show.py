from xml.etree import ElementTree

from rnamotif.formats.drawings.motif_text import outline
from rnamotif.loading import parse_motifs


def test_outline():
    (motif,) = parse_motifs(
        "motif m\ndescription Two arms\nmax-cost 2\nhelix h 3..4 mispairs=1\n"
        "string s *GNA\nat 3 C=0 else=4\nspacer far 40\nclose h\nspan h h 49..51"
    )
    lines = outline(motif, "rare").splitlines()
    assert lines[:7] == [
        "m  Two arms",
        "length    49..51 nt",
        "max-cost  2",
        "expect    rare",
        "",
        "NNNnnGCANNNNN[30]NNNNNnNNN",
        "((((..................))))",
    ]
    assert "3..4    string s *GNA  # costs at 1 position" in lines


def test_show_prints_the_length_and_chance_rate(cli, tmp_path):
    (tmp_path / "m.des").write_text("motif m\nstring s GATTACAG")
    fields = dict(
        line.split()[:2] for line in cli("show", tmp_path / "m.des").stdout.splitlines()[1:4]
    )
    assert fields["length"] == "8"
    assert 24 < float(fields["expect"]) < 38


def test_show_draws(cli, tmp_path):
    assert cli("show", "ire", "-o", tmp_path / "ire.svg").returncode == 0
    assert "Iron-responsive element" in ElementTree.parse(tmp_path / "ire.svg").getroot().itertext()


def test_show_draws_only_svg(cli, tmp_path):
    assert cli("show", "ire", "-o", tmp_path / "ire.png").returncode == 2
    assert not list(tmp_path.iterdir())
