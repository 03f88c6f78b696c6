"""Bookkeeping for designs that are sorted into cells, on whole arrays."""

from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats

_BITS = 20
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing (Knuth 1998)


class Tally:
    """How many steps were taken from each key. Now and then two keys share a count."""

    def __init__(self) -> None:
        self._counts = np.zeros(2**_BITS, np.float32)

    def __getitem__(self, keys: Any) -> Floats:
        return self._counts[_slots(keys)].astype(np.float64)

    def add(self, keys: Any) -> None:
        np.add.at(self._counts, _slots(keys), np.float32(1))


def _slots(keys: Any) -> Any:
    return (keys.view(np.uint64) * _GOLDEN >> np.uint64(64 - _BITS)).view(np.int64)


def best_of_each(cells: Any, *merits: Floats) -> Any:
    """In order, the rows with the least of any merit in their cell. Of ties, the first counts.

    >>> best_of_each(np.array([7, 3, 7, 3, 3]), np.array([2.0, 1.0, 0.5, 1.0, 4.0])).tolist()
    [1, 2]
    """
    names, cell = np.unique(cells, return_inverse=True)
    is_best = np.zeros(len(cells), dtype=bool)
    for merit in merits:
        least, first = np.full(len(names), np.inf), np.full(len(names), len(cells))
        np.minimum.at(least, cell, merit)
        ties = np.flatnonzero(merit == least[cell])
        np.minimum.at(first, cell[ties], ties)
        is_best[first] = True
    return np.flatnonzero(is_best)
