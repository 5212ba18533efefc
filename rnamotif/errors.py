"""Faults that a user can mend. Each message is whole: it is shown without a traceback."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""Hears of what is odd, but no reason to stop."""


class RnamotifError(Exception):
    """Base of every error that bad input or the surroundings cause."""


class DescriptorError(RnamotifError):
    """A motif that cannot be found, read or searched for."""


class SequenceError(RnamotifError):
    """A sequence file or alignment that cannot be read to its end."""


class OutputError(RnamotifError):
    """Results that cannot be written."""


class MemoryLimitError(RnamotifError):
    """A consistency level whose per-value tables would not fit the memory limit."""
