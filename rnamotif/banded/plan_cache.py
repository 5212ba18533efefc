"""Keeps the plans of a library on disk, so that the next search need not read its motifs."""

import marshal
from collections.abc import Callable, Iterable, Sequence

from rnamotif.banded.plan import BandPlan, band_plan
from rnamotif.jit import cache
from rnamotif.jit.keys import entry_name
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import Seed
from rnamotif.motif.stored import StoredMotif, digest_of

Track = Callable[[Sequence[Motif]], Iterable[Motif]]
"""Goes through the motifs while their plans are made, and may show its progress."""

FEWEST_CACHED = 10
_MAKERS = __name__, "rnamotif.descriptors.library"
"""The key has the motifs' texts, so it must cover their parser too."""
_latest: dict[str, list[BandPlan]] = {}
"""The plans that were last asked for, which a cache that cannot be written would lose."""


def can_be_cached(motifs: Sequence[Motif]) -> bool:
    return len(motifs) >= FEWEST_CACHED and all(map(digest_of, motifs))


def band_plans(motifs: Sequence[Motif], track: Track = iter) -> list[BandPlan]:
    if not can_be_cached(motifs):
        return [band_plan(motif) for motif in motifs]
    name = entry_name("band-plans", "".join(map(digest_of, motifs)).encode(), *_MAKERS)
    if name not in _latest:
        plans = _read(name) or _made(name, track(motifs))
        _latest.clear()
        _latest[name] = plans
        return plans
    return _latest[name]


def _read(name: str) -> list[BandPlan]:
    plans = (BandPlan(*fields) for fields in marshal.loads(cache.read(name) or marshal.dumps([])))
    return [plan._replace(seed=plan.seed and Seed(*plan.seed)) for plan in plans]


def _made(name: str, motifs: Iterable[Motif]) -> list[BandPlan]:
    plans = [band_plan(it.parsed() if isinstance(it, StoredMotif) else it) for it in motifs]
    plain = [tuple(tuple(it) if isinstance(it, Seed) else it for it in plan) for plan in plans]
    cache.write(name, marshal.dumps(plain))
    return plans
