"""Turns text into UTF-8, and names into text that is safe to print."""

import codecs
import re

from rnamotif.formats.sequences.stream import Fault, Pieces, peek

# With a byte-order mark, or without one if the text starts in ASCII. The first that fits counts.
_WIDE = (
    ("UTF-32", rb"\xff\xfe\0\0|\0\0\xfe\xff"),
    ("UTF-16", rb"\xff\xfe|\xfe\xff"),
    ("UTF-16LE", rb"([\t-~]\0){2}"),
    ("UTF-16BE", rb"(\0[\t-~]){2}"),
)
# Controls, line separators, marks that reorder text, and what stands for undecodable bytes.
_UNPRINTABLE = "[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
_STRAY_BYTES = {
    0xDC00 + byte: str(bytes([byte]), "cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


class NotText(Fault):
    """What starts like UTF-16 or UTF-32, but is not."""


def narrowed(pieces: Pieces) -> Pieces:
    """UTF-16 and UTF-32 as UTF-8, and anything else as it is."""
    head, pieces = peek(pieces, lambda head: len(head) >= 4)
    if b"\0" in head[:4] or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        for encoding, start in _WIDE:
            if re.match(start, head):
                return _recoded(pieces, encoding)
    return pieces


def _recoded(pieces: Pieces, encoding: str) -> Pieces:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in pieces:
            yield decoder.decode(piece).encode()
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise NotText(f"this is binary data, or {encoding} text that is damaged or cut") from None


def decoded(text: bytes) -> str:
    """UTF-8, with any byte that is not that taken as Windows' superset of Latin-1."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode(errors="surrogateescape").translate(_STRAY_BYTES)


def visible(text: str) -> str:
    """With control characters spelled out, as in \\x1b."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda found: found[0].encode("unicode_escape").decode(), text)
