"""Times a scan inside one process: `warm.py SEQUENCES [MOTIF [--no-filter]]`.

Without a motif it only reads and encodes. Prints the median seconds of the passes after the first.
"""

import sys
from collections import deque
from statistics import median
from time import perf_counter

from rnamotif import load_motifs
from rnamotif.formats.sequences.reader import Reader
from rnamotif.scan.options import ScanOptions
from rnamotif.scan.scanner import Scanner


def main(sequences: str, motif: str = "", flag: str = "") -> None:
    options = ScanOptions(threads=1, filtered=flag != "--no-filter")
    scanner = Scanner(load_motifs(motif), options) if motif else None
    reader, times = Reader(options.block_size), []
    for _ in range(6 if options.filtered else 2):
        began, blocks = perf_counter(), reader.files([sequences])
        deque(scanner.rows(blocks) if scanner else blocks, maxlen=0)
        times.append(perf_counter() - began)
    print(median(times[1:]))


if __name__ == "__main__":
    main(*sys.argv[1:])
