"""The `descr` and `sites` sections: settings, the strands that belong together, and lengths."""

from collections.abc import Mapping, Sequence
from typing import Any

from rnamotif.compat.descr.language.model import BACKWARD, Element, Helix, Site, Value
from rnamotif.compat.descr.language.parms import PREFIXES, assigned, evaluate
from rnamotif.compat.descr.language.pattern import UNBOUNDED, Pattern, parse_pattern
from rnamotif.compat.descr.language.syntax import Node
from rnamotif.descriptors.lines import shown, suggestion
from rnamotif.motif.limits import MAX_LENGTH
from rnamotif.motif.model import Pairs

MAX_ELEMENTS = 100

_STRANDS = {"h": ("h5", "h3"), "p": ("p5", "p3"), "t": ("t1", "t2", "t3")}
_STRANDS["q"] = ("q1", "q2", "q3", "q4")
_PAIR_SETS = {"h": "wc", "p": "wc", "t": "tr", "q": "qu"}
_STRICT_ENDS = {0: (False, False), 5: (True, False), 3: (False, True)}
_STRICT_ENDS |= dict.fromkeys((1, 35, 53), (True, True))


class Written:
    """An element with the settings that stand in its own brackets."""

    def __init__(self, node: Node, parms: Mapping[str, Value]) -> None:
        self.node, self.kind = node, str(node.children[0].text)
        if self.kind == "se":
            raise node.error("se stands for any element, and only in the score section")
        self.defaults = _defaults(self.kind, parms)
        self.given: dict[str, Any] = {}
        self.places: dict[str, Node] = {}
        for setting in node.children[1:]:
            name = setting.children[0].text
            if name not in self.defaults:
                hint = suggestion(name, self.defaults, f"It has {', '.join(self.defaults)}.")
                raise setting.error(f"{self.kind} has no setting {shown(name)}. {hint}")
            old = self.given.get(name, self.defaults[name])
            value = assigned(setting, old, {**parms, **self.given})
            if isinstance(value, int | float) and value < 0:
                raise setting.error(f"{name} cannot be negative")
            self.given[name], self.places[name] = value, setting
        if "len" in self.given:
            if self.given.keys() & {"minlen", "maxlen"}:
                raise self.places["len"].error("len cannot be used with minlen or maxlen")
            for name in ("minlen", "maxlen"):
                self.given[name], self.places[name] = self.given["len"], self.places["len"]
        self.tag: str | None = self.given.get("tag")
        self.pattern = self._pattern() if self.given.get("seq") else None
        self.mismatches: int = self.given.get("mismatch", 0) if self.pattern else 0

    def _pattern(self) -> Pattern:
        try:
            pattern = parse_pattern(self.given["seq"])
        except ValueError as error:
            raise self.places["seq"].error(f"in this pattern, {error}") from None
        if self.given.get("mismatch") and not pattern.is_plain:
            raise self.places["mismatch"].error("mismatch needs a seq of one fixed length")
        return pattern


def _defaults(kind: str, parms: Mapping[str, Value]) -> dict[str, Value]:
    prefix = PREFIXES.get(kind[0], kind)
    defaults: dict[str, Value] = {"tag": "", "len": 0, "seq": "", "mismatch": 0, "matchfrac": 1.0}
    defaults |= {name: parms[f"{prefix}_{name}"] for name in ("minlen", "maxlen")}
    if kind[0] in PREFIXES:
        defaults |= {"mispair": 0, "pairfrac": 1.0, "pair": parms[_PAIR_SETS[kind[0]]]}
        defaults |= {name: parms[f"{prefix}_{name}"] for name in ("ends", "strict")}
    return defaults


def structure(written: Sequence[Written]) -> tuple[tuple[Element, ...], tuple[Helix, ...]]:
    for index, each in enumerate(written):
        if each.kind == "ctx" and 0 < index < len(written) - 1:
            raise each.node.error("ctx can only be the first or the last element")
    if all(each.kind == "ctx" for each in written):
        raise written[0].node.error("there must be an element besides ctx")
    elements, helices = {}, []
    for group in _groups(written):
        strands = [written[index] for index in group]
        least, most = _lengths(strands)
        for index, it in zip(group, strands, strict=True):
            elements[index] = Element(it.kind, it.tag, least, most, it.pattern, it.mismatches)
        if len(group) > 1:
            helices.append(_helix(strands, group))
    return tuple(elements[index] for index in range(len(written))), tuple(helices)


def _groups(written: Sequence[Written]) -> list[list[int]]:
    """The strands of each helix, and every other element alone."""
    groups: list[list[int]] = []
    tagged: dict[str, list[int]] = {}
    unclosed: list[list[int]] = []
    for index, each in enumerate(written):
        order = _STRANDS.get(each.kind[0], (each.kind,))
        if each.tag is None and len(order) > 2:
            raise each.node.error("every strand of a triplex or quadruplex needs a tag")
        if each.kind == order[0]:
            if each.tag in tagged:
                raise each.node.error(f"the tag '{shown(each.tag)}' is already in use")
            groups.append([index])
            if each.tag is not None:
                tagged[each.tag] = groups[-1]
            elif len(order) > 1:
                unclosed.append(groups[-1])
            continue
        before = order[order.index(each.kind) - 1]
        group = tagged.get(each.tag) if each.tag is not None else (unclosed or [[]]).pop()
        if not group or written[group[-1]].kind != before:
            which = "untagged" if each.tag is None else f"'{shown(each.tag)}'"
            raise each.node.error(f"this {each.kind} has no {which} {before} to go with")
        group.append(index)
    for group in groups:
        last = written[group[-1]]
        if missing := _STRANDS.get(last.kind[0], ())[len(group) :]:
            raise last.node.error(f"this {last.kind} has no {missing[0]} to go with")
    return groups


def _shared(strands: Sequence[Written], name: str) -> Any:
    """A setting that may stand on any strand, or None."""
    giving = [strand for strand in strands if name in strand.given]
    for strand in giving[1:]:
        if strand.given[name] != giving[0].given[name]:
            raise strand.places[name].error(f"the strands of this helix differ in {name}")
    return giving[0].given[name] if giving else None


def _lengths(strands: Sequence[Written]) -> tuple[int, int]:
    first, most = strands[0], _shared(strands, "maxlen")
    minima = [_shared(strands, "minlen"), *(it.pattern and it.pattern.least for it in strands)]
    least = max((it for it in minima if it is not None), default=first.defaults["minlen"])
    for strand in strands:
        pattern = strand.pattern
        if pattern and pattern.at_start and pattern.at_end and pattern.most < UNBOUNDED:
            if most not in (None, pattern.most):
                cause = f"this seq makes the greatest length {pattern.most}, but it is also {most}"
                raise strand.places["seq"].error(cause)
            most = pattern.most
    most = first.defaults["maxlen"] if most is None else most
    assert isinstance(least, int) and isinstance(most, int)
    if not 0 <= least <= most:
        raise first.node.error(f"the least length, {least}, is not from 0 to the greatest, {most}")
    if first.kind == "ctx" and most > MAX_LENGTH:
        raise first.node.error(f"a flank is above the limit of {MAX_LENGTH:,} letters")
    return least, most


def _helix(strands: Sequence[Written], group: Sequence[int]) -> Helix:
    kind = strands[0].kind[0]

    def setting(name: str) -> Any:
        value = _shared(strands, name)
        return strands[0].defaults[name] if value is None else value

    def place(name: str) -> Node:
        return next((it.places[name] for it in strands if name in it.places), strands[0].node)

    fraction, ends = _shared(strands, "pairfrac"), setting("ends").lower()
    if fraction is not None and _shared(strands, "mispair") is not None:
        raise place("pairfrac").error("pairfrac cannot be used with mispair")
    if fraction is not None and fraction > 1:
        raise place("pairfrac").error("pairfrac must be from 0 to 1")
    if ends not in ("pp", "pm", "mp", "mm"):
        raise place("ends").error("ends must be 'pp', 'pm', 'mp' or 'mm', in single quotes")
    if setting("strict") not in _STRICT_ENDS:
        raise place("strict").error("strict must be 0, 1, 3, 5, 35 or 53")
    paired_ends = ends[0] == "p", ends[1] == "p"
    strict_ends = _STRICT_ENDS[setting("strict") if kind != "p" else 0]
    # Both settings name the outer end first, which for these kinds is the last column.
    return Helix(
        kind=kind,
        strands=tuple(group),
        pairs=pair_set(setting("pair"), len(BACKWARD[kind]), place("pair")),
        mispairs=setting("mispair"),
        pair_fraction=fraction,
        paired_ends=paired_ends[::-1] if kind in "pq" else paired_ends,
        strict_ends=strict_ends[::-1] if kind == "q" else strict_ends,
    )


def pair_set(value: Value, size: int, node: Node) -> Pairs:
    if not isinstance(value, frozenset) or any(len(pair) != size for pair in value):
        raise node.error(f"this needs a set whose members have {size} bases each")
    return value


def site(node: Node, elements: Sequence[Element], parms: Mapping[str, Value]) -> Site:
    *references, pairs = node.children
    positions = tuple(_position(it, elements, parms) for it in references)
    return Site(positions, pair_set(evaluate(pairs, parms), len(positions), pairs))


def _position(
    node: Node, elements: Sequence[Element], parms: Mapping[str, Value]
) -> tuple[int, int]:
    kind, *settings = node.children
    given = {it.children[0].text: it.children[2] for it in settings if it.kind == "setting"}
    if given.keys() != {"tag", "pos"}:
        raise node.error("a position of a site has a tag and a pos, like h5(tag='a', pos=1)")
    tag = evaluate(given["tag"], parms)
    found = [at for at, it in enumerate(elements) if (it.kind, it.tag) == (kind.text, tag)]
    if not found or kind.text == "ctx":
        raise node.error(f"the hit has no {kind.text} with the tag '{shown(str(tag))}'")
    is_from_end, expression = _without_last(given["pos"])
    place, least = evaluate(expression, parms), elements[found[0]].least
    if not isinstance(place, int) or not 1 <= (1 - place if is_from_end else place) <= least:
        raise expression.error(f"pos must lie within the element's least length, {least}")
    return found[0], place - is_from_end


def _without_last(node: Node) -> tuple[bool, Node]:
    """Whether a sum begins with $, and the sum with 0 in its place."""
    if node.kind == "last":
        return True, node._replace(
            kind="literal", children=(node._replace(kind="INTEGER", text="0"),)
        )
    if node.kind != "binary":
        return False, node
    is_from_end, left = _without_last(node.children[0])
    return is_from_end, node._replace(children=(left, *node.children[1:]))
