"""Scores arrays of whole gearboxes. The search takes them all; `check` and `export` take one."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.jit.records import Record
from cyclo_opt.jit.threads import share_out
from cyclo_opt.machine.batches import Batch, Batcher, choices_in, chosen_in, stage_in
from cyclo_opt.machine.choices import HOLDABLE, KIND_NAMES
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.eccentric import THINNEST_BUSH
from cyclo_opt.machine.kernel import BENCH, GIVEN, score_gearboxes
from cyclo_opt.machine.losses import POINT
from cyclo_opt.machine.operating_point import RUNNING, run_points
from cyclo_opt.machine.prisms import PRISM
from cyclo_opt.machine.records import CHOICES, GEARBOX, KINDS, column_of
from cyclo_opt.machine.requirement import Requirement
from cyclo_opt.machine.scores import JUDGED, Scores
from cyclo_opt.machine.service import Lubrication
from cyclo_opt.quantities import VARIABLES

SomeScores = TypeVar("SomeScores", bound=Scores)

_FIELDS = GEARBOX.itemsize // 8
_LEAST_TASK, _TASKS_PER_THREAD = 30, 3  # so many designs are worth handing to a thread
_column, _EVERY_FIELD = cache(column_of), np.arange(_FIELDS, dtype=np.uint16)
_scratch = threading.local()


class GearboxModel:
    """One requirement, and any number of gearboxes that might meet it.

    A search keeps within the stage's margins, which are safe bounds. A design that is `given` is
    judged by its true outline alone.
    """

    def __init__(self, requirement: Requirement, *, given: bool = False) -> None:
        self.is_given = given
        self.requirement, self.bearings = requirement, requirement.bearings
        self.criteria = (*CRITERIA, *(limit.key for limit in requirement.limits))
        self.jobs, self.stock = requirement.jobs(), requirement.stock()
        self.service = requirement.service()
        self._batcher = Batcher(requirement)

    def seat_for(self, index: int) -> tuple[float, float] | None:
        """The bore's radius and the least disc thickness for this eccentric bearing.

        None if it cannot serve with these materials.
        """
        bearing, stage = self.bearings[index], self.requirement.stage
        if bearing.kind == "crossed_roller" or not (
            bearing.has_inner_ring or stage.pin_material.is_raceway
        ):
            return None
        if stage.disc_material.is_plastic and not (
            bearing.has_inner_ring and bearing.has_outer_ring
        ):
            return None
        bush = 0 if bearing.has_outer_ring or stage.disc_material.is_raceway else THINNEST_BUSH
        return bearing.D / 2 + bush, bearing.B - bearing.has_outer_ring * stage.disc_gap

    def score(self, designs: Mapping[str, ArrayLike], threads: int = 1) -> "Gearboxes":
        """`designs` has the five variables and `CHOICES`, as arrays that broadcast.

        It may also have `KINDS`, and hold bearings: an index into `bearings` under a name such as
        `eccentric_bearing`, or −1 to have one chosen.
        """
        given = self._given(designs)
        table, margins = self._begin(given, _EVERY_FIELD, threads)()
        return self._judged(Gearboxes(self, given, table, margins))

    def begin(
        self, designs: Mapping[str, ArrayLike], fields: Sequence[str], threads: int
    ) -> Callable[[], Scores]:
        """As `score`, but it keeps only the verdicts and these fields.

        The other threads work on alone until what it returns is called.
        """
        fields = (*fields, *JUDGED, *(limit.quantity for limit in self.requirement.limits))
        wanted = np.array([_column(name) for name in fields], np.uint16)
        finish = self._begin(self._given(designs), wanted, threads)

        def finished() -> Scores:
            table, margins = finish()
            return self._judged(Scores(table, fields.index, margins))

        return finished

    def _judged(self, scores: SomeScores) -> SomeScores:
        if not self.is_given:
            scores.keep_within_bounds(self.requirement.min_wall)
        scores.judge_limits(self.requirement.limits)
        return scores

    def _begin(
        self, given: Floats, wanted: Any, threads: int
    ) -> Callable[[], tuple[Floats, Floats]]:
        size = len(given)
        table, margins = np.empty((size, len(wanted))), np.empty((size, len(self.criteria)))
        count = min(size // _LEAST_TASK, _TASKS_PER_THREAD * threads) if threads > 1 else 1
        count -= count % threads if count > threads else 0  # or one thread would finish alone

        def work(batch: Batch) -> None:
            batch.score_stages()
            self._complete(given, wanted, table, margins, batch.rows, _bench())

        finish = share_out(work, self._batcher.batches(given, max(count, 1)), threads)

        def finished() -> tuple[Floats, Floats]:
            finish()
            return table, margins

        return finished

    def _given(self, designs: Mapping[str, ArrayLike]) -> Floats:
        """A row of `GIVEN` for each design, as yet without what its stage gives."""
        self.load_kernel()
        requirement = self.requirement
        (size,) = np.broadcast_shapes((1,), *{np.shape(each) for each in designs.values()})
        given = np.empty((size, len(GIVEN)))
        chosen = chosen_in(given)
        for name in (*CHOICES, *KINDS):
            chosen[name][:] = designs[name] if name in designs else requirement.kinds[name]
        for key, each in HOLDABLE.items():
            chosen[each.held_in][:] = designs.get(each.column, requirement.held.get(key, each.free))
        for column, name in enumerate(VARIABLES):
            given[:, column] = designs[name]
        return given

    def load_kernel(self) -> None:
        """Before any other: if it must be compiled, a second core compiles the rest meanwhile."""
        if not getattr(score_gearboxes, "overloads", True):
            self._begin(np.zeros((0, len(GIVEN))), _EVERY_FIELD, 1)()

    def drawn(self, given: Floats) -> Any:
        """The records of all the prisms that the parts of one design are made of."""
        bench, margins = np.zeros(1, BENCH), np.empty((1, len(self.criteria)))
        pen = bench[0].pen
        pen.keeps = 1
        table = np.empty((1, 0))
        self._complete(given[None], _EVERY_FIELD[:0], table, margins, np.arange(1), bench)
        return pen.table[: int(pen.written)].copy().view(PRISM)[:, 0]

    def _complete(
        self, given: Floats, wanted: Any, table: Floats, margins: Floats, rows: Any, bench: Any
    ) -> None:
        fields = bench.view(np.float64)[:_FIELDS]
        with np.errstate(all="ignore"):  # for runs with NUMBA_DISABLE_JIT=1
            score_gearboxes(
                rows, given, wanted, table, margins, self.jobs, self.stock, self.service, bench,
                fields,
            )  # fmt: skip


def _bench() -> Any:
    if not hasattr(_scratch, "bench"):
        _scratch.bench = np.zeros(1, BENCH)
    return _scratch.bench


class Gearboxes(Scores):
    """Scored gearboxes with every field of their records."""

    def __init__(self, model: GearboxModel, given: Floats, table: Floats, margins: Floats) -> None:
        super().__init__(table, _column, margins)
        self.model, self._given, self.records = model, given, table.view(GEARBOX)[:, 0]

    def row(self, index: int) -> Record:
        """One gearbox, with its fields as attributes."""
        return self.records[index]

    def design(self, index: int) -> Design:
        return Design(*self.table[index, : len(VARIABLES)].tolist())

    def choices(self, index: int) -> dict[str, Any]:
        return choices_in(self, index)

    def kinds(self, index: int) -> dict[str, str]:
        return {name: KIND_NAMES[name][int(self[name][index])] for name in KINDS}

    def stage(self, index: int) -> Stage:
        """With `lubrication`, it has the friction from rest, which the forces are found with."""
        phase = float(self["hole_phase"][index])
        return stage_in(self.model.requirement, self, index, hole_phase=phase)

    def job(self, index: int) -> Record:
        return self.model.jobs[int(self["layout"][index])]

    def clearance(self, index: int) -> ProfileClearance:
        fields = "equidistant", "radial_shift", "hole_clearance"
        return ProfileClearance(*(float(self[field][index]) for field in fields))

    def chosen(self, index: int) -> dict[str, float]:
        """What the model chose, as `Requirement.held` takes it."""
        layout = self.kinds(index)["layout"]
        values = {key: float(self[each.chosen_in][index]) for key, each in HOLDABLE.items()}
        return {
            key: values[key]
            for key, each in HOLDABLE.items()
            if each.layout in ("", layout)
            and values[key] != each.free
            and math.isfinite(values[key])
        }

    def held(self, index: int) -> dict[str, Any]:
        """By config key, every choice, size and part that makes this very gearbox."""
        own = self.choices(index) | self.kinds(index)
        held = {f"drive.{name}": value for name, value in own.items()} | dict.fromkeys(HOLDABLE)
        for key, value in self.chosen(index).items():
            held[key] = (
                self.model.bearings[int(value)].designation if HOLDABLE[key].is_bearing else value
            )
        if self.model.requirement.errors:
            held |= {f"clearance.{name}": gap for name, gap in vars(self.clearance(index)).items()}
        return held

    def inputs(self, index: int) -> dict[str, Any]:
        """What `score` takes to give this design again, with its parts left to the requirement."""
        kinds = {name: float(self[name][index]) for name in KINDS}
        return self.design(index)._asdict() | self.choices(index) | kinds

    def under(self, index: int, requirement: Requirement) -> "Gearboxes":
        """The same design under another requirement, which may choose other parts."""
        return GearboxModel(requirement, given=self.model.is_given).score(self.inputs(index))

    def run(
        self, torque: ArrayLike, speed: ArrayLike, temperature: ArrayLike = math.nan,
        lubrication: Lubrication | None = None,
    ) -> Any:  # fmt: skip
        """`losses.POINT` records of these very gearboxes at other loads, a row for each gearbox.

        The output's torque in N·m and speed in rpm broadcast with the temperature, where NaN is the
        steady one. `lubrication` replaces the requirement's.
        """
        model, given = self.model, (np.multiply(1000, torque), speed, temperature)
        points = np.zeros(np.broadcast_shapes((len(self), 1), *map(np.shape, given)), POINT)
        points["torque"], points["speed"], points["temperature"] = given
        service = model.service
        if lubrication:
            service = replace(model.requirement, lubrication=lubrication).service()
        with np.errstate(all="ignore"):
            run_points(self.records, model.jobs, service, np.zeros(1, RUNNING), points)
        return points

    def prisms(self, index: int) -> Any:
        """The records of all the prisms that this gearbox's parts are made of."""
        return self.model.drawn(self._given[index])
