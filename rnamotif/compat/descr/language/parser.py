"""The text of a `.descr` file to a descriptor."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rnamotif.compat.descr.language import syntax
from rnamotif.compat.descr.language.elements import MAX_ELEMENTS, Written, site, structure
from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.language.parms import built_in, define
from rnamotif.compat.descr.language.score import compile_score
from rnamotif.compat.descr.language.source import Line, numbered, with_includes
from rnamotif.motif.limits import MAX_LENGTH

_NOT_CODE = r"""#.*|'(\\.|[^'\\])*'|"(\\.|[^"\\])*"|"""


class Flags(NamedTuple):
    """What the command line adds to a descriptor."""

    definitions: Sequence[str] = ()
    include_folders: Sequence[str] = ()
    strict: bool = False
    context: bool = False
    caches_syntax: bool = False


def parse(text: str, file: str, flags: Flags | None = None) -> Descriptor:
    flags = flags or Flags()
    lines = with_includes(text, file, flags.include_folders)
    settings, section, sites, rules = syntax.parse(lines, "start", flags.caches_syntax).children
    parms = built_in(flags.strict)
    define(settings.children, parms)
    for definition in flags.definitions:
        option = numbered(f"{definition};", "the option -D")
        tree = syntax.parse(option, "definitions", flags.caches_syntax)
        define(tree.children[0].children, parms)

    nodes = list(section.children)
    if len(nodes) > MAX_ELEMENTS:
        raise nodes[MAX_ELEMENTS].error(f"this is above the limit of {MAX_ELEMENTS} elements")
    flank = section._replace(children=(section._replace(text="ctx"),))
    before, after = (
        [flank] * (flags.context and nodes[at].children[0].text != "ctx") for at in (0, -1)
    )
    elements, helices = structure([Written(node, parms) for node in (*before, *nodes, *after)])
    written = range(len(before), len(before) + len(nodes))
    descriptor = Descriptor(
        file=file,
        text=_with_definitions(lines, flags.definitions),
        elements=elements,
        numbered=written,
        helices=helices,
        sites=tuple(site(node, elements, parms) for node in sites.children),
        program=compile_score(rules, elements, written, parms),
        is_scored=bool(rules.children),
        parms=parms,
    )
    least, most = descriptor.extent
    window = descriptor.number("windowsize")
    if max(least, 1) > min(most, window):
        cause = f"the lengths are {least} to {most}, and a hit has from 1 to {window} (windowsize)"
        raise section.error(f"nothing can match: {cause}")
    if min(most, window) > MAX_LENGTH:
        raise section.error(f"a hit may be above the limit of {MAX_LENGTH:,} nt: lower windowsize")
    return descriptor


def _with_definitions(lines: Sequence[Line], definitions: Sequence[str]) -> str:
    text = "\n".join(line.text for line in lines)
    at = next(it for it in re.finditer(_NOT_CODE + r"\bdescr\b", text) if it[0] == "descr").start()
    return text[:at] + "".join(f"{definition};\n" for definition in definitions) + text[at:]
