"""How a gearbox is lubricated and cooled, and the friction that its forces are found with."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.catalogue import friction
from cyclo_opt.catalogue.bearings import Bearing
from cyclo_opt.catalogue.friction import Estimate, SlidingPair, sliding_pair
from cyclo_opt.catalogue.materials import MATERIALS, Material
from cyclo_opt.cycloid.stage import Friction, FrictionLaw, Stage
from cyclo_opt.jit.records import record
from cyclo_opt.mechanics import heat
from cyclo_opt.mechanics.bearing_life import walther_level
from cyclo_opt.mechanics.hertz import contact_modulus

ROOM_TEMPERATURE = 20.0
# °C of the case. Oil: the sump's in ISO/TR 14179-1, from memory. Grease, which a dry drive's
# bearings have too: assumed, 30 K below what lithium greases are sold for.
LUBRICANT_LIMITS = {"oil": 95.0, "grease": 90.0, "dry": 90.0}
# From rest, assumed: about twice what each has when it runs
_ECCENTRIC_AT_START, _FOLLOWER_AT_START = 0.002, 0.003
_WIDEST_CORE = 0.75  # of a sleeve's outer diameter, as `rods` sizes it
# Grease feeds a contact less than a bath does: the ratio of the two in the bearings' f0
_FLOODING = {"oil": 1.0, "grease": 2 / 3, "dry": 0.0}
# Of a cycle's steps in each sense of power, from the greatest down; the last takes all below
_TORQUE_CLASSES, _SPEED_CLASSES = 4, 3

_PAIR = record("boundary full_film roughness hysteresis modulus is_dry_metal")
_PAIRS = {
    "disc_on_roller": ("disc", "rollers"), "disc_on_case": ("disc", "case"),
    "disc_on_pin": ("disc", "pins"), "disc_on_bearing": ("disc", "bearing"),
    "roller_in_case": ("rollers", "case"),
    "roller_on_core": ("rollers", "rollers"), "pin_on_core": ("pins", "pins"),
}  # fmt: skip
# `drag` is the typed one in N·mm, or NaN. `air` and `frame` are in W/(mm²·K), `mount` in W/K and
# `wall` in mm·K/W. `cool` and `hot` are the oil's `walther_level` at 40 and 100 °C. The `life_`
# fields are for the bearings' life.
SERVICE = record(
    """
    predicts typed_roller typed_pin typed_bearing drag load_scale drag_scale flooding cool hot
    life_cool life_hot life_temperature ambient air frame mount wall cycle_duration
    """,
    **dict.fromkeys(_PAIRS, _PAIR),
)


class Service(NamedTuple):
    """What the compiled model of losses and heat takes."""

    records: Any  # one of `SERVICE`
    bearings: Floats  # f0, f1 and whether f1 follows the load; the last row is a stand-in's
    cycle: Floats  # `loss_steps`


@dataclass(frozen=True)
class Cooling:
    mount: float | None = None  # W/K; without it, as much as the case gives off in still air
    air_speed: float = 0.0  # m/s


@dataclass(frozen=True)
class Lubrication:
    """What friction is predicted from. In mm²/s and °C."""

    kind: Literal["grease", "oil", "dry"]
    viscosities: tuple[float, float]  # at 40 and 100 °C
    ambient: float = ROOM_TEMPERATURE
    max_temperature: float | None = None
    friction_factor: float = 1.0
    drag_factor: float = 1.0
    typed: frozenset[str] = frozenset()  # of "roller", "pin" and "bearing": not to be predicted
    estimate: Estimate = "usual"
    # What bearing life takes in place of the lubricant and its steady temperature
    bearing_viscosities: tuple[float, float] | None = None
    bearing_temperature: float = math.nan

    def pair(self, one: Material, other: Material) -> SlidingPair:
        pair, factor = (
            sliding_pair(one, other, self.kind == "dry", self.estimate),
            self.friction_factor,
        )
        return pair._replace(
            boundary=factor * pair.boundary,
            full_film=factor * pair.full_film,
            hysteresis=factor * pair.hysteresis,
        )

    def at_start(self, stage: Stage, roller_type: str, pin_type: str) -> Friction:
        """The stage's friction before any film has formed, which gives the greatest forces.

        A roller that could turn in its groove is taken to slide on the disc.
        """

        def law(kind: str, material: Material) -> FrictionLaw:
            turning = {
                "sleeved": _WIDEST_CORE * self.pair(material, material).boundary,
                "bearing": self.friction_factor * _FOLLOWER_AT_START,
            }
            sliding = self.pair(stage.disc_material, material).boundary
            return FrictionLaw.constant(min(sliding, turning.get(kind, sliding)))

        if not stage.friction.in_forces:
            return stage.friction
        predicted: dict[str, Any] = {
            "roller": law(roller_type, stage.roller_material),
            "pin": law(pin_type, stage.pin_material),
            "bearing": self.friction_factor * _ECCENTRIC_AT_START,
        }
        return replace(stage.friction, **{k: predicted[k] for k in predicted.keys() - self.typed})

    def limit(self, materials: Mapping[str, Material]) -> tuple[float, str]:
        """The greatest temperature of the case, and the lubricant or plastic that sets it."""
        if self.max_temperature is not None:
            return self.max_temperature, "lubrication.max_temperature"
        limits = [(friction.service_temperature(each), each.name) for each in materials.values()]
        return min(*limits, (LUBRICANT_LIMITS[self.kind], self.kind.replace("dry", "grease")))


def service_of(
    lubrication: Lubrication | None, cooling: Cooling, materials: Mapping[str, Material],
    bearings: tuple[Bearing, ...], no_load_torque: float | None, cycle: Floats, duration: float,
) -> Service:  # fmt: skip
    """`no_load_torque` is the typed one, and `cycle` is as `loss_steps` takes it."""
    oil = lubrication or Lubrication("dry", (math.nan, math.nan))
    services = np.zeros(1, SERVICE)
    s, estimate = services[0], oil.estimate
    s.predicts, s.ambient = lubrication is not None, oil.ambient
    for name in oil.typed:
        s[f"typed_{name}"] = 1.0
    s.drag = math.nan if no_load_torque is None else 1000 * no_load_torque
    s.load_scale = oil.friction_factor * friction.constant("bearing_load_scale", estimate)
    s.drag_scale = oil.drag_factor * friction.constant("drag_scale", estimate)
    s.flooding, (s.cool, s.hot) = _FLOODING[oil.kind], map(walther_level, oil.viscosities)
    s.life_cool, s.life_hot = map(walther_level, oil.bearing_viscosities or oil.viscosities)
    s.life_temperature, s.cycle_duration = oil.bearing_temperature, duration
    s.air, s.mount = heat.transfer_coefficient(cooling.air_speed), cooling.mount or 0.0
    s.frame = heat.transfer_coefficient(0.0) if cooling.mount is None else 0.0
    s.wall = materials["case"].is_plastic / heat.PLASTIC_CONDUCTIVITY
    surfaces = {**materials, "bearing": MATERIALS["100Cr6"]}
    for name, (one, other) in _PAIRS.items():
        a, b = surfaces[one], surfaces[other]
        is_dry_metal = oil.kind == "dry" and not (a.is_plastic or b.is_plastic)
        services[name] = (*oil.pair(a, b), contact_modulus(a, b), is_dry_metal)
    return Service(services, _bearing_table(bearings, oil.kind == "oil"), loss_steps(cycle))


@lru_cache(maxsize=16)
def _bearing_table(bearings: tuple[Bearing, ...], in_oil: bool) -> Floats:
    listed = (*bearings, Bearing.envelope(1, 2, 1, 0))
    return np.array([friction.bearing_factors(each, in_oil) for each in listed], np.float64)


def loss_steps(cycle: Floats) -> Floats:
    """Rows of output torque in N·m, output speed in rpm and share of the time, merged to a few.

    The torque is then in N·mm and negative where the load drives, and the speed has no sign.
    The turns and the work in each sense are those of the whole cycle.

    >>> loss_steps(np.array([[-10, -30, 0.25], [8, 30, 0.25], [5, -20, 0.5], [9, 0, 0]])).tolist()
    [[-5000.0, 20.0, 0.5], [9000.0, 30.0, 0.5]]
    """
    moving = cycle[(cycle[:, 1] != 0) & (cycle[:, 2] > 0)]
    if not len(moving):
        return np.zeros((0, 3))
    torque, speed = 1000 * moving[:, 0] * np.sign(moving[:, 1]), np.abs(moving[:, 1])

    def halvings(sizes: Floats, count: int) -> Floats:
        return np.floor(np.log2(sizes.max() / np.maximum(sizes, sizes.max() / 2 ** (count - 1))))

    kind = (torque >= 0) * _TORQUE_CLASSES + halvings(np.abs(torque), _TORQUE_CLASSES)
    _, step = np.unique(
        kind * _SPEED_CLASSES + halvings(speed, _SPEED_CLASSES), return_inverse=True
    )
    share, turns = np.bincount(step, moving[:, 2]), np.bincount(step, moving[:, 2] * speed)
    work = np.bincount(step, moving[:, 2] * speed * torque)
    return np.column_stack([work / turns, turns / share, share])
