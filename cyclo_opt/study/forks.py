"""Plain Python work on all cores, in copies of this process, where those are safe."""

import os
import pickle
import signal
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import IO, Any

from cyclo_opt.study.jobs import can_fork

_LEAST_SHARE = 8  # tasks, of some hundredths of a second, that pay for a copy


def map_in_forks(work: Callable[[Any], Any], tasks: Sequence[Any], cores: int) -> list[Any]:
    """As `map`. What a copy fails to deliver is done here, so any error is raised here too."""
    count = max(min(cores, len(tasks) // _LEAST_SHARE), 1) if can_fork() else 1
    results: list[Any] = [None] * len(tasks)
    with ExitStack() as stack:
        pipes = [_begun(work, tasks[share::count], stack) for share in range(1, count)]
        for share, pipe in enumerate([None, *pipes]):
            results[share::count] = _delivered(pipe) or list(map(work, tasks[share::count]))
    return results


def _begun(work: Callable[[Any], Any], tasks: Sequence[Any], stack: ExitStack) -> IO[bytes] | None:
    reading, writing = os.pipe()
    with os.fdopen(writing, "wb") as outlet:
        pipe = stack.enter_context(os.fdopen(reading, "rb"))
        try:
            copy = os.fork()
        except OSError:
            return None
        if not copy:
            try:
                pipe.close()
                pickle.dump(list(map(work, tasks)), outlet)
                outlet.flush()
            finally:
                os._exit(0)
    stack.callback(os.waitpid, copy, 0)
    stack.callback(os.kill, copy, signal.SIGKILL)
    return pipe


def _delivered(pipe: IO[bytes] | None) -> Any:
    with suppress(EOFError, pickle.UnpicklingError):
        return pipe and pickle.load(pipe)
