"""Runs the score program over placements, and gives the accepted hits as RNAMotif's text."""

import ctypes
import struct
from collections.abc import Iterable, Iterator

from rnamotif.compat.descr import structs as s
from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.language.pattern import parse_pattern
from rnamotif.compat.descr.placements import Placements
from rnamotif.compat.descr.shape import pair_table, pattern_struct, shape_struct
from rnamotif.descriptors.lines import shown
from rnamotif.errors import DescriptorError
from rnamotif.motif import hit
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import ints, point_at, struct_array, zeroed, zeros

OUTPUT_SIZE = 1 << 20
TURNS_AT_A_TIME = 1 << 13
"""Python hears no signal while a kernel runs, so the machine pauses after this many."""
COMPUTED_PATTERNS = 256
"""How many patterns that the program makes as it runs are kept ready."""

_MARKS = hit.MATCHED + hit.MISMATCHED + hit.MISPAIRED + hit.MISMATCHED_AND_MISPAIRED
_FAULTS = {
    s.UNSET_VARIABLE: "{variable} has no value yet",
    s.TYPE_MISMATCH: "a value has the wrong type: a variable keeps the type of its first value, "
    "strings do not mix with numbers, and %, ++ and -- need whole numbers",
    s.DIVISION_BY_ZERO: "a whole number is divided by zero",
    s.ENDLESS_LOOP: f"this loop does not end within the limit of {s.MAX_TURNS:,} turns",
    s.LONG_STRING: f"a string is above the limit of {s.MAX_STRING:,} letters",
    s.NO_SUCH_ELEMENT: "no element has this index or tag",
    s.WRONG_KIND: "the element with this index is of another kind; se takes any",
    s.NO_HIT: "an element has no letters outside a hit",
    s.BAD_POSITION: "a position lies outside its element or string",
    s.BAD_LENGTH: "a length is less than 1",
    s.BAD_PATTERN: "in a pattern, {pattern}",
    s.UNEVEN_PATTERN: "mismatches() needs a pattern of one fixed length",
    s.UNEQUAL_LENGTHS: 'the elements before "in" differ in length',
    s.NOT_A_HELIX: "paired() needs a strand of a helix",
    s.BAD_FORMAT: "sprintf() has an unknown conversion, or one without a value of its type",
    s.BACKWARD_RANGE: "the second position lies before the first",
    s.NO_ENERGY: "an energy needs whole h5 and h3 helices that form no pseudoknot",
}


class Scorer:
    """One run of the program, whose variables last from hit to hit."""

    def __init__(self, descriptor: Descriptor, strands: range, detailed: bool = False) -> None:
        self._program = program = descriptor.program
        flanks = sum(it.most for it in descriptor.elements if it.kind == "ctx")
        longest = min(descriptor.extent[1], descriptor.number("windowsize")) + flanks
        slot_size = s.MAX_STRING + 2 * (s.MAX_HEADER + longest) + 1024
        constants, texts = _constants(program.constants)
        scratch = len(texts) + len(program.variables) * slot_size
        # sprintf() writes before it knows the size.
        self._text = zeroed(scratch + s.SCRATCH_SIZE + 3 * s.MAX_STRING)
        self._text[: len(texts)] = texts
        holds = len({it.a for it in program.code if it.operation == op.HOLD})
        self._output = zeroed(OUTPUT_SIZE + (holds + 1) * slot_size)
        self._computed: dict[bytes, int] = {}
        self._pattern_fault = ""
        self._callback = ctypes.CFUNCTYPE(*[ctypes.c_int64] * 3)(self._compile_pattern)
        patterns = [pattern_struct(pattern, range(256)) for pattern in program.patterns]
        self._patterns = struct_array(s.Pattern, patterns + [s.Pattern()] * COMPUTED_PATTERNS)
        sizes = [it.b for it in program.code if it.operation == op.IN]
        tables = list(map(pair_table, program.pair_sets, sizes))
        variables = [s.Value() for _ in program.variables]
        variables[op.NAME].type = op.STRING
        for slot in (op.COMP, op.POS, op.LEN, op.SLEN):
            variables[slot].type = op.INTEGER
        self._machine = s.Machine(
            shape=shape_struct(descriptor),
            numbered_first=descriptor.numbered.start,
            numbered_count=len(descriptor.numbered),
            printer=s.Printer(
                first_strand=strands.start,
                strand_count=len(strands),
                detailed=detailed,
                marks=point_at(_MARKS.encode()),
                score_text=zeros(512, ctypes.c_uint8),
                real_format=point_at(b"%*.*f"),
                output=point_at(self._output),
                capacity=OUTPUT_SIZE,
            ),
            code=struct_array(s.Instruction, [s.Instruction(*it[:3]) for it in program.code]),
            constants=struct_array(s.Value, constants),
            variables=struct_array(s.Value, variables),
            stack=(s.Value * (len(program.code) + 2))(),
            selected=zeros(len(program.code)),
            text=point_at(self._text),
            slots=len(texts),
            slot_size=slot_size,
            scratch=scratch,
            patterns=self._patterns,
            compile_pattern=ctypes.cast(self._callback, ctypes.c_void_p).value,
            pair_sets=point_at(b"".join(tables)),
            pair_set_starts=ints(sum(map(len, tables[:at])) for at in range(len(tables))),
            base_of_letter=point_at(bytes(b"acgt".find(it) % s.BASE_COUNT for it in range(256))),
            conversion=zeros(16, ctypes.c_uint8),
        )
        self._edge_count = len(descriptor.core) + 1
        if models := {it.a for it in program.code if it.operation == op.EFN}:
            self._add_energies(descriptor, models, longest)

    @property
    def has_hits(self) -> bool:
        """Whether one has been accepted or held."""
        return bool(self._machine.printer.has_hits)

    def texts(self, found: Iterable[Placements]) -> Iterator[bytes]:
        machine, printer = self._machine, self._machine.printer
        begin, each_hit, end = self._program.entries
        yield from self._run("run_rules", begin, "in BEGIN")
        current = None
        for group, placements in found:
            if group is not current:
                current, machine.shape.codes = group, point_at(group.codes)
                printer.headers, printer.header_ends = (
                    point_at(group.headers),
                    ints(group.header_ends),
                )
                printer.tracks, printer.track = group.tracks, -1
                printer.first_record = group.first_number
            machine.placements, machine.done = point_at(placements, ctypes.c_int64), 0
            machine.placement_count = len(placements) // (8 * self._edge_count)
            while machine.done < machine.placement_count:
                yield from self._run("score_placements", each_hit)
            if not placements:
                # This lets the caller see that the search has moved on.
                yield b""
        yield from self._run("run_rules", end, "in END")

    def _run(self, kernel: str, entry: int, section: str = "") -> Iterator[bytes]:
        machine, outcome = self._machine, s.PAUSED
        machine.entry, machine.has_hit = entry, not section
        while outcome == s.PAUSED:
            machine.printer.size, machine.turns_left = 0, TURNS_AT_A_TIME
            outcome = entry_point("descr", kernel)(machine)
            yield self._output[: machine.printer.size]
        if outcome in _FAULTS:
            instruction = self._program.code[machine.counter]
            variable = self._program.variables[instruction.a if outcome == s.UNSET_VARIABLE else 0]
            cause = _FAULTS[outcome].format(variable=shown(variable), pattern=self._pattern_fault)
            raise DescriptorError(
                f"{instruction.place}: {cause}.\nThis is {section or self._hit()}."
            )

    def _hit(self) -> str:
        variables = self._machine.variables
        name, strand, position, length = (
            variables[at] for at in (op.NAME, op.COMP, op.POS, op.LEN)
        )
        record = shown(self._text[name.data : name.data + name.size].decode(errors="replace"))
        return (
            f"at the hit in {record}, strand {strand.data}, "
            f"position {position.data}, length {length.data}"
        )

    def _compile_pattern(self, at: int, size: int) -> int:
        text = self._text[at : at + size]
        if text not in self._computed:
            try:
                pattern = parse_pattern(text.decode(errors="replace"))
            except ValueError as error:
                self._pattern_fault = str(error)
                return -1
            if len(self._computed) == COMPUTED_PATTERNS:
                self._computed.clear()
            self._computed[text] = len(self._program.patterns) + len(self._computed)
            self._patterns[self._computed[text]] = pattern_struct(pattern, range(256))
        return self._computed[text]

    def _add_energies(self, descriptor: Descriptor, models: set[int], longest: int) -> None:
        from rnamotif.compat.descr.energy_tables import read_energies

        machine, folder = self._machine, str(descriptor.parms["efn_datadir"])
        tables = [
            read_energies(folder, bool(model), longest) if model in models else s.Energies()
            for model in (0, 1)
        ]
        pairs = descriptor.parms["efn_stdbp"]
        assert isinstance(pairs, frozenset)
        machine.energies = struct_array(s.Energies, tables)
        machine.energy_pairs = point_at(pair_table(pairs, 2))
        machine.uses_own_pairs = not descriptor.number("efn_usestdbp")
        room = longest + 4
        machine.fold = s.Fold(
            bases=zeros(room, ctypes.c_uint8),
            partners=zeros(room),
            branches=zeros(room),
        )


def _constants(constants: Iterable[int | float | str]) -> tuple[list[s.Value], bytes]:
    """The values, and the text of the strings among them."""
    values, texts = [], bytearray()
    for constant in constants:
        if isinstance(constant, str):
            text = constant.encode(errors="replace")
            values.append(s.Value(type=op.STRING, data=len(texts), size=len(text)))
            texts += text
        elif isinstance(constant, float):
            (bits,) = struct.unpack("q", struct.pack("d", constant))
            values.append(s.Value(type=op.REAL, data=bits))
        else:
            values.append(s.Value(type=op.INTEGER, data=constant))
    return values, bytes(texts)
