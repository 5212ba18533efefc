"""The command line: one thin module a command, which imports its machinery only when it runs."""

import atexit
import errno
import gc
import importlib
import os
import signal
import sys
from typing import Any

import click

from rnamotif import __version__
from rnamotif.errors import RnamotifError
from rnamotif.runtime.overwriting import guarded

COMMANDS = (
    "search",
    "annotate",
    "batch",
    "grep",
    "motifs",
    "show",
    "explain",
    "build",
    "align",
    "grow",
    "calibrate",
    "enrich",
    "variants",
    "convert",
    "rnabob",
    "cmscan",
    "cmsearch",
    "wrappers",
    "prepare",
)


class Program(click.Command):
    """A command that is an entry point, and so has the last word on a failed write."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().main(*args, **kwargs)
        except OSError as error:
            # Our own writers name their files. This is click's help or version, on a full disk.
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            click.echo(f"Error: cannot write the output: {error.strerror}", err=True)
            leave(1)


class _LazyGroup(Program, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A command line in the style of Macke and Case's RNAMotif goes to its stand-in."""
        is_ours = not args or args[0] in COMMANDS
        if not is_ours and {"-descr", "-xdescr", "-help", "-s", "-v"}.intersection(args):
            args = ["standin", "--", *args]
        return super().parse_args(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in (*COMMANDS, "standin"):
            return None
        command: click.Command = importlib.import_module(f"rnamotif.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> None:
        try:
            with guarded():
                super().invoke(ctx)
            sys.stdout.flush()
        except RnamotifError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:
            leave(128 + signal.SIGPIPE)
        except KeyboardInterrupt:
            leave(128 + signal.SIGINT)


def leave(status: int) -> None:
    """End at once, without a word: threads may be deep in a kernel or waiting for input."""
    os._exit(status)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="rnamotif")
def main() -> None:
    """Find non-coding RNA motifs in genomes, each occurrence with its cost.

    \b
    Try:  rnamotif search trna genome.fa --best
    RNAMotif's command lines work too:  rnamotif -descr FILE genome.fa
    """
    # Imports and hits make many objects and few cycles. Collecting as often as usual doubles the
    # time that a hit takes.
    gc.set_threshold(200_000)
    # The collections at exit would add a tenth to a short search.
    atexit.register(gc.freeze)
