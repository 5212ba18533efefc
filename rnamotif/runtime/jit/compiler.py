"""Compiles one module of kernels to object code on standard output.

It runs as a process of its own, so that a search never holds Numba's memory or settings:
`python -m rnamotif.runtime.jit.compiler MODULE [--assembly]`. It writes a TICK to standard error
for each kernel that is done.
"""

import gc
import importlib
import marshal
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import llvmlite.binding as llvm

from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.jit.cpu import host
from rnamotif.runtime.jit.sizes import ENTRY_PREFIX, TICK

if TYPE_CHECKING:
    from rnamotif.runtime.jit.decorators import Kernel

FEWEST_FOR_A_CORE = 30
"""Fewer kernels are not worth a process."""


def _configure_numba() -> None:
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    # Numba also takes settings from a .numba_config.yaml in the working folder.
    os.chdir(Path(__file__).parent)
    # Nothing that is compiled is run here, so Numba need not insist on executable memory.
    llvm.check_jit_execution = lambda: None
    # Where SciPy is installed, Numba would import it for its linear algebra.
    sys.modules["scipy"] = None  # type: ignore[assignment]
    os.environ.update(
        NUMBA_OPT="0",
        NUMBA_LOOP_VECTORIZE="0",
        NUMBA_DISABLE_INTEL_SVML="1",
        NUMBA_CPU_NAME=host().name,
        NUMBA_CPU_FEATURES=host().features,
    )


def _lowered(kernels: Sequence["Kernel"]) -> list[str]:
    from rnamotif.runtime.jit.lowering import lowered

    modules = []
    for kernel in kernels:
        modules += lowered(kernel)
        os.write(sys.stderr.fileno(), TICK)
    return modules


def _lowered_on_all_cores(kernels: Sequence["Kernel"]) -> list[str]:
    """Forks, since this process has no threads and a new one would have to start Numba again."""
    modules, kernels = _lowered(kernels[:1]), kernels[1:]
    count, pipes = min(usable_cores(), len(kernels) // FEWEST_FOR_A_CORE or 1), []
    for share in range(1, count):
        reading, writing = os.pipe()
        if not os.fork():
            os.close(reading)
            with os.fdopen(writing, "wb") as pipe:
                marshal.dump(_lowered(kernels[share::count]), pipe)
            os._exit(0)
        os.close(writing)
        pipes.append(reading)
    modules += _lowered(kernels[::count])
    for reading in pipes:
        with os.fdopen(reading, "rb") as pipe:
            modules += marshal.loads(pipe.read())
        os.wait()
    return modules


def optimised_module(module_name: str, machine: Any) -> Any:
    _configure_numba()
    from rnamotif.runtime.jit.decorators import KERNELS

    importlib.import_module(module_name)
    linked = llvm.parse_assembly("")
    linked.triple, linked.data_layout = machine.triple, str(machine.target_data)
    for text in _lowered_on_all_cores(KERNELS):
        module = llvm.parse_assembly(text)
        module.data_layout = linked.data_layout
        linked.link_in(module)
    for value in (*linked.functions, *linked.global_variables):
        if not value.is_declaration and not value.name.startswith((ENTRY_PREFIX, "llvm.")):
            value.linkage = "internal"

    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    # Loops that gain from vectors use them explicitly. The rest are a few steps long.
    tuning.loop_vectorization = tuning.slp_vectorization = tuning.loop_unrolling = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(linked, passes)
    return linked


def main() -> None:
    gc.disable()
    machine = host().target_machine()
    module = optimised_module(sys.argv[1], machine)
    if "--assembly" in sys.argv:
        sys.stdout.write(machine.emit_assembly(module))
    else:
        sys.stdout.buffer.write(machine.emit_object(module))
    sys.stdout.flush()
    # Taking Numba's objects apart would add seconds.
    os._exit(0)


if __name__ == "__main__":
    main()
