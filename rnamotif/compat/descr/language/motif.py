"""The motif of a `.descr` file, and how such a file is known. Neither loads the parser."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rnamotif.errors import DescriptorError
from rnamotif.motif.model import Motif

if TYPE_CHECKING:
    from rnamotif.compat.descr.language.model import Descriptor


@dataclass(frozen=True, kw_only=True)
class DescrMotif(Motif):
    """Its parts are the descriptor's elements, and it has every placement that they have.

    It may have more: `omitted` names what only the descriptor says.
    """

    descriptor: "Descriptor" = field(compare=False, repr=False)
    omitted: tuple[str, ...]


def recognises(text: str, file: str) -> bool:
    opening = re.sub(r"#[^\r\n]*", "", text[: 1 << 16]).lstrip()
    if re.match(r"(parms|descr)\b|\w+\s*[-+]?=", opening):
        return True
    if re.match(r"""\s*#\s*include\s*['"]""", text) and re.match(r"$|(sites|score)\b", opening):
        return True
    return file.endswith(".descr") and bool(re.search(r"\b(ss|h5)\s*\(", opening))


def left_out(motif: Motif) -> str:
    """What a motif lacks of the descriptor that it came from, as a list in words."""
    return "; ".join(motif.omitted) if isinstance(motif, DescrMotif) else ""


def refuse_chance_rates(motif: Motif) -> None:
    if omitted := left_out(motif):
        raise DescriptorError(
            f"chance rates of {motif.name} cannot take account of this: {omitted}.\n"
            'Use "rnamotif convert" for a motif without it, or search a shuffled genome.'
        )
