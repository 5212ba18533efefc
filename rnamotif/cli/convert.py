"""rnamotif convert"""

import click

from rnamotif.cli.options import note


@click.command("convert", short_help="Rewrite an RNABOB descriptor in the native language.")
@click.argument("motif")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(motif: str, output: str | None) -> None:
    """Rewrite an RNABOB or RNArobo descriptor in the native language, with the same occurrences.

    A native descriptor is checked and printed as it is, so this also gives you a copy of a
    bundled motif to edit.

    \b
    Try:  rnamotif convert trna.des -o trna-soft.des
    """
    from rnamotif.io.output.target import open_output
    from rnamotif.motif.convert import to_native
    from rnamotif.motif.load import read_descriptor

    text = to_native(*read_descriptor(motif), note)
    with open_output(output) as sink:
        sink.write(text.encode())
