"""Carries out a command line of cmscan or cmsearch with motifs alone."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from rnamotif.compat.infernal import VERSION
from rnamotif.compat.infernal.by_motif.search import ModelSearch, Thresholds
from rnamotif.compat.infernal.by_motif.tables import Table, closing
from rnamotif.compat.infernal.options import Options
from rnamotif.formats.hits.style import locus
from rnamotif.formats.hits.target import open_output
from rnamotif.formats.sequences.block import Block
from rnamotif.learn.aligning.merging import alignment_of
from rnamotif.learn.aligning.rows import row_of
from rnamotif.learn.aligning.stockholm import stockholm_text
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif
from rnamotif.scan.options import ScanOptions, Strand


def run(options: Options, motifs: Sequence[Motif], blocks: Iterator[Block], threads: int) -> None:
    strand: Strand = (
        "plus" if "--toponly" in options else "minus" if "--bottomonly" in options else "both"
    )
    scan_options = ScanOptions(strand=strand, cuts="--notrunc" not in options, threads=threads)
    search = ModelSearch(motifs, scan_options, _thresholds(options))
    search.included = [] if "-A" in options else None
    is_scan, layout = options.program == "cmscan", options.number("--fmt")
    has_lengths = layout == 3 or (layout == 2 and "--lengths" in options)
    table = Table(is_scan, layout == 2, has_lengths, "--oclan" in options, "--oskip" in options)
    query, target = reversed(options.files) if is_scan else options.files
    settings = {
        "Program": options.program,
        "Version": VERSION,
        "Pipeline mode": "SCAN" if is_scan else "SEARCH",
        "Query file": query,
        "Target file": target,
        "Option settings": shlex.join(["rnamotif", options.program, *options.words]),
    }
    with ExitStack() as stack:
        # There is no report of Infernal's, so the table takes its place.
        *sinks, aligned = (it and stack.enter_context(open_output(it)) for it in options.outputs())

        def write(text: str) -> None:
            for sink in sinks:
                if sink:
                    sink.write(text.encode())

        write(table.head())
        for rows in search.by_sequence(blocks) if is_scan else search.by_model(blocks):
            write("".join(table.lines(rows)))
        write(closing(settings))
        if aligned:
            for text in _alignments(search.included or []):
                aligned.write(text.encode())


def _thresholds(options: Options) -> Thresholds:
    def given(name: str) -> float | None:
        return options.number(name) if name in options else None

    return Thresholds(
        cutoff=next((it for it in ("ga", "tc", "nc") if f"--cut_{it}" in options), None),
        bits=given("-T"),
        evalue=options.number("-E"),
        included_bits=given("--incT"),
        included_evalue=options.number("--incE"),
        megabases=given("-Z"),
        clans=options.clans(),
    )


def _alignments(hits: Sequence[Hit]) -> Iterator[str]:
    """Yields an alignment for each model, with the best hit first."""
    for _, own in groupby(hits, attrgetter("motif")):
        ranked = sorted(own, key=attrgetter("cost"))
        motif = ranked[0].model
        family = alignment_of(motif, [row_of(locus(hit), hit, motif) for hit in ranked])
        named = zip(family.ids, ranked, strict=True)
        remarks = [f"#=GF AC {motif.accession}"] * bool(motif.accession)
        remarks += (f"#=GS {name} DE {hit.description}" for name, hit in named if hit.description)
        yield stockholm_text(replace(family, remarks=tuple(remarks)))
