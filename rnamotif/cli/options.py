"""Options and messages that several commands share."""

from collections.abc import Callable, Sequence
from math import isnan
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from rnamotif.motif.model import Motif
    from rnamotif.scan.options import ScanOptions

F = TypeVar("F", bound=Callable[..., Any])

_SELECTION = (
    click.option("--all", "every", is_flag=True, help="Report every placement."),
    click.option("--best", is_flag=True, help="Report one occurrence a locus."),
    click.option(
        "--compete", is_flag=True, help="Of hits that overlap, report the best-scoring motif's."
    ),
    click.option("--top", type=click.IntRange(1), metavar="N", help="Report the N best."),
    click.option(
        "--max-cost", type=click.IntRange(0), metavar="N", help="Override the motif's max-cost."
    ),
    click.option(
        "--min-bits",
        type=click.FloatRange(-1e6, 1e6),
        metavar="BITS",
        help="Leave out the hits of learned motifs that score less.",
    ),
    click.option(
        "--strand",
        type=click.Choice(["plus", "minus", "both"]),
        default="both",
        help="The strands to search.  [default: both]",
    ),
    click.option("--circular", is_flag=True, help="Also find hits across each record's origin."),
    click.option("--skip-masked", is_flag=True, help="Ignore lower-case regions."),
)

threads_option = click.option(
    "--threads", type=click.IntRange(1, 1024), metavar="N", help="[default: the usable cores]"
)


def selection_options(command: F) -> F:
    """The options that decide which hits there are."""
    for option in reversed(_SELECTION):
        command = option(command)
    return command


def scan_options(every: bool, best: bool, **given: Any) -> "ScanOptions":
    """From a command's parameters, less `skip_masked`, which is the reader's."""
    from rnamotif.scan.options import Report, ScanOptions

    if every and best:
        raise click.UsageError("--all and --best exclude each other.")
    if every and given.get("compete"):
        raise click.UsageError("--all and --compete exclude each other.")
    if isnan(given.get("min_bits") or 0):
        raise click.UsageError("--min-bits takes a number.")
    report: Report = "all" if every else "best" if best else "occurrences"
    return ScanOptions(report=report, **{k: v for k, v in given.items() if v is not None})


def note_shared_max_cost(motifs: "Sequence[Motif]", options: "ScanOptions") -> None:
    if options.max_cost is not None and len({motif.bits for motif in motifs} - {None}) > 1:
        note(
            "warning: --max-cost is the same for every family, so it is too strict for long ones "
            "and too loose for short ones; --min-bits compares their scores"
        )


def note(message: str) -> None:
    click.echo(f"rnamotif: {message}", err=True)
