"""The processor that kernels are compiled for."""

import os
from functools import cache
from typing import Any, NamedTuple

import llvmlite.binding as llvm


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
    disabled = tuple(os.environ.get("RNAMOTIF_DISABLE_CPU_FEATURES", "").replace(",", " ").split())
    on = [f"+{name}" for name, has in features.items() if has and not name.startswith(disabled)]
    off = [f"-{name}" for name in features if f"+{name}" not in on]
    # Features that are off come last, as each also turns off those that build on it.
    flags = ",".join(sorted(on) + sorted(off))
    return Cpu(llvm.get_process_triple(), llvm.get_host_cpu_name(), flags)
