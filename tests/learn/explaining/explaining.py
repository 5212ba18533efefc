"""Runs explain on strings, and checks its advice the way a user would apply it."""

from dataclasses import replace

from rnamotif import search
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.explaining.limits import beyond, limits_of
from rnamotif.learn.explaining.report import NO_MAX_COST, Report
from rnamotif.learn.explaining.verdict import explain
from rnamotif.loading import parse_motifs


def verdicts(motif, records):
    return list(explain([motif], Reader(notify=len).records(records)))


def advised_lines(verdict):
    _, _, advice = Report(verdict.motif).describe(verdict).partition("To make it a hit, write:\n")
    return [line.strip() for line in advice.splitlines() if line]


def edited(motif, new_lines):
    """The descriptor, with each new line in the place of the one that starts the same."""

    def start(line):
        words = line.split()
        return words[: {"max-cost": 1, "span": 3}.get("".join(words[:1]), 2)]

    lines = to_descriptor(motif).splitlines()
    for new in new_lines:
        wanted = ["max-cost"] if new == NO_MAX_COST else start(new)
        (index,) = (index for index, old in enumerate(lines) if start(old) == wanted)
        lines[index] = new
    return parse_motifs("\n".join(lines))[0]


def check_advice(verdict, record):
    """The printed lines make it a hit at the stated cost, and nothing less does."""
    motif, advice = verdict.motif, verdict.advice
    assert not list(search(motif, [record]))
    (hit,) = search(edited(motif, advised_lines(verdict)), [record], top=1)
    assert replace(hit, record=verdict.placement.record) == verdict.placement
    assert hit.cost == advice.cost
    for limit, value in advice.limits.items():
        less = beyond({**advice.limits, limit: value - limit.direction}, limits_of(motif))
        assert not list(search(replace(advice, limits=less).applied_to(motif), [record]))
