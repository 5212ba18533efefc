"""The calibration that Infernal uses with -g. No search needs it, so a comment carries it."""

import re

from rnamotif.motif.model import Motif
from rnamotif.motif.significance import Chance
from rnamotif.motif.stored import StoredMotif

_WORDS = "For cmscan -g, chance is {} with halving={}."
_COMMENT = re.compile("(?m)^# " + _WORDS.format(*[r"(-?\d+\.\d+)"] * 2))


def comment(chance: Chance) -> str:
    return _WORDS.format(f"{chance.bits:.2f}", f"{chance.halving:.3f}")


def chance_of(motif: Motif) -> Chance | None:
    """Only a motif that comes straight from a calibrated model has one."""
    found = _COMMENT.search(motif.text) if isinstance(motif, StoredMotif) else None
    return Chance(*map(float, found.groups())) if found else None
