import os
import subprocess
import sys
import zipfile

from tests.conftest import ROOT


def test_a_wheel_runs_outside_the_checkout(cli, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    env = {"PYTHONPATH": str(tmp_path / "site")}
    where = [
        sys.executable,
        "-c",
        "import rnamotif.loading as m; print(m.bundled()['ire'])",
    ]
    bundled = subprocess.check_output(where, cwd=tmp_path, env=os.environ | env, text=True)
    assert bundled.startswith(str(tmp_path))

    search = "search", "ire", ROOT / "data/yeast_chr4_1m.fa.gz", "--format", "html"
    assert cli(*search, cwd=tmp_path, env=env).stdout == cli(*search).stdout != ""
    family = cli("show", "rfam:TPP", cwd=tmp_path, env=env).stdout
    assert "accession RF00059" in family
    build = "build", "--sequence", "GGGGAAAACCCC", "--structure", "((((....))))"
    assert "helix stem1" in cli(*build, cwd=tmp_path, env=env).stdout
