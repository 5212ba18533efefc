"""Faults that a user can mend. Each message is whole: it is shown without a traceback."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""Hears of what is odd, but no reason to stop."""


class RnamotifError(Exception):
    """The base of every error that bad input or the surroundings cause. Its message is for a user.

    Example:
        >>> try:
        ...     rnamotif.load_motif("no-such-motif")
        ... except rnamotif.RnamotifError as error:
        ...     print(type(error).__name__)
        DescriptorError
    """


class DescriptorError(RnamotifError):
    r"""A motif cannot be found, read or searched for. The message has the file, line and cause.

    Example:
        >>> rnamotif.parse_motifs("helix stem 5\n")
        Traceback (most recent call last):
        rnamotif.errors.DescriptorError: <string>, line 1: helix "stem" is never closed...
    """


class SequenceError(RnamotifError):
    """A file of sequences, alignments, genes or variants cannot be read to its end.

    Example:
        >>> list(rnamotif.search("ire", "missing.fa"))
        Traceback (most recent call last):
        rnamotif.errors.SequenceError: ...missing.fa...
    """


class OutputError(RnamotifError):
    """Results cannot be written.

    Example:
        >>> rnamotif.annotate("ACGT", output="no-such-folder/rna.gff3")
        Traceback (most recent call last):
        rnamotif.errors.OutputError: ...no-such-folder...
    """


class MemoryLimitError(RnamotifError):
    """A consistency level whose per-value tables would not fit the memory limit."""
