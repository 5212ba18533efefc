"""Tests the solver's placements against everything that a descriptor says about structure."""

from rnamotif.compat.descr.kernels.match import find
from rnamotif.compat.descr.language.opcodes import CTX, SS
from rnamotif.compat.descr.structs import BASE_COUNT, Check, Helix, Shape
from rnamotif.motif.alphabet import BARRIER
from rnamotif.runtime.jit.decorators import entry, inline, kernel
from rnamotif.runtime.jit.memory import Bytes


@inline
def length_of(shape: Shape, element: int) -> int:
    return shape.edges[element + 1] - shape.edges[element]


@inline
def place_in_column(shape: Shape, helix: Helix, strand: int, column: int) -> int:
    element = helix.strands[strand]
    if helix.backward[strand]:
        return shape.edges[element + 1] - 1 - column
    return shape.edges[element] + column


@inline
def pairs_in(shape: Shape, helix: Helix, column: int, pairs: Bytes) -> bool:
    bases = 0
    for strand in range(helix.strand_count):
        code = shape.codes[place_in_column(shape, helix, strand, column)]
        bases = bases * BASE_COUNT + shape.base_of[code]
    return pairs[bases] != 0


@kernel
def mispairs(shape: Shape, helix: Helix) -> int:
    count = 0
    for column in range(length_of(shape, helix.strands[0])):
        count += not pairs_in(shape, helix, column, helix.pairs)
    return count


@kernel
def _could_grow(shape: Shape, helix: Helix, column: int) -> bool:
    """Whether this column, just beyond an end, pairs letters that no helix has."""
    for strand in range(helix.strand_count):
        place = place_in_column(shape, helix, strand, column)
        for index in range(shape.core_first, shape.core_stop):
            is_inside = shape.edges[index] <= place < shape.edges[index + 1]
            if is_inside and shape.elements[index].kind != SS:
                return False
    return pairs_in(shape, helix, column, helix.pairs)


@kernel
def _helix_fits(shape: Shape, helix: Helix) -> bool:
    length = length_of(shape, helix.strands[0])
    if mispairs(shape, helix) > helix.allowed[length]:
        return False
    for end in range(2):
        is_bound = length > 0 and helix.paired_ends[end] != 0
        if is_bound and not pairs_in(shape, helix, end * (length - 1), helix.pairs):
            return False
        if helix.strict_ends[end] and _could_grow(shape, helix, length if end else -1):
            return False
    return True


@kernel
def add_flanks(shape: Shape) -> None:
    """Each takes its greatest length, or what is left of the sequence."""
    edges, last = shape.edges, shape.size - 1
    if shape.core_first:
        at = edges[1]
        while edges[1] - at < shape.elements[0].most and shape.codes[at - 1] != BARRIER:
            at -= 1
        edges[0] = at
    if shape.core_stop == last:
        at = edges[last]
        while at - edges[last] < shape.elements[last].most and shape.codes[at] != BARRIER:
            at += 1
        edges[last + 1] = at


@kernel
def _fits(shape: Shape) -> bool:
    for index in range(shape.helix_count):
        if not _helix_fits(shape, shape.helices[index]):
            return False
    add_flanks(shape)
    for index in range(shape.size):
        element, length = shape.elements[index], length_of(shape, index)
        if element.kind == CTX and length < element.least:
            return False
        text = shape.codes + shape.edges[index]
        if (
            element.pattern.size >= 0
            and find(element.pattern, text, length, element.mismatches) < 0
        ):
            return False
    for index in range(shape.site_count):
        site, bases = shape.sites[index], 0
        for at in range(site.size):
            place = shape.edges[site.positions[2 * at]] + site.positions[2 * at + 1]
            bases = bases * BASE_COUNT + shape.base_of[shape.codes[place]]
        if not site.pairs[bases]:
            return False
    return True


@entry
def check_rows(check: Check) -> int:
    """Keeps the rows that fit, each rewritten as its sort key. Returns their number."""
    shape, kept = check.shape, 0
    core, size = shape.edges + shape.core_first, shape.core_stop - shape.core_first + 1
    for index in range(check.row_count):
        values = check.rows + (index * check.row_size + check.first_value)
        for edge in range(size):
            core[edge] = values[edge] + check.shift
        if _fits(shape):
            key = check.rows + kept * check.row_size
            for at in range(check.row_size):
                key[at] = check.key_signs[at] * core[check.key_edges[at]] if at < size else 0
            kept += 1
    return kept


@entry
def list_placements(check: Check) -> int:
    """Turns the sorted keys back into edges."""
    size = check.shape.core_stop - check.shape.core_first + 1
    for index in range(check.row_count):
        key = check.rows + check.order[index] * check.row_size
        for at in range(size):
            check.placements[index * size + check.key_edges[at]] = check.key_signs[at] * key[at]
    return check.row_count
