"""Times whole processes, and prints Markdown."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from _bench.journal import Journal

ROOT = Path(__file__).resolve().parents[2]
RNAMOTIF = [str(Path(sys.executable).with_name("rnamotif"))]
SEVEN = sorted((ROOT / "benchmarks/motifs").glob("*.des"))
SHAPES = sorted((ROOT / "benchmarks/shapes").glob("*.des"))

Command = Sequence[str | Path | int]
Rows = Iterator[Sequence[object]]
PATIENCE = 10
"""A command is not run again once it has taken this many seconds in all."""
USES_CPU_TIME = False
"""Whether a time is the process's user and system time, which a busy machine changes less."""
JOURNAL = Journal()
"""What `timed` has measured."""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """Peak resident memory. It is never below this script's own, which therefore stays small."""
    lines: int
    size: int
    tail: str


def run(command: Command, env: Mapping[str, str] | None = None, cwd: Path | None = None) -> Run:
    """Its output is read through a pipe, counted and dropped."""
    began = time.perf_counter()
    process = subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | dict(env or {}),
        cwd=cwd,
    )
    assert process.stdout
    lines, size, tail = 0, 0, b""
    while piece := os.read(process.stdout.fileno(), 1 << 20):
        lines, size = lines + piece.count(b"\n"), size + len(piece)
        tail = (tail + piece[-1000:])[-1000:]
    _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime if USES_CPU_TIME else time.perf_counter() - began
    process.stdout.close()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Run(seconds, usage.ru_maxrss / 1e3, lines, size, tail.decode(errors="replace"))


def timed(command: Command, repeats: int = 5, env: Mapping[str, str] | None = None) -> Run:
    """The median time of some runs. Peers and rnamotif follow the same rule."""

    def measured() -> list[Run]:
        runs = [run(command, env)]
        while len(runs) < repeats and sum(each.seconds for each in runs) < PATIENCE:
            runs.append(run(command, env))
        return [runs[0]._replace(seconds=median(each.seconds for each in runs))]

    return kept([*command, env, repeats], measured)[0]


def kept(about: Sequence[object], measured: Callable[[], list[Run]]) -> list[Run]:
    """Measured only if the journal lacks them. `about` begins with the program."""
    key = " ".join(map(str, [*about, USES_CPU_TIME]))
    return [Run(*it) for it in JOURNAL.kept(key, measured, about[0] in (*RNAMOTIF, sys.executable))]


def search(
    motif: str | Path,
    sequences: Path,
    *flags: str | int | Path,
    threads: int = 1,
    program: Path | None = None,
) -> Command:
    """`program` is another release of rnamotif."""
    words = "search", motif, sequences, "--no-header", "--threads", threads, *flags
    return [program or RNAMOTIF[0], *words]


def figure(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def table(title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(figure, row))} |", flush=True)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    wide = "with" if any("avx512bw" in line for line in lines) else "without"
    processor = next(names, platform.processor())
    return f"{processor} {wide} AVX-512, {os.cpu_count()} cores, Python {platform.python_version()}"
