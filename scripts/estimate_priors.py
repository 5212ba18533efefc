"""Fits the learner's Dirichlet mixtures, so that it scores letters and pairs as cmbuild does.

Rfam's gathering thresholds are scores of cmbuild's models, and hold for ours only if the two agree.
So cmbuild is run on a sample of the even-numbered families of SEED, and the mixtures are fitted to
give the emission probabilities of its models from the same columns. The odd-numbered families are
left for testing.
"""

import json
import random
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import numpy as np
from _accuracy import peers

from rnamotif.formats.alignments.alignment import Alignment, Floats
from rnamotif.formats.alignments.read import each_alignment
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.emissions import PRIORS, Mixture

COMPONENTS = {"bases": 10, "pairs": 10, "bases without structure": 5}
FAMILIES, MOST_COLUMNS = 240, 300
STEPS, BATCH = 5000, 192
_NODE = re.compile(r"\[ MAT[PLR] +\d+ \] +(\S+) +(\S+).*\n(.*)")


def examples(family: Alignment, model: str) -> Iterator[tuple[str, Floats, Floats]]:
    """Yields the kind of each of a model's columns, its counts, and the model's probabilities."""
    consensus = Consensus(replace(family, reference=tuple(range(len(family.rows[0])))))
    consensus.weights = Consensus(family).weights
    depth = float(re.findall(r"EFFN +(\S+)", model)[0])
    for *sides, state in _NODE.findall(model):
        first, *other = (int(side) - 1 for side in sides if side != "-")
        if other:
            kind, counts = "pairs", consensus.pair_counts([(first, other[0])])[0]
        else:
            kind = "bases" if "MATP" in model else "bases without structure"
            counts = consensus.base_counts([first])[0]
        odds = 2 ** np.array(state.split()[-len(counts) :], float)
        yield kind, depth * counts, odds / odds.sum()


def digamma(x: Floats) -> Floats:
    y = x + 4
    return np.log(y) - 1 / (2 * y) - 1 / (12 * y * y) - sum(1 / (x + step) for step in range(4))


def gradient(mixture: Mixture, counts: Floats, targets: Floats) -> Floats:
    """Returns that of the cross-entropy, by the logarithms of the shares and of the alphas."""
    alphas, beliefs = mixture.alphas, mixture.beliefs(counts)
    seen = alphas + counts[:, None]
    totals = seen.sum(axis=2, keepdims=True)
    by_mean = -targets / np.einsum("ck,ckb->cb", beliefs, seen / totals)
    by_belief = np.einsum("cb,ckb->ck", by_mean, seen / totals)
    by_evidence = beliefs * (by_belief - (beliefs * by_belief).sum(axis=1, keepdims=True))
    evidence = digamma(seen) - digamma(totals) - digamma(alphas) + digamma(alphas.sum(1))[:, None]
    direct = beliefs[..., None] * (by_mean[:, None] - by_belief[..., None]) / totals
    by_alpha = (direct + by_evidence[..., None] * evidence).mean(axis=0) * alphas
    return np.column_stack([by_evidence.mean(axis=0), by_alpha])


def fitted(counts: Floats, targets: Floats, components: int) -> Mixture:
    """Descends the gradient with the Adam method. Four components start at common choices."""
    generator, mean = np.random.default_rng(0), targets.mean(axis=0)
    alphas = 4 * mean * generator.uniform(0.3, 3, (components, len(mean)))
    for component, choice in enumerate(np.argsort(-mean)[:4]):
        alphas[component] = 0.5 * mean + 4 * np.eye(len(mean))[choice]
    logs = np.log(np.column_stack([np.ones(components), alphas]))
    momentum, variance = np.zeros_like(logs), np.zeros_like(logs)
    for step in range(STEPS):
        mixture = Mixture(np.exp(logs[:, 0]) / np.exp(logs[:, 0]).sum(), np.exp(logs[:, 1:]))
        batch = generator.integers(0, len(counts), BATCH)
        slope = gradient(mixture, counts[batch], targets[batch])
        momentum, variance = 0.9 * momentum + 0.1 * slope, 0.99 * variance + 0.01 * slope**2
        logs -= 0.04 * (1 - step / STEPS) * momentum / (variance**0.5 + 1e-9)
        logs = logs.clip(-7, 7)
    return mixture


@click.command(help=__doc__)
@click.argument("seed")
@click.option("-o", "--output", type=Path, default=PRIORS, help="[default: the package's own]")
@click.option("--work", type=Path, help="Keep cmbuild's models here, for the next run.")
def main(seed: str, output: Path, work: Path | None) -> None:
    even = [
        replace(family, reference=None)
        for family in each_alignment(seed)
        if isinstance(family, Alignment) and family.accession.endswith(tuple("02468"))
        if len(family.rows[0]) <= MOST_COLUMNS
    ]
    # Most families are shallow, so the deepest are added: only they show what large counts give.
    chosen = random.Random(0).sample(even, FAMILIES)
    chosen += sorted(even, key=lambda family: -len(family.rows))[: FAMILIES // 6]
    with TemporaryDirectory() as scratch:
        models = (peers.model(work or Path(scratch), family).read_text() for family in chosen)
        columns = [row for each in map(examples, chosen, models) for row in each]
    blocks = []
    for name, components in COMPONENTS.items():
        counts, targets = (
            np.array([row[field] for row in columns if row[0] == name]) for field in (1, 2)
        )
        mixture = fitted(counts, targets, components)
        error = np.log2(mixture.posterior_mean(counts) / targets).std()
        click.echo(f"{name}: {len(counts):,} columns, scores within {error:.2f} bits", err=True)
        rows = np.column_stack(mixture).round(4).tolist()
        blocks.append(f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]")
    output.write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    main()
