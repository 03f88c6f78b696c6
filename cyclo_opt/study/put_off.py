"""Spares a search the modules that its libraries import and a search seldom calls."""

import importlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

PYMOOS_UNUSED = ("scipy.spatial", "scipy.spatial.distance")
SELDOM_CALLED = (*PYMOOS_UNUSED, "scipy.fft", "scipy.special")


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)

        def call(*arguments: Any, **keywords: Any) -> Any:
            if sys.modules.get(self.__name__) is self:
                del sys.modules[self.__name__]
            return getattr(importlib.import_module(self.__name__), name)(*arguments, **keywords)

        return call


@contextmanager
def put_off(modules: Iterable[str]) -> Iterator[None]:
    """What the block imports from these modules is loaded when it is first called.

    It can only be called, so this is for the command and its workers, not for a caller's process.
    """
    stand_ins = {name: _StandIn(name) for name in modules if name not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for name, stand_in in stand_ins.items():
            if sys.modules.get(name) is stand_in:
                del sys.modules[name]
