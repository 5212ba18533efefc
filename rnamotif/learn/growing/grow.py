"""Grows a family from examples, by running rounds until nothing is left to learn."""

import hashlib
import json
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from rnamotif import __version__
from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.learn.building.fold import can_fold
from rnamotif.learn.growing.examples import Examples
from rnamotif.learn.growing.family import Family
from rnamotif.learn.growing.folder import Folder
from rnamotif.learn.growing.genomes import Genomes
from rnamotif.learn.growing.rounds import Grower
from rnamotif.learn.growing.state import Round
from rnamotif.scan.context.genes import Annotation
from rnamotif.scan.options import ScanOptions


@dataclass(frozen=True)
class Growth:
    """How a family is grown, and what is said of its members."""

    options: ScanOptions = field(default_factory=ScanOptions)
    max_evalue: float = 0.02
    rounds: int = 12
    fold: bool | None = None
    """Whether to predict the structure of examples that have none. None asks if we can."""
    annotation: Annotation | None = None
    flank: int = 0

    @classmethod
    def of(cls, options: ScanOptions, **given: Any) -> "Growth":
        """Makes one from options, of which those that are None get their default."""
        return cls(options, **{name: value for name, value in given.items() if value is not None})

    def __post_init__(self) -> None:
        if not 0 < self.max_evalue <= 100:
            raise ValueError(f"max_evalue must be above 0 and at most 100, not {self.max_evalue!r}")
        for name, least in ("rounds", 1), ("flank", 0):
            if not isinstance(value := getattr(self, name), int) or value < least:
                raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")


def grow(
    examples: Examples,
    blocks: Iterable[Block],
    path: Path | None,
    growth: Growth,
    notify: Notify,
    on_round: Callable[[Round], None] = lambda _: None,
) -> Family:
    folder, options = path and Folder(path), growth.options
    folds = not examples.curated.pairs and (can_fold() if growth.fold is None else growth.fold)
    if not (examples.curated.pairs or folds or growth.fold is False):
        notify("the examples have no structure; with ViennaRNA installed, one is predicted")
    for tracks in options.regions, growth.annotation:
        if tracks:
            blocks = tracks.checked(iter(blocks), notify, options.circular, False)
    with Genomes(blocks, options) as genomes:
        grower = Grower(examples, genomes, options, growth.max_evalue, folds)
        inputs = _fingerprint(examples, genomes, growth, folds)
        state = folder and folder.resumed(inputs, growth.rounds, notify)
        if state and state.rounds:
            notify(f"resuming after round {len(state.rounds)}")
        state = state or grower.first_state()
        while True:
            if folder:
                folder.save(inputs, state)
            outcome = grower.advance(state)
            on_round(last := state.rounds[-1])
            if last.is_last or last.number == growth.rounds:
                break
        if not last.is_last:
            notify(f"warning: it is still growing after round {last.number}; --rounds allows more")
        hits = [finding.hit for finding in outcome.findings]
        if growth.annotation:
            growth.annotation.annotator(genomes.length if options.circular else None)(hits)
        alignment = grower.alignment(outcome, growth.flank)
    family = Family(
        outcome.built.motif,
        outcome.built.descriptor(),
        alignment,
        outcome.findings,
        state.rounds,
        examples=len(examples.sequences),
        mnt=genomes.mnt,
        is_annotated=bool(growth.annotation),
        is_predicted=folds,
    )
    if folder:
        folder.finish(family)
    return family


def _fingerprint(examples: Examples, genomes: Genomes, growth: Growth, folds: bool) -> str:
    """Returns a digest of all that a round depends on."""
    options = growth.options
    settings = (
        growth.max_evalue,
        folds,
        options.circular,
        options.regions and options.regions.digest,
    )
    facts = __version__, asdict(examples.curated), examples.unaligned, genomes.fingerprint, settings
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()
