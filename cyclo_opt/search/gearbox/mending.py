"""The checks that are too slow for the loop, run on the front. What fails is made stronger."""

from collections.abc import Callable
from contextlib import closing
from copy import copy
from functools import partial
from typing import Any

import moocore
import numpy as np

from cyclo_opt.jit.threads import in_threads
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.slow_checks import QUICK_TWINS, slow_checks
from cyclo_opt.search.gearbox.polish import Polish, Progress, best_cover
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored, joined

# The margins demanded of the quick criteria, one try after another
_RESERVES = (0.02, 0.05, 0.1, 0.17, 0.26, 0.38, 0.5, 0.65, 0.8)
_ROUNDS, _MOST_ROUNDS, _STEPS_PER_DESIGN, _LEAST_BATCH = 12, 60, 10, 150


def sound_front(
    polish: Polish, count: int, progress: Progress = lambda done: None
) -> tuple[Scored, set[str]]:
    """Up to `count` designs that stand for the polish's front and pass the slow checks too.

    Where some fail, the front is polished again with more margin on the quick criteria behind
    those checks, and their places are filled from that. The names are those of the slow checks
    that still failed at the last try.
    """
    problem, checked = polish.problem, 0
    sound, blamed = polish.front.take(slice(0)), set[str]()

    def tick() -> None:
        nonlocal checked
        checked += 1
        progress(checked / (checked + 0.5 * count))

    for reserve in (*_RESERVES, None):
        if not polish.front.size:
            break
        offered = joined(sound, polish.kept())
        designs = offered.take(best_cover(offered.costs, count, sound.size)[sound.size :])
        failing = _failing(problem, designs, tick)
        passes = np.array([not names for names in failing], dtype=bool)
        sound = joined(sound, designs.take(passes))
        sound = sound.take(moocore.is_nondominated(sound.costs)) if sound.size else sound
        if passes.all():
            return sound, set()
        blamed.update(*failing)
        if reserve is not None:
            stricter = copy(problem)
            stricter.reserves = reserve * _criteria_behind(problem, blamed)
            seen = stricter.scored(joined(designs, polish.elites).genes)
            batch = max(_STEPS_PER_DESIGN * int((~passes).sum()), _LEAST_BATCH)
            polish = Polish(stricter, seen, polish.random).run(_ROUNDS, batch, start=0.4)
            if not sound.size:  # to stop here would be to say that nothing fits
                polish.run(_MOST_ROUNDS, batch, until_passing=True)
    return sound, blamed


def _failing(problem: GearboxProblem, designs: Scored, tick: Callable[[], None]) -> list[list[str]]:
    """For each design, the names of the slow checks that it fails."""
    boxes, failing = problem.boxes(designs.genes), []
    check = partial(slow_checks, problem.model, boxes)
    with closing(in_threads(check, range(designs.size))) as results:
        for checks in results:
            failing.append([each.name for each in checks if not each.passed])
            tick()
    return failing


def _criteria_behind(problem: GearboxProblem, slow: set[str]) -> Any:
    """The quick twin of each slow check or, where one has none, all that the load governs."""
    names = problem.model.criteria
    behind = {QUICK_TWINS.get(name, name) for name in slow}
    if not behind <= set(names):
        # The model cuts a length to what is needed, so no design has a margin on one.
        behind |= {n for n, each in CRITERIA.items() if each.basis != "size" and each.unit != "mm"}
    return np.array([name in behind for name in names])
