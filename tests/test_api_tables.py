"""Python's conveniences: pandas, a searcher that is used again, and `explain`."""

from concurrent.futures import ThreadPoolExecutor

import pandas
import pytest

import rnamotif
from tests.formats.sequences.reading import dna
from tests.scan.context.cases import TRNA, WORD


def test_a_table_has_the_columns_that_hits_have_values_for():
    table = rnamotif.to_dataframe(rnamotif.search("rfam:tRNA", {"a": f"AAAAA{TRNA}AAAAA"}))
    (row,) = table.to_dict("records")
    assert list(row)[:8] == list(rnamotif.to_dataframe([]).columns)
    assert (row["seq_id"], row["start"], row["isotype"], row["coverage"]) == ("a", 6, "Ala", 1.0)
    assert row["bits"] > 50 and not {"evalue", "gene", "model"} & set(row)


def test_a_series_keeps_its_names(tmp_path):
    def names(*series):
        return [hit.seq_id for hit in rnamotif.search("GGACU", pandas.Series(*series))]

    (tmp_path / "f.fa").write_text(">inner\nGGACU\n")
    assert names(["GGACU", "AAAAA", "GGACU"], ["seq", "x", "z"]) == ["seq", "z"]
    assert names(["GGACU", "GGACU"], [7, 9]) == ["7", "9"]
    assert names(["AAAAA", "GGACU"]) == ["sequence2"]
    assert names([str(tmp_path / "f.fa")], ["genome"]) == ["inner"]
    with pytest.raises(ValueError, match="no sequence for 'b'"):
        names(["GGACU", None], ["a", "b"])
    with pytest.raises(TypeError, match="one column"):
        rnamotif.search("GGACU", pandas.DataFrame({"ACGT": ["GGACU"]}))


def test_a_searcher_serves_many_inputs_and_threads():
    searcher, inputs = rnamotif.Searcher(WORD, report="best"), [dna(400, n) for n in range(8)]
    next(searcher.search(inputs[0]))
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda letters: list(searcher.search(letters)), inputs))
    assert found == [list(rnamotif.search(WORD, letters, report="best")) for letters in inputs]
    with pytest.raises(TypeError, match="no option 'best'"):
        rnamotif.Searcher(WORD, best=True)


def test_explain_takes_a_region_and_a_cost():
    motif, genome = "max-cost 0\nstring loop GGACU mismatches=1\n", {"a": "GGACUAAGGAGUAA"}
    (miss,) = rnamotif.explain(motif, genome, region=("a", 7, 14))
    assert (miss.is_hit, miss.placement.start, "max-cost 1" in miss.text) == (False, 8, True)
    assert rnamotif.explain(motif, genome, region=("a", 7, 14), max_cost=1)[0].is_hit
    with pytest.raises(rnamotif.SequenceError, match='no record "b"'):
        rnamotif.explain(motif, genome, region=("b", 7, 14))
