"""What happens while a kernel compiles: the user is told, and a second core does the others."""

import dis
import logging
import math
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from inspect import isfunction, ismodule
from pathlib import Path
from typing import Any

from numba.core import event

from cyclo_opt.jit.threads import thread_count

log = logging.getLogger(__name__)

_PACKAGE = __name__.partition(".")[0]
_WAITS = {
    "cycloid": ("model of the stage", "about five seconds"),
    "contact": ("elastic model", "a few seconds"),
    "machine": ("model of the whole gearbox", "about half a minute"),
    "search": ("search", "a few seconds"),
}
_LONGEST = f"{_PACKAGE}.machine.kernel"  # it takes as long as all the others twice over
_OTHERS = f"{_PACKAGE}.search.compiling"  # the program that compiles those
_MATHS = f"{_PACKAGE}.jit.maths"
_NOTICE_EVERY = 4.0  # s
_MANY = 100  # functions


class FirstUse(event.Listener):
    """numba fires these events only when the cache misses, and for one kernel at a time."""

    def __init__(self, is_kept: Callable[[Path], object]) -> None:
        """`is_kept` says whether the kernels of a folder of sources can be cached."""
        self._is_kept, self._told = is_kept, set[str]()
        self._beside: subprocess.Popen[bytes] | None = None
        self._left, self._count, self._next_notice = set[Any](), 0, math.inf

    def on_start(self, started: Any) -> None:
        if not (function := _kernel_of(started)):
            return
        self._left = called_by(function)
        self._count, self._next_notice = len(self._left), time.monotonic() + _NOTICE_EVERY
        is_kept = self._is_kept(Path(function.__code__.co_filename).parent)
        if function.__module__ == _LONGEST and is_kept:
            self._beside = _start_beside()
        if (package := function.__module__.split(".")[1]) in self._told:
            return
        self._told.add(package)
        if is_kept:
            what, wait = _WAITS[package]
            log.info(f"Compiling the {what}. It takes {wait}, the first time only.")
        else:
            log.warning(
                "Compiling, as on every run: no folder can hold the compiled code. "
                "Set NUMBA_CACHE_DIR to a writable one."
            )

    def on_end(self, ended: Any) -> None:
        if not _kernel_of(ended):
            self._tell_progress(ended.data["dispatcher"].py_func)
            return
        self._next_notice = math.inf
        if self._beside:
            beside, self._beside = self._beside, None
            try:
                if ended.data["dispatcher"].overloads:  # or else it was interrupted
                    beside.wait()
            finally:
                beside.kill()
                beside.wait()

    def _tell_progress(self, done: Any) -> None:
        if done not in self._left:
            return
        self._left.remove(done)
        if not self._left and self._count > _MANY:
            log.info("Compiling: the last step, which takes a quarter of the time.")
        elif time.monotonic() > self._next_notice:
            self._next_notice = time.monotonic() + _NOTICE_EVERY
            log.info(f"Compiling: {self._count - len(self._left)} of {self._count} functions.")


def called_by(kernel: Any) -> set[Any]:
    """The functions of ours that it reaches, but for those that numba pastes into their callers."""
    found, waiting = set[Any](), [kernel]
    while waiting:
        used = _globals_of(waiting.pop())
        new = {each for each in used if isfunction(each) and _is_ours(each)} - found
        found |= new
        waiting += new
    return {each for each in found if not hasattr(each, "py_func")}


def _globals_of(function: Any) -> Iterator[Any]:
    """Those that it names, also through a module. A record's field may be named like one."""
    value = None
    for step in dis.get_instructions(function):
        if step.opname == "LOAD_GLOBAL":
            value = function.__globals__.get(step.argval)
        elif step.opname != "EXTENDED_ARG":
            is_member = ismodule(value) and step.opname in ("LOAD_ATTR", "LOAD_METHOD")
            value = vars(value).get(step.argval) if is_member else None
        yield value


def _is_ours(function: Any) -> bool:
    """Those of `maths` are never compiled as they stand."""
    return bool(function.__module__.startswith(f"{_PACKAGE}.") and function.__module__ != _MATHS)


def _kernel_of(compiling: Any) -> Any:
    dispatcher = compiling.data["dispatcher"]
    is_kernel = dispatcher.targetoptions.get("nogil") and _is_ours(dispatcher.py_func)
    return dispatcher.py_func if is_kernel else None


def _start_beside() -> subprocess.Popen[bytes] | None:
    """If it cannot start, or fails, each kernel is compiled here when it is first called."""
    # In a program that embeds Python, such as a CAD system, the executable is that program.
    if thread_count() > 1 and Path(sys.executable or "").name.lower().startswith("python"):
        code = f"import sys; sys.path[:] = sys.argv[1:]; import {_OTHERS} as m; m.compile_others()"
        quiet = subprocess.DEVNULL
        with suppress(OSError):
            command = [sys.executable, "-c", code, *map(str, sys.path)]
            return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    return None
