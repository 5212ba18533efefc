"""The inputs of the benchmark, written once into a folder."""

import gzip
import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from _bench.measure import ROOT

ECOLI = ROOT / "data/ecoli_k12.fa.gz"
RAGOUT = Path("/usr/share/doc/ragout/examples")
SMALT = Path("/usr/share/doc/smalt/test/data")
SHARED = ROOT.parent / "shared/data"
LINE = 80
SHORT = 400
PIECE = 50_000
"""A sample is made of stretches this long."""

Lines = Iterator[bytes]


class Scope(NamedTuple):
    """Where the data is, and how much of it the long sections take."""

    data: Path = SHARED
    smalt: Path = SMALT
    models: Path | None = None
    most_mnt: float = 100.0
    sample_mnt: float = 0.5
    families: int = 200
    reads: int = 1_000_000
    batch: int = 30_000


def default_genomes(data: Path) -> list[Path]:
    shared = sorted(data.glob("*.fa.gz"))
    own = sorted((ROOT / "data").glob("*.fa.gz"))
    return [*(shared or own), *sorted(RAGOUT.glob("*/references/*.fasta.gz"))]


def _lines(path: Path) -> Lines:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        yield from (line.strip() for line in file if line.strip())


@cache
def length_of(path: Path) -> int:
    return sum(len(line) for line in _lines(path) if not line.startswith(b">"))


def _wrapped(lines: Iterable[bytes], width: int) -> Lines:
    rest = b""
    for line in lines:
        rest += line
        whole = len(rest) - len(rest) % width
        yield from (rest[start : start + width] for start in range(0, whole, width))
        rest = rest[whole:]


class Corpus:
    """Real genomes, repeated up to `size` nucleotides, and other forms of the same letters."""

    def __init__(
        self, folder: Path, genomes: Sequence[Path], size: int, scope: Scope | None = None
    ) -> None:
        self.folder, self._genomes, self.size = folder, genomes, size
        self.scope = scope or Scope()

    def resized(self, size: int) -> "Corpus":
        return Corpus(self.folder, self._genomes, size, self.scope)

    def short(self) -> Path:
        return self._file(
            f"short-{SHORT}.fa",
            lambda: [b">short", next(_wrapped(islice(_lines(ECOLI), 1, None), SHORT))],
        )

    def sample(self, genome: Path, size: int) -> Path:
        """About `size` letters in evenly spaced stretches, or all of a genome that has no more."""
        whole, piece = length_of(genome), min(size, PIECE)
        stride = whole / max(size // piece, 1)

        def lines() -> Lines:
            place, is_open = 0, False
            for line in _lines(genome):
                is_letters = not line.startswith(b">")
                is_taken = is_letters and (place + (piece - stride) / 2) % stride < piece
                if is_taken and not is_open:
                    yield b">from%d" % place
                if is_open := is_taken:
                    yield line
                place += len(line) * is_letters

        name = f"{genome.name.partition('.')[0]}-{min(size, whole)}.fa"
        return self._file(name, lines if size < whole else lambda: _lines(genome))

    def pieces(self, count: int, length: int) -> Path:
        """A folder of files, each with one stretch of the genomes."""
        path, draft = (self.folder / f"pieces-{count}-{length}{end}" for end in ("", ".draft"))
        if not path.exists():
            draft.mkdir(exist_ok=True)
            for number, letters in enumerate(
                _wrapped(self.resized(count * length)._letters(), length)
            ):
                (draft / f"{number}.fa").write_bytes(b">genome%d\n%b\n" % (number, letters))
            draft.replace(path)
        return path

    def genomes(self) -> Path:
        def lines() -> Lines:
            left = self.size
            endless = (line for path in cycle(self._genomes) for line in _lines(path))
            for number, line in enumerate(endless):
                if line.startswith(b">"):
                    yield b">record%d" % number
                    continue
                yield line[:left].upper()
                if (left := left - len(line)) <= 0:
                    return

        return self._file(f"genomes-{self.size}.fa", lines)

    def compressed(self) -> Path:
        path = self.folder / f"genomes-{self.size}.fa.gz"
        if not path.exists():
            with self.genomes().open("rb") as plain, gzip.open(path, "wb", 6) as packed:
                packed.writelines(iter(lambda: plain.read(1 << 20), b""))
        return path

    def ecoli(self) -> Path:
        return self._file("ecoli.fa", lambda: _lines(ECOLI))

    def ecoli_over(self, copies: int) -> Path:
        def lines() -> Lines:
            for number in range(copies):
                yield b">copy%d" % number
                yield from islice(_lines(ECOLI), 1, None)

        return self._file(f"ecoli-{copies}-times.fa", lines)

    def one_record(self, copies: int) -> Path:
        def lines() -> Lines:
            yield b">one"
            for _ in range(copies):
                yield from _wrapped(self._letters(), LINE)

        return self._file(f"one-{self.size * copies}.fa", lines)

    def reads(self, length: int) -> Path:
        def lines() -> Lines:
            for number, letters in enumerate(_wrapped(self._letters(), length)):
                yield b">read%d\n%b" % (number, letters)

        return self._file(f"reads-{self.size}-{length}.fa", lines)

    def repeat(self, unit: str, size: int) -> Path:
        letters = unit.encode() * (size // len(unit))
        return self._file(f"{unit}-{size}.fa", lambda: [b">repeat", *_wrapped([letters], LINE)])

    def stored(self, suffix: str, content: bytes) -> Path:
        """Named by its content, as the journal knows an input by its name."""
        path = self.folder / (hashlib.sha256(content).hexdigest()[:16] + suffix)
        path.write_bytes(content)
        return path

    def _letters(self) -> Lines:
        return (line for line in _lines(self.genomes()) if not line.startswith(b">"))

    def _file(self, name: str, lines: Callable[[], Iterable[bytes]]) -> Path:
        path, draft = self.folder / name, self.folder / f"{name}.draft"
        if not path.exists():
            with draft.open("wb") as file:
                file.writelines(line + b"\n" for line in lines())
            draft.replace(path)
        return path
