"""Keeps the plans of a library on disk, so that the next search need not read its motifs."""

import marshal
from collections.abc import Callable, Iterable, Sequence

from rnamotif.banded.plan import BandPlan, band_plan
from rnamotif.jit import cache
from rnamotif.jit.loader import content_name
from rnamotif.motif.model import Motif
from rnamotif.motif.seed import Seed
from rnamotif.motif.stored import StoredMotif

Track = Callable[[Sequence[Motif]], Iterable[Motif]]
"""Goes through the motifs while their plans are made, and may show its progress."""

FEWEST_CACHED = 10
_SOURCES = ("banded/*.py", "motif/*.py", "descriptors/des/*.py")


def band_plans(motifs: Sequence[Motif], track: Track = iter) -> list[BandPlan]:
    digests = [motif.digest for motif in motifs if isinstance(motif, StoredMotif) and motif.digest]
    if len(digests) < max(len(motifs), FEWEST_CACHED):
        return [band_plan(motif) for motif in motifs]
    name = content_name("band-plans", "".join(digests).encode(), _SOURCES)
    if stored := cache.read(name):
        plans = (BandPlan(*fields) for fields in marshal.loads(stored))
        return [plan._replace(seed=plan.seed and Seed(*plan.seed)) for plan in plans]
    made = [band_plan(it.parsed() if isinstance(it, StoredMotif) else it) for it in track(motifs)]
    plain = [tuple(tuple(it) if isinstance(it, Seed) else it for it in plan) for plan in made]
    cache.write(name, marshal.dumps(plain))
    return made
