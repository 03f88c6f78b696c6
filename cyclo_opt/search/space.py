"""The space in which fronts are compared: all objectives minimised, inertias as logarithms."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.quantities import ALL_QUANTITIES

# The corner that bounds hypervolumes, where each objective of the front runs from 0 to 1
REFERENCE_CORNER = 1.1
_WEIGHTS = ("equivalent_inertia", "reflected_inertia", "disc_mass")


def weight_of(objectives: tuple[str, ...], whole_gearboxes: bool = False) -> str:
    """The quantity that "lightest" refers to."""
    if whole_gearboxes:
        return next((name for name in objectives if name.endswith("_inertia")), "total_mass")
    return next((name for name in objectives if name in _WEIGHTS), _WEIGHTS[0])


def costs(values: Any, objectives: Sequence[str]) -> Floats:
    """(n, objectives), lower being better, from anything that gives a column by name."""
    columns = []
    for name in objectives:
        column = np.atleast_1d(np.asarray(values[name], dtype=np.float64))
        if ALL_QUANTITIES[name].logarithmic:
            column = np.log(np.where(column > 0, column, np.nan))
        columns.append(-column if ALL_QUANTITIES[name].maximise else column)
    return np.column_stack(columns)


def unit_scaled(points: Floats, like: Floats | None = None) -> Floats:
    """`points`, scaled so that each objective of `like` (or their own) runs from 0 to 1."""
    like = points if like is None else like
    span = np.ptp(like, axis=0)
    return (points - like.min(axis=0)) / np.where(span > 0, span, 1.0)


def knee(points: Floats) -> int:
    """The row farthest from the chord between the front's ends; for three, from their plane."""
    scaled = unit_scaled(points)
    # The end of an objective is its best design; the others settle a tie.
    ends = scaled[np.argmin(scaled + 1e-9 * scaled.sum(axis=1, keepdims=True), axis=0)]
    _, spread, directions = np.linalg.svd(ends - ends[0])
    rank = int(np.sum(spread > 1e-6))
    offsets = (scaled - ends[0]) @ directions[rank:].T
    return int(np.argmax(np.linalg.norm(offsets, axis=1)))
