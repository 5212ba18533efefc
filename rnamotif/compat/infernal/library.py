"""A file of models as motifs. It is converted once, on all cores, and then found in the cache."""

import re
import sys
from collections.abc import Iterator

from rnamotif.descriptors import library, rfam
from rnamotif.errors import DescriptorError, RnamotifError
from rnamotif.motif.limits import MAX_NAME
from rnamotif.motif.stored import StoredMotif
from rnamotif.runtime.cores import usable_cores
from rnamotif.runtime.jit.keys import entry_name

FEWEST_IN_LIBRARY = 50
"""From this many models on, their seeds are set for their cutoffs and share an index."""
FEWEST_FOR_PROCESSES = 6
_FACTS = "rna_type", "ontology", "clan"


def converted(data: bytes, label: str) -> list[StoredMotif]:
    name = entry_name("models", data, __name__)
    if found := library.stored(name):
        return found
    texts = _descriptors(data, label)
    return library.store(name, ((library.head_of(text), text) for text in texts))


def _descriptors(data: bytes, label: str) -> Iterator[str]:
    from rnamotif.compat.infernal.conversion import Task, descriptor_of
    from rnamotif.compat.infernal.files import each_model
    from rnamotif.runtime.jit.loader import loading
    from rnamotif.runtime.processes import map_in_processes
    from rnamotif.runtime.progress import tracked

    # A first pass, so that a fault near the end is told before minutes are spent.
    with loading("banded", "reader"):
        count = sum(1 for _ in each_model(data, label))
    if count >= FEWEST_IN_LIBRARY:
        print(f"rnamotif: converting {count:,} models; later runs start at once", file=sys.stderr)
    families, names = {it.accession: it for it in rfam.families()}, dict[str, None]()

    def tasks() -> Iterator[Task]:
        for model in each_model(data, label):
            name = stem = _as_word(model.name)
            number = 1
            while name in names:
                name = f"{stem[:190]}-{(number := number + 1)}"
            names[name] = None
            family = families.get(model.accession)
            facts = {it: getattr(family, it) for it in _FACTS if family}
            accession = model.accession and _as_word(model.accession)
            description = "".join(filter(str.isprintable, model.description))
            model = model._replace(name=name, accession=accession, description=description)
            yield Task(model, facts, count >= FEWEST_IN_LIBRARY)

    cores = usable_cores() if count >= FEWEST_FOR_PROCESSES else 1
    try:
        yield from tracked(map_in_processes(descriptor_of, tasks(), cores), "Models", count)
    except RnamotifError as error:
        raise DescriptorError(f"{label}: {error}") from None


def _as_word(text: str) -> str:
    """As it is, unless a descriptor would read it otherwise."""
    return re.sub(r"[^!-~]|[#=]|\.\.+", "_", text)[:MAX_NAME] or "model"
