"""The endings of sequence files, for choosing among those of a folder or an archive."""

import re

ENDINGS = "fa fasta fna fas fsa ffn frn mfa seq fq fastq gb gbk gbff genbank embl 2bit"
COMPRESSION = r"\.(gz|bgz|bz2|xz|zst)"
SEQUENCE_ENDING = re.compile(rf"(?i)\.({ENDINGS.replace(' ', '|')})({COMPRESSION})?$")
