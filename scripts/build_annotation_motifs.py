"""Learns the bundled descriptors that `rnamotif annotate` uses beside Rfam's families.

TRAINING is a folder with one FASTA file for each motif, named after it. An rRNA's sequence may be
followed by a line with its dot-bracket structure, and an intron is written in lower case. The
descriptors name their sources, and docs/reference/annotate.md describes them.

SEED is Rfam's seed alignment of tRNA (RF00005), by which Infernal aligns the tRNAs. MAFFT aligns
the rRNAs and the tRNAs that lack an arm.
The alignments are kept in TRAINING/aligned, so a second run needs neither program.
"""

import re
import subprocess
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from rnamotif.descriptors.bundled import bundled_folder
from rnamotif.descriptors.writer import to_descriptor
from rnamotif.formats.alignments.alignment import Alignment
from rnamotif.formats.alignments.read import read_alignments
from rnamotif.learn.building.build import Built, build_motif
from rnamotif.learn.building.consensus import Consensus
from rnamotif.motif.features.ontology import TERMS
from rnamotif.motif.gaps import Gap
from rnamotif.motif.model import Helix, Label, Length, Motif, Part, Position, Spacer, String
from rnamotif.motif.seed import PER_BIT

PAIRS = {"AT", "TA", "CG", "GC", "GT", "TG"}
SPLICE_SITE = 6
"""So many letters at each end of a long intron are part of the motif."""
LONG_INTRON = Length.free(150, 3000)
ARCHAEAL_INTRON = Gap(open=11 * PER_BIT, extend=0)
"""About the information that it takes to choose a place among 70 and a length among 30."""
EXON_BITS = 12
"""The longest exon of an archaeal tRNA scores far more than this, so no seed need be weaker."""
FUNGAL_BAND = 2400
"""The rRNAs of fungal mitochondria often have introns of one or two thousand letters."""
MOST_NAMED = 40


class Recipe(NamedTuple):
    """What a descriptor says of a motif that its sequences do not."""

    name: str
    description: str
    domain: str
    product: str = ""
    isotype: str = ""
    genetic_code: int | None = None
    gathering: float | None = None
    """In bits. The threshold is a little lower, as for Rfam's families."""


def _trna_recipes() -> Iterator[Recipe]:
    for name, domain, group in (
        ("bacteria", "bacteria", "bacteria"),
        ("archaea", "archaea", "archaea"),
        ("eukaryote", "eukaryota", "eukaryotes' nuclei"),
        ("organelle", "plastids", "plastids and plant mitochondria"),
    ):
        yield Recipe(f"trna-{name}", f"tRNA of {group}", domain)
        yield Recipe(f"trna-{name}-long-arm", f"tRNA of {group}, with a long variable arm", domain)


def _cau_recipes() -> Iterator[Recipe]:
    for name, domain, isotypes in (
        ("bacteria", "bacteria", "Met fMet Ile2"),
        ("archaea", "archaea", "Met iMet Ile2"),
        ("eukaryote", "eukaryota", "Met iMet"),
        ("plastid", "plastids", "Met fMet Ile2"),
    ):
        for isotype in isotypes.split():
            description = f"tRNA-{isotype} of {domain}, with the anticodon CAU"
            yield Recipe(f"trna-{name}-{isotype}", description, domain, isotype=isotype)


def _mitochondrial_recipes() -> Iterator[Recipe]:
    for group, code, sizes in (
        ("vertebrate", 2, {"12S": "12S", "16S": "16S"}),
        ("insect", 5, {"12S": "12S", "16S": "16S"}),
        ("nematode", 5, {"12S": "12S", "16S": "16S"}),
        ("invertebrate", 5, {"12S": "12S", "16S": "16S"}),
        ("fungal", 4, {"SSU": "small subunit", "LSU": "large subunit"}),
        ("plant", 1, {"SSU": "18S", "LSU": "26S", "5S": "5S"}),
    ):
        for size, called in sizes.items():
            description = f"{called} rRNA of {group} mitochondria"
            name, product = f"mito-{size}-{group}", f"{called} ribosomal RNA"
            yield Recipe(name, description, "mitochondria", product, "", code, gathering=45)


GENOMES = "public genomes and metagenome-assembled genomes of INSDC"
CRW = "Structures are from the Comparative RNA Web and RiboVision, through R2DT (Apache 2.0)."
TRNAS = (
    f"The tRNAs are those that Rfam's family finds in {GENOMES}, and for eukaryotes those of "
    "GtRNAdb (Chan and Lowe) for human, zebrafish, fly, worm, budding yeast and Arabidopsis."
)
FILES = {
    "trna-domains": (TRNAS, list(_trna_recipes())),
    "trna-cau": (
        f"{TRNAS} A few of archaea are from MODOMICS. "
        "tRNAscan-SE 2 or the genome's annotation gave each one's isotype.",
        list(_cau_recipes()),
    ),
    "trna-archaeal-introns": (
        f"The tRNAs are those that Rfam's family finds in {GENOMES}. None is of Pyrobaculum. "
        "An insertion of any length, which stands for an intron, has one cost at every position.",
        [recipe for recipe in _trna_recipes() if recipe.domain == "archaea"],
    ),
    "mito-rrna": (f"The rRNAs are from INSDC's records. {CRW}", list(_mitochondrial_recipes())),
    "mito-trna-serine": (
        "The tRNAs are from INSDC's records.",
        [
            Recipe(f"mito-tRNA-Ser-{group}", description, "mitochondria", genetic_code=code)
            for group, code in (("vertebrate", 2), ("insect", 5))
            for description in [f"tRNA-Ser of {group} mitochondria, which has no D arm"]
        ],
    ),
    "plastid-rrna": (
        f"The rRNAs are from INSDC's records. {CRW}",
        [
            Recipe(name, f"{size} rRNA of plastids", "plastids", product, "", 11, gathering)
            for size, gathering in (("16S", 150), ("23S", 150), ("4.5S", 45))
            for name, product in [(f"plastid-{size}", f"{size} ribosomal RNA")]
        ],
    ),
    "plastid-trna-introns": (
        "The genes are from INSDC's records of land plants' plastids.",
        [
            Recipe(f"plastid-tRNA-{acid}", description, "plastids", f"tRNA-{acid}", gathering=60)
            for acid in ("Ala", "Gly", "Ile", "Leu", "Lys", "Val")
            for description in [f"tRNA-{acid} of plastids, with its long intron"]
        ],
    ),
}
"""By the name of each descriptor file, the credit for its sequences and its motifs."""


class Example(NamedTuple):
    name: str
    sequence: str
    structure: str = ""


def read_examples(path: Path) -> list[Example]:
    return [Example(*entry.split()) for entry in path.read_text().split(">")[1:]]


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def fasta(sequences: list[str]) -> str:
    return "".join(f">{number}\n{letters}\n" for number, letters in enumerate(sequences))


def stockholm(rows: list[str], structure: str) -> str:
    lines = [f"{number:<14}{row}" for number, row in enumerate(rows)]
    return "\n".join(["# STOCKHOLM 1.0", *lines, f"#=GC SS_cons  {structure}", "//\n"])


def brackets(pairs: list[tuple[int, int]], width: int) -> str:
    symbols = ["."] * width
    for five, three in pairs:
        symbols[five], symbols[three] = "()"
    return "".join(symbols)


def aligned_trnas(sequences: list[str], seed: Path, work: Path) -> tuple[list[str], str]:
    """Aligns them to Rfam's cloverleaf, and again to a model of that first alignment."""
    (work / "trnas.fa").write_text(fasta(sequences))
    for options in ["--hand"], []:
        run("cmbuild", "-F", *options, work / "model", seed)
        seed = work / "aligned.sto"
        seed.write_text(
            run("cmalign", "--cpu=0", "-g", "--notrunc", work / "model", work / "trnas.fa")
        )
    [alignment] = read_alignments(seed)
    rows = [row.upper().replace("U", "T").replace(".", "-") for row in alignment.rows]
    return rows, brackets(list(alignment.pairs), len(rows[0]))


def with_variable_arm(rows: list[str], structure: str) -> tuple[list[str], str]:
    """Rfam leaves the long variable arm unaligned. This pairs the first three pairs of its stem."""
    closed = [found.end() for found in re.finditer(r"\)\.+(?=\()", structure)][-1]
    first = structure.rindex(")", 0, closed) + 1

    def laid_out(letters: str) -> str:
        def strength(ends: tuple[int, int]) -> int:
            stem = zip(letters[ends[0] :][:4], letters[: -ends[1]][::-1], strict=False)
            return sum((a + b in PAIRS) + (a + b in ("GC", "CG")) for a, b in stem)

        before, after = max([(1, 1), (1, 2), (2, 2), (2, 1), (2, 3), (1, 3)], key=strength)
        arm = letters[before:-after]
        five, three = arm[: len(arm) // 2], arm[len(arm) // 2 :]
        return f"{letters[:before]:-<2}{five:-<14}{three:->14}{letters[-after:]:->3}"

    rows = [
        row[:first] + laid_out(row[first:closed].replace("-", "")) + row[closed:] for row in rows
    ]
    return rows, f"{structure[:first]}..((({'.' * 22})))...{structure[closed:]}"


def aligned_intron_genes(genes: list[str], seed: Path, work: Path) -> tuple[list[str], str]:
    """Aligns the exons, and puts the two ends of each intron between them, in lower case."""
    pieces = [re.split("([a-z]+)", gene) for gene in genes]
    rows, structure = aligned_trnas([five + three for five, _, three in pieces], seed, work)
    splice = [found.end() for found in re.finditer(r"\w", rows[0])][len(pieces[0][0]) - 1]
    rows = [
        row[:splice] + intron[:SPLICE_SITE] + intron[-SPLICE_SITE:] + row[splice:]
        for row, (_, intron, _) in zip(rows, pieces, strict=True)
    ]
    return rows, structure[:splice] + "." * 2 * SPLICE_SITE + structure[splice:]


def aligned_by_letters(examples: list[Example], work: Path) -> tuple[list[str], str]:
    """The structure has those pairs of the examples' structures that most of the rows can form."""
    rows = [example.sequence for example in examples]
    if rows[1:]:
        (work / "rrnas.fa").write_text(fasta(rows))
        text = run("mafft", "--localpair", "--maxiterate", "2", work / "rrnas.fa")
        rows = ["".join(entry.split()[1:]).upper() for entry in text.split(">")[1:]]
    votes: Counter[tuple[int, int]] = Counter()
    for example, row in zip(examples, rows, strict=True):
        columns, opened = [found.start() for found in re.finditer(r"\w", row)], []
        for column, symbol in zip(columns, example.structure, strict=False):
            if symbol == "(":
                opened.append(column)
            elif symbol == ")":
                votes[opened.pop(), column] += 1
    pairs: list[tuple[int, int]] = []
    for (five, three), _ in votes.most_common():
        is_common = sum(row[five] + row[three] in PAIRS for row in rows) >= 0.7 * len(rows)
        is_nested = (
            three < a or b < five or a < five < three < b or five < a < b < three for a, b in pairs
        )
        if is_common and all(is_nested):
            pairs.append((five, three))
    return rows, brackets(pairs, len(rows[0]))


def alignment_for(recipe: Recipe, training: Path, seed: Path) -> Alignment:
    examples = read_examples(training / f"{recipe.name}.fa")
    sequences, kept = [each.sequence for each in examples], training / f"aligned/{recipe.name}.sto"
    if not kept.exists():
        with TemporaryDirectory() as folder:
            if recipe.domain == "mitochondria" or recipe.product.endswith("ribosomal RNA"):
                rows, structure = aligned_by_letters(examples, Path(folder))
            elif not sequences[0].isupper():
                rows, structure = aligned_intron_genes(sequences, seed, Path(folder))
            else:
                rows, structure = aligned_trnas(sequences, seed, Path(folder))
        if recipe.name.endswith("long-arm"):
            rows, structure = with_variable_arm(rows, structure)
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(stockholm(rows, structure))
    [alignment] = read_alignments(kept)
    kind = "rRNA" if recipe.product.endswith("ribosomal RNA") else "tRNA"
    return replace(
        alignment,
        name=recipe.name,
        ids=tuple(example.name for example in examples),
        description=recipe.description,
        rna_type=f"Gene; {kind}",
        ontology=TERMS[kind].accession,
        gathering=recipe.gathering,
        reference=None,
    )


def with_long_intron(motif: Motif, alignment: Alignment, gene: str) -> Motif:
    """Splits the string that holds the ends of the intron, and puts a spacer between them."""
    # The gene is the alignment's first row, and its first exon may differ from the consensus.
    before = alignment.letters_before[0, Consensus(alignment).columns]
    exon = int((before < len(re.split("[a-z]", gene)[0])).sum())
    index = sum(offset <= exon for offset in motif.consensus_offsets) - 1
    string, start = motif.parts[index], exon - motif.consensus_offsets[index]
    assert isinstance(string, String)
    edges = 0, start, start + SPLICE_SITE, start + 2 * SPLICE_SITE, len(string.letters)
    names = "exon-end", "intron-start", "intron-end", "exon-start"
    pieces: list[Part] = [
        replace(string, name=name, letters=string.letters[a:b], gaps=string.gaps[a:b], skip=None)
        for name, a, b in zip(names, edges, edges[1:], strict=False)
        if a < b
    ]
    pieces.insert(1 + bool(start), Spacer("intron", LONG_INTRON))
    label = Label("intron", Position(names[1], 0, 0), Position(names[2], 0, 0))
    parts = (*motif.parts[:index], *pieces, *motif.parts[index + 1 :])
    # A correction for base composition would charge the gene for its AT-rich intron.
    return replace(motif, parts=parts, labels=(label,), band=LONG_INTRON.high, bias=None)


def with_serine_anticodon(motif: Motif) -> Motif:
    """Reports the anticodon, which the learner looks for only in a whole cloverleaf."""
    for part in motif.parts:
        costs = [each.costs or (0,) for each in part.letters] if isinstance(part, String) else []
        if loop := re.search("T(GCT)A", "".join("ACGT"[each.index(min(each))] for each in costs)):
            first, last = (Position(part.name, 0, at) for at in (loop.start(1) + 1, loop.end(1)))
            return replace(motif, labels=(Label("anticodon", first, last),))
    raise click.ClickException(f"{motif.name} has no loop with the anticodon GCU")


def with_introns_anywhere(motif: Motif) -> Motif:
    """Lets an insertion of any length follow each position, for the cost of an intron."""

    def widened(gap: Gap | None) -> Gap:
        is_common = gap and gap.open < ARCHAEAL_INTRON.open // 2
        return Gap(gap.open, 1) if gap and is_common else ARCHAEAL_INTRON

    changed = {}
    for element in motif.elements:
        if isinstance(element, String | Helix):
            gaps = [each._replace(insert=widened(each.insert)) for each in element.gaps]
            if isinstance(element, Helix):
                gaps = [each._replace(insert3=widened(each.insert3)) for each in gaps]
            changed[element.name] = replace(element, gaps=tuple(gaps), skip=None)
    assert motif.seed
    seed = motif.seed._replace(ungapped=EXON_BITS * PER_BIT)
    return replace(motif.with_elements(changed), name=f"{motif.name}-introns", seed=seed)


def descriptor(file: str, recipe: Recipe, training: Path, seed: Path) -> str:
    alignment = alignment_for(recipe, training, seed)
    # The learner would give a motif of the type tRNA a short intron of its own.
    untyped = replace(alignment, rna_type="") if file == "plastid-trna-introns" else alignment
    built = build_motif(untyped, basis="members" if recipe.gathering else "chance")
    motif = replace(
        built.motif,
        rna_type=alignment.rna_type,
        domains=(recipe.domain,),
        product=recipe.product,
        isotype=recipe.isotype,
        genetic_code=recipe.genetic_code,
        cutoffs=None,
        # These few motifs take little time, and an organelle's RNAs can be very remote.
        corridor=built.motif.corridor and built.motif.corridor._replace(paired=None),
        # A tRNA is judged as a whole.
        pieces=built.motif.pieces if alignment.rna_type.endswith("rRNA") else None,
    )
    if file == "plastid-trna-introns":
        gene = read_examples(training / f"{recipe.name}.fa")[0].sequence
        motif = with_long_intron(motif, alignment, gene)
    elif recipe.name.endswith("SU-fungal"):
        motif = motif.with_band(FUNGAL_BAND)
    elif file == "mito-trna-serine":
        motif = with_serine_anticodon(motif)
    elif file == "trna-archaeal-introns":
        motif = with_introns_anywhere(motif)
    return to_descriptor(motif, {"": _head(FILES[file][0], built)})


def _head(credit: str, built: Built) -> str:
    names = dict.fromkeys(name.partition("/")[0] for name in built.alignment.ids)
    sources = f": {', '.join(names)}" if len(names) <= MOST_NAMED else ""
    paragraphs = (
        f"Learned by scripts/build_annotation_motifs.py from {len(built.alignment.rows)} "
        f"sequences{sources}.",
        credit,
        "Costs are quarter bits: a choice that costs 4 more is half as likely.",
    )
    return "\n".join(textwrap.fill(paragraph, 98) for paragraph in paragraphs)


@click.command(help=__doc__)
@click.argument("training", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("seed", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--only", type=click.Choice(list(FILES)), multiple=True, help="Build only this file.")
def main(training: Path, seed: Path, only: tuple[str, ...]) -> None:
    for file in only or FILES:
        texts = [descriptor(file, recipe, training, seed) for recipe in FILES[file][1]]
        (bundled_folder() / f"annotation/{file}.des").write_text("\n".join(texts))
        click.echo(f"{file}: {len(texts)} motifs", err=True)


if __name__ == "__main__":
    main()
