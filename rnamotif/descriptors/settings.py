"""The lines that name a motif's family, score its hits and confine its search."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rnamotif.descriptors import values
from rnamotif.descriptors.elements import read_settings
from rnamotif.descriptors.lines import Line, quoted, suggestion
from rnamotif.motif import limits
from rnamotif.motif.model import DOMAINS, Motif
from rnamotif.motif.pieces import Pieces
from rnamotif.motif.seed import PER_BIT, Corridor, Seed
from rnamotif.motif.significance import Chance, Cutoffs

SINCE_FORMAT_3 = {
    "clan": "clan NAME",
    "genetic-code": "genetic-code NUMBER",
    "cutoffs": "cutoffs ga=bits tc=bits nc=bits ...",
    "chance": "chance SCORE halving=bits ...",
    "partial": "partial COST",
    "corridor": "corridor slack=bits least=bits ...",
}
SINCE_FORMAT_4 = {
    "formerly": "formerly NAME ...",
    "domains": "domains NAME ...",
    "isotype": "isotype NAME",
    "product": "product TEXT",
    "pieces": "pieces COST intron=length ...",
    "overlap": "overlap PERCENT",
}
USAGE = {
    "accession": "accession NAME",
    "type": "type TEXT",
    "ontology": "ontology TERM",
    "bits": "bits SCORE",
    "bias": "bias BITS",
    "band": "band NUMBER",
    "seed": "seed ungapped=bits gapped=bits ...",
    **SINCE_FORMAT_3,
    **SINCE_FORMAT_4,
}
_FIELDS = {"type": "rna_type", "formerly": "former_names"}
"""The fields of `Motif` that are not named after their line."""
_GENETIC_CODES = (*range(1, 7), *range(9, 17), *range(21, 34))
"""NCBI's numbers."""


def read(line: Line, keyword: str, text: str, words: Sequence[str]) -> dict[str, Any]:
    """The field of `Motif` that one line sets."""
    field = _FIELDS.get(keyword) or keyword.replace("-", "_")
    return {field: _value(line, keyword, text, words)}


def _value(line: Line, keyword: str, text: str, words: Sequence[str]) -> Any:
    match keyword:
        case "ontology" if not re.fullmatch("SO:[0-9]{7}", text):
            problem = f"{quoted(text)} is not a Sequence Ontology term"
            raise line.error(problem, "Write it as in: ontology SO:0000035")
        case "genetic-code":
            if (code := values.number(line, text, keyword, limits.MAX_COST)) not in _GENETIC_CODES:
                raise line.error(f"NCBI has no genetic code {code}", "The standard one is 1.")
            return code
        case "formerly":
            return text, *words
        case "domains":
            names = tuple(word.lower() for word in (text, *words))
            for name in (name for name in names if name not in DOMAINS):
                fix = suggestion(name, DOMAINS, f"The domains are {', '.join(DOMAINS)}.")
                raise line.error(f"unknown domain {quoted(name)}", fix)
            return names
        case "bits":
            return _bits(line, text, keyword, limits.MAX_COST)
        case "bias":
            return _quarter_bits(line, text, keyword, limits.MAX_COST)
        case "partial":
            return values.number(line, text, "the cost of a cut end", limits.MAX_COST)
        case "pieces":
            return _pieces(line, text, words)
        case "overlap":
            return values.number(line, text.removesuffix("%"), keyword, 50)
        case "band":
            if not (band := values.number(line, text, keyword, limits.MAX_CORRIDOR_BAND)):
                raise line.error("the band is empty", "Write band 1 or more.")
            return band
        case "seed":
            return _seed(line, words)
        case "corridor":
            return _corridor(line, words)
        case "cutoffs":
            given = _options(line, keyword, words, Cutoffs._fields, "ga=40")
            return Cutoffs(**{key: _signed_bits(line, it, key) for key, it in given.items()})
        case "chance":
            given = _options(line, keyword, words, ["halving"], "halving=1")
            if not (halving := _bits(line, given.get("halving", "1"), "halving", 1000)):
                raise line.error("halving cannot be 0", "About 1 is usual.")
            return Chance(_signed_bits(line, text, keyword), halving)
    return "".join(filter(str.isprintable, text)).strip()


def _bits(line: Line, text: str, what: str, most: float) -> float:
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})?", text):
        raise line.error(f"{what} cannot be {quoted(text)}", "Write a number of bits, like 12.5.")
    if float(text) > most:
        raise line.error(f"{what} is above the limit of {most:,} bits", f"Write {most} or less.")
    return float(text)


def _signed_bits(line: Line, text: str, what: str) -> float:
    size = _bits(line, text.removeprefix("-"), what, limits.MAX_COST)
    return -size if text.startswith("-") else size


def _quarter_bits(line: Line, text: str, what: str, most: int) -> int:
    quarters = _bits(line, text, what, most / PER_BIT) * PER_BIT
    if not quarters.is_integer():
        fix = f"Write {round(quarters) / PER_BIT:g}."
        raise line.error(f"{what} goes in steps of a quarter bit, so it cannot be {text}", fix)
    return int(quarters)


def _options(
    line: Line, keyword: str, words: Sequence[str], known: Sequence[str], example: str
) -> dict[str, str]:
    given = read_settings(line, words, example)
    for key in given.keys() - set(known):
        fix = suggestion(key, known, f"A {keyword} line takes {', '.join(known)}.")
        raise line.error(f"unknown option {quoted(key)} for a {keyword}", fix)
    return given


def _seed(line: Line, words: Sequence[str]) -> Seed:
    given = _options(line, "seed", words, Seed._fields, "ungapped=8")
    if "ungapped" not in given:
        raise line.error("the seed has no ungapped score", "Write: seed ungapped=8 gapped=12")
    ungapped, gapped, word = (
        _quarter_bits(line, given.get(key, "0"), key, limits.MAX_SEED)
        for key in ("ungapped", "gapped", "word")
    )
    seed = Seed(ungapped, gapped, word=word)
    if "width" not in given:
        return seed
    return seed._replace(width=values.number(line, given["width"], "width", limits.MAX_SEED_WIDTH))


def _pieces(line: Line, text: str, words: Sequence[str]) -> Pieces:
    pieces = Pieces(values.number(line, text, "the cost of a cut end", limits.MAX_PIECE_COST))
    given = _options(line, "pieces", words, ["intron", "read"], "intron=200")
    if "intron" in given:
        if not (length := values.number(line, given["intron"], "intron", limits.MAX_LENGTH)):
            raise line.error("an intron has at least one letter", "Write: intron=200")
        pieces = pieces._replace(intron=length)
    if "read" in given:
        pieces = pieces._replace(read=_quarter_bits(line, given["read"], "read", limits.MAX_COST))
    return pieces


def _corridor(line: Line, words: Sequence[str]) -> Corridor:
    given = _options(line, "corridor", words, Corridor._fields, "slack=12")
    if "slack" not in given:
        raise line.error("the corridor has no slack", "Write: corridor slack=12")
    slack = _quarter_bits(line, given["slack"], "slack", limits.MAX_SLACK)

    def score(key: str) -> int | None:
        if (text := given.get(key)) is None:
            return None
        size = _quarter_bits(line, text.removeprefix("-"), key, limits.MAX_COST)
        return -size if text.startswith("-") else size

    return Corridor(slack, score("least"), score("paired"))


def check(motif: Motif, lines: Mapping[str, Line]) -> None:
    if motif.seed and motif.band is None:
        raise lines["seed"].error(
            "a seed needs a band, which says how far from it a hit may stray", "Add: band 15"
        )
    if motif.partial is not None and motif.band is None:
        raise lines["partial"].error("only a motif with a band can be cut", "Add: band 15")
    if motif.pieces and motif.partial is None:
        raise lines["pieces"].error(
            "pieces need the price of a gene that is cut", "Add: partial 12"
        )
    if motif.pieces and not motif.corridor:
        raise lines["pieces"].error("pieces need a corridor", "Add: corridor slack=12")
    if motif.corridor and not (motif.seed and motif.seed.ungapped):
        raise lines["corridor"].error(
            "a corridor starts from a seed's ungapped stretch", "Write: seed ungapped=8"
        )
    for keyword in {"chance", "cutoffs"} & lines.keys() if motif.bits is None else ():
        raise lines[keyword].error(f"{keyword} gives scores, and the motif has no bits line")
    if motif.corridor and motif.corridor.paired is not None and motif.bits is None:
        raise lines["corridor"].error("paired is a score, and the motif has no bits line")
    if motif.pieces and motif.pieces.read is not None and motif.bits is None:
        raise lines["pieces"].error("read is a score, and the motif has no bits line")
    if not motif.band:
        return
    if motif.band > limits.MAX_BAND and not motif.corridor:
        raise lines["band"].error(
            f"band is above the limit of {limits.MAX_BAND}",
            f"Write {limits.MAX_BAND} or less, or add: corridor slack=12",
        )
    if not 0 < motif.consensus_offsets[-1] <= limits.MAX_BANDED_LENGTH:
        raise lines["band"].error(
            f"a motif with a band has 1 to {limits.MAX_BANDED_LENGTH:,} positions, "
            f"and this one has {motif.consensus_offsets[-1]:,}"
        )


def lines(motif: Motif) -> Iterator[str]:
    for keyword, text in (
        ("accession", motif.accession),
        ("formerly", " ".join(motif.former_names)),
        ("clan", motif.clan),
        ("type", motif.rna_type),
        ("ontology", motif.ontology),
        ("domains", " ".join(motif.domains)),
        ("product", motif.product),
        ("isotype", motif.isotype),
        ("genetic-code", str(motif.genetic_code or "")),
    ):
        if text := " ".join(text.replace("#", " ").split()):
            yield f"{keyword} {text}"
    if motif.bits is not None:
        yield f"bits {_decimal(motif.bits)}"
    if motif.cutoffs:
        given = ((key, it) for key, it in motif.cutoffs._asdict().items() if it is not None)
        yield " ".join(["cutoffs", *(f"{key}={_decimal(bits)}" for key, bits in given)])
    if motif.chance:
        yield f"chance {_decimal(motif.chance.bits)} halving={_decimal(motif.chance.halving)}"
    if motif.bias is not None:
        yield f"bias {_in_bits(motif.bias)}"
    if motif.partial is not None:
        yield f"partial {motif.partial}"
    if motif.pieces and motif.has_pieces:
        cost, intron, read = motif.pieces
        for_reads = "" if read is None else f" read={_in_bits(read)}"
        yield f"pieces {cost}" + f" intron={intron}" * bool(intron) + for_reads
    if motif.overlap is not None:
        yield f"overlap {motif.overlap}"
    yield from shortcut_lines(motif).values()


def shortcut_lines(motif: Motif) -> dict[str, str]:
    """By keyword, the lines that can lose a member."""
    found = {}
    if motif.band is not None:
        found["band"] = f"band {motif.band}"
    if seed := motif.seed:
        word = f" word={_in_bits(seed.word)}" * bool(seed.word)
        width = f" width={seed.width}" * (seed.width != Seed(0, 0).width)
        scores = f"ungapped={_in_bits(seed.ungapped)} gapped={_in_bits(seed.gapped)}"
        found["seed"] = f"seed{word} {scores}{width}"
    if corridor := motif.corridor:
        given = {key: it for key, it in corridor._asdict().items() if it is not None}
        found["corridor"] = "corridor" + "".join(f" {key}={_in_bits(given[key])}" for key in given)
    return found


def _in_bits(quarters: int) -> str:
    return _decimal(quarters / PER_BIT)


def _decimal(number: float) -> str:
    return f"{number:.9f}".rstrip("0").rstrip(".")
