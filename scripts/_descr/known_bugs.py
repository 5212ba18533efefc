"""Tests whether a difference is all due to the placements that RNAMotif is known to lose.

It is run again on descriptors that get round the loss: one for each length of a parallel helix or
triplex, and with wider loops in a quadruplex. Together they must give exactly our hits.
"""

import io
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from _descr.programs import Peer, ours
from rnamotif.compat.descr import listing
from rnamotif.compat.descr.hit_lines import Output
from rnamotif.compat.descr.language.model import Descriptor
from rnamotif.compat.descr.language.parser import parse


def cause_of_difference(
    peer: Peer, file: Path, fasta: Path, flags: Sequence[str], found: bytes, theirs: bytes
) -> str | None:
    text = file.read_text()
    descriptor = parse(text, str(file))
    ranged = [it for it in descriptor.helices if it.kind in "pt"]
    causes = ["loops of a quadruplex"] * any(it.kind == "q" for it in descriptor.helices)
    causes += ["lengths of a parallel helix or triplex"] * any(
        descriptor.elements[it.strands[0]].least < descriptor.elements[it.strands[0]].most
        for it in ranged
    )
    lines = iter(found.splitlines())
    is_in_order = descriptor.is_scored or all(line in lines for line in theirs.splitlines())
    if not causes or not is_in_order:
        return None
    with tempfile.TemporaryDirectory() as folder:
        rewritten, union = Path(folder, "rewritten.descr"), set()
        for each in _rewritings(descriptor):
            rewritten.write_text(_text(each))
            union |= _hits(peer.search(rewritten, fasta, flags) or b"", descriptor, flags)
        # Both sides go without sites and scores, which have no part in the loss.
        rewritten.write_text(_text(descriptor))
        if union != _hits(ours(rewritten, fasta, flags), descriptor, flags):
            return None
    return f"RNAMotif loses some {' and '.join(causes)}"


def _text(descriptor: Descriptor) -> str:
    names = "chk_both_strs", "windowsize"
    parms = " ".join(f"{name} = {descriptor.number(name)};" for name in names)
    return f"parms {parms}\n{listing.elements(descriptor)}\n"


def _rewritings(descriptor: Descriptor) -> Iterator[Descriptor]:
    elements = list(descriptor.elements)
    for helix in descriptor.helices:
        for loop, strand in enumerate(helix.strands[:-1] if helix.kind == "q" else ()):
            it = elements[strand + 1]
            wider = {"least": max(it.least - 1, 0)} if loop == 1 else {"most": it.most + 1}
            elements[strand + 1] = it._replace(**wider)
    groups = [it.strands for it in descriptor.helices if it.kind in "pt"]
    ranges = (range(elements[it[0]].least, elements[it[0]].most + 1) for it in groups)
    for lengths in product(*ranges):
        for strands, length in zip(groups, lengths, strict=True):
            for at in strands:
                elements[at] = elements[at]._replace(least=length, most=length)
        yield replace(descriptor, elements=tuple(elements))


def _hits(text: bytes, descriptor: Descriptor, flags: Sequence[str]) -> set[bytes]:
    """Those within the descriptor's own lengths."""
    return {
        hit.line
        for hit in Output(io.BytesIO(text), "the hits").hits()
        if all(
            it.least <= len(word.strip(b".")) <= it.most
            for it, word in zip(
                descriptor.elements, hit.letters["-context" in flags :], strict=False
            )
        )
    }
