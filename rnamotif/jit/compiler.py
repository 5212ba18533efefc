"""Compiles one module of kernels to object code on standard output.

It runs as a process of its own, so that a search never holds Numba's memory or settings:
`python -m rnamotif.jit.compiler MODULE [--assembly]`.
"""

import importlib
import os
import sys
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from rnamotif.jit.cpu import host

SYMBOL_PREFIX = "rnamotif_"


def _configure_numba() -> None:
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    # Numba also takes settings from a .numba_config.yaml in the working folder.
    os.chdir(Path(__file__).parent)
    # Nothing that is compiled is run here, so Numba need not insist on executable memory.
    llvm.check_jit_execution = lambda: None
    # Numba would optimise each kernel again inside every caller. One pass at the end is enough.
    os.environ.update(
        NUMBA_OPT="0",
        NUMBA_LOOP_VECTORIZE="0",
        NUMBA_DISABLE_INTEL_SVML="1",
        NUMBA_CPU_NAME=host().name,
        NUMBA_CPU_FEATURES=host().features,
    )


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
    importlib.import_module(module_name)
    from rnamotif.jit.decorators import ENTRIES, INLINED

    linked = llvm.parse_assembly("")
    linked.triple, linked.data_layout = machine.triple, str(machine.target_data)
    for name, dispatcher in ENTRIES.items():
        (compiled,) = dispatcher.overloads.values()
        linked.link_in(_c_wrapper(SYMBOL_PREFIX + name, compiled))
        kernels = llvm.parse_assembly(compiled.library.get_llvm_str())
        for function in kernels.functions:
            if not function.is_declaration:
                function.linkage = "linkonce_odr"
        linked.link_in(kernels)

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
    return linked


def main() -> None:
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
