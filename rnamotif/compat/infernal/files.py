"""Reads the models of a file, in text or binary form and in any compression."""

from collections.abc import Iterator

from rnamotif.compat.infernal.binary import BinaryReader
from rnamotif.compat.infernal.model import CovarianceModel, Damage
from rnamotif.compat.infernal.packing import BINARY_MAGIC, plain_form
from rnamotif.compat.infernal.text import TextReader
from rnamotif.errors import DescriptorError
from rnamotif.formats.sequences.stream import Fault


def each_model(data: bytes, label: str) -> Iterator[CovarianceModel]:
    """Yields the models in turn. A fault's message names the file as `label`, and the place."""
    try:
        data = plain_form(data)
    except Fault as fault:
        raise DescriptorError(f"{label}: {fault}.") from None
    if not data.strip():
        raise DescriptorError(f"{label} holds no model: it is empty.")
    reader = BinaryReader(data) if data.startswith(BINARY_MAGIC) else TextReader(data)
    try:
        yield from reader.models()
    except Damage as damage:
        raise DescriptorError(f"{label}, {reader.place}: {damage}.") from None
