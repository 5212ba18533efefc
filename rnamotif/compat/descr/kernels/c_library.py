"""Real numbers for kernels, and the functions of the C library that RNAMotif's output rests on."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from rnamotif.runtime.jit.decorators import ADDRESS, ANNOTATIONS, WORD

ANNOTATIONS[float] = types.float64
_INT = ir.IntType(32)


@intrinsic
def as_real(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], ir.DoubleType())

    return types.float64(types.int64), emit


@intrinsic
def as_bits(_: Any, real: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], WORD)

    return types.int64(types.float64), emit


@intrinsic
def snprintf(
    _: Any, target: Any, room: Any, conversion: Any, width: Any, precision: Any, value: Any
) -> Any:
    """For one conversion like "%*.*f". An integer is passed as 32 bits."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(_INT, [ADDRESS, WORD, ADDRESS], var_arg=True)
        function = cgutils.get_or_insert_function(builder.module, kind, "snprintf")
        rest = [builder.trunc(it, _INT) if it.type == WORD else it for it in args[3:]]
        return builder.sext(builder.call(function, [*args[:3], *rest]), WORD)

    return types.int64(target, types.int64, conversion, types.int64, types.int64, value), emit
