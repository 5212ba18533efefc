"""The `report` line, which names a stretch of a hit: read, and written back."""

from collections.abc import Mapping, Sequence

from rnamotif.descriptors.lines import Line, quoted
from rnamotif.descriptors.multiplexes import position
from rnamotif.motif.model import Element, Label

USAGE = "report NAME POSITION ..."
RESERVED = frozenset(
    [
        "seq_id",
        "start",
        "end",
        "strand",
        "motif",
        "cost",
        "sequence",
        "structure",
        "evalue",
        "energy",
        "bits",
        "score",
        "partial",
        "isotype",
        "id",
        "name",
        "parent",
        "target",
        "product",
        "dbxref",
        "accession",
        "start_range",
        "end_range",
    ]
)
"""The output has columns or attributes of these names."""


def read(
    lines: Sequence[tuple[Line, list[str]]], known: Mapping[str, Element]
) -> tuple[Label, ...]:
    labels: dict[str, Label] = {}
    for line, (name, *places) in lines:
        if not (name.isascii() and name.replace("-", "_").isidentifier() and name[0].islower()):
            raise line.error(
                f"{quoted(name)} cannot name a column of the output",
                "Use letters, digits, - and _, and start with a small letter.",
            )
        if name.lower() in RESERVED or name in labels or name.endswith("_at"):
            raise line.error(f"the output has {quoted(name)} already", "Choose another name.")
        if len(places) > 2:
            raise line.error(
                f"{quoted(places[2])} is one word too many", "Write: report NAME FIRST LAST"
            )
        ends = [position(line, place, known, may_be_whole=True) for place in places]
        labels[name] = Label(name, ends[0], ends[-1])
    return tuple(labels.values())


def label_line(label: Label) -> str:
    return " ".join(["report", label.name, *map(str, dict.fromkeys([label.first, label.last]))])
