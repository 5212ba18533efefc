"""rnamotif search"""

import os
import sys
from typing import Any, get_args

import click

from rnamotif.cli.grouping import GroupedCommand
from rnamotif.cli.options import (
    check_standard_input,
    column_options,
    context_options,
    note,
    scan_options,
    selection_options,
    take_wanted,
    threads_option,
    transcript_options,
)
from rnamotif.formats.hits.formats import FORMATS, format_from_name, misleading_ending
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency

GROUPS = {
    "Which hits to report": "--best --compete --clans --all --top --max-cost --min-bits "
    "--max-evalue",
    "Where to search": "--strand --circular --skip-masked --transcripts --part --regions "
    "--stranded",
    "Motifs that pair with another RNA": "--target --all-targets",
    "Output": "--output --format --no-header --locus-tag",
    "What to add to each hit": "--bits --evalue --details --annotation --flank --energy",
    "Running (the hits stay the same)": "--threads --stats --no-filter --consistency --chunk-size",
}


@click.command("search", cls=GroupedCommand, groups=GROUPS)
@click.argument("motif")
@click.argument("sequences", nargs=-1, required=True)
@selection_options
@click.option(
    "-o", "--output", metavar="FILE", help="Write here, in the format and compression of the name."
)
@click.option(
    "-f",
    "--format",
    type=click.Choice(FORMATS),
    metavar="FORMAT",
    help=f"One of {', '.join(FORMATS)}.  [default: tsv]",
)
@click.option("--no-header", is_flag=True, help="Leave out the header line.")
@column_options
@transcript_options
@context_options
@click.option("--energy", is_flag=True, help="Add each fold's free energy (needs ViennaRNA).")
@threads_option
@click.option("--stats", is_flag=True, help="Print counts and times to standard error.")
@click.option("--no-filter", is_flag=True, help="Skip the fast filter, to check it. This is slow.")
@click.option(
    "--consistency",
    type=click.Choice(get_args(Consistency)),
    default=DEFAULT_CONSISTENCY,
    show_default=True,
    help="The solver's algorithm, for research. It never changes the hits.",
)
@click.option(
    "--chunk-size",
    type=click.IntRange(1, 1 << 30),
    metavar="N",
    help="Nucleotides that a thread takes at a time.",
)
def command(
    motif: str,
    sequences: tuple[str, ...],
    output: str | None,
    format: str | None,
    no_header: bool,
    energy: bool,
    stats: bool,
    no_filter: bool,
    skip_masked: bool,
    **given: Any,
) -> None:
    """Print every occurrence of a motif, with its cost.

    The cost adds up a hit's departures from the motif, so 0 is a perfect fit. One RNA often has
    several overlapping occurrences, and --best keeps one of them.

    MOTIF is a descriptor file, the name of a bundled motif, or an IUPAC pattern. SEQUENCES are
    FASTA, FASTQ, GenBank, EMBL, GFF3, GFA or 2bit files, also compressed or in zip or tar; - is
    standard input.

    \b
    rnamotif search trna genome.fa.gz --best
    rnamotif search my.des genome.fa --max-cost 2 -o hits.gff3
    rnamotif search ire genome.fa --transcripts genes.gtf --part utr5
    """
    if motif == "-" and "-" in sequences:
        raise click.UsageError("The motif and the sequences cannot both come from standard input.")
    others = (given[name] for name in ("target", "regions", "annotation", "transcripts"))
    check_standard_input(motif, *set(sequences), *others)
    format = format or format_from_name(output or "")
    if not format and (ending := misleading_ending(output or "")):
        note(f"{ending} is the ending of none of our formats, so this is TSV; see --format")
    color = output in (None, "-") and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    wanted = take_wanted(
        given, format=format or "tsv", header=not no_header, energy=energy, color=color
    )
    options = scan_options(filtered=not no_filter, **given)

    from rnamotif.cli.search_pipeline import Request, run

    run(Request(motif, sequences, options, skip_masked, output, wanted, stats))
