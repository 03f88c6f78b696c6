"""The search of a stage alone: NSGA-II, and then the polish."""

from collections.abc import Callable
from typing import Any

import moocore
import numpy as np

from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.constraints import violations
from cyclo_opt.quantities import VARIABLES
from cyclo_opt.search.history import History
from cyclo_opt.search.nsga2 import Generation, evolve
from cyclo_opt.search.polish import polish
from cyclo_opt.search.problem import DesignProblem


def search_stages(config: Config, progress: Callable[[float], None]) -> dict[str, Any]:
    """The fields of a `Found`."""
    settings = config.optimiser
    problem = DesignProblem(config)
    history = History(settings.generations)
    share = 0.5 if settings.polish else 1.0  # of the work, for NSGA-II

    def observe(generation: Generation) -> None:
        history.add(generation)
        progress(share * len(history.feasible) / settings.generations)

    if len(problem.free):
        last = evolve(problem, settings.population, settings.generations, settings.seed, observe)
        points = last.points
        if settings.polish:
            points = polish(problem, points, settings.seed, lambda done: progress((1 + done) / 2))
    else:
        points = np.empty((1, 0))

    scores = problem.score(points)
    fewest_misses = np.lexsort((scores.violation, (scores.slacks < 0).sum(axis=1)))[:1]
    nearest = problem.designs(points[fewest_misses])[0]
    points, costs = points[scores.feasible], scores.costs[scores.feasible]
    if len(points):
        best = moocore.is_nondominated(costs)
        points, costs = points[best], costs[best]

    obstacles: list[str] = []
    if not len(points):
        obstacles = violations(problem.evaluator.one(nearest), config.constraints())
        obstacles = obstacles or ["an objective is undefined for it"]
    return {
        "designs": problem.designs(points),
        "history": history.columns(config.objectives, settings.population, costs),
        "nearest": None if len(points) else dict(zip(VARIABLES, nearest.tolist(), strict=True)),
        "obstacles": tuple(obstacles),
    }
