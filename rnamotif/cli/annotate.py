"""rnamotif annotate"""

import json
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, TypeVar

import click

from rnamotif.annotation.settings import FORMATS, ORGANISMS, Settings
from rnamotif.cli.options import check_standard_input, circular_option, note, threads_option
from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG, format_from_name, misleading_ending
from rnamotif.runtime.cores import usable_cores

F = TypeVar("F", bound=Callable[..., Any])


def organism_options(command: F) -> F:
    """The options that `batch annotate` has too."""
    command = click.option(
        "--genetic-code",
        type=int,
        metavar="N",
        help="Read anticodons by NCBI's code N.  [default: the organism's]",
    )(command)
    return click.option(
        "--organism",
        type=click.Choice(ORGANISMS),
        default="auto",
        metavar="KIND",
        help=f"One of {', '.join(ORGANISMS[1:])}. By default the genome's RNAs decide.",
    )(command)


def settings_of(threads: int | None, **given: Any) -> Settings:
    try:
        return Settings(threads=threads or usable_cores(), **given)
    except ValueError as error:
        raise click.UsageError(str(error).replace("locus_tag", "--locus-tag") + ".") from None


@click.command("annotate", short_help="Find a genome's RNA genes, ready to publish.")
@click.argument("genome", nargs=-1, required=True)
@click.option(
    "-o", "--output", metavar="FILE", help="Write here, in the format and compression of the name."
)
@click.option("-f", "--format", type=click.Choice(FORMATS), help="[default: gff3]")
@click.option("--summary", metavar="FILE", help="Also write the summary here, as JSON.")
@organism_options
@circular_option
@click.option(
    "--locus-tag",
    metavar="PREFIX",
    default=DEFAULT_LOCUS_TAG,
    help="What the genes' tags start with.",
)
@threads_option
def command(
    genome: tuple[str, ...],
    output: str | None,
    format: str | None,
    summary: str | None,
    **given: Any,
) -> None:
    """Annotate the tRNAs, rRNAs and other non-coding RNAs of a genome.

    GENOME is one assembly, in one or more files of any format that `search` reads; - is standard
    input. Its organelles are recognised, and pseudogenes are marked. A summary goes to standard
    error. For many genomes, use `rnamotif batch annotate`.

    \b
    rnamotif annotate genome.fa.gz -o rna.gff3
    rnamotif annotate plastid.fa --circular -o plastid.gbk --summary plastid.json
    """
    settings, format = settings_of(**given), format or _format_of(output or "")
    check_standard_input(*genome)
    if summary is not None and summary == (output or "-"):
        raise click.UsageError("--summary and the annotation cannot go to the same place.")

    from rnamotif.annotation.annotate import Annotator, blocks_of_files
    from rnamotif.annotation.summary import summary_text
    from rnamotif.cli.terminal import leave_when_unread, prepare_plans
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader

    reader = Reader(notify=note, note_circles=not settings.circular)
    blocks = blocks_of_files(reader, genome)
    if output in (None, "-"):
        leave_when_unread()
    with ExitStack() as files:
        # Both are opened first, so that a wrong path is an error before any time is spent.
        summary_sink = None if summary is None else files.enter_context(open_output(summary))
        sink = files.enter_context(open_output(output))
        found = Annotator(settings, prepare_plans).write(reader, blocks, sink, format)
        if summary_sink:
            summary_sink.write(json.dumps(found, indent=2).encode() + b"\n")
    click.echo(summary_text(found), err=True, nl=False)


def _format_of(path: str) -> str:
    format = format_from_name(path)
    if format and format not in FORMATS:
        raise click.UsageError(
            f"An annotation is not written as {format}. Give -f, or another name."
        )
    if not format and (ending := misleading_ending(path)):
        note(f"{ending} is the ending of none of our formats, so this is GFF3; see --format")
    return format or "gff3"
