"""A motif, to text in the `.des` language."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, product
from types import MappingProxyType

from rnamotif.descriptors import gap_costs, multiplexes, settings
from rnamotif.descriptors.labels import label_line
from rnamotif.descriptors.multiplexes import directions_text, pairs_text, site_line
from rnamotif.descriptors.parser import format_needed
from rnamotif.motif.alphabet import ANY, LETTERS
from rnamotif.motif.duplex import JUNCTION, joined
from rnamotif.motif.model import (
    CANONICAL,
    Close,
    Column,
    Element,
    Helix,
    Length,
    Letter,
    Motif,
    Multiplex,
    Spacer,
    Span,
    Strand,
    String,
)
from rnamotif.motif.translated import TranslatedMotif

_INDENT = "  "
_MOST_STARS = 4
_MOST_LEVELS = 12


def to_descriptor(motif: Motif, comments: Mapping[str, str] = MappingProxyType({})) -> str:
    """Writes a motif in rnamotif's own language.

    Args:
        motif: Any `Motif`, also one that was read from another program's file.
        comments: Comments by element name. The one under "" heads the text.

    Returns:
        The descriptor's text, which `parse_motifs` reads back.

    Example:
        >>> rnamotif.to_descriptor(rnamotif.load_motif("GNRA")).splitlines()[-1]
        'string pattern GNRA'
    """
    lines = [f"# {line}".rstrip() for line in comments.get("", "").splitlines()]
    if isinstance(motif, TranslatedMotif) and motif.omitted:
        lines.append("# It can have more hits, because these are left out:")
        lines += (f"# - {it}" for it in motif.omitted)
    head = len(lines)
    lines.append(f"motif {motif.name}")
    if description := " ".join(motif.description.replace("#", " ").split()):
        lines.append(f"description {description}")
    if motif.max_cost is not None:
        lines.append(f"max-cost {motif.max_cost}")
    lines += (*settings.lines(motif), "")
    depth, motif = 0, joined(motif)
    for part in motif.parts:
        depth -= isinstance(part, Close) and not part.helix.is_duplex
        if part.name == JUNCTION:
            block = ["", "target"]
        elif isinstance(part, Close):
            block = [f"close {part.name}"]
        elif isinstance(part, Strand):
            block = [f"strand {part.name}"]
        else:
            block = _commented(element_line(part, motif.band), comments.get(part.name, ""))
            block += (_INDENT + line for line in _at_lines(part))
        lines += (_INDENT * min(depth, _MOST_LEVELS) + line for line in block)
        depth += isinstance(part, Helix) and not part.is_duplex
    lines += map(span_line, motif.spans)
    lines += map(site_line, motif.sites)
    lines += map(label_line, motif.labels)
    if (version := _format_of(lines[head:])) > 1:
        lines.insert(head, f"format {version}")
    return "\n".join(lines) + "\n"


def _format_of(lines: Sequence[str]) -> int:
    """The oldest that can say this, so that older releases read what they can."""
    statements = (line.partition("#")[0].split() for line in lines)
    said = (it for it in statements if it and it[0] not in ("description", "motif"))
    return max(format_needed(keyword, words)[0] for keyword, *words in said)


def element_line(element: Element, band: int | None = None) -> str:
    if isinstance(element, Spacer):
        shape = range_text(*element.extent)
        return " ".join(["spacer", element.name, shape, *_length_options(element.length)])
    if isinstance(element, String):
        shape = _pattern([_symbol(letter.code, letter.optional) for letter in element.letters])
        options = _string_options(element) + gap_costs.option_words(element, band)
        return " ".join(["string", element.name, shape, *options])
    if isinstance(element, Multiplex):
        shape = range_text(*element.extent)
        return " ".join([element.kind, element.name, shape, *_multiplex_options(element)])
    keyword = "duplex" if element.is_duplex else "helix"
    options = _helix_options(element) + gap_costs.option_words(element, band)
    return " ".join([keyword, element.name, _helix_shape(element), *options])


def span_line(span: Span) -> str:
    shape = range_text(span.length.low, span.length.high)
    return " ".join(["span", span.first, span.last, shape, *_length_options(span.length)])


def range_text(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}..{high}"


def _commented(line: str, comment: str) -> list[str]:
    said = comment.splitlines()
    if len(said) == 1:
        return [f"{line}  # {said[0]}"]
    return [*(f"# {text}".rstrip() for text in said), line]


def _symbol(code: int, optional: bool = False) -> str:
    return "*" if optional else LETTERS[code].replace("T", "U")


def _pattern(symbols: Sequence[str]) -> str:
    runs = ((symbol, len(list(run))) for symbol, run in groupby(symbols))
    return "".join(f"[{n}]" if s == "*" and n > _MOST_STARS else s * n for s, n in runs)


def _helix_shape(helix: Helix) -> str:
    optional = [column.optional for column in helix.columns]
    if optional == sorted(optional) and all(c.five == c.three == ANY for c in helix.columns):
        return range_text(helix.length.low, helix.length.high)
    five = _pattern([_symbol(column.five, column.optional) for column in helix.columns])
    three = _pattern([_symbol(column.three, column.optional) for column in helix.columns[::-1]])
    return f"{five}:{three}"


def _changed(*options: tuple[str, object, object]) -> list[str]:
    """Of (name, value, default), those that need saying."""
    return [f"{name}={value}" for name, value, default in options if value != default]


def _length_options(length: Length) -> list[str]:
    ideal = range_text(length.ideal_low, length.ideal_high)
    return _changed(
        ("ideal", ideal, range_text(length.low, length.high)),
        ("short", length.short, 1),
        ("long", length.long, 1),
        ("cap", length.cap, None),
    )


def _string_options(string: String) -> list[str]:
    return _changed(
        ("mismatches", string.mismatches, 0),
        ("mismatch-cost", string.mismatch_cost, 1),
        ("indels", string.indels, 0) if string.deletions else ("insertions", string.indels, None),
        ("indel-cost", string.indel_cost, 1),
        ("inserted", _symbol(string.inserted), "N"),
    )


def _helix_options(helix: Helix) -> list[str]:
    return _changed(
        ("mispairs", helix.mispairs, 0),
        ("mispair-cost", helix.mispair_cost, 1),
        ("bulges", helix.bulges, 0),
        ("bulge-cost", helix.bulge_cost, 1),
        ("bulged", _symbol(helix.bulged), "N"),
        ("mismatches", helix.mismatches, 0),
        ("mismatch-cost", helix.mismatch_cost, 1),
        ("close-mismatch", "mispair" if helix.close_mismatch_is_mispair else None, None),
        ("wobble-cost", helix.wobble_cost, 0),
        ("pairs", pairs_text(helix.pairs), pairs_text(CANONICAL)),
        ("optional", helix.optional, None),
    ) + _length_options(helix.length)


def _multiplex_options(multiplex: Multiplex) -> list[str]:
    default = multiplexes.DEFAULTS[multiplex.kind]
    return _changed(
        ("directions", directions_text(multiplex), directions_text(default)),
        ("pairs", pairs_text(multiplex.pairs), pairs_text(default.pairs)),
        ("mispairs", multiplex.mispairs, 0),
        ("mispair-cost", multiplex.mispair_cost, 1),
    ) + _length_options(multiplex.length)


def _at_lines(element: Element) -> Iterator[str]:
    if isinstance(element, Spacer):
        return
    if isinstance(element, Multiplex):
        yield from multiplexes.at_lines(element)
        return
    positions: list[Letter | Column]
    positions = [*element.letters] if isinstance(element, String) else [*element.columns]
    width = 1 if isinstance(element, String) else 2
    keys = ["".join(bases) for bases in product("ACGU", repeat=width)]
    gaps = gap_costs.position_words(element)
    for index, position in enumerate(positions):
        words = [_costs(keys, position.costs)] if position.costs else []
        if words := words + gaps.get(index, []):
            yield " ".join([f"at {index + 1}", *words])


def _costs(keys: Sequence[str], costs: Sequence[int]) -> str:
    """Cheapest first. The commonest cost, or the highest of those, goes under `else`."""
    counts = Counter(costs)
    other = max(counts, key=lambda cost: (counts[cost], cost))
    listed = [
        f"{key}={cost}" for cost, key in sorted(zip(costs, keys, strict=True)) if cost != other
    ]
    return " ".join([*listed, f"else={other}"])
