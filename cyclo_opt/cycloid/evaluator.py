"""Scores populations of designs with the kernel, on as many threads as pay."""

import threading
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.constants import CONSTANTS, constants_of
from cyclo_opt.cycloid.kernel import DESIGN_BLOCK, RING_BLOCK, score_designs
from cyclo_opt.cycloid.phases import packed_phases
from cyclo_opt.cycloid.stage import Stage
from cyclo_opt.jit.lanes import LANES
from cyclo_opt.jit.threads import share_out, thread_count
from cyclo_opt.quantities import ROWS, VARIABLES

# A millisecond or two of work: enough to pay for handing it to a thread.
_DESIGNS_PER_TASK = 32 * LANES
_scratch = threading.local()


class Evaluator:
    """Call it with an (n, 5) array; it returns a row for each of `quantities.ROWS`.

    What is undefined is NaN: everything for a design that cannot exist, loads and losses for
    one that jams, and the rollers' pressure on an undercut profile.
    """

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self._stages = np.array([constants_of(stage)], CONSTANTS)
        self._phases = packed_phases(stage.ratio, stage.output_pins, stage.discs)
        constant_terms = stage.friction.roller.c, stage.friction.pin.c
        self._sizes = np.array([[stage.disc_thickness, stage.shaft_radius, *constant_terms]], float)

    def __call__(self, designs: ArrayLike, threads: int | None = None) -> Floats:
        """`threads` defaults to numba's count, which NUMBA_NUM_THREADS sets."""
        variables = np.asarray(designs, dtype=np.float64).reshape(-1, len(VARIABLES)).T
        count = variables.shape[1]
        out = np.empty((len(ROWS), count))

        if count <= _DESIGNS_PER_TASK:
            self._score(variables, out)
            return out
        starts = iter(range(0, count, _DESIGNS_PER_TASK))

        def work() -> None:
            # The kernel writes a little to every row in turn, which is slow outside the cache.
            nearby = np.empty((len(ROWS), _DESIGNS_PER_TASK))
            for start in starts:
                task = variables[:, start : start + _DESIGNS_PER_TASK]
                self._score(task, nearby)
                out[:, start : start + _DESIGNS_PER_TASK] = nearby[:, : task.shape[1]]

        threads = min(threads or thread_count(), -(-count // _DESIGNS_PER_TASK))
        share_out(lambda _: work(), range(threads), threads)()
        return out

    def _score(self, variables: Floats, out: Floats) -> None:
        count = variables.shape[1]
        out[: len(VARIABLES), :count] = variables
        edges, scratch = np.array([0, count]), _scratch_for(self._phases[0])
        score_designs(out, edges, self._sizes, self._stages, self._phases, *scratch)

    def one(self, design: ArrayLike) -> dict[str, float]:
        """Every row of one design, by name."""
        return dict(zip(ROWS, self(design)[:, 0].tolist(), strict=True))


class ManyStages:
    """As `Evaluator`, for an array of `CONSTANTS`. Each has the designs between two `edges`.

    `sizes` is (n, 4): each design's own disc thickness, bore radius, and constant terms of the
    rollers' and the pins' friction laws.
    """

    def __init__(self, stages: Any, edges: Any, variables: Floats, sizes: Floats) -> None:
        counts = (stages[name].astype(int).tolist() for name in ("z", "pins", "discs"))
        phases = list(map(packed_phases, *counts))
        self._stages, self._edges, self._sizes = stages, edges, np.ascontiguousarray(sizes)
        self._packed, self._most_rings = np.concatenate(phases), max(each[0] for each in phases)
        self._starts = [0, *accumulate(map(len, phases))]
        self._out = np.empty((len(ROWS), len(variables)))
        self._out[: len(VARIABLES)] = variables.T

    def score(self, first: int, last: int) -> Floats:
        """The designs of the stages from `first` to before `last`. Threads may share them out."""
        edges, packed = self._edges[first : last + 1], self._packed[self._starts[first] :]
        scratch = _scratch_for(self._most_rings)
        score_designs(self._out, edges, self._sizes, self._stages[first:last], packed, *scratch)
        return self._out[:, edges[0] : edges[-1]]


def _scratch_for(ring_phases: float) -> tuple[Any, ...]:
    if len(getattr(_scratch, "rings", ())) < ring_phases:
        _scratch.block = np.zeros(1, DESIGN_BLOCK)
        _scratch.rows = _scratch.block.view(np.float64).reshape(-1, LANES)
        _scratch.rings = np.zeros(int(ring_phases), RING_BLOCK)
    return _scratch.block, _scratch.rows, _scratch.rings
