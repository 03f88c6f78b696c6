"""How far costs lie behind a front, in shares of its extent. Compiled code takes three costs."""

import math
from typing import NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import kernel, routine, summing
from cyclo_opt.jit.lanes import greatest_of, smaller

Costs = tuple[float, float, float]


def three(costs: Floats) -> Floats:
    """Of two objectives, the second counts twice."""
    return np.ascontiguousarray(costs[..., [0, 1, -1]])


class Yardstick(NamedTuple):
    """Some designs of a front. Without any, nothing is behind."""

    references: Floats = np.zeros((3, 0))  # their costs over the extent
    extent: Floats = np.ones(3)

    @classmethod
    def of(cls, costs: Floats, extent: Floats) -> "Yardstick":
        return cls(three(costs / extent).T.copy(), three(extent))

    def __call__(self, costs: Floats) -> Floats:
        distances = np.empty(len(costs))
        _measure(self, three(costs), distances)
        return distances


@summing
def distance(front: Yardstick, costs: Costs) -> float:
    """The most by which a design of the front is better in every objective."""
    others, extent = front.references, front.extent
    first, second, third = costs[0] / extent[0], costs[1] / extent[1], costs[2] / extent[2]
    most = -math.inf if others.shape[1] else 0.0
    for other in range(others.shape[1]):
        gap = smaller(first - others[0, other], second - others[1, other])
        most = greatest_of(most, smaller(gap, third - others[2, other]))
    return most


@routine
def weighted(weights: Floats, costs: Costs) -> float:
    return weights[0] * costs[0] + weights[1] * costs[1] + weights[2] * costs[2]


@kernel
def _measure(front: Yardstick, costs: Floats, distances: Floats) -> None:
    for row in range(len(costs)):
        distances[row] = distance(front, (costs[row, 0], costs[row, 1], costs[row, 2]))
