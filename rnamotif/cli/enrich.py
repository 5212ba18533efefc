"""rnamotif enrich"""

from typing import Any

import click

from rnamotif.cli import options as shared
from rnamotif.cli.options import note
from rnamotif.formats.hits.formats import format_from_name


@click.command("enrich", short_help="Test whether a set of sequences is enriched for a motif.")
@click.argument("motif")
@click.argument("sequences", metavar="SET...", nargs=-1, required=True)
@click.option("--control", metavar="FILE", help="Compare with these sequences, not with shuffles.")
@shared.transcript_options
@click.option(
    "--max-cost",
    type=click.IntRange(0),
    metavar="N",
    help="Try cutoffs up to this cost, in place of the motif's max-cost.",
)
@shared.strand_option
@shared.target_option
@shared.skip_masked_option
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="For the shuffles.  [default: 0]"
)
@click.option("-o", "--output", metavar="FILE", help="Write here, in the format of the name.")
@click.option("-f", "--format", type=click.Choice(["tsv", "html"]), help="[default: tsv]")
@shared.threads_option
def command(
    motif: str,
    sequences: tuple[str, ...],
    control: str | None,
    skip_masked: bool,
    seed: int,
    output: str | None,
    format: str | None,
    **given: Any,
) -> None:
    """Print, for each motif, whether more records of SET have a hit than chance would give.

    Chance is what shuffles of the records have, which keep their dinucleotides, or else what the
    records of --control have. With --transcripts, SET is the genome.

    \b
    rnamotif enrich ire utrs.fa --strand plus
    rnamotif enrich motifs.des bound.fa --control unbound.fa -o report.html
    """
    from rnamotif.cli.terminal import prepare_plans
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.loading import load_motifs
    from rnamotif.scan.comparison.enrichment import Enrichment, compare
    from rnamotif.scan.comparison.output import enrichment_page, tsv_lines

    others = control, given["target"], given["transcripts"]
    shared.check_standard_input(motif, *set(sequences), *others)
    if (format := format or format_from_name(output or "") or "tsv") not in ("tsv", "html"):
        raise click.UsageError(f"enrich writes TSV or HTML, and the output's name says {format}.")
    motifs, reader = load_motifs(motif, notify=note), Reader(skip_masked=skip_masked, notify=note)
    blocks = reader.files(sequences)
    control_blocks = None if control is None else reader.files([control])
    transcripts = shared.take_transcripts(given)
    options = shared.scan_options(False, False, **given)
    shared.note_thresholds(motifs, options)
    prepare_plans(motifs)
    with open_output(output) as sink:
        found = compare(motifs, options, blocks, note, control_blocks, transcripts, seed)
        if format == "html":
            page = enrichment_page(found, control or "their shuffles")
        else:
            columns = Enrichment._fields
            page = "\t".join(columns) + "\n" + tsv_lines((each.row for each in found), columns)
        sink.write(page.encode(errors="replace"))
