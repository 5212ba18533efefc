import platform
import subprocess
import sys

import pytest

from rnamotif.runtime.jit import cache, elf, loader
from tests.conftest import ROOT

on_x86_linux = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="runs x86 instructions"
)
SEARCH = """
import sys
from rnamotif.cli import main
from rnamotif.runtime.jit import elf
if sys.argv.pop() == "llvm":
    elf.link = lambda code: None
try:
    main()
finally:
    print("llvmlite.binding" in sys.modules, file=sys.stderr)
"""


@on_x86_linux
@pytest.mark.parametrize(
    "arguments",
    [
        ["search", "trna", "--best"],
        ["search", "rfam:TPP"],
        ["grep", "rfam:TPP"],
        ["-descr", "benchmarks/cloverleaf.descr"],
    ],
)
def test_a_search_needs_no_llvm_and_finds_the_same_with_it(arguments):
    ours, llvms = (
        subprocess.run(
            [sys.executable, "-c", SEARCH, *arguments, "data/ecoli_k12.fa.gz", linker],
            cwd=ROOT,
            capture_output=True,
            text=True,
            check=True,
        )
        for linker in ("elf", "llvm")
    )
    assert ours.stdout == llvms.stdout and ours.stdout.count("\n") > 3
    assert ours.stderr.endswith("False\n") and llvms.stderr.endswith("True\n")


@on_x86_linux
@pytest.mark.parametrize(
    ("old", "new"),
    [(b"\x7fELF", b"\xcf\xfa\xed\xfe"), (b"\x01\0\x3e\0", b"\x01\0\xb7\0"), (b"memset", b"absent")],
    ids=["Mach-O", "ARM", "an unknown function"],
)
def test_other_objects_are_left_to_llvm(old, new):
    code = cache.read(loader.cache_name("filter"))
    assert elf.link(code)
    assert elf.link(code.replace(old, new, 1)) is None
