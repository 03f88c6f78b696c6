"""Judges a bearing in its seat, over every step of the duty."""

import math

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.mechanics import bearing_life, bearing_loads

_DRAWN_CUP_SAFETY = 3.0  # IKO's least static safety for them
# A crossed-roller bearing's factors for an axial force (THK, from memory)
_CROSSED_Y0, _CROSSED_Y, _CROSSED_XY = 0.44, 0.45, 0.67


@routine
def _dynamic_load(seat: Record, torque_share: float, speed_share: float) -> float:
    bearing = seat.bearing
    radial = torque_share * seat.load + speed_share * speed_share * seat.inertial
    if seat.outside:
        # The two turn against each other: the mean of the fourth power, which is on the safe side.
        a, b = radial * radial, seat.outside * seat.outside
        radial = math.sqrt(math.sqrt(a * a + 4.0 * a * b + b * b))
    if not seat.axial:
        return radial
    if bearing.is_crossed:
        return max(radial + _CROSSED_Y * seat.axial, _CROSSED_XY * (radial + seat.axial))
    return bearing_loads.dynamic_load(radial, seat.axial, bearing.C0, bearing.is_double_row)


@routine
def _static_load(seat: Record, g: Record) -> float:
    bearing = seat.bearing
    radial = g.peak_scale * seat.crest + g.top_speed_share**2 * seat.inertial + seat.outside
    if not seat.axial:
        return radial
    if bearing.is_crossed:
        return radial + _CROSSED_Y0 * seat.axial
    # An axial force beyond the makers' limit counts as a radial one beyond the rating.
    thrust = seat.axial / bearing_loads.GREATEST_AXIAL_SHARE * (1.0 - bearing.is_double_row)
    return max(bearing_loads.static_load(radial, seat.axial, bearing.is_double_row), thrust / 1.5)


@routine
def judge_seat(seat: Record, g: Record, job: Record, duties: Floats, allowed_miss: float) -> float:
    """Its miss. Once that exceeds `allowed_miss`, the life is not worked out."""
    miss = judge_peaks(seat, g, job)
    return miss if miss > allowed_miss else miss + judge_life(seat, g, job, duties)


@routine
def judge_peaks(seat: Record, g: Record, job: Record) -> float:
    """The miss of its static load and its top speed."""
    bearing, seat.peak = seat.bearing, _static_load(seat, g)
    safety = max(job.static_safety, _DRAWN_CUP_SAFETY * bearing.is_drawn_cup)
    miss = at_most(seat.static_load, seat.peak, bearing.C0, safety)
    speed = g.top_speed_share * seat.speed
    return miss + at_most(seat.top_speed, speed, bearing.limiting_speed, 1.0)


@routine
def judge_life(seat: Record, g: Record, job: Record, duties: Floats) -> float:
    """The miss of its life under the hardest of `Requirement.bearing_steps`."""
    bearing = seat.bearing
    nominal, mean_diameter = g.speed / g.reduction, 0.5 * (bearing.d + bearing.D)
    damage = worst = 0.0
    seat.kappa = math.inf
    for step in range(len(duties)):
        speed_share = duties[step, 2] / nominal or 1.0
        kappa = bearing_life.viscosity_ratio(g.viscosity, speed_share * seat.speed, mean_diameter)
        seat.kappa = min(seat.kappa, kappa)
        life = bearing_life.modified_life(
            bearing.is_ball > 0.0, bearing.C, job.contamination * bearing.Cu,
            _dynamic_load(seat, duties[step, 1], speed_share), max(kappa, bearing_life.LEAST_KAPPA),
        )  # fmt: skip
        turns = duties[step, 3] * seat.speed / nominal or 60.0 * job.life * seat.speed
        damage = damage * duties[step, 0] + turns / (job.reliability_factor * life)
        worst = max(worst, damage)
    hours = job.life / worst if bearing.index >= 0.0 and damage == damage else math.nan
    return at_least(seat.life, hours, job.life)
