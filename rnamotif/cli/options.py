"""Options and messages that several commands share."""

from collections.abc import Callable, Sequence
from math import isnan
from typing import TYPE_CHECKING, Any, TypeVar, get_args

import click

from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG, WITH_FLANKS, WITHOUT_GENES, Part

if TYPE_CHECKING:
    from rnamotif.motif.model import Motif
    from rnamotif.scan.context.transcripts import Transcripts
    from rnamotif.scan.options import ScanOptions
    from rnamotif.scan.reporting import Wanted

F = TypeVar("F", bound=Callable[..., Any])

target_option = click.option(
    "--target", metavar="FILE", help="The sequences that the motif's duplexes may pair with."
)

strand_option = click.option(
    "--strand",
    type=click.Choice(["plus", "minus", "both"]),
    default="both",
    help="The strands to search.  [default: both]",
)
circular_option = click.option(
    "--circular", is_flag=True, help="Also find hits across each record's origin."
)
max_cost_option = click.option(
    "--max-cost",
    type=click.IntRange(0),
    metavar="N",
    help="Report hits up to this cost, in place of the motif's max-cost.",
)
skip_masked_option = click.option("--skip-masked", is_flag=True, help="Ignore lower-case regions.")

_SELECTION = (
    target_option,
    click.option("--all-targets", is_flag=True, help="Report each occurrence with every target."),
    click.option(
        "--all",
        "every",
        is_flag=True,
        help="Also report the other ways to fold an occurrence between the same ends.",
    ),
    click.option(
        "--best", is_flag=True, help="Of overlapping hits of one motif, report only the cheapest."
    ),
    click.option(
        "--compete", is_flag=True, help="Of overlapping hits of any motifs, report only the best."
    ),
    click.option(
        "--clans",
        is_flag=True,
        help="As --compete, but only among related families (an Rfam clan).",
    ),
    click.option("--top", type=click.IntRange(1), metavar="N", help="Report only the N best hits."),
    max_cost_option,
    click.option(
        "--min-bits",
        type=click.FloatRange(-1e6, 1e6),
        metavar="BITS",
        help="Leave out the hits of learned motifs with a lower bit score.",
    ),
    click.option(
        "-E",
        "--max-evalue",
        type=click.FloatRange(0, 1e300, min_open=True),
        metavar="E",
        help="Leave out the hits with a higher E-value.",
    ),
    strand_option,
    circular_option,
    skip_masked_option,
)


def _locus_tag(_: object, __: object, prefix: str) -> str:
    if not (prefix.isascii() and prefix.isalnum() and prefix[0].isalpha() and len(prefix) <= 12):
        raise click.BadParameter("give up to 12 letters and digits, starting with a letter.")
    return prefix


_COLUMNS = (
    click.option(
        "--evalue",
        is_flag=True,
        help="Add the E-value: the number of equally good hits that chance would give.",
    ),
    click.option(
        "--bits", is_flag=True, help="Add each hit's bit score (learned motifs have one)."
    ),
    click.option(
        "--details",
        is_flag=True,
        help="Add which ends are missing, and facts such as a tRNA's anticodon.",
    ),
    click.option(
        "--locus-tag",
        metavar="PREFIX",
        default=DEFAULT_LOCUS_TAG,
        callback=_locus_tag,
        help="What the genes' tags start with, in GenBank and tbl.",
    ),
)

_CONTEXT = (
    click.option(
        "--regions", metavar="FILE", help="Search only the regions in this BED or GFF3 file."
    ),
    click.option("--stranded", is_flag=True, help="Search each region only on its own strand."),
    click.option(
        "--annotation", metavar="FILE", help="Add each hit's nearest gene, from GFF3 or GenBank."
    ),
    click.option(
        "--flank",
        type=click.IntRange(0, 1_000_000),
        default=0,
        metavar="N",
        help="Add N letters on each side, in FASTA and Stockholm.",
    ),
)

threads_option = click.option(
    "--threads",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="The number of threads.  [default: the usable cores]",
)


def selection_options(command: F) -> F:
    """The options that decide which hits there are."""
    for option in reversed(_SELECTION):
        command = option(command)
    return command


def column_options(command: F) -> F:
    """The options that add to what is said of each hit."""
    for option in reversed(_COLUMNS):
        command = option(command)
    return command


def context_options(command: F) -> F:
    """`scan_options` takes --regions, and `take_wanted` or `take_context` the other two."""
    for option in reversed(_CONTEXT):
        command = option(command)
    return command


def transcript_options(command: F) -> F:
    """Adds --transcripts and --part, which `take_transcripts` or `take_wanted` takes."""
    command = click.option(
        "--part",
        type=click.Choice(get_args(Part)),
        help="Search only this part of each transcript.",
    )(command)
    return click.option(
        "--transcripts",
        metavar="FILE",
        help="Search the spliced transcripts of this GFF3, GTF, GenBank or BED12 file.",
    )(command)


def take_transcripts(given: dict[str, Any]) -> "Transcripts | None":
    """Takes --transcripts and --part out of a command's parameters, and reads the file."""
    path, part = given.pop("transcripts", None), given.pop("part", None)
    if path is None:
        if part:
            raise click.UsageError("--part narrows --transcripts FILE, which is missing.")
        return None
    if given.get("regions") is not None:
        raise click.UsageError(
            "--regions and --transcripts exclude each other. Use --part, or select the transcripts."
        )
    from rnamotif.scan.context.transcripts import Transcripts

    return Transcripts.read(path, part, note)


def check_standard_input(*inputs: str | None) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("Standard input can hold only one of the inputs.")


def take_context(given: dict[str, Any]) -> dict[str, Any]:
    """Takes --annotation and --flank out of a command's parameters, as fields of `Wanted`."""
    taken = {"flank": given.pop("flank", 0)}
    if (path := given.pop("annotation", None)) is not None:
        from rnamotif.scan.context.genes import Annotation

        taken["annotation"] = Annotation.read(path)
    return taken


def take_wanted(given: dict[str, Any], **others: Any) -> "Wanted":
    """Takes the parameters that make up a `Wanted` out of a command's."""
    from rnamotif.scan.reporting import Wanted

    names = "evalue", "bits", "details", "locus_tag"
    # Without their targets, the rows of one occurrence would look alike.
    given["details"] |= given["all_targets"]
    format = others.get("format", "tsv")
    if given.get("flank") and format not in WITH_FLANKS:
        raise click.UsageError(
            f"--flank adds letters to FASTA and Stockholm, and this output is {format}. "
            "Add -f fasta or -f stockholm."
        )
    for name in ("annotation", "transcripts") if format in WITHOUT_GENES else ():
        if given.get(name) is not None:
            raise click.UsageError(f"{format} has no room for --{name}. Try -f tsv or -f gff3.")
    others |= take_context(given) | {"transcripts": take_transcripts(given)}
    return Wanted(**{name: given.pop(name) for name in names}, **others)


def scan_options(every: bool, best: bool, **given: Any) -> "ScanOptions":
    """Makes a scanner's options from a command's parameters, less the reader's `skip_masked`."""
    from rnamotif.scan.options import Report, ScanOptions

    if every and best:
        raise click.UsageError("--all and --best exclude each other.")
    if given.get("clans"):
        given["compete"] = True
    if every and given.get("compete"):
        raise click.UsageError("--all and --compete exclude each other.")
    for name in "min_bits", "max_evalue":
        if isnan(given.get(name) or 0):
            raise click.UsageError(f"--{name.replace('_', '-')} takes a number.")
    if (target := given.pop("target", None)) is not None:
        from rnamotif.formats.sequences.reader import Reader
        from rnamotif.scan.exact.duplex.targets import Targets

        given["targets"] = Targets.of(Reader(notify=note).files([target]), target)
    if (stranded := given.pop("stranded", False)) and given.get("regions") is None:
        raise click.UsageError("--stranded is for --regions FILE, which is missing.")
    if (regions := given.get("regions")) is not None:
        from rnamotif.scan.context.regions import Regions

        given["regions"] = Regions.read(regions, note, stranded)
    report: Report = "all" if every else "best" if best else "occurrences"
    return ScanOptions(report=report, **{k: v for k, v in given.items() if v is not None})


def note_thresholds(motifs: "Sequence[Motif]", options: "ScanOptions") -> None:
    """Says where --max-cost or --min-bits will not do what the user may hope."""
    from rnamotif.motif.seed import PER_BIT
    from rnamotif.scan.options import ceiling_of

    max_cost, min_bits = options.max_cost, options.min_bits
    if max_cost is not None and len({motif.bits for motif in motifs} - {None}) > 1:
        note(
            "warning: --max-cost is the same for every family, so it is too strict for long ones "
            "and too loose for short ones; --min-bits compares their scores"
        )
    own = (
        [it for it in motifs if it.max_cost is not None]
        if (max_cost, min_bits) != (None, None)
        else []
    )
    if any(it.seed and ceiling_of(it, options) > (it.max_cost or 0) + 1 for it in own):
        note(
            "a learned motif is tried only where the sequence is similar enough, so a looser "
            "--max-cost may find nothing more; "
            '"rnamotif explain" says what loses a sequence'
        )
    if max_cost is None and min_bits is not None:
        stricter = sum((it.bits_of(it.max_cost or 0) or 0) > min_bits + 1 for it in own)
        if stricter:
            which = f"{stricter:,} of {len(motifs):,} motifs" if motifs[1:] else motifs[0].name
            note(
                f"--min-bits only takes hits away, and the max-cost of {which} is stricter than "
                f"it. To see weaker hits, raise --max-cost by {PER_BIT} for each bit"
            )


def note_left_out(motif: "Motif") -> None:
    """For the commands that place a motif without the rest of its RNAMotif descriptor."""
    from rnamotif.motif.translated import omitted_constraints

    if omitted := omitted_constraints(motif):
        note(f"a search can refuse what is a hit here, because it also applies this: {omitted}")


def note(message: str) -> None:
    click.echo(f"rnamotif: {message}", err=True)
