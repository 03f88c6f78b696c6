"""The verdicts of scored gearboxes, with as many of their figures as were asked for."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.constraints import Constraint
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.kernel import WORST_MARGIN
from cyclo_opt.quantities import JAM_MARGIN

_PLACES = {name: place for place, name in enumerate(CRITERIA)}
_BOUNDED = ("margin_rollers", "margin_holes", "margin_profile", "margin_shaft")
# What the methods below read
JUDGED = (*_BOUNDED, "root_wall", "efficiency", JAM_MARGIN, "fatigue_pressure_share")


class Scores:
    """A row for each gearbox. `scores["input.diameter"]` is a column of its `table`.

    `margins` has a column for each criterion and then each limit. It passes from 0 up, and is 1
    where a criterion does not apply.
    """

    def __init__(self, table: Floats, column: Callable[[str], int], margins: Floats) -> None:
        self.table, self._column, self.margins = table, column, margins

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, field: str) -> Floats:
        return self.table[:, self._column(field)]

    @property
    def passed(self) -> NDArray[np.bool_]:
        return np.asarray((self.margins >= 0).all(axis=1))

    def judge_limits(self, limits: Sequence[Constraint]) -> None:
        """Complete the margins that the kernel gave."""
        # How far it is from turning tells the search more than an undefined efficiency does.
        jams = ~(self["efficiency"] > 0)
        short = np.fmax(np.minimum(self[JAM_MARGIN][jams], -1e-9), WORST_MARGIN)
        self.margins[jams, _PLACES["efficiency"]] = short
        for place, limit in enumerate(limits, len(CRITERIA)):
            slack = limit.slack(self[limit.quantity]) / (abs(limit.limit) or 1.0)
            self.margins[:, place] = np.where(np.isnan(slack), -1.0, slack.clip(WORST_MARGIN, 1.0))

    def keep_within_bounds(self, min_wall: float) -> None:
        """Also demand the stage's margins, which hold wherever the holes stand under the lobes."""
        bounds = {name: self[name] for name in _BOUNDED}
        bounds["wall_thickness"] = self["root_wall"] / min_wall - 1
        for name, bound in bounds.items():
            margin = self.margins[:, _PLACES[name]]
            margin[:] = np.maximum(np.fmin(margin, bound), WORST_MARGIN)

    def graded_margins(self) -> Floats:
        """The same verdicts, for finding the way to a pass.

        The contacts' damage leaps from none to endless, so their pressure stands in for it.
        """
        margins, used = self.margins.copy(), self["fatigue_pressure_share"]
        damage = margins[:, _PLACES["fatigue_damage"]]
        spare = (1 - used) / np.maximum(used, 1.0)
        spare[np.isnan(spare)] = -1.0
        damage[:] = np.where(
            damage >= 0, np.minimum(damage, abs(spare)), np.minimum(0.01 * damage, spare)
        )
        return margins
