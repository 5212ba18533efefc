"""Has Numba translate one kernel from Python to LLVM's language, which is called lowering."""

from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba.core import codegen, compiler, registry, typed_passes, untyped_passes
from numba.core.compiler_machinery import PassManager

from rnamotif.runtime.jit.decorators import Kernel

MOST_INLINED = 700
"""A kernel with more of Numba's instructions stays a function of its own. A call costs little
beside its work, and LLVM's time grows faster than a function's size."""

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_rewrites": True}
_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.IRLegalization,
    typed_passes.AnnotateTypes,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)
"""Numba's other passes serve closures, arrays and exceptions, which kernels do not have."""

_modules: list[Any] = []


class _Pipeline(compiler.CompilerBase):
    def define_pipelines(self) -> list[PassManager]:
        manager = PassManager("kernel")
        for each in _PASSES:
            manager.add_pass(each, each.name())
        manager.finalize()
        return [manager]


class _Unlinked(codegen.JITCodeLibrary):
    """Only collects the code.

    Left alone, Numba would link every kernel with all that it calls, optimise it and make it ready
    to run, which is over half of its time. One pass over them all at the end is enough.
    """

    def add_ir_module(self, module: Any) -> None:
        _modules.append(module)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


def _remember_call_types(context: Any) -> None:
    """Numba would try all its forms of `+`, those for arrays too, each time that it meets one."""
    resolve = context.resolve_function_type

    @cache
    def remembered(function: Any, args: Any, keywords: Any) -> Any:
        return resolve(function, args, dict(keywords))

    context.resolve_function_type = lambda function, args, keywords: remembered(
        function, tuple(args), tuple(dict(keywords).items())
    )


_remember_call_types(registry.cpu_target.typing_context)
codegen.JITCPUCodegen._library_class = _Unlinked
codegen.JITCPUCodegen.set_env = lambda *_: None


def lowered(kernel: Kernel) -> list[str]:
    """Returns the text of the kernel's LLVM module, and of any that Numba made for a builtin."""
    jit = numba.njit(kernel.signature, no_cfunc_wrapper=True, pipeline_class=_Pipeline, **_OPTIONS)
    (compiled,) = jit(kernel.function).overloads.values()
    context, signature, module = compiled.target_context, kernel.signature, _modules[-1]

    # Numba's functions return a status, and their result by a pointer. This one returns the result.
    body, outer = (
        module.get_global(compiled.fndesc.mangled_name),
        kernel.declared_in(context, module),
    )
    builder = ir.IRBuilder(outer.append_basic_block())
    _, result = context.call_conv.call_function(
        builder, body, signature.return_type, signature.args, outer.args
    )
    builder.ret(result)
    body.linkage = "internal"
    body.attributes.add("alwaysinline")
    if kernel.is_inlined:
        outer.attributes.add("alwaysinline")
    elif sum(len(block.instructions) for block in body.blocks) > MOST_INLINED:
        outer.attributes.add("noinline")
    texts = [str(each) for each in _modules]
    _modules.clear()
    return texts
