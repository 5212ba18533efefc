"""RNAMotif's own output for a descriptor and some sequences."""

import os
from collections.abc import Iterable, Iterator

from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.placements import PlacementSearcher
from rnamotif.compat.descr.scorer import Scorer
from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner
from rnamotif.scan.searcher import Demand


def report(
    descriptor: Descriptor,
    blocks: Iterable[Block],
    options: ScanOptions,
    notify: Notify,
    longest: int | None = None,
) -> Iterator[bytes]:
    """Records are cut after `longest` letters."""
    strands = range(2 if descriptor.number("chk_both_strs") else 1)
    scorer, head = Scorer(descriptor, strands), _head(descriptor)
    searcher = PlacementSearcher(descriptor, options, strands, longest, notify)
    for text in scorer.texts(Scanner(searcher).found(searcher.chunks(blocks), Demand())):
        if head and scorer.has_hits:
            yield head
            head = b""
        yield text


def _head(descriptor: Descriptor) -> bytes:
    names = (
        it.kind + ("" if it.tag is None else f"(tag='{it.tag}')") for it in descriptor.elements
    )
    return os.fsencode(f"#RM scored\n#RM descr {' '.join(names)}\n#RM dfile {descriptor.file}\n")
