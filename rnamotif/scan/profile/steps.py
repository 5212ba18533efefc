"""What a band's tables can hold of a motif, and the order in which they take it.

The steps follow the motif's nesting. For `a ( b ) c` they are: nothing; c; nothing; b; the helix
around b; that joined to c; a. What they cannot hold exactly is *loose*: a span, or an element that
counts its errors. They leave it out or take it as a free spacer, so their costs are never too high.
"""

from rnamotif.motif import nesting
from rnamotif.motif.alphabet import ANY
from rnamotif.motif.model import Close, Element, Helix, Motif, Spacer, String
from rnamotif.motif.seed_scores import has_fixed_positions
from rnamotif.scan.profile import structs
from rnamotif.scan.profile.structs import NONE, Step


class Steps:
    def __init__(self, motif: Motif) -> None:
        self._motif = motif
        held = {it.name: it for it in motif.elements if _is_priced_by_position(it)}
        for index, arm in motif.arm_of.items():
            # Only the step of its own helix can leave an arm out.
            if arm.name not in held:
                held.pop(motif.parts[index].name, None)
        # Helices with gaps come first: no knot can have any.
        helices = [it for it in held.values() if isinstance(it, Helix)]
        helices.sort(key=lambda it: (not it.gaps, -len(it.columns)))
        levels = nesting.levels({it.name: motif.interval(it.name) for it in helices})
        self.knots = [it.name for it in helices if levels[it.name] and not it.gaps]
        self.loose = {it.name for it in motif.elements} - held.keys()
        self.loose |= {it.name for it in helices if levels[it.name] and it.gaps}
        self.steps: list[Step] = []
        self._stretch(0, len(motif.parts))

    def kind_of(self, index: int) -> int:
        part = self._motif.parts[index]
        if part.name in self.loose or isinstance(part, Spacer):
            return structs.SPACER
        if part.name in self.knots:
            return structs.KNOT_CLOSE if isinstance(part, Close) else structs.KNOT_OPEN
        if isinstance(part, String):
            return structs.STRING
        return structs.CLOSE if isinstance(part, Close) else structs.HELIX

    def _add(self, kind: int, first: int, last: int, inner: int = NONE, other: int = NONE) -> int:
        self.steps.append(Step(kind, first, last, inner, other))
        return len(self.steps) - 1

    def _stretch(self, first: int, last: int) -> int:
        """The step for the parts between two boundaries. It grows from the right."""
        rest, edge = NONE, last
        while edge > first:
            if (kind := self.kind_of(edge - 1)) == structs.CLOSE:
                opening = self._motif.boundaries[self._motif.parts[edge - 1].name][0]
                arm = self._add(structs.HELIX, opening, edge, self._stretch(opening + 1, edge - 1))
                rest = arm if rest == NONE else self._add(structs.JOIN, opening, last, arm, rest)
                edge = opening
            else:
                inner = self._add(structs.EMPTY, last, last) if rest == NONE else rest
                rest, edge = self._add(kind, edge - 1, last, inner), edge - 1
        return self._add(structs.EMPTY, last, last) if rest == NONE else rest


def _is_priced_by_position(element: Element) -> bool:
    """Whether it is a spacer, or each of its positions costs as its worst reading does, by itself.

    A limit on errors is shared by all positions. And where a position has several kinds of cost,
    an ambiguous letter pays the worst of each kind.
    """
    if not (isinstance(element, String | Helix) and has_fixed_positions(element)):
        return isinstance(element, Spacer)
    if isinstance(element, Helix) and element.close_mismatch_is_mispair:
        return False
    if element.gaps:
        return True
    costs = [element.mismatches * element.mismatch_cost]
    if isinstance(element, String):
        costs.append(any(it.costs for it in element.letters))
        is_counted = 0 < element.mismatches < sum(it.code != ANY for it in element.letters)
    else:
        costs += element.mispairs * element.mispair_cost, any(it.costs for it in element.columns)
        is_counted = bool(element.mismatches or element.wobble_cost)
        is_counted |= 0 < element.mispairs < len(element.columns)
    return not is_counted and sum(map(bool, costs)) < 2
