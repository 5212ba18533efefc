"""rnamotif motifs"""

import sys

import click

_HEADER = ("name", "length", "max-cost", "description")


@click.command("motifs", short_help="List the bundled motifs.")
def command() -> None:
    """List the bundled motifs, which every command takes by name.

    In a pipe the list is tab-separated. "rnamotif convert NAME" prints one's descriptor.
    """
    from rnamotif.descriptors.des.writer import range_text
    from rnamotif.descriptors.load import bundled, load_motif
    from rnamotif.writers.target import open_output

    rows = [_HEADER]
    for name, path in bundled().items():
        motif = load_motif(path)
        max_cost = "none" if motif.max_cost is None else str(motif.max_cost)
        rows.append((name, range_text(*motif.extent), max_cost, motif.description))
    if sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    else:
        lines = ["\t".join(row) for row in rows]
    with open_output(None) as sink:
        sink.write("".join(f"{line}\n" for line in lines).encode())
