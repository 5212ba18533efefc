"""A motif that was translated from another program's language, and is searched by its rules.

The core of the package knows such a motif only through this class, so it need not import the code
that imitates the other program.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from rnamotif.errors import DescriptorError
from rnamotif.motif.model import Motif

if TYPE_CHECKING:
    from rnamotif.scan.options import ScanOptions
    from rnamotif.scan.searcher import Searcher


@dataclass(frozen=True, kw_only=True)
class TranslatedMotif(Motif):
    """It has every placement that the original has, and may have more."""

    omitted: tuple[str, ...]
    """The constraints of the original that our model cannot hold, in words."""
    searcher: "Callable[[Any, ScanOptions], Searcher] | None" = field(default=None, compare=False)
    """Makes the searcher that also applies those constraints, and gives each hit a `score`."""

    @property
    def original_text(self) -> str:
        raise NotImplementedError


def omitted_constraints(motif: Motif) -> str:
    """Lists, in words, what a motif lacks of the descriptor that it was translated from."""
    return "; ".join(motif.omitted) if isinstance(motif, TranslatedMotif) else ""


def has_scores(motifs: Sequence[Motif]) -> bool:
    return any(isinstance(motif, TranslatedMotif) for motif in motifs)


def refuse_chance_rates(motif: Motif) -> None:
    """Chance rates come from the motif alone, so they would be too high for the original."""
    if omitted := omitted_constraints(motif):
        raise DescriptorError(
            f"chance rates of {motif.name} cannot take account of this: {omitted}.\n"
            'Use "rnamotif convert" for a motif without it, or search a shuffled genome.'
        )
