"""Compiles one module of kernels to object code on standard output.

It runs as a process of its own, so that a search never holds Numba's memory or settings:
`python -m rnamotif.runtime.jit.compiler MODULE [--assembly]`. It writes a TICK to standard error
for each kernel that is done.
"""

import gc
import importlib
import os
import sys
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from rnamotif.runtime.jit.cpu import host
from rnamotif.runtime.jit.sizes import TICK

SYMBOL_PREFIX = "rnamotif_"


def _configure_numba() -> None:
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    # Numba also takes settings from a .numba_config.yaml in the working folder.
    os.chdir(Path(__file__).parent)
    # Nothing that is compiled is run here, so Numba need not insist on executable memory.
    llvm.check_jit_execution = lambda: None
    os.environ.update(
        NUMBA_OPT="0",
        NUMBA_LOOP_VECTORIZE="0",
        NUMBA_DISABLE_INTEL_SVML="1",
        NUMBA_CPU_NAME=host().name,
        NUMBA_CPU_FEATURES=host().features,
    )


def _lowered_modules() -> list[Any]:
    """The list to which Numba will add each function's LLVM code.

    Left alone, it would link every kernel with all that it calls, optimise it and make it ready to
    run, which is over half of its time. One pass over them all at the end is enough.
    """
    from numba.core import codegen

    lowered = []

    class Unlinked(codegen.JITCodeLibrary):
        def add_ir_module(self, module: Any) -> None:
            lowered.append(llvm.parse_assembly(str(module)))

        def finalize(self) -> None:
            self._finalized = True

        def get_pointer_to_function(self, name: str) -> int:
            return 0

    codegen.JITCPUCodegen._library_class = Unlinked
    codegen.JITCPUCodegen.set_env = lambda *_: None
    return lowered


def _c_wrapper(name: str, compiled: Any) -> Any:
    """`int64 name(void *)`, calling a kernel by Numba's own convention."""
    context = compiled.target_context
    module = context.create_module(name)
    kind = ir.FunctionType(ir.IntType(64), [ir.IntType(8).as_pointer()])
    wrapper = ir.Function(module, kind, name)
    builder = ir.IRBuilder(wrapper.append_basic_block())
    callee = context.declare_function(module, compiled.fndesc)
    signature = compiled.signature
    _, result = context.call_conv.call_function(
        builder, callee, signature.return_type, signature.args, wrapper.args
    )
    builder.ret(result)
    return llvm.parse_assembly(str(module))


def optimised_module(module_name: str, machine: Any) -> Any:
    _configure_numba()
    lowered = _lowered_modules()
    from rnamotif.runtime.jit.decorators import ENTRIES, INLINED, LISTENERS

    LISTENERS.append(lambda: os.write(sys.stderr.fileno(), TICK))
    importlib.import_module(module_name)
    linked = llvm.parse_assembly("")
    linked.triple, linked.data_layout = machine.triple, str(machine.target_data)
    for name, dispatcher in ENTRIES.items():
        (compiled,) = dispatcher.overloads.values()
        linked.link_in(_c_wrapper(SYMBOL_PREFIX + name, compiled))
    for kernel in lowered:
        kernel.data_layout = linked.data_layout
        linked.link_in(kernel)

    inlined = {each.fndesc.mangled_name for it in INLINED for each in it.overloads.values()}
    for value in (*linked.functions, *linked.global_variables):
        if not value.is_declaration and not value.name.startswith((SYMBOL_PREFIX, "llvm.")):
            value.linkage = "internal"
        if value.name in inlined:
            value.add_function_attribute("alwaysinline")

    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    # Loops that gain from vectors use them explicitly. The rest are a few steps long.
    tuning.loop_vectorization = tuning.slp_vectorization = tuning.loop_unrolling = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(linked, passes)
    if any("unresolved" in value.name for value in linked.global_variables):
        sys.exit("a kernel calls itself with other types than it is compiled for")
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
