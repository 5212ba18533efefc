"""The processor that kernels are compiled for."""

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

CPUINFO = Path("/proc/cpuinfo")
IDENTIFYING = (b"vendor_id", b"cpu family", b"model", b"flags")
DISABLED = "RNAMOTIF_DISABLE_CPU_FEATURES"
BASELINE = ("64bit", "cmov", "cx8", "fxsr", "mmx", "sse", "sse2", "x87", "fp-armv8")
"""The calling conventions need these, so they cannot be disabled."""
X86_LEVELS = (
    *("sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2"),
    *("fma", "f16c", "evex512", "avx512f", "avx512bw"),
)
"""LLVM drops the later ones with any of these, and aborts on an instruction that it has dropped."""


class Cpu(NamedTuple):
    triple: str
    name: str
    features: str

    def target_machine(self) -> Any:
        import llvmlite.binding as llvm

        target = llvm.Target.from_triple(self.triple)
        return target.create_target_machine(
            self.name, self.features, opt=3, codemodel="jitdefault", jit=True
        )


def fingerprint() -> object:
    """It differs wherever `host` does. On x86 Linux it is had without importing LLVM."""
    lines = _first_processor(CPUINFO)
    if len(lines) < len(IDENTIFYING):
        return host()
    return lines, os.environ.get(DISABLED, "")


@cache
def _first_processor(cpuinfo: Path) -> list[bytes]:
    with suppress(OSError), cpuinfo.open("rb") as file:
        lines = takewhile(bytes.strip, file)
        return [line for line in lines if line.partition(b":")[0].strip() in IDENTIFYING]
    return []


@cache
def host() -> Cpu:
    """This CPU, less the features that start with a word of RNAMOTIF_DISABLE_CPU_FEATURES."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features()
    except RuntimeError:
        features = {}
    triple = llvm.get_process_triple()
    flags = feature_flags(triple, features, os.environ.get(DISABLED, ""))
    return Cpu(triple=triple, name=llvm.get_host_cpu_name(), features=flags)


def feature_flags(triple: str, listed: Mapping[str, bool], disabled: str) -> str:
    # Every 64-bit ARM has NEON, but on Apple silicon LLVM lists no features.
    features = {"neon": True, **listed} if triple.startswith(("aarch64", "arm64")) else listed
    words = tuple(disabled.lower().replace(",", " ").split())
    dropped = {name for name in features if name.startswith(words) and name not in BASELINE}
    for level, name in enumerate(X86_LEVELS):
        if name in dropped and features.get(name):
            dropped.update(X86_LEVELS[level:])
    on = [f"+{name}" for name, has in features.items() if has and name not in dropped]
    off = [f"-{name}" for name in features if f"+{name}" not in on]
    # Features that are off come last, as each also turns off those that build on it.
    return ",".join(sorted(on) + sorted(off))
