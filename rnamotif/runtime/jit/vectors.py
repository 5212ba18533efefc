"""Vectors of LANES bytes for kernels, as LLVM vector operations.

LLVM splits a vector into the registers that the CPU has, so these loops are vectorised by
construction. Only `lookup` names instructions, and it has a plain form for any other CPU.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, register_model

from rnamotif.runtime.jit.cpu import host
from rnamotif.runtime.jit.decorators import ANNOTATIONS, BYTE, WORD, PointerType
from rnamotif.runtime.jit.memory import Bytes, Ints, ctype_of
from rnamotif.runtime.jit.sizes import LANES, TILE

VECTOR = ir.VectorType(BYTE, LANES)
SIXTEEN = ir.VectorType(BYTE, 16)
INDEX = ir.IntType(32)

# The widest comes first: CPU feature, instruction, bytes that it takes.
SHUFFLES = (
    ("+avx512bw", "llvm.x86.avx512.pshuf.b.512", 64),
    ("+avx2", "llvm.x86.avx2.pshuf.b", 32),
    ("+ssse3", "llvm.x86.ssse3.pshuf.b.128", 16),
    ("+neon", "llvm.aarch64.neon.tbl1.v16i8", 16),
)


class Lanes:
    """The annotation for a vector."""


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, VECTOR)


_LANES = ANNOTATIONS[Lanes] = _LanesType("lanes")
BYTES, _INTS = (PointerType(ctype_of(kind)._type_) for kind in (Bytes, Ints))
INT = types.int64


def operation(signature: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make an intrinsic of a function from a builder and LLVM values to an LLVM value."""

    def define(emit: Callable[..., Any]) -> Any:
        typed = signature, lambda context, builder, _, args: emit(builder, *args)
        typers = (lambda _, a: typed, lambda _, a, b: typed, lambda _, a, b, c: typed)
        typer = typers[len(signature.args) - 1]
        typer.__name__ = emit.__name__
        return intrinsic(typer)

    return define


def call_llvm(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def pick(builder: Any, first: Any, second: Any, lanes: Any) -> Any:
    lanes = list(lanes)
    return builder.shuffle_vector(first, second, ir.VectorType(INDEX, len(lanes))(lanes))


def load_as(builder: Any, address: Any, kind: Any = VECTOR) -> Any:
    return builder.load(builder.bitcast(address, kind.as_pointer()), align=1)


def store_at(builder: Any, address: Any, vector: Any) -> None:
    builder.store(vector, builder.bitcast(address, vector.type.as_pointer()), align=1)


def _splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(VECTOR(None), builder.trunc(value, BYTE), INDEX(0))
    return pick(builder, first, first, [0] * LANES)


load = operation(_LANES(BYTES))(load_as)
store = operation(types.none(BYTES, _LANES))(store_at)
splat = operation(_LANES(INT))(_splat)


@operation(_LANES(_LANES, _LANES))
def add(builder: Any, a: Any, b: Any) -> Any:
    """The sum, which stops at 255."""
    return call_llvm(builder, f"llvm.uadd.sat.v{LANES}i8", VECTOR, a, b)


@operation(_LANES(_LANES, _LANES))
def lower(builder: Any, a: Any, b: Any) -> Any:
    return call_llvm(builder, f"llvm.umin.v{LANES}i8", VECTOR, a, b)


@operation(_LANES(_LANES, _LANES))
def add_signed(builder: Any, a: Any, b: Any) -> Any:
    """The sum of signed bytes, which stops at -128 and at 127."""
    return call_llvm(builder, f"llvm.sadd.sat.v{LANES}i8", VECTOR, a, b)


@operation(_LANES(_LANES, _LANES))
def higher_signed(builder: Any, a: Any, b: Any) -> Any:
    return call_llvm(builder, f"llvm.smax.v{LANES}i8", VECTOR, a, b)


@operation(_LANES(_LANES, _LANES))
def is_at_least_signed(builder: Any, a: Any, b: Any) -> Any:
    """255 where a >= b, and 0 elsewhere."""
    return builder.sext(builder.icmp_signed(">=", a, b), VECTOR)


@operation(_LANES(_LANES, _LANES))
def both(builder: Any, a: Any, b: Any) -> Any:
    """Bitwise and."""
    return builder.and_(a, b)


@operation(_LANES(_LANES, _LANES))
def either(builder: Any, a: Any, b: Any) -> Any:
    """Bitwise or."""
    return builder.or_(a, b)


@operation(_LANES(_LANES, _LANES))
def flipped(builder: Any, a: Any, b: Any) -> Any:
    """Bitwise exclusive or."""
    return builder.xor(a, b)


@operation(_LANES(_LANES))
def inverted(builder: Any, vector: Any) -> Any:
    """Bitwise not."""
    return builder.not_(vector)


@operation(_LANES(_LANES, _LANES))
def above(builder: Any, a: Any, b: Any) -> Any:
    """255 where a > b, and 0 elsewhere."""
    return builder.sext(builder.icmp_unsigned(">", a, b), VECTOR)


@operation(_LANES(_LANES, _LANES))
def differs(builder: Any, a: Any, b: Any) -> Any:
    """255 where a != b, and 0 elsewhere."""
    return builder.sext(builder.icmp_unsigned("!=", a, b), VECTOR)


@operation(_LANES(_LANES, _LANES))
def pair_index(builder: Any, a: Any, b: Any) -> Any:
    """4 * a + b, for values below 4."""
    # x86 shifts no bytes, and values this small carry nothing into their neighbour.
    wide = ir.VectorType(ir.IntType(16), LANES // 2)
    shifted = builder.shl(builder.bitcast(a, wide), wide([2] * wide.count))
    return builder.or_(builder.bitcast(shifted, VECTOR), b)


@operation(_LANES(_LANES, INT))
def shift_right(builder: Any, vector: Any, count: Any) -> Any:
    """Each lane, by fewer than 8 bits."""
    return builder.lshr(vector, _splat(builder, count))


@operation(_LANES(_LANES))
def reverse(builder: Any, vector: Any) -> Any:
    return pick(builder, vector, vector, reversed(range(LANES)))


@operation(INT(_LANES, INT))
def bits(builder: Any, mask: Any, word: Any) -> Any:
    """One bit for each of the 64 lanes from `64 * word` on, set where the mask is 255."""
    flags = builder.icmp_signed("<", mask, VECTOR(None))
    return builder.extract_element(builder.bitcast(flags, ir.VectorType(WORD, LANES // 64)), word)


@operation(INT(INT))
def lowest_bit(builder: Any, word: Any) -> Any:
    """The index of the lowest set bit, or 64."""
    return builder.cttz(word, ir.IntType(1)(0))


def look_up_lanes(builder: Any, address: Any, indices: Any) -> Any:
    """Each lane's entry in a table of 16 bytes. An index is below 16, or from 128 up to give 0."""
    table, lanes = load_as(builder, address, SIXTEEN), indices.type.count
    features = host().features.split(",")
    for feature, instruction, width in SHUFFLES:
        if feature in features and width <= lanes:
            repeated = pick(builder, table, table, (lane % 16 for lane in range(width)))
            parts = [
                call_llvm(builder, instruction, repeated.type, repeated, part)
                for start in range(0, lanes, width)
                for part in [pick(builder, indices, indices, range(start, start + width))]
            ]
            while len(parts) > 1:
                pairs = zip(parts[::2], parts[1::2], strict=True)
                parts = [pick(builder, a, b, range(2 * a.type.count)) for a, b in pairs]
            return parts[0]
    result = indices.type(None)
    for index in range(16):
        chosen = builder.icmp_unsigned("==", indices, indices.type([index] * lanes))
        result = builder.select(chosen, pick(builder, table, table, [index] * lanes), result)
    return result


lookup = operation(_LANES(BYTES, _LANES))(look_up_lanes)


@operation(types.none(BYTES, BYTES, _INTS))
def transpose(builder: Any, target: Any, source: Any, starts: Any) -> None:
    """target[row * LANES + lane] = source[starts[lane] + row], for TILE rows and lanes."""
    starts = builder.bitcast(starts, WORD.as_pointer())
    offsets = [builder.load(builder.gep(starts, [WORD(lane)])) for lane in range(TILE)]
    rows = [load_as(builder, builder.gep(source, [offset]), SIXTEEN) for offset in offsets]
    half = TILE // 2
    zips = [[start + i // 2 + i % 2 * TILE for i in range(TILE)] for start in (0, half)]
    # Each perfect shuffle rotates the bits of (row, lane) by one, so four swap the two.
    for _ in range(4):
        rows = [
            pick(builder, rows[i], rows[i + half], lanes) for i in range(half) for lanes in zips
        ]
    for index, row in enumerate(rows):
        store_at(builder, builder.gep(target, [WORD(index * LANES)]), row)
