"""Memory that Python and the kernels share, declared once as annotated classes.

Python sees a `ctypes` structure, and a kernel a pointer to it with the same fields. A field is an
`int` (64 bits), a pointer, or another struct held by value. Nothing here needs Numba or NumPy.
"""

import ctypes
import mmap
from array import array
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Protocol, TypeVar, get_args, get_origin

T = TypeVar("T")
S = TypeVar("S", bound="Struct")
Buffer = bytes | bytearray | memoryview | mmap.mmap | array  # type: ignore[type-arg]


class Pointer(Protocol[T]):
    """An array of unknown length. Only a kernel can add an offset to one."""

    def __getitem__(self, index: int) -> T: ...
    def __setitem__(self, index: int, value: T) -> None: ...
    def __add__(self, offset: int) -> "Pointer[T]": ...


Ints = Annotated[Pointer[int], ctypes.c_int64]
Counts = Annotated[Pointer[int], ctypes.c_uint32]
Bytes = Annotated[Pointer[int], ctypes.c_uint8]


class Struct(ctypes.Structure):
    """Base of shared structures. A struct keeps alive whatever its pointers were given."""


def ctype_of(annotation: Any) -> Any:
    if annotation is int:
        return ctypes.c_int64
    if get_origin(annotation) in (Annotated, Pointer):
        return ctypes.POINTER(get_args(annotation)[-1])
    return annotation


def struct(cls: type[S]) -> type[S]:
    """Lay out a Struct from its annotations."""
    cls._fields_ = [(name, ctype_of(kind)) for name, kind in cls.__annotations__.items()]
    return cls


def point_at(buffer: Buffer, element: Any = ctypes.c_uint8, offset: int = 0) -> Any:
    """A pointer `offset` bytes into `buffer`, which cannot be resized while the pointer lives."""
    # One array type serves every length, as ctypes would otherwise make a class for each.
    unsized = element * 0
    if not isinstance(buffer, bytes):
        return unsized.from_buffer(buffer, offset)
    address = ctypes.c_void_p.from_buffer(ctypes.c_char_p(buffer)).value or 0
    pointer = unsized.from_address(address + offset)
    pointer.owner = buffer
    return pointer


def zeroed(size: int) -> mmap.mmap:
    """Page-aligned memory that costs nothing until it is touched."""
    return mmap.mmap(-1, max(size, 1), flags=mmap.MAP_PRIVATE)


def zeros(count: int, element: Any = ctypes.c_int64) -> Any:
    size = count * ctypes.sizeof(element)
    return point_at(zeroed(size) if size > mmap.PAGESIZE else bytearray(size), element)


def ints(values: Iterable[int]) -> Any:
    return point_at(values if isinstance(values, array) else array("q", values), ctypes.c_int64)


def struct_array(kind: type[S], items: Sequence[S]) -> Any:
    return (kind * len(items))(*items)
