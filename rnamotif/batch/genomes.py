"""Finds the genomes of a batch, and names them."""

import codecs
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from rnamotif.batch.folder import LOCK, MANIFEST, PAGE, RESULTS, SUMMARY, TABLE
from rnamotif.errors import Notify, SequenceError
from rnamotif.formats.sequences.compression import decompressed
from rnamotif.formats.sequences.detect import COMPRESSION, SEQUENCE_ENDING
from rnamotif.formats.sequences.encoding import narrowed, visible
from rnamotif.formats.sequences.stream import Fault, check_readable, read_pieces

NAME_LIMIT = 200
"""Bytes. File systems allow 255, with the ending."""
FOLDERS_IN_NAME = 3


def read_list(path: str) -> list[str]:
    """One path a line. Blank lines and `#` comments are skipped."""
    try:
        check_readable(path)
        text = b"".join(narrowed(decompressed(read_pieces(path))))
        text = text.removeprefix(codecs.BOM_UTF8)
        if b"\0" in text or text.lstrip().startswith(b">"):
            raise Fault("this is not a list of paths, one a line")
    except Fault as fault:
        raise fault.in_file(path) from None
    lines = (os.fsdecode(line.strip()) for line in text.splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def find(sources: Iterable[str], notify: Notify) -> list[str]:
    """Absolute paths, each once, with folders replaced by the sequence files under them."""
    found: list[Path] = []
    for source in sources:
        path = Path(source).absolute()
        # After a link, ".." does not lead where the text says.
        path = path.parent.resolve() / path.name if ".." in path.parts else path
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
            found.append(path)
            continue
        files = list(_files_under(path, set()))
        found += [file for file in files if SEQUENCE_ENDING.search(file.name)]
        if others := [file.name for file in files if not SEQUENCE_ENDING.search(file.name)]:
            notify(
                f"{visible(source)}: skipped {len(others):,} of {len(files):,} files, such as "
                f"{visible(others[0])}, as they have no ending like .fa, .fna.gz or .gbk"
            )
    if not found:
        raise SequenceError("there are no genomes to search: no sequence file was found")
    return list(dict.fromkeys(map(str, found)))


def _files_under(folder: Path, visited: set[Path]) -> Iterator[Path]:
    if (real := folder.resolve()) in visited:
        return
    visited.add(real)
    try:
        with os.scandir(folder) as entries:
            is_folder = {entry.name: entry.is_dir() for entry in entries}
    except OSError as error:
        raise SequenceError(f"{visible(str(folder))}: cannot be read: {error.strerror}") from None
    # What a batch wrote is no genome, even if it is FASTA.
    is_batch = LOCK in is_folder or MANIFEST in is_folder
    written = (RESULTS, MANIFEST, SUMMARY, TABLE, PAGE) if is_batch else ()
    for name in sorted(is_folder):
        if not name.startswith(".") and name not in written:
            yield from _files_under(folder / name, visited) if is_folder[name] else [folder / name]


def names(genomes: Sequence[str], given: Mapping[str, str]) -> dict[str, str]:
    """For each genome its plainest name that no other has. Names once `given` stay."""
    choices = {genome: _choices(genome) for genome in genomes}
    # Some file systems ignore case.
    wanted = Counter(name for each in choices.values() for name in {*map(str.casefold, each)})
    taken = {name.casefold() for name in given.values()}
    named = {}
    for genome, each in choices.items():
        free = (n for n in each if wanted[n.casefold()] == 1 and n.casefold() not in taken)
        name, number = given.get(genome) or next(free, ""), 0
        while not name:
            number += 1
            name = "" if f"{each[0]}_{number}".casefold() in taken else f"{each[0]}_{number}"
        taken.add(name.casefold())
        named[genome] = name
    return named


def _choices(genome: str) -> list[str]:
    """For a/b/x.fa.gz: x, b_x, a_b_x and x.fa.gz."""
    _, *folders, file = Path(genome).parts
    stem = re.sub(rf"(?i){COMPRESSION}$", "", SEQUENCE_ENDING.sub("", file))
    depths = range(min(len(folders), FOLDERS_IN_NAME) + 1)
    choices = ["_".join([*folders[len(folders) - depth :], stem]) for depth in depths]
    return [_as_file_name(choice) for choice in (*choices, file)]


def _as_file_name(name: str) -> str:
    printable = name if name.isprintable() else "".join(c if c.isprintable() else "_" for c in name)
    return printable.encode()[-NAME_LIMIT:].decode(errors="ignore").lstrip(".") or "genome"
