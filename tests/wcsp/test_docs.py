import doctest

from tests.conftest import ROOT


def test_the_examples_in_the_manual_print_what_it_shows():
    text = (ROOT / "docs/reference/python.md").read_text().replace("```\n", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed
