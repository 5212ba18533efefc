"""Runs the tests with the lowest version of each dependency that pyproject.toml allows.

    python scripts/test_lowest.py FOLDER [PYTEST ARGUMENTS]

FOLDER gets a virtual environment. Use the lowest Python that is allowed, too.
"""

import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
USERS_EXTRAS = ("cluster", "vienna")


def requirements() -> list[str]:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    extras = settings["project"]["optional-dependencies"]
    bounded = [
        *settings["build-system"]["requires"],
        *settings["project"]["dependencies"],
        *(requirement for extra in USERS_EXTRAS for requirement in extras[extra]),
    ]
    if unbounded := [each for each in bounded if "=" not in each.partition(";")[0]]:
        sys.exit(f"no lower bound is given for {', '.join(unbounded)}")
    return [each.replace(">=", "==", 1) for each in bounded] + extras["test"]


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    venv.create(folder, with_pip=True, symlinks=True)
    python = [str(folder / "bin/python"), "-m"]
    install = [*python, "pip", "install", "--quiet", "--no-compile", *requirements()]
    if subprocess.call(install):
        sys.exit("the lowest versions cannot be installed together")
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.call([*python, "pytest", *sys.argv[2:]], cwd=ROOT, env=environment)


if __name__ == "__main__":
    sys.exit(main())
