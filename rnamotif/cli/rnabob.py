"""rnamotif rnabob"""

import click

from rnamotif import __version__
from rnamotif.cli.options import note, threads_option

_RULE = "-" * 51


@click.command("rnabob", short_help="Search with the flags and the output of RNABOB.")
@click.argument("descriptor")
@click.argument("sequences")
@click.option("-c", "both_strands", is_flag=True, help="Search both strands.")
@click.option("-q", "quiet", is_flag=True, help="Print the rows alone.")
@click.option("-s", "skip_overlaps", is_flag=True, help="Skip a hit that overlaps the one before.")
@click.option("-F", "elements", is_flag=True, help="Print each hit's letters, element by element.")
@threads_option
def command(
    descriptor: str,
    sequences: str,
    both_strands: bool,
    quiet: bool,
    skip_overlaps: bool,
    elements: bool,
    threads: int | None,
) -> None:
    """Stand in for RNABOB in a pipeline that parses its output.

    Where several hits share their 5' end, RNABOB prints one and this prints all. With -s, both
    print the same one. So keep the flags that the pipeline has.

    \b
    Try:  rnamotif rnabob -c -q -F -s motif.des genome.fa
    """
    from itertools import chain, islice

    from rnamotif.cli.terminal import leave_when_unread
    from rnamotif.formats.hits.lengths import RecordLengths
    from rnamotif.formats.hits.rnabob import element_line, in_rnabob_order, row
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.loading import load_motif
    from rnamotif.motif.translated import TranslatedMotif
    from rnamotif.runtime.cores import usable_cores
    from rnamotif.scan.options import ScanOptions
    from rnamotif.scan.scanner import Scanner

    if descriptor == sequences == "-":
        raise click.UsageError("The motif and the sequences cannot both come from standard input.")
    options = ScanOptions(
        strand="both" if both_strands else "plus",
        # These two flags depend on which placement RNABOB would find first.
        report="all" if skip_overlaps or elements else "occurrences",
        threads=threads or usable_cores(),
    )
    motif, lengths = load_motif(descriptor), RecordLengths()
    if isinstance(motif, TranslatedMotif):
        raise click.ClickException(
            f"{descriptor} is an RNAMotif descriptor.\nRun it with: rnamotif -descr {descriptor}"
        )
    blocks = Reader(options.block_size, notify=note).files([sequences])
    leave_when_unread()
    placements = Scanner([motif], options).hits(blocks if quiet else lengths.measured(blocks))
    hits = in_rnabob_order(placements, skip_overlaps)
    lines = (row(hit) + element_line(hit) if elements else row(hit) for hit in hits)
    # Input that is refused at once leaves no banner behind.
    first = next(lines, "")
    banner = "" if quiet else _banner(descriptor, sequences, both_strands, skip_overlaps)
    lines_left = chain([banner + first], lines)
    with open_output(None) as sink:
        while text := "".join(islice(lines_left, 256)):
            sink.write(text.encode(errors="replace"))
        if not quiet:
            scanned = f"Total number of bases scanned: {lengths.total() * (1 + both_strands)}"
            sink.write(f"\nrnabob run completed.\n{scanned}\n".encode())


def _banner(descriptor: str, sequences: str, both_strands: bool, skip_overlaps: bool) -> str:
    """Line for line as parsers of RNABOB's expect it."""
    settings = {
        "Database file:": sequences,
        "Descriptor file:": descriptor,
        "Complementary strand searched:": "yes" if both_strands else "no",
        "Filter out overlapping hits:": "yes" if skip_overlaps else "no",
    }
    return (
        f"Waking up rnabob: rnamotif {__version__}\n{_RULE}\n"
        + "".join(f"{label:31}{value}\n" for label, value in settings.items())
        + f"{_RULE}\n\n seq-f  seq-t     name     description\n"
        "------ ------ ------------ -----------\n"
    )
