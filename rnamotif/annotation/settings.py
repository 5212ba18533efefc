"""The options of an annotation. This module is light enough for `--help`."""

from dataclasses import dataclass

from rnamotif.formats.hits.formats import DEFAULT_LOCUS_TAG

ORGANISMS = "auto", "bacteria", "archaea", "eukaryote", "mitochondrion", "plastid", "mixed"
FORMATS = "gff3", "genbank", "tbl", "tsv", "fasta", "html"
GENETIC_CODES = *range(1, 7), *range(9, 17), *range(21, 34)
"""The numbers of NCBI's translation tables."""


@dataclass(frozen=True)
class Settings:
    organism: str = "auto"
    genetic_code: int | None = None
    circular: bool = False
    locus_tag: str = DEFAULT_LOCUS_TAG
    threads: int = 1

    def __post_init__(self) -> None:
        if self.organism not in ORGANISMS:
            raise ValueError(
                f"organism must be one of {', '.join(ORGANISMS)}, not {self.organism!r}"
            )
        if self.genetic_code not in (None, *GENETIC_CODES):
            raise ValueError(
                "the genetic code must be one of NCBI's: 1 to 6, 9 to 16 or 21 to 33, "
                f"not {self.genetic_code!r}"
            )
        tag = self.locus_tag
        if not (tag.isascii() and tag.isalnum() and tag[0].isalpha() and len(tag) <= 12):
            raise ValueError(
                "locus_tag must be up to 12 letters and digits, starting with a letter"
            )
