"""Maps x86-64 ELF object code into memory, so that a search need not import LLVM.

LLVM's large code model refers to everything by 64-bit addresses, so linking is only to write those.
For any other object `link` declines, and LLVM loads it.
"""

import ctypes
import mmap
import struct
from typing import NamedTuple

from rnamotif.runtime.jit import executable

HEADER = struct.Struct("<6s12xH20xQ12xH2x")
"""The magic number with word size and byte order, the machine, and the table of sections."""
SECTION = struct.Struct("<4xIQ8xQQIIQ8x")
SYMBOL = struct.Struct("<I2xHQ8x")
RELOCATION = struct.Struct("<QIIq")
MAGIC, X86_64 = b"\x7fELF\x02\x01", 62
SHT_SYMTAB, SHT_RELA = 2, 4
SHF_WRITE, SHF_ALLOC = 1, 2
R_X86_64_64, R_X86_64_PC64 = 1, 24


class Section(NamedTuple):
    kind: int
    flags: int
    offset: int
    size: int
    link: int
    info: int
    alignment: int

    def of(self, code: bytes) -> bytes:
        return code[self.offset : self.offset + self.size]


def link(code: bytes) -> dict[str, int] | None:
    """The address of each symbol, once the code is ready to run."""
    magic, machine, table, count = HEADER.unpack_from(code)
    if (magic, machine) != (MAGIC, X86_64):
        return None
    sections = [Section(*SECTION.unpack_from(code, table + n * SECTION.size)) for n in range(count)]
    needed = {n: it for n, it in enumerate(sections) if it.flags & SHF_ALLOC}
    if any(it.flags & SHF_WRITE or it.offset % (it.alignment or 1) for it in needed.values()):
        return None

    # The sections are aligned within the file, so the whole file serves as the image.
    image = mmap.mmap(-1, len(code), flags=mmap.MAP_PRIVATE)
    image.write(code)
    base = executable.address_of(image)
    symbols = _symbols(code, sections, base)
    for section in sections:
        if section.kind != SHT_RELA or section.info not in needed:
            continue
        for offset, kind, symbol, addend in RELOCATION.iter_unpack(section.of(code)):
            place, address = needed[section.info].offset + offset, symbols[symbol][1]
            if kind not in (R_X86_64_64, R_X86_64_PC64) or not address:
                return None
            origin = base + place if kind == R_X86_64_PC64 else 0
            struct.pack_into("<q", image, place, address + addend - origin)

    executable.make_runnable(image)
    return dict(symbols)


def _symbols(code: bytes, sections: list[Section], base: int) -> list[tuple[str, int]]:
    """Names and addresses. One that neither the object nor the process defines has address 0."""
    (table,) = (it for it in sections if it.kind == SHT_SYMTAB)
    names, symbols = sections[table.link].of(code), []
    for at, home, value in SYMBOL.iter_unpack(table.of(code)):
        name = names[at : names.index(0, at)].decode()
        if 0 < home < len(sections):
            address = base + sections[home].offset + value
        else:
            address = ctypes.cast(getattr(executable.libc, name, 0), ctypes.c_void_p).value or 0
        symbols.append((name, address))
    return symbols
