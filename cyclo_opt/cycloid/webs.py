"""The walls and webs of a disc: their greatest tension, and lightening holes. In N, mm and MPa."""

import math

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import routine

# The walls round a lightening hole, over the pin circle's radius. Assumed.
_LIGHTENING_WALL = 0.08
_CIRCLES_TRIED = 32

# The proportions that `web_stress` takes, in its order. Lengths are over the root radius.
_PROPORTIONS = (
    "bearing", "roller",  # these forces over the pin's
    "rim", "bore", "web",  # the walls from a pin hole to the root circle, the bore and the next
    "Rh", "depth", "Rs", "Rpo",  # depth: from the bore to the root circle
    "notch", "mid_rim", "K",  # the roots' radius; the rim up to half a lobe's height
    "light", "light_bore",  # 1 + a lightening hole's radius over its wall to a pin hole, the bore
    "pitch", "walls", "light_rim",  # of the pin holes; rim + bore; as above, to the root circle
)  # fmt: skip


def _term(factor: float, **powers: float) -> list[float]:
    return [math.log(factor), *(powers.get(name, 0.0) for name in _PROPORTIONS)]


# fmt: off
_PROFILE = np.array([
    _term(2.55, roller=0.25, bore=-0.3, web=-0.55, Rh=0.55, depth=0.2, Rpo=1.6, notch=-0.25,
          mid_rim=-0.9, K=0.7, walls=0.3, light_rim=0.75),
    _term(0.565, bearing=0.45, roller=0.4, bore=-0.2, notch=-0.45, mid_rim=-0.5, K=0.6, light=0.2,
          walls=-0.25),
    _term(0.154, bearing=0.95, rim=-0.8, bore=-0.25, web=-0.3, Rh=-0.35, depth=-1, Rs=-0.55,
          notch=0.7, K=1, light=0.2, pitch=0.7, light_rim=0.35),
    _term(0.68, bearing=0.85, rim=-0.6, bore=-0.3, Rh=0.3, Rs=-0.15, notch=-0.2, mid_rim=-0.3,
          K=0.75, pitch=1.6, light_rim=-0.25),
])
_HOLES = np.array([
    _term(1.26, bearing=0.55, bore=-0.1, Rh=0.25, depth=-0.85, Rs=-0.1, Rpo=-0.6, K=0.3, light=1.65,
          pitch=-0.85, light_rim=-0.55),
    _term(0.439, Rh=-1.15, K=0.15),
    _term(3.83, roller=0.9, rim=-0.9, Rh=0.45, Rs=0.85, notch=-0.25, mid_rim=-0.05, K=-1.15,
          walls=0.8),
    _term(0.343, bearing=0.95, web=-0.95, Rh=0.2, Rs=-0.25, notch=-0.1, mid_rim=0.25, K=-0.55,
          light_bore=2.15, pitch=1.1, light_rim=-0.3),
    _term(0.301, rim=-1.4, web=-0.65, Rs=0.9, notch=-0.15, mid_rim=0.5, pitch=2, walls=-0.1,
          light_rim=-0.5),
    _term(0.232, web=-2, Rh=1, Rpo=-0.5, K=0.45, light_rim=-1),
    _term(1.11, bearing=0.25, bore=-0.8, web=-0.2, Rh=0.05, depth=-0.3, walls=-0.2, light_rim=-0.4),
    _term(0.464, roller=0.15, rim=-0.15, web=-0.5, depth=-0.85, Rs=-0.35, mid_rim=-0.9, K=0.3,
          light=0.15, pitch=0.4, walls=0.1, light_rim=0.15),
])
# fmt: on
# Covers the fit's greatest shortfall, and what a finer mesh adds.
_ALLOWANCE = 1.45


@routine
def _root_sum_square(terms: Floats, logs: tuple[float, ...]) -> float:
    total = 0.0
    for row in range(len(terms)):
        exponent = terms[row, 0]
        for column in range(len(logs)):
            exponent += terms[row, column + 1] * logs[column]
        total += math.exp(2.0 * exponent)
    return math.sqrt(total)


@routine
def web_stress(
    pin_force: float, roller_force: float, bearing_force: float, thickness: float,
    z: float, K: float, R: float, Rr: float, Rs: float, pins: float, Rpo: float, Rh: float,
    light_radius: float, light_circle: float,
) -> float:  # fmt: skip
    """The greatest tension in MPa along a disc's edges, away from the contacts themselves.

    The forces are the peaks in N of one output pin, one ring pin and the eccentric bearing on this
    disc. Sizes are in mm, as in docs/model.md; `light_radius` is 0 without lightening holes. It is
    infinite where a hole reaches the bore, the root circle or its neighbour.

    It is a fit to plane-stress finite elements with frictionless contacts and a hole under a
    root: for the profile and for the holes each, the root sum square of products of powers of
    the disc's proportions, times pin_force/(thickness·root radius). docs/strength.md gives the
    fit's range and errors. It holds for lightening holes as `lightening_holes` places them.

    >>> round(web_stress(3730, 544, 14_114, 5, 77, 0.5704, 38.09, 1.2, 15, 10, 24.4, 5.58, 0, 0))
    700
    """
    e, half_pitch = K * R / (z + 1.0), math.pi / pins
    root, pitch = R - Rr - e, 2.0 * Rpo * math.sin(half_pitch)
    rim, bore, web = root - Rpo - Rh, Rpo - Rh - Rs, pitch - 2.0 * Rh
    if rim <= 0.0 or bore <= 0.0 or web <= 0.0:
        return math.inf
    if pin_force == 0.0:
        return 0.0
    # A root that is flat or convex is no notch.
    notch = min(Rr + R * (1.0 - K) ** 2 / max((z + 1.0) * K - 1.0, 1e-9), root)
    apart = math.sqrt(light_circle**2 + Rpo * (Rpo - 2.0 * light_circle * math.cos(half_pitch)))
    logs = (
        math.log(bearing_force / pin_force), math.log(roller_force / pin_force),
        math.log(rim / root), math.log(bore / root), math.log(web / root),
        math.log(Rh / root), math.log(1.0 - Rs / root), math.log(Rs / root), math.log(Rpo / root),
        math.log(notch / root), math.log((rim + e) / root), math.log(K),
        math.log1p(light_radius / (apart - light_radius - Rh)),
        math.log1p(light_radius / (light_circle - light_radius - Rs)),
        math.log(pitch / root), math.log((rim + bore) / root),
        math.log1p(light_radius / (root - light_circle - light_radius)),
    )  # fmt: skip
    shape = max(_root_sum_square(_PROFILE, logs), _root_sum_square(_HOLES, logs))
    return _ALLOWANCE * shape * pin_force / (thickness * root)


@routine
def lightening_holes(
    Rs: float, pins: float, Rpo: float, Rh: float, least_wall: float
) -> tuple[float, float]:
    """The radius of the largest lightening holes, and that of their circle; both 0 without room.

    There is one for each pin hole, midway between two of them in angle and wholly inside the pin
    circle. Its walls to the bore, to its neighbours and to the pin holes are at least `least_wall`
    and 8% of Rpo. A hole narrower than its wall is not worth drilling.

    >>> np.round(lightening_holes(16, 12, 60, 5, 1.5), 2).tolist()
    [9.48, 46.53]
    """
    wall = max(least_wall, _LIGHTENING_WALL * Rpo)
    sin, cos = math.sin(math.pi / pins), math.cos(math.pi / pins)
    inner, radius, circle = Rs + wall, 0.0, 0.0
    for step in range(1, _CIRCLES_TRIED):
        tried = inner + (Rpo - inner) * step / _CIRCLES_TRIED
        to_pin_hole = math.sqrt(tried * tried + Rpo * (Rpo - 2.0 * tried * cos)) - Rh - wall
        room = min(min(tried * sin - 0.5 * wall, to_pin_hole), min(tried - inner, Rpo - tried))
        if room > max(radius, 0.5 * wall):
            radius, circle = room, tried
    return radius, circle
