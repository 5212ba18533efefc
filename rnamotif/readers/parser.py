"""Drives the parsing kernel: feeds it text, takes its blocks, and words what it finds."""

import ctypes
from array import array
from collections.abc import Callable, Iterator

from rnamotif.jit.loader import entry_point
from rnamotif.jit.memory import point_at, zeroed
from rnamotif.jit.sizes import LANES
from rnamotif.readers import structs
from rnamotif.readers.block import Block
from rnamotif.readers.encoding import decoded, visible
from rnamotif.readers.ids import SeenIds
from rnamotif.readers.letters import letters, objection
from rnamotif.readers.stream import Fault, Pieces
from rnamotif.readers.structs import HEADER_LIMIT, HEADERS_FULL, Draft, Scan

BARE_ID = "sequence"
MOST_RECORDS = 1 << 16
"""In one block."""
HEADER_ROOM = HEADERS_FULL + len(r"\x1b") * HEADER_LIMIT + HEADER_LIMIT + LANES
"""A block that is nearly full, its last header all in escapes, and the next one as it is read."""

_FAULTS = {
    structs.LONG_HEADER: f"the header is longer than {HEADER_LIMIT:,} bytes. Is a newline missing?",
    structs.BAD_QUALITY: "the FASTQ quality line does not have one score for each base",
    structs.NO_READ: "expected '@', the start of a FASTQ read",
}


class Workspace:
    """The memory in which blocks are filled. Using it again saves mapping it again."""

    def __init__(self, block_size: int) -> None:
        records = min(block_size, MOST_RECORDS)
        self.codes = memoryview(zeroed(block_size + LANES))
        self.headers = memoryview(zeroed(HEADER_ROOM))
        self.starts, self.header_ends, hashes = (zeroed(8 * records) for _ in range(3))
        self.empty_draft = Draft(
            codes=point_at(self.codes),
            capacity=block_size,
            starts=point_at(self.starts, ctypes.c_int64),
            header_ends=point_at(self.header_ends, ctypes.c_int64),
            id_hashes=point_at(hashes, ctypes.c_int64),
            record_capacity=records,
            headers=point_at(self.headers),
        )

    def take(self, draft: Draft) -> Block:
        """Empty a draft into a block. A header that is still being read stays."""
        finished, unfinished = draft.header_start, draft.header_end - draft.header_start
        block = Block(
            bytearray(self.codes[: draft.size]),
            array("q", self.starts[: 8 * draft.records]),
            bytes(self.headers[:finished]),
            array("q", self.header_ends[: 8 * draft.records]),
        )
        self.headers[:unfinished] = self.headers[finished : draft.header_end]
        draft.size = draft.records = draft.header_start = 0
        draft.header_end = unfinished
        return block


class Parser:
    """Reads the texts of one search, one after another."""

    def __init__(self, workspace: Workspace, skip_masked: bool) -> None:
        self.ids = SeenIds()
        self.first_repeat = ""
        self.scan = Scan()
        """The state of the latest text."""
        self._workspace = workspace
        self._skip_masked = skip_masked
        self._parse = entry_point("reader", "parse")
        self._notes: dict[str, str] = {}
        self._unnamed = 0

    def blocks(self, pieces: Pieces, fastq: bool = False) -> Iterator[Block]:
        table = letters(fastq, self._skip_masked)
        self.scan = Scan(letters=table, draft=self._workspace.empty_draft, fastq=fastq, line=1)
        self.scan.mode = structs.BETWEEN_READS if fastq else structs.IN_SEQUENCE
        self._notes = {}
        for piece in pieces:
            yield from self._feed(piece) if piece else self._flush()
        line = self.scan.line
        yield from self._feed(b"\n")
        if fastq and self.scan.mode == structs.IN_QUALITY:
            yield from self._feed(b"\n")
        if fastq and self.scan.mode != structs.BETWEEN_READS:
            raise Fault("the FASTQ file is truncated: its last read is not whole", line)
        for block in self._flush():
            block.is_closed = True
            yield block

    def notes(self) -> dict[str, str]:
        """What was unusual in the latest text, by kind."""
        notes, scan = self._notes, self.scan
        if scan.gaps:
            notes["gaps"] = "alignment gaps are skipped; positions count nucleotides only"
        if scan.glued_line:
            notes["glued"] = (
                f"line {scan.glued_line} has '>' after sequence, as when files without a final "
                "newline are joined; a new record starts there"
            )
        if scan.records and not scan.bases:
            notes["no bases"] = "there are headers, but no sequence"
        return notes

    def _feed(self, text: bytes) -> Iterator[Block]:
        scan = self.scan
        scan.text, scan.position, scan.end = point_at(text), 0, len(text)
        handlers: dict[int, Callable[[], None]] = {
            structs.ODD_HEADER: self._clean_header,
            structs.NO_HEADER: self._supply_header,
        }
        while (status := self._parse(scan)) != structs.NEEDS_TEXT:
            if status == structs.BLOCK_FULL:
                yield from self._flush()
            elif status in handlers:
                handlers[status]()
            elif status == structs.BAD_BYTE:
                begun = scan.character.to_bytes(2).lstrip(b"\0")
                raise Fault(objection(begun + text[scan.position :][:4]), scan.line)
            else:
                raise Fault(_FAULTS[status], scan.line)

    def _flush(self) -> Iterator[Block]:
        draft = self.scan.draft
        if not draft.size:
            return
        repeat = self.ids.add(draft.id_hashes, draft.records) if draft.records else None
        block = self._workspace.take(draft)
        if repeat is not None and not self.first_repeat:
            start = block.header_ends[repeat - 1] if repeat else 0
            self.first_repeat = block.headers[start : block.header_ends[repeat]].split()[0].decode()
        yield block

    def _clean_header(self) -> None:
        draft = self.scan.draft
        header = decoded(bytes(self._workspace.headers[draft.header_start : draft.header_end]))
        header = visible(header.replace("\xa0", " ").replace("\ufeff", "")).strip()
        if not header:
            self._unnamed += 1
            header = f"unnamed_{self._unnamed}"
            self._notes.setdefault("unnamed", f"records without an id are named {header} and so on")
        self._set_header(header)

    def _supply_header(self) -> None:
        self._notes["bare"] = f"there is no '>' header, so the sequence is named '{BARE_ID}'"
        self._set_header(BARE_ID)

    def _set_header(self, header: str) -> None:
        draft, encoded = self.scan.draft, header.encode()
        draft.header_end = draft.header_start + len(encoded)
        self._workspace.headers[draft.header_start : draft.header_end] = encoded
        self.scan.odd_header, self.scan.mode = False, structs.AFTER_HEADER
