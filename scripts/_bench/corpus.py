"""The inputs of the benchmark, written once into a folder."""

import gzip
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import cycle
from pathlib import Path

from _bench.measure import ROOT

ECOLI = ROOT / "data/ecoli_k12.fa.gz"
RAGOUT = Path("/usr/share/doc/ragout/examples")
LINE = 80

Lines = Iterator[bytes]


def default_genomes() -> list[Path]:
    shared = sorted((ROOT.parent / "shared/data").glob("*.fa.gz"))
    own = sorted((ROOT / "data").glob("*.fa.gz"))
    return [*(shared or own), *sorted(RAGOUT.glob("*/references/*.fasta.gz"))]


def _lines(path: Path) -> Lines:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        yield from (line.strip() for line in file if line.strip())


def _wrapped(lines: Iterable[bytes], width: int) -> Lines:
    rest = b""
    for line in lines:
        rest += line
        whole = len(rest) - len(rest) % width
        yield from (rest[start : start + width] for start in range(0, whole, width))
        rest = rest[whole:]


class Corpus:
    """Real genomes, repeated up to `size` nucleotides, and other forms of the same letters."""

    def __init__(self, folder: Path, genomes: Sequence[Path], size: int) -> None:
        self._folder, self._genomes, self.size = folder, genomes, size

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
        path = self._folder / f"genomes-{self.size}.fa.gz"
        if not path.exists():
            with self.genomes().open("rb") as plain, gzip.open(path, "wb", 6) as packed:
                packed.writelines(iter(lambda: plain.read(1 << 20), b""))
        return path

    def ecoli(self) -> Path:
        return self._file("ecoli.fa", lambda: _lines(ECOLI))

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

    def stored(self, name: str, content: bytes) -> Path:
        (self._folder / name).write_bytes(content)
        return self._folder / name

    def _letters(self) -> Lines:
        return (line for line in _lines(self.genomes()) if not line.startswith(b">"))

    def _file(self, name: str, lines: Callable[[], Iterable[bytes]]) -> Path:
        path, draft = self._folder / name, self._folder / f"{name}.draft"
        if not path.exists():
            with draft.open("wb") as file:
                file.writelines(line + b"\n" for line in lines())
            draft.replace(path)
        return path
