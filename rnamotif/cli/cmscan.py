"""rnamotif cmscan"""

from pathlib import Path
from typing import Any

import click

from rnamotif.cli import infernal
from rnamotif.errors import RnamotifError
from rnamotif.runtime.overwriting import will_read


@click.command("cmscan", cls=infernal.Command, short_help="Stand in for Infernal's cmscan.")
@infernal.shared_options
@click.option(
    "--fmt", type=click.IntRange(1, 3), default=1, help="2 marks overlaps, 3 has lengths."
)
@click.option("--lengths", is_flag=True, help="Give format 2 the columns of Infernal 1.1.5.")
@click.option("--clanin", metavar="FILE", help="Each line is a clan, and then its models.")
@click.option("--oclan", is_flag=True, help="Mark overlaps only within a clan.")
@click.option("--oskip", is_flag=True, help="Leave out the hits that are marked =.")
def command(clanin: str | None, **given: Any) -> None:
    """Search each sequence for the models of a file, and write the table of Infernal's cmscan.

    Options that only steer Infernal's filters or its report are accepted, and change nothing.

    \b
    Try:  rnamotif cmscan --cut_ga --fmt 2 --tblout hits.tblout Rfam.cm genome.fa
    """
    if given["fmt"] != 2 and (clanin or given["oclan"] or given["oskip"]):
        raise click.UsageError("--clanin, --oclan and --oskip need --fmt 2.")
    if given["oclan"] and not clanin:
        raise click.UsageError("--oclan needs --clanin.")
    infernal.run("cmscan", clans=_clans(clanin) if clanin else {}, **given)


def _clans(path: str) -> dict[str, str]:
    from rnamotif.descriptors.lines import decode, split_lines

    will_read(path)
    try:
        lines = split_lines(decode(Path(path).read_bytes()), path)
    except OSError as error:
        raise RnamotifError(f"cannot read the clans in {path}: {error.strerror}") from None
    clans: dict[str, str] = {}
    for line in lines:
        clan, *members = line.words
        if not members:
            raise line.error("a clan has no model", "Write the clan's name, and then its models.")
        for member in members:
            if clans.setdefault(member, clan) != clan:
                raise line.error(f"{member} is in {clans[member]} already", "Keep it in one clan.")
    if not clans:
        raise RnamotifError(f"{path} names no clan")
    return clans
