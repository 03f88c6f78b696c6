"""Keeps compiled kernels on disk, and loads them without setting up numba's compiler."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core import caching
from numba.core.runtime.nrt import rtsys
from numba.np import numpy_support

# numba works out the type of a gearbox's 900 fields afresh, several times before a first call.
# Equal dtypes may differ in whether they are aligned.
_record_type = numpy_support.from_struct_dtype
_known_type = cache(lambda dtype, is_aligned: _record_type(dtype))
numpy_support.from_struct_dtype = lambda dtype: _known_type(dtype, dtype.isalignedstruct)
numpy_support.as_struct_dtype = cache(numpy_support.as_struct_dtype)


class _MachineCode(caching.CompileResultCacheImpl):
    def reduce(self, cres: Any) -> Any:
        """numba also stores the LLVM code, which is slow to read and only says what is defined."""
        (name, kind, (code, _)), *rest, environments = super().reduce(cres)
        # One that holds nothing would only make numba import the module that it came from.
        rest.append(tuple(each for each in environments if each.consts))
        entry = cres.fndesc.llvm_cpython_wrapper_name
        names = llvm.parse_assembly(f'define void @"{entry}"() {{ ret void }}')
        return (name, kind, (code, names.as_bitcode())), *rest

    def rebuild(self, target_context: Any, payload: Any) -> Any:
        (_, _, (code, _)), *_ = payload
        if b"NRT_" in code:  # it calls numba's reference counting, which is compiled on the spot
            rtsys.initialize(target_context)
        return super().rebuild(target_context, payload)


class KernelCache(caching.FunctionCache):
    """One kernel's place in `folder`."""

    _impl_class = _MachineCode

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        config: Any = numba.config
        users_folder, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        # numba keeps a subfolder for each place of installation. Ours is named after the sources,
        # so every copy of them can share it.
        locator: Any = caching._CacheLocator
        by_place = vars(locator)["get_suitable_cache_subpath"]
        locator.get_suitable_cache_subpath = staticmethod(lambda source: "compiled")
        try:
            super().__init__(function)
        finally:
            config.CACHE_DIR, locator.get_suitable_cache_subpath = users_folder, by_place

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Stock numba first imports all that it could compile, which takes half a second."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)
