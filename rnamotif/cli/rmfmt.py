"""rmfmt"""

from typing import BinaryIO

import click

from rnamotif.cli import Program
from rnamotif.cli.filters import SETTINGS, input_argument, run_filter
from rnamotif.compat.descr.align import Naming, alignment, table


@click.command("rmfmt", cls=Program, context_settings=SETTINGS)
@click.option("-a", "as_alignment", is_flag=True, help="Write an alignment in FASTA format.")
@click.option("-l", "locus", is_flag=True, help="Cut an id like gi|5|gb|ACC|LOCUS to its locus.")
@click.option("-la", "accession", is_flag=True, help="Cut such an id to its accession.")
@click.option(
    "-smax", default=30_000_000, metavar="N", show_default=True, help="Sort at most N bytes."
)
@click.option("-td", metavar="DIR", expose_value=False, help="Ignored: no temporary file is made.")
@input_argument
def main(file: BinaryIO, as_alignment: bool, locus: bool, accession: bool, smax: int) -> None:
    """Sort hits by score and align their columns, as RNAMotif's rmfmt does.

    \b
    Try:  rnamotif -descr trna.descr genome.fa | rmprune | rmfmt
    """
    naming: Naming = "accession" if accession else "locus" if locus else "whole"
    run_filter(file, lambda it: alignment(it, naming) if as_alignment else table(it, naming, smax))


if __name__ == "__main__":
    main()
