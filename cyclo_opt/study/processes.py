"""Scenarios spread over local processes.

The standard pools break whole, or hang, when a worker is killed. Here each worker has a pipe of
its own, so a death is traced to one scenario and costs only that one a second try.
"""

import gc
import logging
import math
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, Any

from cyclo_opt.study.attempts import Failure, Outcomes, Progress, attempt
from cyclo_opt.study.interrupts import noticing_interrupts
from cyclo_opt.study.jobs import can_fork

if TYPE_CHECKING:
    from cyclo_opt.config.schema import Scenario

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_PROGRESS_STEP = 0.05


class _Worker:
    def __init__(self, threads: int) -> None:
        self.threads, forks = threads, can_fork()
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end, threads), daemon=True)
        with _interrupts_held(forks):
            self.process.start()
        far_end.close()

    def give(self, scenario: "Scenario") -> None:
        self.scenario = scenario
        with suppress(OSError):  # if it has died, `receive` finds out
            self.pipe.send(scenario)

    def receive(self) -> Any:
        """A share of progress or an outcome; None if it has died."""
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            return None

    def stop(self) -> None:
        self.process.kill()  # it writes no file, so nothing is lost
        self.process.join()
        self.pipe.close()


@contextmanager
def started_workers(
    scenarios: Sequence["Scenario"], jobs: int, cores: int
) -> Iterator[list[_Worker]]:
    """Whatever the list holds at the end is stopped."""
    workers: list[_Worker] = []
    try:
        with noticing_interrupts():
            # A forked worker inherits the models. Any other starts while they compile, and then
            # finds them in the cache.
            if forks := can_fork():
                import cyclo_opt.search.optimise  # noqa: F401

                _compile_models(scenarios)
            for _ in range(min(jobs, len(scenarios))):
                workers.append(_Worker(math.ceil(cores / jobs)))
            if not forks:
                _compile_models(scenarios)
        yield workers
    finally:
        for worker in workers:
            worker.stop()


def search_in_processes(
    scenarios: Sequence["Scenario"], progress: Progress, workers: list[_Worker]
) -> Outcomes:
    waiting, retried = deque(scenarios), set[str]()
    for worker in workers:
        worker.give(waiting.popleft())
    while workers:
        ready = wait([worker.pipe for worker in workers])
        for worker in [each for each in workers if each.pipe in ready]:
            message, scenario = worker.receive(), worker.scenario
            if isinstance(message, float):
                progress(scenario.name, message)
                continue
            if message is None and scenario.name not in retried:
                retried.add(scenario.name)
                waiting.appendleft(scenario)
            elif message is None:
                yield Failure(scenario.name, "its process died twice, perhaps out of memory")
            if message is None or not waiting:
                worker.stop()
                workers.remove(worker)
                if waiting:
                    workers.append(worker := _Worker(worker.threads))
            if waiting:
                worker.give(waiting.popleft())  # first, so that it works while we store
            if message is not None:
                yield message


def _compile_models(scenarios: Sequence["Scenario"]) -> None:
    from cyclo_opt.cycloid.evaluator import Evaluator

    configs = [scenario.config for scenario in scenarios]
    with suppress(Exception):  # the scenario's own attempt will report it
        if whole := next((each for each in configs if each.searches_gearboxes), None):
            import numpy as np

            from cyclo_opt.search.gearbox.problem import GearboxProblem

            problem = GearboxProblem(whole.for_search())
            problem.score(np.full((1, problem.sides), 0.5))
        else:
            Evaluator(configs[0].stage())([40.0, 1.0, 2.0, 30.0, 0.5])


@contextmanager
def _interrupts_held(forks: bool) -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot make it print a traceback as it starts."""
    if sys.platform == "win32":
        yield
        return
    if not forks:
        resource_tracker.ensure_running()  # starting it would clear the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, threads: int) -> None:
    """A worker's life. Ctrl-C is for the parent, which stops us."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # a collection would make a forked worker copy all that it shares
    threading.Thread(target=_die_with_parent, daemon=True).start()
    # A search uses one BLAS thread, so a pool of them would only slow the start.
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    logging.getLogger("cyclo_opt").handlers.clear()  # the terminal is the parent's
    import cyclo_opt.search.optimise  # noqa: F401 (while the parent compiles)
    from cyclo_opt.jit.threads import limit_threads

    if "NUMBA_NUM_THREADS" not in os.environ:
        limit_threads(threads)
    told = 0.0

    def tell(name: str, done: float) -> None:
        nonlocal told
        if abs(done - told) >= _PROGRESS_STEP:
            pipe.send(told := float(done))

    with suppress(EOFError, OSError):
        while True:
            pipe.send(attempt(pipe.recv(), tell))


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
