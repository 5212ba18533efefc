"""A motif of a library, whose elements are read only when somebody needs them."""

from collections.abc import Callable, Mapping
from dataclasses import astuple, fields
from typing import Any

from rnamotif.motif.model import Motif

LAZY_FIELDS = ("parts", "spans", "sites", "labels")
HEAD_FIELDS = tuple(it.name for it in fields(Motif) if it.name not in LAZY_FIELDS)


class _Lazy:
    """Stands for a field until its first use, after which the instance has the value."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, motif: "StoredMotif | None", owner: type) -> Any:
        if motif is None:
            return self
        parsed = motif.parsed()
        vars(motif).update({name: getattr(parsed, name) for name in LAZY_FIELDS})
        return vars(motif)[self._name]


class StoredMotif(Motif):
    """A copy made by `dataclasses.replace` has all its fields, and no text or digest."""

    parts, spans, sites, labels = _Lazy(), _Lazy(), _Lazy(), _Lazy()
    text: str = ""
    """Its own descriptor."""
    digest: str = ""
    """Of the text."""
    _parse: Callable[[str], Motif]

    @classmethod
    def of(
        cls, head: Mapping[str, Any], text: str, digest: str, parse: Callable[[str], Motif]
    ) -> "StoredMotif":
        motif = object.__new__(cls)
        vars(motif).update(head, text=text, digest=digest, _parse=parse)
        return motif

    def parsed(self) -> Motif:
        """The whole motif, which is not kept."""
        return self._parse(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Motif) and astuple(self) == astuple(other)

    __hash__ = Motif.__hash__


def digest_of(motif: Motif) -> str:
    """Empty unless it comes from a library, unchanged."""
    return motif.digest if isinstance(motif, StoredMotif) else ""
