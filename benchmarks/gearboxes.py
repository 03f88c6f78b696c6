"""The gearbox search against a slow enumeration."""

import numpy as np
import pandas as pd

import cyclo_opt
from benchmarks.enumeration import Enumeration, best_at
from benchmarks.measure import ROOT, Figure, best_times, workers
from cyclo_opt.config.schema import Config
from cyclo_opt.machine.slow_checks import slow_checks
from cyclo_opt.search.gearbox.polish import Polish
from cyclo_opt.search.gearbox.problem import GearboxProblem

DURABLE = ROOT / "configs" / "motorcycle-durable.yaml"
REQUIREMENTS = {
    "455 N·m at 77:1": [],
    "40 N·m at 20:1": [
        "friction={roller: 0.05, pin: 0.05}", "drive.ratio=20",
        "load={torque: 40, speed: 600, life: 5000}",
    ],
    "1,500 N·m at 43:1": [
        "friction={roller: 0.02, pin: 0.02}", "drive.ratio=43",
        "load={torque: 1500, speed: 1450, life: 20000}",
    ],
}  # fmt: skip
SEEDS = range(1, 6)
_MORE_MASS, _POINTS = 1.03, 0.3


def _config(requirement: str, *settings: str) -> Config:
    return cyclo_opt.load_config(DURABLE, [*REQUIREMENTS[requirement], *settings])


def _searched(requirement: str, seed: int) -> pd.DataFrame:
    return cyclo_opt.optimise(_config(requirement, f"optimiser.seed={seed}"))["base"].designs


def _enumerated(requirement: str, heaviest: float) -> tuple[pd.DataFrame, int]:
    """Its designs that also pass the slow checks, and how many designs it scored."""
    enumeration = Enumeration(_config(requirement), heaviest)
    front = enumeration.front()
    boxes = enumeration.model.score(enumeration.columns(front))
    rows = range(len(front))
    sound = [all(c.passed for c in slow_checks(enumeration.model, boxes, row)) for row in rows]
    return front[sound], enumeration.count


def points_behind(front: pd.DataFrame, other: pd.DataFrame) -> float:
    """The most by which `other` beats `front`, given 3% more mass, up to `front`'s heavy end."""
    other = other[other["total_mass"] <= front["total_mass"].max()]
    return 100 * float(
        np.max(other["efficiency"] - best_at(front, _MORE_MASS * other["total_mass"]))
    )


def _microseconds_each() -> Figure:
    """Of such designs as a search scores, and as it does: every criterion, friction and heat."""
    problem = GearboxProblem(_config("455 N·m at 77:1", "friction=null").for_search())
    random, count = np.random.default_rng(0), 2000
    polish = Polish(problem, problem.score(random.random((count, problem.sides))), random)
    (steps,) = polish.run(10, 300).draw(count, 0.5)
    designs = problem.lattice.designs(steps.ends["genes"])
    (time,) = best_times(lambda: problem.model.begin(designs, problem.fields, 1)(), repeats=15)
    return Figure.timed("A whole gearbox on one core, µs", time / (1e-6 * count), goal=10)


def _compared(
    name: str, ours: list[pd.DataFrame], reference: pd.DataFrame, count: int
) -> list[Figure]:
    least, *_, lightest = sorted(each["total_mass"].min() for each in ours)
    return [
        Figure(
            f"{name}: points behind the enumeration",
            max(points_behind(each, reference) for each in ours),
            at_most=_POINTS,
            detail=f"{count:,} designs enumerated",
        ),
        Figure(
            f"{name}: points behind another seed",
            max(
                points_behind(each, other[other["total_mass"] >= lightest])
                for each in ours
                for other in ours
            ),
        ),
        Figure(
            f"{name}: lightest, kg",
            lightest / 1000,
            goal=7 if not REQUIREMENTS[name] else None,
            detail=f"the best seed's is {least / 1000:.3g}, "
            f"and the enumeration's {reference['total_mass'].min() / 1000:.3g}",
        ),
    ]


def measure() -> list[Figure]:
    """Each figure is the worst over the seeds."""
    figures = [_microseconds_each()]
    with workers() as pool:
        searches = {
            name: [pool.submit(_searched, name, seed) for seed in SEEDS] for name in REQUIREMENTS
        }
        fronts, references = {}, {}
        for name, jobs in searches.items():
            fronts[name] = [each.result() for each in jobs]
            heaviest = max(each["total_mass"].max() for each in fronts[name])
            references[name] = pool.submit(_enumerated, name, heaviest)
        for name, ours in fronts.items():
            figures += _compared(name, ours, *references[name].result())
    return figures
