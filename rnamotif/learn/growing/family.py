"""The result of `grow`: a motif, an alignment, and the loci that were judged."""

from dataclasses import dataclass, field

from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.learn.aligning.stockholm import stockholm_text
from rnamotif.learn.growing.rounds import Finding
from rnamotif.learn.growing.state import Round
from rnamotif.motif.hit import Hit
from rnamotif.motif.model import Motif


@dataclass(frozen=True)
class Family:
    """What `grow` ends with: a motif, the alignment that it is learned from, and its `hits`.

    `descriptor` and `stockholm` are the texts of the first two.

    Example:
        >>> genome = "data/yeast_chr4_1m.fa.gz"
        >>> example = next(rnamotif.search("trna", genome, report="best")).sequence
        >>> family = rnamotif.grow(example, genome, name="mine", rounds=1, fold=False)
        >>> family.motif.name, len(family.rounds)
        ('mine', 1)
    """

    motif: Motif = field(repr=False)
    """The motif of the last round."""
    descriptor: str = field(repr=False)
    alignment: Alignment = field(repr=False)
    """The examples, then each distinct member. Its reference columns are the motif's positions."""
    findings: list[Finding] = field(repr=False)
    rounds: list[Round]
    examples: int
    mnt: float
    is_annotated: bool
    is_predicted: bool
    """Whether its pairs are ViennaRNA's."""

    @property
    def stockholm(self) -> str:
        return stockholm_text(self.alignment)

    @property
    def hits(self) -> list[Hit]:
        """The members. Each `evalue` is by a motif that was learned without that hit."""
        return [finding.hit for finding in self.members]

    @property
    def members(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.locus.is_member]

    @property
    def set_aside(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.locus.is_member]
