"""A file of many families: their facts, and a bad one among good ones."""

import pytest

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.read import each_alignment, read_alignments


def family(name, structure="((...))", facts=""):
    return f"# STOCKHOLM 1.0\n#=GF ID {name}\n{facts}a GGAAACC\n#=GC SS_cons {structure}\n//\n"


def test_a_bad_family_is_named_and_the_next_one_is_read(tmp_path):
    path = tmp_path / "seed.sto"
    path.write_text(family("first") + family("broken", "((....)") + family("last"))
    first, error, last = each_alignment(str(path))
    assert (first.name, last.name) == ("first", "last")
    assert str(error).startswith(f"{path}, line 9: in family 'broken', '(' in column 1")
    with pytest.raises(SequenceError, match="'broken'"):
        read_alignments(str(path))


def test_a_file_that_is_cut_short_is_refused_before_any_family(tmp_path):
    path = tmp_path / "seed.sto"
    path.write_text(family("first") + family("cut")[:-3])
    with pytest.raises(SequenceError, match="cut short"):
        next(each_alignment(str(path)))


def test_type_threshold_and_ontology_are_read(tmp_path):
    facts = (
        "#=GF GA   38.50\n#=GF TP   Cis-reg; riboswitch;\n#=GF DR   GO; 0005840; ribosome;\n"
        "#=GF DR   SO; 0000035; riboswitch;\n#=GF DR   SO; 0000655; ncRNA;\n"
    )
    path = tmp_path / "seed.sto"
    path.write_text(family("full", facts=facts) + family("bare"))
    assert [(x.rna_type, x.gathering, x.ontology) for x in read_alignments(str(path))] == [
        ("Cis-reg; riboswitch", 38.5, "SO:0000035"),
        ("", None, ""),
    ]


def test_clan_and_cutoffs_are_read(tmp_path):
    facts = "#=GF CL   CL00001\n#=GF TC   29.10\n#=GF NC   28.9 28.0;\n"
    (path := tmp_path / "seed.sto").write_text(family("full", facts=facts) + family("bare"))
    assert [(x.clan, x.trusted, x.noise) for x in read_alignments(str(path))] == [
        ("CL00001", 29.1, 28.9),
        ("", None, None),
    ]


@pytest.mark.parametrize(
    ("text", "bits"),
    [
        *((text, 25) for text in ["2.5e1", "2.5E+01", "250e-1", ".25e2", "25.", "+25;", "25 20;"]),
        *((text, None) for text in ["25,5", "undefined", "nan", "1e999", "2.5e", "0x19"]),
    ],
)
def test_a_threshold_is_read_whole_or_ignored_with_a_note(text, bits, tmp_path):
    (path := tmp_path / "seed.sto").write_text(family("x", facts=f"#=GF GA {text}\n"))
    [found] = read_alignments(str(path))
    assert (found.gathering, len(found.notes)) == (bits, bits is None)
