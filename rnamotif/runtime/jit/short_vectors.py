"""Vectors of 16-bit costs, for tables whose costs do not fit in a byte. Sums stop at 65,535."""

from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import models, register_model

from rnamotif.runtime.jit.decorators import ANNOTATIONS, BYTE, WORD
from rnamotif.runtime.jit.sizes import SHORT_LANES
from rnamotif.runtime.jit.vectors import (
    BYTES,
    INDEX,
    INT,
    call_llvm,
    load_as,
    look_up_lanes,
    operation,
    pick,
    store_at,
)

SHORT = ir.IntType(16)
VECTOR = ir.VectorType(SHORT, SHORT_LANES)
_SUFFIX = f"v{SHORT_LANES}i16"


class Shorts:
    """The annotation for such a vector."""


class _ShortsType(types.Type):
    pass


@register_model(_ShortsType)
class _ShortsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _ShortsType) -> None:
        super().__init__(manager, kind, VECTOR)


_SHORTS = ANNOTATIONS[Shorts] = _ShortsType("shorts")


def _splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(VECTOR(None), builder.trunc(value, SHORT), INDEX(0))
    return pick(builder, first, first, [0] * SHORT_LANES)


def _add(builder: Any, a: Any, b: Any) -> Any:
    return call_llvm(builder, f"llvm.uadd.sat.{_SUFFIX}", VECTOR, a, b)


def _lower(builder: Any, a: Any, b: Any) -> Any:
    return call_llvm(builder, f"llvm.umin.{_SUFFIX}", VECTOR, a, b)


def _shifted(builder: Any, before: Any, vector: Any, lanes: int = 1) -> Any:
    """Each lane moves up, and the last lanes of `before` come in."""
    return pick(builder, before, vector, range(SHORT_LANES - lanes, 2 * SHORT_LANES - lanes))


store = operation(types.none(BYTES, _SHORTS))(store_at)
splat = operation(_SHORTS(INT))(_splat)
add = operation(_SHORTS(_SHORTS, _SHORTS))(_add)
lower = operation(_SHORTS(_SHORTS, _SHORTS))(_lower)
shifted = operation(_SHORTS(_SHORTS, _SHORTS))(_shifted)


@operation(_SHORTS(BYTES))
def load(builder: Any, address: Any) -> Any:
    return load_as(builder, address, VECTOR)


@operation(_SHORTS(_SHORTS, _SHORTS))
def subtract(builder: Any, a: Any, b: Any) -> Any:
    """The difference, which stops at 0."""
    return call_llvm(builder, f"llvm.usub.sat.{_SUFFIX}", VECTOR, a, b)


@operation(_SHORTS(_SHORTS, _SHORTS))
def higher(builder: Any, a: Any, b: Any) -> Any:
    return call_llvm(builder, f"llvm.umax.{_SUFFIX}", VECTOR, a, b)


@operation(INT(_SHORTS))
def least(builder: Any, vector: Any) -> Any:
    return builder.zext(
        call_llvm(builder, f"llvm.vector.reduce.umin.{_SUFFIX}", SHORT, vector), WORD
    )


@operation(_SHORTS(_SHORTS))
def splat_last(builder: Any, vector: Any) -> Any:
    return pick(builder, vector, vector, [SHORT_LANES - 1] * SHORT_LANES)


@operation(_SHORTS(INT))
def ramp(builder: Any, step: Any) -> Any:
    """step, 2 * step and so on, for a step below 256."""
    return builder.mul(_splat(builder, step), VECTOR(list(range(1, SHORT_LANES + 1))))


@operation(_SHORTS(INT))
def beyond(builder: Any, count: Any) -> Any:
    """0 in the first `count` lanes, and 65,535 in the others."""
    is_beyond = builder.icmp_signed(">=", VECTOR([*range(SHORT_LANES)]), _splat(builder, count))
    return builder.sext(is_beyond, VECTOR)


def _entries(builder: Any, table: Any, indices: Any) -> Any:
    return look_up_lanes(
        builder, table, load_as(builder, indices, ir.VectorType(BYTE, SHORT_LANES))
    )


@operation(_SHORTS(BYTES, BYTES))
def costs_at(builder: Any, table: Any, indices: Any) -> Any:
    """The bytes of a table at some indices. 255 becomes 65,535."""
    costs = builder.zext(_entries(builder, table, indices), VECTOR)
    is_barred = builder.icmp_unsigned("==", costs, VECTOR([255] * SHORT_LANES))
    return builder.or_(costs, builder.sext(is_barred, VECTOR))


@operation(_SHORTS(BYTES, BYTES, INT))
def shortfalls_at(builder: Any, table: Any, indices: Any, top: Any) -> Any:
    """What the signed bytes of a table at some indices lack of `top`."""
    return builder.sub(
        _splat(builder, top), builder.sext(_entries(builder, table, indices), VECTOR)
    )


@operation(_SHORTS(_SHORTS, INT))
def running_least(builder: Any, vector: Any, step: Any) -> Any:
    """In each lane, the least of any lane up to it plus `step` for each lane between them."""
    highest, lanes = VECTOR([0xFFFF] * SHORT_LANES), 1
    while lanes < SHORT_LANES:
        toll = _splat(builder, builder.mul(step, WORD(lanes)))
        moved = _add(builder, _shifted(builder, highest, vector, lanes), toll)
        vector, lanes = _lower(builder, vector, moved), 2 * lanes
    return vector
