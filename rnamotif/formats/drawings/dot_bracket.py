"""Reads dot-bracket structures."""

from rnamotif.motif.model import BRACKETS

Pair = tuple[int, int]

SMALLEST_LOOP = 3


def base_pairs(structure: str, brackets: str = BRACKETS[0]) -> list[Pair]:
    """The pairs written with one kind of bracket, inner before outer. They do not cross."""
    pairs, waiting = [], []
    for index, symbol in enumerate(structure):
        if symbol == brackets[0]:
            waiting.append(index)
        elif symbol == brackets[1]:
            pairs.append((waiting.pop(), index))
    return pairs


def crossing_pairs(structure: str) -> list[Pair]:
    """Those of pseudoknots: all that are not in round brackets."""
    used = (brackets for brackets in BRACKETS[1:] if brackets[0] in structure)
    return [pair for brackets in used for pair in base_pairs(structure, brackets)]


def dot_bracket(length: int, pairs: list[Pair]) -> str:
    symbols = ["."] * length
    for five, three in pairs:
        symbols[five], symbols[three] = "()"
    return "".join(symbols)
