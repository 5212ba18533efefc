"""Runs compilers side by side, with a progress bar."""

import os
import re
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from subprocess import DEVNULL, PIPE
from typing import IO

from rnamotif.errors import RnamotifError
from rnamotif.runtime.jit.keys import covered_modules, source_of
from rnamotif.runtime.jit.sizes import TICK
from rnamotif.runtime.processes import start_python
from rnamotif.runtime.progress import bar

_LOWEST_PRIORITY = 19


def compile_modules(compiler: str, modules: Mapping[str, str]) -> dict[str, bytes]:
    """The object code of each library, given its module."""
    pipes = {"stdin": DEVNULL, "stdout": PIPE, "stderr": PIPE}
    running = {name: start_python(compiler, module, **pipes) for name, module in modules.items()}
    compiled, counts = {}, {name: _kernel_count(module) for name, module in modules.items()}
    # The end of each compiler's work runs on one core. So the largest goes first, and the others
    # then have the cores that it leaves.
    for name in sorted(counts, key=counts.__getitem__)[:-1]:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, running[name].pid, _LOWEST_PRIORITY)
    with (
        bar("Compiling", sum(counts.values())) as advance,
        ThreadPoolExecutor(len(running)) as threads,
    ):
        try:
            said = {
                name: threads.submit(_heard, it.stderr, advance) for name, it in running.items()
            }
            for name, process in running.items():
                assert process.stdout
                with process.stdout:
                    compiled[name] = process.stdout.read()
                if process.wait():
                    raise RnamotifError(f"cannot compile the {name}:\n{said[name].result()}")
        finally:
            for process in running.values():
                process.kill()
                process.wait()
    return compiled


def _kernel_count(module: str) -> int:
    text = b"".join(map(source_of, covered_modules(module)))
    return len(re.findall(rb"(?m)^@(?:kernel|inline|entry)\b", text))


def _heard(pipe: IO[bytes] | None, advance: Callable[[], None]) -> str:
    """All but the ticks."""
    assert pipe
    complaint = bytearray()
    with pipe:
        while byte := pipe.read(1):
            if byte == TICK:
                advance()
            else:
                complaint += byte
    return complaint.decode(errors="replace")
