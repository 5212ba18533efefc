"""The prices of insertions, of deletions, and of a whole element that is not there."""

from typing import NamedTuple


class Gap(NamedTuple):
    """The first letter or position of a gap costs `open`, and each further one `extend`."""

    open: int
    extend: int

    def __str__(self) -> str:
        return str(self.open) if self.open == self.extend else f"{self.open}+{self.extend}"


class Gaps(NamedTuple):
    """What may happen at one letter of a string or one pair of a helix. None forbids it."""

    insert: Gap | None = None
    """After the letter, or after the pair's 5' letter."""
    insert3: Gap | None = None
    """After the pair's 3' letter."""
    delete: Gap | None = None


class Skip(NamedTuple):
    """For `cost`, an element is not matched: each strand is any 0 to `longest` nucleotides."""

    cost: int
    longest: int
