"""Writes a traceback's marks in the form in which a `Hit` holds them."""

from rnamotif.runtime.jit.decorators import inline
from rnamotif.runtime.jit.memory import Bytes, Counts
from rnamotif.wcsp.structs import MARK_FLAGS, SLOT_SHIFT


@inline
def spell_marks(marks: Counts, length: int, symbols: Bytes, text: Bytes) -> None:
    """Writes a symbol for each letter, and after all of those two bytes for each letter's slot."""
    slots = text + length
    for index in range(length):
        slot = marks[index] >> SLOT_SHIFT
        text[index] = symbols[marks[index] & MARK_FLAGS]
        slots[2 * index], slots[2 * index + 1] = slot, slot >> 8
