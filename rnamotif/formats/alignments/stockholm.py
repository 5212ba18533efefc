"""Stockholm, with the annotation that Rfam gives a family."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import isfinite

from rnamotif.formats.alignments.alignment import GAPS, Alignment
from rnamotif.formats.alignments.brackets import layered, majority, parsed
from rnamotif.formats.alignments.rows import (
    Line,
    Record,
    check_names,
    check_width,
    checked,
    joined,
    unpaired,
)
from rnamotif.formats.sequences.encoding import visible
from rnamotif.formats.sequences.stream import Fault

_SCORE = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(?=$|[\s;])", re.ASCII)
_MISSPELT = re.compile(r"#\s*=?\s*G[CR]\s*(SS_?cons|SS)\s+\S*[(<]\S*$", re.IGNORECASE)
_THRESHOLDS = "GA", "TC", "NC"


def is_in(lines: list[Line]) -> bool:
    return any(re.match(r"#\s*STOCKHOLM|#=G[CFRS]\s", line.text) for line in lines)


def records(lines: list[Line]) -> Iterator[Record]:
    record: list[Line] = []
    for line in lines:
        if re.match(r"#\s*STOCKHOLM", line.text) and _has_rows(record):
            raise Fault("a new alignment starts, but no '//' ends the one before", line.number)
        record.append(line)
        if line.text == "//":
            yield Record(record)
            record = []
    if _has_rows(record) or any(re.match(r"#\s*STOCKHOLM|#=", line.text) for line in record):
        raise Fault("no '//' ends the alignment: is the file cut short?", record[-1].number)


def _has_rows(lines: Iterable[Line]) -> bool:
    return any(not line.text.startswith("#") for line in lines)


def alignment(record: list[Line], name: str) -> Alignment:
    rows: dict[str, list[Line]] = defaultdict(list)
    layers: dict[str, list[Line]] = defaultdict(list)
    own: dict[str, list[Line]] = defaultdict(list)
    facts: dict[str, list[str]] = defaultdict(list)
    reference: list[Line] = []
    for number, text in record[:-1]:
        match text.split():
            case ["#=GF", tag, *words]:
                facts[tag].append(visible(" ".join(words)))
            # Not Rfam's SS_cons2, which is an alternative fold.
            case ["#=GC", tag, *words] if tag == "SS_cons" or tag.startswith("SS_cons_"):
                layers[tag].append(Line(number, "".join(words)))
            case ["#=GC", "RF", *words]:
                reference.append(Line(number, "".join(words)))
            case ["#=GR", row_id, "SS", *words]:
                own[row_id].append(Line(number, "".join(words)))
            # These would pass for comments, and the alignment for one without a structure.
            case _ if _MISSPELT.match(text):
                raise Fault("expected '#=GC SS_cons', spelled so", number)
            case _ if text.startswith("#"):
                pass
            case [row_id, letters]:
                rows[row_id].append(Line(number, letters))
            case _:
                raise Fault("expected a name and its aligned letters, as two words", number)
    if not rows:
        raise Fault("the alignment has no sequences", record[-1].number)
    nested = [parsed(layers.pop("SS_cons"))] if "SS_cons" in layers else []
    if own and not nested:
        voters = [joined(rows[row_id]) for row_id in own if row_id in rows]
        nested = [majority([*map(parsed, own.values())], voters)]
    structure = layered([*nested, *map(parsed, layers.values())] or [unpaired(rows)])
    check_names(rows, structure)
    family = _annotated(checked(" ".join(facts["ID"]) or name, rows, structure), facts)
    remarks = tuple(it.text for it in record if it.text.startswith(("#=GF", "#=GS")))
    family = replace(family, markup=_markup(record, family), remarks=remarks)
    if not reference:
        return family
    check_width("the RF line", reference, structure)
    columns = tuple(column for column, mark in enumerate(joined(reference)) if mark not in GAPS)
    return replace(family, reference=columns or None)


def _markup(record: list[Line], family: Alignment) -> dict[str, str]:
    """Of the rows, only those that reading has changed."""
    pieces: dict[str, list[str]] = defaultdict(list)
    for _, text in record[:-1]:
        if text.startswith(("#=GC", "#=GR")) or not text.startswith("#"):
            *label, marks = text.split()
            pieces[" ".join(label)].append(marks)
    lines = ((label, "".join(marks)) for label, marks in pieces.items())
    rows, columns = dict(zip(family.ids, family.rows, strict=True)), len(family.rows[0])
    return {label: it for label, it in lines if len(it) == columns and it != rows.get(label)}


def _annotated(family: Alignment, facts: dict[str, list[str]]) -> Alignment:
    scores = {tag: _score(facts[tag][0]) for tag in _THRESHOLDS if facts[tag]}
    ignored = (
        f"'#=GF {tag} {facts[tag][0]}' is ignored: expected a number of bits, such as 25.5"
        for tag, score in scores.items()
        if score is None
    )
    terms = (re.match(r"SO[;:]\s*(?:SO:)?([0-9]{7})\b", link) for link in facts["DR"])
    return replace(
        family,
        description=" ".join(facts["DE"]),
        accession=" ".join(facts["AC"]),
        authors=tuple(author.partition(";")[0] for author in facts["AU"]),
        rna_type=" ".join(facts["TP"]).rstrip("; "),
        clan=next(iter(facts["CL"]), "").rstrip("; "),
        gathering=scores.get("GA"),
        trusted=scores.get("TC"),
        noise=scores.get("NC"),
        ontology=next((f"SO:{term[1]}" for term in terms if term), ""),
        notes=(*family.notes, *ignored),
    )


def _score(text: str) -> float | None:
    """Pfam's style has a second number, for a domain."""
    found = _SCORE.match(text)
    return float(found[0]) if found and isfinite(float(found[0])) else None
