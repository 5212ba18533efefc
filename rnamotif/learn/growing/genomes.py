"""The sequences to search, read once and kept for every round."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from rnamotif.errors import SequenceError
from rnamotif.formats.sequences.block import Block
from rnamotif.motif.hit import Flanks, Hit
from rnamotif.scan.chance.evalue import searched_composition
from rnamotif.scan.chance.rates import MNT
from rnamotif.scan.chance.spool import Spool
from rnamotif.scan.context.ahead import ReadAhead
from rnamotif.scan.context.flanks import flanks_of
from rnamotif.scan.options import ScanOptions


class Genomes(ExitStack):
    def __init__(self, blocks: Iterable[Block], options: ScanOptions) -> None:
        super().__init__()
        self._digest, self._circular = hashlib.sha256(), options.circular
        with ExitStack() as stack:
            spool, self._records = stack.enter_context(Spool()), stack.enter_context(ReadAhead())
            self.blocks, self.length = spool.replayed, self._records.length
            blocks = self._records.blocks(self._digested(spool.kept(blocks)))
            self.composition = searched_composition(blocks, options)
            if not self.composition.length:
                where = "regions" if options.regions else "genomes"
                raise SequenceError(f"the {where} have no A, C, G or T to search")
            self.push(stack.pop_all())
        self.mnt, self.fingerprint = self.composition.length / MNT, self._digest.hexdigest()

    def flanks(self, hit: Hit, size: int) -> Flanks:
        return flanks_of(hit, size, self._records, self._circular)

    def _digested(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            self._digest.update(block.codes)
            self._digest.update(block.headers)
            yield block
