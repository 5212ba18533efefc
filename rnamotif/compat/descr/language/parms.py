"""The values outside the score section: built-in variables, literals, sums and assignments."""

import re
from collections.abc import Mapping

from rnamotif.compat.descr.language.model import Value
from rnamotif.compat.descr.language.opcodes import PREDEFINED
from rnamotif.compat.descr.language.pattern import as_sequence
from rnamotif.compat.descr.language.syntax import Node
from rnamotif.descriptors.lines import shown, suggestion
from rnamotif.motif.model import CANONICAL, WATSON_CRICK, WOBBLE, Pairs

MAX_STRING = 1 << 16
PREFIXES = {"h": "wc", "p": "phlx", "t": "tr", "q": "qu"}
"""By kind of helix, how the names of its defaults begin."""


def built_in(strict: bool = False) -> dict[str, Value]:
    parms: dict[str, Value] = {
        "ALL": 10000,
        "chk_both_strs": 1,
        "iupac": 1,
        "show_progress": 0,
        "windowsize": 6000,
        "ctx_minlen": 0,
        "ctx_maxlen": 100,
        "ss_minlen": 1,
        "ss_maxlen": 1000,
        "wc": WATSON_CRICK,
        "gu": WOBBLE,
        "tr": frozenset({"ATT"}),
        "qu": frozenset({"GGGG"}),
        "efn_datadir": "",
        "efn_usestdbp": 1,
        "efn_stdbp": CANONICAL,
    }
    for prefix in PREFIXES.values():
        parms |= {f"{prefix}_minlen": 3, f"{prefix}_maxlen": 30}
        parms |= {f"{prefix}_ends": "pp", f"{prefix}_strict": int(strict)}
    return parms


def type_name(value: Value) -> str:
    if isinstance(value, frozenset):
        return "a set of pairs"
    return "a string" if isinstance(value, str) else "a number"


def define(settings: tuple[Node, ...], parms: dict[str, Value]) -> None:
    for setting in settings:
        name = setting.children[0].text
        if name in (*PREDEFINED, "NSE"):
            raise setting.error(f"{name} belongs to the score section, and cannot be set here")
        parms[name] = assigned(setting, parms.get(name), parms)


def assigned(setting: Node, old: Value | None, parms: Mapping[str, Value]) -> Value:
    """The value that `name = ...` or `name += ...` gives. A variable keeps its type."""
    name, operator, expression = setting.children
    value = evaluate(expression, parms)
    if operator.text != "=":
        if old is None:
            raise setting.error(f"{name.text} has no value yet, so {operator.text} cannot be used")
        return _combine(old, operator._replace(text=operator.text[0]), value)
    if old is None:
        return value
    if type_name(old) != type_name(value):
        raise expression.error(f"{name.text} takes {type_name(old)}, not {type_name(value)}")
    return _like(old, value, expression)


def evaluate(node: Node, parms: Mapping[str, Value]) -> Value:
    first = node.children[0] if node.children else node
    if node.kind == "literal":
        return literal(first, parms)
    if node.kind == "pairs":
        return _pairs(node)
    if node.kind == "variable":
        if first.text not in parms:
            raise node.error(
                f"{shown(first.text)} is not defined. {suggestion(first.text, parms, '')}"
            )
        return parms[first.text]
    if node.kind == "negative":
        value = evaluate(node.children[1], parms)
        if isinstance(value, int | float):
            return -value
        raise node.error(f"{type_name(value)} cannot be negative")
    if node.kind == "binary":
        return _combine(evaluate(first, parms), node.children[1], evaluate(node.children[2], parms))
    raise node.error("outside the score section, values can only be added and subtracted")


def literal(token: Node, parms: Mapping[str, Value]) -> int | float | str:
    if token.kind == "INTEGER":
        if len(token.text) > 20 or int(token.text) >= 1 << 31:
            raise token.error(f"this is above the largest whole number, {(1 << 31) - 1:,}")
        return int(token.text)
    if token.kind == "REAL":
        return float(token.text)
    text = token.text[1:-1]
    return _short(text if token.kind == "TEXT" else as_sequence(text, bool(parms["iupac"])), token)


def _short(text: str, node: Node) -> str:
    if len(text.encode(errors="replace")) > MAX_STRING:
        raise node.error(f"this string is above the limit of {MAX_STRING:,} letters")
    return text


def _pairs(node: Node) -> Pairs:
    pairs: list[str] = []
    for token in node.children:
        text = token.text[1:-1].upper().replace("U", "T")
        if not re.fullmatch(r"[ACGT](:[ACGT]){1,3}", text):
            raise token.error('a pair is two to four of a, c, g and u with colons, like "g:u"')
        pairs.append(text[::2])
        if len(pairs[-1]) != len(pairs[0]):
            raise token.error("every member of a set must have the same number of bases")
    return frozenset(pairs)


def _like(old: Value, value: Value, node: Node) -> Value:
    if isinstance(old, int) and isinstance(value, int | float):
        if not abs(value) < 1 << 31:
            raise node.error("this is too large for a whole number")
        return int(value)
    return float(value) if isinstance(old, float) and isinstance(value, int) else value


def _combine(left: Value, operator: Node, right: Value) -> Value:
    sign = operator.text
    if sign not in ("+", "-"):
        raise operator.error("outside the score section, values can only be added and subtracted")
    if isinstance(left, int | float) and isinstance(right, int | float):
        return _like(left, left + right if sign == "+" else left - right, operator)
    if isinstance(left, str) and isinstance(right, str) and sign == "+":
        return _short(left + right, operator)
    if isinstance(left, frozenset) and isinstance(right, frozenset):
        if len({len(pair) for pair in left | right}) > 1:
            raise operator.error("these sets differ in their number of bases")
        return left | right if sign == "+" else left - right
    raise operator.error(f"{sign} cannot join {type_name(left)} and {type_name(right)}")
