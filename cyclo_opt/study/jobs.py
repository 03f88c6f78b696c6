"""How many processes a study deserves."""

import math
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # a worker imports this file, and sets its thread counts before NumPy loads
    from cyclo_opt.config.schema import Scenario

# Costs in units of one worker's start-up. A faster machine shortens all of them alike.
_PER_GENERATION, _PER_EVALUATION, _PER_POLISHED_DESIGN = 7e-4, 6e-6, 2.5e-3
# Of a gearbox search: its slow checks, and its polish for each member and generation
_GEARBOX_OVERHEAD, _PER_GEARBOX_MEMBER = 3.0, 2e-4
_FORKED_START_UP = 0.1  # it has nothing to import
# A worker is worth starting if it has this many start-ups of work to do.
_WORK_PER_WORKER = 1.5
_MAX_JOBS = 60 if sys.platform == "win32" else 256  # Windows cannot wait on more pipes
_CPU_QUOTA, _THREADS = Path("/sys/fs/cgroup/cpu.max"), Path("/proc/self/task")


def usable_cores() -> int:
    """The cores that this process may run on, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        cores = min(cores, math.ceil(quota / period))
    return cores


def can_fork() -> bool:
    """Whether a copy of this process is safe: only on Linux, and with no second thread."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(_THREADS.iterdir())) == 1
    return False


def worker_count(
    scenarios: Sequence["Scenario"], asked: int | None, cores: int, forks: bool = False
) -> int:
    """With none, the calling process searches. One worker spares it the wait for its imports."""
    count = asked
    if count is None:
        start_up = _FORKED_START_UP if forks else 1.0
        work = [cost_of(scenario) / start_up for scenario in scenarios]
        # One long scenario and a few short ones gain nothing.
        pays = sum(work) - max(work, default=0) > 1
        count = min(cores, int(sum(work) / _WORK_PER_WORKER)) if pays else 1
    if (count := min(count, len(scenarios), _MAX_JOBS)) > 1:
        return count
    return int(bool(scenarios) and forks and cores > 1 and asked != 1)


def cost_of(scenario: "Scenario") -> float:
    config, settings = scenario.config, scenario.config.optimiser
    if config.searches_gearboxes:
        return _GEARBOX_OVERHEAD + settings.generations * settings.population * _PER_GEARBOX_MEMBER
    search = settings.generations * (_PER_GENERATION + settings.population * _PER_EVALUATION)
    return search + settings.polish * settings.population * _PER_POLISHED_DESIGN
