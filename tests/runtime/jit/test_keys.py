"""A cache entry's name changes with every module that made it, and with no other."""

import shutil
import subprocess
import sys

import grimp
import pytest

from rnamotif.runtime.jit import keys, loader
from tests.conftest import ROOT

NAMES = """
import rnamotif
from rnamotif.compat.descr.language import syntax
from rnamotif.scan.exact.filter import plan_cache
from rnamotif.runtime.jit import keys, loader
print(*map(loader.cache_name, loader.LIBRARIES), syntax._cache_name([], "start"))
print(plan_cache._name(rnamotif.parse_motifs("string s ACGU")[0], 0))
print(keys.entry_name("library", b"", "rnamotif.descriptors.rfam"))
"""


def test_the_regex_finds_what_a_parser_finds():
    graph = grimp.build_graph("rnamotif", exclude_type_checking_imports=True, cache_dir=None)
    for module in graph.modules:
        assert graph.find_upstream_modules(module) <= set(keys.covered_modules(module)), module
    for module in loader.LIBRARIES.values():
        extra = set(keys.covered_modules(module)) - graph.find_upstream_modules(module) - {module}
        assert all(map(graph.find_children, extra)), "only the packages on the way count as well"


def test_lazy_names_of_a_package_are_followed(monkeypatch):
    texts = {
        "rnamotif.made": b"def f():\n    from rnamotif.wcsp import (\n        Problem,\n    )\n",
        "rnamotif.typed": b"\nif TYPE_CHECKING:\n    import rnamotif.api\nimport rnamotif.errors\n",
    }
    real = keys._source
    monkeypatch.setattr(
        keys, "_source", lambda it: keys._Source(texts[it], False) if it in texts else real(it)
    )
    assert "rnamotif.wcsp.problem" in keys.covered_modules("rnamotif.made")
    assert keys.covered_modules("rnamotif.typed") == [
        "rnamotif",
        "rnamotif.errors",
        "rnamotif.typed",
    ]


def test_a_misspelt_maker_is_an_error():
    with pytest.raises(LookupError, match=r"rnamotif\.nothing"):
        keys.entry_name("plan", b"", "rnamotif.nothing")


def test_an_edit_renames_only_what_it_can_change(tmp_path):
    package = shutil.copytree(ROOT / "rnamotif", tmp_path / "rnamotif")

    def names():
        call = [sys.executable, "-c", NAMES]
        return set(subprocess.check_output(call, cwd=tmp_path, text=True).split())

    def renamed_by(file):
        nonlocal known
        with (package / file).open("a") as source:
            source.write("\n")
        before, known = known, names()
        return {name.partition("-")[0] for name in known - before}

    known = names()
    assert renamed_by("formats/hits/bed.py") == set()
    assert renamed_by("motif/alphabet.py") >= {"plan", "library", "solver", "reader"}
    assert renamed_by("scan/exact/filter/kernels/helix.py") & set(loader.LIBRARIES) == {"filter"}
    assert renamed_by("compat/descr/language/grammar.lark") == {"syntax"}
