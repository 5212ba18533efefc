"""Rebuilds the learned motifs from a folder of Rfam seed alignments (RF00001.sto and so on)."""

from dataclasses import replace
from pathlib import Path

import click

from rnamotif.errors import RnamotifError
from rnamotif.learn.alignment import Alignment
from rnamotif.learn.build import Built, build_motif
from rnamotif.learn.fit import Fitted, fit_motif
from rnamotif.learn.read import read_alignments
from rnamotif.motif.model import Close, Helix, Length, Part, Spacer, String

LIBRARY = Path(__file__).parent.parent / "motifs"
FAMILIES = {
    "RF00001": ("5s-rrna", "5S ribosomal RNA"),
    "RF00005": ("trna", "Transfer RNA, with or without an intron"),
    "RF00008": ("hammerhead-3", "Hammerhead ribozyme, type III"),
    "RF00031": ("secis", "Eukaryotic selenocysteine insertion sequence"),
    "RF00032": ("histone-stem-loop", "Histone 3' UTR stem-loop"),
    "RF00037": ("ire-1", "Iron-responsive element I (ferritin type)"),
    "RF00059": ("tpp", "TPP riboswitch (THI element)"),
    "RF00163": ("hammerhead-1", "Hammerhead ribozyme, type I"),
    "RF00167": ("purine", "Purine riboswitch"),
    "RF00169": ("srp", "Bacterial small signal recognition particle RNA"),
    "RF00522": ("preq1", "PreQ1 riboswitch"),
    "RF01734": ("fluoride", "Fluoride riboswitch"),
    "RF02253": ("ire-2", "Iron-responsive element II"),
}
CREDIT = "From a seed alignment of the Rfam database (https://rfam.org), curated by the Rfam team."

# Columns of RF00005 in Rfam 14.2, for tRNA positions 18 and 19, and 53 to 61.
D_LOOP_GG = slice(21, 23)
T_LOOP_AND_PAIR = slice(90, 103)
INTRON = Length(0, 64, 0, 0, long=16, cap=16)
"""Eight bits: about one tRNA gene in ten has one, of any of some thirty usual lengths."""
TRNA_NOTE = (
    "Rows without G18 G19 or a T loop of seven, which are mostly from animal mitochondria, are "
    "left out. The seed has no introns, so that spacer is model-written."
)
TRNA_NAMES = {
    "stem1": "acceptor",
    "seq1": "link",
    "stem2": "d-arm",
    "seq2": "d-loop-start",
    "gap1": "d-alpha",
    "seq3": "d-loop-gg",
    "gap2": "d-beta",
    "seq4": "d-loop-end",
    "seq5": "hinge",
    "stem3": "anticodon-arm",
    "seq6": "anticodon-loop",
    "gap3": "variable",
    "seq7": "base48",
    "stem4": "t-arm",
    "seq8": "t-loop",
    "seq9": "discriminator",
}


def build_trna(seed: Alignment) -> Built:
    cloverleaves = [
        index
        for index, row in enumerate(seed.rows)
        if row[D_LOOP_GG] == "GG" and seed.present[index, T_LOOP_AND_PAIR].sum() == 9
    ]
    if len(cloverleaves) < len(seed.rows) / 2:
        raise click.ClickException("RF00005 does not have the columns that it has in Rfam 14.2")
    built = build_motif(seed.subset(cloverleaves), fit=fit_with_intron)
    motif = replace(built.motif, parts=tuple(map(renamed, built.motif.parts)))
    comments = {TRNA_NAMES.get(name, name): text for name, text in built.comments.items()}
    return replace(built, motif=motif, comments=comments)


def fit_with_intron(alignment: Alignment) -> Fitted:
    """An intron lies one nucleotide 3' of the anticodon, between positions 37 and 38."""
    motif, comments, _ = fit_motif(alignment)
    arm = [part for part in motif.parts if isinstance(part, Helix)][-2]
    place = motif.parts.index(arm) + 1
    loop = motif.parts[place]
    assert isinstance(loop, String) and len(loop.letters) == 7
    spliced = (
        replace(loop, letters=loop.letters[:6], mismatches=min(loop.mismatches, 6)),
        Spacer("intron", INTRON),
        String("base38", loop.letters[6:], mismatches=1, mismatch_cost=0),
    )
    comments |= {loop.name: "positions 32 to 37", "intron": "one nucleotide 3' of the anticodon"}
    parts = (*motif.parts[:place], *spliced, *motif.parts[place + 1 :])
    return Fitted(replace(motif, parts=parts), comments)


def renamed(part: Part) -> Part:
    name = TRNA_NAMES.get(part.name, part.name)
    if isinstance(part, Close):
        return Close(replace(part.helix, name=name))
    return replace(part, name=name)


@click.command(help=__doc__)
@click.argument("seeds", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("names", nargs=-1, type=click.Choice([name for name, _ in FAMILIES.values()]))
@click.option("-o", "--output", type=Path, default=LIBRARY, help="[default: motifs/]")
def main(seeds: Path, names: tuple[str, ...], output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    for accession, (name, description) in FAMILIES.items():
        if names and name not in names:
            continue
        try:
            seed = read_alignments(str(seeds / f"{accession}.sto"))[0]
        except RnamotifError as error:
            raise click.ClickException(str(error)) from None
        seed = replace(seed, name=name, description=description)
        built = build_trna(seed) if name == "trna" else build_motif(seed)
        preface = f"{CREDIT} {TRNA_NOTE}" if name == "trna" else CREDIT
        (output / f"{name}.des").write_text(built.descriptor(preface), encoding="utf-8")
        click.echo(f"{name}: {built.summary}", err=True)


if __name__ == "__main__":
    main()
