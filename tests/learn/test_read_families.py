"""A file of many families: their facts, and a bad one among good ones."""

import pytest

from rnamotif.errors import SequenceError
from rnamotif.learn.read import each_alignment, read_alignments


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
