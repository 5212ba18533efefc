"""Writes the report, the table and the alignments of cmscan and cmsearch.

Infernal's own functions rank the hits and print them. Only the lines around them are made here.
"""

import re
import shlex
import time
from ctypes import addressof, byref
from pathlib import Path
from typing import NamedTuple

from rnamotif.compat.infernal import VERSION
from rnamotif.compat.infernal.binding import (
    CM_PLI_ACCT,
    Message,
    Pointer,
    c_library,
    check,
    printed,
)
from rnamotif.compat.infernal.pipeline import Pipeline, Result

_RULE = "#" + " -" * 36 + "\n"
_STANDARD_PASS, _HMM_PASS = 1, 6
_STOCKHOLM, _UNWRAPPED_STOCKHOLM = 101, 102
_LENGTH_COLUMNS = re.compile(rb"(?m) +mdl len +seq len|^((?:\S+ +){25}\S+) +[-\d]+ +[-\d]+(?= )")
"""Infernal 1.1.5 put these two into format 2, before the description."""


class Texts(NamedTuple):
    """What is added to each of the three outputs."""

    report: bytes
    table: bytes = b""
    alignment: bytes = b""


class Report:
    """A query is a sequence for cmscan, and a model for cmsearch."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._options, self._c = pipeline, pipeline.options, c_library()
        self._is_scan = self._options.program == "cmscan"
        self._width = 0 if "--notextw" in self._options else int(self._options.number("--textw"))
        self._sizes = self._model_counts(range(len(pipeline.models)))
        self._watch = self._c.esl_stopwatch_Create()
        self._c.esl_stopwatch_Start(self._watch)

    def opening(self, filtered: int) -> Texts:
        """`filtered` is the number of models that are run only around candidates."""
        options, (models, sequences) = self._options, self._options.files
        if self._is_scan:
            title = "cmscan :: search sequence(s) against a CM database"
            facts = {"query sequence file": sequences, "target CM database": models}
        else:
            title = "cmsearch :: search CM(s) against a sequence database"
            facts = {"query CM file": models, "target sequence database": sequences}
        facts["show alignments in output"] = "no" if "--noali" in options else "yes"
        facts["models run only around candidates"] = f"{filtered} of {len(self._pipeline.models)}"
        head = f"# {title}\n# INFERNAL {VERSION}\n{_RULE}{_comments(facts, 39)}{_RULE}\n"
        return Texts(head.encode(errors="surrogateescape"))

    def closing(self) -> Texts:
        query, target = self._options.files[:: -1 if self._is_scan else 1]
        facts = {
            "Program": self._options.program,
            "Version": VERSION,
            "Pipeline mode": "SCAN" if self._is_scan else "SEARCH",
            "Query file": query,
            "Target file": target,
            "Option settings": shlex.join([self._options.program, *self._options.words]),
            "Current dir": str(Path.cwd()),
            "Date": time.ctime(),
        }
        tail = f"#\n{_comments(facts, 17)}# [ok]\n"
        return Texts(b"[ok]\n", tail.encode(errors="surrogateescape"))

    def of_query(self, query: int, result: Result) -> Texts:
        c, (hits, statistics) = self._c, result
        if self._is_scan:
            record = self._pipeline.sequences.records[query]
            name, accession, about = record.name, b"", record.description
            text = b"Query:       %s  [L=%d]\n" % (name, record.length)
        else:
            model = self._pipeline.models[query]
            name, accession, about = (words.encode() for words in model[:3])
            text = b"Query:       %s  [CLEN=%d]\n" % (name, model.length)
            self._name_after_sequences(result)
        text += b"Accession:   %s\n" % accession if accession else b""
        text += b"Description: %s\n" % about if about else b""
        self._rank(result)
        self._count(query, result)
        text += printed(c.cm_tophits_Targets, hits, statistics, self._width) + b"\n\n"
        if "--noali" not in self._options:
            text += printed(c.cm_tophits_HitAlignments, hits, statistics, self._width) + b"\n\n"
        c.esl_stopwatch_Stop(self._watch)
        text += printed(c.cm_pli_Statistics, statistics, self._watch)
        c.esl_stopwatch_Start(self._watch)
        remark, alignment = self._alignment(query, result) if "-A" in self._options else (b"", b"")
        table = self._table(name, accession, result, has_head=not query)
        return Texts(text + remark + b"//\n", table, alignment)

    def _name_after_sequences(self, result: Result) -> None:
        """The pipeline ran as cmscan's, which names a hit after its model."""
        for hit in result.hits.since(0):
            record = self._pipeline.sequences.records[hit.seq_idx.value]
            for field, text in (
                (hit.name, record.name),
                (hit.acc, b""),
                (hit.desc, record.description),
            ):
                self._c.free(field)
                field.value = self._c.strdup(text).value if text else None

    def _rank(self, result: Result) -> None:
        """Of one model's overlapping hits the best is kept. Those of two models are marked."""
        c, hits, message = self._c, result.hits, Message()
        c.cm_tophits_SortForOverlapRemoval(hits)
        check(c.cm_tophits_RemoveOrMarkOverlaps(hits, False, message), message)
        if self._is_scan:
            c.cm_tophits_SortForOverlapMarkup(hits, within_clans := "--oclan" in self._options)
            check(c.cm_tophits_RemoveOrMarkOverlaps(hits, within_clans, message), message)
        c.cm_tophits_SortByEvalue(hits)
        c.cm_tophits_Threshold(hits, result.statistics)

    def _count(self, query: int, result: Result) -> None:
        """Completes the statistics, which speak of the whole input and not of the windows."""
        totals, sequences, given = result.statistics, self._pipeline.sequences, self._options
        passes = [CM_PLI_ACCT(addressof(each)) for each in totals.acct]
        for hit in result.hits.since(0):
            if hit.flags.value & hit.REPORTED:
                passes[hit.pass_idx.value].n_output.value += 1
                passes[hit.pass_idx.value].pos_output.value += (
                    abs(hit.stop.value - hit.start.value) + 1
                )
        sizes = self._sizes if self._is_scan else self._model_counts(range(query, query + 1))
        fields = totals.nmodels, totals.nnodes, totals.nmodels_hmmonly, totals.nnodes_hmmonly
        for field, size in zip(fields, sizes, strict=True):
            field.value = size
        totals.nseqs.value = 1 if self._is_scan else len(sequences.records)
        letters = sequences.records[query].length if self._is_scan else sequences.total
        for number, models in (_STANDARD_PASS, sizes[0]), (_HMM_PASS, sizes[2]):
            passes[number].nres_top.value = letters * models * ("--bottomonly" not in given)
            passes[number].nres_bot.value = letters * models * ("--toponly" not in given)

    def _model_counts(self, numbers: range) -> tuple[int, int, int, int]:
        """Counts the models and their positions: first those run as CMs, then those run as HMMs."""
        models = [self._pipeline.models[number] for number in numbers]
        hmms = [model.length for model in models if self._pipeline.is_hmm(model)]
        positions = sum(model.length for model in models)
        return len(models) - len(hmms), positions - sum(hmms), len(hmms), sum(hmms)

    def _table(self, name: bytes, accession: bytes, result: Result, has_head: bool) -> bytes:
        layout, given = int(self._options.number("--fmt")), self._options
        function = getattr(self._c, f"cm_tophits_TabularTargets{layout}")
        more = (self._pipeline.clan_names, "--oskip" in given, Message()) if layout == 2 else ()
        text = printed(function, name, accession, *result, has_head, *more)
        return _LENGTH_COLUMNS.sub(rb"\1", text) if more and "--lengths" not in given else text

    def _alignment(self, query: int, result: Result) -> tuple[bytes, bytes]:
        """Returns a line for the report, and the significant hits in Stockholm format."""
        if not (count := result.hits.nincluded.value):
            return b"# No hits satisfy inclusion thresholds; no alignment saved\n", b""
        c, model, message, aligned = self._c, self._pipeline.read_model(query), Message(), Pointer()
        check(c.cm_Configure(model, message, -1), message)
        marks_ends = "--nomiss" not in self._options
        check(
            c.cm_tophits_Alignment(model, result.hits, message, marks_ends, byref(aligned)), message
        )
        text = printed(
            c.esl_msafile_Write, aligned, _STOCKHOLM if self._width else _UNWRAPPED_STOCKHOLM
        )
        c.esl_msa_Destroy(aligned)
        c.FreeCM(model)
        remark = f"# Alignment of {count} hits satisfying inclusion thresholds saved to: "
        return f"{remark}{self._options['-A']}\n".encode(errors="surrogateescape"), text


def _comments(facts: dict[str, str], width: int) -> str:
    return "".join(f"# {name + ':':<{width}}{' '.join(facts[name].split())}\n" for name in facts)
