"""The `.des` language: a file's lines, to motifs."""

import re
from collections.abc import Callable, Sequence

from rnamotif.descriptors import values
from rnamotif.descriptors.checks import check
from rnamotif.descriptors.des import elements
from rnamotif.descriptors.lines import Line, plain, quoted, suggestion
from rnamotif.errors import Notify
from rnamotif.motif.limits import MAX_COST, MAX_NAME
from rnamotif.motif.model import Close, Element, Helix, Motif, Spacer, Span

FORMAT = 1
"""The latest version of the language."""

USAGE = {
    "format": "format NUMBER",
    "motif": "motif NAME",
    "description": "description TEXT",
    "max-cost": "max-cost NUMBER",
    "string": "string NAME PATTERN option=value ...",
    "spacer": "spacer NAME RANGE option=value ...",
    "helix": "helix NAME SHAPE option=value ...",
    "close": "close NAME",
    "span": "span FIRST LAST RANGE option=value ...",
    "at": "at POSITION letters=cost ...",
}
_ELEMENTS: dict[str, Callable[[Line, str, str, list[str]], Element]] = {
    "string": elements.string,
    "spacer": elements.spacer,
    "helix": elements.helix,
}


def parse(lines: Sequence[Line], default_name: str, notify: Notify) -> list[Motif]:
    drafts: dict[str, _Draft] = {}
    draft = None
    for line in lines:
        keyword, arguments, options = _split(line)
        if keyword == "format":
            _check_format(line, arguments[0])
            continue
        if keyword == "motif" or draft is None:
            name = _name(line, arguments[0]) if keyword == "motif" else default_name
            if name in drafts:
                raise _duplicate(line, name, drafts[name].head)
            draft = drafts[name] = _Draft(name, line)
        if keyword != "motif":
            draft.add(line, keyword, arguments, options)
    if not drafts:
        raise lines[-1].error("no motif follows", "Add a string, spacer or helix.")
    return [draft.finish(notify) for draft in drafts.values()]


def _split(line: Line) -> tuple[str, list[str], list[str]]:
    """A line's keyword, the arguments that its usage names, and its options."""
    first, _, rest = line.text.partition(" ")
    keyword = plain(first).lower()
    if keyword not in USAGE:
        listed = f"A line starts with one of: {', '.join(USAGE)}."
        bare = re.split("[=:]", keyword)[0]
        fix = f"Write: {USAGE[bare]}" if bare in USAGE else suggestion(keyword, USAGE, listed)
        raise line.error(f"unknown keyword {quoted(first)}", fix)
    if keyword == "description":
        return keyword, [rest], []
    words = re.sub(r" ?(=|\.\.|:|,) ?", r"\1", plain(rest)).split()
    usage = USAGE[keyword]
    wanted = [word for word in usage.split() if word.isupper()]
    arguments, options = words[: len(wanted)], words[len(wanted) :]
    if len(arguments) < len(wanted) or any("=" in argument for argument in arguments):
        raise line.error(f"{keyword} needs {' and '.join(wanted)}", f"Write: {usage}")
    if options and not usage.endswith("..."):
        raise line.error(f"{quoted(options[0])} is one word too many", f"Write: {usage}")
    return keyword, arguments, options


def _check_format(line: Line, text: str) -> None:
    version = values.number(line, text, "the format", MAX_COST)
    if version != FORMAT:
        fix = "Upgrade rnamotif." if version > FORMAT else f"Write: format {FORMAT}"
        raise line.error(f"this is format {version}, and this rnamotif reads format {FORMAT}", fix)


def _name(line: Line, name: str) -> str:
    if len(name) > MAX_NAME:
        raise line.error(f"the name is longer than the limit of {MAX_NAME} characters")
    if not name.isprintable():
        raise line.error(f"the name {quoted(name)} holds a control character", "Remove it.")
    return name


def _duplicate(line: Line, name: str, earlier: Line) -> Exception:
    return line.error(
        f"duplicate name {quoted(name)}: line {earlier.number} has it too", "Rename one of them."
    )


class _Draft:
    """One motif, while its lines come in."""

    def __init__(self, name: str, head: Line) -> None:
        self.name, self.head = name, head
        self.description = ""
        self.max_cost: int | None = None
        self.settings: dict[str, Line] = {}
        self.elements: dict[str, Element] = {}
        self.lines: dict[str, Line] = {}
        self.closed: dict[str, Line] = {}
        self.order: list[tuple[str, bool]] = []
        """Each part's name, and whether it closes a helix."""
        self.spans: list[Span] = []
        self.span_lines: list[Line] = []
        self.above: str | None = None
        """The element that an `at` line would belong to."""

    def add(self, line: Line, keyword: str, arguments: list[str], options: list[str]) -> None:
        if keyword == "at":
            self._add_costs(line, arguments[0], options)
            return
        self.above = None
        if keyword in _ELEMENTS:
            name = self.above = _name(line, arguments[0])
            if name in self.elements:
                raise _duplicate(line, name, self.lines[name])
            self.elements[name] = _ELEMENTS[keyword](line, name, arguments[1], options)
            self.lines[name] = line
            self.order.append((name, False))
        elif keyword == "close":
            self._close(line, arguments[0])
        elif keyword == "span":
            first, last, shape = arguments
            self.spans.append(elements.span(line, first, last, shape, options))
            self.span_lines.append(line)
        else:
            self._set(line, keyword, arguments[0])

    def _set(self, line: Line, keyword: str, text: str) -> None:
        if (earlier := self.settings.setdefault(keyword, line)) is not line:
            raise line.error(
                f"{keyword} is given twice: line {earlier.number} has it too",
                'Keep one of them, or start another motif with "motif NAME".',
            )
        if keyword == "max-cost":
            self.max_cost = values.number(line, text, keyword, MAX_COST)
        else:
            self.description = "".join(filter(str.isprintable, text)).strip()

    def _add_costs(self, line: Line, place: str, options: list[str]) -> None:
        element = self.elements.get(self.above or "")
        if element is None or isinstance(element, Spacer):
            raise line.error(
                "this line has no string or helix above it",
                "Put it right under the string or helix whose costs it gives.",
            )
        self.elements[element.name] = elements.with_costs(line, element, place, options)

    def _unclosed(self) -> list[str]:
        helices = (name for name, element in self.elements.items() if isinstance(element, Helix))
        return [name for name in helices if name not in self.closed]

    def _close(self, line: Line, name: str) -> None:
        if name in self.closed or not isinstance(self.elements.get(name), Helix):
            unclosed = self._unclosed()
            fix = f"The last open helix is {quoted(unclosed[-1])}." if unclosed else "None is open."
            if name in self.closed:
                problem = f"helix {quoted(name)} was closed on line {self.closed[name].number}"
                raise line.error(problem, fix)
            problem = f"no helix {quoted(name)} opens above this line"
            raise line.error(problem, suggestion(name, unclosed, fix))
        self.closed[name] = line
        self.order.append((name, True))

    def finish(self, notify: Notify) -> Motif:
        if not self.elements:
            raise self.head.error(
                f"motif {quoted(self.name)} has no elements",
                'A "motif" line comes first, and its strings, spacers and helices follow.',
            )
        for name in self._unclosed():
            raise self.lines[name].error(
                f"helix {quoted(name)} is never closed",
                f'Add "close {name}" where its 3\' strand lies.',
            )
        parts = tuple(
            Close(element) if closes and isinstance(element, Helix) else element
            for element, closes in ((self.elements[name], closes) for name, closes in self.order)
        )
        motif = Motif(self.name, parts, tuple(self.spans), self.max_cost, self.description)
        return check(motif, self.head, self.lines, self.span_lines, notify)
