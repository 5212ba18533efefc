"""rnamotif wrappers"""

import shlex
import sys
from pathlib import Path

import click

from rnamotif.cli.options import note

PROGRAMS = "cmscan", "cmsearch"
_HEAD = "#!/bin/sh\n# Written by `rnamotif wrappers`.\n"
_FOR_PROKKA = """\
# This is Prokka's call. It would take the two columns that are new in 1.1.5 for the description.
case "$*" in *" --fmt 2 --cpu "*" --tblout /dev/stdout -o /dev/null --noali "*) exec {} "$@" ;; esac
"""


@click.command("wrappers", short_help="Write cmscan and cmsearch scripts that run rnamotif.")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--lengths/--no-lengths",
    default=None,
    help="Give cmscan --fmt 2 the columns of Infernal 1.1.5, or of 1.1.4. By default only Prokka "
    "gets those of 1.1.4.",
)
def command(folder: Path, lengths: bool | None) -> None:
    """Write scripts named cmscan and cmsearch into FOLDER.

    With that folder first on PATH, a pipeline that calls Infernal gets rnamotif.

    \b
    Try:  rnamotif wrappers ~/fast-infernal
          PATH=~/fast-infernal:$PATH prokka --rfam genome.fa
    """
    from rnamotif.errors import OutputError
    from rnamotif.formats.hits.target import open_output, reporting

    with reporting(str(folder)):
        for path in (folder / name for name in PROGRAMS):
            if path.exists() and not path.read_bytes().startswith(_HEAD.encode()):
                raise OutputError(f"{path} is another program, and stays. Name a new folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for name in PROGRAMS:
            call = shlex.join([sys.executable, "-P", "-m", "rnamotif", name])
            script = _HEAD
            if name == "cmscan" and lengths is None:
                script += _FOR_PROKKA.format(call)
            if name == "cmscan" and lengths is not False:
                call += " --lengths"
            script += f'exec {call} "$@"\n'
            with open_output(folder / name) as sink:
                sink.write(script.encode(errors="surrogateescape"))
            (folder / name).chmod(0o755)
    note(f"to use them:  export PATH={shlex.quote(str(folder.resolve()))}:$PATH")
