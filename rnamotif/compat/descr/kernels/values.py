"""Arithmetic, comparison and assignment. Each returns a fault, or ACCEPTED if there is none."""

from rnamotif.compat.descr.kernels.c_library import as_bits, as_real
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.structs import (
    ACCEPTED,
    DIVISION_BY_ZERO,
    LONG_STRING,
    MAX_STRING,
    SCRATCH_SIZE,
    TYPE_MISMATCH,
    Machine,
    Value,
)
from rnamotif.runtime.jit.decorators import copy, inline, kernel

LOWEST = -(1 << 31)


@inline
def put(value: Value, kind: int, data: int, size: int) -> None:
    value.type, value.data, value.size = kind, data, size


@inline
def put_integer(value: Value, number: int) -> None:
    """It wraps around at 32 bits."""
    value.type, value.data = op.INTEGER, ((number - LOWEST) & 0xFFFFFFFF) + LOWEST


@inline
def put_real(value: Value, number: float) -> None:
    value.type, value.data = op.REAL, as_bits(number)


@inline
def is_number(value: Value) -> bool:
    return value.type == op.INTEGER or value.type == op.REAL


@inline
def real_of(value: Value) -> float:
    number: float = as_real(value.data) if value.type == op.REAL else float(value.data)
    return number


@inline
def truncated(number: float) -> int:
    return int(number) if LOWEST < number < -LOWEST else LOWEST


@inline
def integer_of(value: Value) -> int:
    return truncated(as_real(value.data)) if value.type == op.REAL else value.data


@inline
def is_true(value: Value) -> bool:
    return value.type == op.STRING or real_of(value) != 0


@inline
def new_string(machine: Machine, size: int) -> int:
    """Its place in the scratch, or -1."""
    at = machine.free
    if size > MAX_STRING or at + size > machine.scratch + SCRATCH_SIZE:
        return -1
    machine.free += size
    return at


@kernel
def _join(machine: Machine, left: Value, right: Value) -> int:
    at = new_string(machine, left.size + right.size)
    if at < 0:
        return LONG_STRING
    copy(machine.text + at, machine.text + left.data, left.size)
    copy(machine.text + (at + left.size), machine.text + right.data, right.size)
    left.data, left.size = at, left.size + right.size
    return ACCEPTED


@inline
def calculate(machine: Machine, operation: int, left: Value, right: Value) -> int:
    """The result replaces `left`, and has its type."""
    if left.type == op.INTEGER and right.type == op.INTEGER:
        a, b = left.data, right.data
        if operation == op.DIVIDE or operation == op.REMAINDER:
            if b == 0:
                return DIVISION_BY_ZERO
            quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
            put_integer(left, quotient if operation == op.DIVIDE else a - quotient * b)
        else:
            put_integer(
                left, a * b if operation == op.MULTIPLY else a + b if operation == op.ADD else a - b
            )
        return ACCEPTED
    if operation == op.ADD and left.type == op.STRING and right.type == op.STRING:
        return _join(machine, left, right)
    if not is_number(left) or not is_number(right) or operation == op.REMAINDER:
        return TYPE_MISMATCH
    x, y = real_of(left), real_of(right)
    if operation == op.DIVIDE:
        if y == 0 and left.type == op.INTEGER:
            return DIVISION_BY_ZERO
        x /= y
    else:
        x = x * y if operation == op.MULTIPLY else x + y if operation == op.ADD else x - y
    left.data = as_bits(x) if left.type == op.REAL else truncated(x)
    return ACCEPTED


@inline
def compare(machine: Machine, outcomes: int, left: Value, right: Value) -> int:
    if left.type == op.STRING and right.type == op.STRING:
        x, y = float(left.size), float(right.size)
        for at in range(min(left.size, right.size)):
            a, b = machine.text[left.data + at], machine.text[right.data + at]
            if a != b:
                x, y = float(a), float(b)
                break
    elif is_number(left) and is_number(right):
        x, y = real_of(left), real_of(right)
    else:
        return TYPE_MISMATCH
    outcome = op.LESS if x < y else op.GREATER if x > y else op.EQUAL if x == y else op.UNORDERED
    put_integer(left, outcome & outcomes != 0)
    return ACCEPTED


@inline
def assign(machine: Machine, slot: int, value: Value) -> int:
    """A variable keeps the type of its first value."""
    variable = machine.variables[slot]
    kind = value.type if variable.type == op.UNSET else variable.type
    if kind == op.HELD or (kind == op.STRING) != (value.type == op.STRING):
        return TYPE_MISMATCH
    if kind == op.STRING:
        at = machine.slots + slot * machine.slot_size
        copy(machine.text + at, machine.text + value.data, value.size)
        put(variable, kind, at, value.size)
    elif kind == op.REAL:
        put_real(variable, real_of(value))
    else:
        put_integer(variable, integer_of(value))
    return ACCEPTED
