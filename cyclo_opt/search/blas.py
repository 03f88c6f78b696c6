"""One BLAS thread for a search: with more, SLSQP rounds differently and finds another front."""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

_guard, _limit = threading.Lock(), ExitStack()
_searches, _limited = 0, set[Any]()


@cache
def _libraries(with_scipy: bool) -> Any:
    """Those that are loaded. SciPy brings a BLAS of its own."""
    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Of the libraries that are loaded by now.

    The limit is the whole process's, so it is lifted when the last search in any thread ends.
    """
    global _searches
    with _guard:
        libraries = _libraries("scipy.linalg" in sys.modules)
        if libraries not in _limited:
            _limited.add(libraries)
            _limit.enter_context(libraries.limit(limits=1, user_api="blas"))
        _searches += 1
    try:
        yield
    finally:
        with _guard:
            _searches -= 1
            if not _searches:
                _limit.close()
                _limited.clear()
