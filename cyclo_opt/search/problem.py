"""A scenario as the optimisers see it: the unit cube in, costs and scaled slacks out."""

import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cyclo_opt.arrays import Floats
from cyclo_opt.config.designs import STAND_INS
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.constraints import Constraint
from cyclo_opt.cycloid.evaluator import Evaluator
from cyclo_opt.quantities import JAM_MARGIN, QUANTITIES, ROW, VARIABLES, WALLS

# What stands in for an undefined slack or cost: worse than any near miss.
_UNDEFINED_SLACK, _UNDEFINED_COST = -10.0, 1e12


class Scores(NamedTuple):
    """All finite. An objective's cost is the greatest of its `pieces`, which are smooth."""

    costs: Floats  # (n, objectives), in the space of `space.costs`
    pieces: Floats  # (n, pieces)
    slacks: Floats  # (n, constraints), feasible from 0 up, each of order 1

    @property
    def violation(self) -> Floats:
        return -np.minimum(self.slacks, 0.0).sum(axis=1)

    @property
    def feasible(self) -> NDArray[np.bool_]:
        return np.asarray((self.slacks >= 0).all(axis=1))


def _smooth_parts(quantity: str) -> tuple[str, ...]:
    """The rows that a quantity is the least of. Gradient steps stall on the kinks of a minimum."""
    return WALLS if quantity == "wall_thickness" else (quantity,)


def _holds(config: Config, name: str) -> bool:
    limit = getattr(config.limits, name)
    return limit is not None and limit.holds


def search_ranges(config: Config) -> tuple[dict[str, tuple[float, float]], list[Constraint]]:
    """The ranges to search, and as constraints those that a held variable has taken over.

    A limit whose min equals its max holds its variable, in either form of a design.
    """
    given = config.variables.given() if config.variables else {}
    ranges, displaced = {}, []
    for variable in VARIABLES:
        forms = (variable, STAND_INS.get(variable, variable))
        ranged = next((name for name in forms if name in given), None)
        held = next((name for name in forms if _holds(config, name)), None)
        if held:
            ranges[held] = (getattr(config.limits, held).min,) * 2
        if ranged and held:
            low, high = given[ranged]
            displaced += [Constraint(ranged, low - 1e-6), Constraint(ranged, high + 1e-6, True)]
        elif ranged:
            ranges[ranged] = given[ranged]
    return ranges, displaced


class DesignProblem:
    """The cube has a side for each variable that is not fixed, on a logarithmic scale."""

    def __init__(self, config: Config) -> None:
        self.objectives = config.objectives
        self.evaluator = Evaluator(config.stage())
        self.ratio = config.drive.ratio
        ranges, displaced = search_ranges(config)
        self.names = tuple(ranges)
        self.low, self.high = np.array(list(ranges.values())).T
        self.free = np.flatnonzero(self.high > self.low)
        self.sides = len(self.free)
        # A hair over the range, so that the far side of the cube is clipped to exactly `high`
        self._exponents = np.diag(np.log(self.high / self.low) + 1e-14)[self.free]

        rows, limits, factors = [ROW[JAM_MARGIN]], [sys.float_info.min], [1.0]
        for each in (*config.constraints(), *displaced):
            if _holds(config, each.quantity) and each.quantity in ranges and each not in displaced:
                continue  # met by construction, and it leaves the polish no room
            if each.quantity == "margin_housing" and config.drive.housing_radius is None:
                continue
            for name in (each.quantity,) if each.is_max else _smooth_parts(each.quantity):
                rows.append(ROW[name])
                limits.append(each.limit)
                factors.append((-1.0 if each.is_max else 1.0) / self._scale_of(each))

        pieces = [(i, n) for i, name in enumerate(self.objectives) for n in _smooth_parts(name)]
        self.piece_owners = np.array([owner for owner, _ in pieces])
        self._first_pieces = np.unique(self.piece_owners, return_index=True)[1]
        owners = [QUANTITIES[self.objectives[owner]] for owner in self.piece_owners]
        # The pieces and then the slacks, so that one sum serves for both
        self._rows = np.array([*(ROW[name] for _, name in pieces), *rows])
        self._limits = np.array([0.0] * len(pieces) + limits)
        self._factors = np.array([-1.0 if owner.maximise else 1.0 for owner in owners] + factors)
        self._logarithmic = [index for index, owner in enumerate(owners) if owner.logarithmic]

    def _scale_of(self, constraint: Constraint) -> float:
        if QUANTITIES[constraint.quantity].unit == "mm":
            return 0.1 * float(np.sqrt(self.low[0] * self.high[0]))
        return abs(constraint.limit) or 1.0

    def designs(self, points: Floats) -> Floats:
        """(n, 5) variables from (n, free) points of the unit cube."""
        values = np.minimum(self.low * np.exp(points @ self._exponents), self.high)
        if self.names[0] == "ring_radius":
            values[:, 0] *= self.ratio / (self.ratio + 1)
        if self.names[-1] == "eccentricity":
            values[:, -1] = 1 - values[:, -1] * self.ratio / values[:, 0]
        return values

    def score(self, points: Floats) -> Scores:
        table = self.evaluator(self.designs(points)).take(self._rows, axis=0)
        with np.errstate(all="ignore"):
            for row in self._logarithmic:
                np.log(table[row], out=table[row])
            table = (table.T - self._limits) * self._factors
        pieces, slacks = table[:, : len(self.piece_owners)], table[:, len(self.piece_owners) :]
        if not (defined := np.isfinite(table)).all():
            # An undefined objective rules a design out, as jamming does.
            undefined = ~defined[:, : len(self.piece_owners)].all(axis=1)
            slacks[undefined, 0] = np.minimum(slacks[undefined, 0], 0.0) - 1.0
            pieces[undefined] = _UNDEFINED_COST
            slacks[np.isnan(slacks)] = _UNDEFINED_SLACK
            slacks = np.where(np.isinf(slacks), np.copysign(_UNDEFINED_COST, slacks), slacks)
        if len(self._first_pieces) == len(self.piece_owners):
            return Scores(pieces, pieces, slacks)
        return Scores(np.maximum.reduceat(pieces, self._first_pieces, axis=1), pieces, slacks)
