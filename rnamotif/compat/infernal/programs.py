"""Runs cmscan or cmsearch: motifs find candidates, and Infernal's code scores and prints them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import groupby
from operator import itemgetter

from rnamotif.compat.infernal.binding import c_library
from rnamotif.compat.infernal.by_motif import program as by_motif
from rnamotif.compat.infernal.candidates import Candidates, Sequences, Window
from rnamotif.compat.infernal.library import ModelFile
from rnamotif.compat.infernal.options import Options
from rnamotif.compat.infernal.pipeline import Pipeline, Result, uncalibrated
from rnamotif.compat.infernal.report import Report, Texts
from rnamotif.errors import Notify
from rnamotif.formats.hits.target import open_output
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.reader import Reader
from rnamotif.motif.model import Motif
from rnamotif.runtime.cores import usable_cores
from rnamotif.scan.pipeline import in_order

Loader = Callable[[str, bytes | None], Sequence[Motif]]
"""Loads descriptors by their name, or from the contents of a pipe that has been read already."""

JOB_CELLS, CANDIDATE_WEIGHT, JOB_WINDOWS = 2e8, 100, 10_000
"""A thread takes about half a second's work at a time, counted in nucleotides times positions. A
candidate's window weighs more, since it is likely to reach the slow stages of the pipeline."""


def run(options: Options, notify: Notify, load: Loader) -> None:
    """Carries out a command line. `notify` hears of what is odd but no reason to stop."""
    options.checked()
    threads = min(max(int(options.get("--cpu") or usable_cores()), 1), usable_cores())
    blocks, name = Reader(notify=notify).files(options.files[1:]), options.files[0]
    file = ModelFile.open(name) if ModelFile.locate(name) else None
    if not (file and file.holds_models):
        by_motif.run(options, load(name, file.read_once if file else None), blocks, threads)
    elif raw := uncalibrated(file.summaries, options):
        notify(f"the model {raw} is not calibrated, so the scores and E-values are rnamotif's own")
        by_motif.run(options, file.motifs(threads), blocks, threads)
    else:
        _run_models(options, file, blocks, threads)


def _run_models(options: Options, file: ModelFile, blocks: Iterator[Block], threads: int) -> None:
    with ExitStack() as stack:
        path, sequences = stack.enter_context(file.on_disk()), Sequences(blocks)
        pipeline = Pipeline(path, file.summaries, sequences, options)
        sinks = [path and stack.enter_context(open_output(path)) for path in options.outputs()]
        for texts in _outputs(file, pipeline, threads):
            for sink, text in zip(sinks, texts, strict=True):
                if sink:
                    sink.write(text)


def _outputs(file: ModelFile, pipeline: Pipeline, threads: int) -> Iterator[Texts]:
    options, models, sequences = pipeline.options, pipeline.models, pipeline.sequences
    is_scan, strands = options.program == "cmscan", 2 - options.has("--toponly --bottomonly")
    # The E-values of cmscan are for one sequence and all models, and those of cmsearch the reverse.
    if is_scan:
        sizes = [strands * record.length * len(models) for record in sequences.records]
    else:
        sizes = [strands * sequences.total] * len(models)
    usual_size = 1e6 * options.number("-Z") if "-Z" in options else sum(sizes) / max(len(sizes), 1)
    candidates = Candidates(file, sequences, options, max(usual_size, 1), threads)
    windows_of = candidates.of_record if is_scan else candidates.of_model

    def jobs() -> Iterator[tuple[int, list[Window]]]:
        for query in range(len(sizes)):
            windows, cells = list[Window](), 0
            for window in windows_of(query):
                windows.append(window)
                weight = 1 if window.model in candidates.unfiltered else CANDIDATE_WEIGHT
                cells += weight * (window.end - window.start) * models[window.model].length
                if (threads > 1 and cells > JOB_CELLS) or len(windows) == JOB_WINDOWS:
                    yield query, windows
                    windows, cells = [], 0
            yield query, windows

    def work(job: tuple[int, list[Window]]) -> Iterable[tuple[int, Result]]:
        yield job[0], pipeline.search(job[1], sizes[job[0]], candidates.least_cyk)

    c, report = c_library(), Report(pipeline)
    yield report.opening(len(models) - len(candidates.unfiltered))
    for query, parts in groupby(in_order(jobs(), work, threads, lambda: None), itemgetter(0)):
        result = pipeline.empty_result(sizes[query], is_scan)
        for _, part in parts:
            c.cm_tophits_Merge(result.hits, part.hits)
            c.cm_pipeline_Merge(result.statistics, part.statistics)
            part.close()
        yield report.of_query(query, result)
        result.close()
    yield report.closing()
