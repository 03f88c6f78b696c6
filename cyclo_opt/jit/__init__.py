"""How numba compiles our kernels, and where it keeps them between runs."""

import dis
import hashlib
import os
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

from cyclo_opt.jit.compiler import KernelCompiler, RoutineCompiler
from cyclo_opt.jit.first_use import FirstUse
from cyclo_opt.jit.loading import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
# What compiled code can draw on, in the order of import: a kernel uses those up to its own.
_COMPILED = (
    "jit/*.py", "quantities.py", "catalogue/*.py", "mechanics/*.py", "cycloid/*.py",
    "contact/*.py", "machine/*.py",
)  # fmt: skip
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_jitable = partial(register_jitable, **_OPTIONS, pipeline_class=RoutineCompiler)
# For `numba.extending.overload`, where compiled code has a form of its own
PASTED: dict[str, Any] = {
    "strict": False,
    "jit_options": _OPTIONS | {"pipeline_class": RoutineCompiler, "forceinline": True},
}
_LOOPS = {code for name, code in dis.opmap.items() if "BACKWARD" in name}  # of Python's bytecode


def formula(function: Function) -> Function:
    """Mark a function that kernels may call. Called from Python it stays plain NumPy."""
    # Inlined, so that the loop around it vectorises. No fastmath: a design's result is then
    # the same to the last bit wherever it stands in a population.
    if _LOOPS.isdisjoint(function.__code__.co_code[::2]):
        # numba pastes a function so marked into its caller, and saves compiling it apart.
        vars(function).update(targetoptions={"inline": "always"}, py_func=function)
    return _jitable(forceinline=True)(function)


def routine(function: Function) -> Function:
    """Mark a function of one design that kernels may call. It is compiled once, not pasted in."""
    # It may make no array: without numba's reference counts it compiles and runs much faster.
    return _jitable()(function)


def summing(function: Function) -> Function:
    """As `routine`, for sums and maxima, which may be taken in any order."""
    flags = {"reassoc", "nsz", "contract"}
    return _jitable(fastmath=flags)(function)


def kernel(function: Function) -> Function:
    """Compile an entry point on first use, cache it on disk, and release the GIL while it runs.

    Like a `routine` it may make no array, so its caller brings any scratch space.
    """
    options: Any = _OPTIONS | {"nogil": True, "pipeline_class": KernelCompiler}
    compiled = numba.njit(**options)(function)
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    if folder and compiled is not function:  # with NUMBA_DISABLE_JIT=1 it stays as it is
        compiled._cache = KernelCache(function, folder)
    return cast(Function, compiled)


def sources_of(folder: Path) -> list[Path]:
    """Every file whose change could change a kernel in `folder`."""
    sources = []
    for pattern in _COMPILED:
        if (_ROOT / pattern).parent == folder:
            break
        sources += sorted(_ROOT.glob(pattern))
    return sources + sorted(folder.glob("*.py"))


@cache
def _cache_folder(source_folder: Path) -> Path | None:
    """The first writable home for compiled code, in a folder named after the sources.

    numba notices changes only in a kernel's own file, not in the formulas that it calls.
    """
    digest = hashlib.sha256()
    for source in sources_of(source_folder):
        digest.update(source.read_bytes())
    homes = (
        os.environ.get("NUMBA_CACHE_DIR"),
        platformdirs.user_cache_dir("cyclo-opt", appauthor=False),
        str(source_folder / "__pycache__"),
    )
    for home in filter(None, homes):
        folder = Path(home, f"kernels-{digest.hexdigest()[:16]}")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile, which on Windows retries without end where writing is denied.
            probe = folder / f".probe-{os.urandom(8).hex()}"
            probe.touch(exist_ok=False)
            probe.unlink()
        except OSError:
            continue
        return folder
    return None


event.register("numba:compile", FirstUse(_cache_folder))
