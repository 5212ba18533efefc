"""The score section's functions of elements.

A reference is three values: an element's index, a position and a length. The result replaces the
first value.
"""

import math

import numpy as np

from rnamotif.compat.descr.kernels.check import length_of, mispairs, pairs_in, place_in_column
from rnamotif.compat.descr.kernels.energy import free_energy
from rnamotif.compat.descr.kernels.match import find, mismatches_at
from rnamotif.compat.descr.kernels.values import (
    integer_of,
    is_number,
    new_string,
    put,
    put_integer,
    put_real,
)
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.structs import (
    ACCEPTED,
    BACKWARD_RANGE,
    BAD_LENGTH,
    BAD_POSITION,
    LONG_STRING,
    NO_ENERGY,
    NO_HIT,
    NO_SUCH_ELEMENT,
    NOT_A_HELIX,
    OTHER,
    TYPE_MISMATCH,
    WRONG_KIND,
    Machine,
    Value,
)
from rnamotif.runtime.jit.decorators import inline, kernel
from rnamotif.runtime.jit.memory import Pointer


@kernel
def _tagged(machine: Machine, tag: Value, kind: int) -> int:
    """The element's number, or 0."""
    for number in range(machine.numbered_count):
        element = machine.shape.elements[machine.numbered_first + number]
        is_same = element.kind == kind and element.tag_size == tag.size
        for at in range(tag.size if is_same else 0):
            is_same &= element.tag[at] == machine.text[tag.data + at]
        if is_same:
            return number + 1
    return 0


@inline
def select(machine: Machine, key: Value, kind: int) -> int:
    if not machine.has_hit:
        return NO_HIT
    number = integer_of(key)
    if key.type == op.STRING:
        number = _tagged(machine, key, op.SS if kind == op.ANY_KIND else kind)
    if not 1 <= number <= machine.numbered_count:
        return NO_SUCH_ELEMENT
    put_integer(key, machine.numbered_first + number - 1)
    is_right = kind == op.ANY_KIND or kind == machine.shape.elements[key.data].kind
    return ACCEPTED if is_right else WRONG_KIND


@inline
def _stretch(machine: Machine, reference: Pointer[Value]) -> tuple[int, int, int]:
    """A fault, the offset in the element and the length. Position 0 is the letter before it."""
    if not is_number(reference[1]) or not is_number(reference[2]):
        return TYPE_MISMATCH, 0, 0
    size = length_of(machine.shape, reference[0].data)
    position, length = integer_of(reference[1]), integer_of(reference[2])
    position = 1 if position == op.DEFAULT else position
    if position < 0 or position > size > 0:
        return BAD_POSITION, 0, 0
    if size == 0:
        return ACCEPTED, 0, 0
    if length < 1 and length != op.DEFAULT:
        return BAD_LENGTH, 0, 0
    rest = size - position + 1
    return ACCEPTED, position - 1, rest if length == op.DEFAULT else min(length, rest)


@inline
def letters(machine: Machine, reference: Pointer[Value]) -> int:
    fault, offset, length = _stretch(machine, reference)
    shape, at = machine.shape, new_string(machine, length)
    if at < 0:
        return LONG_STRING
    source, target = shape.codes + (shape.edges[reference[0].data] + offset), machine.text + at
    # Nothing stands before the first letter of a sequence.
    length *= offset >= 0 or source[0] != 0
    for index in range(length):
        target[index] = shape.letter_of[source[index]]
    put(reference[0], op.STRING, at, length)
    return fault


@kernel
def count(machine: Machine, operation: int, reference: Value) -> None:
    """loc, mispairs or mismatches, which are of a whole element."""
    shape, index, result = machine.shape, reference.data, 0
    element = shape.elements[index]
    if operation == op.LOC:
        result = shape.edges[index] - machine.printer.tracks[machine.printer.track] + 1
    elif operation == op.MISPAIRS and element.helix >= 0:
        result = mispairs(shape, shape.helices[element.helix])
    elif operation == op.MISMATCHES and element.mismatches:
        text, size = shape.codes + shape.edges[index], length_of(shape, index)
        at = find(element.pattern, text, size, element.mismatches)
        result = mismatches_at(element.pattern, text, size, at)
    put_integer(reference, result)


@kernel
def paired(machine: Machine, reference: Pointer[Value]) -> int:
    shape = machine.shape
    number = shape.elements[reference[0].data].helix
    if number < 0:
        return NOT_A_HELIX
    fault, first, length = _stretch(machine, reference)
    helix, holds = shape.helices[number], True
    for column in range(first, first + length):
        holds &= pairs_in(shape, helix, column, helix.pairs)
    put_integer(reference[0], holds)
    return BAD_POSITION if first < 0 else fault


@kernel
def _range(machine: Machine, references: Pointer[Value]) -> tuple[int, int, int]:
    """A fault, and the letters from one position through another. The default is whole elements."""
    if not is_number(references[1]) or not is_number(references[4]):
        return TYPE_MISMATCH, 0, 0
    shape, first, last = machine.shape, references[0].data, references[3].data
    start, stop = shape.edges[first], shape.edges[last + 1]
    for index in range(0, 6, 3):
        position, element = integer_of(references[index + 1]), references[index].data
        if position != op.DEFAULT:
            if not 1 <= position <= length_of(shape, element):
                return BAD_POSITION, 0, 0
            at = shape.edges[element] + position
            start, stop = (start, at) if index else (at - 1, stop)
    return BACKWARD_RANGE if first > last or start > stop else ACCEPTED, start, stop


@kernel
def entropy(machine: Machine, references: Pointer[Value]) -> int:
    fault, start, stop = _range(machine, references)
    shape, total = machine.shape, 0.0
    for base in range(OTHER):
        found = 0
        for at in range(start, stop):
            found += shape.base_of[shape.codes[at]] == base
        if found:
            total += found / (stop - start) * math.log2(found / (stop - start))
    put_real(references[0], -float(np.float32(total)))
    return fault


@kernel
def _lay_fold(machine: Machine, first: int, last: int, start: int, stop: int) -> bool:
    """False unless the letters from `start` up to `stop` hold whole pairs of duplexes only."""
    shape, fold = machine.shape, machine.fold
    fold.size = stop - start
    for at in range(fold.size):
        fold.bases[at], fold.partners[at] = shape.base_of[shape.codes[start + at]], -1
    for index in range(first, last + 1):
        element = shape.elements[index]
        if element.kind > op.H3:
            return False
        for column in range(length_of(shape, index) if element.helix >= 0 else 0):
            helix = shape.helices[element.helix]
            pairs = helix.pairs if machine.uses_own_pairs else machine.energy_pairs
            five = place_in_column(shape, helix, 0, column) - start
            three = place_in_column(shape, helix, 1, column) - start
            inside = (0 <= five < fold.size) + (0 <= three < fold.size)
            if inside and pairs_in(shape, helix, column, pairs):
                if inside == 1:
                    return False
                fold.partners[five], fold.partners[three] = three, five
    # Pairs nest if each one closes the last that is open.
    depth = 0
    for at in range(fold.size):
        if fold.partners[at] > at:
            fold.branches[depth], depth = at, depth + 1
        elif fold.partners[at] >= 0:
            depth -= 1
            if fold.branches[depth] != fold.partners[at]:
                return False
    return True


@kernel
def energy(machine: Machine, references: Pointer[Value], model: int) -> int:
    fault, start, stop = _range(machine, references)
    if fault:
        return fault
    if not _lay_fold(machine, references[0].data, references[3].data, start, stop):
        return NO_ENERGY
    hundredths = free_energy(machine.energies[model], machine.fold)
    put_real(references[0], float(np.float32(0.01 * hundredths)))
    return ACCEPTED
