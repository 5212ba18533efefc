"""Each public Python name is documented, with an example that runs."""

import doctest
import inspect
import re

import pytest

import rnamotif
from tests.conftest import ROOT

PUBLIC = {name: getattr(rnamotif, name) for name in rnamotif.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["rnamotif", *PUBLIC])
def test_the_example_runs(name, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    names = {"rnamotif": rnamotif, **PUBLIC}
    text = names[name].__doc__
    example = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried and not failed and "SKIP" not in text


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_arguments_results_and_errors(name):
    text = PUBLIC[name].__doc__
    assert "Args:" in text and re.search("Returns:|Yields:", text)
    assert "Raises:" in text or name == "to_descriptor"
    described = text + rnamotif.search.__doc__ * ("those of `search`" in text)
    parameters = inspect.signature(PUBLIC[name]).parameters
    assert [it for it in parameters if not re.search(rf"\b{it}\b", described)] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_types_that_a_function_returns_are_exported(name):
    returned = inspect.signature(PUBLIC[name]).return_annotation
    classes = set(re.findall(r"\b[A-Z]\w+", str(returned))) - {"Any", "Iterator"}
    assert classes <= PUBLIC.keys()
