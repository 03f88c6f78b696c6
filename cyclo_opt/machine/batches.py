"""Sorts designs into batches for the threads, each of which first scores its designs' stages."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.constants import CONSTANTS, constants_of, set_counts
from cyclo_opt.cycloid.evaluator import ManyStages
from cyclo_opt.cycloid.stage import Stage
from cyclo_opt.machine.choices import INTEGRAL, MOST_KINDS, SUPPORTED
from cyclo_opt.machine.kernel import CHOSEN
from cyclo_opt.machine.records import CHOICES, FRICTION, column_of
from cyclo_opt.machine.requirement import Requirement
from cyclo_opt.quantities import ROWS, VARIABLES

_COUNTS = CHOICES[:3]
_LAWS = column_of("roller_law", CONSTANTS) + np.arange(FRICTION.itemsize // 8 - 1)
_FROM_STAGE = np.array([column_of("mu_bearing", CONSTANTS), *_LAWS, -2, -1])
_CONSTANT_TERMS = [column_of(f"{law}.c", CONSTANTS) for law in ("roller_law", "pin_law")]


class Batch(NamedTuple):
    rows: Any  # of the table of `GIVEN`
    score_stages: Callable[[], None]  # into those rows


class Batcher:
    """For one requirement. It remembers the constants of each stage that it has met."""

    def __init__(self, requirement: Requirement) -> None:
        self._requirement = requirement
        self._stages: dict[float, Floats] = {}  # by ratio and surfaces
        self._fatigue_shares: dict[float, tuple[float, float]] = {}

    def batches(self, given: Floats, count: int) -> list[Batch]:
        """Of like size. `given` has the variables and all that is `CHOSEN`, and gets the rest."""
        if not len(given):
            return [Batch(np.arange(0), lambda: None)]
        chosen = chosen_in(given)
        table, rows = self._constants(chosen)
        given[:, len(ROWS) : -len(CHOSEN)] = table[:, _FROM_STAGE][rows]
        # Designs with the same counts and materials share a stage. The gearbox's kernel has a cost
        # for each change of ratio, and in it like designs take like branches.
        is_integral = chosen["roller_type"] == INTEGRAL
        groups = np.array([chosen["output_pins"], chosen["discs"], is_integral, chosen["ratio"]])
        order = np.lexsort((chosen["shaft_radius"], chosen["layout"], *groups))
        groups, cuts = groups[:, order], len(order) * np.arange(count + 1) // count
        edges = np.union1d(np.flatnonzero((groups[:, 1:] != groups[:, :-1]).any(axis=0)) + 1, cuts)
        stages = table[rows[order[edges[:-1]]], :-2].view(CONSTANTS)[:, 0]
        set_counts(stages, groups[0, edges[:-1]], groups[1, edges[:-1]])
        terms = table[:, _CONSTANT_TERMS][rows]
        sizes = np.column_stack([chosen["disc_thickness"], chosen["shaft_radius"], terms])[order]
        many = ManyStages(stages, edges, given[order, : len(VARIABLES)], sizes)

        def score(own: Any, first: int, last: int) -> None:
            given[own, : len(ROWS)] = many.score(first, last).T

        return [
            Batch(own := order[edges[first] : edges[last]], partial(score, own, first, last))
            for first, last in pairwise(np.searchsorted(edges, cuts).tolist())
        ]

    def _constants(self, chosen: Mapping[str, Floats]) -> tuple[Floats, Any]:
        """Rows of `CONSTANTS` and fatigue shares, by ratio and surfaces; and each design's row."""
        surfaces: Any = chosen["roller_type"] == INTEGRAL
        if self._requirement.lubrication:  # the rollers up to `SUPPORTED` all slide from rest
            surfaces = (
                MOST_KINDS * np.maximum(chosen["roller_type"], SUPPORTED) + chosen["pin_type"]
            )
        keys, firsts, rows = np.unique(
            MOST_KINDS**2 * chosen["ratio"] + surfaces, return_index=True, return_inverse=True
        )
        for key, first in zip(keys.tolist(), firsts.tolist(), strict=True):
            if key not in self._stages:
                stage = stage_in(self._requirement, chosen, first)
                constants = np.array([constants_of(stage)], CONSTANTS).view(float)
                self._stages[key] = np.append(constants, self._fatigue_share(stage.ratio))
        return np.array([self._stages[key] for key in keys.tolist()]), rows

    def _fatigue_share(self, ratio: float) -> tuple[float, float]:
        """For what is loaded once in each turn of the input, and once in each of the output."""
        if ratio not in self._fatigue_shares:
            requirement = self._requirement
            speed = requirement.output_speed or requirement.speed / (
                ratio + requirement.ring_output
            )
            share = partial(requirement.duty.fatigue_share, requirement.stage.torque, speed)
            # The torque may come and go more often than the output turns.
            self._fatigue_shares[ratio] = (
                share(ratio + 1),
                max(share(1), float(requirement.duty.cycle is None)),
            )
        return self._fatigue_shares[ratio]


def chosen_in(given: Floats) -> dict[str, Floats]:
    """The columns that are `CHOSEN`, by name."""
    return dict(zip(CHOSEN, given[:, -len(CHOSEN) :].T, strict=True))


def choices_in(columns: Any, index: int) -> dict[str, Any]:
    return {name: (int if name in _COUNTS else float)(columns[name][index]) for name in CHOICES}


def stage_in(requirement: Requirement, columns: Any, index: int, **more: float) -> Stage:
    roller, pin = columns["roller_type"][index], columns["pin_type"][index]
    return requirement.stage_for(roller, pin, **choices_in(columns, index), **more)
