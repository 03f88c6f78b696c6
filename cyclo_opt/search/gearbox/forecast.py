"""A guess at what a step will do, so that the model scores only the promising ones.

Stresses, lives, losses and mass are near to powers of the sizes. So the changes in their
logarithms are fitted, by least squares over the recent steps, to the changes in the logarithms of
the sizes. A guess only chooses what is scored: no design passes or fails by it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import routine, summing
from cyclo_opt.jit.records import Record
from cyclo_opt.search.gearbox.distances import Costs, three
from cyclo_opt.search.gearbox.genes import GENES, SHARE, TRAITS
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored

_MEMORY = 0.85  # the weight that a round keeps after the next
_LEAST_STEP = 0.15  # smaller steps count alike in the fit, and larger ones for less
_RIDGE = 0.02
_LEAST_FAILING = 0.01  # the share of steps that must fail a criterion for it to be fitted
_FAR = 4.0  # the logarithm of a reserve beyond which a margin says nothing more
_STALE = 100.0  # further from the front than any useful step
_VECTOR = 16  # criteria are taken so many at a time
# The fit's matrices are symmetric, so only their upper halves are summed.
_ONE, _OTHER = np.triu_indices(TRAITS)
_PAIRS = np.zeros((TRAITS, TRAITS), np.intp)
_PAIRS[_ONE, _OTHER] = _PAIRS[_OTHER, _ONE] = np.arange(len(_ONE))
# Designs that share a mark count as one. These weights are far from any simple ratio.
_MARKS, _MARK_WEIGHTS = 2**22, np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41][:GENES])


def _reserves(margins: Any) -> Any:
    """The logarithm of limit over value."""
    return np.copysign(np.log(np.maximum(1 - abs(margins), math.exp(-_FAR))), margins)


class Steps(NamedTuple):
    """Steps that are to be scored, a row each."""

    parents: Scored
    changes: Floats  # in the traits
    ends: Any  # of `DESIGN`

    def take(self, rows: Any) -> "Steps":
        return Steps(self.parents.take(rows), self.changes[rows], self.ends.take(rows))


class Guesses(NamedTuple):
    """The forecast for some parents, as compiled code reads it."""

    parents: Any  # of `DESIGN`
    costs: Floats  # (parents, 3)
    scales: Floats  # of a gain in each
    reserves: Any  # (parents, criteria)
    gains: Floats  # (3, traits): the slopes of the costs
    slopes: Any  # (traits, criteria)
    taken: Any  # by `mark_of`, whether a step has ended there


class Forecast:
    def __init__(self, problem: GearboxProblem, like: Scored) -> None:
        self._objectives, criteria = like.costs.shape[1], like.margins.shape[1]
        self._problem, self.is_ready = problem, False
        self._failing, self._watched = np.zeros(criteria), np.zeros(0, dtype=np.intp)
        self._squares = np.zeros((self._objectives + criteria, len(_ONE)))
        self._products = np.zeros((self._objectives + criteria, TRAITS))
        self._gains, self._slopes = np.zeros((3, TRAITS)), np.zeros((TRAITS, 0), np.float32)
        self._taken = np.zeros(_MARKS, dtype=bool)

    def _scales(self, one: Floats, other: Floats) -> Floats:
        """An efficiency changes in proportion to the loss."""
        return np.where(self._problem.shares, (1 + (one + other) / 2).clip(1e-3, 1.0), 1.0)

    def learn(self, parents: Scored, steps: Floats, children: Scored) -> None:
        failing = np.count_nonzero(children.margins < 0, axis=0) / children.size
        self._failing = np.maximum(_MEMORY * self._failing, failing)
        self._watched = np.flatnonzero(self._failing > _LEAST_FAILING)
        before, after = (_reserves(each.margins[:, self._watched]) for each in (parents, children))
        defined = parents.is_defined & children.is_defined
        in_range = np.maximum(abs(before), abs(after)) < 0.99 * _FAR
        weights = np.column_stack([np.ones_like(parents.costs, np.float32), in_range])
        weights *= (defined / (_LEAST_STEP**2 + np.einsum("ij,ij->i", steps, steps)))[:, None]
        gains = (children.costs - parents.costs) / self._scales(children.costs, parents.costs)
        changes = np.column_stack([gains.astype(np.float32), after - before])

        fitted = np.append(np.arange(self._objectives), self._objectives + self._watched)
        traits = np.array(steps.T, np.float32, order="C")
        self._squares *= _MEMORY
        self._products *= _MEMORY
        self._squares[fitted] += (traits[_ONE] * traits[_OTHER] @ weights).T
        self._products[fitted] += (traits @ (weights * changes)).T
        squares = self._squares[fitted][:, _PAIRS] + _RIDGE * np.eye(TRAITS)
        solved: Any = np.linalg.solve(squares, self._products[fitted][..., None])[..., 0].T
        self._gains = three(solved[:, : self._objectives]).T.copy()
        self._slopes, self.is_ready = _padded(solved[:, self._objectives :]), True

    def about(self, parents: Scored) -> Guesses:
        return Guesses(
            self._problem.lattice.placed(parents.genes),
            three(parents.costs),
            three(self._scales(parents.costs, parents.costs)),
            _padded(_reserves(parents.margins[:, self._watched])),
            self._gains,
            self._slopes,
            self._taken,
        )


def _padded(by_criterion: Any) -> Any:
    rows, criteria = by_criterion.shape
    table = np.zeros((rows, criteria + -criteria % _VECTOR), np.float32)
    table[:, :criteria] = by_criterion
    return table


@summing
def guess_costs(f: Guesses, row: int, d: Record) -> tuple[Costs, float]:
    """For a step from the parent in this row to `d`: its costs and its squared length."""
    before, gains = f.parents[row].traits, f.gains
    first = second = third = length = 0.0
    for trait in range(TRAITS):
        change = d.traits[trait] - before[trait]
        length += change * change
        first += change * gains[0, trait]
        second += change * gains[1, trait]
        third += change * gains[2, trait]
    costs, scales = f.costs[row], f.scales[row]
    d.costs[0], d.costs[1] = costs[0] + first * scales[0], costs[1] + second * scales[1]
    d.costs[2] = costs[2] + third * scales[2]
    return (d.costs[0], d.costs[1], d.costs[2]), length


@summing
def guess_violation(f: Guesses, row: int, d: Record) -> float:
    """Of the same step. It takes far longer, so ask only if the costs leave the step a chance."""
    slopes, reserves, before = f.slopes, f.reserves, f.parents[row].traits
    violation = np.float32(0.0)
    for criterion in range(slopes.shape[1]):
        reserve = reserves[row, criterion]
        for trait in range(TRAITS):
            reserve += np.float32(d.traits[trait] - before[trait]) * slopes[trait, criterion]
        # The share of a criterion that is missed is 1 − exp(−short), here from its series.
        short = max(-reserve, np.float32(0.0))
        series = short * (np.float32(6.0) + short * (np.float32(3.0) + short))
        violation += series / (np.float32(6.0) + series)
    d.violation = violation
    return float(d.violation)


@routine
def mark_of(d: Record) -> int:
    """The place of a design in `Guesses.taken`."""
    mark = d.Rpo * _MARK_WEIGHTS[SHARE]
    for gene in range(SHARE):
        mark += d.genes[gene] * _MARK_WEIGHTS[gene]
    return int(mark * _MARKS) % _MARKS


@routine
def staleness(f: Guesses, d: Record, squared_length: float) -> float:
    """What is added to the distance of a step that leads nowhere new."""
    return _STALE if squared_length == 0.0 or f.taken[mark_of(d)] else 0.0
