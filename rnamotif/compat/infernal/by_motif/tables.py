"""The layouts of Infernal's hit tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rnamotif.compat.infernal.by_motif.ranking import Overlap, Row, overlaps
from rnamotif.formats.hits.tblout import COLUMNS, PASSES, heading, line, uncommented

_ITEMS = list(COLUMNS.items())
_MARKED = {
    "idx": "<4",
    **dict(_ITEMS[:4]),
    "clan name": "<9",
    **dict(_ITEMS[4:-2]),
    "inc": "^3",
    "olp": "^3",
    **dict.fromkeys(("anyidx", "afrct1", "afrct2", "winidx", "wfrct1", "wfrct2"), ">6"),
}


@dataclass(frozen=True)
class Table:
    is_scan: bool
    """For cmscan a model is the target, and for cmsearch a sequence."""
    is_marked: bool = False
    has_lengths: bool = False
    """Infernal 1.1.5 added the model's and the sequence's."""
    within_clans: bool = False
    skips_overlaps: bool = False

    @cached_property
    def _columns(self) -> dict[str, str]:
        lengths = dict.fromkeys(("mdl len", "seq len") * self.has_lengths, ">7")
        return (_MARKED if self.is_marked else dict(_ITEMS[:-1])) | lengths | dict(_ITEMS[-1:])

    def head(self) -> str:
        return heading(self._columns)

    def lines(self, rows: Sequence[Row]) -> Iterator[str]:
        """For one query."""
        marks = overlaps(rows, self.within_clans) if self.is_marked else [Overlap()] * len(rows)
        for number, (row, overlap) in enumerate(zip(rows, marks, strict=True), 1):
            if self.skips_overlaps and overlap.mark == "=":
                continue
            model, sequence = (row.model, row.accession or "-"), (row.sequence, "-")
            target, *names = (*model, *sequence) if self.is_scan else (*sequence, *model)
            values = (uncommented(target), *names, *_values(row))
            if self.is_marked:
                marked = overlap.mark, *_rivals(rows, row, overlap)
                values = (number, target, *names, row.clan or "-", *_values(row), *marked)
            values += (row.model_length, row.sequence_length) * self.has_lengths
            about = row.model_description if self.is_scan else row.description
            yield line(self._columns, *values, about or "-")


def closing(settings: Mapping[str, str]) -> str:
    lines = (f"# {name + ':':<17}{' '.join(value.split())}\n" for name, value in settings.items())
    return f"#\n{''.join(lines)}# [ok]\n"


def _values(row: Row) -> tuple[object, ...]:
    return (
        *("cm", row.model_from, row.model_to, row.five, row.three, row.strand),
        *(row.cut or "no", PASSES[row.cut], f"{row.gc:.2f}", "0.0", f"{row.bits:.1f}"),
        *(f"{row.evalue:.2g}", "!" if row.is_included else "?"),
    )


def _rivals(rows: Sequence[Row], row: Row, overlap: Overlap) -> tuple[object, ...]:
    def about(index: int | None) -> tuple[object, ...]:
        if index is None:
            return ("-",) * 3
        shared = row.shared_with(rows[index])
        return index + 1, f"{shared / row.length:.3f}", f"{shared / rows[index].length:.3f}"

    is_same = overlap.winner is not None and overlap.winner == overlap.best
    return *about(overlap.best), *(('"',) * 3 if is_same else about(overlap.winner))
