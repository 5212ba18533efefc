"""What the flags -s, -d, -h and -p show."""

from rnamotif.compat.descr.language import opcodes as op
from rnamotif.compat.descr.language.model import Descriptor, Value
from rnamotif.compat.descr.language.parms import built_in


def variables() -> str:
    return "\n".join(f"{name:<16} = {_spelled(it)}" for name, it in sorted(built_in().items()))


def elements(descriptor: Descriptor) -> str:
    """As a `descr` section, with the defaults filled in."""
    helices = {helix.strands[0]: helix for helix in descriptor.helices}
    lines = ["descr"]
    for index, it in enumerate(descriptor.elements):
        settings: dict[str, Value | None] = {"tag": it.tag, "minlen": it.least, "maxlen": it.most}
        if it.pattern:
            settings |= {"seq": it.pattern.text, "mismatch": it.mismatches}
        if helix := helices.get(index):
            outer, inner = helix.strict_ends[:: -1 if helix.kind == "q" else 1]
            ends = helix.paired_ends[:: -1 if helix.kind in "pq" else 1]
            settings |= {
                "pair": helix.pairs,
                "mispair": helix.mispairs if helix.pair_fraction is None else None,
                "pairfrac": helix.pair_fraction,
                "ends": "".join("mp"[must_pair] for must_pair in ends),
                "strict": int("3" * inner + "5" * outer or 0),
            }
        depth = sum(each.strands[0] < index < each.strands[-1] for each in descriptor.helices)
        given = (
            f"{name}={_spelled(value)}" for name, value in settings.items() if value is not None
        )
        lines.append(f"{'  ' * (depth + 1)}{it.kind}({', '.join(given)})")
    return "\n".join(lines)


def instructions(descriptor: Descriptor) -> str:
    program, names = descriptor.program, list(vars(op))
    operations = names[names.index("PUSH") :]
    lines = []
    for index, (operation, a, b, place) in enumerate(program.code):
        operands = f"{a} {b}"
        if operation == op.PUSH:
            operands = _spelled(program.constants[a])
        elif operation in (op.LOAD, op.STORE, op.INCREASE, op.HOLD, op.RELEASE):
            operands = program.variables[a]
        lines.append(f"{index:5}  {operations[operation].lower():<11}{operands:<20}  # {place}")
    return "\n".join(lines)


def _spelled(value: Value) -> str:
    if isinstance(value, frozenset):
        pairs = sorted(":".join(pair.lower().replace("t", "u")) for pair in value)
        return "{ " + ", ".join(f'"{pair}"' for pair in pairs) + " }"
    return f"'{value}'" if isinstance(value, str) else str(value)
