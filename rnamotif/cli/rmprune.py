"""rmprune"""

from typing import BinaryIO

import click

from rnamotif.cli import Program
from rnamotif.cli.filters import SETTINGS, input_argument, run_filter
from rnamotif.compat.descr.prune import prune


@click.command("rmprune", cls=Program, context_settings=SETTINGS)
@input_argument
def main(file: BinaryIO) -> None:
    """Drop each hit that is another hit with shorter helices, as RNAMotif's rmprune does.

    \b
    Try:  rnamotif -descr trna.descr genome.fa | rmprune
    """
    run_filter(file, prune)


if __name__ == "__main__":
    main()
