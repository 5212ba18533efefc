"""What RNAMotif 3.1.1 prints for our own small inputs, and what we print where it has a bug."""

import pytest

from tests.compat.descr.running import printed, rows

FORWARD = "parms chk_both_strs = 0; "


def words(text, letters, flags=()):
    return [" ".join(row[5:]) for row in rows(FORWARD + text, letters, flags)]


def test_the_bytes_of_the_output():
    text = "descr h5(tag='s', len=2) ss(minlen=0, maxlen=1) h3(tag='s')"
    assert printed(text, ">one\nNGCGCu\n") == (
        "#RM scored\n#RM descr h5(tag='s') ss h3(tag='s')\n#RM dfile x.descr\n"
        ">one \none             0.000 0       2    4 gc . gc\n"
        ">one \none             0.000 1       5    4 gc . gc\n"
    )
    assert printed(text, "aaaaa") == ""


def test_the_order_is_longest_loop_first_and_shortest_helix_first():
    found = words("descr h5(minlen=1, maxlen=2) ss(minlen=1, maxlen=3) h3", "ggacc")
    assert found == ["g gac c", "gg a cc", "g ga c", "g ac c", "g a c"]


TRIPLEX = "descr t1(tag='t', {}) ss(len=2) t2(tag='t') ss(len=2) t3(tag='t')"
QUADRUPLEX = (
    "descr q1(tag='q', {}) ss(minlen=1, maxlen=3) q2(tag='q') ss(minlen=1, maxlen=3) "
    "q3(tag='q') ss(minlen=1, maxlen=3) q4(tag='q')"
)


@pytest.mark.parametrize(
    ("text", "letters", "count"),
    [
        ("descr p5(len=3, mispair=1, ends='mp') ss(len=1) p3", "aacgttt", 1),
        ("descr p5(len=3, mispair=1, ends='mp') ss(len=1) p3", "caagttt", 0),
        # pairfrac is rounded for the middle strand, and exact for the outer two.
        (TRIPLEX.format("len=4, pairfrac=0.8"), "aaaacctcttcctttt", 1),
        (TRIPLEX.format("len=4, pairfrac=0.8"), "acaaccttttcctttt", 0),
        (QUADRUPLEX.format('len=1, strict=3, pair={"a:a:a:a", "c:c:c:c"}'), "accaggacca", 0),
        (QUADRUPLEX.format('len=1, strict=5, pair={"a:a:a:a", "c:c:c:c"}'), "accaggacca", 1),
        ("descr ss(len=2, seq='^[^a]c')", "nc", 1),
        ('descr ss(len=2, seq="^nc")', "nc", 0),
        ("descr ss(minlen=4, maxlen=4, seq='\\(..\\)\\1')", "acacg", 1),
    ],
)
def test_settings(text, letters, count):
    assert len(words(text, letters)) == count


@pytest.mark.parametrize(
    ("text", "letters", "hit"),
    [
        ("descr p5(minlen=2, maxlen=4) ss(minlen=1, maxlen=5) p3", "aaaacttt", "aa aact tt"),
        (TRIPLEX.format("minlen=2, maxlen=5"), "aaacctttccttt", "aaa cc ttt cc ttt"),
        (QUADRUPLEX.format("len=2"), "ggcccggcggcccgg", "gg ccc gg c gg ccc gg"),
        ("descr h5(len=2) h3", "ggcc", "gg cc"),
        ('descr ss(seq="^a\\{3\\}$")', "caaac", "aaa"),
        ('descr ss(seq="^[rc]u$")', "ccuc", "ct"),
    ],
)
def test_hits_that_rnamotif_loses(text, letters, hit):
    assert hit in words(text, letters)


def test_pairs_can_be_taken_from_a_set():
    assert words('wc -= {"g:c"}; descr h5(len=1) ss(len=1) h3', "gacag") == ["c a g"]


@pytest.mark.parametrize(
    ("program", "score"),
    [
        ("SCORE = 7 / 2.0;", "3"),
        ("SCORE = 7.0 / 2;", "3.500"),
        ("SCORE = -7 % 3;", "-1"),
        ("x = 1; x = 2.7; SCORE = x;", "2"),
        ("SCORE = 2147483647 + 1;", "-2147483648"),
        ("SCORE = ss[2, 0, 2] + h3['s', $, 1];", "gac"),
        ("SCORE = sprintf('%05.1f|%-3s|%x', 2.25, 'a', 255);", "002.2|a  |ff"),
        ("SCORE = substr(NAME + 'bcd', 2, 9);", "bcd"),
        ("SCORE = bits(h5[1, 1], ss[2, 1]);", "0.918"),
        ("SCORE = bits(h5[1], ss[2]);", "1.000"),
        ('SCORE = mismatches(ss[2], "ar") + 10 * mismatches(ss[2], "cc");', "20"),
        ("p = 'a'; SCORE = 0; if (ss[2] =~ '^' + p + p) SCORE = loc(h3[3]);", "5"),
        ("SCORE = 0; for (i = 0; i < 9; i++) while (1) { SCORE++; if (i) break 2; break; }", "2"),
        # RNAMotif has a bug in each of these.
        ("SCORE = 0; for (i = 1; i <= 3; i++) { if (i == 2) continue; SCORE += i; }", "4"),
        ("i = 1; SCORE = ++i;", "2"),
        ("SCORE = 0; if (0.5) SCORE = 1;", "1"),
        ("SCORE = x = 1 && 5;", "1"),
    ],
)
def test_scores(program, score):
    text = f"{FORWARD} descr h5(tag='s', len=2) ss(len=2) h3(tag='s') score {{ {program} }}"
    assert printed(text, "ggaacc").splitlines()[-1][13:].rsplit(None, 6)[0].strip() == score


def test_a_held_hit_is_replaced_and_released():
    text = """descr ss(len=1) score BEGIN { n = 0; }
        { SCORE = n++; if (POS == 3) RELEASE last; HOLD last; } END { RELEASE last; }"""
    assert [row[1:4:2] for row in rows(FORWARD + text, "acgt")] == [["1", "2"], ["3", "4"]]


def test_definitions_flanks_and_strict_helices():
    text = "n = 3; descr h5(len=n) ss(len=3) h3"
    flags = ["-Dn=2", "-context", "-Dctx_maxlen=2"]
    assert words(text, "tgggaaaccc", flags) == ["tg gg aaa cc c"]
    assert words(text, "tgggaaaccc", [*flags, "-sh"]) == []


def test_a_loop_goes_on_where_it_paused():
    loops = "s = 0; for (i = 0; i < 300; i++) for (j = 0; j < 100; j++) s++;"
    text = f"descr ss(len=3)\nscore BEGIN {{ n = 0; {loops} b = s; }}\n"
    text += f"{{ n++; {loops} SCORE = n + s + b; }}"
    assert [float(row[1]) for row in rows(text, "ACGU")] == [60001, 60002, 60003, 60004]
