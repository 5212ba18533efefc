"""rnamotif convert"""

import click

from rnamotif.cli.options import note


@click.command(
    "convert", short_help="Rewrite another program's descriptor or model in our language."
)
@click.argument("motif")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(motif: str, output: str | None) -> None:
    """Rewrite an RNABOB, RNArobo or RNAMotif descriptor, or Infernal's models, in our language.

    It has the same occurrences, unless a warning names what was left out. A descriptor in that
    language is checked and printed as it is, so this also gives you a copy of a bundled motif.

    \b
    Try:  rnamotif convert trna.des -o trna-soft.des
    """
    from rnamotif.formats.hits.target import open_output
    from rnamotif.loading import converted_text

    text = converted_text(motif, note)
    with open_output(output) as sink:
        sink.write(text.encode())
