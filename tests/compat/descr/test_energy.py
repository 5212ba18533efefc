"""Made-up tables give each term its own digits, so that a sum shows which terms it has."""

import pytest

from tests.compat.descr.running import rows

# By file: how many numbers it has, and their value.
TABLES = {
    "stack": (256, -2),
    "tstackh": (256, -0.5),
    "tstacki": (256, -0.25),
    "tstackm": (256, -0.07),
    "dangle": (128, -0.01),
    "coaxial": (256, -3),
    "tstackcoax": (256, -1),
    "coaxstack": (256, -0.1),
    **dict.fromkeys(("sint2", "int11"), (576, 11)),
    **dict.fromkeys(("asint1x2", "int21"), (2304, 12)),
    **dict.fromkeys(("sint4", "int22"), (9216, 22)),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("efndata")
    texts = {name: f"a title\n{f'{value} ' * count}\n" for name, (count, value) in TABLES.items()}
    texts["loop"] = "".join(f"{size} 300 200 100\n" for size in range(1, 31))
    texts["miscloop"] = "1\n3\n.5 .5 .5 .5\n40 0 1\n50 0 2\n0.6\n0\n0.1\n7\n0\n0\n1\n"
    texts |= {"tloop": " CGAAAG -9.00\n", "triloop": ""}
    for name, text in texts.items():
        (folder / f"{name}.dat").write_text(text)
    return folder


HAIRPIN, PAIR = "h5(len=1) ss(len=4) h3", "h5(len=1) ss(len={}) {} ss(len={}) h3"
LOOP = 100 - 0.5


@pytest.mark.parametrize(
    ("structure", "letters", "efn", "efn2"),
    [
        ("h5(len=3) ss(len=4) h3", "gggaaaaccc", LOOP - 4, LOOP - 4),
        (HAIRPIN, "cgaaag", LOOP - 9, LOOP - 9),
        (HAIRPIN, "aaaaat", LOOP + 0.6, LOOP),
        (HAIRPIN, "gccccc", LOOP, LOOP + 7.4),
        ("h5(len=1) ss(len=60) h3", f"g{'a' * 60}c", LOOP + 0.07, LOOP + 0.06),
        (PAIR.format(1, HAIRPIN, 0), "gagaaaacc", LOOP + 198, LOOP + 198),
        (PAIR.format(1, HAIRPIN, 1), "gagaaaacac", LOOP + 11, LOOP + 11),
        (PAIR.format(1, HAIRPIN, 1), "gngaaaacac", LOOP + 11, LOOP),
        (PAIR.format(1, HAIRPIN, 2), "gngaaaacaac", LOOP + 160, LOOP + 99999.99),
        (PAIR.format(2, HAIRPIN, 4), "gaagaaaacaaaac", LOOP + 300.5, LOOP + 300.5),
        # Two helices stack flush, or across a mismatch, and the third has two neighbours.
        (PAIR.format(2, f"{HAIRPIN} {HAIRPIN}", 2), "gaagaaaacgaaaacaac", 241.96, 251.93),
        (
            PAIR.format(2, f"{HAIRPIN} ss(len=1) {HAIRPIN}", 2),
            "gaagaaaacagaaaacaac",
            241.95,
            253.83,
        ),
    ],
)
def test_energies(folder, structure, letters, efn, efn2):
    text = f"""efn_datadir = '{folder}'; chk_both_strs = 0; descr {structure}
        score {{ SCORE = sprintf('%f %f', efn(se[1], se[NSE]), efn2(se[1], se[NSE])); }}"""
    (row,) = rows(text, letters)
    assert [float(it) for it in row[1:3]] == pytest.approx([efn, efn2], abs=0.005)
