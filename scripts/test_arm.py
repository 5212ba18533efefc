"""Runs a sample of the exactness tests on an emulated 64-bit ARM processor.

    python scripts/test_arm.py FOLDER [PYTEST ARGUMENTS]

It needs Debian or Ubuntu with the package qemu-user-static, and no privileges. FOLDER gets the
system's Python for ARM, the ARM wheels of our dependencies, and the compiled kernels. Emulation is
slow, so this is no part of CI.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EMULATOR = "qemu-aarch64-static"
PACKAGES = "python3-minimal", "libpython3-stdlib", "libstdc++6"
PLATFORMS = "manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 35))
SAMPLE = (
    "tests/scan/exact/test_exactness.py::test_occurrences",
    "tests/scan/exact/filter/test_soundness.py::test_soft_motifs",
    "tests/scan/exact/filter/test_packed.py",
    "tests/scan/profile/test_priced_gaps.py::test_occurrences",
    "tests/scan/profile/test_priced_gaps.py::test_the_paired_test",
    "tests/scan/profile/test_priced_gaps.py::test_words_from_the_index_and_from_the_profile",
)


def unpack_python(folder: Path, system: Path) -> None:
    """Downloads the packages with a private state for apt, so that nothing is installed."""
    state = folder / "apt"
    for part in "lists/partial", "archives/partial":
        (state / part).mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    settings = {
        "APT::Architecture": "arm64",
        "APT::Architectures": "arm64",
        "APT::Install-Recommends": "false",
        "Dir::State": state,
        "Dir::State::status": state / "status",
        "Dir::Cache": state,
        "Dir::Cache::archives": state / "archives",
    }
    apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in settings.items())]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--download-only", "--yes", *PACKAGES], check=True)
    for package in (state / "archives").glob("*.deb"):
        subprocess.run(["dpkg", "--extract", package, system], check=True)


def write_launcher(folder: Path, system: Path) -> Path:
    """Python takes this script for its own program, so its subprocesses are emulated too."""
    launcher, python = folder / "python", system / "usr/bin/python3"
    command = shlex.join([EMULATOR, "-L", str(system), "-0", str(launcher), str(python)])
    home = shlex.quote(str(system / "usr"))
    launcher.write_text(f'#!/bin/sh\nPYTHONHOME={home} exec {command} "$@"\n')
    launcher.chmod(0o755)
    return launcher


def install_wheels(python: Path, target: Path) -> None:
    version = subprocess.check_output([python, "--version"], text=True).split()[1]
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    # Only the stand-ins for Infernal use it, and they are not in the sample.
    wanted = [each for each in wanted if not each.startswith("pyinfernal")]
    options = [f"--platform={name}_aarch64" for name in PLATFORMS]
    options += f"--python-version={version}", "--only-binary=:all:", f"--target={target}"
    pip = [sys.executable, "-m", "pip", "install", "--quiet"]
    subprocess.run([*pip, *options, *wanted, "hypothesis", "pytest"], check=True)


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    if missing := [name for name in (EMULATOR, "apt-get", "dpkg") if not shutil.which(name)]:
        sys.exit(f"this script needs {' and '.join(missing)}")
    folder = Path(sys.argv[1]).resolve()
    system, wheels = folder / "system", folder / "wheels"
    if not (system / "usr/bin/python3").exists():
        unpack_python(folder, system)
    python = write_launcher(folder, system)
    if not wheels.exists():
        install_wheels(python, wheels)
    path = os.pathsep.join([str(ROOT), str(wheels)])
    environment = os.environ | {"PYTHONPATH": path, "RNAMOTIF_CACHE_DIR": str(folder / "cache")}
    subprocess.run([python, "-c", "import platform; print(platform.machine())"], check=True)
    tests = [python, "-m", "pytest", "-o", "addopts=", *(sys.argv[2:] or SAMPLE)]
    return subprocess.call(tests, cwd=ROOT, env=environment)


if __name__ == "__main__":
    sys.exit(main())
