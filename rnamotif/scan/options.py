"""What a scan reports, and how it gets there."""

from dataclasses import dataclass, field
from math import inf, isfinite
from typing import TYPE_CHECKING, Literal, get_args

from rnamotif.motif.model import Motif
from rnamotif.motif.seed import PER_BIT
from rnamotif.runtime.cores import usable_cores
from rnamotif.wcsp.settings import DEFAULT_CONSISTENCY, Consistency, Ordering

if TYPE_CHECKING:
    from rnamotif.scan.context.regions import Regions
    from rnamotif.scan.exact.duplex.targets import Targets

Strand = Literal["plus", "minus", "both"]
Report = Literal["occurrences", "all", "best"]

NO_CEILING = 1 << 50
"""A hit costs less than its search's *ceiling*."""


@dataclass(frozen=True)
class ScanOptions:
    max_cost: int | None = None
    strand: Strand = "both"
    report: Report = "occurrences"
    top: int | None = None
    circular: bool = False
    compete: bool = False
    min_bits: float | None = None
    clans: bool = False
    """Whether only the members of a clan compete."""

    max_costs: dict[str, int] = field(default_factory=dict)
    """By name, for motifs that have their own in this search."""
    targets: "Targets | None" = None
    all_targets: bool = False
    """Whether an occurrence is reported with each of its targets."""
    regions: "Regions | None" = None
    """Each hit lies wholly in one of them."""
    max_evalue: float | None = None
    """It takes a `Reporter` to apply this, as an E-value depends on the whole input."""
    cuts: bool = True
    """Whether a motif with a `partial` line may run off a record's end."""
    has_reads: bool = True
    """Whether a short record counts as a read, for which a motif may have a lower cutoff."""
    # The rest change time and memory, and never the result.
    threads: int = field(default_factory=usable_cores)
    filtered: bool = True
    consistency: Consistency = DEFAULT_CONSISTENCY
    ordering: Ordering = field(default_factory=Ordering)
    chunk_size: int | None = None
    caches_plans: bool = False
    """Whether the filter's plans are kept on disk, for the next process."""
    decomposed: bool = True
    """Whether a tree decomposition may bound the windows that are hard for BAC* alone."""

    def __post_init__(self) -> None:
        for name, kind in ("strand", Strand), ("report", Report), ("consistency", Consistency):
            if getattr(self, name) not in get_args(kind):
                raise ValueError(f"{name} must be one of {', '.join(get_args(kind))}")
        for name, least in ("max_cost", 0), ("top", 1), ("threads", 1), ("chunk_size", 1):
            value = getattr(self, name)
            if value is not None and (not isinstance(value, int) or value < least):
                raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
        if self.min_bits is not None and not isfinite(self.min_bits):
            raise ValueError(f"min_bits must be a finite number, not {self.min_bits!r}")
        if self.max_evalue is not None and not 0 < self.max_evalue < inf:
            raise ValueError(f"max_evalue must be a number above 0, not {self.max_evalue!r}")

    @property
    def drops_hits(self) -> bool:
        """Whether a hit that the kernels found may be left out, other than for --top."""
        is_judged = self.circular or self.regions or self.max_evalue
        return bool(self.report == "best" or self.compete or is_judged)

    @property
    def uses_tree(self) -> bool:
        """Its charts need the filter's narrow windows, and it brings its own variable order."""
        return self.decomposed and self.filtered and self.ordering == Ordering()

    @property
    def uses_listing(self) -> bool:
        """Forward checking brings its own order too, and stays out of comparisons of levels."""
        is_default = self.ordering == Ordering() and self.consistency == DEFAULT_CONSISTENCY
        return self.filtered and is_default

    @property
    def block_size(self) -> int:
        """The nucleotides that a thread takes at a time."""
        # Without the filter a chunk is a domain, and some levels keep costs for each value.
        return self.chunk_size or (1 << 20 if self.filtered else 1 << 14)


def ceiling_of(motif: Motif, options: ScanOptions, is_read: bool = False) -> int:
    """Returns the least cost that is too high. A limit that the user gives holds for reads too."""
    max_cost = motif.max_cost
    if is_read and options.has_reads and motif.read_cutoff is not None and motif.bits is not None:
        max_cost = max(int(PER_BIT * motif.bits) - motif.read_cutoff, 0)
    max_cost = max_cost if options.max_cost is None else options.max_cost
    max_cost = options.max_costs.get(motif.name, max_cost)
    ceiling = NO_CEILING if max_cost is None else min(max_cost + 1, NO_CEILING)
    if options.min_bits is None or motif.bits is None:
        return ceiling
    return int(min(ceiling, max((motif.bits - options.min_bits) * PER_BIT + 1, 0)))
