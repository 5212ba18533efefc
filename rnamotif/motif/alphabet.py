"""Nucleotide codes: a letter is the set of bases that it stands for, one bit a base."""

BASES = "ACGT"
A, C, G, T = 1, 2, 4, 8
ANY = 15
BARRIER = 0
"""Stands between records and for masked letters. No placement covers one."""

LETTERS = "-ACMGRSVTWYHKDBN"
"""The IUPAC letter of each code."""

CODES = {letter: code for code, letter in enumerate(LETTERS) if code} | {"U": T}

BASES_OF = tuple(tuple(base for base in range(4) if code >> base & 1) for code in range(16))
"""For each code, the bases that it stands for, as indices into BASES."""

UNKNOWN = 4
"""After the indices of the bases, that of an ambiguous letter."""


def complement(code: int) -> int:
    return sum(1 << (3 - base) for base in BASES_OF[code])


_COMPLEMENTS = bytes(map(complement, range(16))).ljust(256)


def reverse_complement_codes(codes: bytes) -> bytes:
    return codes[::-1].translate(_COMPLEMENTS)
