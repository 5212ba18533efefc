"""rnamotif cmsearch"""

from typing import Any

import click

from rnamotif.cli import infernal


@click.command("cmsearch", cls=infernal.Command, short_help="Stand in for Infernal's cmsearch.")
@infernal.shared_options
@click.option("--fmt", type=click.Choice(["1", "3"]), default="1", help="3 has lengths.")
@click.option("-A", "alignment", metavar="FILE", help="Write the hits marked ! as Stockholm.")
def command(fmt: str, **given: Any) -> None:
    """Search sequences for each model of a file, and write the table of Infernal's cmsearch.

    Options that only steer Infernal's filters or its report are accepted, and change nothing.

    \b
    Try:  rnamotif cmsearch -E 0.001 --tblout hits.tblout family.cm genome.fa
    """
    infernal.run("cmsearch", fmt=int(fmt), **given)
