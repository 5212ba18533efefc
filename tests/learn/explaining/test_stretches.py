from random import Random

import pytest

from rnamotif.formats.sequences.reader import Reader
from rnamotif.learn.explaining.stretches import Region, records, windows
from rnamotif.motif.alphabet import CODES

RNG = Random(1)
RECORDS = [(f"r{size}", "".join(RNG.choices("ACGTN", k=size))) for size in (9, 0, 1, 200, 33)]


def coded(letters):
    return bytes(CODES[letter] for letter in letters)


@pytest.mark.parametrize("block_size", [1, 2, 10, 11, 64, 1000])
def test_windows_hold_every_stretch_of_the_overlap_in_its_place(block_size):
    blocks = Reader(block_size).records(RECORDS)
    for (name, letters), pieces in zip(RECORDS, records(blocks), strict=True):
        found = list(windows(pieces, overlap=7, size=20))
        assert all((w.seq_id, w.codes) == (name, coded(letters[w.offset : w.end])) for w in found)
        assert max(len(window.codes) for window in found) <= 27 + block_size
        for start in range(len(letters)):
            assert any(w.offset <= start and min(start + 7, len(letters)) <= w.end for w in found)


@pytest.mark.parametrize("block_size", [1, 17, 1000])
def test_a_region_is_cut_from_its_record(block_size):
    blocks = Reader(block_size).records(RECORDS)
    ((window,),) = (list(windows(p, 5)) for p in records(blocks, Region("r200", 30, 120)))
    assert (window.offset, window.codes) == (29, coded(RECORDS[3][1][29:120]))


@pytest.mark.parametrize("text", ["a:b:1,000-2,000", "a:b:1000..2000", "a:b:2000-1000"])
def test_regions_as_people_write_them(text):
    assert Region.parse(text) == ("a:b", 1000, 2000)
