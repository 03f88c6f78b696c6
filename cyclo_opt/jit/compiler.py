"""numba's compiler, cut down for a kernel that calls hundreds of small functions.

Stock numba optimises each function and makes machine code of it, and does both again in every
caller up the chain. Here a function is only translated, and each kernel is optimised once.
"""

import gc
from collections.abc import Sequence
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core import compiler, utils
from numba.core.codegen import JITCodeLibrary

from cyclo_opt.frames import with_room

# These serve closures, `with`, `raise`, whole-array arithmetic, literal types, variables that
# change their type and the freeing of arrays, or only report.
_UNUSED_PASSES = {
    "WithLifting", "InlineClosureLikes", "RewriteSemanticConstants", "DeadBranchPrune",
    "RewriteDynamicRaises", "MakeFunctionToJitFunction", "FindLiterallyCalls", "LiteralUnroll",
    "LiteralPropagationSubPipelinePass", "NopythonRewrites", "NoPythonSupportedFeatureValidation",
    "IRLegalization", "DumpParforDiagnostics", "ReconstructSSA", "PreLowerStripPhis",
    "InlineOverloads",
}  # fmt: skip

_LONG = 400  # instructions, beside which a call costs nothing

# Each pass describes its arguments for a log, and a gearbox's record has 900 fields.
types.Record.__repr__ = cache(types.Record.__repr__)  # type: ignore[method-assign]

_call_type = types.Function.get_call_type
_OPERATORS = {*utils.OPERATORS_TO_BUILTINS, abs, min, max, bool, int, float}
_known_calls: dict[Any, Any] = {}


def _known_call_type(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
    """For each sum of two numbers, numba would first try all its rules for arrays again."""
    plain = all(isinstance(each, types.Number | types.Boolean) for each in arguments)
    if keywords or not plain or function.typing_key not in _OPERATORS:
        return _call_type(function, context, arguments, keywords)
    if (key := (function, context, *arguments)) not in _known_calls:
        _known_calls[key] = _call_type(function, context, arguments, keywords)
    return _known_calls[key]


types.Function.get_call_type = _known_call_type  # type: ignore[method-assign, assignment]


class _Translation(JITCodeLibrary):
    """The unoptimised code of one function, which runs only as part of a kernel."""

    codegen: Any = SimpleNamespace(set_env=lambda name, env: None)

    def add_ir_module(self, ir_module: Any) -> None:
        """LLVM would paste a long function into its only caller, and optimise it there again."""
        for function in ir_module.functions:
            length = sum(len(block.instructions) for block in function.blocks)
            if length > _LONG and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(ir_module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _get_module_for_linking(self) -> Any:
        """For a caller that stock numba compiles."""
        module = self._final_module.clone()
        _link(module, self._linking_libraries)
        return _optional(module)


def _link(module: Any, libraries: Sequence[Any]) -> None:
    """Add what the module calls in these libraries, and what that calls in turn."""
    found, waiting = dict[Any, None](), list(libraries)
    while waiting:
        if (library := waiting.pop()) not in found and isinstance(library, _Translation):
            waiting += library._linking_libraries
        found[library] = None
    if ours := [each._final_module.clone() for each in found if isinstance(each, _Translation)]:
        module.link_in(_optional(_joined(ours)))
    for each in found:
        if not isinstance(each, _Translation):
            module.link_in(each._get_module_for_linking(), preserve=True)


def _optional(module: Any) -> Any:
    """The linker then takes only the functions that are called."""
    for function in module.functions:
        if not function.is_declaration and function.linkage == llvm.Linkage.external:
            function.linkage = "linkonce_odr"
    return module


def _joined(modules: Sequence[Any]) -> Any:
    """By halves, as the linker reads all that it links into, each time."""
    if len(modules) == 1:
        return modules[0]
    first, second = _joined(modules[::2]), _joined(modules[1::2])
    first.link_in(second)
    return first


class _Program(JITCodeLibrary):
    """A kernel with all that it calls."""

    def finalize(self) -> None:
        _link(self._final_module, self._linking_libraries)
        self._linking_libraries.clear()
        # LLVM may then drop unused arguments and the checks for errors that cannot arise.
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr and "cyclo_opt" in function.name:
                function.linkage = "internal"
        super().finalize()

    def _optimize_final_module(self) -> None:
        """Without numba's first round, which prepares the pruning of reference counts."""
        made = self._codegen._module_pass_manager()
        passes, *builder = made if isinstance(made, tuple) else [made]  # numba 0.61 has no builder
        passes.run(self._final_module, *builder)


class _Lean(compiler.CompilerBase):
    library: Any

    def define_pipelines(self) -> list[Any]:
        state: Any = self.state
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        builder: Any = compiler.DefaultPassBuilder
        passes = builder.define_nopython_pipeline(state)
        passes.passes = [each for each in passes.passes if each[0].__name__ not in _UNUSED_PASSES]
        passes._ENFORCING = False
        return [passes]


class RoutineCompiler(_Lean):
    library = _Translation


class KernelCompiler(_Lean):
    library = _Program

    def compile_extra(self, func: Any) -> Any:
        collects = gc.isenabled()
        gc.disable()  # it makes millions of objects, most of which live until it ends
        try:
            return with_room(partial(super().compile_extra, func))
        finally:
            if collects:
                gc.enable()
