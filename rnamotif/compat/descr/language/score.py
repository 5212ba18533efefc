"""Compiles the rules and statements of the score section."""

from collections.abc import Mapping, Sequence

from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.language.expressions import ARITHMETIC, NUMBER, ExpressionCompiler
from rnamotif.compat.descr.language.model import Element, Program, Value
from rnamotif.compat.descr.language.syntax import Node

MAX_VARIABLES = 1000


def compile_score(
    rules: Node, elements: Sequence[Element], numbered: range, parms: Mapping[str, Value]
) -> Program:
    compiler, entries = _Compiler(elements, numbered, parms), []
    for kind in ("begin", "action", "end"):
        entries.append(len(compiler.code))
        compiler.has_hit = kind == "action"
        for rule in rules.children:
            if rule.kind == kind:
                compiler.rule(rule)
        compiler.emit(rules, op.ACCEPT)
    if len(compiler.variables) > MAX_VARIABLES:
        raise rules.error(f"the score section is above the limit of {MAX_VARIABLES:,} variables")
    return Program(
        code=tuple(compiler.code),
        entries=tuple(entries),
        constants=tuple(compiler.constants),
        variables=tuple(compiler.variables),
        patterns=tuple(compiler.patterns),
        pair_sets=tuple(compiler.pair_sets),
    )


class _Compiler(ExpressionCompiler):
    """A statement leaves the stack as it found it, which is empty."""

    has_hit = False
    _loops: tuple[dict[str, list[int]], ...] = ()
    """For each loop that is open, the jumps of its `break` and `continue` statements."""

    def rule(self, node: Node) -> None:
        if node.kind == "action" and node.children[0]:
            self._branch(node, *node.children)
        else:
            self._run(node.children[-1])

    def _run(self, node: Node | None) -> None:
        if node:
            getattr(self, f"_{node.kind}")(node, *node.children)

    def _block(self, _: Node, *statements: Node) -> None:
        for statement in statements:
            self._run(statement)

    def _effect(self, node: Node, expression: Node) -> None:
        self.value(expression)
        self.emit(node, op.POP)

    def _assignment(self, node: Node, name: Node, operator: Node, source: Node) -> None:
        slot = self.writable(name)
        if source.kind == "assignment":
            self._run(source)
            source = source._replace(kind="variable", children=source.children[:1])
        if operator.text != "=":
            self.emit(node, op.LOAD, slot)
        self.value(source, None if operator.text in ("=", "+=") else NUMBER)
        if operator.text != "=":
            self.emit(node, ARITHMETIC[operator.text[0]])
        self.emit(node, op.STORE, slot)

    def _branch(self, node: Node, test: Node, then: Node, otherwise: Node | None = None) -> None:
        self.value(test)
        skip = self.emit(node, op.JUMP_IF)
        self._run(then)
        if otherwise:
            done = self.emit(node, op.JUMP)
            self.land(skip)
            self._run(otherwise)
            skip = done
        self.land(skip)

    def _while_loop(self, node: Node, test: Node, body: Node) -> None:
        self._for_loop(node, None, test, None, body)

    def _for_loop(
        self, node: Node, first: Node | None, test: Node | None, step: Node | None, body: Node
    ) -> None:
        self._run(first)
        top = len(self.code)
        jumps: dict[str, list[int]] = {"break_loop": [], "continue_loop": []}
        if test:
            self.value(test)
            jumps["break_loop"].append(self.emit(node, op.JUMP_IF))
        self._loops += (jumps,)
        self._run(body)
        self._loops = self._loops[:-1]
        self.land(*jumps["continue_loop"])
        self._run(step)
        self.emit(node, op.REPEAT, top)
        self.land(*jumps["break_loop"])

    def _break_loop(self, node: Node, count: Node | None = None) -> None:
        levels = int(count.text[:9]) if count else 1
        if not 1 <= levels <= len(self._loops):
            raise node.error(f"this leaves {levels} loops, and stands in {len(self._loops)}")
        self._loops[-levels][node.kind].append(self.emit(node, op.JUMP))

    _continue_loop = _break_loop

    def _accept(self, node: Node) -> None:
        self.emit(node, op.ACCEPT)

    def _reject(self, node: Node) -> None:
        self.emit(node, op.REJECT)

    def _hold(self, node: Node, name: Node) -> None:
        if not self.has_hit:
            raise node.error("there is no hit to hold in BEGIN or END")
        if name.text == "SCORE":
            raise name.error("SCORE cannot hold a hit")
        self.emit(node, op.HOLD, self.writable(name))

    def _release(self, node: Node, name: Node) -> None:
        self.emit(node, op.RELEASE, self.writable(name))
