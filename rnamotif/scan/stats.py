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

    def lines(self) -> list[str]:
        return [
            f"positions  {self.positions:>15,}",
            f"anchors    {self.anchors:>15,}  passed the filter",
            f"windows    {self.windows:>15,}  went to the solver",
            f"nodes      {self.nodes:>15,}",
            f"found      {self.found:>15,}  before --best and --top",
            f"reading    {self.reading:>15.3f}  s",
            f"filtering  {self.filtering:>15.3f}  s",
            f"solving    {self.solving:>15.3f}  s",
            f"rendering  {self.rendering:>15.3f}  s",
        ]
