"""Estimates the learner's Dirichlet mixtures from the even-numbered families of an Rfam.seed.

The odd-numbered ones are left for testing.
"""

import json
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

from rnamotif.formats.alignments.alignment import Alignment, Floats
from rnamotif.formats.alignments.read import each_alignment
from rnamotif.learn.building.consensus import Consensus
from rnamotif.learn.building.emissions import PRIORS, Mixture

KINDS = {"bases": 9, "pairs": 10}
FEWEST_SEQUENCES, MOST_SEQUENCES = 5, 30
"""Independent ones. A family with fewer says little, and one with more must not outvote others."""
MOST_COLUMNS = 40
ROUNDS = 250


def digamma(x: Floats) -> Floats:
    y = x + 4
    return np.log(y) - 1 / (2 * y) - 1 / (12 * y * y) - sum(1 / (x + step) for step in range(4))


def fitted(counts: Floats, kinds: int, generator: np.random.Generator) -> Mixture:
    """Expectation maximisation, with Minka's fixed point for each kind's pseudocounts."""
    size, totals = counts.shape[1], counts.sum(axis=1)
    # One kind starts at each of the commonest choices, and the others near the mean.
    mean = counts.sum(axis=0) / counts.sum()
    alphas = 2 * mean * generator.uniform(0.3, 3, (kinds, size))
    for kind, choice in enumerate(np.argsort(-mean)[:4]):
        alphas[kind] = 0.5 * mean + 4 * np.eye(size)[choice]
    mixture = Mixture(np.full(kinds, 1 / kinds), alphas)
    for _ in range(ROUNDS):
        beliefs, alphas = mixture.beliefs(counts), mixture.alphas
        sums = alphas.sum(axis=1)
        each = np.einsum("ck,ckb->kb", beliefs, digamma(counts[:, None] + alphas) - digamma(alphas))
        whole = (beliefs * (digamma(totals[:, None] + sums) - digamma(sums))).sum(axis=0)
        mixture = Mixture(beliefs.mean(axis=0), np.maximum(alphas * each / whole[:, None], 1e-3))
    return mixture


@click.command(help=__doc__)
@click.argument("seed")
@click.option("-o", "--output", type=Path, default=PRIORS, help="[default: the package's own]")
def main(seed: str, output: Path) -> None:
    generator = np.random.default_rng(0)
    columns: dict[str, list[Floats]] = {name: [] for name in KINDS}
    for family in each_alignment(seed):
        if not isinstance(family, Alignment) or family.accession[-1:] not in tuple("02468"):
            continue
        if (depth := family.independent_rows) < FEWEST_SEQUENCES:
            continue
        consensus = Consensus(replace(family, reference=None))
        unpaired = sorted(set(range(len(consensus))).difference(*consensus.pairs))
        counts = consensus.base_counts(unpaired), consensus.pair_counts(consensus.pairs)
        for name, each in zip(KINDS, counts, strict=True):
            chosen = generator.permutation(each)[:MOST_COLUMNS]
            columns[name].append(chosen * min(depth, MOST_SEQUENCES))
    blocks = []
    for name, kinds in KINDS.items():
        click.echo(f"{name}: {sum(map(len, columns[name])):,} columns", err=True)
        rows = np.column_stack(fitted(np.vstack(columns[name]), kinds, generator)).round(4).tolist()
        blocks.append(f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]")
    output.write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    main()
