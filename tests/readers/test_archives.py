import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from rnamotif.errors import SequenceError
from rnamotif.readers import archives, compression
from tests.readers.reading import FASTA, RECORDS, read
from tests.readers.test_flatfiles import SEQUENCE, USUAL, record
from tests.readers.test_other_formats import FEATURE, two_bit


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
    monkeypatch.setattr(archives, "ZIP_IN_MEMORY", 100)
    assert read(file(zipped({"a.fa": FASTA}))) == (RECORDS, [])
    with pytest.raises(SequenceError, match="limit for a zip archive from a pipe"):
        read(file(gzip.compress(zipped({"a.fa": FASTA}))))


def test_a_link_is_named_as_skipped(file):
    link = tarfile.TarInfo("alias.fa")
    link.type, link.linkname = tarfile.SYMTYPE, "a.fa"
    records, notes = read(file(link.tobuf() + tarred({"a.fa": FASTA})))
    assert records == RECORDS and "alias.fa (a link)" in notes[0]
