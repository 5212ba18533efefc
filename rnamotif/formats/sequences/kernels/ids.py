"""Finds repeated record ids by their 64-bit hashes."""

from rnamotif.formats.sequences.structs import IdSet
from rnamotif.runtime.jit.decorators import entry, inline
from rnamotif.runtime.jit.memory import Bytes

ODD_MULTIPLIER = 0x2545F4914F6CDD1D


@inline
def hash_of(text: Bytes, length: int) -> int:
    value = length
    for index in range(length):
        value = (value ^ text[index]) * ODD_MULTIPLIER
        value ^= value >> 32 & 0xFFFFFFFF
    return value if value else 1


@entry
def add_ids(ids: IdSet) -> int:
    """Add hashes while there is room, and count those that were there already."""
    slots, mask, hashes = ids.slots, ids.mask, ids.hashes
    repeats = 0
    for index in range(ids.count):
        value = hashes[index]
        if not value:
            continue
        slot = value & mask
        while slots[slot] and slots[slot] != value:
            slot = (slot + 1) & mask
        if slots[slot]:
            if not repeats:
                ids.first_repeat = index
            repeats += 1
        elif ids.size < ids.limit:
            slots[slot] = value
            ids.size += 1
    return repeats
