"""rnamotif prepare"""

import click

from rnamotif.annotation.settings import ORGANISMS
from rnamotif.cli.options import note

KINDS = ORGANISMS[1:]


@click.command("prepare", short_help="Compile and index in advance, as for a container.")
@click.argument("motifs", nargs=-1, metavar="[MOTIF]...")
@click.option(
    "--organism",
    "organisms",
    type=click.Choice(KINDS),
    multiple=True,
    metavar="KIND",
    help=f"Prepare to annotate one of {', '.join(KINDS)}. It can be repeated.",
)
def command(motifs: tuple[str, ...], organisms: tuple[str, ...]) -> None:
    """Compile the search code for this processor, and prepare libraries of motifs.

    A first run does this by itself. This command does it in advance, as for a container image.
    Each MOTIF is prepared for `search`, and each organism for `annotate`. With neither, only the
    code is compiled. The results go to the cache, which RNAMOTIF_CACHE_DIR can move.

    \b
    Try:  rnamotif prepare rfam:rRNA --organism bacteria --organism archaea
    """
    from rnamotif.annotation.families import Searches
    from rnamotif.cli.terminal import prepare_plans
    from rnamotif.loading import load_motifs
    from rnamotif.runtime.jit import cache, loader
    from rnamotif.scan.options import ScanOptions
    from rnamotif.scan.scanner import Scanner

    if not cache.is_writable():
        raise click.ClickException(
            "the cache cannot be written. Set RNAMOTIF_CACHE_DIR to a folder of your own."
        )
    libraries = [load_motifs(name, notify=note) for name in motifs]
    loader.load(*loader.LIBRARIES)
    for library in libraries:
        prepare_plans(library)
        Scanner(library, ScanOptions())
    for organism in organisms:
        Searches(ScanOptions(), prepare_plans).prepare_for(organism)
