"""What each byte means in a sequence line."""

import string
from functools import cache

from rnamotif.alphabet import ANY, BARRIER, CODES
from rnamotif.jit.memory import point_at
from rnamotif.readers import structs

# RepeatMasker and others write X for a masked base.
_CODES = CODES | {"X": ANY}
_COMMON = "ACGTUNXRYKMV"
"""No two of these share their low four bits."""

_KINDS = {"\r\n": structs.LINE_END, " \t\v\f\x1a": structs.BLANK, "-.~": structs.GAP}
_FASTA_KINDS = {string.digits: structs.BLANK, ">": structs.HEADER_MARK, ";#": structs.COMMENT_MARK}
# Old sequencers wrote a dot for a base that they could not call.
_FASTQ_KINDS = {".": ANY, "@": structs.HEADER_MARK, "+": structs.QUALITY_MARK}


@cache
def letters(fastq: bool, skip_masked: bool) -> structs.Letters:
    kinds = bytearray([structs.FORBIDDEN] * 128 + [structs.HIGH_BYTE] * 128)
    for letter, code in _CODES.items():
        kinds[ord(letter)] = code
        kinds[ord(letter.lower())] = BARRIER if skip_masked else code
    for characters, kind in (_KINDS | (_FASTQ_KINDS if fastq else _FASTA_KINDS)).items():
        for character in characters:
            kinds[ord(character)] = kind
    # No byte is 255 once its case is removed.
    common, codes = bytearray([255] * 16), bytearray(16)
    for letter in _COMMON:
        common[ord(letter) % 16], codes[ord(letter) % 16] = ord(letter), _CODES[letter]
    masked_from = ord("a") if skip_masked else 255
    return structs.Letters(point_at(kinds), point_at(common), point_at(codes), masked_from)


def objection(text: bytes) -> str:
    """Why the character that `text` starts with cannot be in a sequence."""
    character = text.decode(errors="replace")[0]
    if character in string.ascii_letters + "*":
        return f"{character!r} is not a nucleotide. Is this protein? rnamotif searches DNA and RNA"
    if character == "<":
        return "'<' is not a nucleotide. Is this HTML, or a line of structure?"
    if character in "()":
        return f"{character!r} is not a nucleotide. Remove the lines of structure"
    if character == "@":
        return "'@' is not a nucleotide. Is this FASTQ mixed with FASTA, or a read cut short?"
    if character == "\ufffd" or character < " ":
        return f"byte 0x{text[0]:02x} is binary data, not sequence. Is the file damaged?"
    return f"{character!r} is not a nucleotide"
