import bz2
import gzip
import io
import lzma
import os
import random
import subprocess
import sys
import zlib

import pytest
from Bio import bgzf

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences.reader import Reader
from tests.formats.sequences.reading import FASTA, RECORDS, read, records_of

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

CONTENT = FASTA.encode()
BGZIP_END_SIZE = 28


def bgzip(content):
    packed = io.BytesIO()
    packed.close = lambda: None
    with bgzf.BgzfWriter(fileobj=packed) as writer:
        writer.write(content)
    return packed.getvalue()


def gzip_with_name(content):
    packed = io.BytesIO()
    with gzip.GzipFile("a rather long name for a genome.fa", "wb", fileobj=packed, mtime=0) as file:
        file.write(content)
    return packed.getvalue()


def checked_zstd(content):
    return zstd.compress(content, options={zstd.CompressionParameter.checksum_flag: 1})


packers = pytest.mark.parametrize(
    "pack", [gzip_with_name, bgzip, bz2.compress, lzma.compress, checked_zstd]
)


@packers
def test_one_member_or_many(pack, file, any_piece_size):
    assert read(file(pack(CONTENT))) == (RECORDS, [])
    assert read(file(pack(CONTENT[:400]) + pack(b"") + pack(CONTENT[400:]))) == (RECORDS, [])


@packers
def test_output_far_larger_than_input(pack, file):
    sequence = "N" * (1 << 20)
    assert read(file(pack(f">a\n{sequence[3:]}".encode()))) == ([("a", sequence[3:])], [])


@packers
def test_every_cut_is_an_error(pack, file):
    first = pack(CONTENT[:400])
    packed = first + pack(CONTENT[400:])
    for length in set(range(6, len(packed))) - {len(first)}:
        with pytest.raises(SequenceError, match=r"archive.* truncated"):
            read(file(packed[:length]))


@packers
@pytest.mark.parametrize("tail", [b"x", b">more\nACGT\n" * 9])
def test_trailing_data_is_an_error(pack, tail, file, any_piece_size):
    with pytest.raises(SequenceError, match="other data follows"):
        read(file(pack(CONTENT) + tail))


@packers
def test_a_flipped_bit_is_never_misread(pack, file):
    rng, errors = random.Random(0), 0
    for _ in range(150):
        packed = bytearray(pack(CONTENT))
        packed[rng.randrange(len(packed))] ^= 1 << rng.randrange(8)
        try:
            assert read(file(packed)) == (RECORDS, [])
        except SequenceError:
            errors += 1
    assert errors > 100


def test_bgzip_needs_its_end_marker(file):
    with pytest.raises(SequenceError, match="lacks its end marker"):
        read(file(bgzip(CONTENT)[:-BGZIP_END_SIZE]))


@packers
def test_zeros_may_follow(pack, file, any_piece_size):
    assert read(file(pack(CONTENT) + bytes(600))) == (RECORDS, [])


def test_a_gzip_header_may_span_reads(file, any_piece_size):
    header = (
        b"\x1f\x8b\x08\x1e" + bytes(6) + b"\xfa\0" + b"x" * 250 + b"name\0" + b"c" * 300 + b"\0"
    )
    header += zlib.crc32(header).to_bytes(4, "little")[:2]
    members = (header + gzip.compress(part)[10:] for part in (CONTENT[:400], CONTENT[400:]))
    assert read(file(b"".join(members))) == (RECORDS, [])


def test_layers_are_limited(file):
    with pytest.raises(SequenceError, match="limit of 3 times"):
        read(file(gzip.compress(gzip.compress(gzip.compress(gzip.compress(CONTENT))))))


def test_layers_padding_and_skippable_frames(file):
    assert read(file(gzip.compress(bz2.compress(FASTA.encode("utf-16"))))) == (RECORDS, [])
    assert read(file(lzma.compress(CONTENT) + bytes(8))) == (RECORDS, [])
    assert read(file(b"\x50\x2a\x4d\x18\x01\0\0\0x" + zstd.compress(CONTENT))) == (RECORDS, [])


@pytest.mark.parametrize("compressed", [False, True])
def test_a_slow_pipe_gives_what_has_arrived(compressed):
    packer = zlib.compressobj(wbits=31)
    output, pipe = os.pipe()

    def send(text, flush):
        os.write(pipe, packer.compress(text) + packer.flush(flush) if compressed else text)

    blocks = Reader().files([f"/dev/fd/{output}"])
    send(b">a\nACGT\n>b half a hea", zlib.Z_SYNC_FLUSH)
    first = next(blocks)
    assert records_of([first]) == [("a", "ACGT")]
    send(b"der\nGG\n", zlib.Z_FINISH)
    os.close(pipe)
    assert records_of([first, *blocks]) == [("a", "ACGT"), ("b half a header", "GG")]
    os.close(output)


COUNT_STANDARD_INPUT = """
import sys, tracemalloc
from rnamotif.formats.sequences.reader import Reader
list(Reader().text("A"))
tracemalloc.start()
print(sum(len(block.codes) for block in Reader().files(["-"])), tracemalloc.get_traced_memory()[1])
print(*{"numpy", "numba", "Bio", "isal"} & set(sys.modules))
"""


def test_one_line_of_200_mnt_from_standard_input():
    command = [sys.executable, "-c", COUNT_STANDARD_INPUT]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b">a\n")
        for _ in range(200):
            process.stdin.write(b"ACGT" * 250_000)
        codes, peak, *heavy_imports = process.communicate()[0].split()
    assert int(codes) == 200_000_001
    assert int(peak) < 10_000_000
    assert not heavy_imports
