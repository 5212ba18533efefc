"""What `rnamotif cmscan` and `rnamotif cmsearch` share: Infernal's options, as a search of ours."""

import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import click

from rnamotif import __version__
from rnamotif.cli.options import F, note

if TYPE_CHECKING:
    from rnamotif.motif.hit import Hit

VERSION = f"1.1.4 (compatible: this is rnamotif {__version__})"
"""Pipelines check the number."""

# These steer Infernal's filters, its matrices or its report. Those with "=" take a value.
IGNORED = """
    --glist= --max --nohmm --mid --default --rfam --FZ= --Fmid= --nohmmonly --cyk --acyk --noF1
    --noF2 --noF3 --noF4 --noF6 --doF1b --noF2b --noF3b --noF4b --doF5b --F1= --F1b= --F2= --F2b=
    --F3= --F3b= --F4= --F4b= --F5= --F5b= --F6= --hmmmax --hmmF1= --hmmF2= --hmmF3= --hmmnobias
    --hmmnonull2 --rt1= --rt2= --rt3= --ns= --ftau= --fsums --fqdb --fbeta= --fnonbanded --nocykenv
    --cykenvx= --tau= --sums --qdb --beta= --nonbanded --mxsize= --smxsize= --wcx= --cp9noel
    --cp9gloc --maxtau= --seed= --block= --onepass --olonepass --noiter --qformat= --tformat= --acc
    --noali --notextw --textw= --verbose
"""
REFUSED = """
    --hmmonly --anytrunc --onlytrunc --5trunc --3trunc --nonull3 --null2 --nogreedy --trmF3
    --timeF1 --timeF2 --timeF3 --timeF4 --timeF5 --timeF6 --mpi --stall
"""

_POSITIVE = click.FloatRange(1e-300, 1e15)
_BITS = click.FloatRange(-1e6, 1e6)


class Command(click.Command):
    def get_help(self, ctx: click.Context) -> str:
        return f"# INFERNAL {VERSION}\n\n{super().get_help(ctx)}"


def _refuse(_: object, option: click.Parameter, is_given: bool) -> None:
    if is_given:
        raise click.UsageError(f"rnamotif cannot honour {option.opts[0]}; Infernal itself can.")


def _number(_: object, __: object, value: float | None) -> float | None:
    if value != value:
        raise click.BadParameter("nan is no number.")
    return value


def _threshold(flag: str, name: str, kind: Any, help: str, default: Any = None) -> Callable[[F], F]:
    settings = {"default": default, "metavar": "X", "callback": _number, "show_default": True}
    return click.option(flag, name, type=kind, help=help, **settings)


def shared_options(command: F) -> F:
    options = [
        click.argument("models"),
        click.argument("sequences"),
        click.option("-o", "output", metavar="FILE", help="Write the report here."),
        click.option("--tblout", metavar="FILE", help="Write the table of hits here."),
        _threshold("-E", "evalue", _POSITIVE, "Report hits up to this E-value.", 10.0),
        _threshold("-T", "bits", _BITS, "Report hits from this score."),
        _threshold("--incE", "included_evalue", _POSITIVE, "Mark hits up to this with !.", 0.01),
        _threshold("--incT", "included_bits", _BITS, "Mark hits from this score with !."),
        _threshold("-Z", "megabases", _POSITIVE, "The search's size for E-values, in Mb."),
        *(
            click.option(f"--cut_{it}", is_flag=True, help=f"Use each model's {it.upper()} cutoff.")
            for it in ("ga", "tc", "nc")
        ),
        click.option("-g", "is_glocal", is_flag=True, help="Give E-values of the glocal mode."),
        click.option("--toponly", is_flag=True, help="Search the plus strand alone."),
        click.option("--bottomonly", is_flag=True, help="Search the minus strand alone."),
        click.option("--notrunc", is_flag=True, help="Allow no cut hits."),
        click.option("--cpu", type=click.IntRange(0, 1024), metavar="N", help="The threads."),
    ]
    unseen: dict[str, Any] = {"hidden": True, "expose_value": False}
    for number, flag in enumerate(IGNORED.split()):
        options.append(
            click.option(flag.rstrip("="), f"i{number}", is_flag="=" not in flag, **unseen)
        )
    for number, flag in enumerate(REFUSED.split()):
        options.append(click.option(flag, f"r{number}", is_flag=True, callback=_refuse, **unseen))
    for option in reversed(options):
        command = option(command)
    return command


def run(
    program: str,
    models: str,
    sequences: str,
    output: str | None,
    tblout: str | None,
    alignment: str | None = None,
    fmt: int = 1,
    lengths: bool = False,
    oclan: bool = False,
    oskip: bool = False,
    **given: Any,
) -> None:
    from rnamotif.cli.terminal import prepare_plans
    from rnamotif.compat.infernal import tables
    from rnamotif.compat.infernal.search import ModelSearch
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.loading import load_motifs

    if models == sequences == "-":
        raise click.UsageError("The models and the sequences cannot both come from standard input.")
    options, thresholds = _settings(**given)
    blocks, is_scan = Reader(notify=note).files([sequences]), program == "cmscan"
    motifs = load_motifs(models, notify=note)
    prepare_plans(motifs)
    search = ModelSearch(motifs, options, thresholds)
    search.included = [] if alignment else None
    query, target = (sequences, models) if is_scan else (models, sequences)
    settings = {
        "Program": program,
        "Version": VERSION,
        "Pipeline mode": "SCAN" if is_scan else "SEARCH",
        "Query file": query,
        "Target file": target,
        "Option settings": shlex.join(["rnamotif", *sys.argv[1:]]),
    }
    with ExitStack() as stack:
        # The report is the table again, and one stream need not have it twice.
        paths = [tblout] if tblout in ("-", "/dev/stdout") and not output else [output, tblout]
        sinks = [stack.enter_context(open_output(it or "-")) for it in paths[: 1 + bool(tblout)]]
        aligned = stack.enter_context(open_output(alignment)) if alignment else None

        def write(text: str) -> None:
            for sink in sinks:
                sink.write(text.encode())

        table = tables.Table(is_scan, fmt == 2, fmt == 3 or (lengths and fmt == 2), oclan, oskip)
        write(table.head())
        for rows in search.by_sequence(blocks) if is_scan else search.by_model(blocks):
            write("".join(table.lines(rows)))
        write(tables.closing(settings))
        if aligned:
            for text in _alignments(search.included or []):
                aligned.write(text.encode())


def _alignments(hits: "Sequence[Hit]") -> Iterator[str]:
    """One for each model, with the best hit first. The hits come model by model."""
    from rnamotif.formats.hits.style import locus
    from rnamotif.learn.aligning.merging import alignment_of
    from rnamotif.learn.aligning.rows import row_of
    from rnamotif.learn.aligning.stockholm import stockholm_text

    for _, own in groupby(hits, attrgetter("motif")):
        ranked = sorted(own, key=attrgetter("cost"))
        motif = ranked[0].model
        family = alignment_of(motif, [row_of(locus(hit), hit, motif) for hit in ranked])
        named = zip(family.ids, ranked, strict=True)
        remarks = [f"#=GF AC {motif.accession}"] * bool(motif.accession)
        remarks += (f"#=GS {name} DE {hit.description}" for name, hit in named if hit.description)
        yield stockholm_text(replace(family, remarks=tuple(remarks)))


def _settings(toponly: bool, bottomonly: bool, notrunc: bool, cpu: int | None, **given: Any) -> Any:
    from rnamotif.compat.infernal.search import Thresholds
    from rnamotif.runtime.cores import usable_cores
    from rnamotif.scan.options import ScanOptions, Strand

    cutoffs = [it for it in ("ga", "tc", "nc") if given.pop(f"cut_{it}")]
    if len(cutoffs) + (given["bits"] is not None) > 1:
        raise click.UsageError("-T, --cut_ga, --cut_tc and --cut_nc exclude each other.")
    if toponly and bottomonly:
        raise click.UsageError("--toponly and --bottomonly exclude each other.")
    strand: Strand = "plus" if toponly else "minus" if bottomonly else "both"
    threads = usable_cores() if cpu is None else max(cpu, 1)
    options = ScanOptions(strand=strand, cuts=not notrunc, threads=threads)
    return options, Thresholds(cutoffs[0] if cutoffs else None, **given)
