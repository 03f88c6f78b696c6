"""Judges a shaft as `shafts` lays it out: its end, its bearings, its section and its fittings."""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import hypot
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import loads, strength
from cyclo_opt.machine.bearings import judge_life, judge_peaks, least_miss
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.lines import at_least, at_most, leave_out
from cyclo_opt.machine.prisms import FLAT_DEPTH, free_diameter
from cyclo_opt.machine.rods import RUNNING_GAP
from cyclo_opt.machine.shafts import (
    KEY_STRENGTH,
    LONGEST_KEY,
    driven_length,
    fit_end,
    hollow_of,
    key_pressure,
    material_of,
    place_input,
    place_output,
    place_retainers,
)
from cyclo_opt.machine.stock import Stock
from cyclo_opt.mechanics.beams import (
    bending_stress,
    least_diameter,
    spline_length,
    von_mises,
    wall_bending_stress,
)
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY
from cyclo_opt.mechanics.hertz import EQUIVALENT_STRESS_RATIO


@routine
def _hollow_factor(bore: float, diameter: float) -> float:
    ratio = min(bore / diameter, 0.99)
    return 1.0 / (1.0 - ratio * ratio * ratio * ratio)


@routine
def _over_keyway(shaft: Record, job: Record) -> float:
    """The diameter of its bore, over the corners of any keyway in that."""
    keyway = hypot(shaft.bore + 2.0 * shaft.key.hub_depth, shaft.key.width)
    return max(keyway if shaft.bore else 0.0, job.hollow_bore)


@routine
def _judge_end(shaft: Record, g: Record, job: Record) -> float:
    """In torsion, and on the output under the outside loads' bending too."""
    material, factor, spline = material_of(shaft, g, job), job.safety_factor, shaft.spline
    torque = shaft.peak_torque = job.peak_share * shaft.torque
    leave_out(shaft.spline_von_mises)
    leave_out(shaft.spline_length)
    leave_out(shaft.neck_von_mises)
    leave_out(shaft.key_pressure)
    miss, keyed = 0.0, shaft.bore or (job.finished and g.layout != FLANGE_LAYOUT)
    if keyed:
        diameter = shaft.bore or shaft.end_diameter
        length = min(shaft.end_length, LONGEST_KEY * diameter + shaft.key.width)
        length = driven_length(shaft, job) if shaft.bore else length
        pressure = key_pressure(shaft.key, diameter, length, torque)
        bears = material.yield_strength
        if job.printed and material.is_plastic and not shaft.key.width:
            # It is a contact along the layers, whose elastic peak is twice that pressure.
            bears = 0.5 * material.contact_strength / EQUIVALENT_STRESS_RATIO
        miss += at_most(shaft.key_pressure, pressure, min(bears, KEY_STRENGTH), factor)
    neck = shaft.nut.bore or shaft.ring.groove_diameter or shaft.diameter
    if keyed and not shaft.bore:
        neck = min(neck, shaft.end_diameter - (shaft.key.shaft_depth or FLAT_DEPTH))
    neck = spline.d or neck
    hollow = _over_keyway(shaft, job)
    if hollow:
        miss += at_least(shaft.wall, 0.5 * (neck - hollow), job.min_wall)
    k, moment = (
        _hollow_factor(max(shaft.bore, job.hollow_bore), neck),
        _outside_moment(shaft, job, shaft.end_length),
    )
    stress = von_mises(k * moment, k * torque, 0.0, neck)
    if not spline.teeth:
        return miss + at_most(shaft.neck_von_mises, stress, material.yield_strength, factor)
    needed = spline_length(
        spline.teeth, spline.d, spline.D, torque, material.yield_strength / factor
    )
    miss += at_most(shaft.spline_von_mises, stress, material.yield_strength, factor)
    return miss + at_least(shaft.spline_length, shaft.end_length, needed)


@routine
def _outside_moment(shaft: Record, job: Record, lever: float) -> float:
    """The radial force acts on the middle of the output's end. The tilting moment adds to it."""
    return 0.0 if shaft.outwards > 0.0 else job.radial_force * lever + job.tilting_moment


@routine
def _overhang(shaft: Record) -> float:
    return abs(shaft.end_start - shaft.outer.at) + 0.5 * shaft.end_length


@routine
def try_end(shaft: Record, g: Record, job: Record, stock: Stock) -> float:
    """The miss of its end, which depends on nothing but the bore of its outer bearing."""
    if shaft.diameter != shaft.outer.bearing.d:
        fit_end(shaft, g, job, stock)
        shaft.end_miss = _judge_end(shaft, g, job)
    return float(shaft.end_miss)


@routine
def lay_out(shaft: Record, g: Record, job: Record, stock: Stock) -> None:
    """Around the bearings in its seats, with their loads that do not follow the torque."""
    try_end(shaft, g, job, stock)
    _place_bearings(shaft, g, job, stock)
    if g.layout != FLANGE_LAYOUT:
        place_retainers(shaft, job, stock)


@routine
def _place_bearings(shaft: Record, g: Record, job: Record, stock: Stock) -> None:
    if shaft.outwards > 0.0:
        place_input(g, job, stock)
        return
    place_output(g)
    if job.radial_force:  # they set its lever
        place_retainers(shaft, job, stock)
    inner, outer = shaft.inner, shaft.outer
    span = inner.at - outer.at
    inner.outside = _outside_moment(shaft, job, _overhang(shaft)) / span
    outer.outside, outer.axial = inner.outside + job.radial_force, job.axial_force
    inner.inertial = outer.inertial = g.input.inner.inertial * (-outer.at / span)


@routine
def might_serve(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float
) -> bool:
    """False only where `try_bearings` would miss by more. It is much quicker."""
    left = allowed_miss - try_end(shaft, g, job, stock)
    shaft.inner.miss_with_any = shaft.outer.miss_with_any = 0.0
    if left < 0.0:
        return False
    _place_bearings(shaft, g, job, stock)
    loads.load_supports_roughly(shaft, turn.cams if shaft.outwards > 0.0 else turn.output)
    left -= least_miss(shaft.inner, g, job, stock.bearing_steps, left)
    return not (left < 0.0 or least_miss(shaft.outer, g, job, stock.bearing_steps, left) > left)


@routine
def try_bearings(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float
) -> float:
    """Lay the shaft out around the bearings in its seats, and return their miss and its end's.

    Once that exceeds `allowed_miss`, the rest of the work is left undone.
    """
    lay_out(shaft, g, job, stock)
    miss = shaft.end_miss
    wrench = turn.cams if shaft.outwards > 0.0 else turn.output
    seats = (shaft.inner, shaft.outer), (shaft.outer, shaft.inner)
    for seat, other in seats:
        seat.crest = loads.crest_on(seat, other, wrench)
        miss += judge_peaks(seat, g, job)
        if miss > allowed_miss:
            return miss
    for seat, other in seats:
        seat.load = loads.mean_on(seat, other, wrench)
        miss += judge_life(seat, g, job, stock.bearing_steps)
        if miss > allowed_miss:
            break
    return miss


@routine
def _oval_lever(shaft: Record, job: Record) -> float:
    """A bearing's load also bends a thin wall, as much as it would bend the shaft at this lever.

    That is where the shaft is drilled, or is a raceway, which may lie over the motor's keyway.
    """
    inner, outer, d, hollow = (
        shaft.inner.bearing,
        shaft.outer.bearing,
        shaft.diameter,
        shaft.drilled,
    )
    if inner.is_drawn_cup or outer.is_drawn_cup:
        hollow = _over_keyway(shaft, job)
    if not hollow:
        return 0.0
    as_a_beam = _hollow_factor(hollow_of(shaft, job), d) * bending_stress(1.0, 0.5 * d)
    return wall_bending_stress(1.0, d, min(hollow, 0.99 * d), min(inner.B, outer.B)) / as_a_beam


@routine
def _fatigue_usage(shaft: Record, g: Record, job: Record, outside: float) -> float:
    """At the worst of its notches: a seat or the shoulder beside it, the retainer's, the end's.

    The discs' forces turn with the input shaft, so it is bent as steadily as it is twisted. The
    output shaft is bent to and fro. The torque is taken to come and go without end.
    """
    material, d, is_input = material_of(shaft, g, job), shaft.diameter, shaft.outwards > 0.0
    hollow, swing = hollow_of(shaft, job), job.swing
    torque, moment = (
        shaft.torque * (g.fast_fatigue if is_input else g.slow_fatigue),
        (shaft.moment + _oval_lever(shaft, job) * shaft.shear) * g.fast_fatigue,
    )
    usage = 0.0
    for section in range(3):
        bent, steady, diameter = outside, 0.0, d
        if section == 0:
            notch = strength.KEYWAY if shaft.bore and shaft.key.width else strength.PRESS_FIT
            bent, steady = (
                (swing * moment, (1.0 - swing) * moment)
                if is_input
                else (max(moment, outside) + 0.5 * min(moment, outside), 0.0)
            )
        elif section == 1:
            notch = strength.THREAD if shaft.nut.nominal else strength.RING_GROOVE
            diameter = shaft.nut.bore or shaft.ring.groove_diameter
        else:
            notch = strength.SPLINE if shaft.spline.teeth else strength.KEYWAY
            diameter = (shaft.spline.d or shaft.end_diameter) * (shaft.end_length > 0.0)
            bent = _outside_moment(shaft, job, 0.5 * shaft.end_length)
        if diameter:
            per_moment = _hollow_factor(hollow, diameter) * bending_stress(1.0, 0.5 * diameter)
            twist = 0.5 * torque * per_moment
            mean = hypot(steady * per_moment, math.sqrt(3.0) * (1.0 - swing) * twist)
            here = strength.bar_usage(
                material, notch, diameter, bent * per_moment, swing * twist, mean
            )
            if section == 0 and not is_input:
                at_shoulder = strength.shoulder_usage(
                    material, shaft.inner.bearing, bent * per_moment, swing * twist, mean
                )
                here = at_shoulder if at_shoulder > here else here
            usage = usage if here <= usage else here
    return usage


@routine
def try_section(shaft: Record, g: Record, job: Record, turn: Record) -> float:
    """The miss of the shaft itself and of its fittings. `try_bearings` comes first."""
    is_input, flat = shaft.outwards > 0.0, g.layout == FLANGE_LAYOUT
    if is_input:
        loads.load_input_shaft(g, turn)
    else:
        loads.load_output_shaft(g, turn)
    outside = _outside_moment(shaft, job, _overhang(shaft))
    inertial = g.top_speed_share**2 * max(shaft.inner.inertial, shaft.outer.inertial)
    span = abs(shaft.outer.at - shaft.inner.at)
    shaft.peak_moment = g.peak_scale * shaft.moment + outside + 0.5 * inertial * span
    shaft.peak_shear = g.peak_scale * shaft.shear + shaft.outer.outside + inertial
    k, material = _hollow_factor(hollow_of(shaft, job), shaft.diameter), material_of(shaft, g, job)
    # A thin tube's peak shear stress grows about three times as fast with its bore.
    stress = von_mises(
        k * (shaft.peak_moment + _oval_lever(shaft, job) * shaft.peak_shear),
        k * shaft.peak_torque,
        (3.0 * k - 2.0) * shaft.peak_shear,
        shaft.diameter,
    )
    miss = at_most(shaft.von_mises, stress, material.yield_strength, job.safety_factor)
    miss += at_most(shaft.fatigue, _fatigue_usage(shaft, g, job, outside), 1.0, LEAST_SAFETY)
    if flat:
        return miss
    if job.sealed:
        # With grease, a bearing with seals of its own will do where no lip seal is listed.
        miss += at_least(shaft.sealing, 1.0 if shaft.seal.d or not job.oil_bath else 0.0, 1.0)
    standard = (shaft.nut.nominal > 0.0) + shaft.ring.listed + shaft.case_ring.listed
    # On a thin bearing the shaft's ring and the case's would meet.
    standard -= free_diameter(shaft.ring) + 2.0 * RUNNING_GAP > free_diameter(shaft.case_ring)
    return miss + at_least(shaft.retainers, standard + shaft.tip_ring.listed, 2.0 + is_input)


@routine
def judge_shaft(shaft: Record, g: Record, job: Record, turn: Record, stock: Stock) -> float:
    """Every line of the shaft, with the bearings that are in its seats."""
    shaft.miss = try_bearings(shaft, g, job, turn, stock, math.inf) + try_section(
        shaft, g, job, turn
    )
    allowed = material_of(shaft, g, job).yield_strength / job.safety_factor
    k = _hollow_factor(hollow_of(shaft, job), shaft.diameter)
    moment = shaft.peak_moment + _oval_lever(shaft, job) * shaft.peak_shear
    least = least_diameter(
        k * moment, k * shaft.peak_torque, (3.0 * k - 2.0) * shaft.peak_shear, allowed
    )
    at_least(shaft.least_diameter, shaft.diameter, least)
    return shaft.miss
