"""rnamotif variants"""

from typing import Any

import click

from rnamotif.cli import options as shared
from rnamotif.cli.options import note


@click.command("variants", short_help="Show which variants break or make a hit.")
@click.argument("motif")
@click.argument("genome")
@click.argument("vcf")
@shared.transcript_options
@shared.max_cost_option
@shared.strand_option
@shared.target_option
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@shared.threads_option
def command(motif: str, genome: str, vcf: str, output: str | None, **given: Any) -> None:
    """Print a row for each allele that touches a hit, in the reference or with the allele.

    Its effect is lost, gained, weaker, stronger or same. GENOME is the reference of the VCF file.
    Both may be compressed, and one may be - for standard input.

    \b
    rnamotif variants ire genome.fa calls.vcf.gz --transcripts genes.gtf
    """
    from rnamotif.cli.terminal import leave_when_unread, prepare_plans
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.loading import load_motifs
    from rnamotif.runtime.overwriting import will_read
    from rnamotif.scan.comparison.output import tsv_lines
    from rnamotif.scan.comparison.variants import Effect, VariantScorer

    shared.check_standard_input(motif, genome, vcf, given["target"], given["transcripts"])
    motifs, blocks = load_motifs(motif, notify=note), Reader(notify=note).files([genome])
    will_read(vcf)
    transcripts = shared.take_transcripts(given)
    options = shared.scan_options(False, False, **given)
    shared.note_thresholds(motifs, options)
    prepare_plans(motifs)
    scorer = VariantScorer(motifs, options, transcripts)
    columns = Effect._fields if transcripts else Effect._fields[:-1]
    if output in (None, "-"):
        leave_when_unread()
    with open_output(output) as sink:
        # The header waits for the first batch, so that input that is refused at once leaves none.
        header = "\t".join(columns) + "\n"
        for effects in scorer.effects(blocks, vcf, note):
            sink.write((header + tsv_lines(effects, columns)).encode(errors="replace"))
            header = ""
