"""How NSGA-II converged."""

from typing import Any

import moocore
import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.quantities import ALL_QUANTITIES
from cyclo_opt.search.nsga2 import Generation
from cyclo_opt.search.space import REFERENCE_CORNER, unit_scaled

# Generations whose fronts are kept for the history's hypervolume
_HISTORY_FRONTS = 500


class History:
    """What each generation had reached."""

    def __init__(self, generations: int) -> None:
        self.stride = -(-generations // _HISTORY_FRONTS)
        self.feasible: list[int] = []
        self.best: list[Floats] = []
        self.fronts: dict[int, Floats] = {}

    def add(self, generation: Generation) -> None:
        costs = generation.costs[generation.violation == 0]
        if len(self.feasible) % self.stride == 0:
            self.fronts[len(self.feasible)] = costs
        self.feasible.append(len(costs))
        self.best.append(costs.min(axis=0) if len(costs) else np.full(costs.shape[1], np.nan))

    def columns(
        self, objectives: tuple[str, ...], population: int, final: Floats
    ) -> dict[str, Any]:
        def volume(costs: Floats) -> float:
            if not (len(costs) and len(final)):
                return 0.0
            return float(moocore.hypervolume(unit_scaled(costs, final), ref=REFERENCE_CORNER))

        generation = np.arange(1, len(self.feasible) + 1)
        volumes, whole = np.full(len(generation), np.nan), volume(final) or 1.0
        for row, costs in self.fronts.items():
            volumes[row] = volume(costs) / whole
        columns = {
            "generation": generation,
            "evaluations": generation * population,
            "feasible": np.array(self.feasible, dtype=np.int64),
            "hypervolume": volumes,
        }
        best = np.reshape(self.best, (-1, len(objectives)))
        for name, cost in zip(objectives, best.T, strict=True):
            value = -cost if ALL_QUANTITIES[name].maximise else cost
            columns[f"best_{name}"] = np.exp(value) if ALL_QUANTITIES[name].logarithmic else value
        return columns
