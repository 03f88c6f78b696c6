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
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from typing import TYPE_CHECKING, Any

from cyclo_opt.study.attempts import Failure, Outcomes, Progress
from cyclo_opt.study.jobs import can_fork, cost_of
from cyclo_opt.study.put_off import SELDOM_CALLED, put_off

if TYPE_CHECKING:
    from cyclo_opt.config.schema import Config, Scenario

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_TELL_EVERY = 0.1  # s


class Worker:
    """`process` is its own, or else that of the worker which it was forked from."""

    def __init__(self, pipe: Any, process: Any, *, owns_process: bool) -> None:
        self.pipe, self._process, self._owns_process = pipe, process, owns_process
        self._threads = 0

    def give(self, scenario: "Scenario") -> None:
        self.scenario = scenario
        self._send(scenario)

    def allow(self, threads: int) -> None:
        """A search that is under way takes them up too."""
        if threads != self._threads:
            self._threads = threads
            self._send(threads)

    def _send(self, message: "Scenario | int") -> None:
        with suppress(OSError):  # if it has died, `receive` finds out
            self.pipe.send(message)

    def receive(self) -> Any:
        """A share of progress or an outcome; None if it has died."""
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            return None

    def stop(self) -> None:
        """Any other ends when it next uses its pipe, or with us."""
        if self._owns_process:
            self._process.kill()  # it writes no file, so nothing is lost
            self._process.join()
        self.pipe.close()


def _started(count: int, configs: Sequence["Config"] = ()) -> list[Worker]:
    """One process, which imports the search and then forks as many more as are wanted."""
    forks = can_fork()
    context: Any = multiprocessing.get_context("fork" if forks else "spawn")
    ours, theirs = zip(*(context.Pipe() for _ in range(count)), strict=True)
    arguments = theirs, ours if forks else (), configs if forks else ()
    process = context.Process(target=_serve, args=arguments, daemon=True)
    with _interrupts_held(forks):
        process.start()
    for pipe in theirs:
        pipe.close()
    return [Worker(pipe, process, owns_process=pipe is ours[0]) for pipe in ours]


@contextmanager
def started_workers(scenarios: Sequence["Scenario"], count: int) -> Iterator[list[Worker]]:
    """They get ready while the caller does. Whatever the list holds at the end is stopped."""
    workers: list[Worker] = []
    configs = [each.config for each in scenarios]
    try:
        _compile_models(configs)
        while len(workers) < count:
            workers += _started(count - len(workers) if can_fork() else 1, configs)
        yield workers
    finally:
        while workers:
            workers.pop().stop()


def search_in_processes(
    scenarios: Sequence["Scenario"],
    workers: list[Worker],
    cores: int,
    meanwhile: Callable[[], None],
    progress: Progress,
) -> Outcomes:
    """The longest first. `meanwhile` is called as soon as every worker has one."""
    from cyclo_opt.search.found import Found

    def share_cores() -> None:
        for each in workers:
            each.allow(math.ceil(cores / len(workers)))

    waiting, retried = deque(sorted(scenarios, key=cost_of, reverse=True)), set[str]()
    share_cores()
    for worker in workers:
        worker.give(waiting.popleft())
    meanwhile()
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
                    workers.append(worker := _started(1)[0])
                share_cores()
            if waiting:
                worker.give(waiting.popleft())  # first, so that it works while we store
            if message is not None:
                yield message.front(scenario) if isinstance(message, Found) else message


def _compile_models(configs: Sequence["Config"]) -> None:
    """Once, and where the user is told of it. A forked worker need not even load them."""
    from cyclo_opt.cycloid.evaluator import Evaluator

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


def _serve(pipes: Sequence[Any], parents_ends: Sequence[Any], configs: Sequence["Config"]) -> None:
    """The life of a worker for each pipe. Ctrl-C is for the parent, which stops us."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A search uses one BLAS thread, so a pool of them would only slow the start.
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    logging.getLogger("cyclo_opt").handlers.clear()  # the terminal is the parent's
    from cyclo_opt.search import optimise

    # A later SciPy may need more of these as it loads. The search then imports them as usual.
    with suppress(Exception), put_off(SELDOM_CALLED):
        optimise.get_ready(configs)
    gc.freeze()  # a collection would make a forked worker copy all that it shares
    pipe = next((each for each in pipes[1:] if not os.fork()), pipes[0])
    for other in {*pipes, *parents_ends} - {pipe}:
        other.close()
    threading.Thread(target=_die_with_parent, daemon=True).start()
    _take_orders(pipe)


def _take_orders(pipe: Any) -> None:
    from cyclo_opt.jit.threads import limit_threads
    from cyclo_opt.search import optimise

    last_told = time.monotonic()

    def use(threads: int) -> None:
        if "NUMBA_NUM_THREADS" not in os.environ:
            limit_threads(threads)

    def tell(done: float) -> None:
        nonlocal last_told
        if time.monotonic() >= last_told + _TELL_EVERY:
            last_told = time.monotonic()
            pipe.send(float(done))
            while pipe.poll():  # no scenario comes before this one is answered
                use(pipe.recv())

    with suppress(EOFError, OSError):
        while True:
            while isinstance(scenario := pipe.recv(), int):
                use(scenario)
            try:
                outcome: Any = optimise.search(scenario, tell)
            except Exception as error:
                outcome = Failure.of(scenario.name, error)
            pipe.send(outcome)


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
