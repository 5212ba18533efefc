"""The processor that kernels are compiled for."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import llvmlite.binding as llvm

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
        target = llvm.Target.from_triple(self.triple)
        return target.create_target_machine(
            self.name, self.features, opt=3, codemodel="jitdefault", jit=True
        )


@cache
def host() -> Cpu:
    """This CPU, less the features that start with a word of RNAMOTIF_DISABLE_CPU_FEATURES."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features()
    except RuntimeError:
        features = {}
    triple, disabled = (
        llvm.get_process_triple(),
        os.environ.get("RNAMOTIF_DISABLE_CPU_FEATURES", ""),
    )
    flags = feature_flags(triple, features, disabled)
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
