"""Scores arrays of whole gearboxes. The search takes them all; `check` and `export` take one."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid.constants import CONSTANTS, constants_of, set_counts
from cyclo_opt.cycloid.evaluator import score_stages
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.jit.records import Record
from cyclo_opt.jit.threads import share_out
from cyclo_opt.machine.choices import HOLDABLE, INTEGRAL, KIND_NAMES, SUPPORTED
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.eccentric import THINNEST_BUSH
from cyclo_opt.machine.kernel import score_gearboxes
from cyclo_opt.machine.loads import TURN
from cyclo_opt.machine.losses import POINT
from cyclo_opt.machine.operating_point import RUNNING, run_points
from cyclo_opt.machine.prisms import PEN, PRISM
from cyclo_opt.machine.records import CHOICES, FRICTION, GEARBOX, KINDS, column_of
from cyclo_opt.machine.requirement import Requirement
from cyclo_opt.machine.service import Lubrication
from cyclo_opt.quantities import JAM_MARGIN, ROWS, VARIABLES

_column = cache(column_of)
_LINES = np.array(
    [
        column_of(f"{each.field}.{name}")
        for name in ("required", "margin")
        for each in CRITERIA.values()
    ]
)
_PLACES = {name: place for place, name in enumerate(CRITERIA)}
_EFFICIENCY = _PLACES["efficiency"]
_BOUNDED = ("margin_rollers", "margin_holes", "margin_profile", "margin_shaft")
_COUNTS, _FATIGUE = CHOICES[:3], column_of("fast_fatigue")
_FRICTION = column_of("friction") + np.arange(FRICTION.itemsize // 8)
_OF_STAGE = np.array([*_FRICTION, _FATIGUE, _FATIGUE + 1])
_LAWS = column_of("roller_law", CONSTANTS) + np.arange(len(_FRICTION) - 1)
_FROM_STAGE = np.array([column_of("mu_bearing", CONSTANTS), *_LAWS, -2, -1])
_LEAST_TASK, _TASKS_PER_THREAD = 50, 4  # so many designs are worth handing to a thread
# All that the kernel reads of a record
_GIVEN = np.array(
    [
        *map(column_of, (*ROWS, *CHOICES, *KINDS, "fast_fatigue", "slow_fatigue")),
        *_FRICTION,
        *(column_of(each.held_in) for each in HOLDABLE.values()),
    ]
)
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
        self._stages: dict[tuple[float, ...], Floats] = {}  # by ratio and surfaces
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
        return self.begin(designs, threads)()

    def begin(self, designs: Mapping[str, ArrayLike], threads: int) -> Callable[[], "Gearboxes"]:
        """As `score`, but the other threads work on alone until what it returns is called."""
        self.load_kernel()
        given = dict(
            zip(designs, np.broadcast_arrays(*map(np.atleast_1d, designs.values())), strict=True)
        )
        boxes, requirement = Gearboxes(self, np.zeros(len(given["Rp"]), GEARBOX)), self.requirement
        for name in (*CHOICES, *KINDS):
            boxes[name][:] = given[name] if name in given else requirement.kinds[name]
        for key, each in HOLDABLE.items():
            boxes[each.held_in][:] = given.get(each.column, requirement.held.get(key, each.free))
        if len(boxes):
            self._score_stages(boxes, np.column_stack([given[name] for name in VARIABLES]))
        boxes.given = boxes.table[:, _GIVEN]
        count = min(len(boxes) // _LEAST_TASK, _TASKS_PER_THREAD * threads) if threads > 1 else 1
        finish = share_out(self.complete, np.array_split(boxes.records, max(count, 1)), threads)

        def finished() -> Gearboxes:
            finish()
            return boxes

        return finished

    def _score_stages(self, boxes: "Gearboxes", variables: Floats) -> None:
        """Designs with the same counts and surfaces share a stage, and are scored together."""
        surfaces: list[Any] = [boxes["roller_type"] == INTEGRAL]
        if self.requirement.lubrication:  # the rollers up to `SUPPORTED` all slide from rest
            surfaces = [np.maximum(boxes["roller_type"], SUPPORTED), boxes["pin_type"]]
        groups = np.array([boxes["discs"], boxes["output_pins"], boxes["ratio"], *surfaces])
        order = np.lexsort(groups)
        groups = groups[:, order]
        edges = np.flatnonzero(np.diff(groups, prepend=np.nan, append=np.nan).any(axis=0))
        rows, keys = [], map(tuple, groups[2:, edges[:-1]].T.tolist())
        for first, key in zip(order[edges[:-1]].tolist(), keys, strict=True):
            if key not in self._stages:
                constants = np.array([constants_of(boxes.stage(first))], CONSTANTS)
                self._stages[key] = np.append(constants.view(float), self._fatigue_share(key[0]))
            rows.append(self._stages[key])
        table = np.array(rows)
        stages = table[:, :-2].copy().view(CONSTANTS)[:, 0]
        set_counts(stages, groups[1, edges[:-1]], groups[0, edges[:-1]])
        sizes = np.column_stack([boxes["disc_thickness"], boxes["shaft_radius"]])[order]
        boxes.table[order, : len(ROWS)] = score_stages(stages, edges, variables[order], sizes).T
        own = np.repeat(table[:, _FROM_STAGE], np.diff(edges), axis=0)
        boxes.table[order[:, None], _OF_STAGE] = own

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
            self.complete(np.zeros(0, GEARBOX))

    def complete(self, gearboxes: Any, pens: Any = None) -> None:
        if not hasattr(_scratch, "turns"):
            _scratch.turns, _scratch.pens = np.zeros(1, TURN), np.zeros(1, PEN)
            _scratch.runnings = np.zeros(1, RUNNING)
        pens = _scratch.pens if pens is None else pens
        with np.errstate(all="ignore"):  # for runs with NUMBA_DISABLE_JIT=1
            score_gearboxes(
                gearboxes,
                self.jobs,
                self.stock,
                self.service,
                _scratch.turns,
                pens,
                _scratch.runnings,
            )


class Gearboxes:
    """Scored gearboxes, a row each. `boxes["input.diameter"]` is any field of their records."""

    def __init__(self, model: GearboxModel, gearboxes: Any) -> None:
        self.model, self.records = model, gearboxes
        self.table: Floats = gearboxes.view(np.float64).reshape(-1, GEARBOX.itemsize // 8)
        self.given = self.table[:, :0]  # what the kernel was given

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, field: str) -> Floats:
        return self.table[:, _column(field)]

    @cached_property
    def margins(self) -> Floats:
        """A column for each of the model's `criteria`. It passes from 0 up, and is 1 if absent."""
        # `take` goes row by row, so that each record is fetched from memory once.
        required, margins = np.hsplit(self.table.take(_LINES, axis=1), 2)
        margins = np.where(required > 0, margins, 1.0)
        if not self.model.is_given:
            wall = self["root_wall"] / self.model.requirement.min_wall - 1
            bounds = {name: self[name] for name in _BOUNDED} | {"wall_thickness": wall}
            for name, bound in bounds.items():
                margins[:, _PLACES[name]] = np.fmin(margins[:, _PLACES[name]], bound)
        # How far it is from turning tells the search more than an undefined efficiency does.
        jams = ~(self["efficiency"] > 0)
        margins[jams, _EFFICIENCY] = np.fmax(np.minimum(self[JAM_MARGIN][jams], -1e-9), -10)
        limits = [
            np.nan_to_num(limit.slack(self[limit.quantity]) / (abs(limit.limit) or 1.0), nan=-1.0)
            for limit in self.model.requirement.limits
        ]
        return np.column_stack([margins, *limits]).clip(-10.0, 1.0)

    def graded_margins(self) -> Floats:
        """The same verdicts, for finding the way to a pass.

        The contacts' damage leaps from none to endless, so their pressure stands in for it.
        """
        margins, used = self.margins.copy(), self["fatigue_pressure_share"]
        damage = margins[:, _PLACES["fatigue_damage"]]
        spare = np.nan_to_num((1 - used) / np.maximum(used, 1.0), nan=-1.0)
        damage[:] = np.where(
            damage >= 0, np.minimum(damage, abs(spare)), np.minimum(0.01 * damage, spare)
        )
        return margins

    @property
    def passed(self) -> NDArray[np.bool_]:
        return np.asarray((self.margins >= 0).all(axis=1))

    def row(self, index: int) -> Record:
        """One gearbox, with its fields as attributes."""
        return self.records[index]

    def design(self, index: int) -> Design:
        return Design(*self.table[index, : len(VARIABLES)].tolist())

    def choices(self, index: int) -> dict[str, Any]:
        return {name: (int if name in _COUNTS else float)(self[name][index]) for name in CHOICES}

    def kinds(self, index: int) -> dict[str, str]:
        return {name: KIND_NAMES[name][int(self[name][index])] for name in KINDS}

    def stage(self, index: int) -> Stage:
        """With `lubrication`, it has the friction from rest, which the forces are found with."""
        kinds = self["roller_type"][index], self["pin_type"][index]
        own = self.choices(index) | {"hole_phase": float(self["hole_phase"][index])}
        return self.model.requirement.stage_for(*kinds, **own)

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
        again, pens = Gearboxes(self.model, np.zeros(1, GEARBOX)), np.zeros(1, PEN)
        again.table[0, _GIVEN], pens["keeps"] = self.given[index], 1
        self.model.complete(again.records, pens)
        return pens["table"][0, : int(pens["written"][0])].copy().view(PRISM)[:, 0]
