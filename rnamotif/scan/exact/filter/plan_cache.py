"""Keeps plans on disk, by the content of their motifs, so that a second search starts at once."""

import marshal
import re
import zlib
from typing import Any

from rnamotif.motif.model import Motif
from rnamotif.runtime.jit import cache as disk
from rnamotif.runtime.jit.keys import entry_name
from rnamotif.scan.exact.filter.plan import Code, Estimate, Plan

_SET = re.compile(r"frozenset\(\{(.*?)\}\)")


def plan_for(motif: Motif, max_cost: int | None, is_cached: bool) -> Plan | None:
    name = _name(motif, max_cost) if is_cached else None
    if name and (stored := disk.read(name)):
        return _unpacked(stored)
    from rnamotif.scan.exact.filter.planner import make_plan

    plan = make_plan(motif, max_cost)
    if name and plan:
        disk.write(name, _packed(plan))
    return plan


def _name(motif: Motif, max_cost: int | None) -> str:
    text = repr((motif.parts, motif.sites, max_cost))
    # The order of a set of strings differs from one process to the next.
    text = _SET.sub(lambda found: repr(sorted(found[1].split(", "))), text)
    return entry_name("plan", text.encode(), __name__)


def _packed(plan: Plan) -> bytes:
    fields: Any = tuple(plan.code), [*map(tuple, plan.estimates)], *plan[2:]
    return zlib.compress(marshal.dumps(fields), 1)


def _unpacked(stored: bytes) -> Plan:
    code, estimates, *rest = marshal.loads(zlib.decompress(stored))
    return Plan(Code(*code), [Estimate(*it) for it in estimates], *rest)
