"""A Biopython alignment, as the lines of Stockholm that hold the same."""

from typing import Any

from rnamotif.formats.alignments.rows import Line

_COLUMN_TAGS = {
    "secondary_structure": "SS_cons",
    "reference_annotation": "RF",
    # These are the names in Bio.Align's newer class.
    "consensus secondary structure": "SS_cons",
    "reference coordinate annotation": "RF",
}


def is_alignment(given: object) -> bool:
    return hasattr(given, "column_annotations") or hasattr(given, "coordinates")


def as_stockholm(alignment: Any) -> list[Line]:
    texts = []
    for number, record in enumerate(getattr(alignment, "sequences", alignment)):
        row = alignment[number]
        # Its ids may repeat, or hold what Stockholm would take for markup.
        row_id = f"{number + 1}|{'_'.join(str(getattr(record, 'id', '')).split())}"
        texts.append(f"{row_id} {getattr(row, 'seq', row)}")
        if own := getattr(row, "letter_annotations", {}).get("secondary_structure"):
            texts.append(f"#=GR {row_id} SS {''.join(own)}")
    for key, marks in getattr(alignment, "column_annotations", {}).items():
        if tag := _COLUMN_TAGS.get(key, key[3:] if key.startswith("GC:") else ""):
            texts.append(f"#=GC {tag} {''.join(marks)}")
    return [Line(0, text) for text in (*texts, "//")]
