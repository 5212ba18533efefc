from rnamotif.descriptors.bundled import bundled
from rnamotif.loading import load_motif, parse_motifs
from tests.conftest import ROOT
from tests.oracle import make_case, occurrences

EVERYTHING = "# All of it.\nr1 s1 r1'\nr1 1:1:1 GNN*:*NNC:A TGYA\ns1 0:1 GNRA:U  # the loop\n"


def test_convert_keeps_the_motif_and_its_comments(cli):
    done = cli("convert", "-", input=EVERYTHING)
    assert parse_motifs(done.stdout) == parse_motifs(EVERYTHING)
    assert done.stdout.startswith("# All of it.\nmotif ")
    assert "string s1 GNRA insertions=1 inserted=U  # the loop\n" in done.stdout


def test_convert_writes_a_file_and_none_after_an_error(cli, tmp_path):
    source, target = ROOT / "benchmarks/motifs/bulged.des", tmp_path / "new.des"
    failed = cli("convert", "-", "-o", target, input="h1 s1\n")
    assert failed.returncode == 1 and "line 1" in failed.stderr and not target.exists()
    assert cli("convert", source, "-o", target).stdout == ""
    assert load_motif(target) == load_motif(source)


def test_convert_prints_a_native_descriptor_as_it_is(cli):
    assert cli("convert", "ire").stdout == bundled()["ire"].read_text()


def test_converted_descriptors_have_the_occurrences_of_the_originals():
    from rnamotif import search
    from rnamotif.loading import to_des

    made = [case for case in map(make_case, range(300)) if not case.descriptor.startswith("motif")]
    assert len(made) > 30
    for case in made:
        (motif,) = parse_motifs(to_des(case.descriptor, "case"))
        found = [(h.record, h.start, h.end, h.strand, h.cost) for h in search(motif, case.records)]
        assert found == [row[:5] for row in occurrences(case.motif, case.records)], case


def test_motifs_is_a_plain_table_in_a_pipe(cli):
    header, *rows = (line.split("\t") for line in cli("motifs").stdout.splitlines())
    assert header == ["name", "length", "max-cost", "description"]
    assert [row[0] for row in rows] == list(bundled())
    assert ["ire", "23..27", "3", "Iron-responsive element"] in rows
