"""Measures learned and bundled motifs beside Infernal and nhmmer, and prints Markdown tables.

The --shared folder holds, under data/, rfam-14.9.seed.xz, some single seed alignments in rfam/,
E. coli, yeast and genomes/ with their annotations, and under reported/genes/ the spoilt genes.
"""

import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from _accuracy import bundled, genes, growing, guides, learned, panel, peers, pieces, spoilt
from _accuracy.setting import Row, Setting

from rnamotif.errors import RnamotifError

ITEMS = {
    "remote": learned.remote_members,
    "halves": learned.halves,
    "chance": learned.chance_hits,
    "speed": learned.speed,
    "rfam": panel.loci,
    "support": panel.support,
    "seeds": panel.seed_losses,
    "trnascan": panel.trnas,
    "rfam-trna": genes.trna_genes,
    "rrna": genes.rrna_genes,
    "mito": genes.mitochondria,
    "spoilt": spoilt.spoilt_genes,
    "draft": spoilt.draft,
    "pieces": pieces.cut_genes,
    "trna": bundled.trna_genes,
    "guides": guides.yeast_guides,
    "unseen-guides": guides.unseen_guides,
    "archaeal-guides": guides.archaeal_guides,
    "align": growing.aligning,
    "grow": growing.growing,
    "calibration": bundled.chance_rates,
}
PROGRAMS = "cmbuild", "cmsearch", "nhmmer", "aragorn"
EXISTING = click.Path(exists=True, path_type=Path)


def print_table(title: str | None, rows: Iterator[Row]) -> None:
    print(f"### {title}\n")
    for number, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if not number:
            print("|---" * len(row) + "|")
    print()


@click.command(help=__doc__)
@click.option(
    "--shared",
    default=Path(__file__).parent.parent.parent / "shared",
    type=EXISTING,
    help="The reference data.  [default: ../shared]",
)
@click.option("--items", default=",".join(ITEMS), show_default=True, help="The tables to make.")
@click.option("--genome", "genomes", multiple=True, type=EXISTING, help="A genome of your own.")
@click.option("--library", default="rfam", show_default=True, help="The motifs to annotate with.")
@click.option("--sample", default=200, show_default=True, help="The random families to time.")
@click.option("--work", type=Path, help="Keep the peers' models and hits here, for the next run.")
def main(
    shared: Path,
    items: str,
    genomes: tuple[Path],
    library: str,
    sample: int,
    work: Path | None,
) -> None:
    chosen = items.split(",")
    if unknown := set(chosen) - set(ITEMS):
        raise click.UsageError(f"no item {', '.join(unknown)}: choose from {', '.join(ITEMS)}")
    needed = [*PROGRAMS, *["tRNAscan-SE"] * ("trnascan" in chosen)]
    if missing := [program for program in needed if not shutil.which(program)]:
        raise click.ClickException(f"not on PATH: {', '.join(missing)}")
    if not peers.CALIBRATED.is_file():
        raise click.ClickException(f"{peers.CALIBRATED} is missing: install Debian's infernal")
    with TemporaryDirectory() as scratch:
        setting = Setting(shared / "data", work or Path(scratch), genomes, sample, library)
        setting.work.mkdir(parents=True, exist_ok=True)
        try:
            for measure in map(ITEMS.__getitem__, chosen):
                print_table(measure.__doc__, measure(setting))
        except (RnamotifError, FileNotFoundError) as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
