"""A stable radix sort."""

from rnamotif.runtime.jit.decorators import copy, kernel
from rnamotif.runtime.jit.memory import Ints

DIGIT_BITS = 11
DIGITS = 1 << DIGIT_BITS


@kernel
def sort_keys(keys: Ints, spare: Ints, count: int, lowest_bit: int, digits: Ints) -> None:
    """By their bits from `lowest_bit` up. None is negative. `digits` has room for DIGITS."""
    source, target, used = keys, spare, 0
    for index in range(count):
        used |= keys[index]
    for shift in range(lowest_bit, 63, DIGIT_BITS):
        if not used >> shift:
            break
        for digit in range(DIGITS):
            digits[digit] = 0
        for index in range(count):
            digits[source[index] >> shift & DIGITS - 1] += 1
        before = 0
        for digit in range(DIGITS):
            digits[digit], before = before, before + digits[digit]
        for index in range(count):
            digit = source[index] >> shift & DIGITS - 1
            target[digits[digit]] = source[index]
            digits[digit] += 1
        source, target = target, source
    copy(keys, source, count)
