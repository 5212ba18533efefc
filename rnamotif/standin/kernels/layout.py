"""Lays out the strands of whole records in the order in which RNAMotif searches them."""

from rnamotif.jit.decorators import copy, entry
from rnamotif.jit.sizes import LANES
from rnamotif.jit.vectors import load, lookup, reverse, store
from rnamotif.standin.structs import Layout


@entry
def lay_tracks(layout: Layout) -> int:
    """`codes` must be all barriers. Returns how many of them are in use."""
    at, track, complements = 1, 0, layout.complements
    for record in range(layout.record_count):
        source = layout.source + layout.starts[record]
        size = min(layout.starts[record + 1] - 1 - layout.starts[record], layout.longest)
        for strand in range(layout.first_strand, layout.first_strand + layout.strand_count):
            target, whole = layout.codes + at, size - size % LANES
            if strand:
                for done in range(0, whole, LANES):
                    store(
                        target + done,
                        reverse(lookup(complements, load(source + (size - LANES - done)))),
                    )
                for done in range(whole, size):
                    target[done] = complements[source[size - 1 - done]]
            else:
                copy(target, source, size)
            layout.tracks[track] = at
            at, track = at + size + 1, track + 1
    layout.tracks[track] = at
    return at
