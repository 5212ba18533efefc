"""rnamotif show"""

import click

from rnamotif.cli.options import note, threads_option


@click.command("show", short_help="Show a motif's structure, length and chance rate, or draw it.")
@click.argument("motif")
@click.option("-o", "--output", metavar="FILE.svg", help="Draw the motif instead, as SVG.")
@threads_option
def command(motif: str, output: str | None, threads: int | None) -> None:
    """Show MOTIF as it is understood: its elements, length range and chance rate.

    The rate is for uniform random sequence; `rnamotif calibrate` takes a genome. A family of the
    library, such as rfam:TPP, is printed as its descriptor, which you can save and edit.
    """
    from pathlib import Path

    from rnamotif.formats.hits.formats import uncompressed_name
    from rnamotif.formats.hits.target import open_output
    from rnamotif.loading import load_motifs
    from rnamotif.motif.stored import StoredMotif
    from rnamotif.motif.translated import omitted_constraints

    if output is not None:
        suffix = Path(uncompressed_name(output)).suffix
        if suffix not in ("", ".svg"):
            raise click.UsageError(f"-o writes an SVG drawing: name it .svg, not {suffix}.")
    motifs = load_motifs(motif, notify=note)
    if omitted := omitted_constraints(motifs[0]):
        note(f"a search applies more than is shown, so it can have fewer hits: {omitted}")
    with open_output(output) as sink:
        if output is not None:
            from rnamotif.formats.drawings.svg import draw_motifs

            sink.write(draw_motifs(motifs).encode(errors="replace"))
            return
        # A family is shown as its descriptor, which has its chance rate already.
        if families := [it for it in motifs if isinstance(it, StoredMotif)]:
            sink.write("\n".join(family.text for family in families).encode())
            return
        from rnamotif.formats.drawings.motif_text import outline
        from rnamotif.scan.chance.calibration import calibrate
        from rnamotif.scan.chance.placements import reported_cost
        from rnamotif.scan.chance.table import loci_in_words

        for index, each in enumerate(motifs):
            bound = reported_cost(each)
            if each.target:
                text = outline(each, "depends on the targets: see rnamotif calibrate --target")
            else:
                chance = loci_in_words(calibrate(each, up_to=bound, threads=threads), bound)
                text = outline(each, f"{chance}, in uniform sequence")
            sink.write(("\n" * bool(index) + text).encode(errors="replace"))
