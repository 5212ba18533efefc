import re
import shlex
import shutil
import subprocess

import pytest

from tests.conftest import COMMAND, ROOT

BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text())


def intervals(path):
    rows = map(str.split, path.read_text().splitlines())
    return sorted((int(row[1]), int(row[2]), row[5]) for row in rows)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_the_commands_run_and_print_what_the_page_shows(tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    preamble = f'set -eo pipefail; rnamotif() {{ {shlex.join(COMMAND)} "$@"; }}\n'
    printed = ""
    # The figures in a block marked "console" shift with any change to the learner.
    for language, block in BLOCKS:
        if language == "sh":
            done = subprocess.run(
                ["bash", "-c", preamble + block], cwd=tmp_path, capture_output=True, text=True
            )
            assert done.returncode == 0, block + done.stderr
            printed = " ".join(done.stdout.split())
        elif language == "text":
            assert " ".join(block.split()) in printed

    genes = intervals(ROOT / "data/yeast_chr4_1m.trna.bed")
    assert intervals(tmp_path / "hits.bed") == genes
    assert "<svg" in (tmp_path / "hits.html").read_text()
