"""Local steps by SLSQP, which lands on active constraints where NSGA-II only nears them.

Both problems here minimise a level t that some smooth functions must stay under.
"""

import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.optimize import fmin_slsqp

from cyclo_opt.arrays import Floats
from cyclo_opt.search.problem import DesignProblem, Scores

_STEP = 1e-7  # of the finite differences, in the unit cube
_TOLERANCE = 3e-8
# Constraints are aimed at with this much to spare, so that the result is strictly feasible.
_SPARE = 1e-7
_MAX_VISITS, _MAX_SCOUTING_VISITS = 100, 30
# A scout that comes this near a known optimum, in the unit cube, would only find it again.
_SAME_BASIN = 0.02
# Peaks ripple faintly from one roller to the next, and SLSQP would zigzag on those kinks.
# It is stopped after this many visits that promise less than this gain.
_PATIENCE, _GAIN = 12, 1e-6

# From scores to what must stay under the level, what must stay above zero, and a further cost
Terms = Callable[[Scores], tuple[Floats, Floats, Floats]]


class _StalledError(Exception):
    """A descent has nothing more to gain."""


class _Descent:
    """One run of SLSQP over (point, level). It remembers the best admissible point it saw."""

    def __init__(self, problem: DesignProblem, terms: Terms, known: Floats | None) -> None:
        self.problem, self.terms, self.known = problem, terms, known
        self.offsets = _STEP * np.eye(len(problem.free) + 1, len(problem.free), k=-1)
        self.best: Floats | None = None
        self.best_merit = np.inf
        self._last, self._visits, self._idle_visits = b"", 0, 0

    def visit(self, point: Floats) -> None:
        """Score a point and its neighbours in one call, which costs little more than the point."""
        if point.tobytes() == self._last:
            return
        self._last, self._visits = point.tobytes(), self._visits + 1
        if self._visits > (_MAX_VISITS if self.known is None else _MAX_SCOUTING_VISITS):
            raise _StalledError
        if self.known is not None and np.abs(point - self.known).max() < _SAME_BASIN:
            raise _StalledError
        point = np.minimum(np.maximum(point, 0.0), 1.0)
        inward = np.where(point > 0.5, -1.0, 1.0)
        under, above, further = self.terms(self.problem.score(point + self.offsets * inward))
        self.level = max(under[0].tolist())
        merit = self.level + further[0]
        self._idle_visits = 0 if merit < self.best_merit - _GAIN else self._idle_visits + 1
        if self._idle_visits > _PATIENCE and merit < self.best_merit + _GAIN:
            raise _StalledError
        if merit < self.best_merit and min(above[0].tolist(), default=0.0) >= 0:
            self.best, self.best_merit = point, merit
        table = np.concatenate([further[:, None], -under, above - _SPARE], axis=1)
        self.values = table[0]
        self.slopes = np.zeros((table.shape[1], len(point) + 1))
        self.slopes[:, :-1] = (table[1:] - table[0]).T * (inward / _STEP)
        self.slopes[: 1 + under.shape[1], -1] = 1.0

    def value(self, x: Floats) -> Floats:
        self.visit(x[:-1])
        return self.values + x[-1] * self.slopes[:, -1]

    def slope(self, x: Floats) -> Floats:
        self.visit(x[:-1])
        return self.slopes

    def run(self, start: Floats) -> None:
        with warnings.catch_warnings(), suppress(_StalledError):
            warnings.simplefilter("ignore", RuntimeWarning)  # a step a rounding error past a bound
            self.visit(start)
            # Not `minimize`, which spends a tenth of a descent on checking its arguments
            fmin_slsqp(
                lambda x: self.value(x)[0],
                np.append(start, self.level),
                f_ieqcons=lambda x: self.value(x)[1:],
                bounds=[(0.0, 1.0)] * len(start) + [(-np.inf, np.inf)],
                fprime=lambda x: self.slope(x)[0].copy(),
                fprime_ieqcons=lambda x: self.slope(x)[1:],
                iter=_MAX_VISITS,
                acc=_TOLERANCE,
                iprint=0,
            )


def _descend(
    problem: DesignProblem, terms: Terms, start: Floats, known: Floats | None = None
) -> Floats | None:
    descent = _Descent(problem, terms, known)
    descent.run(start)
    return descent.best


class Scalarisation:
    """A place on the front: lower the worst of (cost − target)/span (Pascoletti and Serafini).

    An infinite target leaves that objective free. A small weight on all objectives breaks ties,
    so that none is left worse than it need be.
    """

    def __init__(self, target: Floats, span: Floats, tie_weight: float = 1e-4) -> None:
        self.target, self.span, self.weights = target, span, tie_weight / span

    def merit(self, costs: Floats) -> Floats:
        # By objective, as NumPy is slow on many short rows
        excess = (costs.T.copy() - self.target[:, None]) / self.span[:, None]
        return np.maximum.reduce(excess) + costs @ self.weights

    def reach(self, problem: DesignProblem, start: Floats, known: Floats | None) -> Floats | None:
        """The best feasible point on a descent from `start`, which need not be feasible.

        Given a `known` optimum, it only scouts for another, and gives up sooner.
        """
        pieces = np.flatnonzero(np.isfinite(self.target[problem.piece_owners]))
        target, span = (each[problem.piece_owners[pieces]] for each in (self.target, self.span))

        def terms(scores: Scores) -> tuple[Floats, Floats, Floats]:
            excess = (scores.pieces[:, pieces] - target) / span
            return excess, scores.slacks, scores.costs @ self.weights

        return _descend(problem, terms, start, known)


def least_violation(problem: DesignProblem, start: Floats) -> Floats:
    """A feasible point near `start` if there is one, or else one that misses few constraints."""

    def worst_slack(scores: Scores) -> tuple[Floats, Floats, Floats]:
        return -scores.slacks, scores.slacks[:, :0], np.zeros(len(scores.slacks))

    found = _descend(problem, worst_slack, start)
    point = start if found is None else found
    # That leaves every constraint free to miss by as much as the worst. So hold each in turn,
    # margins first, if it can be held with those before it; what is left is what blocks.
    held = np.zeros(problem.score(point[None]).slacks.shape[1], dtype=bool)

    def the_rest(scores: Scores) -> tuple[Floats, Floats, Floats]:
        return -scores.slacks[:, ~held], scores.slacks[:, held], np.zeros(len(scores.slacks))

    for constraint in range(len(held)):
        slacks = problem.score(point[None]).slacks[0]
        if slacks.min() >= 0:
            break
        held[constraint] = True
        if slacks[constraint] < 0:
            found = None if held.all() else _descend(problem, the_rest, point)
            held[constraint] = found is not None
            point = point if found is None else found
    return point
