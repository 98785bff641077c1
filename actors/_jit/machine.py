"""The processor that code is made for."""

import functools
import os
from typing import NamedTuple

import llvmlite.binding as llvm


class Processor(NamedTuple):
    name: str  # LLVM's name; empty for the oldest of this architecture
    features: str
    checks_bounds: bool

    def machine(self) -> llvm.TargetMachine:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        architecture = llvm.Target.from_triple(llvm.get_process_triple())
        relocation = {"x86": "static", "ppc": "pic"}.get(architecture.name[:3], "default")  # as MCJIT needs
        return architecture.create_target_machine(
            self.name, self.features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True
        )


def any_processor() -> Processor:
    return Processor("", "", os.environ.get("NUMBA_BOUNDSCHECK") == "1")


@functools.cache
def own_processor() -> Processor:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every platform.
        return any_processor()
    return any_processor()._replace(name=llvm.get_host_cpu_name(), features=features)
