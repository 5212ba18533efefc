"""GenBank: every record with its sequence, the features that it came with, and the hits.

The hits wait on disk until the search ends, and the input is then read again from its copy.
"""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from Bio import BiopythonWarning, SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from rnamotif.annotation.insdc import plain
from rnamotif.errors import OutputError
from rnamotif.hit import Hit
from rnamotif.readers.originals import Original
from rnamotif.scan.held_hits import HeldHits
from rnamotif.writers.locus_tags import Tagger
from rnamotif.writers.style import Style


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    assert style.originals, "this format needs the sequences"
    tagger = Tagger(style)
    with HeldHits() as held:
        for hit in chain.from_iterable(batches):
            held.add(hit)
        hits = (it for it in chain.from_iterable(held.drain()) if isinstance(it, Hit))
        waiting = next(hits, None)
        for number, original in enumerate(style.originals.records()):
            record = _record(original, style.is_circular)
            taken = {tag for it in record.features for tag in it.qualifiers.get("locus_tag", ())}
            while waiting and waiting.record == number:
                record.features += (it.as_biopython() for it in tagger.features(waiting, taken))
                waiting = next(hits, None)
            record.features.sort(key=lambda it: (it.type != "source", _start(it)))
            yield _text(record, original)


def _start(feature: Any) -> int:
    return int(feature.location.start) if feature.location else 0


def _record(original: Original, is_circular: bool) -> Any:
    name, _, description = plain(original.header).partition(" ")
    record = SeqRecord(None, name, name, description or name)
    if original.flat_text:
        try:
            with warnings.catch_warnings(category=BiopythonWarning, action="ignore"):
                record = SeqIO.read(io.StringIO(original.flat_text), original.format)
        except (ValueError, AssertionError, IndexError, KeyError, AttributeError) as error:
            raise _refusal(original, "Biopython cannot read its features", error) from None
    record.seq = Seq(original.letters)
    record.name = re.sub(r"\s", "_", record.name if original.flat_text else name)
    record.annotations.setdefault("molecule_type", "DNA")
    record.annotations.setdefault("topology", "circular" if is_circular else "linear")
    return record


def _text(record: Any, original: Original) -> str:
    try:
        # It warns of long names, which every reader of today takes.
        with warnings.catch_warnings(category=BiopythonWarning, action="ignore"):
            return str(record.format("genbank"))
    except (ValueError, AssertionError) as error:
        raise _refusal(original, "Biopython cannot write it", error) from None


def _refusal(original: Original, problem: str, error: Exception) -> OutputError:
    cause = plain(str(error))[:200] or type(error).__name__
    return OutputError(
        f"cannot write the record {plain(original.header).partition(' ')[0]} as GenBank: "
        f"{problem} ({cause}).\nGive it as FASTA, or use --format gff3 or tbl."
    )
