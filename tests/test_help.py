"""The help of every command."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("module", "words"),
    [("", "-h"), ("", "--version"), ("", "search -h"), ("", "cmscan -h"), (".rmfmt", "-h")],
)
def test_help_on_a_full_disk_ends_with_one_line(module, words):
    call = [sys.executable, "-c", f"from rnamotif.cli{module} import main; main()", *words.split()]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(call, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and "No space" in done.stderr
