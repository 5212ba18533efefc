"""A faulty descriptor gets its file, line, offending text and a likely fix."""

from random import Random

import pytest

from rnamotif.descriptors.lines import decode
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.errors import DescriptorError
from rnamotif.loading import parse_motifs
from rnamotif.motif import limits
from tests.oracle import make_case

# The lines of a descriptor, where ! marks the one to blame, and what the message must say.
FAULTS = [
    ("!string s ACGU mismatch=1", 'unknown option "mismatch"', 'Did you mean "mismatches"?'),
    ("!string s ACGU mispairs=1", "unknown option", "A string takes mismatches"),
    ("!string s ACGU indels=1 indels=2", "given twice", "Keep one"),
    ("!string s ACGU indels=1 insertions=2", "exclude each other", "Keep indels"),
    ("!string s ACGU indels", "name=value", "like mismatches=1"),
    ("!string s ACGU indels= mismatches=1", "indels cannot be", "whole number"),
    ("!string s AC GU", '"GU"', "hold no spaces"),
    ("!string s ACGU indels=-1", '"-1"', "from 0 up"),
    ("!string s ACGU indels=\u00b2", "cannot be", "from 0 up"),
    ("!string s ACGU mismatch-cost=0.5", '"0.5"', "multiply"),
    ("!string s ACXU", '"X"', "Use the letters"),
    ("!string s AC[3", '"["', "[n]"),
    ("!string s [0]", "empty", "at least one"),
    ("!string ACGU mismatches=1", "needs NAME and PATTERN", "string NAME PATTERN"),
    ("!string s 3..5", "takes a pattern", "spacer"),
    ("!string s\x1b[2J ACGU", "control character", "\\x1b"),
    ("string a A;!spacer s NNN", "takes a length", "string"),
    ("string a A;!spacer s 8..3", "reversed", "Write 3..8."),
    ("string a A;!spacer s 3\u20138", "cannot be", "Write 3..8."),
    ("string a A;!spacer s 3..", "cannot be", "like 3..8"),
    ("string a A;!spacer s 2..4 ideal=6..8", "outside the hard range", "Widen"),
    ("string a A;!spacer a 2", 'duplicate name "a": line 1', "Rename"),
    ("string a A;!helx h 2", 'unknown keyword "helx"', 'Did you mean "helix"?'),
    ("string a A;!max-cost=2", "unknown keyword", "max-cost NUMBER"),
    ("max-cost 1;string a A;!max-cost 2", "twice", "Keep one"),
    ("!motif my motif;string a A", "one word too many", "motif NAME"),
    ("motif a;string a A;!motif a;string a A", "duplicate name", "Rename"),
    ("string a A;!motif late", "no elements", "comes first"),
    ("format 1;!parallel p 3;strand p", "format 1 has no parallel", "format 2"),
    ("!triplex t 3;strand t", "2 of its 3 strands", '"strand t"'),
    ("parallel p 3;strand p;!strand p", "all its 2 strands", "Line 1"),
    ("parallel p 3;!close p", "has strands", "strand p"),
    ("helix h 3;!strand h", "no parallel, triplex or quadruplex", "close h"),
    ("!triplex t 3 pairs=UA", "not 3 letters", "pairs=CCG,UUA"),
    ("!triplex t 3 directions=+-", "directions cannot be", "directions=+-+"),
    ("!quadruplex q 1001", "1,001 nt", "1 to 1,000"),
    ("parallel p 3;!at 4 GC=0", "no position 4", "1..3"),
    ("spacer s 2..5;!site s:3 A=0", "no position 3", "other end"),
    ("spacer s 2;!site s:0 A=0", "no position 0", "the last is -1"),
    ("spacer s 2;!site s:1 s:2 A=0", "not 2 letters", "GC=0"),
    ("spacer s 2;!site s:1 s:2", "no costs", "GC=0"),
    ("spacer s 2;!site s1 A=0", "not a position", "loop:1"),
    ("spacer loop 2;!site lop:1 A=0", 'no element "lop"', 'Did you mean "loop"?'),
    ("helix h 2;close h;!site h.3:1 A=0", 'no strand "3"', "1 to 2"),
    ("!format 5;novelty a A", "format 5", "Upgrade"),
    ("!helix h 3;spacer s 4", "never closed", '"close h"'),
    ("helix stem 3;!close Stem", 'no helix "Stem"', 'Did you mean "stem"?'),
    ("helix h 3;close h;!close h", "closed on line 2", "None is open"),
    ("helix h 3;string loop A;!close loop", "no helix", 'last open helix is "h"'),
    ("!helix h NNN;close h", "shape of a helix", "both strands"),
    ("!helix h NNN:NN;close h", "differ in length", "both strands"),
    ("!helix h NN*:NN*;close h", "faces a letter", "mirror"),
    ("!helix h 0;close h", "no pairs", "at least one"),
    ("!helix h 3 pairs=A-U;close h", "not a pair", "pairs=wc"),
    ("!helix h 3 close-mismatch=yes;close h", '"yes"', "mispair"),
    ("!motif m;spacer s 0..3;string t **", "can be empty", "at least 1"),
    ("!string s AC indels=2", "can be empty", "indels"),
    ("string one A;!span one onee 3", 'no element "onee"', 'Did you mean "one"?'),
    ("string a A;string b C;!span b a 2", "comes before", "span a b"),
    ("string a A;spacer b 1..4;!span a b 7..9", "cannot be met", "overlaps 2..5"),
    ("spacer a 1..9;spacer b 1;span a a 1..2;!span a b 8;span b b 1", "spans above", "2..3"),
    ("helix h 4..9;spacer s 4;close h;!span h h 13", "differ in length", "bulges"),
    ("helix h 2..8;spacer s 3;close h;span h s 5;!span s h 9", "spans above", "Widen"),
    ("spacer s 3;!at 1 A=1", "no string or helix above", "right under"),
    ("helix h 3;close h;!at 1 AU=1", "no string or helix above", "right under"),
    ("string s ACG;!at 4 A=1", "no position 4", "1..3"),
    ("string s ACG;!at 0 A=1", "no position 0", "1..3"),
    ("string s *CG;!at 1 A=1", "optional", "counts as a position"),
    ("string s ACG;at 1 A=1;!at 1 C=1", "has costs already", "Join"),
    ("string s ACG;!at 1 R=1 A=2", "A gets two costs", "else="),
    ("string s ACG;!at 1 AU=1", "not one letter", "G=0"),
    ("helix h 3;!at 1 A=1;close h", "not a pair", "GC=0"),
    ("string s ACG;!at 1", "no costs", "Add some"),
    ("!h1 s1;h1 0:0 NN:NN;s1 0 A", "never closed", "h1'"),
    ("!h1' s1 h1;h1 0:0 NN:NN;s1 0 A", "no h1 before it", "5' strand first"),
    ("!s1 s1;s1 0 A", "duplicate name", "Number each"),
    ("!s1 0 ACGU", '"0" is not an element', "lists the elements"),
    ("!s1 s2;s1 0 A", "s2 is never defined", "Add a line"),
    ("s1;s1 0 A;!s2 0 A", "not among the elements", "Add it there"),
    ("s1;s1 0 A;!s1 0 C", "line 2 defines it too", "Rename"),
    ("s1;s1 0 A;!R s2", "not among the elements", "remove it"),
    ("h1 h1';!h1 0 NN:NN", "not how h1 is defined", "MISMATCHES:MISPAIRS"),
    ("r1 r1';!r1 0:0 NN:NN", "not how r1 is defined", "PARTNERS"),
    ("r1 r1';!r1 0:0 NN:NN TGC", "not four letters", "TGCA"),
    ("s1;!s1 0:1 AA:AA", "not a nucleotide letter", "Use one of"),
    ("!s1;s1 0 **", "can be empty", "at least 1"),
    ("!string s A mismatch-cost=1000001", "limit of 1,000,000", "or less"),
    ("!string s A mismatches=1001", "limit of 1,000", "or less"),
    ("!spacer s 1..30001", "limit of 30,000", "or less"),
    ("!string s A[30000]", "limit of 30,000", "longer"),
    ("spacer a 1..9000;!spacer b 1..25000", "34,000 nt long", "Shorten"),
    ("!string s ACGU[3000]ACGU indels=1", "states", "spacer"),
]


@pytest.mark.parametrize(("lines", "problem", "fix"), FAULTS)
def test_message(lines, problem, fix):
    lines = lines.split(";")
    number, blamed = next((n, line[1:]) for n, line in enumerate(lines, 1) if line[0] == "!")
    with pytest.raises(DescriptorError) as caught:
        parse_motifs("\n".join(line.lstrip("!") for line in lines), "my.des")
    message = str(caught.value)
    assert message.startswith(f"my.des, line {number}: ")
    assert blamed.replace("\x1b", "\\x1b") in message and problem in message and fix in message


@pytest.mark.parametrize("shape", ["4..9 bulges=1", "4..9"])
def test_a_span_is_accepted_if_a_hairpin_has_its_length(shape):
    def is_accepted(length):
        try:
            return parse_motifs(f"helix h {shape}\nspacer s 4\nclose h\nspan h h {length}")
        except DescriptorError:
            return False

    accepted = {length for length in range(30) if is_accepted(length)}
    if "bulges" in shape:
        assert accepted >= set(range(12, 24))
    else:
        assert accepted == set(range(12, 23, 2))


def crossing(count):
    return [f"helix h{n} 1" for n in range(count)] + [f"close h{n}" for n in range(count)]


@pytest.mark.parametrize(
    ("make", "most"),
    [
        (lambda count: [f"spacer s{n} 1" for n in range(count)], limits.MAX_PARTS),
        (lambda count: ["spacer s 1", *["span s s 1"] * count], limits.MAX_SPANS),
        (lambda count: ["spacer s 1", *["site s:1 A=0"] * count], limits.MAX_SITES),
        (lambda count: [f"spacer s 1..{count}"], limits.MAX_LENGTH),
        (lambda count: [f"spacer {'s' * count} 1"], limits.MAX_NAME),
        (crossing, 30),
    ],
)
def test_a_limit_can_be_reached_and_not_passed(make, most):
    assert parse_motifs("\n".join(make(most)))
    with pytest.raises(DescriptorError, match=f"{most:,}"):
        parse_motifs("\n".join(make(most + 1)))


def test_a_huge_number_gets_a_short_message():
    with pytest.raises(DescriptorError, match="limit") as caught:
        parse_motifs("spacer s " + "9" * 100_000)
    assert len(str(caught.value)) < 300


def damaged(data, rng):
    scraps = [*b"= .. : , * [ ] ' # - 0 99999 [9000] \0 \xff \xe2\x80 \x1b".split(), b"\n", b" "]
    for _ in range(rng.randint(1, 3)):
        place, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        new = rng.choice([b"", rng.choice(scraps), rng.choice(data.split() or scraps)])
        new = rng.choice([new, new, new, data[other : other + 30], rng.randbytes(1)])
        data = data[:place] + new + data[place + rng.choice([0, 0, 1, 1, 6]) :]
    return data


def test_fuzzing_gives_only_motifs_or_clear_errors():
    rng, refused, tried = Random(1), 0, 0
    for seed in range(250):
        original = make_case(seed, format_2=seed % 3 == 0).descriptor.encode()
        for _ in range(20):
            tried += 1
            try:
                motifs = parse_motifs(decode(damaged(original, rng)), "my.des")
            except DescriptorError as error:
                assert (
                    str(error).startswith("my.des") and str(error).replace("\n", "").isprintable()
                )
                refused += 1
            else:
                assert parse_motifs("".join(map(to_descriptor, motifs))) == motifs
    assert tried / 2 < refused < tried
