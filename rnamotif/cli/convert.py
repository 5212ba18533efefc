"""rnamotif convert"""

import click

from rnamotif.cli.options import note


@click.command(
    "convert", short_help="Rewrite an RNABOB or RNAMotif descriptor in our own language."
)
@click.argument("motif")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(motif: str, output: str | None) -> None:
    """Rewrite an RNABOB, RNArobo or RNAMotif descriptor in rnamotif's own language.

    It has the same occurrences, unless a warning names what was left out. A descriptor in that
    language is checked and printed as it is, so this also gives you a copy of a bundled motif.

    \b
    Try:  rnamotif convert trna.des -o trna-soft.des
    """
    from rnamotif.descriptors.convert import to_des
    from rnamotif.descriptors.load import from_rfam, read_descriptor
    from rnamotif.writers.target import open_output

    text, label = read_descriptor(motif)
    if not from_rfam(motif):
        text = to_des(text, label, note)
    with open_output(output) as sink:
        sink.write(text.encode())
