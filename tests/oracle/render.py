"""A motif as descriptor text, in spellings that chance picks."""

import re
from dataclasses import fields

from tests.oracle.description import (
    IUPAC,
    USUAL_PAIRS,
    WATSON_CRICK,
    Close,
    Helix,
    Multiplex,
    Spacer,
    Strand,
    String,
)

_LETTER_FOR = {bases: letter for letter, bases in IUPAC.items() if letter != "*"}


def des_text(motif, rng):
    lines = ["motif case"]
    if motif.max_cost is not None:
        lines.append(f"max-cost {motif.max_cost}")
    for part in motif.parts:
        lines.append(_des_line(part, rng))
        for position, costs in getattr(part, "at", {}).items():
            lines.append(f"  at {position} {_costs(costs, rng)}")
    for site in motif.sites:
        positions = " ".join(_position(motif, *position) for position in site.positions)
        lines.append(f"site {positions} {_costs(site.costs, rng)}")
    for span in motif.spans:
        words = ["span", span.first, span.last, _range(span.low, span.high)]
        lines.append(" ".join(words + _options(span.soft, rng)))
    return "\n".join(lines) + "\n"


def rnabob_text(motif, rng):
    labels = [part.name + "'" * isinstance(part, Close) for part in motif.parts]
    lines = [_rnabob_line(part, rng) for part in motif.parts if not isinstance(part, Close)]
    rng.shuffle(lines)
    if rng.random() < 0.2:
        lines.append(f"R {labels[0]}")
    return "\n".join([" ".join(labels), *lines]) + "\n"


def _costs(costs, rng):
    return " ".join(f"{k if k == 'else' else _spelled(k, rng)}={v}" for k, v in costs.items())


def _position(motif, part, place):
    name = motif.parts[part].name
    strand = motif.places(name).index(part)
    return f"{name}.{strand + 1}:{place}" if strand else f"{name}:{place}"


def _range(low, high):
    return str(low) if low == high else f"{low}..{high}"


def _spelled(letters, rng):
    if rng.random() < 0.3:
        letters = re.sub(r"\*+", lambda run: f"[{len(run[0])}]", letters)
    letters = rng.choice([letters, letters.replace("T", "U")])
    return letters.lower() if rng.random() < 0.1 else letters


def _options(owner, rng):
    """Those that differ from their default, and some that do not."""
    words = []
    for option in fields(owner):
        value = getattr(owner, option.name)
        is_plain = isinstance(option.default, int | str | None) and not isinstance(value, bool)
        if value is None or not is_plain:
            continue
        if value != option.default or rng.random() < 0.05:
            text = _range(*value) if option.name == "ideal" else value
            words.append(f"{option.name.replace('_', '-')}={text}")
    return words


def _des_line(part, rng):
    if isinstance(part, Close):
        return f"close {part.name}"
    if isinstance(part, Strand):
        return f"strand {part.name}"
    if isinstance(part, Multiplex):
        kind = ["parallel", "triplex", "quadruplex"][len(part.directions) - 2]
        shape, options = _range(part.low, part.high), _options(part, rng) + _options(part.soft, rng)
        options += [f"directions={part.directions}", f"pairs={_spelled(','.join(part.pairs), rng)}"]
    elif isinstance(part, Spacer):
        kind, shape, options = "spacer", _range(part.low, part.high), _options(part.soft, rng)
    elif isinstance(part, String):
        kind, shape, options = "string", _spelled(part.pattern, rng), _options(part, rng)
        if part.only_insertions:
            options = [option.replace("indels=", "insertions=") for option in options]
    else:
        kind, shape, options = "helix", _helix_shape(part, rng), _helix_options(part, rng)
    rng.shuffle(options)
    return " ".join([kind, part.name, shape, *options])


def _helix_shape(helix, rng):
    if re.fullmatch(r"N*\**", helix.five) and helix.three == helix.five[::-1]:
        return _range(helix.five.count("N"), len(helix.five))
    return f"{_spelled(helix.five, rng)}:{_spelled(helix.three, rng)}"


def _helix_options(helix, rng):
    options = _options(helix, rng) + _options(helix.soft, rng)
    if helix.pairs == WATSON_CRICK:
        options.append("pairs=wc")
    elif helix.pairs != USUAL_PAIRS:
        options.append(f"pairs={_spelled(','.join(helix.pairs), rng)}")
    return options + ["close-mismatch=mispair"] * helix.rnabob_rule


def _rnabob_line(part, rng):
    if isinstance(part, Helix):
        limits, gaps, letter = f"{part.mismatches}:{part.mispairs}", part.bulges, part.bulged
        pattern = f"{_spelled(part.five, rng)}:{_spelled(part.three, rng)}"
    else:
        limits, gaps, letter = str(part.mismatches), part.indels, part.inserted
        pattern = _spelled(part.pattern, rng)
    if gaps or rng.random() < 0.1:
        limits += f":{gaps}"
        pattern += f":{letter}" * (letter != "N" or rng.random() < 0.5)
    line = f"{part.name} {limits} {pattern}"
    if part.name[0] != "r":
        return line
    partners = ("".join(b for b in "ACGT" if a + b in part.pairs) for a in "ACGT")
    return f"{line} {''.join(_LETTER_FOR[bases] for bases in partners)}"
