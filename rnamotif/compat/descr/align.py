"""Lays hits out in columns: as a sorted table, or as an alignment in FASTA format."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from rnamotif.compat.descr.hit_lines import HitLines, Output

Naming = Literal["whole", "locus", "accession"]

LONGEST_SHOWN = 20
LINE_WIDTH = 70
_TO_THE_RIGHT = (b"h3", b"t2", b"q2", b"q4")
_NUMBER = re.compile(rb"(-?([0-9]+\.?[0-9]*|\.[0-9]+))([eE][-+]?[0-9]+)?")


def table(output: Output, naming: Naming, most_sorted: int) -> Iterator[bytes]:
    """The rows are sorted unless they take more than `most_sorted` bytes."""
    yield b"".join(line for line in output.head if line.startswith(b"#RM"))
    rows, has_words, by_score = [], False, True
    for hit in output.hits():
        numbers = b"%d %d %d" % (hit.strand, hit.position, hit.length)
        letters = b" ".join(map(_shortened, hit.letters))
        rows.append(b" ".join((_name(hit.name, naming), b"\0".join(hit.score), numbers, letters)))
        has_words |= len(hit.score) > 1
        by_score &= bool(_NUMBER.fullmatch(b" ".join(hit.score)))
    if sum(map(len, rows)) + len(rows) <= most_sorted:
        rows.sort(key=lambda row: _rank(row, by_score))
    widths = _widths(row.split(b" ") for row in rows)
    is_right = [False, not has_words, True, True, True, *_sides(output)]
    cells = (b"%%%ds" % (w if right else -w) for w, right in zip(widths, is_right, strict=False))
    form = b" ".join(cells) + b"\n"
    for row in rows:
        yield (form % tuple(row.split(b" "))).replace(b"\0", b" ")


def alignment(output: Output, naming: Naming) -> Iterator[bytes]:
    hits = list(output.hits())
    widths, sides = _widths(hit.letters for hit in hits), _sides(output)
    previous, count = b"", 0
    for hit in hits:
        name = _alignment_name(hit, naming)
        previous, count = name, count + 1 if name == previous else 1
        if count > 1:
            name += (b"_%d" if naming == "whole" else b"%d") % count
        description = hit.title.rstrip(b"\r\n").split(None, 1)[1:]
        yield b">%b\n" % b" ".join([name, *hit.score, *description])
        row = b"|".join(
            letters.rjust(width, b"-") if is_right else letters.ljust(width, b"-")
            for letters, width, is_right in zip(hit.letters, widths, sides, strict=True)
        )
        yield b"".join(row[at : at + LINE_WIDTH] + b"\n" for at in range(0, len(row), LINE_WIDTH))


def _sides(output: Output) -> list[bool]:
    return [kind in _TO_THE_RIGHT for kind, _ in output.elements]


def _widths(rows: Iterable[Sequence[bytes]]) -> list[int]:
    return [max(column) for column in zip(*{tuple(map(len, row)) for row in rows}, strict=True)]


def _shortened(letters: bytes) -> bytes:
    if len(letters) <= LONGEST_SHOWN:
        return letters
    return b"%b...(%d)...%b" % (letters[:3], len(letters), letters[-3:])


def _name(name: bytes, naming: Naming) -> bytes:
    """An id of NCBI's old style, like gi|5|gb|ACCESSION|LOCUS, may be cut to one part."""
    parts = name.split(b"|")
    if naming == "locus" and len(parts) > 1:
        return parts[-1] or parts[-2] or name
    return (parts[-2] or name) if naming == "accession" and len(parts) > 2 else name


def _alignment_name(hit: HitLines, naming: Naming) -> bytes:
    if naming == "whole":
        return b"%b_%d_%d_%d" % (hit.name, hit.strand, hit.position, hit.length)
    return b"%b_%d%b" % (_name(hit.name, naming), hit.position, b"c" if hit.strand else b"d")


def _rank(row: bytes, by_score: bool) -> tuple[float, bytes, int, int, int, bytes]:
    name, score, strand, position, length, _ = row.split(b" ", 5)
    number = _NUMBER.match(score) if by_score else None
    return -float(number[1]) if number else 0, name, int(strand), int(position), int(length), row
