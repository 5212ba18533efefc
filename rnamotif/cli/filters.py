"""What rmprune and rmfmt share: they read RNAMotif's output and write text."""

import signal
import sys
from collections.abc import Callable, Iterable
from typing import BinaryIO

import click

from rnamotif.cli import leave
from rnamotif.compat.descr.hit_lines import Output
from rnamotif.errors import RnamotifError
from rnamotif.runtime.overwriting import guarded, will_read, will_write

input_argument = click.argument("file", type=click.File("rb"), default="-")
SETTINGS = {"help_option_names": ["-h", "-help", "--help"]}


def run_filter(file: BinaryIO, work: Callable[[Output], Iterable[bytes]]) -> None:
    name = "standard input" if file is sys.stdin.buffer else file.name
    try:
        with guarded():
            will_read("-" if file is sys.stdin.buffer else name)
            will_write("-")
        sys.stdout.buffer.writelines(work(Output(file, name)))
        sys.stdout.flush()
    except BrokenPipeError:
        leave(128 + signal.SIGPIPE)
    except (RnamotifError, OSError) as error:
        raise click.ClickException(str(error)) from None
