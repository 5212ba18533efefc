"""rnamotif batch"""

from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from rnamotif.cli.annotate import organism_options, settings_of
from rnamotif.cli.options import (
    check_standard_input,
    column_options,
    context_options,
    note,
    note_thresholds,
    scan_options,
    selection_options,
    take_wanted,
    threads_option,
    transcript_options,
)
from rnamotif.formats.hits.formats import FORMATS
from rnamotif.runtime.overwriting import will_read

if TYPE_CHECKING:
    from rnamotif.batch.run import Batch
    from rnamotif.batch.search import Job, Search

NOTES_SHOWN = 10
_FILE_OPTIONS = "target", "regions", "annotation", "transcripts"
_ANNOTATE_OPTIONS = "organism", "genetic_code", "circular", "locus_tag", "threads"


@click.command("batch")
@click.argument("motif")
@click.argument("genomes", nargs=-1)
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder for the results.")
@click.option(
    "--list", "lists", multiple=True, metavar="FILE", help="A file of genome paths, one a line."
)
@click.option(
    "-f", "--format", type=click.Choice(FORMATS), help="[default: tsv, or gff3 for annotate]"
)
@selection_options
@column_options
@transcript_options
@context_options
@organism_options
@threads_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
def command(
    motif: str,
    genomes: tuple[str, ...],
    output: str,
    lists: tuple[str, ...],
    format: str | None,
    scheduler: str | None,
    **selection: Any,
) -> None:
    """Search many genomes, into one result each, one table of all hits, and a summary.

    MOTIF is a descriptor file, which may hold many motifs, or a bundled motif's name. GENOMES are
    files or folders. Run it again to finish a batch that was stopped, or to bring it up to date.
    With the word annotate as MOTIF, each genome is annotated as by `rnamotif annotate`.

    \b
    rnamotif batch trna genomes/ -o trna_scan --best
    rnamotif batch annotate genomes/ -o rna_genes
    """
    from pathlib import Path

    from rnamotif.batch.folder import open_folder
    from rnamotif.batch.genomes import find, read_list
    from rnamotif.batch.local import search_locally
    from rnamotif.batch.run import Batch, Runner
    from rnamotif.batch.search import Search
    from rnamotif.cli.terminal import prepare_plans
    from rnamotif.runtime.progress import tracked

    if not genomes and not lists:
        raise click.UsageError("Give genome files, folders of them, or --list FILE.")
    if "-" in genomes or output in ("", "-"):
        raise click.UsageError("A batch reads and writes files. For pipes use `rnamotif search`.")
    check_standard_input(motif, *lists, *map(selection.get, _FILE_OPTIONS))
    # A descriptor file of that name wins, as it does over a bundled motif.
    is_annotation = motif == "annotate" and not Path(motif).is_file()
    search = _annotating(format, selection) if is_annotation else _search(motif, format, selection)
    runner: Runner = search_locally
    if scheduler is not None:
        from rnamotif.batch.cluster import Cluster

        runner = Cluster(scheduler, note)
    paths = find([*genomes, *(path for each in lists for path in read_list(each))], note)
    # Old results are removed before any genome is opened.
    will_read(*paths)
    with open_folder(Path(output), note) as folder:
        batch = Batch(search, paths, folder)
        if batch.to_do and scheduler is None and isinstance(search, Search):
            prepare_plans(search.motifs)
        for _ in tracked(batch.run(runner), "Genomes", len(batch.to_do)):
            pass
    _conclude(batch)


def _search(motif: str, format: str | None, selection: dict[str, Any]) -> "Search":
    from rnamotif.batch.search import Search
    from rnamotif.loading import load_motifs
    from rnamotif.motif.translated import omitted_constraints, refuse_chance_rates
    from rnamotif.scan.chance.estimate import matches_nearly_everywhere
    from rnamotif.scan.scanner import check_min_bits, check_targets

    if (selection.pop("organism"), selection.pop("genetic_code")) != ("auto", None):
        raise click.UsageError("--organism and --genetic-code are for `rnamotif batch annotate`.")
    skip_masked = selection.pop("skip_masked")
    wanted = take_wanted(selection, format=format or "tsv")
    options = scan_options(**selection)
    search = Search(
        motifs=tuple(load_motifs(motif, notify=note)),
        options=options,
        wanted=wanted,
        skip_masked=skip_masked,
    )
    check_min_bits(search.motifs, options)
    check_targets(search.motifs, options)
    note_thresholds(search.motifs, options)
    for each in search.motifs:
        if wanted.evalue or options.max_evalue:
            refuse_chance_rates(each)
        is_limited = options.top or options.max_evalue or omitted_constraints(each)
        if not is_limited and matches_nearly_everywhere(each, options.max_cost):
            note(f"warning: {each.name} matches nearly everywhere, so expect very large results")
    return search


def _annotating(format: str | None, selection: dict[str, Any]) -> "Job":
    from rnamotif.annotation.settings import FORMATS
    from rnamotif.batch.annotation import Annotating

    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(option.name or "") != ParameterSource.DEFAULT
        if is_given and option.name in selection and option.name not in _ANNOTATE_OPTIONS:
            raise click.UsageError(f"{option.opts[-1]} is for a search, and not for annotate.")
    if format not in (None, *FORMATS):
        raise click.UsageError(f"An annotation is written as one of {', '.join(FORMATS)}.")
    settings = settings_of(**{name: selection[name] for name in _ANNOTATE_OPTIONS})
    return Annotating(settings, format or "gff3")


def _conclude(batch: "Batch") -> None:
    from rnamotif.batch.folder import MANIFEST, SUMMARY

    folder = batch.folder
    searched = [folder.entries[entry.genome] for entry in batch.to_do]
    notes = [
        text if entry.genome in text else f"{entry.name}: {text}"
        for entry in searched
        for text in entry.notes
    ]
    for text in notes[:NOTES_SHOWN]:
        note(text)
    if len(notes) > NOTES_SHOWN:
        note(f"{len(notes) - NOTES_SHOWN:,} more notes are in {folder.path / MANIFEST}")
    for text in batch.notes:
        note(text)
    if others := len(folder.entries) - len(batch.genomes):
        note(f"genomes of earlier runs, kept as they were and left out of the summary: {others:,}")
    failed = [entry for entry in searched if entry.status == "failed"]
    for entry in failed:
        note(f"failed: {entry.error}")
    hits = sum(sum(entry.counts.values()) for entry in batch.entries)
    note(
        f"{len(searched) - len(failed):,} searched, {len(batch.genomes) - len(searched):,} up to "
        f"date, {len(failed):,} failed; {hits:,} hits in all; see {folder.path / SUMMARY}"
    )
    if failed:
        raise SystemExit(1)
