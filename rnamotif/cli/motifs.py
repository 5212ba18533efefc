"""rnamotif motifs"""

import sys
from collections.abc import Sequence

import click

from rnamotif.cli.options import note

Table = list[Sequence[str]]


@click.command("motifs", short_help="List the bundled motifs, or search the Rfam library.")
@click.argument("words", nargs=-1)
def command(words: tuple[str, ...]) -> None:
    """List the bundled motifs, which every command takes by name.

    With WORDS, list those motifs and families of the rfam library that have them all in their
    name, accession, type or description. In a pipe the list is tab-separated.
    "rnamotif convert NAME" prints one's descriptor.

    \b
    Try:  rnamotif motifs riboswitch
          rnamotif motifs rfam
    """
    from rnamotif.formats.hits.target import open_output

    rows = _matching(words) if words else _bundled()
    if sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        lines += ["", 'The library "rfam" has Rfam\'s families: rnamotif motifs WORD'] * (not words)
    else:
        lines = ["\t".join(row) for row in rows]
    with open_output(None) as sink:
        sink.write("".join(f"{line}\n" for line in lines).encode())
    if len(rows) == 1:
        note("no motif has all of these words")


def _bundled() -> Table:
    from rnamotif.descriptors.bundled import bundled
    from rnamotif.descriptors.writer import range_text
    from rnamotif.loading import load_motifs

    rows: Table = [("name", "length", "max-cost", "description")]
    for name, path in bundled().items():
        motif, *_ = variants = load_motifs(path)
        shortest, longest = zip(*(it.extent for it in variants), strict=True)
        max_cost = "none" if motif.max_cost is None else str(motif.max_cost)
        rows.append((name, range_text(min(shortest), max(longest)), max_cost, motif.description))
    return rows


def _matching(words: Sequence[str]) -> Table:
    from rnamotif.descriptors import rfam
    from rnamotif.descriptors.bundled import bundled
    from rnamotif.loading import load_motifs

    named = [(name, load_motifs(path)[0]) for name, path in bundled().items()]
    named += [(f"{rfam.NAME}:{it.name}", it) for it in rfam.families()]
    rows = ((name, it.accession, it.rna_type, it.description) for name, it in named)
    wanted = " ".join(words).lower().split()
    return [
        ("name", "accession", "type", "description"),
        *(row for row in rows if all(word in " ".join(row).lower() for word in wanted)),
    ]
