"""The bundled library of Rfam's families, and the names that choose from it."""

import lzma
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NoReturn

from rnamotif.descriptors import library
from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.descriptors.lines import decode, quoted, shown, split_lines
from rnamotif.errors import DescriptorError, Notify
from rnamotif.motif.features.ontology import types_of
from rnamotif.motif.limits import MAX_BYTES
from rnamotif.motif.model import Motif
from rnamotif.motif.stored import StoredMotif
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.runtime.overwriting import will_read

NAME = "rfam"
FILE = "rfam.des.xz"
_TYPE = "type="


def families() -> list[StoredMotif]:
    folder = bundled_folder()
    will_read(folder / FILE)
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
    return library.store(name, ((library.head_of(text), text) for text in texts))


def chosen(motifs: Sequence[StoredMotif], selectors: str, notify: Notify) -> list[StoredMotif]:
    """By accessions, names, clans, types and lists, with commas between them.

    Those after a minus sign are left out. The rest keep the library's order.
    """
    words = [word.strip() for word in selectors.split(",")]
    names = {it.name for it in motifs}
    is_out = {word: word.startswith("-") and word not in names for word in words}
    taken, left_out = (
        {
            id(motif)
            for word in words
            if is_out[word] == out
            for motif in _selected(motifs, word[out:], notify)
        }
        for out in (False, True)
    )
    taken = set(map(id, motifs)) if all(is_out.values()) else taken
    if not (taken := taken - left_out):
        raise DescriptorError(f"{NAME}:{shown(selectors)} leaves no family to search for.")
    return [motif for motif in motifs if id(motif) in taken]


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
    by_key = {key: [it] for it in motifs for key in (it.name, it.accession)}
    found = {it: by_key.get(it.words[0]) or _matching(motifs, it.words[0]) for it in lines}
    if unknown := [f"{quoted(it.words[0])} (line {it.number})" for it in lines if not found[it]]:
        notify(f"warning: {shown(word[1:])}: skipped, as not in the library: {', '.join(unknown)}")
    return [motif for each in found.values() for motif in each]


def _matching(motifs: Sequence[StoredMotif], word: str) -> list[StoredMotif]:
    lower = word.lower()
    tests: list[Callable[[Motif], bool]] = [
        lambda it: it.name == word,
        lambda it: lower in (it.accession.lower(), it.name.lower()),
        lambda it: lower == it.clan.lower() != "",
        lambda it: lower.removeprefix(_TYPE) in map(str.lower, _kinds(it)),
    ]
    return next(filter(None, ([*filter(test, motifs)] for test in tests)), [])


def _kinds(motif: Motif) -> list[str]:
    """Rfam calls some families riboswitches in their description alone."""
    is_riboswitch = "riboswitch" in f"{motif.name} {motif.description}".lower()
    return [*types_of(motif), *["riboswitch"] * is_riboswitch]


def _refuse(motifs: Sequence[StoredMotif], word: str) -> NoReturn:
    lower = word.lower()
    names = (name for it in motifs for name in (it.name, it.accession, *types_of(it)))
    known = {name.lower(): name for name in names}
    near = get_close_matches(lower[:100], known, n=4)
    near += [name for name in known if len(lower) > 2 and lower in name and name not in near][:3]
    nearest = f"The nearest names are {', '.join(known[name] for name in near)}. " * bool(near)
    raise DescriptorError(
        f"the {NAME} library has no family or type {quoted(word)}.\n"
        f'{nearest}"rnamotif motifs WORD" searches the library.'
    )
