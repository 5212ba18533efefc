"""The stack machine that runs a score program, for one placement after another."""

from rnamotif.compat.descr.kernels import references, strings
from rnamotif.compat.descr.kernels.check import add_flanks, length_of
from rnamotif.compat.descr.kernels.match import find
from rnamotif.compat.descr.kernels.printing import header_of, print_hit
from rnamotif.compat.descr.kernels.values import (
    assign,
    calculate,
    compare,
    is_true,
    put,
    put_integer,
    put_real,
    real_of,
)
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.structs import (
    ACCEPTED,
    BAD_PATTERN,
    ENDLESS_LOOP,
    MAX_TURNS,
    PAUSED,
    REJECTED,
    TYPE_MISMATCH,
    UNSET_VARIABLE,
    Machine,
    Value,
)
from rnamotif.runtime.jit.decorators import call, copy, entry, inline, kernel
from rnamotif.runtime.jit.memory import Pointer


@kernel
def _keep(machine: Machine, operation: int, slot: int) -> int:
    """HOLD or RELEASE. A variable that holds no hit releases nothing."""
    variable, printer = machine.variables[slot], machine.printer
    if variable.type != op.UNSET and variable.type != op.HELD:
        return TYPE_MISMATCH
    text = machine.text + (machine.slots + slot * machine.slot_size)
    if operation == op.HOLD:
        put(variable, op.HELD, 0, print_hit(machine, text))
        return REJECTED
    copy(printer.output + printer.size, text, variable.size)
    printer.size += variable.size
    variable.size = 0
    return ACCEPTED


@kernel
def _of_string(machine: Machine, operation: int, text: Value, number: int) -> int:
    if text.type != op.STRING:
        return TYPE_MISMATCH
    if operation == op.DISTANCE:
        return strings.distance(machine, text, number)
    if operation == op.MATCH:
        at = find(machine.patterns[number], machine.text + text.data, text.size, 0)
        put_integer(text, at >= 0)
    elif operation == op.PATTERN:
        put_integer(text, call(machine.compile_pattern, text.data, text.size))
    else:
        put_integer(text, text.size)
    return BAD_PATTERN if text.data < 0 else ACCEPTED


@inline
def _function(
    machine: Machine, operation: int, a: int, b: int, stack: Pointer[Value], top: int
) -> tuple[int, int]:
    """A fault, and where the stack's top is afterwards."""
    if operation == op.SELECT:
        fault = references.select(machine, stack[top], a)
        machine.selected[b] = stack[top].data
        return fault, top
    if operation == op.LETTERS:
        return references.letters(machine, stack + (top - 2)), top - 2
    if operation == op.LAST:
        put_integer(stack[top + 1], length_of(machine.shape, machine.selected[a]))
        return ACCEPTED, top + 1
    if operation == op.LENGTH or operation == op.PATTERN:
        return _of_string(machine, operation, stack[top], 0), top
    if operation == op.MATCH or operation == op.DISTANCE:
        return _of_string(machine, operation, stack[top - 1], stack[top].data), top - 1
    if operation == op.PAIRED:
        return references.paired(machine, stack + (top - 2)), top - 2
    if operation == op.BITS:
        return references.entropy(machine, stack + (top - 5)), top - 5
    if operation == op.EFN:
        return references.energy(machine, stack + (top - 5), a), top - 5
    if operation == op.IN:
        pairs = machine.pair_sets + machine.pair_set_starts[a]
        return strings.are_in(machine, stack + (top - b + 1), b, pairs), top - b + 1
    if operation == op.SUBSTR:
        return strings.substring(stack + (top - 2)), top - 2
    if operation == op.SPRINTF:
        return strings.sprintf(machine, stack + (top - a + 1), a), top - a + 1
    if operation == op.HOLD or operation == op.RELEASE:
        return _keep(machine, operation, a), top
    references.count(machine, operation, stack[top - 2])
    return ACCEPTED, top - 2


@entry
def run_rules(machine: Machine) -> int:
    """From `entry` on, or from where it paused. After a fault, `counter` is where that was."""
    stack, top, turns, fault = machine.stack, 0, machine.paused_turns, ACCEPTED
    counter = machine.counter if turns else machine.entry
    machine.free, machine.paused_turns = machine.scratch, 0
    while not fault:
        instruction, machine.counter = machine.code[counter], counter
        operation, a, counter = instruction.operation, instruction.a, counter + 1
        if operation == op.PUSH:
            top += 1
            put(
                stack[top],
                machine.constants[a].type,
                machine.constants[a].data,
                machine.constants[a].size,
            )
        elif operation == op.LOAD or operation == op.INCREASE:
            variable = machine.variables[a]
            if variable.type == op.UNSET:
                fault = UNSET_VARIABLE
            elif operation == op.LOAD and variable.type != op.HELD:
                top += 1
                put(stack[top], variable.type, variable.data, variable.size)
            elif variable.type == op.INTEGER:
                put_integer(variable, variable.data + instruction.b)
            else:
                fault = TYPE_MISMATCH
        elif operation == op.STORE:
            fault, top = assign(machine, a, stack[top]), top - 1
        elif operation == op.POP:
            top -= 1
        elif operation == op.JUMP:
            counter = a
        elif operation == op.JUMP_IF:
            counter, top = a if is_true(stack[top]) == instruction.b else counter, top - 1
        elif operation == op.REPEAT:
            counter, turns, machine.free = a, turns + 1, machine.scratch
            machine.turns_left -= 1
            if turns > MAX_TURNS:
                fault = ENDLESS_LOOP
            elif machine.turns_left <= 0:
                # A loop is a statement, so the stack is empty here.
                machine.counter, machine.paused_turns = counter, turns
                return PAUSED
        elif operation == op.NOT:
            put_integer(stack[top], not is_true(stack[top]))
        elif operation == op.NEGATE:
            if stack[top].type == op.REAL:
                put_real(stack[top], -real_of(stack[top]))
            elif stack[top].type == op.INTEGER:
                put_integer(stack[top], -stack[top].data)
            else:
                fault = TYPE_MISMATCH
        elif op.ADD <= operation <= op.REMAINDER:
            fault, top = calculate(machine, operation, stack[top - 1], stack[top]), top - 1
        elif operation == op.COMPARE:
            fault, top = compare(machine, a, stack[top - 1], stack[top]), top - 1
        elif operation == op.ACCEPT:
            return ACCEPTED
        elif operation == op.REJECT:
            return REJECTED
        else:
            fault, top = _function(machine, operation, a, instruction.b, stack, top)
    return fault


@inline
def _enter(machine: Machine) -> None:
    """Make the next placement the current hit."""
    shape, printer, variables = machine.shape, machine.printer, machine.variables
    size = shape.core_stop - shape.core_first + 1
    edges = machine.placements + machine.done * size
    for edge in range(size):
        shape.edges[shape.core_first + edge] = edges[edge]
    add_flanks(shape)
    if printer.tracks[printer.track + 1] <= edges[0]:
        while printer.tracks[printer.track + 1] <= edges[0]:
            printer.track += 1
        header, _, id_size = header_of(machine)
        put(variables[op.NAME], op.STRING, machine.slots + op.NAME * machine.slot_size, id_size)
        copy(machine.text + variables[op.NAME].data, header, id_size)
    start, stop = printer.tracks[printer.track], printer.tracks[printer.track + 1] - 1
    strand = printer.first_strand + (printer.track & (printer.strand_count - 1))
    variables[op.COMP].data, variables[op.SLEN].data = strand, stop - start
    variables[op.POS].data = stop - edges[0] if strand else edges[0] - start + 1
    variables[op.LEN].data = edges[size - 1] - edges[0]


@entry
def score_placements(machine: Machine) -> int:
    """Goes on from `done` until they end, the output is full, or it must pause or has a fault."""
    printer = machine.printer
    while machine.done < machine.placement_count and printer.size < printer.capacity:
        if machine.turns_left <= 0:
            return PAUSED
        if not machine.paused_turns:
            _enter(machine)
        machine.turns_left -= 1
        outcome = run_rules(machine)
        if outcome == ACCEPTED:
            printer.size += print_hit(machine, printer.output + printer.size)
        elif outcome != REJECTED:
            return outcome
        machine.done += 1
    return ACCEPTED
