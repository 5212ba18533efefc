"""rnamotif -descr FILE: the command line of Macke and Case's RNAMotif."""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import click

from rnamotif import __version__
from rnamotif.cli.options import note
from rnamotif.errors import RnamotifError
from rnamotif.runtime.overwriting import will_read

if TYPE_CHECKING:
    from rnamotif.compat.descr.language.model import Descriptor
    from rnamotif.formats.sequences.block import Block

HELP = """\
usage: rnamotif [options] -descr FILE [SEQUENCES]...

Search as Macke and Case's RNAMotif 3.1.1 does. Without SEQUENCES, read standard input.

  -descr FILE     The descriptor.
  -xdescr FILE    A descriptor that -xdfname wrote. -D is ignored.
  -Dname=value    Set a variable, after the parms section.
  -Ifolder        Look here too for the files of #include.
  -sh             Make every helix strict.
  -context        Print the flanks of each hit.
  -fmt FORMAT     fastn (the default), pir or gb.
  -N SIZE         Search only the first SIZE letters of each record.
  -threads N      Use N threads. The default is the usable cores.
  -xdfname FILE   Write the descriptor here, with its includes and -D in place.
  -c              Check the descriptor, and do not search.
  -d, -h          Show the elements as they are understood.
  -p              Show the instructions of the score program.
  -s              Show the built-in variables.
  -v              Show the version.
  -On             Accepted and ignored: the filter needs no tuning.
  -help           Show this message.

"rnamotif --help" lists this program's own commands."""

_SWITCHES = ("-sh", "-context", "-c", "-d", "-h", "-p", "-s", "-v", "-help")
_VALUED = ("-descr", "-xdescr", "-xdfname", "-fmt", "-N", "-threads")
_LAST_COUNTS = ("-fmt", "-N", "-threads")
"""Scripts repeat these to override a default of their own."""


@dataclass
class _Arguments:
    switches: set[str] = field(default_factory=set)
    values: dict[str, str] = field(default_factory=dict)
    definitions: list[str] = field(default_factory=list)
    folders: list[str] = field(default_factory=list)
    sequences: list[str] = field(default_factory=list)

    def number(self, flag: str) -> int | None:
        text = self.values.get(flag)
        if text is not None and not re.fullmatch("0*[1-9][0-9]{0,17}", text):
            raise _misuse(f"{flag} takes a whole number from 1 up")
        return int(text) if text else None


@click.command("standin", hidden=True)
@click.argument("words", nargs=-1)
def command(words: tuple[str, ...]) -> None:
    given = _parse(words)
    if "-help" in given.switches:
        click.echo(HELP, err=True)
        return
    if "-v" in given.switches:
        click.echo(f"rnamotif {__version__}, which stands in for RNAMotif 3.1.1", err=True)
    if "-s" in given.switches:
        from rnamotif.compat.descr.listing import variables

        click.echo(variables(), err=True)
    if not given.switches & {"-v", "-s"}:
        descriptor = _compile(given)
        if "-c" not in given.switches:
            _search(descriptor, given)


def _misuse(cause: str) -> RnamotifError:
    return RnamotifError(f'{cause}.\n"rnamotif -help" lists the options that go with -descr.')


def _parse(words: Sequence[str]) -> _Arguments:
    """Click cannot take a flag like -descr beside -d, or -Dname=value."""
    given, rest = _Arguments(), iter(words)
    for word in rest:
        if word in _SWITCHES:
            given.switches.add(word)
        elif word in _VALUED:
            is_repeated = word in given.values and word not in _LAST_COUNTS
            if is_repeated or (value := next(rest, None)) is None:
                raise _misuse(f"{word} takes one value, and stands once")
            given.values[word] = value
        elif word.startswith(("-D", "-I")) and len(word) > 2:
            (given.definitions if word[1] == "D" else given.folders).append(word[2:])
        elif word in ("-pre", "-post", "-fmap"):
            raise _misuse(f'{word} belongs to mrnamotif; for many files there is "rnamotif batch"')
        elif word == "-" or not word.startswith("-"):
            given.sequences.append(word)
        elif not re.fullmatch(r"-O[0-9.]*", word):
            raise _misuse(f"there is no option {word}")
    if given.values.get("-fmt", "fastn") not in ("fastn", "pir", "gb"):
        raise _misuse("-fmt takes fastn, pir or gb")
    return given


def _compile(given: _Arguments) -> "Descriptor":
    from rnamotif.compat.descr.language.parser import Flags, parse
    from rnamotif.formats.hits.target import open_output
    from rnamotif.loading import read_descriptor

    if len(flags := given.values.keys() & {"-descr", "-xdescr"}) != 1:
        raise _misuse("give one of -descr and -xdescr")
    options = Flags(
        definitions=given.definitions if "-descr" in flags else (),
        include_folders=given.folders,
        strict="-sh" in given.switches,
        context="-context" in given.switches,
        caches_syntax=True,
    )
    descriptor = parse(*read_descriptor(given.values[flags.pop()]), options)
    least, most = descriptor.extent
    click.echo(f"{descriptor.file}: complete descr length: min/max = {least}/{most}", err=True)
    if "-xdfname" in given.values:
        # This file is complete before the sequences are opened.
        will_read(*given.sequences or ["-"])
        with open_output(given.values["-xdfname"]) as sink:
            sink.write(descriptor.text.encode(errors="replace"))
    if given.switches & {"-d", "-h", "-p"}:
        from rnamotif.compat.descr import listing

        parts = [listing.elements(descriptor)] * bool(given.switches & {"-d", "-h"})
        parts += [listing.instructions(descriptor)] * ("-p" in given.switches)
        click.echo("\n".join(parts), err=True)
    return descriptor


def _search(descriptor: "Descriptor", given: _Arguments) -> None:
    from rnamotif.cli.terminal import leave_when_unread
    from rnamotif.compat.descr.report import report
    from rnamotif.formats.hits.target import open_output
    from rnamotif.formats.sequences.reader import Reader
    from rnamotif.runtime.cores import usable_cores
    from rnamotif.scan.options import ScanOptions

    threads = min(given.number("-threads") or usable_cores(), 1024)
    options = ScanOptions(threads=threads, caches_plans=True)
    reader, paths = Reader(options.block_size, notify=note), given.sequences or ["-"]
    if (format := given.values.get("-fmt", "fastn")) == "fastn":
        blocks = reader.files(paths)
    else:
        from rnamotif.compat.descr.formats import read_entries

        blocks = reader.records(read_entries(paths, format))
    if every := descriptor.number("show_progress"):
        blocks = _announced(blocks, every)
    leave_when_unread()
    with open_output(None) as sink:
        for text in report(descriptor, blocks, options, note, given.number("-N")):
            if text:
                sink.write(text)
                sink.flush()


def _announced(blocks: Iterator["Block"], every: int) -> Iterator["Block"]:
    count = 0
    for block in blocks:
        for start, stop in zip((0, *block.header_ends), block.header_ends, strict=False):
            if (count := count + 1) % every == 0:
                name = block.headers[start:stop].decode().partition(" ")[0]
                print(f"rnamotif: {count:7}: {name}", file=sys.stderr)
        yield block
