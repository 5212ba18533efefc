"""A file of covariance models, with what is made from it once and then kept in the cache."""

import hashlib
import lzma
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from rnamotif.compat.infernal.model import Summary
from rnamotif.compat.infernal.packing import opens_with_a_model, plain_form
from rnamotif.descriptors import library
from rnamotif.errors import DescriptorError, RnamotifError
from rnamotif.formats.hits.target import reporting
from rnamotif.motif.limits import MAX_NAME
from rnamotif.motif.stored import StoredMotif
from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.jit import cache
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.runtime.overwriting import will_read

FEWEST_IN_LIBRARY = 50
"""From this many models on, their seeds are set for their cutoffs and share an index."""
FEWEST_FOR_PROCESSES = 6
"""Fewer models are converted before a worker process would have started."""
_FAMILY_FIELDS = "rna_type", "ontology", "clan", "domains", "product", "isotype"


def converted(data: bytes, label: str) -> list[StoredMotif]:
    """Returns a motif for each model in `data`. `label` names the file in messages."""
    return ModelFile(data, label).motifs(usable_cores())


class ModelFile:
    def __init__(self, data: bytes, label: str, path: Path | None = None) -> None:
        self._data, self._label, self._path = data, label, path
        self._digest = hashlib.sha256(data).digest()

    @staticmethod
    def locate(name: str) -> Path | None:
        """Looks where Infernal does: also for a pressed file, and in the folders of $RFAMDB."""
        folders = ["", *os.environ.get("RFAMDB", "").split(":")]
        paths = (Path(folder, name + end) for folder in folders for end in ("", ".i1m"))
        return Path(name) if name == "-" else next(filter(os.path.exists, paths), None)

    @classmethod
    def open(cls, name: str) -> "ModelFile":
        path = cls.locate(name) or Path(name)
        will_read(path)
        try:
            if name == "-":
                return cls(sys.stdin.buffer.read(), "standard input")
            return cls(path.read_bytes(), str(path), path if path.is_file() else None)
        except OSError as error:
            raise DescriptorError(f"cannot read the models {name}: {error.strerror}") from None

    @property
    def holds_models(self) -> bool:
        """An empty file counts as one of models, whose reader says that there is none."""
        return not self._data.strip() or opens_with_a_model(self._data)

    @property
    def read_once(self) -> bytes | None:
        """The contents, if they came from a pipe, which cannot be read again."""
        return None if self._path else self._data

    @cached_property
    def summaries(self) -> list[Summary]:
        """Making these reads the whole file, so a fault near its end is told at once."""
        name = entry_name("summaries", self._digest, "rnamotif.compat.infernal.files")
        if stored := cache.read(name):
            return list(pickle.loads(stored))
        from rnamotif.compat.infernal.files import each_model

        summaries = [model.summary for model in each_model(self._data, self._label)]
        cache.write(name, pickle.dumps(summaries))
        return summaries

    @contextmanager
    def on_disk(self) -> Iterator[str]:
        """Gives the name of a file in which Infernal finds each model at its summary's offset."""
        assert self.summaries
        plain = plain_form(self._data)
        # Infernal would take a name that ends in .gz at its word.
        if self._path and self._path.suffix != ".gz" and plain == self._data:
            yield str(self._path.absolute())
            return
        with tempfile.NamedTemporaryFile(prefix="rnamotif-", suffix=".cm") as file:
            with reporting("a copy of the models in TMPDIR"):
                file.write(plain)
                file.flush()
            yield file.name

    def motifs(self, cores: int) -> list[StoredMotif]:
        name = entry_name("models", self._digest, __name__)
        if found := library.stored(name):
            return found
        return library.store(name, ((library.head_of(text), text) for text in self._texts(cores)))

    def _texts(self, cores: int) -> Iterator[str]:
        from rnamotif.compat.infernal.conversion import Task, cached_descriptor_of
        from rnamotif.compat.infernal.files import each_model
        from rnamotif.runtime.jit.loader import loading
        from rnamotif.runtime.processes import map_in_processes
        from rnamotif.runtime.progress import tracked

        with loading("banded", "reader"):
            count = len(self.summaries)
        if count >= FEWEST_IN_LIBRARY:
            print(
                f"rnamotif: converting {count:,} models; later runs start at once", file=sys.stderr
            )
        facts, names = _rfam_facts(), set[str]()

        def tasks() -> Iterator[Task]:
            for model in each_model(self._data, self._label):
                summary = model.summary
                name = stem = _as_word(summary.name)
                number = 1
                while name in names:
                    name = f"{stem[:190]}-{(number := number + 1)}"
                names.add(name)
                summary = summary._replace(
                    name=name,
                    accession=summary.accession and _as_word(summary.accession),
                    description="".join(filter(str.isprintable, summary.description)),
                    offset=0,
                )
                known = facts.get(summary.accession, {})
                yield Task(model._replace(summary=summary), known, count >= FEWEST_IN_LIBRARY)

        cores = cores if count >= FEWEST_FOR_PROCESSES else 1
        try:
            yield from tracked(
                map_in_processes(cached_descriptor_of, tasks(), cores), "Models", count
            )
        except RnamotifError as error:
            raise DescriptorError(f"{self._label}: {error}") from None


def _rfam_facts() -> dict[str, dict[str, str]]:
    """Returns by accession what Rfam says of a family and its model does not hold.

    The bundled library knows most. A table of a later release has the families that it lacks.
    """
    from rnamotif.descriptors import rfam

    table = lzma.decompress(Path(__file__).with_name("rfam_families.tsv.xz").read_bytes()).decode()
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    facts = {accession: {"rna_type": kind, "clan": clan} for accession, kind, clan in rows}
    for family in rfam.families():
        known = {name: value for name in _FAMILY_FIELDS if (value := getattr(family, name))}
        facts[family.accession] = facts.get(family.accession, {}) | known
    return facts


def _as_word(text: str) -> str:
    """Replaces the characters that a descriptor would not read as part of a name."""
    return re.sub(r"[^!-~]|[#=]|\.\.+", "_", text)[:MAX_NAME] or "model"
