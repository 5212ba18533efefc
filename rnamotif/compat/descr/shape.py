"""A descriptor's structure, laid out for the kernels. One shape serves one thread."""

from collections.abc import Iterable
from itertools import product

from rnamotif.compat.descr import structs
from rnamotif.compat.descr.language import model
from rnamotif.compat.descr.language.opcodes import KINDS
from rnamotif.compat.descr.language.pattern import Pattern
from rnamotif.compat.descr.structs import OTHER
from rnamotif.motif.alphabet import BASES, BASES_OF, LETTERS
from rnamotif.motif.model import Pairs
from rnamotif.runtime.jit.memory import ints, point_at, struct_array, zeros

LETTER_OF = LETTERS.lower().encode()


def pair_table(pairs: Pairs, size: int) -> bytes:
    """By combination of `size` bases, whether it is among the pairs."""
    return bytes("".join(bases) in pairs for bases in product(BASES + "?", repeat=size))


def pattern_struct(pattern: Pattern | None, alphabet: Iterable[int]) -> structs.Pattern:
    """`alphabet` has the character that each byte of the text stands for."""
    if pattern is None:
        return structs.Pattern(size=-1)
    tables = {
        letters: point_at(bytes(character in letters for character in alphabet))
        for letters in {item.letters for item in pattern.items}
    }
    items = [
        structs.Item(
            kind=it.kind, members=tables[it.letters], least=it.least, most=it.most, group=it.group
        )
        for it in pattern.items
    ]
    return structs.Pattern(
        items=struct_array(structs.Item, items),
        size=len(items),
        at_start=pattern.at_start,
        at_end=pattern.at_end,
        width=pattern.least if pattern.is_plain else -1,
    )


def shape_struct(descriptor: model.Descriptor) -> structs.Shape:
    helix_of = {at: number for number, it in enumerate(descriptor.helices) for at in it.strands}
    elements = [
        _element(element, helix_of.get(at, -1)) for at, element in enumerate(descriptor.elements)
    ]
    rounded = (it for it in descriptor.helices if it.pair_fraction and len(it.strands) > 2)
    duplexes = [helix.outer_duplex for helix in rounded]
    helices = [_helix(helix, descriptor) for helix in (*descriptor.helices, *duplexes)]
    return structs.Shape(
        elements=struct_array(structs.Element, elements),
        size=len(elements),
        core_first=descriptor.core.start,
        core_stop=descriptor.core.stop,
        helices=struct_array(structs.Helix, helices),
        helix_count=len(helices),
        sites=struct_array(structs.Site, [*map(_site, descriptor.sites)]),
        site_count=len(descriptor.sites),
        base_of=point_at(bytes(bases[0] if len(bases) == 1 else OTHER for bases in BASES_OF)),
        letter_of=point_at(LETTER_OF),
        edges=zeros(len(elements) + 1),
    )


def _element(element: model.Element, helix: int) -> structs.Element:
    tag = (element.tag or "").encode(errors="replace")
    return structs.Element(
        kind=KINDS.index(element.kind),
        least=element.least,
        most=element.most,
        helix=helix,
        pattern=pattern_struct(element.pattern, LETTER_OF),
        mismatches=element.mismatches,
        tag=point_at(tag),
        tag_size=-1 if element.tag is None else len(tag),
    )


def _helix(helix: model.Helix, descriptor: model.Descriptor) -> structs.Helix:
    longest = min(descriptor.elements[helix.strands[0]].most, descriptor.number("windowsize"))
    return structs.Helix(
        strands=ints(helix.strands),
        strand_count=len(helix.strands),
        backward=point_at(bytes(helix.backward)),
        pairs=point_at(pair_table(helix.pairs, len(helix.strands))),
        allowed=ints(map(helix.allowed_mispairs, range(longest + 1))),
        paired_ends=point_at(bytes(helix.paired_ends)),
        strict_ends=point_at(bytes(helix.strict_ends)),
    )


def _site(site: model.Site) -> structs.Site:
    places = [(at, offset - 1) if offset > 0 else (at + 1, offset) for at, offset in site.positions]
    return structs.Site(
        size=len(places),
        positions=ints(number for place in places for number in place),
        pairs=point_at(pair_table(site.pairs, len(places))),
    )
