"""Every number that decides what `build` and `grow` learn, and what a motif's seed can lose.

The text under each gives its unit, its meaning, and one of these origins:

    Derived     It follows from the reasoning that is given.
    Literature  It is a published value.
    Fitted      It was adjusted to the data that is named.
    Chosen      It is a judgement, which no measurement has set.

"cmbuild" means the models that Infernal 1.1.4 builds from Rfam's seeds, whose scores Rfam's
thresholds assume. "The tuning genomes" are listed in docs/method/accuracy.md. The priors of
letters and pairs are too many for this file: scripts/estimate_priors.py fits them into
building/priors.json.
"""

from typing import NamedTuple

# Letters and pairs

BITS_PER_POSITION, BITS_WITHOUT_PAIRS = 0.59, 0.38
"""Bits. The information to which entropy weighting flattens a motif with and without base pairs.
Literature: Infernal's defaults."""
FEWEST_BITS = 45
"""Bits. A short motif keeps this much in all, and log2 of the number of its substrings, or no
member would stand out from chance. Literature: Infernal's default."""
ALIKE_MISPAIR_BITS = 0.75
"""Bits. Mispairs that score this near to their median share one cost, which shortens a descriptor.
Fitted: it adds under 0.1 bits to the mean difference from Infernal in the tuning genomes."""

# Gaps


class GapPrior(NamedTuple):
    """The chances that a gap opens and that it goes on, each with its weight in sequences."""

    opens: float
    opening_weight: float
    extends: float
    extending_weight: float


INSERTION_PRIORS = {
    "helix": GapPrior(0.0023, 7.3, 0.18, 0.9),
    "helix end": GapPrior(0.015, 2.0, 0.26, 1.3),
    "loop": GapPrior(0.008, 1.9, 0.45, 1.6),
    "no structure": GapPrior(0.045, 2.2, 0.77, 0.03),
}
DELETION_PRIORS = {
    "helix": GapPrior(0.013, 7.3, 0.7, 0.55),
    "loop": GapPrior(0.021, 1.9, 0.67, 0.4),
    "no structure": GapPrior(0.045, 2.2, 0.67, 0.3),
}
"""By where the gap lies. Fitted to cmbuild's transitions for small test alignments. The opening of
a helix's deletion also stands for pairs that lose one letter. The extension of a loop's insertion
was then fitted to Infernal's scores of hits in the tuning genomes."""
GAP_PLACES_BITS = 1.0
"""Bits off each gap. It could lie in a few places, and Infernal sums over them where we take the
best. Fitted to Infernal's scores of hits in the tuning genomes."""
REPLACED_BITS = 5.75
"""Bits for any letters in place of an element, beyond the score that is forgone. It stands for
Infernal's local ends. Fitted to Infernal's scores of hits in the tuning genomes."""
EXPANSION_BITS, SHORTEST_LOOP = 12, 3
"""Bits to open a long insertion in a loop of at least so many positions, after which a letter costs
the least that a descriptor can say. Derived: it is about what Infernal's local ends pay."""
ARM_BITS, FEWEST_ARM_PARTS = 6, 5
"""Bits for leaving out an arm of at least so many strands and strings, beyond the score that is
forgone. Fitted: 3 and 9 bits agree no better with Infernal's scores in the tuning genomes."""
LONGEST_STRING = 24
"""Positions. A longer loop is cut into strings, so that a part of it can be replaced. Chosen."""
LONG_INSERTION = 24
"""Letters. Where a member has such an insertion, the motif gets a spacer with one price. Chosen."""
POSITIONS_PER_SPACER = 16
"""Positions. Spacers take time, so a motif has two, and one more for each so many. Chosen."""
SPACER_FACTOR, SPACER_EXTRA = 1.5, 20
"""A factor and letters, by which a spacer exceeds the longest insertion that was seen. Chosen."""

# tRNAs

INTRON_LETTERS, LONG_INTRON_LETTERS = 80, 48
"""Letters of an intron, and those that it may add by paying again. Chosen: most have under 60, and
the 71 of P. furiosus's tRNA-Trp pay once."""
INTRON_BITS = 9
"""Bits. Derived: about one tRNA in twelve has an intron, of one of about 40 lengths."""
SHORTEST_INTRON = 5
"""Letters. Fewer are cheaper as an insertion. Chosen: real introns have 6 or more."""
ANTICODON_LOOP_GAP_BITS = 12
"""Bits. No other gap in this loop is cheaper, or an intron would move the anticodon. Chosen."""
TRNA_OVERLAP = 50
"""Percent. A tRNA's `overlap` line, since its end often lies in the next gene's hit. Chosen."""
OTHER_ANTICODON_BITS = 15
"""Bits for a changed letter of an anticodon that all members share, as in tRNA-Sec. Chosen."""

# Pseudoknots, band, corridor and base composition

SHORTEST_KNOT = 3
"""Pairs. A shorter crossing helix is kept as unpaired letters. Chosen."""
CELLS_FOR_KNOTS = 400_000, 60_000
"""Positions times the usual drift squared, up to which a second and a third crossing helix are
kept. Each multiplies the time for a window. Chosen."""
DRIFT_SHARE, DRIFT_MARGIN, DRIFT_ROOT = 0.9, 1.2, 1.4
"""A drift is how far gaps shift a member's positions, in letters. The usual one is that of this
share of the rows times the margin, and at least this multiple of the length's root. Chosen."""
LEAST_BAND, BAND_ROOT = 31, 3
"""Letters. A band is at least the first, and the second times the root of the length. Chosen."""
LONGEST_WITHOUT_INTRONS, BAND_FOR_INTRONS = 1200, 800
"""Positions, and the band in letters of a longer motif. The large rRNAs often have an intron or a
scaffold's gap, at places that no alignment shows. Chosen."""
MOST_REACH = 160
"""Letters. The band grows to span arms that a hit may lack at its ends, up to this. Chosen."""
SLACK_BITS, SLACK_WITH_SPACERS, LONGEST_WITH_SLACK = 12, 18, 250
"""Bits of a corridor's slack. The second is for a motif of up to so many positions with a long
spacer, which lets a rough alignment borrow letters from a neighbour. Chosen."""
CUT_BITS = 3
"""Bits for a cut end. Chosen, so that a whole gene at a record's end is not taken for a cut one."""
SHARE_OF_PIECES = 1 / 8
"""The chance that a gene stops short at one end, which all its positions share equally. Chosen,
near to the 0.05 of Infernal's local alignment."""
SHORTEST_GROUP_I_INTRON = 200
"""Letters. A shorter insertion may be an expansion segment, and is not called an intron. Chosen."""
BIAS_PER_POSITION, LEAST_BIAS, MOST_BIAS = 0.1, 3, 14
"""Bits of biased base composition for which a hit does not pay. Derived for the first: DNA of 30%
GC has 0.12 at each position. The limits were fitted to the even-numbered families of Rfam."""
GATHERING_BIAS = 16
"""Bits. The same, where the cutoff is a gathering threshold. Literature: Infernal's null3 model has
the prior probability 2 ** -16."""

# The cutoff

DEFAULT_RATES = {"chance": 0.05, "members": 0.002}
"""Chance loci per Mnt, by `--threshold`. Chosen: annotation uses thousands of motifs at once."""
SKEWED_RATE = 3
"""A factor. At 30% and 70% GC, chance hits may be this much more frequent. Chosen."""
LOWEST_BITS = 12
"""Bits. No cutoff is lower, since real DNA has repeats that random sequence lacks. Chosen."""
GATHERING_MARGIN = 2.5
"""Bits by which a cutoff lies below a gathering threshold, since our scores scatter around
Infernal's. Fitted to the fewest missed and false loci in the tuning genomes."""
MEMBER_SHARE = 0.7
"""Without a gathering threshold, the cutoff is this share of what nine in ten of the alignment's
sequences score, since new members score less. Chosen."""
EFFORTS = {"chance": 0.7, "members": 0.1}
"""Multiples of the work of `calibrate` that estimate the chance rate, by `--threshold`. Chosen."""

# The seed: what each step of a search takes, and what a lost member is worth

SCAN_NS = 0.0035
"""Nanoseconds for each position of the motif, on each diagonal of the ungapped scan."""
WORD_NS = 40.0
"""Nanoseconds for each entry of the word index that a word of the sequence meets."""
GAPPED_NS, GAPPED_POSITION_NS = 60, 0.5
"""Nanoseconds for the gapped test of a diagonal, and for each position of the motif in it."""
ROUGH_NS, VECTOR_NS = 500, 4.0
"""Nanoseconds for a rough alignment, and for each vector of cells in it or in a table."""
LETTER_NS, HIT_NS, NODE_NS = 3, 30_000, 20_000
"""Nanoseconds to make a random letter, to hand over a hit, and for a node of the solver.

All these times are chosen, after profiles on one x86-64 processor. They are counted and never
timed, so that an alignment gives the same motif on any machine."""
PRICES = {"chance": 130.0, "members": 0.1}
"""Nanoseconds for each diagonal that finding all members is worth, by `--threshold`. Fitted: the
first to remote members of the even-numbered families, and the second to the library's time and
losses in the tuning genomes."""
ROWS_PER_PRICE, PRICE_POWER = 6, 1.5
"""A deep alignment is of a family that many genomes have in many copies. So for `members` the price
is multiplied by (1 + independent sequences / the first) ** the second. Fitted, so that no tRNA
of the tuning genomes is lost."""
OWN_MEMBER_PRICE = 0.5
"""Nanoseconds for each diagonal that one of the alignment's own sequences is worth. Chosen."""
TIME_BY_GC = {0.5: 0.6, 0.3: 0.3, 0.7: 0.1}
"""The share of all searched DNA that has each GC content. Chosen."""
REPEAT_SHARE = 3e-8
"""The share of the diagonals of real genomes that lie in repeats and pass any seed. Chosen."""
DOUBT_BITS = 1.5
"""Bits. The scale of the logistic scatter of new members around each sampled one. Chosen."""
BROKEN_SHARE, BROKEN_SCORE = 0.1, 0.6
"""This share of new members has far more gaps, and keeps this share of its score. Chosen."""
MARGINAL_BITS, CHANCE_MARGIN = 4, 4
"""Bits. Simulated members score the first above the cutoff. Until the chance rate is measured, that
cutoff is taken to be the second below what log-odds theory allows. Chosen."""
TYPICAL_POWER, FRAGMENT_SHARE = 1.5, 0.25
"""This share of the simulated members are pieces of typical ones, which are drawn with the motif's
probabilities raised to this power. Chosen: real members are near the consensus."""
HELD_OUT_WEIGHT = 0.02
"""The weight of each held-out member, where all simulated ones together have 1. Chosen."""
PAIRED_MARGIN, POSITIONS_A_PAIRED_BIT = 22, 20
"""Bits, and positions. A library's `paired` test asks for so much less than the cutoff, and one bit
less for each so many positions. Fitted to the 1,503 seeds with a hit in E. coli, S. aureus,
P. furiosus, yeast, two mitochondria and 10 Mnt of human X, so that only Alu repeats are lost."""
SHORTCUT_SHARE, RARE_BITS = 0.85, 32
"""No test asks for more than this share of the cutoff, unless it asks for at most these bits, since
a piece of a gene in a read has no more to show. Chosen."""
MOST_GAPPED_BITS = 36
"""Bits. Derived: a seed's score stops at 63.75 and then pays for its base composition, which leaves
a perfect member of the most AT-rich families about this much."""
NOTABLE_NS = 1.0
"""Nanoseconds for each diagonal. If the limit on its gapped threshold costs a motif more than this,
its seed is chosen again. Chosen: all of Rfam takes some hundreds."""
MOST_WORDS = 300
"""Words for each position of a motif, taken as at least 200 long. It bounds the index. Chosen."""

# Samples. They bound the time of `build`, and are all chosen.

MOST_ROWS, MOST_FOLDED_ROWS = 2000, 200
"""Sequences that are learned from, and that are given to RNAalifold."""
SCORED_MEMBERS, OWN_MEMBERS, SIMULATED_MEMBERS, MEMBER_LETTERS = 24, 100, 128, 40_000
"""Sequences that set the cutoff, own and simulated ones that set the seed, and letters in each."""
FOLDS, HELD_OUT_MEMBERS, HELD_OUT_LETTERS = 3, 32, 12_000
"""Parts of an alignment that are held out in turn, and the sequences and letters taken of each."""
FLANK = 20
"""Random letters on each side of a sampled member."""
COUNTED_DIAGONALS, ENOUGH_LOCI = 24, 80
"""The fewest random diagonals whose count is not extrapolated, and the loci that end a sample."""

# grow. "The growing trials" are those of scripts/accuracy.py, on the even-numbered families.

SURE_EVALUE = 1e-5
"""A member with a lower E-value is not judged again, and is always learned from. Chosen."""
GRACE_BITS = 5
"""Bits by which a member may fall short of the cutoff when it is scored by a motif that was learned
without it, and so from fewer rows. Fitted to the growing trials."""
RELATED_IDENTITY = 0.55
"""A weak hit is trusted if it has the letters of one sure member at this share of the positions.
Fitted to the growing trials."""
CLEAR_BITS, SPREAD_BITS, HAIRPIN_SHARE = 3, 13, 0.4
"""Another is trusted if it scores the first above the cutoff, and the second outside its best
stretch of this share of the motif, which a terminator could fit. Fitted to the growing trials."""
UNTRUSTED_BITS = 6
"""Bits above the cutoff that any other hit needs to be listed. Fitted to the growing trials."""
ALIKE_IDENTITY, JUDGING_FOLDS = 0.8, 8
"""Weak members that share so many of their letters are held out together, in one of so many parts.
Chosen."""
REPEAT_COPIES, REPEAT_WORD = 8, 24
"""A weak, unrelated hit lies on a repeat if it has so many copies, and one in each Mnt. A copy is
nearly the same, or shares a word of so many letters. Chosen."""
PERIODIC_SHARE, LONGEST_PERIOD = 0.7, 12
"""In a simple repeat this share of the letters recurs after a period of up to so many. Chosen."""
MOST_DROPS, SETTLED_SHARE = 2, 0.005
"""So that the rounds end, a member that was dropped so often stays out, and a round is the last if
it changes at most this share of the members that are learned from. Chosen."""
MOST_BY_CHANCE = 200
"""Chance hits of the strictest motif, above which the examples are refused. Chosen."""
OWN_FAMILY_SHARE = 0.75
"""An example belongs to each Rfam family that gives it this share of its best score. Chosen."""
ON_FAMILY_SHARE, SAME_GENE_SHARE, FAMILY_FLANK = 0.3, 0.6, 400
"""The share of a hit that an Rfam family must cover to lie on it, and to be the same gene, and the
letters on each side that the library is shown. Chosen."""
MOST_TRIED_EXAMPLES, MOST_COMPARED_HITS = 8, 2000
"""Unaligned examples that are tried as the first motif, and hits that one is compared with. Chosen,
to bound the time."""
