"""A GenBank or EMBL record's name, description, length and topology, from the lines of its head.

Assemblers, annotators and plasmid editors keep to neither format's columns, so no layout is
required here, and what is missing is left empty.
"""

import re
from typing import NamedTuple

_PLACEHOLDER = re.compile(
    r"(?i)([\W_]*|x{3,}|un(known|assigned|defined|specified)|<unknown.*|n/?a|none|null|tbd)"
    r"(\.\d+)?;?"
)


class Head(NamedTuple):
    accession: str
    """With its version and region."""
    locus: str
    description: str
    length: int | None
    is_protein: bool
    is_circular: bool
    ends_in_length: bool = False
    """Whether the locus name is so long that it runs into the length."""

    def header(self, length: int = 0) -> str:
        """`length` is needed if the name ends in it."""
        locus = self.locus.removesuffix(str(length)) if self.ends_in_length else self.locus
        name = self.accession or "_".join(locus.split())
        return f"{name} {self.description}" if name.strip(".") else ""


def genbank_head(text: str) -> Head:
    def field(name: str) -> str:
        found = re.search(rf"(?m)^{name}\b(.*(?:\n {{12}}.*)*)", text)
        return " ".join(found[1].split()) if found else ""

    line = field("LOCUS")[:1000]
    apart = re.fullmatch(r"(?i)(.* |)(\d[\d,]{0,17}) ?(bp|aa|rc)\b(.*)", line)
    fused = None if apart else re.fullmatch(r"(?i)(.*\d) (bp|aa|rc)\b(.*)", line)
    locus, _, rest = line.partition(" ")
    if found := apart or fused:
        locus, rest = found[1].strip(), " ".join(found.groups()[-2:])
    accession = _first_real(*(field(name).partition(" ")[0] for name in ("VERSION", "ACCESSION")))
    return Head(
        accession=accession and accession + _region(field("ACCESSION")),
        locus=locus,
        description=field("DEFINITION").removesuffix("."),
        length=int(apart[2].replace(",", "")) if apart else None,
        is_protein=bool(found) and rest.lower().startswith("aa"),
        is_circular="circular" in rest.lower(),
        ends_in_length=bool(fused) and not accession,
    )


def embl_head(text: str) -> Head:
    def field(name: str) -> str:
        return " ".join(" ".join(re.findall(rf"(?m)^{name}[ \t]+(?![ \t*])(.*)", text)).split())

    line = field("ID")[:1000]
    size = re.search(r"(?i)\b(\d{1,18}) (bp|aa)\b", f"{line.partition(';')[2]} {field('SQ')[:99]}")
    # Until 2006 an entry had a name of its own, which its class followed.
    locus = re.sub(r"(?i) (standard|preliminary|unannotated)$", "", line.partition(";")[0].strip())
    locus = _first_real(locus)
    if line.count(";") == 6 and locus:
        version = re.search(r"; ?SV (\d+)", line)
        accession = "_".join(locus.split()) + (f".{version[1]}" if version else "")
    else:
        accession = _first_real(*(re.split("[; ]", field(name))[0] for name in ("SV", "AC")))
    # A submission to ENA names its entry so. The underscore is not part of the name.
    submitted = re.search(r"(?m)^AC[ \t]+\*[ \t]+_?([^\s;]+)", text)
    return Head(
        accession=accession,
        locus=submitted[1] if submitted else locus,
        description=field("DE"),
        length=int(size[1]) if size else None,
        is_protein=bool(size and size[2].lower() == "aa"),
        is_circular="circular" in line.partition(";")[2].lower(),
    )


def _first_real(*names: str) -> str:
    return next((name for name in names if not _PLACEHOLDER.fullmatch(name)), "")


def _region(accession_line: str) -> str:
    """As NCBI names a part in FASTA: ":5001-5320", or ":c5320-5001" on the minus strand."""
    region = accession_line.partition("REGION:")[2][:1000]
    ranges = re.findall(r"(\d+)\.\.>?(\d+)", region)
    if "complement" in region:
        names = [f"c{end}-{start}" for start, end in reversed(ranges)]
    else:
        names = [f"{start}-{end}" for start, end in ranges]
    return ":" + ",".join(names) if names else ""
