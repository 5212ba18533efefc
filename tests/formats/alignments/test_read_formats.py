"""What other programs write for one family, or for one folded sequence."""

import random

import pytest

from rnamotif.errors import SequenceError
from rnamotif.formats.alignments.alignment import NO_STRUCTURE
from rnamotif.formats.alignments.read import read_alignments

ROWS = ("GGCAAAC-GCCUUGU", "GGCUAACAGCCUUGU", "GACUAACAGUCUUGU")
STEM = ((0, 10), (1, 9), (2, 8))
KNOT = (*STEM, (5, 14), (6, 13))
A, B, C = ROWS


def wrapped(text, width):
    return "\n".join(text[at : at + width] for at in range(0, len(text), width))


def stockholm(*more):
    return "\n".join(["# STOCKHOLM 1.0", f"a {A}", f"b {B}", f"c {C}", *more, "//\n"])


def clustal(*more, header="CLUSTAL W --- LocARNA 2.0.0\n\n"):
    rows = [("a", A), ("b", B), ("c", C), *more, ("", "* * ***.*:*****")]
    blocks = (slice(8), slice(8, None))
    return header + "\n".join("".join(f"{x:9} {y[part]}\n" for x, y in rows) for part in blocks)


def aligned(*more, width=99):
    rows = [("a", A), ("b", B), ("c", C), *more]
    return "".join(f">{name}\n{wrapped(row, width)}\n" for name, row in rows)


def table(layout, pairs=KNOT, letters=B):
    partners = {x + 1: y + 1 for pair in pairs for x, y in (pair, pair[::-1])}
    return "".join(
        layout.format(i=i, base=base, before=i - 1, after=(i + 1) % 16, mate=partners.get(i, 0))
        for i, base in enumerate(letters, 1)
    )


CT, BPSEQ = "{i:5} {base} {before:5} {after:5} {mate:5} {i:5}\n", "{i} {base} {mate}\n"
OWN = "(((..[[-)))..]]", "(((..[..)))...]", ".(((..[)))...]."
HEADERS = (
    "Biopython 1.88 multiple sequence alignment",
    "EASEL (0.48) multiple sequence alignment",
    "Kalign (3.3) alignment in ClustalW format",
    "PRANK v.170427",
    "written by my aligner",
)
ALIGNMENTS = {
    "SS_cons_2": stockholm("#=GC SS_cons_2 .....<<......>>", "#=GC SS_cons <<<_____>>>::::"),
    "a layer repeats and contradicts": stockholm(
        "#=GC SS_cons (((..AA.)))..aa", "#=GC SS_cons_1 (.(....)..)...."
    ),
    "an alternative fold": stockholm(
        "#=GC SS_cons (((..AA.)))..aa", "#=GC SS_cons2 ...(.......)..."
    ),
    "a structure a row": stockholm(
        "#=GR a SS (((..[[.)))..]]", "#=GR b SS (((..[..)))...]", "#=GR c SS .(((..[)))...]."
    ),
    "#S": clustal(("#S", "(((xx[[.)))..]]"), ("#A1", "AAA............")),
    "#FS, no header": clustal(("#FS", "(((..[[.)))..]]"), header=""),
    "alifold": "mLocARNA\nCompute pair probs ...\n"
    + clustal(("#S", "(.........)...."))
    + "alifold   (((..[[.)))..]] (-4.20 = -3.70 +  -0.50)\n",
    "any name": clustal(("structure", "(((..[[.)))..]]"), header="CLUSTAL O(1.2.4)\n"),
    "Clustal with counts": f"CLUSTAL W\n\na {A} 14\nb {B} 15\nc {C} 15\n"
    "#=GC SS_cons <<<..AA.>>>..aa\n",
    **{header: clustal(("#S", "(((<|[[.)))>.]]"), header=f"{header}\n\n") for header in HEADERS},
    "#FS has brackets": clustal(("#FS", "(((..<<.)))..>>")),
    "a structure below each row": "".join(
        f">{name}\n{row}\n{marks}\n" for name, row, marks in zip("abc", ROWS, OWN, strict=True)
    ),
    "a structure record after each row": "".join(
        f">{name}\n{row}\n>{name}_ss\n{marks}\n"
        for name, row, marks in zip("abc", ROWS, OWN, strict=True)
    ),
    "a row lacks its structure": f">a\n{A}\n(((..[[-)))..]]\n>b\n{B}\n(((..[[.)))..]]\n>c\n{C}\n",
    "aligned FASTA": aligned(("SS_cons", "(((..[[.)))..]]")),
    "structure first": ">structure\n(((..[[.)))..]]\n" + aligned(),
    "structure below the last": aligned() + "(((..[[.)))..]]\n",
    **{
        f"wrapped at {width}": aligned(("SS_cons", "<<<..AA.>>>..aa"), width=width)
        for width in range(1, 15)
    },
    "dots as gaps": aligned(("SS_cons", "(((..[[.)))..]]"), width=1).replace("-", "."),
}
FOLD = "(((.....)))...."
FOLDS = {
    "RNAfold -p --MEA": f">x\n{B}\n{FOLD} ( -1.20)\n{{((,....))}}.|.. [ -1.50]\n"
    ".((.....))..... { -0.70 d=1.20}\n.((.....))..... { -0.70 MEA=9.10}\n"
    " frequency of mfe structure in ensemble 0.4; ensemble diversity 2.10  \n",
    "RNAfold -p in a terminal": f">x\n{B}\n{FOLD}\n minimum free energy =  -1.20 kcal/mol\n"
    "{((,....))}....\n free energy of ensemble =  -1.50 kcal/mol\n",
    "RNAfold -g": f">x\n{B}\n(((++.+~))).... (-11.20)\n",
    "RNAalifold": f"3 sequences; length of alignment 15.\n>x\n{B}\n"
    f"{FOLD} ( -4.20 =  -3.70 +  -0.50) [sci = 0.9800]\n{{((.....))}}.... [ -4.50]\n",
    "RNAsubopt": f">x [100]\n{B}  -1.20   1.00\n...............   0.00\n{FOLD}  -1.20\n"
    ".((.....)).....  -0.70\n",
    "RNAsubopt 1": f"> x [100]\n{B}   -120    100\n{FOLD}  -1.20\n.((.....)).....  -0.70\n",
    "RNAsubopt -z": f">x\n{B}\n.((.....))..... [ -0.70]\n{FOLD} [ -1.20]\n",
    "RNAsubopt -p": f">x\n{B}\n.((.....)).....\n{FOLD}\n((((...))))....\n{FOLD}\n",
    "alternatives": f">x\n{B}\n{FOLD}\n.((.....)).....\n.((.....))(...)\n",
    "alternatives that share no base": f">x\n{B}\n{FOLD}\n...(...).......\n",
    "RNAstructure, multi": f">ENERGY = -4.2  x\n{B}\n{FOLD}\n>ENERGY = -1.0  x\n.....((......))\n",
    "RNAstructure, full": f">ENERGY = -4  x\n{B}\n{FOLD}\n>ENERGY = -1  x\n{B}\n.....((......))\n",
    "RNAstructure, side": f">x\n{B}\n{FOLD}\tENERGY = -4.2  x\n.....((......))\tENERGY = -1  x\n",
    "bpRNA .dbn": f"#Name: x\n#Length: 15\n#PageNumber: 1\n{B}\n{FOLD}\n",
    "bpRNA .st": f"#Name: x\n#Length:  15 \n#PageNumber: 1\n{B}\n{FOLD}\n"
    f"SSSHHHHHSSSEEEE\n{'N' * 15}\n"
    'S1 1..3 "GGC" 9..11 "GCC"\nH1 4..8 "UAACA" (3,9) C:G \nI1.1 4..4 "U" (3,9) C:G\n'
    'E1 12..15 "UUGU" \nPK1 2bp 6..7 14..15 H1 4..8 E1 12..15\nPK1.1 6 A 15 U\nNCBP1 4 U 8 A S1\n'
    "segment1 3bp 1..3 GGC 9..11 GCC\n",
    "LocARNA's sides": f">x\n{B}\n(((<|x..))).>>. #S\n",
    "LocARNA's input": f">x\n{B}\n(((xxx..))).... #S\nAAA............ #1\n123............ #2\n",
}
KNOTS = {
    "layers": f">x\n{B}\n{FOLD}\n.....[[......]]\n",
    "RNAstructure": "   15  ENERGY = -4.2  x\n" + table(CT),
    "mfold": "15\tdG = -4.2\t[initially -4.9] x y\n" + table(CT[:-1] + "\t0\t0\n"),
    "suboptimal CT": "15 x\n" + table(CT) + "15 x\n" + table(CT, STEM),
    "BPSEQ": table(BPSEQ),
    "BPSEQ from CRW": "Filename: d.5.b.bpseq\nOrganism: E. coli\n# note\n" + table(BPSEQ),
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "x.txt").unlink(missing_ok=True)  # ext4 flushes a file that is overwritten.
        (tmp_path / "x.txt").write_text(content)
        return read_alignments(str(tmp_path / "x.txt"))

    return read


@pytest.mark.parametrize("form", ALIGNMENTS)
def test_every_form_of_an_alignment(form, read):
    [found] = read(ALIGNMENTS[form])
    rows = tuple(row.replace(".", "-") for row in found.rows)
    assert (found.name, found.ids, rows, found.pairs) == ("x", ("a", "b", "c"), ROWS, KNOT)


@pytest.mark.parametrize("form", FOLDS | KNOTS)
def test_every_form_of_a_folded_sequence(form, read):
    [found] = read((FOLDS | KNOTS)[form])
    expected = KNOT if form in KNOTS else STEM
    assert (found.name, found.description, found.rows, found.pairs) == ("x", "", (B,), expected)


@pytest.mark.parametrize("form", FOLDS)
def test_two_folded_sequences_are_two_families(form, read):
    assert [x.rows for x in read(FOLDS[form] + FOLDS[form].replace(B, C))] == [(B,), (C,)]


@pytest.mark.parametrize(
    "text",
    [
        f"{B}\n{FOLD} (-1.20)\n",
        f"{B}\n{FOLD} (-1.20)\n{FOLD} [-1.50]\n frequency of mfe structure in ensemble 0.4;\n",
        f"{B} -1.20 1.00\n{FOLD} -1.20\n",
        f"{B}\n{FOLD}\n",
        table(BPSEQ, STEM).replace("\n", "\n\n"),
    ],
)
def test_sequences_without_headers(text, read):
    other = table(BPSEQ, STEM, C) if text[0] == "1" else text.replace(B, C)
    assert [(x.rows, x.pairs) for x in read(text + other)] == [((B,), STEM), ((C,), STEM)]


def test_a_fold_that_is_wrapped_after_unpaired_letters(read):
    [found] = read(">x\nAAAAG\nGAAAC\nC\n.....\n(...)\n.\n")
    assert (found.rows, found.pairs) == (("AAAAGGAAACC",), ((5, 9),))


def test_rows_of_one_name_are_all_kept_in_fasta(read):
    [found] = read(ALIGNMENTS["aligned FASTA"].replace(">b", ">a"))
    assert found.rows == ROWS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (stockholm("#=GR a SS (.........)....", "#=GR b SS .(.......)....."), "5: no base pair"),
        (stockholm(f"#=GC SS_cons {FOLD}", "#=GC SS_cons_2 <...>"), "6: this structure has 5"),
        (clustal(("#S", FOLD), ("a", A)), "14: two sequences are named 'a'"),
        (clustal(("#S", "((......)))....")), r"12: '\)' in column 11 .* unbalanced"),
        (aligned(("d", "ACGU"), ("SS_cons", FOLD)), "8: 'd' has 4 columns"),
        (aligned(("d", ""), ("SS_cons", FOLD)), "7: 'd' has no letters"),
        (f">x\n{B}\n>y\n{B}\n{FOLD}\n>z\n{B}\n{FOLD}\n", "1: in family 'x', expected"),
        (f">a\n{A}\n{FOLD}\n>b\n{B}\n{FOLD}\n>c\n{C}A\n{FOLD}.\n", "9: this structure has 16"),
        (f">x\n.((...)). ( -1.00)    4\n{B}\n ( -1.00)\n", "2: this is the output of RNALfold"),
        (f".((...)). ( -1.00)    4 z= -2.1\n{B}\n", "1: this is the output of RNALfold"),
        (f">x\n{B}\n ( -0.00)\n", "3: this is the output of RNALfold"),
        ("((...)) ( -1.00 = -1.00 + 0.00)    4 -   10\n", "1: this is the output of RNALalifold"),
        (">a\n>b\n.(((.&.))).   1,5   :   2,6   (-3.00)\n", "3: this is a duplex"),
        (f" 2 15\n\na {A}\nb {B}\n", "1: this is PHYLIP"),
        ("#NEXUS\nbegin data;\n", "1: this is NEXUS"),
        ("INFERNAL1/a [1.1.4]\nNAME x\n//\n", "1: this is a trained model"),
        (">x\nGGG&CCC\n(((&))) (-1.00)\n", "3: '&' .* joins two molecules"),
        ("16 x\n" + table(CT), "1: the header counts 16 bases, but 15 follow"),
        (table(BPSEQ)[:-8] + "\n", "6: base 6 pairs with 15, but there are 14"),
        (table(BPSEQ)[:-3], "15: expected a row of CT or BPSEQ"),
        (table(BPSEQ).replace("11 C 1", "11 C 0"), "1: base 1 pairs with 11, but that has"),
        (table(BPSEQ).replace("4 U 0\n", ""), "4: expected base 4, not 5"),
        (table(BPSEQ).replace("4 U 0", "4 U 4"), "4: base 4 pairs with itself"),
        (table(BPSEQ).replace("4 U 0", "4 E 0"), "4: 'E' in 'x' is no nucleotide"),
        (table(CT).replace("8 A     7", "8 A     0"), "8: a second molecule"),
    ],
)
def test_faults_name_the_line_and_the_cause(content, message, read):
    with pytest.raises(SequenceError, match=rf"x\.txt, line {message}"):
        read(content)


def test_fuzzing_gives_sound_alignments_or_one_message(read):
    rng, outcomes = random.Random(0), set()
    samples = [*ALIGNMENTS.values(), *UNFOLDED.values(), *FOLDS.values(), *KNOTS.values()]
    for _ in range(4000):
        text = list(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(["", *"\n\n >(])/#A.19-\u0663"])
        try:
            families = read("".join(text))
        except SequenceError as error:
            assert str(error).isprintable()
            outcomes.add("refused")
            continue
        outcomes.add("read")
        for family in families:
            paired = [column for pair in family.pairs for column in pair]
            assert len(set(paired)) == len(paired)
            assert all(0 <= five < three < family.codes.shape[1] for five, three in family.pairs)
            assert family.codes.any(axis=1).all()
    assert outcomes == {"read", "refused"}


def test_reported_files(shared):
    [family] = read_alignments(str(shared / "reported/aligned.fa"))
    [fold] = read_alignments(str(shared / "reported/rnafold_p.txt"))
    assert (family.ids, fold.ids) == (("s0", "s1", "s2", "s3"), ("x",))
    assert family.pairs == fold.pairs
    assert (len(fold.pairs), fold.pairs[0], fold.pairs[-1]) == (9, (0, 17), (21, 33))


def test_the_energy_in_a_header_of_rnastructure_is_no_name(tmp_path):
    (tmp_path / "a.dbn").write_text(">ENERGY = -9.1  x\nGGGCGCAAGCCU\n((((....))))\n")
    assert [it.name for it in read_alignments(str(tmp_path / "a.dbn"))] == ["x"]


UNFOLDED = {
    "Stockholm": stockholm(),
    "FASTA": aligned(),
    "FASTA in lower case": aligned().lower(),
    "Clustal": clustal(),
    **{header: clustal(header=f"{header}\n\n") for header in HEADERS},
}


@pytest.mark.parametrize("form", UNFOLDED)
def test_an_alignment_without_a_structure(form, read):
    [found] = read(UNFOLDED[form])
    assert (found.ids, found.rows, found.pairs) == (("a", "b", "c"), ROWS, ())
    assert (found.reference, found.notes) == (None, (NO_STRUCTURE,))


def test_a_line_of_dots_in_a_fragment_is_no_structure(read):
    [found] = read(">a\nACGU\n....\n>b\nACGU\nACGU\n")
    assert found.rows == ("ACGU....", "ACGUACGU")


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("alternatives", "it has 3 folds; the first"),
        ("RNAstructure, multi", "it has 2 folds; the first"),
        ("RNAstructure, full", "it has 2 folds; the first"),
        ("RNAstructure, side", "it has 2 folds; the first"),
        ("suboptimal CT", "it has 2 folds; the first"),
        ("RNAsubopt", "lowest energy"),
        ("RNAsubopt -p", "more than half"),
        ("a structure below each row", "more than half"),
        ("layers", "pseudoknot"),
        ("LocARNA's sides", "name no partner"),
        (HEADERS[0], "name no partner"),
    ],
)
def test_a_choice_among_structures_gets_a_note(form, note, read):
    [found] = read((ALIGNMENTS | FOLDS | KNOTS)[form])
    assert len(found.notes) == 1 and note in found.notes[0]


def test_folded_sequences_that_may_be_aligned_get_a_note(read):
    first, second = read(f">b\n{B}\n{FOLD}\n>c\n{C}\n{FOLD}\n")
    assert "each gives its own motif" in first.notes[0] and not second.notes


def test_a_fragment_votes_only_on_the_pairs_that_it_reaches(read):
    rows = [("GGAAACCGAAAC", "((...))(...)"), *[("GGAAACC-----", "((...))-----")] * 2]
    [found] = read("".join(f">{at}\n{row}\n{marks}\n" for at, (row, marks) in enumerate(rows)))
    assert found.pairs == ((0, 6), (1, 5), (7, 11))


@pytest.mark.parametrize(
    ("letter", "meant", "notes"), [("I", "A", 1), ("i", "A", 1), ("*", "-", 1), ("?", "N", 0)]
)
@pytest.mark.parametrize("text", [ALIGNMENTS["SS_cons_2"], ALIGNMENTS["#S"], aligned(), table(CT)])
def test_letters_are_read_as_in_a_search(letter, meant, notes, text, read):
    [plain] = read(text)
    [found] = read(text.replace("GGCU", f"GGC{letter}").replace("4 U", f"4 {letter}"))
    assert f"GGC{meant}{B[4:]}" in found.rows and found.pairs == plain.pairs
    assert len(found.notes) == len(plain.notes) + notes


@pytest.mark.parametrize(
    ("more", "pairs"),
    [("", ()), (">SS_cons\n(...)\n", ((2, 8),)), (">SS_cons\n..(.....).\n", ((2, 8),))],
)
@pytest.mark.parametrize("dot", [".", ""])
def test_a2m_with_and_without_dots(dot, more, pairs, read):
    rows = ("uuGA..A-C.", "..GAcgAAC.", "a.-Ac.AACg")
    text = "".join(f">{at}\n{wrapped(row.replace('.', dot), 4)}\n" for at, row in enumerate(rows))
    [found] = read(text + more)
    assert found.rows == tuple(map(str.upper, rows))
    assert (found.reference, found.pairs) == ((2, 3, 6, 7, 8), pairs)


@pytest.mark.parametrize("rows", [("acGUAC", "ACGUAC"), ("acGUAC", "acGUAC"), ("a-GU.C", "AcG-.C")])
def test_masked_letters_are_not_a2m(rows, read):
    [found] = read(">a\n{}\n>b\n{}\n".format(*rows))
    assert (found.rows, found.reference) == (tuple(map(str.upper, rows)), None)
