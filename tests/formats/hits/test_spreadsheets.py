import pytest


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1", "-x", "@a", '"=a'])
def test_an_id_that_is_a_formula_gets_a_note_however_late_it_comes(cli, name):
    before = "".join(f">r{number} K-12\nGGACT\n" for number in range(300))
    done = cli("search", "GGACU", "-", "--chunk-size", 100, input=f"{before}>{name}\nGGACT\n")
    assert done.stderr.count("a spreadsheet would run") == 1 and done.stdout.count("\n") == 302


def test_there_is_no_note_if_that_record_has_no_hit(cli):
    done = cli("search", "GGACU", "-", input=">=a\nAAAAA\n>b\nGGACT\n")
    assert (done.stderr, done.stdout.count("\n")) == ("", 2)
