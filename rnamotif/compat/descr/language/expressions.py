"""Compiles the expressions of the score section to instructions for a stack machine."""

from collections.abc import Mapping, Sequence
from typing import Any

from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.language.elements import pair_set
from rnamotif.compat.descr.language.model import Element, Instruction, Value
from rnamotif.compat.descr.language.parms import evaluate, literal, type_name
from rnamotif.compat.descr.language.pattern import Pattern, parse_pattern
from rnamotif.compat.descr.language.syntax import Node
from rnamotif.descriptors.lines import shown, suggestion
from rnamotif.motif.model import Pairs

NUMBER, STRING = type_name(0), type_name("")
Type = str | None
"""None where only the run can tell."""

ARITHMETIC = {"+": op.ADD, "-": op.SUBTRACT, "*": op.MULTIPLY, "/": op.DIVIDE, "%": op.REMAINDER}
_OUTCOMES = {"<": op.LESS, "==": op.EQUAL, ">": op.GREATER}
_OUTCOMES |= {"<=": op.LESS | op.EQUAL, ">=": op.GREATER | op.EQUAL}
_OUTCOMES["!="] = op.LESS | op.GREATER | op.UNORDERED

_ELEMENT = "an element"
# By name: the instruction, its operand, the arguments and the result.
_FUNCTIONS = {
    "length": (op.LENGTH, 0, (STRING,), NUMBER),
    "substr": (op.SUBSTR, 0, (STRING, NUMBER, NUMBER), STRING),
    "loc": (op.LOC, 0, (_ELEMENT,), NUMBER),
    "mispairs": (op.MISPAIRS, 0, (_ELEMENT,), NUMBER),
    "mismatches": (op.MISMATCHES, 0, (_ELEMENT,), NUMBER),
    "paired": (op.PAIRED, 0, (_ELEMENT,), NUMBER),
    "bits": (op.BITS, 0, (_ELEMENT, _ELEMENT), NUMBER),
    "efn": (op.EFN, 0, (_ELEMENT, _ELEMENT), NUMBER),
    "efn2": (op.EFN, 1, (_ELEMENT, _ELEMENT), NUMBER),
}


class ExpressionCompiler:
    """Each method that is named after a rule of the grammar leaves one value on the stack."""

    def __init__(
        self, elements: Sequence[Element], numbered: range, parms: Mapping[str, Value]
    ) -> None:
        self._elements, self._numbered = elements, numbered
        self._parms = {**parms, "NSE": len(numbered)}
        self._nesting = 0
        self.code: list[Instruction] = []
        self.constants: list[int | float | str] = []
        self.variables = {name: index for index, name in enumerate(op.PREDEFINED)}
        self.patterns: list[Pattern] = []
        self.pair_sets: list[Pairs] = []

    def emit(self, node: Node, operation: int, a: int = 0, b: int = 0) -> int:
        self.code.append(Instruction(operation, a, b, f"{node.line.file}, line {node.line.number}"))
        return len(self.code) - 1

    def land(self, *jumps: int) -> None:
        """Make these jumps lead to the next instruction."""
        for jump in jumps:
            self.code[jump] = self.code[jump]._replace(a=len(self.code))

    def value(self, node: Node, wanted: Type = None) -> Type:
        found: Type = getattr(self, f"_{node.kind}")(node, *node.children)
        if wanted and found and wanted != found:
            raise node.error(f"this must be {wanted}, and it is {found}")
        return found

    def slot(self, name: Node) -> int:
        return self.variables.setdefault(name.text, len(self.variables))

    def writable(self, name: Node) -> int:
        if name.text in self._parms or name.text in op.PREDEFINED[1:]:
            raise name.error(f"{name.text} cannot be changed in the score section")
        return self.slot(name)

    def _push(self, node: Node, value: Value) -> Type:
        if isinstance(value, frozenset):
            raise node.error('in the score section, a set of pairs can only follow "in"')
        self.constants.append(value)
        self.emit(node, op.PUSH, len(self.constants) - 1)
        return type_name(value)

    def _known(self, node: Node) -> Value | None:
        """The value of a literal or of a variable from `parms`."""
        if node.kind == "literal":
            return literal(node.children[0], self._parms)
        return self._parms.get(node.children[0].text) if node.kind == "variable" else None

    def _literal(self, node: Node, token: Node) -> Type:
        return self._push(node, literal(token, self._parms))

    def _pairs(self, node: Node, *_: Node) -> Type:
        return self._push(node, frozenset())

    def _variable(self, node: Node, name: Node) -> Type:
        if name.text in self._parms:
            return self._push(node, self._parms[name.text])
        self.emit(node, op.LOAD, self.slot(name))
        return STRING if name.text == "NAME" else NUMBER if name.text in op.PREDEFINED[1:] else None

    def _step(self, node: Node, first: Node, second: Node) -> Type:
        name, sign = (first, second) if first.kind == "NAME" else (second, first)
        change = op.INCREASE, self.writable(name), 1 if sign.text == "++" else -1
        steps = [change, (op.LOAD, self.slot(name), 0)]
        for step in steps[::-1] if name is first else steps:
            self.emit(node, *step)
        return NUMBER

    def _negative(self, node: Node, _: Node, operand: Node) -> Type:
        self.value(operand, NUMBER)
        self.emit(node, op.NEGATE)
        return NUMBER

    def _negation(self, node: Node, operand: Node) -> Type:
        self.value(operand)
        self.emit(node, op.NOT)
        return NUMBER

    def _either(self, node: Node, *operands: Node, decisive: int = 1) -> Type:
        decided = []
        for operand in operands:
            self.value(operand)
            decided.append(self.emit(node, op.JUMP_IF, b=decisive))
        self._push(node, 1 - decisive)
        done = self.emit(node, op.JUMP)
        self.land(*decided)
        self._push(node, decisive)
        self.land(done)
        return NUMBER

    def _both(self, node: Node, *operands: Node) -> Type:
        return self._either(node, *operands, decisive=0)

    def _binary(self, _: Node, left: Node, operator: Node, right: Node) -> Type:
        sign = operator.text
        wanted = None if sign == "+" or sign in _OUTCOMES else NUMBER
        wanted = self.value(left, wanted) or wanted
        wanted = self.value(right, wanted) or wanted
        if sign in _OUTCOMES:
            self.emit(operator, op.COMPARE, _OUTCOMES[sign])
            return NUMBER
        self.emit(operator, ARITHMETIC[sign])
        return wanted

    def _match(self, node: Node, text: Node, operator: Node, pattern: Node) -> Type:
        self.value(text, STRING)
        self._pattern(pattern)
        self.emit(node, op.MATCH)
        if operator.text == "!~":
            self.emit(node, op.NOT)
        return NUMBER

    def _pattern(self, node: Node) -> None:
        if not isinstance(text := self._known(node), str):
            self.value(node, STRING)
            self.emit(node, op.PATTERN)
            return
        try:
            self.patterns.append(parse_pattern(text))
        except ValueError as error:
            raise node.error(f"in this pattern, {error}") from None
        self._push(node, len(self.patterns) - 1)

    def _membership(self, node: Node, *children: Node) -> Type:
        *references, pairs = children
        for reference in references:
            self.value(reference)
        self.pair_sets.append(pair_set(evaluate(pairs, self._parms), len(references), pairs))
        self.emit(node, op.IN, len(self.pair_sets) - 1, len(references))
        return NUMBER

    def _call(self, node: Node, name: Node, *arguments: Node) -> Type:
        if name.text == "sprintf":
            for index, argument in enumerate(arguments):
                self.value(argument, None if index else STRING)
            self.emit(node, op.SPRINTF, len(arguments))
            return STRING
        if name.text == "mismatches" and len(arguments) == 2:
            self.value(arguments[0], STRING)
            self._pattern(arguments[1])
            self.emit(node, op.DISTANCE)
            return NUMBER
        if name.text not in _FUNCTIONS:
            hint = suggestion(name.text, [*_FUNCTIONS, "sprintf"], "")
            raise node.error(f"there is no function {shown(name.text)}. {hint}")
        operation, operand, types, result = _FUNCTIONS[name.text]
        if len(arguments) != len(types):
            raise node.error(f"{name.text} takes {', then '.join(types)}")
        for argument, wanted in zip(arguments, types, strict=True):
            if wanted != _ELEMENT:
                self.value(argument, wanted)
            elif argument.kind == "reference":
                self._three_values(argument, *argument.children)
            else:
                raise argument.error(f"{name.text} takes an element here, like h5[1]")
        self.emit(node, operation, operand)
        return result

    def _reference(self, node: Node, *children: Node) -> Type:
        self._three_values(node, *children)
        self.emit(node, op.LETTERS)
        return STRING

    def _last(self, node: Node) -> Type:
        if not self._nesting:
            raise node.error("$ is an element's length, and stands only in its pos or len")
        self.emit(node, op.LAST, self._nesting - 1)
        return NUMBER

    def _three_values(self, node: Node, kind: Node, *arguments: Node) -> None:
        """A reference: the element's index, the position and the length."""
        given: dict[str, Any] = dict(zip(("index", "pos", "len"), arguments, strict=False))
        if arguments[0].kind == "setting":
            names = [it.children[0].text.replace("tag", "index") for it in arguments]
            given = {name: it.children[2] for name, it in zip(names, arguments, strict=True)}
        if "index" not in given or len(given.keys() & {"index", "pos", "len"}) < len(arguments):
            raise node.error("an element takes a tag or an index, and then may take pos and len")
        if (known := self._known(given["index"])) is None:
            self.value(given["index"])
        else:
            self._push(node, self._number(kind.text, known, given["index"]))
        self.emit(node, op.SELECT, op.KINDS.index(kind.text), self._nesting)
        self._nesting += 1
        for name in ("pos", "len"):
            if name in given:
                self.value(given[name], NUMBER)
            else:
                self._push(node, op.DEFAULT)
        self._nesting -= 1

    def _number(self, kind: str, key: Value, node: Node) -> int:
        elements = [self._elements[index] for index in self._numbered]
        if isinstance(key, str):
            for number, element in enumerate(elements, 1):
                if (element.kind, element.tag) == (kind.replace("se", "ss"), key):
                    return number
            raise node.error(f"there is no {kind.replace('se', 'ss')} with the tag '{shown(key)}'")
        if not isinstance(key, int) or not 1 <= key <= len(elements):
            raise node.error(f"an element's index is a whole number from 1 to {len(elements)}")
        if kind not in ("se", elements[key - 1].kind):
            raise node.error(f"element {key} is {elements[key - 1].kind}, not {kind}")
        return key
