import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from rnamotif.runtime.jit import loader

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "rnamotif"]
NOT_INSTALLABLE = "../shared", "/dev/full", "nameless files", "x86 instructions", "PR_SET_MDWE"
"""Reasons to skip that no package would remove."""

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Compiles once, not in every worker, and never within a test's timeout."""
    loader.load(*loader.LIBRARIES)
    # A shell's background job ignores Ctrl-C, and the commands under test would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # Under nohup they would inherit an ignored SIGHUP too. A handler is not inherited, and this one
    # still lets the suite outlive its terminal.
    if signal.getsignal(signal.SIGHUP) is signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda number, frame: None)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where the outside programs have been installed, a test that lacks one is a failure."""
    report = yield
    if report.skipped and os.environ.get("RNAMOTIF_REQUIRE_PROGRAMS"):
        reason = report.longrepr[-1]
        if not any(excuse in reason for excuse in NOT_INSTALLABLE):
            report.outcome, report.longrepr = "failed", f"This test may not skip here. {reason}"
    return report


@pytest.fixture(scope="session")
def cli():
    """Runs the real command."""

    def run(*arguments, input=b"", cwd=None, env=None):
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            input=input.encode() if isinstance(input, str) else input,
            capture_output=True,
            cwd=cwd,
            env=os.environ | (env or {}),
            timeout=300,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        return done

    return run


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the reference data in ../shared")
    return folder
