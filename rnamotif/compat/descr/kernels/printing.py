"""Writes a hit as RNAMotif does."""

from rnamotif.compat.descr.kernels.c_library import as_real, snprintf
from rnamotif.compat.descr.kernels.check import length_of, pairs_in, place_in_column
from rnamotif.compat.descr.kernels.match import find
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.structs import MAX_HEADER, Machine, Shape
from rnamotif.runtime.jit.decorators import copy, inline, kernel
from rnamotif.runtime.jit.memory import Bytes
from rnamotif.runtime.jit.sizes import LANES
from rnamotif.runtime.jit.vectors import load, lookup, store

NEWLINE, SPACE, MINUS, DOT, ZERO, HEADER_MARK = b"\n -.0>"
REAL_ROOM = 400
MISMATCHED, MISPAIRED = 1, 2


@inline
def _spaces(target: Bytes, at: int, count: int) -> int:
    for index in range(count):
        target[at + index] = SPACE
    return at + max(count, 0)


@inline
def _number(target: Bytes, at: int, number: int, width: int) -> int:
    """After one space, aligned to the right."""
    size, rest = 1 + (number < 0), abs(number)
    while rest >= 10:
        size, rest = size + 1, rest // 10
    at = _spaces(target, at, 1 + max(width - size, 0))
    target[at], rest = MINUS, abs(number)
    for index in range(size - (number < 0)):
        target[at + size - 1 - index], rest = ZERO + rest % 10, rest // 10
    return at + size


@inline
def _score(machine: Machine, target: Bytes, at: int) -> int:
    score, printer = machine.variables[op.SCORE], machine.printer
    if score.type == op.INTEGER:
        return _number(target, at, score.data, 8)
    text, size = machine.text + score.data, score.size
    if score.type != op.STRING:
        # The bits of an unset score are those of 0.0.
        if score.data != printer.score_bits or not printer.score_size:
            printer.score_bits, real = score.data, as_real(score.data)
            form = printer.real_format
            printer.score_size = snprintf(printer.score_text, REAL_ROOM, form, 8, 3, real)
        text, size = printer.score_text, printer.score_size
    at = _spaces(target, at, 1 + max(8 - size, 0))
    copy(target + at, text, size)
    return at + size


@kernel
def _mark(shape: Shape, symbols: Bytes, target: Bytes) -> int:
    """One symbol for each letter of the hit."""
    start, stop = shape.edges[shape.core_first], shape.edges[shape.core_stop]
    for at in range(stop - start):
        target[at] = 0
    for index in range(shape.core_first, shape.core_stop):
        element, at = shape.elements[index], shape.edges[index]
        if element.mismatches:
            pattern = element.pattern
            at += find(pattern, shape.codes + at, length_of(shape, index), element.mismatches)
            for item in range(pattern.size):
                for _ in range(pattern.items[item].least):
                    is_wrong = not pattern.items[item].members[shape.codes[at]]
                    target[at - start], at = MISMATCHED * is_wrong, at + 1
    for index in range(shape.helix_count):
        helix = shape.helices[index]
        for column in range(length_of(shape, helix.strands[0])):
            if not pairs_in(shape, helix, column, helix.pairs):
                for strand in range(helix.strand_count):
                    target[place_in_column(shape, helix, strand, column) - start] |= MISPAIRED
    for at in range(stop - start):
        target[at] = symbols[target[at]]
    return stop - start


@inline
def header_of(machine: Machine) -> tuple[Bytes, int, int]:
    """The current record's header, its size, and that of the id at its start."""
    printer = machine.printer
    record = printer.track >> (printer.strand_count - 1)
    header = printer.headers + printer.header_ends[record]
    size, id_size = (
        min(printer.header_ends[record + 1] - printer.header_ends[record], MAX_HEADER),
        0,
    )
    while id_size < size and header[id_size] != SPACE:
        id_size += 1
    return header, size, id_size


@kernel
def print_hit(machine: Machine, target: Bytes) -> int:
    shape, printer, variables = machine.shape, machine.printer, machine.variables
    header, size, id_size = header_of(machine)
    target[0] = HEADER_MARK
    copy(target + 1, header, size)
    at = _spaces(target, 1 + size, id_size == size)
    target[at] = NEWLINE
    copy(target + (at + 1), header, id_size)
    at = _score(machine, target, _spaces(target, at + 1 + id_size, 12 - id_size))
    at = _number(target, at, variables[op.COMP].data, 1)
    at = _number(target, at, variables[op.POS].data, 7)
    at = _number(target, at, variables[op.LEN].data, 4)
    letter_of = shape.letter_of
    for index in range(shape.size):
        codes, length = shape.codes + shape.edges[index], length_of(shape, index)
        target[at], target[at + 1] = SPACE, DOT
        for offset in range(0, length - LANES + 1, LANES):
            store(target + (at + 1 + offset), lookup(letter_of, load(codes + offset)))
        for offset in range(length - length % LANES, length):
            target[at + 1 + offset] = letter_of[codes[offset]]
        at += 1 + max(length, 1)
    if printer.detailed:
        target[at] = NEWLINE
        record = printer.first_record + (printer.track >> (printer.strand_count - 1))
        at = _spaces(target, _number(target, at + 1, record, 1), 1)
        at += _mark(shape, printer.marks, target + at)
    target[at] = NEWLINE
    printer.has_hits = True
    return at + 1
