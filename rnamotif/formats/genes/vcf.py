"""Reads the variants of a VCF file, one line at a time. Only the first five columns count."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rnamotif.formats.genes.features import Lines, fields_of, position_of
from rnamotif.formats.sequences.letters import quoted
from rnamotif.formats.sequences.stream import Fault
from rnamotif.motif.alphabet import CODES

_CODES = bytes(CODES.get(chr(byte).upper(), 0) if byte < 128 else 0 for byte in range(256))
_SYMBOLIC = re.compile(r"<.*>|\*|.*[\[\]].*|\.[A-Za-z]+|[A-Za-z]+(\.|<.*>)")
"""An allele that has no letters of its own: <DEL>, the star of an overlap, or a breakend."""


class Variant(NamedTuple):
    """One line of the file."""

    line: int
    seq_id: str
    pos: int
    id: str
    ref: str
    ref_codes: bytes
    alleles: list[tuple[str, bytes]]
    """The text and the codes of each alternative allele. A symbolic one has no codes."""


def read_variants(lines: Lines) -> Iterator[Variant]:
    """Yields the lines that have an alternative allele. The header may be missing."""
    is_empty = True
    for number, line in lines:
        fields = line.split("\t", 5)
        if len(fields) < 5 or not fields[1].isdecimal() or " " in line[:40] or '"' in line[:40]:
            fields = fields_of(line.replace("\xa0", " "))
        if not any(fields):
            continue
        is_empty = False
        if fields[0].lstrip('"').startswith("#") or fields[:2] == ["CHROM", "POS"]:
            continue
        if len(fields) < 5:
            cause = "this is FASTA, and the VCF comes last" if line.startswith(">") else ""
            cause = cause or "expected VCF's CHROM, POS, ID, REF and ALT, with tabs between them"
            raise Fault(f"{cause}: {quoted(line.encode())}", number)
        seq_id, pos, name, ref, alts = fields[:5]
        if (alts := alts.strip()) != ".":
            position, codes = position_of(pos, "POS", number), _letters(ref.strip(), "REF", number)
            alleles = [
                (alt, _letters(alt, "ALT", number)) for alt in map(str.strip, alts.split(","))
            ]
            yield Variant(number, seq_id, position, name or ".", ref.strip(), codes, alleles)
    if is_empty:
        raise Fault("it is empty: there is neither a header nor a variant in it")


def _letters(text: str, column: str, number: int) -> bytes:
    codes = text.encode().translate(_CODES)
    if codes and 0 not in codes:
        return codes
    if column == "ALT" and _SYMBOLIC.fullmatch(text):
        return b""
    advice = ". VCF writes an indel with the letter before it, as CA to C" * (text in ("", "-"))
    raise Fault(f"{column} must be nucleotides, not {quoted(text.encode())}{advice}", number)
