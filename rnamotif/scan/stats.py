"""What a scan did, and where its time went."""

from dataclasses import dataclass


@dataclass(slots=True)
class Stats:
    """Positions count each strand and motif. Times add up over threads."""

    positions: int = 0
    seeds: int = 0
    """The diagonals that reached a seed's ungapped score."""
    anchors: int = 0
    vectors: int = 0
    """Of cells, in a band's tables."""
    windows: int = 0
    nodes: int = 0
    found: int = 0
    reading: float = 0
    filtering: float = 0
    solving: float = 0
    rendering: float = 0

    def add(self, other: "Stats") -> None:
        for name in self.__slots__:
            if more := getattr(other, name):
                setattr(self, name, getattr(self, name) + more)

    def lines(self, has_bands: bool = False) -> list[str]:
        """Returns the text of --stats. Motifs with a band, as learned ones, take other steps."""
        counts = [
            ("positions", self.positions, ""),
            *[("seeds", self.seeds, "passed the ungapped score")] * has_bands,
            ("anchors", self.anchors, "were aligned" if has_bands else "passed the filter"),
        ]
        times = ["reading", "filtering", "solving", "rendering"]
        if self.windows or not has_bands:
            counts += [("windows", self.windows, "went to the solver"), ("nodes", self.nodes, "")]
        else:
            del times[2:]
        counts.append(("found", self.found, "before --best and --top"))
        seconds = "s, with the alignments" if has_bands else "s"
        return [
            *(f"{name:11}{count:>15,}  {what}".rstrip() for name, count, what in counts),
            *(
                f"{name:11}{getattr(self, name):>15.3f}  {seconds if name == 'filtering' else 's'}"
                for name in times
            ),
        ]
