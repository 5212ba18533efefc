"""Teaches Numba the pointers of `structs`, and gives kernels their decorators.

Every integer in a kernel is an int64, a byte read from memory too, so arithmetic never drifts to
unsigned or floating point. Kernels allocate nothing, raise nothing and check no bounds.
"""

import ctypes
import inspect
import operator
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast, get_args, get_origin

import numba
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import intrinsic, models, register_model

from rnamotif.runtime.jit.memory import Pointer, Struct, ctype_of
from rnamotif.runtime.jit.sizes import ENTRY_PREFIX

F = TypeVar("F", bound=Callable[..., Any])

BYTE, WORD = ir.IntType(8), ir.IntType(64)
ADDRESS = BYTE.as_pointer()
NARROW = ctypes.c_uint8, ctypes.c_uint32

ANNOTATIONS: dict[Any, Any] = {int: types.int64, bool: types.boolean, None: types.none}


class PointerType(types.Type):
    """Points at integers or structs. A struct is itself passed as a pointer to it."""

    def __init__(self, element: Any) -> None:
        self.element = element
        self.to_struct = issubclass(element, Struct)
        self.fields = dict(element._fields_) if self.to_struct else {}
        super().__init__(f"{element.__module__}.{element.__name__}*")


@register_model(PointerType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: PointerType) -> None:
        super().__init__(manager, kind, ADDRESS)


def _value_type(ctype: Any) -> Any:
    if issubclass(ctype, ctypes._Pointer):
        return PointerType(ctype._type_)
    return PointerType(ctype) if issubclass(ctype, Struct) else types.int64


def _stored_as(ctype: Any) -> Any:
    return ADDRESS if issubclass(ctype, ctypes._Pointer) else ir.IntType(8 * ctypes.sizeof(ctype))


def _load(builder: Any, address: Any, ctype: Any) -> Any:
    if issubclass(ctype, Struct):
        return address
    value = builder.load(builder.bitcast(address, _stored_as(ctype).as_pointer()))
    return builder.zext(value, WORD) if ctype in NARROW else value


def _store(builder: Any, address: Any, ctype: Any, value: Any) -> None:
    value = builder.trunc(value, _stored_as(ctype)) if ctype in NARROW else value
    builder.store(value, builder.bitcast(address, _stored_as(ctype).as_pointer()))


def _element_address(builder: Any, kind: PointerType, pointer: Any, index: Any) -> Any:
    offset = builder.mul(index, WORD(ctypes.sizeof(kind.element)), flags=["nsw"])
    return builder.gep(pointer, [offset])


def _field_address(builder: Any, kind: PointerType, pointer: Any, name: str) -> Any:
    return builder.gep(pointer, [WORD(getattr(kind.element, name).offset)])


@infer_getattr
class _Fields(AttributeTemplate):
    key = PointerType

    def generic_resolve(self, kind: PointerType, name: str) -> Any:
        return _value_type(kind.fields[name]) if name in kind.fields else None


@imputils.lower_getattr_generic(PointerType)
def _get_field(context: Any, builder: Any, kind: PointerType, pointer: Any, name: str) -> Any:
    return _load(builder, _field_address(builder, kind, pointer, name), kind.fields[name])


@imputils.lower_setattr_generic(PointerType)
def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    kind, given = signature.args
    value = context.cast(builder, args[1], given, _value_type(kind.fields[name]))
    _store(builder, _field_address(builder, kind, args[0], name), kind.fields[name], value)


def _is_indexed(args: Any) -> bool:
    return isinstance(args[0], PointerType) and isinstance(args[1], types.Integer)


@infer_global(operator.add)
class _Offset(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return args[0](args[0], types.int64) if _is_indexed(args) else None


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return _value_type(args[0].element)(args[0], types.int64) if _is_indexed(args) else None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return types.none(args[0], types.int64, types.int64) if _is_indexed(args) else None


@imputils.lower_builtin(operator.add, PointerType, types.int64)
def _offset(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _element_address(builder, signature.args[0], *args)


@imputils.lower_builtin(operator.getitem, PointerType, types.int64)
def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.args[0]
    return _load(builder, _element_address(builder, kind, *args), kind.element)


@imputils.lower_builtin(operator.setitem, PointerType, types.int64, types.int64)
def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> None:
    kind = signature.args[0]
    _store(builder, _element_address(builder, kind, *args[:2]), kind.element, args[2])


@intrinsic
def copy(_: Any, target: Any, source: Any, count: Any) -> Any:
    """copy(target, source, count) copies `count` elements; the two may overlap."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        move = builder.module.declare_intrinsic("llvm.memmove", [ADDRESS, ADDRESS, WORD])
        size = builder.mul(args[2], WORD(ctypes.sizeof(target.element)))
        builder.call(move, [args[0], args[1], size, ir.IntType(1)(0)])

    return types.none(target, source, types.int64), emit


@intrinsic
def as_ints(_: Any, pointer: Any) -> Any:
    """The same address, as that of 64-bit integers."""
    return PointerType(ctypes.c_int64)(pointer), lambda context, builder, signature, args: args[0]


@intrinsic
def call(_: Any, address: Any, first: Any, second: Any) -> Any:
    """call(address, a, b) calls a C function of two int64 that returns one."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        function = builder.inttoptr(args[0], ir.FunctionType(WORD, [WORD, WORD]).as_pointer())
        return builder.call(function, args[1:])

    return types.int64(types.int64, types.int64, types.int64), emit


def _numba_type(annotation: Any) -> Any:
    if annotation in ANNOTATIONS:
        return ANNOTATIONS[annotation]
    if get_origin(annotation) is tuple:
        return numba.types.Tuple([_numba_type(item) for item in get_args(annotation)])
    if get_origin(annotation) is Pointer:
        return PointerType(get_args(annotation)[0])
    return _value_type(ctype_of(annotation))


def _signature(function: Callable[..., Any]) -> Any:
    kinds = {name: _numba_type(kind) for name, kind in function.__annotations__.items()}
    return kinds.pop("return")(*kinds.values())


class Kernel(NamedTuple):
    function: Callable[..., Any]
    signature: Any
    is_inlined: bool
    symbol: str

    def declared_in(self, context: Any, module: Any) -> Any:
        result, *args = map(
            context.get_value_type, (self.signature.return_type, *self.signature.args)
        )
        return cgutils.get_or_insert_function(module, ir.FunctionType(result, args), self.symbol)


KERNELS: list[Kernel] = []
"""All that have been imported."""


def _registered(function: F, is_inlined: bool = False, symbol: str = "") -> F:
    """Notes a kernel for the compiler, and returns what other kernels call in its place.

    A caller needs only the annotated types. So each kernel can be translated by itself, in any
    order and on any core.
    """
    symbol = symbol or f"{function.__module__}.{function.__name__}"
    KERNELS.append(own := Kernel(function, _signature(function), is_inlined, symbol))

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.call(own.declared_in(context, builder.module), args)

    def typer(*_: Any, **__: Any) -> Any:
        return own.signature, emit

    parameters = inspect.signature(function).parameters.values()
    context = inspect.Parameter("typing_context", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    typer.__signature__ = inspect.Signature([context, *parameters])  # type: ignore[attr-defined]
    typer.__name__ = function.__name__
    return cast(F, intrinsic(typer))


def kernel(function: F) -> F:
    """Marks a function that is compiled, for its annotated types. Only kernels can call it."""
    return _registered(function)


def inline(function: F) -> F:
    """Marks a kernel that is always inlined. Any that takes or returns a vector should be."""
    return _registered(function, is_inlined=True)


def entry(function: F) -> F:
    """Marks a kernel that Python can call, by its name: it takes one struct and returns an int."""
    return _registered(function, symbol=ENTRY_PREFIX + function.__name__)
