"""The motif of a `.descr` file, and how such a file is known. Neither loads the parser."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rnamotif.motif.translated import TranslatedMotif

if TYPE_CHECKING:
    from rnamotif.compat.descr.language.model import Descriptor


@dataclass(frozen=True, kw_only=True)
class DescrMotif(TranslatedMotif):
    """Its parts are the elements of the descriptor."""

    descriptor: "Descriptor" = field(compare=False, repr=False)

    @property
    def original_text(self) -> str:
        return self.descriptor.text


def recognises(text: str, file: str) -> bool:
    opening = re.sub(r"#[^\r\n]*", "", text[: 1 << 16]).lstrip()
    if re.match(r"(parms|descr)\b|\w+\s*[-+]?=", opening):
        return True
    if re.match(r"""\s*#\s*include\s*['"]""", text) and re.match(r"$|(sites|score)\b", opening):
        return True
    return file.endswith(".descr") and bool(re.search(r"\b(ss|h5)\s*\(", opening))
