"""What every benchmark is made of: timings, and figures held against targets."""

import math
import multiprocessing
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from cyclo_opt.study.jobs import usable_cores

ROOT = Path(__file__).parent.parent
MOTORCYCLE = ROOT / "configs" / "motorcycle.yaml"
EXAMPLES = ROOT / "cyclo_opt" / "config" / "examples"
STAGES_ONLY = ("--set", "scenarios.buildable=null")
CYCLO_OPT = (sys.executable, "-m", "cyclo_opt")
_MOST_NOISE = 0.25  # however noisy the machine, a greater miss fails


@dataclass(frozen=True)
class Timing:
    """A time, or a ratio of times. `noise` is the share by which it may be off."""

    value: float
    noise: float = 0.0

    @classmethod
    def of(cls, seconds: Sequence[float]) -> "Timing":
        """The best of some repeats. Its noise is how far their median lies above it.

        >>> Timing.of([2.0, 2.5, 9.0])
        Timing(value=2.0, noise=0.25)
        """
        return cls(min(seconds), statistics.median(seconds) / min(seconds) - 1)

    def __truediv__(self, other: "Timing | float") -> "Timing":
        other = other if isinstance(other, Timing) else Timing(other)
        return Timing(self.value / other.value, math.hypot(self.noise, other.noise))


@dataclass(frozen=True)
class Figure:
    """A measured value, and the target that fails the suite if it is missed beyond the `noise`.

    A `goal` is a lower value that is wanted and that the suite only reports on.

    >>> [Figure("", 1.5, at_least=1.6, noise=each).verdict for each in (0.1, 0.01)]
    ['MISSED, within noise', 'FAILED']
    >>> Figure("", 1.0, at_most=1.25, goal=0.65).verdict
    'met; goal MISSED'
    """

    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None
    goal: float | None = None
    noise: float = 0.0
    detail: str = ""
    is_timed: bool = False
    earlier: tuple[float, ...] = ()  # values that failed, before this one was measured

    @classmethod
    def timed(cls, name: str, timing: Timing, **more: Any) -> "Figure":
        return cls(name, timing.value, noise=timing.noise, is_timed=True, **more)

    def after(self, failed: "Figure") -> "Figure":
        return replace(self, earlier=(*failed.earlier, failed.value))

    def _within(self, allowance: float) -> bool:
        low, high = self.at_least, self.at_most
        return (low is None or self.value >= low / allowance) and (
            high is None or self.value <= high * allowance
        )

    @property
    def failed(self) -> bool:
        return not self._within(1 + min(self.noise, _MOST_NOISE))

    @property
    def verdict(self) -> str:
        said = []
        if (self.at_least, self.at_most) != (None, None):
            missed = "FAILED" if self.failed else "MISSED, within noise"
            said.append("met" if self._within(1) else missed)
        if self.goal is not None:
            said.append("goal met" if self.value <= self.goal else "goal MISSED")
        return "; ".join(said)


def best_times(*tasks: Callable[[], object], repeats: int) -> list[Timing]:
    """Each task's best time in seconds. They take turns, so that noise hits all alike."""
    seconds: list[list[float]] = [[] for _ in tasks]
    for _ in range(repeats):
        for task, own in zip(tasks, seconds, strict=True):
            start = time.perf_counter()
            task()
            own.append(time.perf_counter() - start)
    return [Timing.of(each) for each in seconds]


def _one_thread() -> None:
    import numba

    numba.set_num_threads(1)
    threadpool_limits(1)


def workers() -> ProcessPoolExecutor:
    """A process for each core, for figures that are not timed."""
    return ProcessPoolExecutor(
        usable_cores(), multiprocessing.get_context("spawn"), initializer=_one_thread
    )


@dataclass(frozen=True)
class Process:
    seconds: float
    peak_megabytes: float
    output: str


# A child inherits its parent's peak memory, so a small process in between starts and measures it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stderr=sys.stdout)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - start, peak, file=sys.stderr)
sys.exit(status)
"""


def run_process(
    command: Sequence[object], environment: Mapping[str, str] | None = None, status: int = 0
) -> Process:
    """Run a command to its end, which must have this status."""
    done = subprocess.run(
        [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)],
        cwd=ROOT,
        # An installed package has its bytecode, so a warm command should find it here too.
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "", **(environment or {})},
        capture_output=True,
        text=True,
    )
    if done.returncode != status:
        raise RuntimeError(f"{command} ended with status {done.returncode}:\n{done.stdout}")
    seconds, peak = map(float, done.stderr.split())
    return Process(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), done.stdout)
