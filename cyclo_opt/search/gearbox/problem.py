"""A requirement as the optimisers see it: genes in, costs and a violation out."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.config.requirement import requirement_of
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.constraints import Constraint
from cyclo_opt.jit.threads import thread_count
from cyclo_opt.machine.model import Gearboxes, GearboxModel
from cyclo_opt.machine.scores import Scores
from cyclo_opt.quantities import ALL_QUANTITIES
from cyclo_opt.search.gearbox.ends import heaviest_worth_having
from cyclo_opt.search.gearbox.genes import GENES
from cyclo_opt.search.gearbox.lattice import Columns, Lattice
from cyclo_opt.search.space import costs

_FRAME = "output.inner.bearing.d"
_UNDEFINED_COST = 1e12
# Of designs that tie in every objective, the lighter wins.
_MASS_TIE = 1e-9
_MOST_TASK = 2000  # designs that are scored at a time, to bound the memory
_LEAST_EXTENT = 0.5  # of a front, relative to its values


class Scored(NamedTuple):
    """Designs, a row each. Every number is finite."""

    genes: Floats
    costs: Floats  # in the space of `space.costs`
    log_mass: Floats
    violation: Floats  # 0 for a design that passes
    margins: Any  # of each criterion, less its reserve
    frame: Any  # the bore of the output's bearings, with which the mass jumps

    @property
    def size(self) -> int:
        return len(self.genes)

    @property
    def is_defined(self) -> Any:
        return self.log_mass < _UNDEFINED_COST

    def take(self, rows: Any) -> "Scored":
        if isinstance(rows, slice):
            return Scored(*(each[rows] for each in self))
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Scored(*(each.take(rows, axis=0) for each in self))

    def passing(self) -> "Scored":
        return self.take(self.violation == 0)


def joined(*parts: Scored) -> Scored:
    return Scored(*map(np.concatenate, zip(*parts, strict=True)))


class GearboxProblem:
    """`config` has the defaults of a gearbox search filled in. `threads` defaults to numba's."""

    def __init__(self, config: Config, threads: int | None = None) -> None:
        self.config, self.objectives = config, config.objectives
        self._held_threads = threads
        self.model = GearboxModel(requirement_of(config))
        self.lattice = Lattice(config, self.model)
        self.sides, self.fields = GENES, (*self.objectives, "total_mass", _FRAME)
        self.shares = np.array([name.endswith("efficiency") for name in self.objectives])
        # The margin that each criterion must keep, which mending raises above zero
        self.reserves = np.zeros(len(self.model.criteria))

    @property
    def _threads(self) -> int:
        """A worker is given more of them as the others finish."""
        return self._held_threads or thread_count()

    def boxes(self, genes: Floats) -> Gearboxes:
        return self.model.score(self.lattice.designs(genes), self._threads)

    def columns(self, designs: Scored) -> Columns:
        return self.lattice.designs(designs.genes)

    def scored(self, genes: Floats) -> Scored:
        """A design's score does not depend on its company."""
        parts = np.array_split(genes, len(genes) // _MOST_TASK + 1)
        return joined(*(self.begin(part)() for part in parts))

    def begin(self, genes: Floats) -> Callable[[], Scored]:
        """As `scored`, but the other threads work on alone until what it returns is called."""
        finish = self.model.begin(self.lattice.designs(genes), self.fields, self._threads)
        return lambda: self._scores(genes, finish())

    def _scores(self, genes: Floats, boxes: Scores) -> Scored:
        margins = boxes.graded_margins()
        if self.reserves.any():
            margins -= self.reserves
        kept = margins.astype(np.float32)
        violation = abs(np.minimum(margins, 0.0, out=margins).sum(axis=1))
        with np.errstate(all="ignore"):
            log_mass = np.log(boxes["total_mass"])
            cost = self.costs(boxes) + _MASS_TIE * log_mass[:, None]
        undefined = ~np.isfinite(cost).all(axis=1)
        cost[undefined] = log_mass[undefined] = _UNDEFINED_COST
        frame = np.fmin(np.fmax(boxes[_FRAME], 0), 999).astype(np.intp)
        return Scored(genes, cost, log_mass, violation + undefined, kept, frame)

    def costs(self, boxes: Scores) -> Floats:
        return costs(boxes, self.objectives)

    def heaviest(self, front: Scored) -> float:
        """The logarithm of the mass at which the front ends."""
        return heaviest_worth_having(self.config, front.costs, front.log_mass)

    def extent(self, costs: Floats) -> Floats:
        """The range of each objective, but never so small that a trifle would count as a trade."""
        least = [
            _LEAST_EXTENT * (1.0 if each.logarithmic else max(size, 1e-3) if each.unit else 0.1)
            for each, size in zip(
                map(ALL_QUANTITIES.__getitem__, self.objectives),
                abs(costs).max(axis=0),
                strict=True,
            )
        ]
        return np.maximum(np.ptp(costs, axis=0), least)

    def score(self, points: Floats) -> Scored:
        """Points of the unit cube, for NSGA-II."""
        self.model.load_kernel()
        return self.scored(self.lattice.from_cube(points))

    def adopt(self, designs: Columns) -> Scored:
        """Designs of a like problem, as near as this one allows."""
        return self.scored(self.lattice.genes_of(designs))


class NearestProblem(GearboxProblem):
    """Its front is one design: the nearest to some `wanted` limits, or without any the lightest."""

    def __init__(self, config: Config, wanted: Sequence[Constraint] = ()) -> None:
        super().__init__(config)
        self.wanted, self.shares = wanted, np.zeros(2, dtype=bool)
        self.fields += tuple(each.quantity for each in wanted)

    def costs(self, boxes: Scores) -> Floats:
        misses = [
            np.maximum(-each.slack(boxes[each.quantity]), 0.0) / (abs(each.limit) or 1.0)
            for each in self.wanted
        ]
        cost = np.log(boxes["total_mass"])
        if misses:  # Outer sizes move in steps, and on a step a little mass shows the way.
            cost = np.log1p(np.sum(misses, axis=0)) + 0.02 * cost
        return np.column_stack([cost, cost])

    def heaviest(self, front: Scored) -> float:
        return math.inf

    def extent(self, costs: Floats) -> Floats:
        return np.full(2, _LEAST_EXTENT)
