"""GenBank: every record with its sequence, the features that it came with, and the hits.

The hits wait on disk until the search ends, and the input is then read again from its copy.
"""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

from Bio import BiopythonWarning, SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from rnamotif.errors import OutputError
from rnamotif.formats.hits.held_hits import HeldHits
from rnamotif.formats.hits.inherited import Inherited, place_of
from rnamotif.formats.hits.locus_tags import Tagger
from rnamotif.formats.hits.style import Style
from rnamotif.formats.sequences.originals import Original
from rnamotif.motif.features.insdc import Feature, Location, plain
from rnamotif.motif.hit import Hit


def render(batches: Iterable[list[Hit]], style: Style) -> Iterator[str]:
    assert style.originals, "this format needs the sequences"
    tagger = Tagger(style)
    with HeldHits() as held:
        for hit in chain.from_iterable(batches):
            held.add(hit)
        hits = (each for each in chain.from_iterable(held.drain()) if isinstance(each, Hit))
        waiting = next(hits, None)
        for number, original in enumerate(style.originals.records()):
            entry, features = GenBankRecord(original, style.is_circular), list[Feature]()
            while waiting and waiting.record == number:
                features += tagger.features(waiting, entry.locus_tags)
                waiting = next(hits, None)
            yield entry.text(features)


class GenBankRecord:
    """A record of the input, to be written with new features beside those that it came with."""

    def __init__(self, original: Original, is_circular: bool) -> None:
        self._original, self._is_circular = original, is_circular
        self._inherited = Inherited.of(original) if original.flat_record else None
        self.locus_tags = self._inherited.locus_tags if self._inherited else set()

    def text(self, features: Iterable[Feature], organelle: str = "") -> str:
        """`organelle` goes into the source feature, which a record gets if it came as FASTA."""
        original, inherited = self._original, self._inherited
        if not inherited and original.letters:
            features = chain([_source(original, organelle)], features)
        with _refusing(original):
            record = _record(original, inherited, self._is_circular)
            record.features = [feature.as_biopython() for feature in features]
            record.features.sort(key=lambda feature: int(feature.location.start))
            text = record.format("genbank")
        return _merged(text, inherited, original.format) if inherited else text


def _source(original: Original, organelle: str) -> Feature:
    """Every record must have this feature. A header can name its organism as NCBI's tools want."""
    named = re.search(r"\[organism=([^]]+)]", original.header)
    qualifiers = {"organism": [plain(named[1]) if named else "unidentified"]}
    qualifiers |= {"organelle": [organelle]} if organelle else {}
    whole = Location([(1, len(original.letters))], "+")
    return Feature("source", whole, qualifiers | {"mol_type": ["genomic DNA"]})


def _record(original: Original, inherited: Inherited | None, is_circular: bool) -> Any:
    name, _, description = plain(original.header).partition(" ")
    record = SeqRecord(Seq(original.letters), name, name, description or name)
    record.annotations["molecule_type"] = "DNA"
    if inherited:
        if inherited.has_gaps and inherited.features:
            raise ValueError("its features count the gaps in its sequence, and a search does not")
        if original.format == "embl":
            _read_embl_head(inherited.lines, record)
        elif inherited.head.accession and inherited.head.length is not None:
            record.name = "_".join(plain(inherited.head.locus).split()) or name
        record.annotations |= inherited.facts
        is_circular |= inherited.head.is_circular
    record.annotations["topology"] = "circular" if is_circular else "linear"
    return record


def _read_embl_head(lines: str, record: Any) -> None:
    """Biopython turns its organism and references into GenBank's, but takes few ID lines."""
    text = f"ID   x; SV 1; linear; DNA; STD; UNC; 1 BP.\n{lines}SQ   Sequence 1 BP;\n     n 1\n//\n"
    head = SeqIO.read(io.StringIO(text), "embl")
    own = "accessions", "sequence_version", "data_file_division"
    record.annotations |= {name: it for name, it in head.annotations.items() if name not in own}
    record.dbxrefs = head.dbxrefs


def _merged(text: str, inherited: Inherited, format: str) -> str:
    head, title, table, letters = re.split(r"(?m)(^FEATURES .*\n)((?: .*\n)*)", text, maxsplit=1)
    if format == "genbank":
        # Only the first line is ours, and the name where the record had none.
        ours = "LOCUS" if inherited.head.accession else "LOCUS|ACCESSION|VERSION"
        fields = re.compile(rf"(?m)^(?:{ours})\b.*\n(?: .*\n)*")
        first, *names = fields.findall(head)
        lines = fields.sub("", inherited.lines)
        definition = re.match(r"(?:DEFINITION.*\n(?: .*\n)*)?", lines)
        assert definition
        head = "".join([first, definition[0], *names, lines[definition.end() :]])
    features = [*inherited.features, *filter(None, re.split(r"(?m)^(?= {5}\S)", table))]
    return "".join([head, title, *sorted(features, key=place_of), letters])


@contextmanager
def _refusing(original: Original) -> Iterator[None]:
    try:
        # Biopython warns of long names, which every reader of today takes.
        with warnings.catch_warnings(category=BiopythonWarning, action="ignore"):
            yield
    except (ValueError, AssertionError, LookupError, AttributeError) as error:
        cause = plain(str(error))[:200] or type(error).__name__
        raise OutputError(
            f"cannot write the record {plain(original.header).partition(' ')[0]} as GenBank: "
            f"{cause}.\nGive it as FASTA, or use --format gff3 or tbl."
        ) from None
