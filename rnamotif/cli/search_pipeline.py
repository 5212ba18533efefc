"""The pipeline of `rnamotif search`: it joins the reader, the scanner and a writer."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from time import perf_counter
from typing import NamedTuple

import click

from rnamotif.chance.estimate import matches_nearly_everywhere
from rnamotif.cli.options import note, note_shared_max_cost
from rnamotif.cli.terminal import MANY_MOTIFS, leave_when_unread, prepare_plans, progress_bar
from rnamotif.descriptors.descr.motif import left_out
from rnamotif.descriptors.load import load_motifs
from rnamotif.readers.block import Block
from rnamotif.readers.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.standin.scanners import has_scores, scanner_for
from rnamotif.writers import tsv
from rnamotif.writers.formats import TSV_HEADER
from rnamotif.writers.target import Sink, open_output


class Request(NamedTuple):
    motif: str
    sequences: Sequence[str]
    options: ScanOptions
    skip_masked: bool
    output: str | None
    format: str
    header: bool
    evalue: bool
    energy: bool
    bits: bool
    stats: bool

    @property
    def to_stdout(self) -> bool:
        return self.output in (None, "-")


def run(request: Request) -> None:
    began, options = perf_counter(), request.options
    motifs = load_motifs(request.motif, notify=note)
    reader = Reader(options.block_size, request.skip_masked, note, not options.circular)
    blocks = reader.files(request.sequences)
    note_shared_max_cost(motifs, options)
    # The estimate would hold up the start of a library, whose motifs have been calibrated.
    for motif in motifs if len(motifs) < MANY_MOTIFS or options.max_cost is not None else ():
        is_limited = options.top or left_out(motif)
        if not is_limited and matches_nearly_everywhere(motif, options.max_cost):
            note(
                f"warning: {motif.name} matches nearly everywhere, so expect very many hits; "
                f"tighten it, or try {'' if options.report == 'best' else '--best or '}--top"
            )
    prepare_plans(motifs)
    if request.to_stdout:
        leave_when_unread()
    with open_output(request.output) as sink, ExitStack() as stack:
        scanner = scanner_for(motifs, replace(options, caches_plans=True))
        sink = stack.enter_context(progress_bar(reader, request.sequences, sink, request.to_stdout))
        has_extras = request.evalue or request.energy or request.bits or has_scores(motifs)
        if request.format == "tsv" and not has_extras:
            _write_rows(tsv.rows(scanner, blocks), sink, request.header)
        else:
            _write_hits(scanner, blocks, sink, request)
    if request.stats:
        total = f"total      {perf_counter() - began:>15.3f}  s"
        click.echo("\n".join([*scanner.stats.lines(), total]), err=True)


def _write_rows(rows: Iterator[bytes], sink: Sink, header: bool) -> None:
    # Input that is refused at once leaves no header behind.
    for text in chain([TSV_HEADER * header + next(rows, b"")], rows):
        sink.write(text)
        sink.flush()


def _write_hits(scanner: Scanner, blocks: Iterator[Block], sink: Sink, request: Request) -> None:
    from rnamotif.writers.lengths import measured_for
    from rnamotif.writers.write import write_hits

    blocks, lengths = measured_for(request.format, request.options.circular, blocks)
    if request.evalue:
        from rnamotif.chance.evalue import scan_with_evalues

        batches = scan_with_evalues(scanner, blocks)
    else:
        batches = scanner.batches(blocks)
    if request.energy:
        from rnamotif.writers.energy import with_energies

        batches = with_energies(batches)
    color = request.to_stdout and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    extras = {"evalue": request.evalue, "energy": request.energy, "bits": request.bits}
    write_hits(
        batches,
        sink,
        request.format,
        scanner.motifs,
        header=request.header,
        color=color,
        lengths=lengths,
        **extras,
    )
