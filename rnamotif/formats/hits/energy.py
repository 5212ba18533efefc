"""The free energy of a hit's fold, by ViennaRNA."""

from collections.abc import Iterable, Iterator

from rnamotif.errors import RnamotifError
from rnamotif.formats.drawings.dot_bracket import SMALLEST_LOOP, base_pairs, dot_bracket
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import CANONICAL


def with_energies(batches: Iterable[list[Hit]]) -> Iterator[list[Hit]]:
    """Fills in `Hit.energy`. Without ViennaRNA it raises when called, before any scan."""
    try:
        import RNA
    except ImportError:
        raise RnamotifError(
            '--energy needs ViennaRNA: run pip install ".[vienna]" in rnamotif\'s source folder'
        ) from None
    model = RNA.md()

    def fill(batch: list[Hit]) -> list[Hit]:
        for hit in batch:
            # ViennaRNA knows its special loops, such as UUCG, only with U.
            fold = RNA.fold_compound(hit.sequence.replace("T", "U"), model, RNA.OPTION_EVAL_ONLY)
            hit.energy = round(fold.eval_structure(scorable(hit.sequence, hit.structure)), 2)
        return batch

    return map(fill, batches)


def scorable(sequence: str, structure: str) -> str:
    """Opens the pairs that the nearest-neighbour model has no energy for: those of crossing
    helices, those that are not A-U, C-G or G-U, and those around too small a loop."""
    kept = [
        (five, three)
        for five, three in base_pairs(structure)
        if three - five > SMALLEST_LOOP and sequence[five] + sequence[three] in CANONICAL
    ]
    return dot_bracket(len(sequence), kept)
