"""Recognises the files that get given as a descriptor by mistake."""

import re

from rnamotif.errors import DescriptorError

_SWAPPED = "The arguments look swapped: the motif comes first, then the sequences."
_NO_PAIRS = 'Give its alignment to "rnamotif build", or a covariance model (.cm).'
_BUILD = 'Make a descriptor from it with "rnamotif build".'
_HMMER_MAGICS = tuple(bytes([version, 0xED, 0xED, 0xE8]) for version in range(0xB5, 0xBB))

ARCHIVES = {
    b"\x1f\x8b": "gzip",
    b"BZh": "bzip2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
}

# Each is matched at the first line that is not blank or a comment.
_OPENINGS = (
    (
        r"(?:>.*\s+)?(?:[-A-Za-z]++[ \t]*+[\r\n]\s*+)++[-.,:_]*+[(<\[{][-.,:_()<>\[\]{}]{2}",
        "a sequence with its structure",
        _BUILD,
    ),
    (r"[>;]", "a FASTA file", _SWAPPED),
    (r"@.*\s+[A-Za-z.]+\s+\+", "a FASTQ file", _SWAPPED),
    (r"LOCUS\s", "a GenBank file", _SWAPPED),
    (r"ID {3}", "an EMBL file", _SWAPPED),
    (r"(?i:[ACGTUN]{12})", "a sequence", _SWAPPED),
    (r"<[!?A-Za-z]", "an HTML or XML page", "Download the raw file instead."),
    (r"\{\\rtf|%PDF|PK\x03\x04", "a formatted document or an archive", "Save it as plain text."),
    (r"INFERNAL", "an Infernal model", "Give it as a file, which is converted."),
    (r"HMMER\d", "a profile of HMMER", _NO_PAIRS),
)


def refuse_archive(data: bytes, source: str) -> None:
    if data.startswith(_HMMER_MAGICS):
        raise DescriptorError(f"{source} is a profile of HMMER, not a motif.\n{_NO_PAIRS}")
    for magic, kind in ARCHIVES.items():
        if data.startswith(magic):
            raise DescriptorError(
                f"{source} is compressed ({kind}), like a sequence file, not a descriptor.\n"
                f"{_SWAPPED} If it is a descriptor, unpack it."
            )


def refuse_other_text(text: str, source: str) -> None:
    if text.lstrip().startswith("# STOCKHOLM"):
        raise DescriptorError(f"{source} is a Stockholm alignment, not a descriptor.\n{_BUILD}")
    opening = re.sub(r"#[^\r\n]*", "", text[: 1 << 16]).lstrip()
    for pattern, kind, fix in _OPENINGS:
        if re.match(pattern, opening):
            raise DescriptorError(f"{source} is {kind}, not an rnamotif descriptor.\n{fix}")
    if "\0" in opening:
        raise DescriptorError(f"{source} is binary data, not a descriptor.")
