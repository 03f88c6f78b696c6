"""Room on Python's stack for code that recurses deeply, as imports and numba's compiler do."""

from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def with_room(work: Callable[[], Result]) -> Result:
    """Call it.

    CPython keeps frames in blocks of 16 kB, and asks the system for one whenever a call crosses
    the end of the last. This frame is so large that its block has half a megabyte to spare.
    """
    return work()


with_room.__code__ = with_room.__code__.replace(co_stacksize=2**16)
