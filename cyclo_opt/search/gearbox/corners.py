"""Seeks the corners of a front that rises in stairs.

Each stair is a family of gearboxes with the same bearings and counts, and its corner lies where
several criteria meet. Small random steps seldom get there. So the best and the lightest design of
each family are kept, passing and failing, and each step from them is first optimised on the
forecast. A family that is little tried gets the benefit of the doubt.
"""

import math
from itertools import product
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import kernel, routine, summing
from cyclo_opt.jit.records import Record, by_reference
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.search.gearbox import moves
from cyclo_opt.search.gearbox.cells import Tally, best_of_each
from cyclo_opt.search.gearbox.distances import Costs, Yardstick, weighted
from cyclo_opt.search.gearbox.forecast import (
    Forecast,
    Guesses,
    Steps,
    guess_costs,
    guess_violation,
    mark_of,
    staleness,
)
from cyclo_opt.search.gearbox.genes import (
    CHOICES,
    DESIGN,
    LAYOUT,
    ROLLER,
    SIZE_TRAITS,
    Tables,
    fit,
    option_of,
    place,
)
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored, joined
from cyclo_opt.search.space import weight_of

# Distances are shares of the front's extent, as in the polish. All these are settings of the
# search, chosen by trials on the benchmark's requirements; none enters the model.
_PATIENCE = (0.015, 0.002)  # a design this far behind gets 1/e of the steps: at first, and at last
_DOUBT, _FAIR_TRIAL = 0.1, 10  # forgiven an untried family; the steps after which half of it is
_MOST_CREDIT = 0.03  # for a failing design that is ahead of the front
# The distance that a violation of 1 counts as: in a ranking, in one by weight, and in a step
_RANKED, _RANKED_BY_WEIGHT, _AIMED = 0.3, 0.6, 1.0
_TIRING, _MOST_KEPT = 5.0, 4000
_BAND, _EVENNESS = 0.1, 0.75  # of the logarithm of the mass; at 1, each band gets as many steps
_WALKS, _DRAWS = 3, 10  # a step is this many moves on the forecast, each the best of so many
_CAUTION = (0.003, 0.3)  # the least and greatest distance that a step of length 1 must promise
# Shares of the steps: towards the lightest, within the same bearings of the output, to any bearing
# of a like size, to a neighbouring family, and to other ring pins
_LIGHTER, _SAME_FRAME, _SCOUTING, _LEAPING, _OTHER_ROLLERS = 0.6, 0.6, 0.15, 0.25, 0.12
_SHRINKING, _SHRUNK = 0.15, (0.87, 0.97)  # and to a smaller carrier, by a factor in this range
_DIRECTIONS = {2: 16, 3: 5}  # of the front's convex hull, along each of its edges


class Corners:
    def __init__(self, problem: GearboxProblem, random: np.random.Generator) -> None:
        self.problem, self.random = problem, random
        self.best: Scored | None = None
        self._spent = Tally()  # the steps taken from each family
        self._tries = Tally()  # and from each design, which its mass names
        names = problem.objectives
        parts = _DIRECTIONS[len(names)]
        grid = [each for each in product(range(parts + 1), repeat=len(names)) if sum(each) == parts]
        self._directions = np.transpose(grid) / parts
        weight = weight_of(names, whole_gearboxes=True)
        self._lightness = np.full(len(names), 0.1)
        self._lightness[names.index(weight) if weight in names else -1] = 0.9

    def _families(self, designs: Scored) -> Any:
        return 1000 * self.problem.lattice.families_of(designs.genes) + designs.frame

    def _behind_hull(self, costs: Floats) -> Floats:
        """Unlike the distance from the front itself, this falls all the way to a corner."""
        return np.asarray((self._normals.T @ costs.T - self._support[:, None]).min(axis=0))

    def add(self, new: Scored, front: Scored, heaviest: float) -> None:
        extent = self.problem.extent(front.costs)
        self._normals, self._weight = self._directions / extent[:, None], self._lightness / extent
        self._support = (front.costs @ self._normals).min(axis=0)
        pool = joined(self.best, new) if self.best else new
        cells = 2 * self._families(pool) + (pool.violation > 0)
        lag = _lag(self._behind_hull(pool.costs), pool.violation)
        weight = pool.costs @ self._weight + _RANKED_BY_WEIGHT * pool.violation
        rows = best_of_each(cells, lag, weight)
        rows = rows[pool.log_mass[rows] <= heaviest]
        self.best = pool.take(rows[np.argsort(lag[rows], kind="stable")][:_MOST_KEPT])

    def _parents(self, count: int, distance: Yardstick, stage: float) -> Scored:
        assert self.best is not None
        best, families = self.best, self._families(self.best)
        spent, tries = self._spent[families], self._tries[best.log_mass]
        doubt = _DOUBT * (1 - stage) / (1 + spent / _FAIR_TRIAL)
        lag = np.maximum(_lag(distance(best.costs), best.violation) - doubt, 0.0)
        patience = _PATIENCE[0] * (_PATIENCE[1] / _PATIENCE[0]) ** stage
        weights = np.exp((lag.min() - lag) / patience) / (1 + tries / _TIRING) ** 2
        # Where the front is flat, many families tie. They must not take the steps of the rest.
        band = ((best.log_mass - best.log_mass.min()) / _BAND).astype(np.intp)
        weights /= np.bincount(band, weights)[band] ** _EVENNESS + 1e-300
        rows = self.random.choice(best.size, count, p=weights / weights.sum())
        self._spent.add(families[rows])
        self._tries.add(best.log_mass[rows])
        return best.take(rows)

    def steps(self, count: int, distance: Yardstick, forecast: Forecast, stage: float) -> Steps:
        parents, ends = self._parents(count, distance, stage), np.zeros(count, DESIGN)
        guesses = forecast.about(parents)
        # A row for each side of the hull, and last the weights that lead to the lightest
        aims = np.zeros((len(self._support) + 1, 4))
        aims[:, : len(self._weight)] = np.vstack([self._normals.T, self._weight])
        aims[:-1, 3] = self._support
        with np.errstate(over="ignore"):  # for runs with NUMBA_DISABLE_JIT=1
            _seek(ends, self.problem.lattice.tables, guesses, aims, moves.walker(self.random))
        return Steps(parents, ends["traits"] - guesses.parents["traits"], ends)


@routine
def _aimed(aims: Floats, costs: Costs, lighter: bool) -> float:
    if lighter:
        return weighted(aims[-1], costs)
    least = math.inf
    for side in range(len(aims) - 1):
        least = min(least, weighted(aims[side], costs) - aims[side, 3])
    return least


@summing
def _size_change(d: Record, parent: Record) -> float:
    """The sum of the squares of the changes in the sizes' logarithms."""
    total = 0.0
    for trait in range(SIZE_TRAITS):
        total += (d.traits[trait] - parent.traits[trait]) ** 2
    return total


@routine
def _move(w: Record, t: Tables, scouts: bool, rolls: bool) -> None:
    """A leap is made whatever the forecast says, so no move may take it back."""
    start, drawn = w.start.genes, w.drawn.genes
    if scouts:
        moves.reseat(w, w.drawn, t)
        return
    moves.step(w, w.drawn, t, drawn[:0])
    for gene in range(CHOICES):
        if t.choices[gene].is_niche or (rolls and gene == ROLLER):
            drawn[gene] = start[gene]


@kernel
def _seek(ends: Any, tables: Tables, guesses: Guesses, aims: Floats, walkers: Any) -> None:
    w, t, f = walkers[0], by_reference(tables), by_reference(guesses)
    for row in range(len(ends)):
        parent, end = f.parents[row], ends[row]
        lighter, scouts = moves.uniform(w) < _LIGHTER, moves.uniform(w) < _SCOUTING
        caution = moves.log_uniform(w, _CAUTION[0], _CAUTION[1])
        reach = parent.reach
        most_reach = 1.001 * reach if moves.uniform(w) < _SAME_FRAME else math.inf
        # The forecast knows nothing of the mass that the next smaller main bearings save.
        if option_of(parent, t, LAYOUT).value == FLANGE_LAYOUT and moves.uniform(w) < _SHRINKING:
            reach *= _SHRUNK[0] + (_SHRUNK[1] - _SHRUNK[0]) * moves.uniform(w)
            most_reach = 1.001 * reach
        w.start, rolls = parent, moves.uniform(w) < _OTHER_ROLLERS
        moves.leap(w, w.start, t, _LEAPING)
        if rolls:
            moves.change(w, w.start, t, ROLLER)
        for walk in range(_WALKS):
            least, scouting = math.inf, scouts and walk == 0
            for draw in range(_DRAWS):
                w.drawn = w.start
                if draw or not walk:  # to stay is one of the moves
                    _move(w, t, scouting, rolls)
                    fit(w.drawn, t, moves.sometimes(w, reach))
                    place(w.drawn, t)
                costs, square = guess_costs(f, row, w.drawn)
                merit = _aimed(aims, costs, lighter)
                merit += 10.0 * max(w.drawn.reach / most_reach - 1.0, 0.0)
                merit += 0.0 if scouting else caution * _size_change(w.drawn, parent)
                if merit < least or not draw:
                    merit += (_AIMED if walk else _RANKED) * guess_violation(f, row, w.drawn)
                    merit += staleness(f, w.drawn, square) if merit < least else 0.0
                    if merit < least or not draw:
                        ends[row], least = w.drawn, merit
            w.start, reach = end, end.reach
        f.taken[mark_of(end)] = True


def _lag(distance: Floats, violation: Floats) -> Floats:
    return np.maximum(distance, -_MOST_CREDIT) + _RANKED * violation
