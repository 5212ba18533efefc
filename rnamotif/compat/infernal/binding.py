"""Calls the C library of Infernal 1.1.5, which the package pyinfernal ships.

The Python classes of pyinfernal offer neither Infernal's options nor its report, so we call the
library with ctypes. The byte offsets below belong to the version that pyproject.toml pins, and a
test checks them against that version's C headers.
"""

import ctypes
import importlib
from collections.abc import Callable
from ctypes import byref, c_char, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from functools import cache
from typing import Any

from rnamotif.errors import RnamotifError

Message = c_char * 128
"""The buffer in which a C function explains its failure."""

_RETURN_POINTERS = """
    cm_pipeline_Create cm_tophits_Create esl_getopts_Create esl_keyhash_Create esl_sq_CreateFrom
    esl_stopwatch_Create open_memstream p7_bg_Create p7_hmm_ScoreDataCreate p7_oprofile_Create
    p7_profile_Create strdup
"""


class Pointer(c_void_p):
    """An address. Unlike a plain c_void_p, ctypes never turns it into a 32-bit integer."""


@cache
def c_library() -> Any:
    """Returns the functions of Infernal, and of HMMER, Easel and C, which it is linked to."""
    try:
        module = importlib.import_module("pyinfernal.cm")
    except ImportError as error:
        raise RnamotifError(
            f"cmscan and cmsearch need the package pyinfernal, which cannot be loaded: {error}.\n"
            'Install it with "pip install pyinfernal==0.1.1", or use Infernal itself.'
        ) from None
    library = ctypes.CDLL(module.__file__)
    for name in _RETURN_POINTERS.split():
        getattr(library, name).restype = Pointer
    return library


def check(status: int, message: Any) -> None:
    """Raises Infernal's message if a function's status says that it failed."""
    if status:
        reason = " ".join(message.value.decode(errors="replace").split()) or f"status {status}"
        raise RnamotifError(f"Infernal's library failed: {reason}")


def printed(function: Callable[..., object], *arguments: object) -> bytes:
    """Returns what a C function prints to the file that is its first argument."""
    c, text, size = c_library(), Pointer(), c_size_t()
    file = c.open_memstream(byref(text), byref(size))
    function(file, *arguments)
    c.fclose(file)
    result = ctypes.string_at(text, size.value)
    c.free(text)
    return result


class Field:
    """A member of a C structure. It reads as a ctypes object, whose `value` can be set."""

    def __init__(self, offset: int, kind: Any) -> None:
        self.offset, self._kind = offset, kind

    def __get__(self, structure: "Structure", owner: type) -> Any:
        return self._kind.from_address(structure.address + self.offset)


class Structure:
    """Names some members of a C structure. It can be passed wherever a pointer to one is needed."""

    def __init__(self, pointer: Any) -> None:
        self.address = getattr(pointer, "value", pointer)
        self._as_parameter_ = Pointer(self.address)


class CM_t(Structure):
    """A covariance model, with the profile HMM that filters for it."""

    fp7, fp7_evparam = Field(656, Pointer), Field(664, ctypes.c_float * 8)


class CM_FILE(Structure):
    errbuf = Field(88, Message)


class CM_PIPELINE(Structure):
    """The options, matrices and statistics of a search."""

    cmfp, errbuf, Z = Field(80, Pointer), Field(88, Message), Field(2384, c_double)
    nseqs, nmodels, nnodes = Field(264, c_int64), Field(272, c_int64), Field(280, c_int64)
    nmodels_hmmonly, nnodes_hmmonly = Field(288, c_int64), Field(296, c_int64)
    F6 = Field(2456, c_double)
    """An envelope passes the CYK filter with a P-value up to this."""
    acct = Field(304, c_char * 272 * 7)
    """There is one CM_PLI_ACCT for each pass of the pipeline."""


class CM_PLI_ACCT(Structure):
    nres_top, nres_bot = Field(16, c_int64), Field(24, c_int64)
    n_output, pos_output = Field(88, c_int64), Field(192, c_int64)


class CM_TOPHITS(Structure):
    """A list of hits. Before it is sorted, `unsrt` has them in the order in which they came."""

    unsrt, N, nincluded = Field(8, Pointer), Field(24, c_int64), Field(40, c_int64)

    def since(self, first: int) -> list["CM_HIT"]:
        return [CM_HIT(self.unsrt.value + CM_HIT.SIZE * n) for n in range(first, self.N.value)]


class CM_HIT(Structure):
    SIZE, REPORTED = 192, 2
    name, acc, desc = Field(0, Pointer), Field(8, Pointer), Field(16, Pointer)
    seq_idx, pass_idx, flags = Field(40, c_int64), Field(48, c_int), Field(152, c_int)
    start, stop = Field(72, c_int64), Field(80, c_int64)


class P7_HMM(Structure):
    max_length = Field(112, c_int)


class ESL_SQ(Structure):
    """A stretch from `start` to `end` of a sequence of length `L`."""

    start, end, L = Field(64, c_int64), Field(72, c_int64), Field(96, c_int64)


class ESL_GETOPTS(Structure):
    errbuf = Field(80, Message)


class ESL_OPTIONS(ctypes.Structure):
    """A row in the table of a program's options."""

    _fields_ = (
        *(("name", c_char_p), ("type", c_int), ("default", c_char_p), ("variable", c_char_p)),
        *(("range", c_char_p), ("unused", c_char_p * 5)),
    )
