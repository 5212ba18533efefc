"""A file's intervals by record, and whether they suit the records that are searched."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

from rnamotif.errors import Notify
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.encoding import visible

Interval = TypeVar("Interval", bound=tuple[Any, ...])
"""It begins with its start and end, from 1."""


def parts_of(block: Block) -> Iterator[tuple[str | None, int, int]]:
    """Each record's id, and where its codes start and stop. One that goes on has None for an id."""
    name, first, named = None, 0, 0
    for start, header_end in zip(block.starts, block.header_ends, strict=True):
        yield name, first, start - 1
        name = block.headers[named:header_end].partition(b" ")[0].decode()
        first, named = start, header_end
    yield name, first, len(block.codes)


def turned(intervals: Iterable[Interval], length: int, turns: Iterable[int]) -> list[Any]:
    """On a circle, each again so many turns further on. None may start past its end."""
    on_it = [it for it in intervals if it[0] <= length]
    return sorted(
        (start + turn * length, end + turn * length, *rest)
        for turn in turns
        for start, end, *rest in on_it
    )


class Tracks(Generic[Interval]):
    def __init__(self, source: str, by_id: Mapping[str, Iterable[Interval]]) -> None:
        self.source = source
        self.by_id: dict[str, Sequence[Interval]] = {
            name: sorted(set(intervals)) for name, intervals in by_id.items()
        }

    @cached_property
    def digest(self) -> str:
        """Of what was read, whatever the file's name, order and compression."""
        digest = hashlib.sha256()
        for name in sorted(self.by_id):
            digest.update(ascii((name, [*map(tuple, self.by_id[name])])).encode())
        return digest.hexdigest()[:16]

    def checked(
        self, blocks: Iterable[Block], notify: Notify, circular: bool, is_shared: bool = False
    ) -> Iterator[Block]:
        """The same blocks, and then warnings. A file that `is_shared` names other genomes too."""
        lengths: dict[str, int] = {}
        name = stranger = last = ""
        length = 0
        for block in blocks:
            for new, first, stop in parts_of(block):
                if new is not None:
                    name, length = new, 0
                    stranger, last = stranger or name * (name not in self.by_id), name
                length += stop - first
                if name in self.by_id:
                    lengths[name] = max(length, lengths.get(name, 0))
            yield block
        missing = len(self.by_id) - len(lengths)
        if missing and not (is_shared and lengths):
            example = visible(next(it for it in self.by_id if it not in lengths))
            notify(
                f"warning: {self.source}: no record has {missing:,} of its {len(self.by_id):,} "
                f"names. It has '{example}', and the sequences have '{stranger or last}'"
            )
        for name, length in lengths.items():
            if (reach := max(it[not circular] for it in self.by_id[name])) > length:
                advice = "" if circular else " If the record is a circle, add --circular."
                notify(
                    f"warning: {self.source} has position {reach:,} of '{name}', which has "
                    f"{length:,} letters. Is it for another assembly?{advice}"
                )
                break
