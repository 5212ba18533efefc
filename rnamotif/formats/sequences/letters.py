"""What each byte means in a sequence line."""

import re
import string
from functools import cache

from rnamotif.formats.sequences import structs
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.alphabet import ANY, BARRIER, CODES
from rnamotif.runtime.jit.memory import point_at

# RepeatMasker and others write X for a masked base.
_CODES = CODES | {"X": ANY}
_COMMON = "ACGTUNXRYKMV"
"""No two of these share their low four bits."""

_KINDS = {"\r\n": structs.LINE_END, " \t\v\f\x1a": structs.BLANK, "-.~": structs.GAP}
# Organelle assemblers write '?' for a base that they cannot call, and '*' after a doubtful one.
# Inosine is made from the A of the gene.
FASTA_CODES = _CODES | {"?": ANY, "I": CODES["A"]}
_FASTA_KINDS = {
    string.digits: structs.BLANK,
    "*": structs.GAP,
    ">": structs.HEADER_MARK,
    ";#": structs.COMMENT_MARK,
}
# Old sequencers wrote a dot for a base that they could not call.
_FASTQ_KINDS = {".": ANY, "@": structs.HEADER_MARK, "+": structs.QUALITY_MARK}
_LETTERS = "".join(FASTA_CODES)
_ALLOWED = (_LETTERS + _LETTERS.lower() + "-.~*" + string.digits + string.whitespace).encode()

INOSINE_NOTE = "inosine (I) is read as A"
PROTEIN = "Is this protein? rnamotif searches DNA and RNA"
QUOTED = 60
"""A message shows this many characters of a line."""
JUDGED = 1 << 16
"""A longer line is told from one of structure by its start."""


@cache
def letters(fastq: bool, skip_masked: bool) -> structs.Letters:
    kinds = bytearray([structs.STRAY_BYTE] * 128 + [structs.HIGH_BYTE] * 128)
    for letter, code in (_CODES if fastq else FASTA_CODES).items():
        kinds[ord(letter.lower())] = BARRIER if skip_masked else code
        kinds[ord(letter)] = code
    for characters, kind in (_KINDS | (_FASTQ_KINDS if fastq else _FASTA_KINDS)).items():
        for character in characters:
            kinds[ord(character)] = kind
    # No byte is 255 once its case is removed.
    common, codes = bytearray([255] * 16), bytearray(16)
    for letter in _COMMON:
        common[ord(letter) % 16], codes[ord(letter) % 16] = ord(letter), _CODES[letter]
    masked_from = ord("a") if skip_masked else 255
    return structs.Letters(
        kinds=point_at(kinds),
        common=point_at(common),
        common_codes=point_at(codes),
        masked_from=masked_from,
    )


def check_letters(text: bytes, where: str, line: int | None = None) -> None:
    """For letters that come from no line of FASTA: the parser would take '>' or ';' for a mark."""
    if foreign := text.translate(None, _ALLOWED):
        at = text.index(foreign[0])
        before, after = text[max(at - QUOTED, 0) : at], text[at : at + QUOTED]
        raise Fault(f"in {where}, {objection(before, after)}", line)


def is_protein(line: bytes) -> bool:
    """Whether it is amino acids: not nucleotides with a slip among them, and not words."""
    words = re.sub(rb"[\d*.-]", b"", line).split()
    text = b"".join(words)
    if not text.isalpha() or not (text.isupper() or text.islower()):
        return False
    if any(len(word) != 10 for word in words[:-1]):
        return False
    text = text.upper()

    def share(letters: bytes) -> float:
        return 1 - len(text.translate(None, letters)) / len(text)

    is_long_enough = len(text) >= 12 or (text.startswith(b"M") and line.isupper())
    has_amino_acids = share(b"EFLPQ") > 0 and share(b"BJOUZ") < 0.05
    return is_long_enough and has_amino_acids and share(b"ACGTUN") < 0.7


def quoted(text: bytes) -> str:
    shown = text.decode(errors="replace").strip()
    return repr(shown[:QUOTED] + "..." * (len(shown) > QUOTED))


def objection(before: bytes, after: bytes) -> str:
    """Why the character that `after` starts with cannot be in a sequence."""
    character = after.decode(errors="replace")[0]
    if character == "\ufffd" or character < " ":
        return f"byte 0x{after[0]:02x} is binary data, not sequence. Is the file damaged?"
    before, after = re.split(rb"[\r\n]", before)[-1], re.split(rb"[\r\n]", after)[0]
    shown = before if len(before) < QUOTED else b"..." + before[-QUOTED // 2 :]
    cause = f"{character!r} is not a nucleotide, in {quoted(shown + after)}"
    if is_protein(before + after):
        return f"{cause}. {PROTEIN}"
    if character == "<":
        return f"{cause}. Is this HTML?"
    if character == "@":
        return f"{cause}. Is this FASTQ mixed with FASTA, or a read cut short?"
    return cause
