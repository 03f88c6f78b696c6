"""Sets a command's process up for speed. The Python interface leaves its caller's as it is."""

import importlib.util
import os
import sys
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # glibc's malloc.h


def start_no_idle_threads() -> None:
    """NumPy and pyarrow start some as they load, and with those no worker could be forked."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("JE_ARROW_MALLOC_CONF", "background_thread:false")


def seek_no_plugins() -> None:
    """pydantic would read the list of every installed package."""
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")


def keep_freed_memory() -> None:
    """glibc would hand each round's arrays back to the system, and ask for them again."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):  # another C library
            import ctypes

            set_option = ctypes.CDLL(None).mallopt
            set_option(_M_MMAP_THRESHOLD, 2**25)
            set_option(_M_TRIM_THRESHOLD, 2**26)


def put_off_numpy_tools() -> None:
    """SciPy copies every name of NumPy, which would load a Fortran parser and a test framework."""
    import numpy

    for tool in ("f2py", "testing"):
        name = f"numpy.{tool}"
        if name not in sys.modules and (spec := importlib.util.find_spec(name)) and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[name] = vars(numpy)[tool] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
