"""Keeps a command from loading what it never uses."""

import importlib.util
import sys


def put_off_numpy_tools() -> None:
    """SciPy copies every name of NumPy, which would load a Fortran parser and a test framework."""
    import numpy

    for tool in ("f2py", "testing"):
        name = f"numpy.{tool}"
        if name not in sys.modules and (spec := importlib.util.find_spec(name)) and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[name] = vars(numpy)[tool] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
