"""The lines that name a motif's family, score its hits and confine its search."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rnamotif.descriptors import values
from rnamotif.descriptors.des.elements import read_settings
from rnamotif.descriptors.lines import Line, quoted, suggestion
from rnamotif.motif import limits
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT, Seed

USAGE = {
    "accession": "accession NAME",
    "type": "type TEXT",
    "ontology": "ontology TERM",
    "bits": "bits SCORE",
    "bias": "bias BITS",
    "band": "band NUMBER",
    "seed": "seed ungapped=bits gapped=bits ...",
}


def read(line: Line, keyword: str, text: str, words: Sequence[str]) -> dict[str, Any]:
    """The fields of `Motif` that one line sets."""
    if keyword in ("accession", "type"):
        field = "rna_type" if keyword == "type" else keyword
        return {field: "".join(filter(str.isprintable, text)).strip()}
    if keyword == "ontology":
        if not re.fullmatch("SO:[0-9]{7}", text):
            problem = f"{quoted(text)} is not a Sequence Ontology term"
            raise line.error(problem, "Write it as in: ontology SO:0000035")
        return {keyword: text}
    if keyword == "bits":
        return {keyword: _bits(line, text, keyword, limits.MAX_COST)}
    if keyword == "bias":
        return {keyword: _quarter_bits(line, text, keyword, limits.MAX_COST)}
    if keyword == "band":
        band = values.number(line, text, keyword, limits.MAX_BAND)
        if not band:
            raise line.error("the band is empty", "Write band 1 or more.")
        return {keyword: band}
    return {keyword: _seed(line, words)}


def _bits(line: Line, text: str, what: str, most: float) -> float:
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})?", text):
        raise line.error(f"{what} cannot be {quoted(text)}", "Write a number of bits, like 12.5.")
    if float(text) > most:
        raise line.error(f"{what} is above the limit of {most:,} bits", f"Write {most} or less.")
    return float(text)


def _quarter_bits(line: Line, text: str, what: str, most: int) -> int:
    quarters = _bits(line, text, what, most / PER_BIT) * PER_BIT
    if not quarters.is_integer():
        fix = f"Write {round(quarters) / PER_BIT:g}."
        raise line.error(f"{what} goes in steps of a quarter bit, so it cannot be {text}", fix)
    return int(quarters)


def _seed(line: Line, words: Sequence[str]) -> Seed:
    given = read_settings(line, words, "ungapped=8")
    for key in given.keys() - Seed._fields:
        fix = suggestion(key, Seed._fields, f"A seed takes {', '.join(Seed._fields)}.")
        raise line.error(f"unknown option {quoted(key)} for a seed", fix)
    if "ungapped" not in given:
        raise line.error("the seed has no ungapped score", "Write: seed ungapped=8 gapped=12")
    ungapped, gapped = (
        _quarter_bits(line, given.get(key, "0"), key, limits.MAX_SEED) for key in Seed._fields[:2]
    )
    seed = Seed(ungapped, gapped)
    if "width" not in given:
        return seed
    return seed._replace(width=values.number(line, given["width"], "width", limits.MAX_SEED_WIDTH))


def check(motif: Motif, lines: Mapping[str, Line]) -> None:
    if motif.seed and motif.band is None:
        raise lines["seed"].error(
            "a seed needs a band, which says how far from it a hit may stray", "Add: band 15"
        )
    if motif.band and not 0 < motif.consensus_offsets[-1] <= limits.MAX_BANDED_LENGTH:
        raise lines["band"].error(
            f"a motif with a band has 1 to {limits.MAX_BANDED_LENGTH:,} positions, "
            f"and this one has {motif.consensus_offsets[-1]:,}"
        )


def lines(motif: Motif) -> Iterator[str]:
    for keyword, text in (
        ("accession", motif.accession),
        ("type", motif.rna_type),
        ("ontology", motif.ontology),
    ):
        if text := " ".join(text.replace("#", " ").split()):
            yield f"{keyword} {text}"
    if motif.bits is not None:
        yield f"bits {_decimal(motif.bits)}"
    if motif.bias is not None:
        yield f"bias {_decimal(motif.bias / PER_BIT)}"
    if motif.band is not None:
        yield f"band {motif.band}"
    if motif.seed:
        yield seed_line(motif.seed)


def seed_line(seed: Seed) -> str:
    ungapped, gapped = (_decimal(score / PER_BIT) for score in seed[:2])
    width = "" if seed == Seed(*seed[:2]) else f" width={seed.width}"
    return f"seed ungapped={ungapped} gapped={gapped}{width}"


def _decimal(number: float) -> str:
    return f"{number:.9f}".rstrip("0").rstrip(".")
