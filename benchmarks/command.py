"""Whole commands, warm, against a process that runs stock pymoo on a trivial function."""

import sys
import tempfile

from benchmarks.measure import (
    CYCLO_OPT,
    EXAMPLES,
    MOTORCYCLE,
    STAGES_ONLY,
    Figure,
    Timing,
    best_times,
    run_process,
)

# The same code's ratios have differed by 19 to 30% between machines, which no repeat shows.
_BETWEEN_MACHINES = 0.25

_STOCK_NSGA2 = """
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

class Trivial(Problem):
    def _evaluate(self, x, out):
        out["F"] = np.column_stack([(x**2).sum(axis=1), ((x - 1) ** 2).sum(axis=1)])

minimize(Trivial(n_var=5, n_obj=2, xl=0.0, xu=1.0), NSGA2(pop_size=200), ("n_gen", 200), seed=1)
"""


def run(*arguments: object) -> None:
    """Into a new folder, or it would reuse its fronts."""
    with tempfile.TemporaryDirectory() as folder:
        run_process([*CYCLO_OPT, "run", *arguments, "--out", folder, "--no-open"])


def measure() -> list[Figure]:
    def check() -> None:
        run_process([*CYCLO_OPT, "check", MOTORCYCLE], status=1)  # the published design fails

    run(EXAMPLES / "arm.yaml", "--set=optimiser={population: 4, generations: 5}")  # compiles
    stock, stages, headline, knee, checked, tolerance = best_times(
        lambda: run_process([sys.executable, "-c", _STOCK_NSGA2]),
        lambda: run(MOTORCYCLE, *STAGES_ONLY),
        lambda: run(MOTORCYCLE),
        lambda: run(EXAMPLES / "knee.yaml"),
        check,
        lambda: run_process([*CYCLO_OPT, "tolerance", MOTORCYCLE, "--samples", 10_000]),
        repeats=5,
    )

    def over_stock(name: str, time: Timing, **targets: float) -> Figure:
        detail = f"{time.value:.2f} s against {stock.value:.2f} s"
        ratio = time / stock
        ratio = Timing(ratio.value, max(ratio.noise, _BETWEEN_MACHINES))
        return Figure.timed(f"{name} over stock NSGA-II", ratio, detail=detail, **targets)

    return [
        over_stock("Two stage fronts", stages, at_most=0.65, goal=0.5),
        over_stock("The motorcycle's three fronts", headline),
        over_stock("The knee's front", knee, at_most=3, goal=1),
        over_stock("check", checked, at_most=0.5, goal=0.3),
        over_stock("tolerance of 10,000 drives", tolerance, at_most=2, goal=1.25),
    ]
