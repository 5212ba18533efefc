"""The `.des` language: a file's lines, to motifs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rnamotif.descriptors import (
    duplexes,
    elements,
    gap_costs,
    labels,
    multiplexes,
    settings,
    values,
)
from rnamotif.descriptors.checks import check, check_sites
from rnamotif.descriptors.lines import Line, plain, quoted, suggestion
from rnamotif.errors import Notify
from rnamotif.motif.duplex import JUNCTION, split
from rnamotif.motif.limits import MAX_COST, MAX_NAME
from rnamotif.motif.model import (
    Close,
    Element,
    Helix,
    Length,
    Motif,
    Multiplex,
    Part,
    Spacer,
    Span,
    Strand,
)

FORMAT = 4
"""The latest version of the language."""
_KEYWORDS_SINCE = {
    **dict.fromkeys(["parallel", "triplex", "quadruplex", "strand", "site", *settings.USAGE], 2),
    **dict.fromkeys(["report", "duplex", "target", *settings.SINCE_FORMAT_3], 3),
    **dict.fromkeys(settings.SINCE_FORMAT_4, 4),
}
_OPTIONS_SINCE = {**dict.fromkeys(elements.GAP_OPTIONS, 2), "optional": 3, "word": 3, "paired": 4}

_SPACE_BESIDE_SIGN = re.compile(r" (?==|\.\.|:|,)|(?<=[=:,]) |(?<=\.\.) ")

USAGE = {
    "format": "format NUMBER",
    "motif": "motif NAME",
    "description": "description TEXT",
    "max-cost": "max-cost NUMBER",
    "string": "string NAME PATTERN option=value ...",
    "spacer": "spacer NAME RANGE option=value ...",
    "helix": "helix NAME SHAPE option=value ...",
    "duplex": "duplex NAME SHAPE option=value ...",
    "target": "target",
    "close": "close NAME",
    "span": "span FIRST LAST RANGE option=value ...",
    "at": "at POSITION letters=cost ...",
    **{kind: f"{kind} NAME RANGE option=value ..." for kind in multiplexes.DEFAULTS},
    "strand": "strand NAME",
    "site": "site POSITION letters=cost ...",
    "report": labels.USAGE,
    **settings.USAGE,
}
_ELEMENTS: dict[str, Callable[[Line, str, str, list[str]], Element]] = {
    "string": elements.string,
    "spacer": elements.spacer,
    "helix": elements.helix,
    "duplex": duplexes.duplex,
    **{kind: partial(multiplexes.multiplex, kind) for kind in multiplexes.DEFAULTS},
}


def parse(lines: Sequence[Line], default_name: str, notify: Notify) -> list[Motif]:
    drafts: dict[str, _Draft] = {}
    draft, version = None, FORMAT
    for line in lines:
        keyword, arguments, options = _split(line)
        if keyword == "format":
            version = _format(line, arguments[0])
            continue
        if version < FORMAT:
            needed, what = format_needed(keyword, options)
            if version < needed:
                fix = f"Change format {version} to format {needed}."
                raise line.error(f"format {version} has no {what}", fix)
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


def format_needed(keyword: str, options: Sequence[str]) -> tuple[int, str]:
    """The first version of the language that has such a line, and what is newest in it."""
    newest = _KEYWORDS_SINCE.get(keyword, 1), f"{keyword} line"
    for key, is_option, _ in (word.lower().partition("=") for word in options):
        if is_option and _OPTIONS_SINCE.get(key, 1) > newest[0]:
            newest = _OPTIONS_SINCE[key], f"option {key}"
    return newest


def _split(line: Line) -> tuple[str, list[str], list[str]]:
    """A line's keyword, the arguments that its usage names, and its options."""
    first, _, rest = line.text.partition(" ")
    keyword = plain(first).lower()
    if keyword not in USAGE:
        listed = f"A line starts with one of: {', '.join(USAGE)}."
        bare = re.split("[=:]", keyword)[0]
        fix = f"Write: {USAGE[bare]}" if bare in USAGE else suggestion(keyword, USAGE, listed)
        raise line.error(f"unknown keyword {quoted(first)}", fix)
    if keyword in ("description", "type", "product"):
        return keyword, [rest], []
    words = _SPACE_BESIDE_SIGN.sub("", plain(rest)).split()
    usage = USAGE[keyword]
    wanted = [word for word in usage.split() if word.isupper()]
    arguments, options = words[: len(wanted)], words[len(wanted) :]
    if len(arguments) < len(wanted) or any("=" in argument for argument in arguments):
        raise line.error(f"{keyword} needs {' and '.join(wanted)}", f"Write: {usage}")
    if options and not usage.endswith("..."):
        raise line.error(f"{quoted(options[0])} is one word too many", f"Write: {usage}")
    return keyword, arguments, options


def _format(line: Line, text: str) -> int:
    version = values.number(line, text, "the format", MAX_COST)
    if not 1 <= version <= FORMAT:
        fix = "Upgrade rnamotif." if version > FORMAT else f"Write: format {FORMAT}"
        problem = f"this is format {version}, and this rnamotif reads formats 1 to {FORMAT}"
        raise line.error(problem, fix)
    return version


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
        self.fields: dict[str, Any] = {}
        """What the lines of `settings.USAGE` have set."""
        self.elements: dict[str, Element] = {}
        self.lines: dict[str, Line] = {}
        self.closed: dict[str, Line] = {}
        self.order: list[tuple[str, int]] = []
        """Each part's name, and which of its element's strands it is, from 0."""
        self.site_lines: list[tuple[Line, list[str]]] = []
        self.label_lines: list[tuple[Line, list[str]]] = []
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
            is_pattern = keyword in ("string", "helix")
            own, options = gap_costs.split(options) if is_pattern else ([], options)
            element = _ELEMENTS[keyword](line, name, arguments[1], options)
            self.elements[name] = gap_costs.with_options(line, element, own)
            self.lines[name] = line
            self.order.append((name, 0))
        elif keyword == "target":
            self._start_target(line)
        elif keyword == "close":
            self._close(line, arguments[0])
        elif keyword == "strand":
            self._strand(line, arguments[0])
        elif keyword == "site":
            self.site_lines.append((line, [*arguments, *options]))
        elif keyword == "report":
            self.label_lines.append((line, [*arguments, *options]))
        elif keyword == "span":
            first, last, shape = arguments
            self.spans.append(elements.span(line, first, last, shape, options))
            self.span_lines.append(line)
        else:
            self._set(line, keyword, arguments[0] if arguments else "", options)

    def _start_target(self, line: Line) -> None:
        if (earlier := self.lines.setdefault(JUNCTION, line)) is not line:
            raise line.error(f"a motif has one target, which starts on line {earlier.number}")
        self.elements[JUNCTION] = Spacer(JUNCTION, Length.free(0, 0))
        self.order.append((JUNCTION, 0))

    def _close_lone_duplex(self) -> None:
        """One duplex needs no target lines."""
        helices = [it for it in self.elements.values() if isinstance(it, Helix) and it.is_duplex]
        if helices and JUNCTION not in self.elements:
            self._start_target(line := self.lines[helices[-1].name])
            if helices[1:]:
                fix = 'Add a "target" line, and after it their closes in the target\'s order.'
                raise line.error("several duplexes need to be told where they lie", fix)
            if helices[0].name not in self.closed:
                self._close(line, helices[0].name)

    def _set(self, line: Line, keyword: str, text: str, options: list[str]) -> None:
        if (earlier := self.settings.setdefault(keyword, line)) is not line:
            raise line.error(
                f"{keyword} is given twice: line {earlier.number} has it too",
                'Keep one of them, or start another motif with "motif NAME".',
            )
        if keyword == "max-cost":
            self.max_cost = values.number(line, text, keyword, MAX_COST)
        elif keyword in settings.USAGE:
            self.fields |= settings.read(line, keyword, text, options)
        else:
            self.description = "".join(filter(str.isprintable, text)).strip()

    def _add_costs(self, line: Line, place: str, options: list[str]) -> None:
        element = self.elements.get(self.above or "")
        if element is None or isinstance(element, Spacer):
            raise line.error(
                "this line has no string or helix above it",
                "Put it right under the string or helix whose costs it gives.",
            )
        if isinstance(element, Multiplex):
            self.elements[element.name] = multiplexes.with_costs(line, element, place, options)
            return
        if isinstance(element, Helix) and element.is_duplex and place.startswith("-"):
            element, place = duplexes.from_the_end(line, element, place)
        gaps, letters = gap_costs.split(options)
        if letters or not gaps:
            element = elements.with_costs(line, element, place, letters)
        self.elements[element.name] = gap_costs.with_gaps_at(line, element, place, gaps)

    def _strands_given(self, name: str) -> int:
        return sum(each == name for each, _ in self.order)

    def _strand(self, line: Line, name: str) -> None:
        element, given = self.elements.get(name), self._strands_given(name)
        if not isinstance(element, Multiplex):
            known = [it.name for it in self.elements.values() if isinstance(it, Multiplex)]
            raise line.error(
                f"no parallel, triplex or quadruplex {quoted(name)} opens above this line",
                f"Write: close {name}"
                if isinstance(element, Helix)
                else suggestion(name, known, ""),
            )
        if given == element.strands:
            raise line.error(
                f"{element.kind} {quoted(name)} has all its {given} strands already",
                f"Line {self.lines[name].number} is the first of them.",
            )
        self.order.append((name, given))

    def _part(self, name: str, strand: int) -> Part:
        element = self.elements[name]
        if strand and isinstance(element, Multiplex):
            return Strand(element, strand)
        return Close(element) if strand and isinstance(element, Helix) else element

    def _unclosed(self) -> list[str]:
        helices = (name for name, element in self.elements.items() if isinstance(element, Helix))
        return [name for name in helices if name not in self.closed]

    def _close(self, line: Line, name: str) -> None:
        if isinstance(element := self.elements.get(name), Multiplex):
            raise line.error(f"a {element.kind} has strands, not a close", f"Write: strand {name}")
        if name in self.closed or not isinstance(self.elements.get(name), Helix):
            unclosed = self._unclosed()
            fix = f"The last open helix is {quoted(unclosed[-1])}." if unclosed else "None is open."
            if name in self.closed:
                problem = f"helix {quoted(name)} was closed on line {self.closed[name].number}"
                raise line.error(problem, fix)
            problem = f"no helix {quoted(name)} opens above this line"
            raise line.error(problem, suggestion(name, unclosed, fix))
        self.closed[name] = line
        self.order.append((name, 1))

    def finish(self, notify: Notify) -> Motif:
        if not self.elements:
            raise self.head.error(
                f"motif {quoted(self.name)} has no elements",
                'A "motif" line comes first, and its strings, spacers and helices follow.',
            )
        self._close_lone_duplex()
        for name in self._unclosed():
            raise self.lines[name].error(
                f"helix {quoted(name)} is never closed",
                f'Add "close {name}" where its 3\' strand lies.',
            )
        for name, element in self.elements.items():
            if isinstance(element, Multiplex) and self._strands_given(name) < element.strands:
                raise self.lines[name].error(
                    f"{element.kind} {quoted(name)} has {self._strands_given(name)} "
                    f"of its {element.strands} strands",
                    f'Add "strand {name}" where each later strand lies.',
                )
        band = self.fields.get("band")
        for name, element in self.elements.items():
            self.elements[name] = gap_costs.finished(self.lines[name], element, band)
        parts = tuple(self._part(name, strand) for name, strand in self.order)
        sites = tuple(multiplexes.site(*each, self.elements) for each in self.site_lines)
        motif = Motif(
            self.name, parts, tuple(self.spans), self.max_cost, self.description, sites=sites
        )
        motif = replace(motif, labels=labels.read(self.label_lines, self.elements), **self.fields)
        settings.check(motif, self.settings)
        site_lines = [line for line, _ in self.site_lines]
        if JUNCTION in self.elements:
            duplexes.check_target(motif, self.lines, self.closed, self.head)
            label_lines = [line for line, _ in self.label_lines]
            duplexes.check_references(motif, label_lines, site_lines, self.span_lines)
            check(replace(motif, spans=()), self.head, self.lines, (), notify)
            motif, notify = split(motif), lambda _: None
        check_sites(motif, site_lines)
        return check(motif, self.head, self.lines, self.span_lines, notify)
