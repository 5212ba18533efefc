"""Runs Infernal's search pipeline on windows of sequence.

The pipeline is always run as cmscan runs it, where a covariance model is read and configured only
once a window has passed its HMM filters. Most candidates of chance do not.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from ctypes import byref, c_double, c_int, c_int64
from itertools import groupby
from math import exp
from operator import attrgetter
from typing import NamedTuple

from rnamotif.compat.infernal.binding import (
    CM_FILE,
    CM_PIPELINE,
    CM_TOPHITS,
    ESL_SQ,
    P7_HMM,
    CM_t,
    Message,
    Pointer,
    c_library,
    check,
)
from rnamotif.compat.infernal.candidates import Sequences, Window
from rnamotif.compat.infernal.model import Summary
from rnamotif.compat.infernal.options import Options


class Result(NamedTuple):
    """Hits with the statistics of the search that found them. Both are freed by `close`."""

    hits: CM_TOPHITS
    statistics: CM_PIPELINE

    def close(self) -> None:
        c_library().cm_tophits_Destroy(self.hits)
        c_library().cm_pipeline_Destroy(self.statistics, None)


class _Filter(NamedTuple):
    """A model's profile HMM, as it was read and in the two forms that the first filters use."""

    model: CM_t
    optimized: Pointer
    scores: Pointer


class Pipeline:
    """Searches with the models of one file. Several threads can use it at once."""

    def __init__(
        self, path: str, models: Sequence[Summary], sequences: Sequences, options: Options
    ) -> None:
        self._path, self.models, self.sequences = os.fsencode(path), models, sequences
        self.options, self._parsed, self._c = options, options.checked(), c_library()
        self._glocal_names = self._numbered(options.glocal_names)[0]
        clans = options.clans()
        self.clan_names, numbers = self._numbered(clans.values())
        self._clans = {name: numbers[clan] for name, clan in clans.items()}
        # Reading the first model tells whether the alphabet is that of RNA or of DNA.
        self._alphabet = Pointer()
        self._c.FreeCM(self.read_model(0))
        self._idle: dict[int, list[_Filter]] = defaultdict(list)

    def is_hmm(self, model: Summary) -> bool:
        """Tells whether Infernal searches with the model's HMM alone."""
        return _is_hmm(model, self.options)

    def empty_result(self, size: int, is_scan: bool) -> Result:
        """`size` is the search space in nucleotides, unless the option -Z overrules it."""
        c, alphabet = self._c, self._alphabet
        pipeline = c.cm_pipeline_Create(self._parsed, alphabet, 100, 100, c_int64(size), 2, is_scan)
        return Result(CM_TOPHITS(c.cm_tophits_Create()), CM_PIPELINE(pipeline))

    def read_model(self, number: int) -> CM_t:
        c, file, model = self._c, self._open(), Pointer()
        c.cm_file_Position(file, c_int64(self.models[number].offset))
        check(c.cm_file_Read(file, True, byref(self._alphabet), byref(model)), file.errbuf)
        c.cm_file_Close(file)
        return CM_t(model)

    def search(
        self, windows: Iterable[Window], size: int, least_cyk: Mapping[int, float]
    ) -> Result:
        """Returns the hits in these windows, which come model by model.

        `least_cyk` tightens the CYK filter of some models, by their numbers, to a score in bits.
        """
        result, file = self.empty_result(size, is_scan=True), self._open()
        result.statistics.cmfp.value = file.address
        background = self._c.p7_bg_Create(self._alphabet)
        cyk_filter, usual = result.statistics.F6, result.statistics.F6.value
        for number, own in groupby(windows, attrgetter("model")):
            cyk_filter.value, model = usual, self.models[number]
            if number in least_cyk and model.tails:
                tail = model.tail(self.options.is_glocal(model.name), is_cyk=True)
                cyk_filter.value = min(
                    usual, exp(-tail.slope * max(least_cyk[number] - tail.origin, 0))
                )
            try:
                hmm = self._idle[number].pop()
            except IndexError:
                hmm = self._filter(number, background)
            self._search_with(number, hmm, background, own, result)
            self._idle[number].append(hmm)
        self._c.p7_bg_Destroy(background)
        self._c.cm_file_Close(file)
        return result

    def _search_with(
        self, number: int, hmm: _Filter, background: Pointer, windows: Iterable[Window], to: Result
    ) -> None:
        c, model, (hits, pipeline) = self._c, self.models[number], to
        first, longest = hits.N.value, P7_HMM(hmm.model.fp7).max_length.value
        width = model.longest
        if "--wcx" in self.options:
            width = int(model.length * self.options.number("--wcx"))
        filters = hmm.optimized, background, hmm.model.fp7_evparam
        sizes = model.length, width, model.pairs
        names = c_int64(number), self._clans.get(model.name, -1), self._glocal_names
        status = c.cm_pli_NewModel(pipeline, 0, None, *sizes, *filters, longest, *names)
        check(status, pipeline.errbuf)
        # The pipeline makes these when it needs them: four profiles, and the configured model.
        made = [Pointer() for _ in range(5)]
        later = byref(hmm.model.fp7), *map(byref, made)
        for window in windows:
            before, sequence = hits.N.value, self._sequence(window)
            c.cm_pli_NewSeq(pipeline, sequence, c_int64(window.record))
            where = hmm.scores, sequence, hits, window.is_minus
            status = c.cm_Pipeline(pipeline, c_int64(model.offset), *filters, *where, *later)
            check(status, pipeline.errbuf)
            c.cm_pipeline_Reuse(pipeline)
            c.cm_tophits_UpdateHitPositions(hits, before, sequence.start, window.is_minus)
            c.esl_sq_Destroy(sequence)
        if self.is_hmm(model):
            trials = pipeline.Z.value / longest
        else:
            tail = model.tail(self.options.is_glocal(model.name), "--cyk" in self.options)
            trials = tail.trials(pipeline.Z.value)
        c.cm_tophits_ComputeEvalues(hits, c_double(trials), first)
        for profile in made[:-1]:
            c.p7_profile_Destroy(profile)
        if made[-1]:
            c.FreeCM(made[-1])

    def _sequence(self, window: Window) -> ESL_SQ:
        """The window knows its place, since Infernal allows a truncated hit only at a true end."""
        c, record = self._c, self.sequences.records[window.record]
        letters = self.sequences.text[record.offset + window.start : record.offset + window.end]
        sequence = ESL_SQ(c.esl_sq_CreateFrom(record.name, letters, record.description, None, None))
        c.esl_sq_Digitize(self._alphabet, sequence)
        sequence.start.value, sequence.end.value = window.start + 1, window.end
        sequence.L.value = record.length
        if window.is_minus:
            c.esl_sq_ReverseComplement(sequence)
        return sequence

    def _filter(self, number: int, background: Pointer) -> _Filter:
        c, model, length = self._c, self.read_model(number), self.models[number].length
        profile = c.p7_profile_Create(length, self._alphabet)
        optimized = c.p7_oprofile_Create(length, self._alphabet)
        c.p7_ProfileConfig(model.fp7, background, profile, 100, 1)
        c.p7_oprofile_Convert(profile, optimized)
        c.p7_profile_Destroy(profile)
        return _Filter(model, optimized, c.p7_hmm_ScoreDataCreate(optimized, None))

    def _open(self) -> CM_FILE:
        file, message = Pointer(), Message()
        check(self._c.cm_file_OpenNoDB(self._path, None, False, byref(file), message), message)
        return CM_FILE(file)

    def _numbered(self, names: Iterable[str]) -> tuple[Pointer, dict[str, int]]:
        """Returns Easel's table of these names, and the number that it gives to each."""
        table, number, numbers = self._c.esl_keyhash_Create(), c_int(), {}
        for name in names:
            self._c.esl_keyhash_Store(table, name.encode(), c_int64(-1), byref(number))
            numbers[name] = number.value
        return table, numbers


def uncalibrated(models: Sequence[Summary], options: Options) -> str | None:
    """Returns the name of a model that needs a calibration for this search and has none."""
    return next((it.name for it in models if not (it.tails or _is_hmm(it, options))), None)


def _is_hmm(model: Summary, options: Options) -> bool:
    if options.is_glocal(model.name) or options.has("--nohmmonly --max --nohmm"):
        return False
    return "--hmmonly" in options or not model.pairs
