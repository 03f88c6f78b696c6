"""The elastic model and its Monte Carlo in a few microseconds, for the search. N and mm.

A disc's ring pins are smeared into a continuous row of linear springs over the loaded half, and
so are its output pins. Random errors soften the onset of each spring. Newton's method then gives
each disc's mean forces on the real supports. The worst part is put back by itself: it stands
proud by the greatest error in nine drives of ten, and the rest of its disc gives way to it.
docs/contacts.md gives the measured error.
"""

import math
from typing import NamedTuple

from cyclo_opt.arrays import Floats
from cyclo_opt.contact.clearance import WORST_DRIVES, Errors, greatest_error
from cyclo_opt.contact.sampling import SIGMAS
from cyclo_opt.contact.smeared import (
    COS,
    COUNT,
    CURVATURE,
    FORCE,
    FRAME,
    GAP,
    GROUPS,
    PER_KIND,
    PINS,
    POINTS,
    RING,
    ROWS,
    SHARES,
    SIDE,
    SIN,
    SPARE,
    THRUST,
    TWIST_GIVE,
    begin,
    chain,
    hold_shift,
    newton_step,
    worst_part,
)
from cyclo_opt.contact.supports import (
    Supports,
    cam_influence,
    carrier_influence,
    carrier_load,
    carrier_terms,
    end_levers,
    far_share,
    pin_influence,
    roller_compliance,
    sway_influence,
)
from cyclo_opt.cycloid.geometry import curvature_terms, pin_lever
from cyclo_opt.jit import routine, summing
from cyclo_opt.jit.maths import hypot, power

SCRATCH_SHAPE = (ROWS, POINTS)
_NEWTON_STEPS = 4
# Allowances that put the estimate above the elastic model in about 19 random drives of 20: a
# factor, and what the ripple of few parts adds to it, over their number.
_ROLLER_FORCE, _ROLLER_PRESSURE, _PIN_FORCE = (1.05, 1.0), (1.025, 0.7), (1.03, 0.7)
_BEARING_FORCE = 1.05


class Gearing(NamedTuple):
    """One design's sizes, the E* of its two kinds of contact, and its clearance."""

    ratio: float
    pins: float
    discs: float
    thickness: float
    disc_gap: float
    Rp: float
    Rr: float
    Rpo: float
    K: float
    roller_modulus: float
    pin_modulus: float
    equidistant: float
    radial_shift: float
    hole: float


class Setting(NamedTuple):
    """What is the same at every torque. Errors are in mm."""

    sharpest: float  # the rigid ring's greatest sin β/Req
    ring_thrust: float  # over its force
    ring_scatter: float  # the standard deviation of one part's error
    pin_scatter: float
    proud_roller: float  # the greatest error of any one
    proud_pin: float
    offset: float  # by which a whole disc leads the others
    backlash: float


class Factors(NamedTuple):
    """Loads are over the rigid model's, in which the discs share equally."""

    shares: tuple[float, float, float]  # of the torque, mean over a turn; 0 for an absent disc
    roller_force: float
    roller_pressure: float
    pin_force: float
    pin_pressure: float
    pin_bending: float
    bearing_force: float  # on the worst disc's eccentric bearing
    stiffness: float  # N·mm/rad at this torque, without the torsion of shafts and case
    backlash: float  # radians, of exact parts with this clearance


@summing
def _lay_out(g: Gearing, scratch: Floats) -> tuple[float, float]:
    """Fill in the points. Returns the rigid ring's greatest sin β/Req, and its thrust per force."""
    z, K = g.ratio, g.K
    R = g.Rp * (z + 1.0) / z
    cut_ring, cutter = R - g.radial_shift, g.Rr + g.equidistant
    cut_K = K * R / cut_ring
    p, q = curvature_terms(z, K, R, 1.0)
    cut_p, cut_q = curvature_terms(z, cut_K, cut_ring, 1.0)
    sharpest = thrust = 0.0
    for point in range(POINTS):
        sin, cos = SIN[point], COS[point]
        root = math.sqrt(1.0 - K * K * sin * sin)
        S = root - K * cos
        count = (z + 1.0) * S * SHARES[point] / root
        cut_S2 = 1.0 + cut_K * (cut_K - 2.0 * (K + S * cos))
        path = (cut_p * cut_S2 - cut_q) / (cut_S2 * math.sqrt(cut_S2))
        scratch[SIDE, point], scratch[COUNT, point] = cos, count
        scratch[GAP, point] = g.equidistant + g.radial_shift * root
        # An undercut profile is caught elsewhere; here it need only come out very sharp.
        scratch[CURVATURE, point] = 1.0 / g.Rr + path / max(1.0 - cutter * path, 1e-3)
        exact = max(1.0 - g.Rr * (p * S * S - q) / (S * S * S), 1e-3)
        scratch[SPARE, point], thrust = sin / (g.Rr * exact), thrust + count * sin * cos
        scratch[PER_KIND + SIDE, point] = scratch[PER_KIND + CURVATURE, point] = 1.0
        scratch[PER_KIND + COUNT, point] = g.pins * SHARES[point]
        scratch[PER_KIND + GAP, point] = g.hole
    for point in range(POINTS):
        sharpest = max(sharpest, scratch[SPARE, point])
    return sharpest, 4.0 * thrust / (z + 1.0)


@routine
def _fill_frame(g: Gearing, supports: Supports, scratch: Floats) -> None:
    """The supports' compliance between each disc's force, ring thrust and pins' thrust."""
    terms, discs = carrier_terms(supports), int(g.discs)
    cos, sin = (-0.5, math.sqrt(0.75)) if discs == 3 else (-1.0, 0.0)
    sway = (g.K * g.Rp / g.Rpo) ** 2 / g.pins
    for one in range(discs):
        x = pin_lever(one, g.thickness, g.disc_gap)
        cam = carrier_load(supports, x)
        pins = cam[0] - 1.0, cam[1] - x
        for other in range(discs):
            y = pin_lever(other, g.thickness, g.disc_gap)
            its_cam = carrier_load(supports, y)
            its_pins = its_cam[0] - 1.0, its_cam[1] - y
            shaft = cam_influence(supports, x, y) + (supports.eccentric if one == other else 0.0)
            along = 1.0 if one == other else cos
            across = 0.0 if one == other else sin if (other - one) % 3 == 1 else -sin
            cams = shaft + carrier_influence(terms, cam, its_cam)
            to_pins = shaft + carrier_influence(terms, cam, its_pins)
            from_pins = shaft + carrier_influence(terms, pins, its_cam)
            row, column = FRAME + 3 * one, 3 * other
            scratch[row, column] = along * cams + sway * sway_influence(supports.pins, x, y)
            scratch[row, column + 1], scratch[row, column + 2] = across * cams, across * to_pins
            scratch[row + 1, column], scratch[row + 1, column + 1] = -across * cams, along * cams
            scratch[row + 1, column + 2] = along * to_pins
            scratch[row + 2, column] = -across * from_pins
            scratch[row + 2, column + 1] = along * from_pins
            scratch[row + 2, column + 2] = along * (
                shaft + carrier_influence(terms, pins, its_pins)
            )


@routine
def _backlash(g: Gearing, scratch: Floats) -> float:
    free = math.inf
    for point in range(POINTS):
        free = min(free, scratch[GAP, point] / SIN[point])
    return 2.0 * (max(free, 0.0) / (g.K * g.Rp) + g.hole / g.Rpo)


@routine
def _hertz_compliance(force: float, length: float, modulus: float) -> float:
    """Approach over force by Palmgren's law, as in `hertz_spring`."""
    return 1.36 / (modulus * length) * power(modulus * length * length / force, 0.1)


@routine
def set_up(g: Gearing, supports: Supports, errors: Errors, scratch: Floats) -> Setting:
    """For `peak_factors`, which must be given the same `scratch`: any array of `SCRATCH_SHAPE`."""
    sharpest, ring_thrust = _lay_out(g, scratch)
    _fill_frame(g, supports, scratch)
    hole_size, lever_ratio = hypot(errors.hole_radius, errors.pin_radius), g.K * g.Rp / g.Rpo
    shared = math.sqrt(2.0 * (errors.profile**2 + (lever_ratio * errors.eccentricity) ** 2))
    return Setting(
        sharpest,
        ring_thrust,
        # Half of a position's variance lies along the normal.
        math.sqrt(errors.roller_radius**2 + 0.5 * errors.roller_position**2) / SIGMAS,
        math.sqrt(hole_size**2 + 0.5 * errors.hole_position**2) / SIGMAS,
        greatest_error(errors.roller_radius, errors.roller_position, g.ratio + 1.0, WORST_DRIVES),
        greatest_error(hole_size, errors.hole_position, g.pins * g.discs, WORST_DRIVES),
        greatest_error(shared, 0.0, g.discs, WORST_DRIVES),
        _backlash(g, scratch),
    )


@routine
def peak_factors(
    g: Gearing, supports: Supports, setting: Setting, torque: float, scratch: Floats
) -> Factors:
    """What springs, clearance and errors make of the rigid loads at a `torque` in N·mm.

    With errors, the peaks are those that nine drives in ten stay below. It holds for ratios from
    6 and from five output pins up, and is rougher below. With rigid supports and exact parts,
    only its allowances are left:

    >>> import numpy as np
    >>> gearing = Gearing(39, 8, 2, 12, 0.5, 75, 4, 45, 0.75, 115e3, 115e3, 0, 0, 0)
    >>> scratch = np.empty(SCRATCH_SHAPE)
    >>> setting = set_up(gearing, Supports(), Errors(), scratch)
    >>> factors = peak_factors(gearing, Supports(), setting, 784e3, scratch)
    >>> [round(float(each), 2) for each in (*factors.shares, factors.roller_pressure)]
    [0.5, 0.5, 0.0, 1.04]
    """
    discs, pitch = int(g.discs), g.K * g.Rp
    total, lever_ratio = torque / pitch, pitch / g.Rpo
    on_roller = 4.0 * total / (g.discs * (g.ratio + 1.0))
    on_pin = 4.0 * torque / (g.discs * g.pins * g.Rpo)
    offset = setting.offset
    ring_hertz = _hertz_compliance(on_roller, g.thickness, g.roller_modulus)
    pin_hertz = _hertz_compliance(on_pin, g.thickness, g.pin_modulus)
    for disc in range(discs):
        x = pin_lever(disc, g.thickness, g.disc_gap)
        seat, bending = roller_compliance(supports.rollers, x), pin_influence(supports.pins, x, x)
        begin(scratch, 2 * disc + RING, on_roller, ring_hertz, seat, setting.ring_scatter)
        begin(scratch, 2 * disc + PINS, on_pin, pin_hertz, bending, setting.pin_scatter)
    stiffness = 0.0
    for _ in range(_NEWTON_STEPS):
        stiffness = newton_step(scratch, discs, total, lever_ratio)
    for group in range(2 * discs):
        hold_shift(scratch, group)

    roller = sharp = pin = moment = bearing = far = x = 0.0
    for disc in range(discs):
        x, ring = pin_lever(disc, g.thickness, g.disc_gap), GROUPS + 2 * disc
        outside = math.inf
        if discs > 1:
            own = chain(scratch, disc, lever_ratio)
            others = 0.0
            for other in range(1, discs):
                others += 1.0 / chain(scratch, (disc + other) % discs, lever_ratio)
            outside = own + 1.0 / others
        force, by_curvature = worst_part(
            scratch,
            2 * disc + RING,
            setting.proud_roller,
            offset,
            outside - scratch[ring, TWIST_GIVE],
            total,
        )
        roller, sharp = max(roller, force), max(sharp, by_curvature)
        force = worst_part(
            scratch, 2 * disc + PINS, setting.proud_pin, offset / lever_ratio,
            outside / lever_ratio**2 - scratch[ring + PINS, TWIST_GIVE], total * lever_ratio,
        )[0]  # fmt: skip
        root, tip = end_levers(supports.pins, x)
        pin, moment = max(pin, force), max(moment, force * max(root, tip))
        far += far_share(supports.pins, x) * scratch[ring + PINS, FORCE]
        thrust = scratch[ring, THRUST] + scratch[ring + PINS, THRUST]
        bearing = max(bearing, hypot(scratch[ring, FORCE], thrust))
    moment += 0.5 * supports.pins.span * far / g.pins
    rigid_bearing = total / g.discs * hypot(1.0, setting.ring_thrust + 4.0 / math.pi * lever_ratio)
    # The hole's clearance makes its contact less conformal.
    looser = 1.0 + g.hole * g.ratio / pitch
    on_pin /= _PIN_FORCE[0] + _PIN_FORCE[1] / g.pins
    return Factors(
        (
            scratch[GROUPS, FORCE] / total,
            scratch[GROUPS + 2, FORCE] / total if discs > 1 else 0.0,
            scratch[GROUPS + 4, FORCE] / total if discs > 2 else 0.0,
        ),
        roller / on_roller * (_ROLLER_FORCE[0] + _ROLLER_FORCE[1] / (g.ratio + 1.0)),
        math.sqrt(sharp / (on_roller * setting.sharpest))
        * (_ROLLER_PRESSURE[0] + _ROLLER_PRESSURE[1] / (g.ratio + 1.0)),
        pin / on_pin,
        math.sqrt(pin / on_pin * looser),
        moment / (on_pin * x),
        bearing / rigid_bearing * _BEARING_FORCE,
        stiffness * pitch * pitch,
        setting.backlash,
    )
