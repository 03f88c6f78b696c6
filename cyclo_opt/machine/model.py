"""Scores arrays of whole gearboxes. The search takes them all; `check` and `export` take one."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.constants import CONSTANTS, constants_of, set_counts
from cyclo_opt.cycloid.evaluator import score_stages
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.jit.records import Record
from cyclo_opt.jit.threads import share_out
from cyclo_opt.machine.choices import HOLDABLE, INTEGRAL, KIND_NAMES, MOST_KINDS, SUPPORTED
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.eccentric import THINNEST_BUSH
from cyclo_opt.machine.kernel import BENCH, CHOSEN, GIVEN, score_gearboxes
from cyclo_opt.machine.losses import POINT
from cyclo_opt.machine.operating_point import RUNNING, run_points
from cyclo_opt.machine.prisms import PRISM
from cyclo_opt.machine.records import CHOICES, FRICTION, GEARBOX, KINDS, column_of
from cyclo_opt.machine.requirement import Requirement
from cyclo_opt.machine.scores import JUDGED, Scores
from cyclo_opt.machine.service import Lubrication
from cyclo_opt.quantities import ROWS, VARIABLES

SomeScores = TypeVar("SomeScores", bound=Scores)

_COUNTS, _FIELDS = CHOICES[:3], GEARBOX.itemsize // 8
_LAWS = column_of("roller_law", CONSTANTS) + np.arange(FRICTION.itemsize // 8 - 1)
_FROM_STAGE = np.array([column_of("mu_bearing", CONSTANTS), *_LAWS, -2, -1])
_CONSTANT_TERMS = [column_of(f"{law}.c", CONSTANTS) for law in ("roller_law", "pin_law")]
_ALIKE = [CHOSEN.index(name) - len(CHOSEN) for name in ("shaft_radius", "ratio", "discs", "layout")]
_LEAST_TASK, _TASKS_PER_THREAD = 50, 4  # so many designs are worth handing to a thread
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
        self._stages: dict[float, Floats] = {}  # by ratio and surfaces
        self._fatigue_shares: dict[float, tuple[float, float]] = {}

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
        # The kernel has a cost for each change of ratio, and like designs take like branches.
        order, count = np.lexsort(given[:, _ALIKE].T), max(count, 1)
        tasks = [order[size * task // count : size * (task + 1) // count] for task in range(count)]
        work = partial(self._complete, given, wanted, table, margins)
        finish = share_out(lambda rows: work(rows, _bench()), tasks, threads)

        def finished() -> tuple[Floats, Floats]:
            finish()
            return table, margins

        return finished

    def _given(self, designs: Mapping[str, ArrayLike]) -> Floats:
        """A row of `GIVEN` for each design."""
        self.load_kernel()
        requirement = self.requirement
        (size,) = np.broadcast_shapes((1,), *{np.shape(each) for each in designs.values()})
        given = np.empty((size, len(GIVEN)))
        chosen = dict(zip(CHOSEN, given[:, -len(CHOSEN) :].T, strict=True))
        for name in (*CHOICES, *KINDS):
            chosen[name][:] = designs[name] if name in designs else requirement.kinds[name]
        for key, each in HOLDABLE.items():
            chosen[each.held_in][:] = designs.get(each.column, requirement.held.get(key, each.free))
        for column, name in enumerate(VARIABLES):
            given[:, column] = designs[name]
        if size:
            self._score_stages(given, chosen)
        return given

    def _score_stages(self, given: Floats, chosen: Mapping[str, Floats]) -> None:
        """Designs with the same counts and materials share a stage, and are scored together."""
        table, rows = self._constants(chosen)
        is_integral = chosen["roller_type"] == INTEGRAL
        groups = np.array([chosen["discs"], chosen["output_pins"], chosen["ratio"], is_integral])
        order = np.lexsort(groups)
        groups = groups[:, order]
        starts = np.flatnonzero((groups[:, 1:] != groups[:, :-1]).any(axis=0)) + 1
        edges = np.concatenate([[0], starts, [len(order)]])
        stages = table[rows[order[edges[:-1]]], :-2].view(CONSTANTS)[:, 0]
        set_counts(stages, groups[1, edges[:-1]], groups[0, edges[:-1]])
        terms = table[:, _CONSTANT_TERMS][rows]
        sizes = np.column_stack([chosen["disc_thickness"], chosen["shaft_radius"], terms])[order]
        variables = given[order, : len(VARIABLES)]
        given[order, : len(ROWS)] = score_stages(stages, edges, variables, sizes).T
        given[:, len(ROWS) : -len(CHOSEN)] = table[:, _FROM_STAGE][rows]

    def _constants(self, chosen: Mapping[str, Floats]) -> tuple[Floats, Any]:
        """Rows of `CONSTANTS` and fatigue shares, by ratio and surfaces; and each design's row."""
        surfaces: Any = chosen["roller_type"] == INTEGRAL
        if self.requirement.lubrication:  # the rollers up to `SUPPORTED` all slide from rest
            surfaces = (
                MOST_KINDS * np.maximum(chosen["roller_type"], SUPPORTED) + chosen["pin_type"]
            )
        keys, firsts, rows = np.unique(
            MOST_KINDS**2 * chosen["ratio"] + surfaces, return_index=True, return_inverse=True
        )
        for key, first in zip(keys.tolist(), firsts.tolist(), strict=True):
            if key not in self._stages:
                stage = _stage_of(self.requirement, chosen, first)
                constants = np.array([constants_of(stage)], CONSTANTS).view(float)
                self._stages[key] = np.append(constants, self._fatigue_share(stage.ratio))
        return np.array([self._stages[key] for key in keys.tolist()]), rows

    def _fatigue_share(self, ratio: float) -> tuple[float, float]:
        """For what is loaded once in each turn of the input, and once in each of the output."""
        if ratio not in self._fatigue_shares:
            requirement = self.requirement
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


def _choices_of(columns: Any, index: int) -> dict[str, Any]:
    return {name: (int if name in _COUNTS else float)(columns[name][index]) for name in CHOICES}


def _stage_of(requirement: Requirement, columns: Any, index: int, **more: float) -> Stage:
    roller, pin = columns["roller_type"][index], columns["pin_type"][index]
    return requirement.stage_for(roller, pin, **_choices_of(columns, index), **more)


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
        return _choices_of(self, index)

    def kinds(self, index: int) -> dict[str, str]:
        return {name: KIND_NAMES[name][int(self[name][index])] for name in KINDS}

    def stage(self, index: int) -> Stage:
        """With `lubrication`, it has the friction from rest, which the forces are found with."""
        phase = float(self["hole_phase"][index])
        return _stage_of(self.model.requirement, self, index, hole_phase=phase)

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
