"""What a record that came as GenBank or EMBL hands on to the GenBank output.

Its features stay the text that they were. Biopython would drop a location that it cannot parse,
and write `/pseudo` as `/pseudo=""`.
"""

import re
from typing import NamedTuple

from rnamotif.formats.sequences.flatfile import DIALECTS
from rnamotif.formats.sequences.flatnames import Head
from rnamotif.formats.sequences.originals import Original

_FACTS = {
    "molecule_type": r"\b((?:[sd]s-)?(?:DNA|[mtr]?RNA))\b",
    "data_file_division": r"\b([A-Z]{3}) +\d\d-[A-Z]{3}-\d{4}",
    "date": r"\b(\d\d-[A-Z]{3}-\d{4})",
}


class Inherited(NamedTuple):
    head: Head
    facts: dict[str, str]
    """Those of its first line, by Biopython's names."""
    lines: str
    """The rest of its head."""
    features: list[str]
    has_gaps: bool
    """Whether its sequence has any, which its features count and a search does not."""

    @classmethod
    def of(cls, original: Original) -> "Inherited":
        dialect, text = DIALECTS[original.format], original.flat_text
        top, *letters = re.split(f"(?m)^(?={dialect.sequence_mark.decode()})", text, maxsplit=1)
        first, _, rest = top.partition("\n")
        if original.format == "embl":
            table = "".join(f"  {it}\n" for it in re.findall(r"(?m)^FT(.*)", rest))
            lines = re.sub(r"(?m)^(F[HT]|CO)\b.*\n", "", rest)
        else:
            lines, *below = re.split(r"(?m)^FEATURES\b.*\n", rest, maxsplit=1)
            table = re.split(r"(?m)^(?:BASE COUNT|CONTIG|WGS|TSA|TLS)\b", "".join(below))[0]
            lines = re.sub(r"(?m)^BASE COUNT.*\n", "", lines)
        after_name = "".join(first.split(None, 2)[2:])
        facts = {name: re.search(pattern, after_name) for name, pattern in _FACTS.items()}
        table = re.sub(r"(?m)^\s*\n", "", table.expandtabs())
        return cls(
            dialect.read_head(top),
            {name: found[1] for name, found in facts.items() if found},
            lines,
            [it for it in re.split(r"(?m)^(?= {1,10}\S)", table) if it],
            bool(re.search(r"[-.~*]", "".join(letters).partition("\n")[2])),
        )

    @property
    def locus_tags(self) -> set[str]:
        return set(re.findall(r'/locus_tag="?([^"\s]+)', "".join(self.features)))


def place_of(feature: str) -> tuple[bool, int]:
    """What the features of a table are sorted by: the source first, then by their least place."""
    key, *location = re.split(r"\s/", feature)[0].split(None, 1)
    return key != "source", min(map(int, re.findall(r"\b\d{1,18}\b", "".join(location))), default=0)
