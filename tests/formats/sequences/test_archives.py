import gzip
import io
import lzma
import struct
import tarfile
import zipfile
import zlib

import pytest

from rnamotif.errors import SequenceError
from rnamotif.formats.hits.compression import Compressor
from rnamotif.formats.sequences import compression
from rnamotif.formats.sequences import zip as zip_reader
from tests.formats.sequences.reading import FASTA, RECORDS, read
from tests.formats.sequences.test_flatfiles import SEQUENCE, USUAL, record
from tests.formats.sequences.test_other_formats import FEATURE, two_bit


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("folder/"), "")
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def tarred(files, format=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=format) as archive:
        for name, content in files.items():
            data, header = (
                content.encode() if isinstance(content, str) else content,
                tarfile.TarInfo(),
            )
            header.name, header.size = name, len(data)
            archive.addfile(header, io.BytesIO(data))
    return packed.getvalue()


PACKERS = {
    "zip": zipped,
    "stored zip": lambda files: zipped(files, zipfile.ZIP_STORED),
    "bzip2 zip": lambda files: zipped(files, zipfile.ZIP_BZIP2),
    "lzma zip": lambda files: zipped(files, zipfile.ZIP_LZMA),
    "zip.gz": lambda files: gzip.compress(zipped(files)),
    "tar": tarred,
    "GNU tar.xz": lambda files: lzma.compress(tarred(files, tarfile.GNU_FORMAT), preset=0),
}
packers = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
DOWNLOAD = {
    "README.md": "> Quoted from the web page\nof the data set\n",
    "data/genomic.fna": FASTA,
    "data/protein.fasta": ">p\nMKVLAAGIVPEQ\n",
    "data/genomic.gff": f"##gff-version 3\n{FEATURE}",
    "data/plasmid": gzip.compress(record(USUAL).encode()),
    "__MACOSX/data/._genomic.fna": b"\0\5\26\7",
    "table.xlsx": zipped({"sheet.xml": "<x/>"}),
    "md5sum.txt": "abc123 a\n",
    "picture": b"\xff\xfe\0\xd8\0\0",
    "empty.fa": "",
    "x.2bit": two_bit([("x", "ACGTN")]),
}


@packers
def test_sequence_files_are_searched_and_the_rest_skipped(pack, file):
    records, (note,) = read(file(pack(DOWNLOAD)))
    assert records == [*RECORDS, ("AB1", SEQUENCE), ("x", "ACGTN")]
    assert "skipped 8 of 11 files" in note and "README.md, data/protein.fasta" in note


@packers
@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"long/" * 30 + "a.fa": ">a\nACGT\nDone\n"}, r"input \((long/){30}a.fa\), line 3: 'o'"),
        ({"a.fa": FASTA, "b.fna": "<html>"}, r"\(b.fna\): this is an HTML page"),
        ({"word/document.xml": "<w/>"}, "no file of nucleotide sequence"),
        ({"a.fa": FASTA, "in.tgz": gzip.compress(tarred({"b.fa": FASTA}))}, "limit of one level"),
        ({"in.zip": zipped({"b.fa": FASTA})}, "limit of one level"),
    ],
    ids=range(5),
)
def test_faults_name_the_member(pack, files, cause, file):
    with pytest.raises(SequenceError, match=cause):
        read(file(pack(files)))


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_cut_archive_is_an_error(pack, file):
    packed = pack({"a.fa": FASTA, "b.fa": FASTA})
    for length in range(512, len(packed.rstrip(b"\0")), 16):
        with pytest.raises(SequenceError, match="truncated"):
            read(file(packed[:length]))


def test_joined_tar_archives(file, any_piece_size):
    text = tarred({"a.fa": ">a\nAC\n"}) + tarred({"b.fa": ">b\nGT\n"})
    assert read(file(text)) == ([("a", "AC"), ("b", "GT")], [])


def test_expansion_is_limited(file, monkeypatch):
    monkeypatch.setattr(compression, "FREE_EXPANSION", 1 << 20)
    large = b">a\n" + b"N" * (1 << 22)
    for packed in (
        zipped({"a.fa": large}, zipfile.ZIP_BZIP2),
        zipped({"a.fa": large}),
        lzma.compress(tarred({"skipped": bytes(1 << 22)}), preset=0),
        gzip.compress(gzip.compress(large)),
    ):
        with pytest.raises(SequenceError, match="beyond the limit of 500 times its size"):
            read(file(packed))
    assert len(read(file(gzip.compress(large)))[0][0][1]) == 1 << 22


def test_a_zip_archive_that_is_a_stream_is_limited(file, monkeypatch):
    monkeypatch.setattr(zip_reader, "ZIP_IN_MEMORY", 100)
    assert read(file(zipped({"a.fa": FASTA}))) == (RECORDS, [])
    with pytest.raises(SequenceError, match="limit for a zip archive from a pipe"):
        read(file(gzip.compress(zipped({"a.fa": FASTA}))))


def test_a_link_is_named_as_skipped(file):
    link = tarfile.TarInfo("alias.fa")
    link.type, link.linkname = tarfile.SYMTYPE, "a.fa"
    records, notes = read(file(link.tobuf() + tarred({"a.fa": FASTA})))
    assert records == RECORDS and "alias.fa (a link)" in notes[0]


def header(name, type=tarfile.REGTYPE, size=0):
    member = tarfile.TarInfo(name)
    member.type, member.size = type, size
    return member.tobuf(tarfile.GNU_FORMAT)


def sparse(version):
    """As GNU tar writes a file with a hole, here one whose letters are not adjacent in it."""
    parts = {"size": "7", "map": "0,3,3,4"} if version == 0 else {"major": "1", "minor": "0"}
    data = b"2\n0\n3\n3\n4\n".ljust(512, b"\0") * version + b">s\nACGT"
    member = tarfile.TarInfo("GNUSparseFile.0/s.fa")
    parts |= {"name": "s.fa", "realsize": "7"}
    member.size, member.pax_headers = len(data), {f"GNU.sparse.{k}": v for k, v in parts.items()}
    return member.tobuf(tarfile.PAX_FORMAT) + data + bytes(-len(data) % 512)


@pytest.mark.parametrize(
    ("first", "records"),
    [
        (tarfile.TarInfo.create_pax_global_header({"comment": "as git writes it"}), []),
        (header("backup/", b"D", 6) + b"Ya.fa\0".ljust(512, b"\0"), []),
        (header("pipe", tarfile.FIFOTYPE) + header("folder", tarfile.DIRTYPE, 4096), []),
        (header("c.fa", tarfile.CONTTYPE, 5) + b">c\nAC".ljust(512, b"\0"), [("c", "AC")]),
        (sparse(0), [("s", "ACGT")]),
        (sparse(1), [("s", "ACGT")]),
    ],
    ids=["global header", "incremental", "no content", "contiguous", "sparse 0.1", "sparse 1.0"],
)
def test_other_members_of_a_tar(first, records, file, any_piece_size):
    assert read(file(first + tarred({"a.fa": FASTA}))) == ([*records, *RECORDS], [])


def test_a_damaged_header_is_not_the_end(file):
    packed = bytearray(tarred({"a.fa": ">a\nAC\n", "b.fa": ">b\nGT\n"}))
    packed[1024] ^= 1
    with pytest.raises(SequenceError, match="tar archive is damaged"):
        read(file(bytes(packed)))


def test_one_part_of_several_says_how_to_join_them(file):
    whole = zipped({"a.fa": FASTA})
    last = b"\x9c\0" + whole[200:-18] + b"\1\0" + whole[-16:]
    for part in b"PK\7\10" + whole[:200], last:
        with pytest.raises(SequenceError, match=r"one part of a split zip .* `zip -s 0"):
            read(file(part))
    with pytest.raises(SequenceError, match="one volume of a tar archive"):
        read(file(header("a.fa", b"M", 4) + b"ACGT".ljust(2048, b"\0")))


@pytest.mark.parametrize("start", [b"PK00", b"MZ\x90\0" + bytes(999)], ids=["mark", "program"])
def test_a_zip_archive_after_something_else(start, file):
    assert read(file(start + zipped({"a.fa": FASTA}))) == (RECORDS, [])


def with_method(method, packed, content):
    """A zip of a.fa, in a compression that this Python's zipfile may not write."""
    archive = bytearray(zipped({"a.fa": packed}, zipfile.ZIP_STORED))
    entry = archive.rindex(b"PK\1\2")
    struct.pack_into("<H", archive, entry + 10, method)
    struct.pack_into("<III", archive, entry + 16, zlib.crc32(content), len(packed), len(content))
    return bytes(archive)


@pytest.mark.parametrize(("method", "ending"), [(12, ".bz2"), (93, ".zst"), (95, ".xz")])
def test_other_methods_of_zip_whole_and_damaged(method, ending, file):
    compressor, content = Compressor(ending), FASTA.encode()
    packed = compressor.compress(content) + compressor.finish()
    assert read(file(with_method(method, packed, content))) == (RECORDS, [])
    for damaged, stated in [
        (packed[:40] + bytes(8) + packed[48:], content),
        (packed[:-9], content),
        (b"X" + packed[1:], content),
        (packed, content + b"A"),
    ]:
        with pytest.raises(SequenceError, match=r"\(a.fa\): .*(damaged|truncated)"):
            read(file(with_method(method, damaged, stated)))
