"""rnamotif grep"""

import io
import os
import re
from contextlib import ExitStack
from dataclasses import fields, replace
from typing import Any

import click

from rnamotif.cli import options as shared
from rnamotif.cli.options import note


@click.command("grep", short_help="Write or count the reads that have a hit.")
@click.argument("motif")
@click.argument("reads")
@click.argument("mates", required=False)
@click.option("-v", "--invert-match", "invert", is_flag=True, help="Take the reads without a hit.")
@click.option("-c", "--count", is_flag=True, help="Print only the number of reads, or of pairs.")
@click.option("-o", "--output", metavar="FILE", help="Write here, in the compression of the name.")
@click.option("-p", "--paired-output", metavar="FILE", help="Write the second mates here.")
@click.option("--other-output", metavar="FILE", help="Write the remaining reads here.")
@click.option("--other-paired-output", metavar="FILE", help="Write their second mates here.")
@click.option(
    "--interleaved", is_flag=True, help="Mates follow each other where they have no second file."
)
@click.option(
    "--pair-filter",
    type=click.Choice(["any", "both"]),
    default="any",
    help="Which mates need a hit for the pair to have one.  [default: any]",
)
@click.option("--summary", metavar="FILE", help="Write the counts for MultiQC, as NAME_mqc.json.")
@shared.max_cost_option
@click.option(
    "--min-bits",
    type=click.FloatRange(-1e6, 1e6),
    metavar="BITS",
    help="Ignore the hits of learned motifs that score less.",
)
@shared.strand_option
@shared.target_option
@shared.threads_option
def command(motif: str, count: bool, **given: Any) -> None:
    """Write the reads that have a hit, unchanged and in order, and say how many they are.

    MOTIF is any motif that search takes. READS is FASTA or FASTQ, also compressed; - is standard
    input. MATES is the second file of paired reads.

    \b
    rnamotif grep hammerhead-3 pool.fq.gz -o ribozymes.fq.gz
    rnamotif grep -v rfam:rRNA R1.fq.gz R2.fq.gz -o clean1.fq.gz -p clean2.fq.gz
    rnamotif grep -c rfam:rRNA reads.fq.gz --summary reads_mqc.json
    """
    from rnamotif.cli.terminal import leave_when_unread, prepare_plans, progress_bar
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.reads.summary import MULTIQC_ENDING, summary_lines
    from rnamotif.loading import load_motifs
    from rnamotif.reads import Sorter, Sorting

    shared.check_standard_input(motif, given["reads"], given["mates"], given["target"])
    if given["output"] is None and not count:
        given["output"] = "-"
    try:
        sorting = Sorting(**{field.name: given.pop(field.name) for field in fields(Sorting)})
    except ValueError as error:
        message = re.sub(r"`(\w+)`", lambda name: "--" + name[1].replace("_", "-"), str(error))
        raise click.UsageError(f"{message}.") from None
    writes_stdout = "-" in (sorting.summary, *(each.path for each in sorting.destinations))
    if count and writes_stdout:
        raise click.UsageError("--count prints to standard output, so nothing else can go there.")
    if sorting.summary not in (None, "-") and not str(sorting.summary).endswith(MULTIQC_ENDING):
        note(f"MultiQC finds the summary only if its name ends in {MULTIQC_ENDING}")
    motifs = load_motifs(motif, notify=note)
    options = replace(shared.scan_options(False, False, **given), caches_plans=True)
    sorter = Sorter(sorting, options, note)
    shared.note_thresholds(motifs, options)
    prepare_plans(motifs)
    if writes_stdout:
        leave_when_unread()
    with ExitStack() as stack:
        # Reads that go to a terminal would be mixed up with the bar.
        if not (writes_stdout and os.isatty(1)):
            stack.enter_context(progress_bar(sorter, sorter.paths, io.BytesIO(), is_stdout=False))
        counts = sorter.run(motifs)
    if count:
        with open_output(None) as sink:
            sink.write(b"%d\n" % counts.selected)
    click.echo("\n".join(summary_lines(counts)), err=True)
