"""The bundled library of Rfam's families, and the names that choose from it."""

import lzma
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path

from rnamotif.annotation.ontology import types_of
from rnamotif.descriptors import library
from rnamotif.descriptors.lines import quoted
from rnamotif.errors import DescriptorError
from rnamotif.jit.keys import entry_name
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import StoredMotif

NAME = "rfam"
FILE = "rfam.des.xz"
_TYPE = "type="


def families(folder: Path) -> list[StoredMotif]:
    try:
        packed = (folder / FILE).read_bytes()
        name = entry_name("library", packed, __name__)
        if found := library.stored(name):
            return found
        texts = library.sections(lzma.decompress(packed).decode())
    except (OSError, lzma.LZMAError) as error:
        raise DescriptorError(
            f"cannot read the bundled library {folder / FILE}: {getattr(error, 'strerror', error)}."
            "\nInstall rnamotif again."
        ) from None
    # A blank line ends a motif's head, and any element makes that a motif.
    heads = (library.parse_section(text.partition("\n\n")[0] + "\nstring s A") for text in texts)
    return library.store(name, zip(heads, texts, strict=True))


def chosen(motifs: Sequence[StoredMotif], selectors: str) -> list[StoredMotif]:
    """By accessions, names and types, with commas between them. They keep the library's order."""
    wanted = {id(it) for word in selectors.split(",") for it in _matching(motifs, word.strip())}
    return [motif for motif in motifs if id(motif) in wanted]


def _matching(motifs: Sequence[StoredMotif], word: str) -> list[StoredMotif]:
    lower = word.lower()
    tests: list[Callable[[Motif], bool]] = [
        lambda it: it.name == word,
        lambda it: lower in (it.accession.lower(), it.name.lower()),
        lambda it: lower.removeprefix(_TYPE) in map(str.lower, types_of(it)),
    ]
    for test in tests:
        if found := [*filter(test, motifs)]:
            return found
    names = (name for it in motifs for name in (it.name, it.accession, *types_of(it)))
    known = {name.lower(): name for name in names}
    near = get_close_matches(lower[:100], known, n=4)
    near += [name for name in known if len(lower) > 2 and lower in name and name not in near][:3]
    nearest = f"The nearest names are {', '.join(known[name] for name in near)}. " * bool(near)
    raise DescriptorError(
        f"the {NAME} library has no family or type {quoted(word)}.\n"
        f'{nearest}"rnamotif motifs WORD" searches the library.'
    )
