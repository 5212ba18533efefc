"""The bundled library of Rfam's families, and the names that choose from it.

Families that Rfam has retired are in a file of their own. They are no part of `rfam`, and only
their name or accession chooses them.
"""

import lzma
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NoReturn

from rnamotif.descriptors import library
from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.descriptors.lines import decode, quoted, shown, split_lines
from rnamotif.errors import DescriptorError, Notify
from rnamotif.motif.features.ontology import term_of, types_of
from rnamotif.motif.limits import MAX_BYTES
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import StoredMotif
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.runtime.overwriting import will_read

NAME = "rfam"
FILE = "rfam.des.xz"
RETIRED = f"retired-{FILE}"
_TYPE = "type="
_IN_EUKARYOTES = {"mitochondria", "plastids"}


def families(file: str = FILE) -> list[StoredMotif]:
    """Returns the library's motifs. The elements of each are parsed only when they are needed."""
    path = bundled_folder() / file
    will_read(path)
    try:
        packed = path.read_bytes()
        name = entry_name("library", packed, __name__)
        if found := library.stored(name):
            return found
        texts = library.sections(lzma.decompress(packed).decode())
    except (OSError, lzma.LZMAError) as error:
        raise DescriptorError(
            f"cannot read the bundled library {path}: {getattr(error, 'strerror', error)}."
            "\nInstall rnamotif again."
        ) from None
    return library.store(name, ((library.head_of(text), text) for text in texts))


def chosen(motifs: Sequence[StoredMotif], selectors: str, notify: Notify) -> list[StoredMotif]:
    """Returns the families that accessions, names, clans, domains, types and lists choose.

    The selectors have commas between them, and what follows a minus sign is left out. The result
    keeps the library's order, with retired families last.
    """
    names = {motif.name for motif in motifs}
    taken: dict[str, StoredMotif] = {}
    left_out: set[str] = set()
    only_excludes = True
    for word in map(str.strip, selectors.split(",")):
        if word.startswith("-") and word not in names:
            left_out.update(motif.name for motif in _selected(motifs, word[1:], notify))
        else:
            taken.update((motif.name, motif) for motif in _selected(motifs, word, notify))
            only_excludes = False
    current = [motif for motif in motifs if only_excludes or motif.name in taken]
    retired = [taken[name] for name in sorted(taken.keys() - names)]
    if found := [motif for motif in current + retired if motif.name not in left_out]:
        return found
    raise DescriptorError(f"{NAME}:{shown(selectors)} leaves no family to search for.")


def _selected(motifs: Sequence[StoredMotif], word: str, notify: Notify) -> list[StoredMotif]:
    if not word.startswith("@"):
        return _matching(motifs, word) or _refuse(motifs, word)
    path = Path(word[1:]).expanduser()
    try:
        will_read(path)
        with path.open("rb") as file:
            lines = split_lines(decode(file.read(MAX_BYTES)), word[1:])
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise DescriptorError(f"cannot read the list {shown(word[1:])}: {reason}") from None
    by_key = {key: [motif] for motif in motifs for key in (motif.name, motif.accession)}
    found = {line: by_key.get(line.words[0]) or _matching(motifs, line.words[0]) for line in lines}
    missing = (line for line in lines if not found[line])
    if unknown := [f"{quoted(line.words[0])} (line {line.number})" for line in missing]:
        notify(f"warning: {shown(word[1:])}: skipped, as not in the library: {', '.join(unknown)}")
    return [motif for each in found.values() for motif in each]


def _matching(motifs: Sequence[StoredMotif], word: str) -> list[StoredMotif]:
    """Returns the families that the first meaning of a word chooses, if any does."""
    lower = word.lower()

    def is_named(motif: Motif) -> bool:
        return lower in map(str.lower, (motif.accession, motif.name, *motif.former_names))

    domains = {lower} | (_IN_EUKARYOTES if lower == "eukaryota" else set())
    meanings: list[Callable[[Motif], bool]] = [
        lambda motif: word in (motif.name, *motif.former_names),
        is_named,
        lambda motif: lower == motif.clan.lower() != "",
        lambda motif: not domains.isdisjoint(motif.domains),
        lambda motif: lower.removeprefix(_TYPE) in map(str.lower, _kinds(motif)),
    ]
    found = next(filter(None, ([*filter(meaning, motifs)] for meaning in meanings)), [])
    return found or [*filter(is_named, families(RETIRED))]


def _kinds(motif: Motif) -> list[str]:
    """Returns the words of its type, and its class, which Rfam's type does not always give."""
    return [*types_of(motif), term_of(motif).name]


def _refuse(motifs: Sequence[StoredMotif], word: str) -> NoReturn:
    lower = word.lower()
    names = (
        name
        for motif in motifs
        for name in (motif.name, motif.accession, *motif.domains, *types_of(motif))
    )
    known = {name.lower(): name for name in names}
    near = get_close_matches(lower[:100], known, n=4)
    near += [name for name in known if len(lower) > 2 and lower in name and name not in near][:3]
    nearest = f"The nearest names are {', '.join(known[name] for name in near)}. " * bool(near)
    raise DescriptorError(
        f"the {NAME} library has no family or type {quoted(word)}.\n"
        f'{nearest}"rnamotif motifs WORD" searches the library.'
    )
