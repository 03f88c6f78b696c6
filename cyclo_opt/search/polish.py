"""From NSGA-II's population to the exact front: its ends, then evenly spread designs between."""

import itertools
from collections.abc import Callable

import moocore
import numpy as np
from scipy.spatial import KDTree

from cyclo_opt.arrays import Floats
from cyclo_opt.search.archive import SAME, Archive
from cyclo_opt.search.local import Scalarisation, least_violation
from cyclo_opt.search.problem import DesignProblem

Progress = Callable[[float], None]

# Random starts for each end, and for a first feasible design
_END_STARTS, _FEASIBLE_STARTS = 10, 15
# The rounds before the last: places on the front, and random starts for each
_ROUGH_ROUNDS = ((13, 1), (31, 1))
_MENDING_ROUNDS = 8
# The weight on all objectives where an aim may leave one of them slack, and at an end, where
# it must not pull the design back along a steep front
_FIRM_TIE, _FAINT_TIE = 0.02, 1e-5


def polish(problem: DesignProblem, population: Floats, seed: int, progress: Progress) -> Floats:
    """The front, of at most as many points as `population`, which comes best first.

    If nothing is feasible, the points that come nearest instead.
    """
    random = np.random.default_rng([seed, 1])
    archive, size = Archive(problem, population, random), len(population)
    if not len(archive.points):
        starts = [population[0], *random.random((_FEASIBLE_STARTS, population.shape[1]))]
        nearest = np.array([population[0], *(least_violation(problem, each) for each in starts)])
        archive = Archive(problem, nearest, random)
        if not len(archive.points):
            return nearest

    ends, span = _find_ends(archive)
    rows = archive.front(ends, span)
    if len(rows) > 1:
        spread = _trace_curve if len(problem.objectives) == 2 else _cover_surface
        rows = spread(archive, rows, span, size, progress)
    return archive.points[rows]


def _extent(costs: Floats) -> Floats:
    """The range of each objective, but never so small that rounding would count as a trade."""
    return np.maximum(np.ptp(costs, axis=0), 1e-3 * np.abs(costs).max(axis=0) + 1e-6)


def _find_ends(archive: Archive) -> tuple[list[int], Floats]:
    """The best design for each objective alone, and the extent of the front between them."""

    def aims(span: Floats) -> list[Scalarisation]:
        alone = np.where(np.eye(len(span)), archive.costs.min(axis=0), np.inf)
        return [Scalarisation(target, span, _FAINT_TIE) for target in alone]

    ends = [archive.settle(aim, random_starts=_END_STARTS) for aim in aims(_extent(archive.costs))]
    span = _extent(archive.costs[ends])
    for aim in aims(span):
        # Where many designs tie for an end, a faint weight on the others is too slow to choose.
        chosen = archive.settle(Scalarisation(aim.target, span, _FIRM_TIE))
        archive.settle(aim, archive.points[chosen])
    ends = [archive.best(aim) for aim in aims(span)]
    return ends, _extent(archive.costs[ends])


def _trace_curve(
    archive: Archive, rows: list[int], span: Floats, size: int, progress: Progress
) -> list[int]:
    """Two objectives: each round spaces its aims evenly along the last round's curve."""
    rounds = (*_ROUGH_ROUNDS, (size, 0))
    longest, done, total = np.inf, 0, sum(count for count, _ in rounds)
    for count, random_starts in rounds:
        costs, points = archive.costs[rows], archive.points[rows]
        # A far longer step than the last round aimed for is a break in the front itself.
        steps = np.minimum(np.linalg.norm(np.diff(costs, axis=0) / span, axis=1), longest)
        along = np.append(0.0, np.cumsum(steps))
        longest = 2 * along[-1] / (count - 1)
        aims = []
        for place in np.interp(np.linspace(0, along[-1], count)[1:-1], along, range(len(rows))):
            left, part = int(place), place % 1
            aims.append(Scalarisation(costs[left] + part * (costs[left + 1] - costs[left]), span))
            guess = points[left] + part * (points[left + 1] - points[left])
            archive.settle(aims[-1], guess, random_starts)
            progress((done := done + 1) / total)
        archive.share_branches(aims, [(i, i + 1) for i in range(len(aims) - 1)])
        rows = archive.front([rows[0], rows[-1], *map(archive.best, aims)], span)
        if len(rows) < 2:
            return rows
    return _mend_gaps(archive, rows, span, size)


def _mend_gaps(archive: Archive, rows: list[int], span: Floats, size: int) -> list[int]:
    """Where the front is steep, a design that fell just short is lost to its neighbour."""
    for _ in range(_MENDING_ROUNDS):
        costs, points = archive.costs[rows], archive.points[rows]
        steps = np.linalg.norm(np.diff(costs, axis=0) / span, axis=1)
        widest = np.argsort(-steps, kind="stable")[: size - len(rows)]
        found = []
        for left in widest[steps[widest] > 1.5 * np.median(steps)]:
            pair, part = slice(left, left + 2), archive.random.uniform(0.4, 0.6)
            weights = np.array([1 - part, part])
            aim = Scalarisation(weights @ costs[pair], span)
            # The gap may be where one branch ends, and then only the other side leads into it.
            for start in (weights @ points[pair], *points[pair]):
                if archive.descend(aim, start):
                    break
            found.append(archive.best(aim))
        if not found or len(rows := archive.front([*rows, *found], span)) < 2:
            break
    return rows


def _cover_surface(
    archive: Archive, ends: list[int], span: Floats, size: int, progress: Progress
) -> list[int]:
    """Three objectives: find the rim, fill it in twice, and keep the designs that spread best."""
    # The rim is the fronts of each pair of objectives, with the third left free.
    least, count = archive.costs.min(axis=0), _ROUGH_ROUNDS[0][0]
    rim = [
        Scalarisation(least + span * np.roll([share, 1 - share, np.inf], turn), span, _FIRM_TIE)
        for turn, share in itertools.product(range(3), np.linspace(0, 1, count)[1:-1])
    ]
    rows = archive.front([*ends, *(archive.settle(aim, random_starts=2) for aim in rim)], span)

    # First at NSGA-II's own designs, then in the middle of the widest gaps.
    places = archive.costs[moocore.is_nondominated(archive.costs)]
    aims: list[Scalarisation] = []
    for stage, more in enumerate((size // 2, 2 * size // 3)):
        places = np.vstack([archive.costs[rows], places])
        chosen = _farthest_apart(places / span, len(rows), len(rows) + more)[len(rows) :]
        for done, index in enumerate(chosen):
            aims.append(Scalarisation(places[index], span, _FIRM_TIE))
            archive.settle(aims[-1], random_starts=1 - stage)
            progress((stage + done / len(chosen)) / 2)
        targets = np.reshape([aim.target for aim in aims], (-1, 3))
        archive.share_branches(aims, _nearest_pairs(targets / span, 6))
        rows = archive.front([*ends, *map(archive.best, rim + aims)], span)
        pairs = np.array(_nearest_pairs(archive.costs[rows] / span, 8), dtype=int).reshape(-1, 2)
        places = archive.costs[rows][pairs].mean(axis=1)

    ends = list(dict.fromkeys(rows[index] for index in archive.costs[rows].argmin(axis=0)))
    rows = list(dict.fromkeys([*ends, *rows]))
    return [rows[index] for index in _farthest_apart(archive.costs[rows] / span, len(ends), size)]


def _nearest_pairs(places: Floats, neighbours: int) -> list[tuple[int, int]]:
    if len(places) < 2:
        return []
    nearest = KDTree(places).query(places, min(neighbours + 1, len(places)))[1].tolist()
    return sorted({(min(i, j), max(i, j)) for i, row in enumerate(nearest) for j in row if i != j})


def _farthest_apart(places: Floats, given: int, count: int) -> list[int]:
    """The first `given` places, then each time the one farthest from all chosen, up to `count`."""
    chosen = list(range(given))
    distance = KDTree(places[:given]).query(places)[0]
    while len(chosen) < count and distance.max() > SAME:
        chosen.append(int(np.argmax(distance)))
        distance = np.minimum(distance, np.linalg.norm(places - places[chosen[-1]], axis=1))
    return chosen
