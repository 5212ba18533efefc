"""The score section's functions of strings. The result replaces the first argument."""

from rnamotif.compat.descr.kernels.c_library import snprintf
from rnamotif.compat.descr.kernels.match import mismatches_at
from rnamotif.compat.descr.kernels.values import (
    integer_of,
    is_number,
    new_string,
    put,
    put_integer,
    real_of,
)
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.structs import (
    ACCEPTED,
    BAD_FORMAT,
    BAD_LENGTH,
    BAD_POSITION,
    BASE_COUNT,
    LONG_STRING,
    MAX_STRING,
    TYPE_MISMATCH,
    UNEQUAL_LENGTHS,
    UNEVEN_PATTERN,
    Machine,
    Value,
)
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Pointer

PERCENT, STAR, DOT, ZERO, NINE, LETTER_S = b"%*.09s"
MAX_FLAGS = 8


def _mask(characters: str, first: int) -> int:
    return sum(1 << ord(character) - first for character in characters)


FLAGS = _mask(" #+-0", 0)
SIZES, INTEGRAL, FLOATING = (_mask(letters, 64) for letters in ("hlL", "diouxX", "eEfgG"))


@inline
def _is_among(mask: int, bit: int) -> bool:
    return 0 <= bit < 63 and mask >> bit & 1 != 0


@kernel
def substring(arguments: Pointer[Value]) -> int:
    text = arguments[0]
    if text.type != op.STRING or not is_number(arguments[1]) or not is_number(arguments[2]):
        return TYPE_MISMATCH
    position, length = integer_of(arguments[1]), integer_of(arguments[2])
    if not 1 <= position <= text.size:
        return BAD_POSITION
    put(text, op.STRING, text.data + position - 1, min(length, text.size - position + 1))
    return ACCEPTED if length > 0 else BAD_LENGTH


@kernel
def distance(machine: Machine, text: Value, number: int) -> int:
    """The pattern is laid against the string's start, or its end if only that is anchored."""
    pattern = machine.patterns[number]
    if pattern.width < 0:
        return UNEVEN_PATTERN
    at = text.size - pattern.width if pattern.at_end and not pattern.at_start else 0
    put_integer(text, mismatches_at(pattern, machine.text + text.data, text.size, at))
    return ACCEPTED


@kernel
def are_in(machine: Machine, strings: Pointer[Value], count: int, pairs: Bytes) -> int:
    for index in range(count):
        if strings[index].size != strings[0].size:
            return UNEQUAL_LENGTHS
    holds = 1
    for at in range(strings[0].size):
        bases = 0
        for index in range(count):
            letter = machine.text[strings[index].data + at]
            bases = bases * BASE_COUNT + machine.base_of_letter[letter]
        holds &= pairs[bases]
    put_integer(strings[0], holds)
    return ACCEPTED


@kernel
def _percent_takes_argument(form: Bytes, size: int, count: int) -> bool:
    """RNAMotif wants an argument for each %%. Whether a format was written for that."""
    at = wanted = 0
    while at < size:
        wanted += form[at] == PERCENT
        at += 2 if form[at] == PERCENT and at + 1 < size and form[at + 1] == PERCENT else 1
    return count >= wanted


@kernel
def _digits(form: Bytes, size: int, at: int) -> tuple[int, int]:
    number = 0
    while at < size and ZERO <= form[at] <= NINE:
        number, at = min(10 * number + form[at] - ZERO, MAX_STRING + 1), at + 1
    return number, at


@kernel
def _convert(machine: Machine, target: Bytes, letter: int, width: int, most: int, it: Value) -> int:
    """The size of the value's text, or -1 if the conversion does not suit it."""
    conversion, size = machine.conversion, -1
    if letter == LETTER_S and it.type == op.STRING:
        shown = it.size if most < 0 else min(most, it.size)
        size = snprintf(target, MAX_STRING + 1, conversion, width, shown, machine.text + it.data)
    elif _is_among(INTEGRAL, letter - 64) and is_number(it):
        size = snprintf(target, MAX_STRING + 1, conversion, width, most, integer_of(it))
    elif _is_among(FLOATING, letter - 64) and is_number(it):
        size = snprintf(target, MAX_STRING + 1, conversion, width, most, real_of(it))
    return size


@kernel
def sprintf(machine: Machine, arguments: Pointer[Value], count: int) -> int:
    """The C library sees one conversion at a time, and only one that has been taken apart here."""
    if arguments[0].type != op.STRING:
        return TYPE_MISMATCH
    form, size, conversion = machine.text + arguments[0].data, arguments[0].size, machine.conversion
    target, skips = machine.text + machine.free, _percent_takes_argument(form, size, count - 1)
    at, written, used = 0, 0, 1
    while at < size and written <= MAX_STRING:
        if form[at] != PERCENT or (at + 1 < size and form[at + 1] == PERCENT):
            is_percent = form[at] == PERCENT
            target[written] = form[at]
            at, written, used = at + 1 + is_percent, written + 1, used + (is_percent and skips)
            continue
        conversion[0], flags, at = PERCENT, 1, at + 1
        while at < size and flags < MAX_FLAGS and _is_among(FLAGS, form[at]):
            conversion[flags], flags, at = form[at], flags + 1, at + 1
        width, precision = 0, -1
        for field in range(2):
            if field and (at == size or form[at] != DOT):
                break
            number, at = _digits(form, size, at + field)
            if at < size and form[at] == STAR and used < count and is_number(arguments[used]):
                number = max(min(integer_of(arguments[used]), MAX_STRING + 1), -MAX_STRING - 1)
                at, used = at + 1, used + 1
            width, precision = (width, number) if field else (number, precision)
        while at < size and _is_among(SIZES, form[at] - 64):
            at += 1
        if at == size or used >= count:
            return BAD_FORMAT
        conversion[flags], conversion[flags + 1], conversion[flags + 2] = STAR, DOT, STAR
        conversion[flags + 3], conversion[flags + 4] = form[at], 0
        more = _convert(machine, target + written, form[at], width, precision, arguments[used])
        if more < 0:
            return BAD_FORMAT
        at, written, used = at + 1, written + more, used + 1
    put(arguments[0], op.STRING, new_string(machine, written), written)
    return LONG_STRING if arguments[0].data < 0 else ACCEPTED
