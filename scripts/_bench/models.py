"""Builds Infernal's models of random families: `-m _bench.models DATA WORK COUNT [ACCESSION...]`.

Prints the number of Rfam's families, then an accession and a path a line. It is a process of its
own, as Rfam's seeds would raise the floor of the benchmark's memory figures.
"""

import sys
from pathlib import Path

from _accuracy.peers import model
from _accuracy.setting import Setting


def main(data: str, work: str, count: str, *accessions: str) -> None:
    setting = Setting(Path(data), Path(work), [], int(count))
    print(len(setting.families))
    for family in [*setting.sample, *(it for it in setting.families if it.accession in accessions)]:
        print(family.accession, model(setting.work, family))


if __name__ == "__main__":
    main(*sys.argv[1:])
