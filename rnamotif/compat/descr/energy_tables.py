"""Reads the energy tables of `efn()` and `efn2()`, which are in the format of mfold 3.1."""

import os
import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import product
from math import log
from pathlib import Path
from typing import Any

from rnamotif.compat.descr.structs import BASE_COUNT, Energies
from rnamotif.errors import DescriptorError
from rnamotif.runtime.jit.memory import ints
from rnamotif.runtime.overwriting import will_read

_NUMBER = re.compile(r"\.|[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_BASES = range(4)
_PAIRS = ((0, 3), (1, 2), (2, 1), (3, 0), (2, 3), (3, 2))
"""In the order of the tables: AU, CG, GC, UA, GU and UG."""
_SOURCE = (
    "They are not part of this program. Set EFNDATA to the folder efndata of RNAMotif's source, "
    "which is at https://github.com/dacase/rnamotif."
)


def read_energies(folder: str, is_efn2: bool, longest: int) -> Energies:
    """`folder` is that of `efn_datadir`, if any. `longest` is the size of the largest loop."""
    folder = folder or os.environ.get("EFNDATA", "")
    if not folder:
        raise DescriptorError(
            f"efn() and efn2() need energy tables, and EFNDATA is not set.\n{_SOURCE}"
        )
    files = _Files(Path(folder), infinity=9_999_999 if is_efn2 else 16_000)
    small = ("int11", "int21", "int22") if is_efn2 else ("sint2", "asint1x2", "sint4")
    fours = [(a, b, x, y) for a, x, b, y in product(_BASES, repeat=4)]
    dangles = files.numbers("dangle", 128)
    sizes = files.numbers("loop", 120)
    extrapolation, most_asymmetry, *rest = files.miscellany()
    asymmetry, junctions, rest = rest[:4], rest[4:10], rest[10:]
    junction, unpaired, branch = map(_hundredths, junctions[3:] if is_efn2 else junctions[:3])
    terminal_au, ggg, c_slope, c_intercept, c_triloop, _, gail = map(_hundredths, rest)
    coaxial = {"coaxial": "coaxial", "coaxial_mismatch": "tstackcoax", "coaxial_stack": "coaxstack"}
    coaxial["junction_mismatch"] = "tstackm"
    one_by_one = [(*p, *q, x, y) for p, x, q, y in product(_PAIRS, _BASES, _PAIRS, _BASES)]
    one_by_two = [
        (*p, *q, x, y, z) for p, z, x, q, y in product(_PAIRS, _BASES, _BASES, _PAIRS, _BASES)
    ]
    two_by_two = [
        (*p, *q, *inner) for p, q in product(_PAIRS, _PAIRS) for inner in product(_BASES, repeat=4)
    ]

    def long_junction(size: int) -> int:
        if is_efn2 and size > 6:
            return 6 * unpaired + int(11 * log(size / 6) + 0.5)
        return size * unpaired

    def long_loop(size: int) -> int:
        """A tenth of what the table's parameter says, as in RNAMotif."""
        return int(10 * extrapolation * log(size / 30) + 0.5 * (not is_efn2)) if size > 30 else 0

    return Energies(
        stack=files.table("stack", fours),
        hairpin_mismatch=files.table("tstackh", fours),
        interior_mismatch=files.table("tstacki", fours),
        dangle3=_table(list(product(_BASES, repeat=3)), dangles[:64]),
        dangle5=_table(list(product(_BASES, repeat=3)), dangles[64:]),
        interior=ints([files.infinity, *sizes[1::4]]),
        bulge=ints([files.infinity, *sizes[2::4]]),
        hairpin=ints([files.infinity, *sizes[3::4]]),
        loop_1x1=_small_loop(files, small[0], one_by_one, 0 if is_efn2 else None),
        loop_1x2=_small_loop(files, small[1], one_by_two, files.infinity),
        loop_2x2=_small_loop(files, small[2], two_by_two, files.infinity if is_efn2 else None),
        triloops=files.words("triloop", 5),
        tetraloops=files.words("tloop", 6),
        long_loop=ints(map(long_loop, range(longest + 1))),
        long_junction=ints(map(long_junction, range(longest + 1))),
        asymmetry=ints(map(_hundredths, asymmetry)),
        most_asymmetry=_hundredths(most_asymmetry),
        junction=junction,
        junction_branch=branch,
        terminal_au=terminal_au,
        ggg_hairpin=ggg,
        c_slope=c_slope,
        c_intercept=c_intercept,
        c_triloop=c_triloop,
        gail=gail,
        infinity=files.infinity,
        is_efn2=is_efn2,
        **{field: files.table(name, fours) for field, name in coaxial.items() if is_efn2},
    )


def _hundredths(number: float) -> int:
    return round(100 * number)


def _index(bases: Sequence[int]) -> int:
    index = 0
    for base in bases:
        index = index * BASE_COUNT + base
    return index


def _table(keys: Sequence[Sequence[int]], numbers: Sequence[int], size: int = 0) -> Any:
    table = array("q", bytes(8 * BASE_COUNT ** (size or len(keys[0]))))
    for key, number in zip(keys, numbers, strict=True):
        table[_index(key)] = number
    return ints(table)


def _small_loop(
    files: "_Files", name: str, keys: Sequence[Sequence[int]], ambiguous: int | None
) -> Any:
    """A loop with an ambiguous letter has the energy `ambiguous`, or its pairs' highest."""
    size = BASE_COUNT ** (len(keys[0]) - 4)
    blocks: dict[int, dict[int, int]] = {}
    for key, number in zip(keys, files.numbers(name, len(keys)), strict=True):
        block, at = divmod(_index(key), size)
        blocks.setdefault(block, {})[at] = number
    table = array("q", bytes(8 * size * BASE_COUNT**4))
    for block, numbers in blocks.items():
        other = max(numbers.values()) if ambiguous is None else ambiguous
        table[block * size : (block + 1) * size] = array(
            "q", [numbers.get(at, other) for at in range(size)]
        )
    return ints(table)


class _Files:
    def __init__(self, folder: Path, infinity: int) -> None:
        self._folder, self.infinity = folder, infinity

    def table(self, name: str, keys: Sequence[Sequence[int]]) -> Any:
        return _table(keys, self.numbers(name, len(keys)))

    def numbers(self, name: str, count: int) -> list[int]:
        """Those of the lines that hold nothing else. A dot is an infinite energy."""
        words = list(self._numeric(name, count))
        values = {it: self.infinity if it == "." else _hundredths(float(it)) for it in set(words)}
        return [values[word] for word in words]

    def miscellany(self) -> list[float]:
        return [float(word.rstrip(".") or 0) for word in self._numeric("miscloop", 19)]

    def words(self, name: str, size: int) -> Any:
        """The bonuses of listed hairpins, which include their closing pair."""
        line = rf"(?m)^\s*([ACGU]{{{size}}})\s+(-?[0-9]*\.?[0-9]+)"
        listed = re.findall(line, self._text(name))[::-1]
        keys = [["ACGU".index(letter) for letter in word] for word, _ in listed]
        return _table(keys, [_hundredths(float(number)) for _, number in listed], size)

    def _numeric(self, name: str, count: int) -> Iterator[str]:
        lines = [line.split() for line in self._text(name).splitlines()]
        numbers = {it for it in {word for line in lines for word in line} if _NUMBER.fullmatch(it)}
        words = [word for line in lines if numbers.issuperset(line) for word in line]
        if len(words) != count:
            cause = f"has {len(words):,} numbers, and mfold 3.1's has {count:,}"
            raise DescriptorError(f"the energy table {self._folder / name}.dat {cause}")
        return iter(words)

    def _text(self, name: str) -> str:
        path = self._folder / f"{name}.dat"
        will_read(path)
        try:
            return path.read_text("latin-1")
        except OSError as error:
            cause = f"efn() and efn2() need energy tables, and {path} cannot be read"
            raise DescriptorError(f"{cause}: {error.strerror}.\n{_SOURCE}") from None
