"""Systems that never let written memory be run."""

import subprocess
import sys

import pytest

from rnamotif.errors import RnamotifError
from rnamotif.runtime.jit import cache, elf, executable, loader
from tests.conftest import ROOT
from tests.runtime.jit.test_elf import on_x86_linux

SEARCH = ["search", "ire", ROOT / "data/yeast_chr4_1m.fa.gz"]
NO_SUCH_SETTING = 77
RESTRICTED = f"""
import ctypes, sys
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0):
    sys.exit({NO_SUCH_SETTING})
"""


def restricted(program, *arguments):
    call = [sys.executable, "-c", RESTRICTED + program, *arguments]
    done = subprocess.run(call, capture_output=True, text=True)
    if done.returncode == NO_SUCH_SETTING:
        pytest.skip("needs a Linux kernel with PR_SET_MDWE")
    return done


@on_x86_linux
def test_a_search_finds_the_same(cli):
    done = restricted("from rnamotif.cli import main; main()", *SEARCH)
    assert (done.returncode, done.stdout) == (0, cli(*SEARCH).stdout)


@on_x86_linux
def test_kernels_can_be_compiled():
    program = "from rnamotif.runtime.jit.compiler import main; main()"
    done = restricted(program, "rnamotif.formats.sequences.kernels.ids", "--assembly")
    assert done.returncode == 0 and ".file" in done.stdout


@on_x86_linux
def test_where_llvm_must_load_them_a_message_says_why_not():
    program = "from rnamotif import cli; from rnamotif.runtime.jit import elf\n"
    done = restricted(program + "elf.link = lambda code: None; cli.main()", *SEARCH)
    assert done.returncode == 1 and done.stderr.count("\n") == 2
    assert done.stderr.startswith("Error: this system forbids executable memory")


@on_x86_linux
def test_if_mapping_a_file_is_forbidden_too(monkeypatch):
    monkeypatch.setattr(executable, "_protect", lambda _: False)
    monkeypatch.delattr("os.memfd_create")
    with pytest.raises(RnamotifError, match="forbids executable memory"):
        elf.link(cache.read(loader.cache_name("filter")))
