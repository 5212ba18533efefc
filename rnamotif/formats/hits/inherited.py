"""What a record that came as GenBank or EMBL hands on, as text, to the GenBank output."""

import re
from typing import NamedTuple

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
    """What the record's first line says, under Biopython's names."""
    lines: str
    """The other lines above the feature table."""
    features: list[str]
    has_gaps: bool
    """Whether its sequence has any, which its features count and a search does not."""

    @classmethod
    def of(cls, original: Original) -> "Inherited":
        record = original.flat_record
        assert record, "only a record of GenBank or EMBL has something to hand on"
        first, lines, entries = record.parts
        after_name = "".join(first.split(None, 2)[2:])
        facts = {name: re.search(pattern, after_name) for name, pattern in _FACTS.items()}
        return cls(
            record.head,
            {name: found[1] for name, found in facts.items() if found},
            lines,
            [entry.text for entry in entries],
            any(re.search(rb"[-.~*]", text) for text in record.letters),
        )

    @property
    def locus_tags(self) -> set[str]:
        return set(re.findall(r'/locus_tag="?([^"\s]+)', "".join(self.features)))


def place_of(feature: str) -> tuple[bool, int]:
    """Returns a feature's sort key: the source comes first, and the rest by lowest position."""
    key, *location = re.split(r"\s/", feature)[0].split(None, 1)
    return key != "source", min(map(int, re.findall(r"\b\d{1,18}\b", "".join(location))), default=0)
