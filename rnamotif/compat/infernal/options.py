"""The command line of cmscan and cmsearch, which is read here and passed on to Infernal's code."""

import getopt
import os
from collections.abc import Sequence
from ctypes import c_char_p
from functools import cached_property
from math import isfinite
from pathlib import Path

from rnamotif.compat.infernal.binding import ESL_GETOPTS, ESL_OPTIONS, c_library
from rnamotif.descriptors.lines import Line, decode, split_lines
from rnamotif.errors import RnamotifError
from rnamotif.runtime.overwriting import will_read

# These are the options of Infernal 1.1.5. A number's default follows its equals sign.
FLAGS = """
    -h --help --devhelp -g --acc --noali --notextw --verbose --cut_ga --cut_nc --cut_tc --max
    --nohmm --mid --default --rfam --hmmonly --nohmmonly --notrunc --anytrunc --inttrunc
    --onlytrunc --5trunc --3trunc --nonull3 --null2 --cyk --acyk --toponly --bottomonly --noF1
    --noF2 --noF3 --noF4 --noF6 --doF1b --noF2b --noF3b --noF4b --doF5b --hmmmax --hmmnobias
    --hmmnonull2 --fsums --fqdb --fnonbanded --nocykenv --sums --qdb --nonbanded --nogreedy
    --cp9noel --cp9gloc --onepass --olonepass --noiter --lengths --nomiss --oclan --oskip
"""
POSITIVE = """
    -Z= -E=10 --incE=0.01 --FZ= --Fmid=0.02 --mxsize= --smxsize= --wcx= --F1= --F1b= --F2= --F2b=
    --F3= --F3b= --F4= --F4b= --F5= --F5b= --F6= --hmmF1=0.02 --hmmF2=1e-3 --hmmF3=1e-5 --rt1=0.25
    --rt2=0.10 --rt3=0.20 --ftau=1e-4 --fbeta=1e-7 --tau=5e-6 --beta=1e-15 --maxtau=0.05
"""
SCORES = "-T= --incT="
COUNTS = "--fmt=1 --textw=120 --cpu= --ns=200 --cykenvx=10 --seed=181 --block="
TEXTS = "-o= -A= --tblout= --qformat= --tformat= --glist= --clanin="
REFUSED = "--trmF3 --timeF1 --timeF2 --timeF3 --timeF4 --timeF5 --timeF6 --mpi --stall"

_LACKING = {"cmscan": "-A --nomiss", "cmsearch": "--glist --clanin --oclan --oskip --lengths"}
_EXCLUSIVE = (
    "-T --cut_ga --cut_tc --cut_nc",
    "--toponly --bottomonly",
    "--notrunc --anytrunc --inttrunc --onlytrunc --5trunc --3trunc",
    "-g --anytrunc --inttrunc --onlytrunc --5trunc --3trunc",
    "-g --hmmonly",
    "-g --glist",
)
_RANGES = {"--fmt": "1<=n<=3", "--textw": "n>=120", "--wcx": "x>=1.25", "--maxtau": "0<x<0.5"}
_RANGES |= dict.fromkeys(("--ftau", "--fbeta", "--tau", "--beta"), "1e-18<x<1")
# For each kind of option, this gives Easel's number for its type, and its usual range.
_KINDS = {FLAGS: (0, ""), REFUSED: (0, ""), COUNTS: (1, "n>=0"), POSITIVE: (2, "0<x<1e15")}
_KINDS |= {SCORES: (2, "-1e6<x<1e6"), TEXTS: (4, "")}
_KNOWN = {word.partition("=")[0]: kind for words, kind in _KINDS.items() for word in words.split()}
_DEFAULTS = dict(word.split("=") for word in f"{POSITIVE} {COUNTS}".split() if word[-1] != "=")


class UsageError(RnamotifError):
    """A command line that cannot be followed."""


class Options(dict[str, str]):
    """The options that were given, by their full names. The value of a flag is empty."""

    def __init__(self, program: str, words: Sequence[str]) -> None:
        self.program, self.words = program, words
        known = {name: kind for name, (kind, _) in _KNOWN.items()}
        known = {name: known[name] for name in known.keys() - _LACKING[program].split()}
        short = "".join(name[1] + ":" * bool(known[name]) for name in known if name[1] != "-")
        long = [name[2:] + "=" * bool(known[name]) for name in known if name[1] == "-"]
        try:
            pairs, self.files = getopt.gnu_getopt(list(words), short, long)
        except getopt.GetoptError as error:
            raise UsageError(f"{error}.") from None
        super().__init__(pairs)

    def has(self, names: str) -> bool:
        """Tells whether any of these options, which have spaces between them, was given."""
        return any(name in self for name in names.split())

    def number(self, name: str) -> float:
        return float(self.get(name) or _DEFAULTS[name])

    def checked(self) -> ESL_GETOPTS:
        """Refuses what cannot be done, and returns the options in the form that Infernal reads."""
        if len(self.files) != 2:
            raise UsageError("Give a file of models and a file of sequences.")
        if self.files == ["-", "-"]:
            raise UsageError("The models and the sequences cannot both come from standard input.")
        for name in self.keys() & REFUSED.split():
            raise UsageError(f"rnamotif cannot honour {name}; Infernal itself can.")
        for group in _EXCLUSIVE:
            if len(given := [name for name in group.split() if name in self]) > 1:
                raise UsageError(f"{' and '.join(given)} exclude each other.")
        parsed = self._for_easel()
        if self.number("--fmt") == 2 and self.program == "cmsearch":
            raise UsageError("Only cmscan has --fmt 2.")
        if self.has("--clanin --oclan --oskip") and self.number("--fmt") != 2:
            raise UsageError("--clanin, --oclan and --oskip need --fmt 2.")
        if "--oclan" in self and "--clanin" not in self:
            raise UsageError("--oclan needs --clanin.")
        return parsed

    def _for_easel(self) -> ESL_GETOPTS:
        """Easel, the library under Infernal, checks the types and ranges of the values."""
        words = [self.program]
        for name, value in (_DEFAULTS | self).items():
            if _KNOWN[name][0] and not value:
                raise UsageError(f"{name} needs a value.")
            if _KNOWN[name][0] == 2 and not _is_number(value):
                raise UsageError(f"{name} needs a number, and {value!r} is no number.")
            words.append(name + "=" * bool(value and name[1] == "-") + value)
        # Easel keeps pointers into the table and into the words, so both must stay alive.
        self._table = (ESL_OPTIONS * (len(_KNOWN) + 1))()
        for row, (name, (kind, limits)) in zip(self._table, _KNOWN.items(), strict=False):
            row.name, row.type = name.encode(), kind
            row.range = _RANGES.get(name, limits).encode() or None
        self._argv = (c_char_p * (len(words) + 1))(*map(os.fsencode, words))
        parsed = ESL_GETOPTS(c_library().esl_getopts_Create(self._table))
        if c_library().esl_opt_ProcessCmdline(parsed, len(words), self._argv):
            raise UsageError(parsed.errbuf.value.decode(errors="replace"))
        return parsed

    def outputs(self) -> list[str | None]:
        """Returns where the report, the table and the alignment go, or None for one not wanted."""
        table = self.get("--tblout")
        # A table that takes the standard output is not mixed with the report.
        report = self.get("-o", None if table in ("-", "/dev/stdout") else "-")
        return [report, table, self.get("-A")]

    def listed(self, name: str) -> list[Line]:
        """Returns the lines of the file that an option names, or none if it was not given."""
        if name not in self:
            return []
        will_read(path := self[name])
        try:
            lines = split_lines(decode(Path(path).read_bytes()), path)
        except OSError as error:
            raise RnamotifError(f"cannot read {path}, for {name}: {error.strerror}") from None
        if not lines:
            raise RnamotifError(f"{path}, for {name}, names no model")
        return lines

    @cached_property
    def glocal_names(self) -> set[str]:
        """The models that --glist names. Its file may be a pipe, so it is read only once."""
        return {line.words[0] for line in self.listed("--glist")}

    def is_glocal(self, model: str) -> bool:
        return "-g" in self or model in self.glocal_names

    def clans(self) -> dict[str, str]:
        """Returns each model's clan by the model's name, from the file of --clanin."""
        clans: dict[str, str] = {}
        for line in self.listed("--clanin"):
            clan, *members = line.words
            if not members:
                raise line.error("a clan has no model", "Write its name, and then its models.")
            for member in members:
                if clans.setdefault(member, clan) != clan:
                    raise line.error(f"{member} is in {clans[member]} already", "Keep it in one.")
        return clans


def _is_number(text: str) -> bool:
    try:
        return isfinite(float(text))
    except ValueError:
        return False
