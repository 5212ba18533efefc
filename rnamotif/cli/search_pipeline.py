"""The pipeline of `rnamotif search`: it joins the reader, the scanner and a writer."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import click

from rnamotif.cli.options import note, note_thresholds
from rnamotif.cli.terminal import MANY_MOTIFS, leave_when_unread, prepare_plans, progress_bar
from rnamotif.formats.hits.target import open_output
from rnamotif.formats.sequences.reader import Reader
from rnamotif.loading import load_motifs
from rnamotif.motif.translated import omitted_constraints
from rnamotif.scan.chance.estimate import matches_nearly_everywhere
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.reporting import Reporter, Wanted


class Request(NamedTuple):
    motif: str
    sequences: Sequence[str]
    options: ScanOptions
    skip_masked: bool
    output: str | None
    wanted: Wanted
    stats: bool

    @property
    def to_stdout(self) -> bool:
        return self.output in (None, "-")


def run(request: Request) -> None:
    began, options = perf_counter(), request.options
    motifs = load_motifs(request.motif, notify=note)
    reader = Reader(options.block_size, request.skip_masked, note, not options.circular)
    # A missing file is an error before any time is spent.
    reader.files(request.sequences)
    note_thresholds(motifs, options)
    # The estimate would hold up the start of a library, whose motifs have been calibrated.
    for motif in motifs if len(motifs) < MANY_MOTIFS or options.max_cost is not None else ():
        is_limited = options.top or options.max_evalue or omitted_constraints(motif)
        if not is_limited and matches_nearly_everywhere(motif, options.max_cost):
            note(
                f"warning: {motif.name} matches nearly everywhere, so expect very many hits; "
                f"tighten it, or try {'' if options.report == 'best' else '--best or '}--top"
            )
    prepare_plans(motifs)
    if request.to_stdout:
        leave_when_unread()
    with open_output(request.output) as sink, ExitStack() as stack:
        reporter = Reporter.of(motifs, replace(options, caches_plans=True), request.wanted)
        sink = stack.enter_context(progress_bar(reader, request.sequences, sink, request.to_stdout))
        reporter.write(reader, request.sequences, sink)
    if request.stats:
        total = f"total      {perf_counter() - began:>15.3f}  s"
        lines = reporter.scanner.stats.lines(any(motif.band for motif in motifs))
        click.echo("\n".join([*lines, total]), err=True)
