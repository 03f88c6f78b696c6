"""From a scenario to its front."""

from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import moocore
import numpy as np

from cyclo_opt.config.schema import Config, Scenario
from cyclo_opt.cycloid.constraints import violations
from cyclo_opt.quantities import VARIABLES
from cyclo_opt.search.blas import one_blas_thread
from cyclo_opt.search.found import Found
from cyclo_opt.search.history import History
from cyclo_opt.search.nsga2 import Generation, evolve
from cyclo_opt.search.polish import polish
from cyclo_opt.search.problem import DesignProblem
from cyclo_opt.version import __version__, model_digest

if TYPE_CHECKING:
    from cyclo_opt.search.front import Front


@cache
def numeric_versions() -> dict[str, str]:
    """The versions of everything that a front's numbers depend on."""
    packages = ("numpy", "numba", "scipy", "pymoo", "moocore", "pandas", "pyarrow")
    ours = {"cyclo-opt": __version__, "model": model_digest()}
    return ours | {name: version(name) for name in packages}


def find_front(
    scenario: Scenario, progress: Callable[[float], None] = lambda done: None
) -> "Front":
    """Search one scenario. `progress` is told the share that is done."""
    return search(scenario, progress).front(scenario)


def get_ready(for_gearboxes: bool) -> None:
    """Do now what every process forked from this one would otherwise do for itself."""
    with one_blas_thread():
        numeric_versions()
    if for_gearboxes:
        import cyclo_opt.search.gearbox.search  # noqa: F401


@one_blas_thread()
def search(scenario: Scenario, progress: Callable[[float], None]) -> Found:
    config = scenario.config
    if not config.searches_gearboxes:
        return Found(numeric_versions(), **_search_stages(config, progress))
    # Imported here, so that a stage search never loads the model of the whole gearbox
    from cyclo_opt.search.gearbox.search import search_gearboxes

    return Found(numeric_versions(), **search_gearboxes(config.for_search(), progress))


def _search_stages(config: Config, progress: Callable[[float], None]) -> dict[str, Any]:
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
