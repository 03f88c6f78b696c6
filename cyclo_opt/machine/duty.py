"""The loads on a gearbox over its life, reduced to the few steps that the compiled model sums."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.mechanics.fatigue import equivalent_load

_MOST_CONTACT_STEPS = 256
# A bearing's steps are pooled by torque and by speed, with the mean of this power of the torque.
# It is well above the life's own exponent, because a_ISO also falls as the load rises.
_TORQUE_POOLS, _SPEED_POOLS, _POOLING_POWER = 4, 3, 8


@dataclass(frozen=True, eq=False)
class Duty:
    """At the output, in N, N·m, rpm and h."""

    life: float
    peak_torque: float  # at least every torque below
    spectrum: tuple[tuple[float, float], ...] = ()  # signed torque, and turns
    cycle: Floats | None = None  # rows of signed torque, signed speed and share of the time
    swings: float = 0.0  # how often the cycle's torque runs over its whole range
    radial_force: float = 0.0
    axial_force: float = 0.0
    tilting_moment: float = 0.0

    @cached_property
    def _turning(self) -> Floats:
        """Rows of unsigned torque, speed and turns. Those of the spectrum have no speed."""
        rows = [(abs(torque), 0.0, turns) for torque, turns in self.spectrum if torque and turns]
        for torque, speed, share in () if self.cycle is None else np.abs(self.cycle):
            if speed and share:
                rows.append((torque, speed, 60 * self.life * speed * share))
        return np.reshape(rows, (-1, 3))

    @property
    def is_steady(self) -> bool:
        return not self.spectrum and self.cycle is None

    @property
    def top_speed(self) -> float:
        """The cycle's, or zero."""
        return 0.0 if self.cycle is None else float(np.abs(self.cycle[:, 1]).max())

    @property
    def swing(self) -> float:
        """The torque's amplitude over its peak: 0.5 if it comes and goes, and 1 if it reverses."""
        torques = [0.0, *(torque for torque, _ in self.spectrum)]
        torques += [] if self.cycle is None else self.cycle[:, 0].tolist()
        return float(np.ptp(torques) / (2 * np.abs(torques).max())) if any(torques) else 0.5

    def contact_steps(self, torque: float, output_speed: float) -> Floats:
        """Rows of torque and output turns, the highest torque first. A long list is rounded up.

        Without a spectrum or a cycle, it is `torque` at `output_speed` for the whole life.
        """
        torques, _, turns = self._turning[self._turning[:, 0] > 0].T
        if not len(torques):
            return np.array([[torque, 60 * self.life * output_speed]])
        if len(np.unique(torques)) > _MOST_CONTACT_STEPS:
            step = torques.max() / _MOST_CONTACT_STEPS
            torques = np.minimum(step * np.ceil(torques / step), torques.max())
        levels, level = np.unique(-torques, return_inverse=True)
        return np.column_stack([-levels, np.bincount(level, turns)])

    def bearing_steps(self, torque: float) -> Floats:
        """Rows of: 1 if it adds to the row before, torque over `torque`, output speed, and turns.

        A speed of zero is the continuous one, and turns of zero are a whole life at it. Without a
        cycle the continuous load is a duty of its own, beside any spectrum.
        """
        rows = [(0.0, 1.0, 0.0, 0.0)] if not self._turning[:, 1].any() else []
        torques, speeds, turns = self._turning.T
        if len(torques):
            by_torque = np.ceil(_TORQUE_POOLS * torques / (torques.max() or 1.0))
            decades = np.log10(speeds.max() / np.where(speeds > 0, speeds, np.nan))
            by_speed = np.nan_to_num(np.minimum(np.floor(2 * decades), _SPEED_POOLS - 1), nan=-1)
            for number, pool in enumerate(np.unique(np.c_[by_torque, by_speed], axis=0)):
                own = (by_torque == pool[0]) & (by_speed == pool[1])
                mean = np.average(torques[own] ** _POOLING_POWER, weights=turns[own])
                hours = np.sum(turns[own] / speeds[own]) if pool[1] >= 0 else np.inf
                share = mean ** (1 / _POOLING_POWER) / torque
                rows.append((float(number > 0), share, turns[own].sum() / hours, turns[own].sum()))
        return np.array(rows)

    def fatigue_share(self, torque: float, output_speed: float, cycles_per_turn: float) -> float:
        """The torque to hold against a fatigue limit, over `torque`, at this many cycles a turn.

        A cycle's swings count too, since its torque may come and go while the output stands.
        """
        steady = equivalent_load([torque], [60 * self.life * output_speed * cycles_per_turn])
        torques, _, turns = self._turning.T
        listed = equivalent_load(torques, turns * cycles_per_turn) if len(torques) else 0.0
        if self.cycle is None:
            return max(steady, listed) / torque
        swings = equivalent_load([np.abs(self.cycle[:, 0]).max()], [max(self.swings, 1.0)])
        return max(listed, swings) / torque
