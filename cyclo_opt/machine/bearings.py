"""Judges a bearing in its seat, over every step of the duty."""

import math

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import formula, routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.lines import at_least, at_most, miss_of
from cyclo_opt.mechanics import bearing_life, bearing_loads, life_bound

_DRAWN_CUP_SAFETY = 3.0  # IKO's least static safety for them
# A crossed-roller bearing's factors for an axial force (THK, from memory)
_CROSSED_Y0, _CROSSED_Y, _CROSSED_XY = 0.44, 0.45, 0.67
# The most that another partner on its shaft eases a bearing's load and lengthens its life. They
# are assumed, and only spare the trial of hopeless pairs.
_FAR_LOAD, _FAR_LIFE = 1.5, 5.0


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
def _static_safety(bearing: Record, job: Record) -> float:
    return max(job.static_safety, _DRAWN_CUP_SAFETY * bearing.is_drawn_cup)


@routine
def judge_seat(seat: Record, g: Record, job: Record, duties: Floats, allowed_miss: float) -> float:
    """Its miss. Once that exceeds `allowed_miss`, the life is not worked out."""
    miss = judge_peaks(seat, g, job)
    return miss if miss > allowed_miss else miss + judge_life(seat, g, job, duties)


@routine
def judge_peaks(seat: Record, g: Record, job: Record) -> float:
    """The miss of its static load and its top speed."""
    bearing, seat.peak = seat.bearing, _static_load(seat, g)
    miss = at_most(seat.static_load, seat.peak, bearing.C0, _static_safety(bearing, job))
    speed = g.top_speed_share * seat.speed
    return miss + at_most(seat.top_speed, speed, bearing.limiting_speed, 1.0)


@routine
def judge_life(seat: Record, g: Record, job: Record, duties: Floats) -> float:
    """The miss of its life under the hardest of `Requirement.bearing_steps`."""
    used = _life_used(seat, g, job, duties, False)
    return at_least(seat.life, job.life / used if seat.bearing.index >= 0.0 else math.nan, job.life)


@routine
def least_miss(seat: Record, g: Record, job: Record, duties: Floats, allowed_miss: float) -> float:
    """No more than `judge_seat`, and much quicker. It fills no line, but sets `miss_with_any`."""
    bearing = seat.bearing
    used = _static_load(seat, g) * _static_safety(bearing, job) / bearing.C0
    miss = miss_of(used) + miss_of(g.top_speed_share * seat.speed / bearing.limiting_speed)
    seat.miss_with_any = miss_of(used * (1.0 / _FAR_LOAD))
    if miss > allowed_miss:
        return miss
    used = _life_used(seat, g, job, duties, True)
    seat.miss_with_any = max(seat.miss_with_any, miss_of(used * (1.0 / _FAR_LIFE)))
    return miss + miss_of(used)


@formula
def _life_used(seat: Record, g: Record, job: Record, duties: Floats, at_best: bool) -> float:
    """The share of its life that the duty takes; `at_best`, a quick bound on that from below."""
    bearing = seat.bearing
    is_ball, clean_limit = bearing.is_ball > 0.0, job.contamination * bearing.Cu
    nominal, mean_diameter = g.speed / g.reduction, 0.5 * (bearing.d + bearing.D)
    damage = worst = 0.0
    seat.kappa, least = math.inf, bearing_life.LEAST_KAPPA
    for step in range(len(duties)):
        speed_share = duties[step, 2] / nominal or 1.0
        speed, load = speed_share * seat.speed, _dynamic_load(seat, duties[step, 1], speed_share)
        if at_best:
            kappa = life_bound.most_viscosity_ratio(g.viscosity, speed, mean_diameter)
            life = life_bound.most_life(is_ball, bearing.C, clean_limit, load, max(kappa, least))
        else:
            kappa = bearing_life.viscosity_ratio(g.viscosity, speed, mean_diameter)
            life = bearing_life.modified_life(
                is_ball, bearing.C, clean_limit, load, max(kappa, least)
            )
        seat.kappa = min(seat.kappa, kappa)
        turns = duties[step, 3] * seat.speed / nominal or 60.0 * job.life * seat.speed
        damage = damage * duties[step, 0] + turns / (job.reliability_factor * life)
        worst = max(worst, damage)
    return worst if damage == damage else math.nan
