import pytest

from rnamotif.errors import DescriptorError
from tests.compat.descr.running import printed, rows

SCORED = "descr ss(len=2)\nscore\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("descr\n ss(len=4", "line 2, column 10: syntax error at the end of the file"),
        ("descr\n ss(lne=4)", "line 2, column 5: ss has no setting lne.*len"),
        ("descr ss(len='a')", "column 14: len takes a number, not a string"),
        ("descr h5 ss", "column 7: this h5 has no h3"),
        ("descr h5(len=3) ss h3(len=4)", "column 23: the strands of this helix differ"),
        ('descr ss(seq="[ac")', r"column 10: in this pattern, \[ is not closed"),
        (SCORED + "{ SCORE = 'a' * 2; }", "line 3, column 11: this must be a number"),
        (SCORED + "{ SCORE = h5[1]; }", "line 3, column 14: element 1 is ss, not h5"),
        (SCORED + "{ SCORE = __import__('os'); }", "there is no function __import__"),
        (SCORED + "{ x = " + "-(" * 500 + "1" + ")" * 500 + "; }", "the limit of 200 levels"),
        (SCORED + "{ SCORE = x; }", "line 3: x has no value yet.*a, strand 0, position 1"),
        (SCORED + "{\nSCORE = 1 / (POS - 2); }", "line 4: .* divided by zero.*position 2"),
        (SCORED + "{ SCORE = ss[1, 3]; }", "line 3: a position lies outside"),
        (SCORED + "{ while (1) ; }", "line 3: .* the limit of 10,000,000 turns"),
        (SCORED + "BEGIN { s = 'a'; while (1) s += s; }", "65,536 letters.*in BEGIN"),
        (SCORED + "{ SCORE = sprintf('%n', 1); }", "line 3: sprintf.* unknown conversion"),
    ],
)
def test_a_fault_names_its_place(text, message):
    with pytest.raises(DescriptorError, match=f"(?s)^x.descr, .*{message}"):
        printed(text, "acgt")


def test_includes_and_their_cycles(tmp_path):
    main, part = tmp_path / "main.descr", tmp_path / "part"
    main.write_text("# includes a part\n#include 'part'\ndescr ss(len=n)\n")
    part.write_text("n = 4;\n")
    assert [row[-1] for row in rows(main.read_text(), "aacg", file=str(main))] == ["aacg", "cgtt"]
    part.write_text("\n#include 'main.descr'\n")
    with pytest.raises(DescriptorError, match=r"part, line 2, .* includes itself"):
        rows(main.read_text(), "aacg", file=str(main))


def test_missing_energy_tables_are_named(monkeypatch, tmp_path):
    text = "descr h5 ss h3 score { SCORE = efn(h5[1], h3[3]); }"
    monkeypatch.delenv("EFNDATA", raising=False)
    with pytest.raises(DescriptorError, match=r"(?s)EFNDATA is not set.*dacase/rnamotif"):
        printed(text, "acgt")
    monkeypatch.setenv("EFNDATA", str(tmp_path))
    with pytest.raises(DescriptorError, match=r"dangle\.dat cannot be read"):
        printed(text, "acgt")
