"""rnamotif align"""

from typing import Any

import click

from rnamotif.cli.options import (
    check_standard_input,
    note,
    note_left_out,
    strand_option,
    target_option,
    threads_option,
)


@click.command("align", short_help="Align sequences to a motif, or score variants.")
@click.argument("motif")
@click.argument("sequences", nargs=-1, required=True)
@click.option("--with", "curated", metavar="FILE", help="Add to this alignment, which is kept.")
@click.option(
    "-f",
    "--format",
    type=click.Choice(["stockholm", "tsv"]),
    help="tsv has a row for each record.  [default: stockholm, or tsv for -o FILE.tsv]",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@strand_option
@target_option
@threads_option
def command(
    motif: str,
    sequences: tuple[str, ...],
    curated: str | None,
    format: str | None,
    output: str | None,
    **given: Any,
) -> None:
    """Give each sequence's best placement of MOTIF, whatever it costs.

    \b
    Try:  rnamotif align family.des new.fa --with family.sto -o larger.sto
          rnamotif align ire variants.fa -f tsv
    """
    from rnamotif.cli.options import scan_options
    from rnamotif.cli.terminal import leave_when_unread
    from rnamotif.formats.hits.formats import format_from_name
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.learn.aligning.align import alignments, one_alignment
    from rnamotif.learn.aligning.records import table
    from rnamotif.learn.aligning.stockholm import stockholm_text
    from rnamotif.learn.explaining.verdict import explain
    from rnamotif.loading import load_motifs

    is_table = (format or (output and format_from_name(output))) == "tsv"
    if is_table and curated:
        raise click.UsageError("--with adds to an alignment, so it does not go with tsv.")
    check_standard_input(motif, curated, given["target"], *set(sequences))
    motifs = load_motifs(motif, notify=note)
    note_left_out(motifs[0])
    base = None if curated is None else one_alignment(curated)
    blocks = Reader(notify=note).files(sequences)
    verdicts = explain(motifs, blocks, scan_options(False, False, **given))
    if output in (None, "-"):
        leave_when_unread()
    with open_output(output) as sink:
        aligned = map(stockholm_text, alignments(motifs, verdicts, base, note))
        for text in table(motifs, verdicts) if is_table else aligned:
            sink.write(text.encode(errors="replace"))
