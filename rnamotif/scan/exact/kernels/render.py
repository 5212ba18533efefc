"""Rows to text: lines of TSV, or the parts from which Python makes a `Hit`."""

from rnamotif.runtime.jit.decorators import copy, entry, inline, kernel
from rnamotif.runtime.jit.memory import Bytes, Counts, Ints
from rnamotif.scan.exact.kernels.windows import show_strand
from rnamotif.scan.exact.structs import (
    DETAIL_RECORD,
    DETAIL_ROW,
    PLUS,
    ROW_COST,
    ROW_END,
    ROW_MOTIF,
    ROW_START,
    ROW_STRAND,
    ROW_VALUES,
    Job,
    Query,
    Records,
)
from rnamotif.wcsp.kernels.marks import spell_marks
from rnamotif.wcsp.kernels.trace import trace
from rnamotif.wcsp.structs import MARK_INSERTED, MARK_MISPAIR

TAB, NEWLINE, SPACE, DOT, ZERO, PLUS_SIGN, MINUS_SIGN = b"\t\n .0+-"
NUMBERS_AND_TABS = 80


@inline
def _record_of(records: Records, position: int) -> int:
    low, high = 0, records.count
    while low < high:
        middle = (low + high) >> 1
        if records.starts[middle] + records.shift <= position:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def _id_of(records: Records, record: int) -> tuple[Bytes, int]:
    header, size = records.first_header, records.first_header_size
    if record:
        start = records.header_ends[record - 2] if record > 1 else 0
        header, size = records.headers + start, records.header_ends[record - 1] - start
    for index in range(size):
        if header[index] == SPACE:
            return header, index
    return header, size


@kernel
def _put_number(text: Bytes, at: int, number: int) -> int:
    """Like the next, it adds a tab and returns where the text now ends."""
    end, rest = at + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        text[place], number = ZERO + number % 10, number // 10
    text[end] = TAB
    return end + 1


@inline
def _put_text(text: Bytes, at: int, source: Bytes, size: int) -> int:
    copy(text + at, source, size)
    text[at + size] = TAB
    return at + size + 1


@kernel
def _trace_functions(query: Query, values: Ints, costs: Ints, marks: Counts) -> None:
    solver = query.solver[0]
    for slot in range(query.cost_count):
        costs[slot] = 0
    for index in range(solver.function_count):
        costs[query.slots[index]] += trace(solver, solver.functions[index], values, marks)


@entry
def trace_placement(job: Job) -> int:
    """The boundaries in `job.rows`, of the job's only query: its costs, and marks by position."""
    _trace_functions(job.queries[0], job.rows, job.details, job.marks)
    return 0


@inline
def _trace(job: Job, query: Query, values: Ints, costs: Ints) -> None:
    marks = job.marks + -values[0]
    for position in range(values[0], values[query.solver[0].size - 1]):
        marks[position] = 0
    _trace_functions(query, values, costs, marks)


@inline
def _put_fold(job: Job, query: Query, values: Ints, text: Bytes) -> None:
    """The sequence, a tab, the structure and a newline."""
    solver, marks, letters = query.solver[0], job.marks, job.letters
    codes, length = solver.sequence + values[0], values[solver.size - 1] - values[0]
    for part in range(solver.size - 1):
        bracket = query.brackets[part]
        for at in range(values[part] - values[0], values[part + 1] - values[0]):
            text[at] = letters[codes[at]]
            text[length + 1 + at] = DOT if marks[at] & (MARK_MISPAIR | MARK_INSERTED) else bracket
    text[length], text[2 * length + 1] = TAB, NEWLINE


@entry
def render_placement(job: Job) -> int:
    """The boundaries in `job.rows`, of the job's only query: its fold, marks and costs."""
    query, values = job.queries[0], job.rows
    length = values[query.solver[0].size - 1] - values[0]
    _trace(job, query, values, job.details)
    _put_fold(job, query, values, job.text)
    spell_marks(job.marks, length, job.symbols, job.text + (2 * length + 2))
    return 0


@entry
def render(job: Job) -> int:
    """As many rows as fit, from `job.rendered` on. Returns the size of the text."""
    text, at, records, detail = job.text, 0, job.records, job.details
    while job.rendered < job.row_count:
        row = job.rows + job.order[job.rendered] * job.row_size
        query, values = job.queries[row[ROW_MOTIF]], row + ROW_VALUES
        record, length = _record_of(records, row[ROW_START]), row[ROW_END] - row[ROW_START]
        name, name_size = _id_of(records, record)
        if at + name_size + query.name_size + 5 * length + NUMBERS_AND_TABS > job.text_capacity:
            break
        origin = records.starts[record - 1] + records.shift if record else records.first_start
        start, end = row[ROW_START] - origin + 1, row[ROW_END] - origin
        solver, placed = query.solver[0], detail + DETAIL_ROW
        show_strand(job, solver, row[ROW_STRAND])
        _trace(job, query, values, placed + (ROW_VALUES + solver.size))
        if not job.detailed:
            at = _put_number(text, _put_text(text, at, name, name_size), start)
            at = _put_number(text, at, end)
            text[at], text[at + 1] = PLUS_SIGN if row[ROW_STRAND] == PLUS else MINUS_SIGN, TAB
            at = _put_text(text, at + 2, query.name, query.name_size)
            at = _put_number(text, at, row[ROW_COST])
        _put_fold(job, query, values, text + at)
        at += 2 * length + 2
        if job.detailed:
            spell_marks(job.marks, length, job.symbols, text + at)
            at += 3 * length
            copy(placed, row, ROW_VALUES)
            detail[DETAIL_RECORD], placed[ROW_START], placed[ROW_END] = record, start, end
            for x in range(solver.size):
                placed[ROW_VALUES + x] = values[x] - values[0]
            detail = detail + job.detail_size
        job.rendered += 1
    return at
