"""rnamotif explain"""

import sys
from typing import Any

import click

from rnamotif.cli.options import note, note_left_out, strand_option, target_option, threads_option
from rnamotif.errors import OutputError
from rnamotif.runtime.overwriting import will_read, will_write


@click.command("explain", short_help="Show why each sequence is a hit or a miss.")
@click.argument("motif")
@click.argument("sequences", nargs=-1, required=True)
@click.option("--region", metavar="ID:START-END", help="Look only at this part of one record.")
@click.option("--misses", is_flag=True, help="Leave out the hits.")
@click.option(
    "--loosened", metavar="FILE", help="Write a descriptor that has all the advice applied."
)
@click.option(
    "--max-cost", type=click.IntRange(0), metavar="N", help="Override the motif's max-cost."
)
@strand_option
@target_option
@threads_option
def command(
    motif: str,
    sequences: tuple[str, ...],
    region: str | None,
    misses: bool,
    loosened: str | None,
    max_cost: int | None,
    **given: Any,
) -> None:
    """Show each sequence's best placement of MOTIF, and what each element costs.

    For a miss, show the nearest placement and the limits to loosen to make it a hit.

    \b
    Try:  rnamotif explain ire known.fa
          rnamotif explain trna-tight genome.fa --region chr1:2500-2620
    """
    import os
    from contextlib import ExitStack
    from dataclasses import replace

    from rnamotif.cli.options import scan_options
    from rnamotif.cli.terminal import leave_when_unread
    from rnamotif.descriptors.lines import shown
    from rnamotif.descriptors.writer import to_descriptor
    from rnamotif.errors import SequenceError
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.learn.explaining.report import Report
    from rnamotif.learn.explaining.stretches import Region
    from rnamotif.learn.explaining.verdict import explain
    from rnamotif.loading import load_motifs, parse_motifs

    try:
        part = None if region is None else Region.parse(region)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--region") from None
    if motif == "-" and "-" in sequences:
        raise click.UsageError("Standard input can hold the motif or the sequences, not both.")
    if loosened:
        _check_target(loosened, (motif, *sequences))

    motifs = load_motifs(motif, notify=note)
    note_left_out(motifs[0])
    if max_cost is not None:
        motifs = [replace(each, max_cost=max_cost) for each in motifs]
    color = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    reports = {each.name: Report(each, color) for each in motifs}
    blocks = Reader(notify=note).files(sequences)
    leave_when_unread()
    with ExitStack() as stack:
        descriptor = stack.enter_context(open_output(loosened)) if loosened else None
        sink, verdict = stack.enter_context(open_output(None)), None
        for verdict in explain(motifs, blocks, scan_options(False, False, **given), part):
            report = reports[verdict.motif.name]
            report.count(verdict)
            if not (misses and verdict.is_hit):
                sink.write(report.describe(verdict).encode(errors="replace"))
        if part and verdict is None:
            raise SequenceError(
                f'no record "{shown(part.seq_id)}" with a position {part.start:,} is in '
                f"{shown(', '.join(sequences))}.\nCheck the record's length, and its id, which "
                "is the header up to its first space."
            )
        sink.write("\n".join(r.summary() for r in reports.values()).encode(errors="replace"))
        if descriptor:
            texts = (to_descriptor(r.advice.applied_to(r.motif)) for r in reports.values())
            text = "\n".join(texts)
            # Changes that are each within the limits of a descriptor may not be so together.
            parse_motifs(text, "the loosened descriptor", notify=lambda _: None)
            descriptor.write(text.encode())


def _check_target(target: str, inputs: tuple[str, ...]) -> None:
    if target == "-":
        raise click.UsageError("--loosened needs a file: standard output has the explanations.")
    will_read(*inputs)
    try:
        will_write(target)
    except OutputError:
        raise click.UsageError("--loosened would overwrite an input: give a new name.") from None
