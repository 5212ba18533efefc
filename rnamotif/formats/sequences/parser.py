"""Drives the parsing kernel: feeds it text, takes its blocks, and reports what it finds."""

import ctypes
import re
from array import array
from bisect import bisect
from collections.abc import Iterator
from itertools import chain

from rnamotif.formats.sequences import structs
from rnamotif.formats.sequences.block import Block
from rnamotif.formats.sequences.encoding import decoded, visible
from rnamotif.formats.sequences.ids import SeenIds
from rnamotif.formats.sequences.letters import INOSINE_NOTE, JUDGED, letters, objection
from rnamotif.formats.sequences.notes import CIRCULAR, Notes, note_circular
from rnamotif.formats.sequences.stream import PIECE_SIZE, Fault, Pieces
from rnamotif.formats.sequences.structs import HEADER_LIMIT, HEADERS_FULL, Draft, Scan
from rnamotif.motif.alphabet import ANY, BARRIER
from rnamotif.runtime.jit.loader import entry_point
from rnamotif.runtime.jit.memory import point_at, zeroed
from rnamotif.runtime.jit.sizes import LANES

BARE_ID = "sequence"
MOST_RECORDS = 1 << 16
"""In one block."""
HEADER_ROOM = HEADERS_FULL + len(r"\x1b") * HEADER_LIMIT + HEADER_LIMIT + LANES
"""A block that is nearly full, its last header all in escapes, and the next one as it is read."""
LONGEST_GAP = 100_000_000
CONTEXT = 120
"""Bytes on each side of a fault that are kept to judge its line."""

_GAP_LINE = rb"(?i)\? *(?:unk *)?(\d{1,99})(?: *\[.*)?"
"""NCBI's: the gap's length, perhaps only nominal, and then modifiers in brackets."""
_PLACEHOLDERS = (b"sequence unavailable", b"no utr is annotated for this transcript")
"""BioMart writes these in place of letters."""
_SAYS_CIRCULAR = rb"(?i)circular=(?:true|y)|topology=circular"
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
            codes=bytearray(self.codes[: draft.size]),
            starts=array("q", self.starts[: 8 * draft.records]),
            headers=bytes(self.headers[:finished]),
            header_ends=array("q", self.header_ends[: 8 * draft.records]),
        )
        self.headers[:unfinished] = self.headers[finished : draft.header_end]
        draft.size = draft.records = draft.header_start = 0
        draft.header_end = unfinished
        return block


class Parser:
    """Reads the texts of one search, one after another."""

    def __init__(self, workspace: Workspace, skip_masked: bool, compares_ids: bool = True) -> None:
        self._compares_ids = compares_ids
        self.ids = SeenIds()
        self.first_repeat = ""
        self.scan = Scan()
        """The state of the latest text."""
        self._workspace = workspace
        self._skip_masked = skip_masked
        self._parse = entry_point("reader", "parse")
        self._notes: Notes = {}
        self._unnamed = 0
        self._pieces: Pieces = iter(())
        self._recent = b""
        self._may_be_all_masked = False

    def blocks(self, pieces: Pieces, fastq: bool = False, line: int = 1) -> Iterator[Block]:
        """Parses one text, which starts on this line of its file."""
        table = letters(fastq, self._skip_masked)
        self.scan = Scan(letters=table, draft=self._workspace.empty_draft, fastq=fastq, line=line)
        self.scan.mode = structs.BETWEEN_READS if fastq else structs.IN_SEQUENCE
        self._notes, self._pieces, self._recent = {}, pieces, b""
        self._may_be_all_masked = self._skip_masked
        while (piece := next(self._pieces, None)) is not None:
            yield from self._feed(piece) if piece else self._flush()
        line = self.scan.line
        if "bare" in self._notes and line + self.scan.in_line > 2:
            self._notes["bare"] = (
                f"there is no '>' header, so the lines are joined as one sequence named '{BARE_ID}'"
            )
        yield from self._feed(b"\n")
        if fastq and self.scan.mode == structs.IN_QUALITY:
            yield from self._feed(b"\n")
        if fastq and self.scan.mode != structs.BETWEEN_READS:
            raise Fault("the FASTQ file is truncated: its last read is not whole", line)
        for block in self._flush():
            block.is_closed = True
            yield block

    def notes(self) -> Notes:
        """What was unusual in the latest text, by kind."""
        notes, scan = self._notes, self.scan
        if scan.gaps:
            notes["gaps"] = "alignment gaps are skipped, as is '*'; positions count letters only"
        if scan.inosines:
            notes["inosine"] = INOSINE_NOTE
        if scan.bases and self._may_be_all_masked:
            notes["masked"] = "all of it is masked (lower case or N); --skip-masked leaves nothing"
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
        while (status := self._parse(scan)) != structs.NEEDS_TEXT:
            if status == structs.BLOCK_FULL:
                yield from self._flush()
            elif status == structs.NO_HEADER:
                self._supply_header()
            elif status == structs.ODD_HEADER:
                position = scan.position
                yield from self._read_odd_header()
                scan.text, scan.position, scan.end = point_at(text), position, len(text)
            elif status == structs.BAD_BYTE:
                text = self._to_line_end(text)
                if self._skip_structures(text):
                    return
                self._skip_placeholder(text)
                scan.text, scan.end = point_at(text), len(text)
            else:
                raise Fault(_FAULTS[status], scan.line)
        self._recent = (self._recent + text[-CONTEXT:])[-CONTEXT:]

    def _to_line_end(self, text: bytes) -> bytes:
        """The text, read on until the line with a bad byte can be judged."""
        at = self.scan.position
        while not re.search(rb"[\0\r\n]", text[at : at + JUDGED]) and len(text) < at + JUDGED:
            if (piece := next(self._pieces, None)) is None:
                break
            text += piece
        return text

    def _skip_structures(self, text: bytes) -> bool:
        """At the first line of structure, puts a filter before the rest of the text.

        So plain FASTA pays nothing for it.
        """
        from rnamotif.formats.sequences.structure_lines import is_structure, without_structures

        scan, at = self.scan, self.scan.position
        if scan.fastq or scan.mode != structs.IN_SEQUENCE or "structure" in self._notes:
            return False
        *above, before = re.split(rb"[\r\n]", self._recent + text[max(at - JUDGED, 0) : at])
        line = (before + text[at : at + JUDGED]).splitlines()[0]
        # A pseudoknot's letters before the first bracket were taken for nucleotides.
        taken = len(re.findall(rb"[A-Za-z]", before))
        if (scan.in_line and not above) or taken > scan.draft.size or not is_structure(line):
            return False
        scan.draft.size -= taken
        scan.bases -= taken
        scan.gaps -= len(re.findall(rb"[-.~]", before))
        scan.in_line, self._recent = 0, b""
        self._notes["structure"] = f"lines of structure, such as line {scan.line}, are skipped"
        self._pieces = without_structures(chain([before + text[at:]], self._pieces))
        return True

    def _skip_placeholder(self, text: bytes) -> None:
        """Any other line with a bad byte is a fault."""
        scan, at = self.scan, self.scan.position
        begun = scan.character.to_bytes(2).lstrip(b"\0")
        before = (self._recent + text[max(at - CONTEXT, 0) : at]).removesuffix(begun)
        before = re.split(rb"[\r\n]", before)[-1][-CONTEXT:]
        after = begun + text[at : at + CONTEXT]
        line, taken = (before + after).splitlines()[0], scan.bases - scan.earlier_bases
        if scan.fastq or line.strip().lower() not in _PLACEHOLDERS or taken != len(before.strip()):
            raise Fault(objection(before, after), scan.line)
        # The line's first letter is also that of a nucleotide.
        scan.draft.size -= min(taken, scan.draft.size)
        scan.bases -= taken
        scan.mode = structs.IN_COMMENT
        said = f"line {scan.line} says {line.strip().decode()!r}"
        self._notes.setdefault("unavailable", f"{said}; such records are skipped")

    def _flush(self) -> Iterator[Block]:
        draft = self.scan.draft
        if not draft.size:
            return
        # The mates of a pair of reads share their id, so repeats are no news in FASTQ.
        compares_ids = self._compares_ids and draft.records and not self.scan.fastq
        repeat = self.ids.add(draft.id_hashes, draft.records) if compares_ids else None
        block = self._workspace.take(draft)
        if repeat is not None and not self.first_repeat:
            self.first_repeat = _id(block, repeat)
        if self._may_be_all_masked:
            self._may_be_all_masked = not block.codes.translate(None, bytes([BARRIER, ANY]))
        if CIRCULAR not in self._notes and b"=" in block.headers:
            self._find_circle(block)
        yield block

    def _find_circle(self, block: Block) -> None:
        """Assemblers and NCBI's tools say so in the header."""
        if b"ircular" in block.headers and (found := re.search(_SAYS_CIRCULAR, block.headers)):
            note_circular(self._notes, _id(block, bisect(block.header_ends, found.start())))

    def _read_odd_header(self) -> Iterator[Block]:
        scan, draft = self.scan, self.scan.draft
        header = bytes(self._workspace.headers[draft.header_start : draft.header_end])
        if scan.fastq or not (gap := re.fullmatch(_GAP_LINE, header)):
            self._clean_header(decoded(header))
            return
        if not scan.records:
            raise Fault("a gap line ('>?') comes before the first header", scan.line)
        if (length := int(gap[1])) > LONGEST_GAP:
            raise Fault(f"the gap is longer than the limit of {LONGEST_GAP:,} letters", scan.line)
        draft.header_end = draft.header_start
        scan.odd_header, scan.mode = False, structs.IN_SEQUENCE
        for done in range(0, length, PIECE_SIZE):
            yield from self._feed(b"N" * min(length - done, PIECE_SIZE))

    def _clean_header(self, header: str) -> None:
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


def _id(block: Block, record: int) -> str:
    start = block.header_ends[record - 1] if record else 0
    return block.headers[start : block.header_ends[record]].split()[0].decode()
