"""What is drawn: a chain of nucleotides, for a hit or for a typical instance of a motif."""

from collections.abc import Sequence
from itertools import accumulate, count, cycle, groupby, pairwise
from typing import NamedTuple

from rnamotif.motif.alphabet import ANY, CODES, LETTERS
from rnamotif.motif.hit import INSERTED, MATCHED, Hit
from rnamotif.motif.model import (
    BRACKETS,
    Close,
    Duplex,
    Helix,
    Motif,
    Multiplex,
    Part,
    Spacer,
    Strand,
    String,
)

ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"

_LONGEST_RUN = 24
_KEPT_AT_ENDS = 5
_SLACK_SHOWN = 4
_CONSERVED = 2
"""A base is drawn when every other costs at least this much more."""

_HELIX_COLORS = ("#2f6fd6", "#17946b", "#8a52c9", "#0e92ad", "#c2479b", "#5f8f1f", "#5560b8")
_STRING_COLORS = ("#c47f00", "#a8682e")
_SPACER_COLOR = "#76808f"


class Tie(NamedTuple):
    """What joins nucleotides that brackets cannot: a layer of a multiplex, or a site."""

    multiplex: str | None
    number: int


class Nucleotide(NamedTuple):
    letter: str
    symbol: str
    """In dot-bracket notation. A mispair keeps its brackets, and has a mark."""
    element: str
    mark: str = MATCHED
    optional: bool = False
    hidden: int = 0
    """The nucleotides that an ellipsis stands for."""
    ties: tuple[Tie, ...] = ()
    position: int | None = None
    """In a motif, its number among those that are not of a spacer."""


def colors(motif: Motif) -> dict[str, str]:
    paired = cycle(_HELIX_COLORS)
    palettes = {
        Helix: paired,
        Multiplex: paired,
        Duplex: paired,
        String: cycle(_STRING_COLORS),
        Spacer: cycle([_SPACER_COLOR]),
    }
    return {element.name: next(palettes[type(element)]) for element in motif.elements}


def hit_nucleotides(hit: Hit) -> list[Nucleotide]:
    """What a cut hit lacks is there as N, so that the rest keeps its shape."""
    hit, nucleotides = hit.uncut, []
    for part, left, right in zip(hit.model.parts, hit.boundaries, hit.boundaries[1:], strict=False):
        symbol = _symbol(hit.model, part)
        for letter, mark in zip(hit.sequence[left:right], hit.marks[left:right], strict=True):
            nucleotides.append(
                Nucleotide(_rna(letter), "." if mark == INSERTED else symbol, part.name, mark)
            )
    return _shorten(_tied(nucleotides, hit.model, hit.boundaries))


def motif_nucleotides(motif: Motif) -> list[Nucleotide]:
    """Every position of every pattern, and each spacer at one of its ideal lengths."""
    numbers = count()
    nucleotides = [
        Nucleotide(
            _rna(LETTERS[code]),
            _symbol(motif, part),
            part.name,
            optional=optional,
            position=None if isinstance(part, Spacer) else next(numbers),
        )
        for part in motif.parts
        for code, optional in _positions(part)
    ]
    boundaries = [0, *accumulate(len(_positions(part)) for part in motif.parts)]
    return _shorten(_tied(nucleotides, motif, boundaries))


def _tied(
    nucleotides: list[Nucleotide], motif: Motif, boundaries: Sequence[int]
) -> list[Nucleotide]:
    ties: list[tuple[int, Tie]] = []
    for part, (left, right) in zip(motif.parts, pairwise(boundaries), strict=True):
        if isinstance(part, Multiplex | Strand):
            places = range(left, right)[:: -1 if part.is_backward else 1]
            ties += [(place, Tie(part.name, layer)) for layer, place in enumerate(places)]
    for number, site in enumerate(motif.sites):
        for boundary, offset in map(motif.locate, site.positions):
            ties.append((boundaries[boundary] + offset, Tie(None, number)))
    for place, tie in ties:
        nucleotides[place] = nucleotides[place]._replace(ties=(*nucleotides[place].ties, tie))
    return nucleotides


def tied_pairs(nucleotides: Sequence[Nucleotide]) -> list[tuple[int, int, Tie]]:
    """The nucleotides of each tie, joined one to the next from 5' to 3'."""
    members: dict[Tie, dict[int, None]] = {}
    for index, nucleotide in enumerate(nucleotides):
        for tie in nucleotide.ties:
            members.setdefault(tie, {})[index] = None
    return [(i, j, tie) for tie, indices in members.items() for i, j in pairwise(indices)]


def _rna(letter: str) -> str:
    return "U" if letter == "T" else letter


def _symbol(motif: Motif, part: Part) -> str:
    if isinstance(part, Helix | Close):
        return BRACKETS[motif.bracket_levels[part.name]][isinstance(part, Close)]
    return part.symbol if isinstance(part, Multiplex | Strand) else "."


def _positions(part: Part) -> list[tuple[int, bool]]:
    """Each position's code, and whether it is optional."""
    if isinstance(part, Spacer):
        length = part.length
        shown = max(min(length.ideal_high, length.ideal_low + _SLACK_SHOWN), min(length.high, 1))
        return [(ANY, index >= length.low) for index in range(shown)]
    if isinstance(part, String):
        return [(_favoured(x.code, x.costs), x.optional) for x in part.letters]
    if isinstance(part, Multiplex | Strand):
        multiplex, index = (
            (part, 0) if isinstance(part, Multiplex) else (part.multiplex, part.index)
        )
        code = sum({CODES[bases[index]] for bases in multiplex.pairs})
        layers = [(code, layer >= part.extent[0]) for layer in range(part.extent[1])]
        return layers[::-1] if part.is_backward else layers
    if isinstance(part, Helix):
        return [
            (
                _favoured(x.five, x.costs and [min(x.costs[4 * b : 4 * b + 4]) for b in range(4)]),
                x.optional,
            )
            for x in part.columns
        ]
    return [
        (_favoured(x.three, x.costs and [min(x.costs[b::4]) for b in range(4)]), x.optional)
        for x in reversed(part.helix.columns)
    ]


def _favoured(code: int, costs: Sequence[int] | None) -> int:
    """The pattern's letter or, where that is N, the one or two bases that costs favour."""
    if code != ANY or not costs:
        return code
    cheap = sum(1 << base for base in range(4) if costs[base] < min(costs) + _CONSERVED)
    return cheap if cheap.bit_count() <= 2 else ANY


def _shorten(nucleotides: list[Nucleotide]) -> list[Nucleotide]:
    """Replaces the middle of each long unpaired run with an ellipsis."""
    kept = []
    for (symbol, element, ties), group in groupby(
        nucleotides, lambda nucleotide: (nucleotide.symbol, nucleotide.element, nucleotide.ties)
    ):
        run = list(group)
        if symbol == "." and not ties and len(run) > _LONGEST_RUN:
            middle = Nucleotide(ELLIPSIS, ".", element, hidden=len(run) - 2 * _KEPT_AT_ENDS)
            run[_KEPT_AT_ENDS:-_KEPT_AT_ENDS] = [middle]
        kept += run
    return kept
