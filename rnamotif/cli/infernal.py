"""rnamotif cmscan and rnamotif cmsearch, which take Infernal's command lines as they are."""

from typing import TYPE_CHECKING

import click

from rnamotif.cli.options import note
from rnamotif.compat.infernal import VERSION

if TYPE_CHECKING:
    from rnamotif.motif.model import Motif

_HELP = """{job}

Motifs find the candidates, and Infernal's own code scores, aligns and reports them. The options are
those of Infernal, and each may be shortened to a unique prefix. These are the commonest:

\b
  -o FILE         Write the report here.
  --tblout FILE   Write the table of hits here, in the layout of --fmt N.
  -E X, -T X      Report hits up to this E-value, or from this score.
  --cut_ga        Use each model's gathering threshold; also --cut_tc, --cut_nc.
  -Z X            Give E-values for a search of so many megabases.
  -g              Align the whole model, not a part of it.
  --cpu N         Use so many threads.
  {own}

\b
Try:  rnamotif {example}
"""


def _load(name: str, piped: bytes | None) -> "list[Motif]":
    from rnamotif.descriptors.lines import decode
    from rnamotif.loading import load_motifs, parse_motifs

    if piped is None:
        return load_motifs(name, notify=note)
    return parse_motifs(decode(piped), name, notify=note)


class _Command(click.Command):
    def get_help(self, ctx: click.Context) -> str:
        return f"# INFERNAL {VERSION}\n\n{super().get_help(ctx)}"

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return ["[OPTIONS]", "MODELS", "SEQUENCES"]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.params["words"] = args
        return []

    def invoke(self, ctx: click.Context) -> None:
        from rnamotif.compat.infernal.options import Options, UsageError
        from rnamotif.formats.hits.target import open_output

        try:
            options = Options(str(self.name), ctx.params["words"])
            if options.has("-h --help --devhelp"):
                with open_output(None) as sink:
                    sink.write(f"{ctx.get_help()}\n".encode())
            else:
                from rnamotif.compat.infernal.programs import run

                run(options, note, _load)
        except UsageError as error:
            raise click.UsageError(str(error), ctx) from None


cmscan = _Command(
    "cmscan",
    short_help="Stand in for Infernal's cmscan.",
    help=_HELP.format(
        job="Search each sequence for the covariance models of a file.",
        own="--lengths       Give --fmt 2 the two columns that Infernal 1.1.5 added.",
        example="cmscan --cut_ga --fmt 2 --tblout hits.tblout Rfam.cm genome.fa",
    ),
)
cmsearch = _Command(
    "cmsearch",
    short_help="Stand in for Infernal's cmsearch.",
    help=_HELP.format(
        job="Search sequences for each covariance model of a file.",
        own="-A FILE         Write the significant hits here, as a Stockholm alignment.",
        example="cmsearch -E 0.001 --tblout hits.tblout family.cm genome.fa",
    ),
)
