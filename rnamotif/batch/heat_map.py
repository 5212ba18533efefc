"""A batch's page: a heat map of motifs by genomes.

It holds only the counts that are not 0, and its script shows a screenful of them at a time.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files

from rnamotif import __version__
from rnamotif.batch.folder import PAGE_START, RESULTS, SUMMARY, TABLE
from rnamotif.batch.manifest import Entry
from rnamotif.formats.hits.markup import counted, head
from rnamotif.motif.model import Motif

_CONTROLS = """<section>
<p class="controls">
<input id="genomes" type="search" placeholder="Filter genomes" aria-label="Filter genomes">
<span id="rows"><button aria-label="Earlier genomes">&uarr;</button>
<button aria-label="Later genomes">&darr;</button> <output></output></span>
<input id="motifs" type="search" placeholder="Filter motifs" aria-label="Filter motifs">
<span id="columns"><button aria-label="Earlier motifs">&larr;</button>
<button aria-label="Later motifs">&rarr;</button> <output></output></span>
</p>
<div class="scroll"><table id="map"></table></div>
</section>
"""


def page_pieces(motifs: Sequence[Motif], entries: Sequence[Entry]) -> Iterator[bytes]:
    genomes: Counter[str] = Counter()
    for entry in entries:
        genomes.update(entry.counts.keys())
    found = sorted((it for it in motifs if it.name in genomes), key=lambda it: -genomes[it.name])
    columns = {motif.name: column for column, motif in enumerate(found)}
    total = sum(sum(entry.counts.values()) for entry in entries)
    failed = sum(entry.status != "done" for entry in entries)
    own = files(__package__)
    script = own.joinpath("heat_map.js").read_text("utf-8")
    scope = f"in {counted(len(entries), 'genome')}, for {len(found):,} of "
    scope += counted(len(motifs), "motif")
    warning = f"<b>{counted(failed, 'genome')} could not be searched.</b> " * bool(failed)
    yield PAGE_START
    yield (
        f"{head('batch', script, own.joinpath('heat_map.css').read_text('utf-8'))}"
        f'<header><p class="brand">rnamotif {__version__}</p>'
        f"<h1>{counted(total, 'hit')} <span>{scope}</span></h1></header>\n"
        f'<p class="note">{warning}Each cell counts hits. The motifs that most genomes have come '
        "first. Click a heading to sort, or a genome for its hits. "
        f"The counts are also in {SUMMARY}, and the hits in {TABLE}.</p>\n"
        f"<noscript><p>The heat map needs JavaScript.</p></noscript>\n{_CONTROLS}"
        f'<script id="data" type="application/json">{{"folder":"{RESULTS}","motifs":'
    ).encode()
    yield _json([(it.name, it.description, genomes[it.name]) for it in found]) + b',"genomes":['
    for number, entry in enumerate(entries):
        cells = [it for name, count in entry.counts.items() for it in (columns[name], count)]
        yield b",\n" * bool(number) + _json([entry.name, entry.result, entry.error, cells])
    yield f"]}}</script>\n<script>{script}</script>\n</body>\n</html>\n".encode()


def _json(value: object) -> bytes:
    """No name can end the script that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c").encode()
