"""From a kernel to an object file. Only a compiler process imports this, and with it numba.

numba only translates here: its optimiser is off, since it would work on each step again inside every caller.
LLVM then optimises the finished kernel once.
"""

import functools
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from numba import types
from numba.core.codegen import JitEngine
from numba.core.cpu import CPUContext
from numba.extending import overload, register_jitable

from actors._jit import instructions  # noqa: F401 (it teaches them to numba)
from actors._jit.kernels import KERNELS, Kernel
from actors._jit.machine import Processor
from actors._jit.signatures import ArrayType, Declared, Signature, TupleType, signature_of
from actors._jit.steps import STEPS
from actors._jit.wrapper import Wrapper

# Without numba's runtime, arrays have no reference counts, and code that allocates is refused.
_OPTIONS = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "no_rewrites": True,
}
_PLAIN = {
    int: types.int64,
    float: types.float64,
    bool: types.boolean,
    bytes: types.Array(types.uint8, 1, "C", readonly=True),
}
_NO_COUNTING = "define void @NRT_incref(ptr %0) { ret void }  define void @NRT_decref(ptr %0) { ret void }"

# numba would also make machine code of each step, which nobody runs, and which takes a third of the time.
# Its "executable" then serves only as a key, and must be a built-in function.
JitEngine.finalize_object = lambda engine: None
CPUContext.get_executable = lambda context, library, *others: library.finalize() or [].clear


def object_code(function: Callable[..., Any], processor: Processor) -> bytes:
    for step in [*STEPS, *KERNELS]:
        _introduce(step)
    signature = signature_of(function)
    translator = numba.njit(**_OPTIONS)(function)
    variants = {}
    for variant in range(signature.variants):
        arguments = tuple(_numba_type(declared, variant) for declared in signature.parameters.values())
        translator.compile(_result_type(signature)(*arguments))
        if translator.overloads[arguments].library.has_dynamic_globals:
            raise TypeError(
                "it holds an address of this process, as for a large constant array; pass that in"
            )
        name = translator.overloads[arguments].fndesc.mangled_name
        variants[name] = llvm.parse_assembly(translator.inspect_llvm(arguments))

    wrapper, machine = Wrapper(function.__name__, signature, list(variants)), processor.machine()
    module = llvm.parse_assembly(f"{wrapper.module}\n{_NO_COUNTING}")
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    for name, body in variants.items():
        taken = [str(argument.type) for argument in body.get_function(name).arguments]
        if taken != [str(argument.type) for argument in wrapper.arguments]:
            raise TypeError(f"numba {numba.__version__} passes arguments in a way that is unknown here")
        body.triple = machine.triple
        module.link_in(body)
    _optimise(module, machine)
    _refuse_outside_calls(module)
    return machine.emit_object(module)


@functools.cache
def _introduce(callee: Any) -> None:
    """Let compiled code call this step or kernel."""
    if callee not in STEPS:
        overload(callee, jit_options=_OPTIONS, strict=False)(lambda *arguments: callee.__wrapped__)
    else:  # Only with its runtime does numba let a function return an array.
        register_jitable(**_OPTIONS | {"_nrt": STEPS[callee] == "view"})(callee)


def _numba_type(declared: Declared, variant: int) -> Any:
    if isinstance(declared, ArrayType):
        item = numba.from_dtype(np.dtype(declared.dtypes[variant % len(declared.dtypes)]))
        return types.Array(item, declared.dimensions, "C", readonly=not declared.mutable)
    if isinstance(declared, TupleType):
        items = [_numba_type(item, variant) for item in declared.items.values()]
        return types.BaseTuple.from_types(items, declared.cls)
    return _PLAIN[declared]


def _result_type(signature: Signature) -> Any:
    """Every result has eight bytes, so that the wrapper knows where each lies."""
    results = [types.float64 if kind is float else types.int64 for kind in signature.results]
    return types.Tuple(results) if signature.returns_tuple else results[0] if results else types.none


def _optimise(module: llvm.ModuleRef, machine: llvm.TargetMachine) -> None:
    """Steps are merged into their callers. Whether a called kernel is too, LLVM decides."""
    for value in [*module.functions, *module.global_variables]:
        if not value.is_declaration and value.name != "call":
            value.linkage = llvm.Linkage.internal
    apart = tuple(map(_symbol_start, KERNELS))
    for function in module.functions:
        if function.linkage == llvm.Linkage.internal and not function.name.startswith(apart):
            function.add_function_attribute("alwaysinline")
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization, tuning.slp_vectorization = True, False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    module.verify()


def _symbol_start(kernel: Kernel) -> str:
    """numba names functions as C++ does."""
    return (
        "_ZN"
        + "".join(f"{len(part)}{part}" for part in [*kernel.__module__.split("."), kernel.__name__])
        + "B"
    )


def _refuse_outside_calls(module: llvm.ModuleRef) -> None:
    """A symbol that the loading process lacks would abort it."""
    for value in [*module.functions, *module.global_variables]:
        if value.is_declaration and value.name.lstrip("_").lower().startswith(("numba", "nrt", "zn")):
            raise TypeError(f"it needs numba's {value.name}, which is absent where kernels run")
