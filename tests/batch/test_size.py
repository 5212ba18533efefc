"""What a batch keeps for a genome does not grow with the number of motifs."""

import json
import tracemalloc

from rnamotif.batch import manifest
from rnamotif.batch.manifest import Entry
from rnamotif.batch.summary import summary_lines

MOTIFS = [f"family{number}" for number in range(3000)]


def test_a_manifest_of_format_1_is_read_and_summed_up_a_line_at_a_time():
    def lines():
        yield json.dumps({"program": "rnamotif", "format": 1}).encode()
        for number in range(50):
            counts = dict.fromkeys(MOTIFS, 0) | {MOTIFS[number]: 7}
            yield manifest.line_of(Entry(f"/{number}", "g", "g.tsv", "", "", "done", "", counts))

    tracemalloc.start()
    try:
        entries = manifest.parse(lines())
        size = sum(map(len, summary_lines(MOTIFS, [*entries.values()] * 20)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert entries["/49"].counts == {"family49": 7}
    assert peak < 2e6 < 6e6 < size


def test_counts_stand_in_their_columns():
    done = Entry("/a.fa", "a", "a.tsv", "", status="done", counts={"z": 12, "w": 3})
    rows = summary_lines(
        "wxyz", [done, done._replace(counts={"x": 1}), done._replace(status="failed")]
    )
    assert b"".join(rows).decode().replace("\t", " ").splitlines() == [
        "genome w x y z status path",
        "a 3 0 0 12 done /a.fa",
        "a 0 1 0 0 done /a.fa",
        "a NA NA NA NA failed /a.fa",
    ]
