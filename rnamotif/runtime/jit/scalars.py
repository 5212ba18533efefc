"""Single instructions that Python has no word for."""

from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic

from rnamotif.runtime.jit.vectors import INDEX, INT, call_llvm, operation


@operation(INT(INT))
def count_bits(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@intrinsic
def prefetch(_: Any, pointer: Any) -> Any:
    """Starts to read memory that will soon be needed. Any address is harmless."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        reading, into_every_cache, of_data = INDEX(0), INDEX(3), INDEX(1)
        call_llvm(
            builder, "llvm.prefetch.p0", ir.VoidType(), args[0], reading, into_every_cache, of_data
        )

    return types.none(pointer), emit
