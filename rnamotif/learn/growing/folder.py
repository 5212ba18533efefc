"""The folder of a growing family: its results, and what a killed run resumes from."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rnamotif.errors import Notify, OutputError
from rnamotif.formats.hits import tsv
from rnamotif.formats.hits.style import GENE_COLUMNS, Style
from rnamotif.formats.hits.target import open_output, reporting
from rnamotif.learn.growing.family import Family
from rnamotif.learn.growing.report import report
from rnamotif.learn.growing.rounds import Finding
from rnamotif.learn.growing.state import State
from rnamotif.runtime.overwriting import will_write

STATE = "state.json"
RESULTS = "family.sto", "family.des", "hits.tsv", "set_aside.tsv", "report.html"


class Folder:
    def __init__(self, path: Path) -> None:
        self._path = path
        if path.exists() and not path.is_dir():
            raise OutputError(f"{path} is a file, and grow writes a folder")
        will_write(*(path / name for name in (STATE, *RESULTS)))
        taken = [name for name in RESULTS if (path / name).exists()]
        if taken and not (path / STATE).exists():
            raise OutputError(f"{path / taken[0]} is not from grow. Choose another folder")

    def resumed(self, inputs: str, rounds: int, notify: Notify) -> State | None:
        """The state before the round that was under way or last, if the inputs are the same."""
        try:
            saved = json.loads((self._path / STATE).read_bytes())
            if saved["inputs"] != inputs:
                notify(f"{self._path} was grown from other inputs or options, so it starts again")
            elif len((state := State.from_data(saved["state"])).rounds) < rounds:
                return state
        except FileNotFoundError:
            pass
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            notify(f"{self._path / STATE} is damaged, so the family is grown again")
        return None

    def save(self, inputs: str, state: State) -> None:
        """Results that an earlier run left are outdated by it."""
        with reporting(str(self._path)):
            self._path.mkdir(parents=True, exist_ok=True)
            for name in RESULTS:
                (self._path / name).unlink(missing_ok=True)
        self._write(STATE, [json.dumps({"inputs": inputs, "state": state.as_data()})])

    def finish(self, family: Family) -> None:
        texts = (
            [family.stockholm],
            [family.descriptor],
            _table(family, family.members, "round"),
            _table(family, family.set_aside, "reason"),
            report(family),
        )
        for name, pieces in zip(RESULTS, texts, strict=True):
            self._write(name, pieces)

    def _write(self, name: str, pieces: Iterable[str]) -> None:
        with open_output(self._path / name) as sink:
            sink.write("".join(pieces).encode(errors="replace"))


def _table(family: Family, findings: Sequence[Finding], column: str) -> Iterator[str]:
    """A search's columns, then one of the locus, then the optional ones."""
    style = Style([family.motif])
    names = "evalue", *GENE_COLUMNS * family.is_annotated
    extras = style._replace(extras=names, is_annotated=family.is_annotated)
    header, *rows = tsv.render(([finding.hit] for finding in findings), style)
    yield "\t".join([header[:-1], column, *extras.extras]) + "\n"
    for row, (hit, locus, _) in zip(rows, findings, strict=True):
        yield f"{row[:-1]}\t{getattr(locus, column)}{extras.columns(hit)}\n"
