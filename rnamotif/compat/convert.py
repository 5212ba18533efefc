"""A descriptor in any dialect, rewritten in the `.des` language."""

from collections import defaultdict

from rnamotif.compat import rnabob
from rnamotif.descriptors import parser
from rnamotif.descriptors.lines import raw_lines, split_lines
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.errors import Notify
from rnamotif.motif.model import Motif
from rnamotif.motif.translated import TranslatedMotif, omitted_constraints


def rewritten(motif: Motif, text: str, source: str, notify: Notify) -> str:
    """`motif` is the first that `text` holds. Native text is left as its author laid it out."""
    if isinstance(motif, TranslatedMotif):
        return _from_descr(motif, source, notify)
    lines = split_lines(text, source)
    raw = ["".join(c if c.isprintable() else " " for c in line) for line in raw_lines(text)]
    if not rnabob.recognises(lines):
        return "\n".join(raw).rstrip() + "\n"
    # A comment stays with the element that is defined on its line. The others head the text.
    labels = {line.number: line.words[0].lower() for line in lines[1:]}
    comments = defaultdict(list)
    for number, line in enumerate(raw, 1):
        if "#" in line:
            label = labels.get(number, "")
            comments["" if label == "r" else label].append(line.partition("#")[2].strip())
    return to_descriptor(motif, {k: "\n".join(v).strip() for k, v in comments.items()})


def _from_descr(motif: TranslatedMotif, source: str, notify: Notify) -> str:
    head = "From an RNAMotif descriptor. Search with --all for every placement, as it does."
    if omitted := omitted_constraints(motif):
        notify(f"warning: this language cannot express all of {source}. Left out: {omitted}")
    text = to_descriptor(motif, {"": head})
    # This language has limits of its own.
    parser.parse(split_lines(text, f"the conversion of {source}"), motif.name, lambda _: None)
    return text
