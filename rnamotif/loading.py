"""Loads motifs from a file, a bundled name or text, in any dialect.

The dialects are our own language, those of RNABOB and RNAMotif, and Infernal's covariance models.
They are told apart by their content, and only here.
"""

import os
import re
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from rnamotif.compat import rnabob
from rnamotif.compat.descr.language import motif as descr_motif
from rnamotif.compat.infernal.packing import opens_with_a_model
from rnamotif.descriptors import parser, wrong_file
from rnamotif.descriptors.bundled import bundled, bundled_sets
from rnamotif.descriptors.lines import decode, safe_name, shown, split_lines, suggestion
from rnamotif.errors import DescriptorError, Notify
from rnamotif.motif.limits import MAX_BYTES
from rnamotif.motif.model import Motif
from rnamotif.runtime.overwriting import will_read

if TYPE_CHECKING:
    from rnamotif.motif.stored import StoredMotif

Source = str | os.PathLike[str]

_STDIN = "standard input"
_LIBRARY_SIZE = 1 << 17
"""From this many characters up, a file of motifs is worth caching."""


def load_motifs(source: Source, *, notify: Notify = warnings.warn) -> list[Motif]:
    """Reads all the motifs of a file or of a bundled library.

    Args:
        source: A path, "-" for standard input, a bundled name such as "trna" or "rfam:rRNA", or an
            IUPAC pattern. A file may hold descriptors of any dialect, or Infernal's models.
        notify: Is called with each warning.

    Returns:
        A list of `Motif`, in the order of the file.

    Raises:
        DescriptorError: It cannot be found or read.

    Example:
        >>> [motif.name for motif in rnamotif.load_motifs("rfam:FMN,TPP")]
        ['FMN', 'TPP']
    """
    text, label = _read(source, notify)
    if not isinstance(text, str):
        return [*text]
    if len(text) < _LIBRARY_SIZE:
        return parse_motifs(text, label, notify=notify)
    from rnamotif.descriptors.library import cached_parse

    return cached_parse(
        text, _default_name(label), lambda heed: parse_motifs(text, label, notify=heed), notify
    )


def _from_rfam(source: Source, notify: Notify) -> "list[StoredMotif]":
    """The families that "rfam" or "rfam:TPP" stands for. A file of that name wins."""
    name, colon, selectors = os.fspath(source).partition(":")
    if name.lower() != "rfam" or os.path.isfile(source):  # noqa: PTH113
        return []
    from rnamotif.descriptors import rfam

    families = rfam.families()
    return rfam.chosen(families, selectors, notify) if colon else families


def load_motif(source: Source) -> Motif:
    """Reads one motif.

    Args:
        source: What `load_motifs` takes.

    Returns:
        Its only `Motif`.

    Raises:
        DescriptorError: It cannot be found or read, or it holds several motifs.

    Example:
        >>> rnamotif.load_motif("rfam:TPP").accession
        'RF00059'
    """
    motifs = load_motifs(source)
    if len(motifs) > 1:
        names = shown(", ".join(motif.name for motif in motifs))
        raise DescriptorError(
            f"{source} holds {len(motifs)} motifs ({names}), and one is needed here.\n"
            "Put that one in a file of its own."
        )
    return motifs[0]


def parse_motifs(
    text: str, source: str = "<string>", *, notify: Notify = warnings.warn
) -> list[Motif]:
    r"""Reads the motifs in a descriptor's text.

    Args:
        text: The descriptor, in any dialect.
        source: What messages call the text. It also names a motif that has no `motif` line.
        notify: Is called with a warning for each line that is allowed but can hardly be meant.

    Returns:
        A list of `Motif`, in the order of the text.

    Raises:
        DescriptorError: The text has a fault. The message names its line.

    Example:
        >>> (motif,) = rnamotif.parse_motifs("motif tetraloop\nstring loop GNRA\n")
        >>> motif.name
        'tetraloop'
    """
    wrong_file.refuse_other_text(text, source)
    if len(text) > MAX_BYTES:
        raise _too_large(source)
    if descr_motif.recognises(text, source):
        from rnamotif.compat.descr.load import parse_descr

        return [parse_descr(text, source, _default_name(source))]
    lines = split_lines(text, source)
    if not lines:
        raise DescriptorError(f"{source} holds no motif: it is empty, or all comments.")
    if rnabob.recognises(lines):
        return [rnabob.parse(lines, _default_name(source), notify)]
    return parser.parse(lines, _default_name(source), notify)


def read_descriptor(source: Source, notify: Notify = warnings.warn) -> tuple[str, str]:
    """A descriptor's text, and what to call it in messages."""
    text, label = _read(source, notify)
    return text if isinstance(text, str) else "\n".join(it.text for it in text), label


def converted_text(source: Source, notify: Notify) -> str:
    """The same in the `.des` language."""
    text, label = _read(source, notify)
    return (
        to_des(text, label, notify) if isinstance(text, str) else "\n".join(it.text for it in text)
    )


def to_des(text: str, source: str, notify: Notify = warnings.warn) -> str:
    """Rewrites the text of a descriptor of any dialect in the `.des` language."""
    from rnamotif.compat.convert import rewritten

    return rewritten(parse_motifs(text, source, notify=notify)[0], text, source, notify)


def _read(source: Source, notify: Notify) -> "tuple[str | list[StoredMotif], str]":
    """Its text, or else motifs that are ready."""
    given = os.fspath(source)
    if families := _from_rfam(given, notify):
        return families, given
    if _is_pattern(given):
        return f"motif {safe_name(given)}\nstring pattern {given.upper()}\n", given
    label = _STDIN if given == "-" else given
    try:
        if given == "-":
            will_read(given)
            data = _contents(sys.stdin.buffer) if sys.stdin else b""
        else:
            path = _locate(given)
            label = given if path == Path(given) else str(path)
            will_read(path)
            with path.open("rb") as file:
                data = _contents(file)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise DescriptorError(f"cannot read the motif {shown(label)}: {reason}") from None
    label = "".join(c if c.isprintable() else "?" for c in label)
    if opens_with_a_model(data):
        from rnamotif.compat.infernal.library import converted

        return converted(data, label), label
    wrong_file.refuse_archive(data, label)
    text = decode(data)
    if len(data) > MAX_BYTES:
        wrong_file.refuse_other_text(text, label)
        raise _too_large(label)
    return text, label


def _is_pattern(given: str) -> bool:
    """Whether this is an IUPAC pattern, such as UGUANAUA. A file or bundled motif of its name wins.

    Mistyped names such as "rrna" are IUPAC letters too, so codes other than N must be capitals.
    """
    if not re.fullmatch(r"[ACGTURYSWKMBDHVN]+|[acgtun]+", given):
        return False
    return not (Path(given[:255]).is_file() or given.lower() in bundled())


def _contents(file: BinaryIO) -> bytes:
    """No more than shows that a descriptor is too large. Models have no such limit."""
    data = file.read(MAX_BYTES + 1)
    return data + file.read() if len(data) > MAX_BYTES and opens_with_a_model(data) else data


def _locate(given: str) -> Path:
    path = Path(given)
    if path.exists() and not path.is_dir():
        return path
    # Infernal's programs take the name of a pressed file that is itself gone.
    if not path.exists() and (pressed := Path(f"{given}.i1m")).is_file():
        return pressed
    library = bundled() | bundled_sets()
    if given.lower() in library:
        return library[given.lower()]
    if given and path.is_dir():
        return path
    listing = '"rnamotif motifs" lists the bundled ones.'
    if re.fullmatch(r"RF\d{5}", given, re.IGNORECASE):
        listing = f'For the Rfam family, write "rfam:{given}".'
    raise DescriptorError(
        f'there is no file or bundled motif "{shown(given)}".\n'
        + f"{suggestion(path.stem, [*library, 'rfam'], '')} {listing}".lstrip()
    )


def _too_large(source: str) -> DescriptorError:
    return DescriptorError(
        f"{source} is above the limit of {MAX_BYTES >> 20} MiB for a descriptor."
    )


def _default_name(source: str) -> str:
    # A pipe's name is a number that changes from run to run.
    if source in ("<string>", _STDIN) or source.startswith(("/dev/fd/", "/dev/stdin", "/proc/")):
        return "motif"
    return safe_name(Path(source).stem)
