"""Lays out a shaft on two bearings: the input shaft of either layout, and the output shaft."""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import loads
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.prisms import FLAT_DEPTH, free_diameter
from cyclo_opt.machine.rods import RUNNING_GAP
from cyclo_opt.machine.stock import Stock, key_for, make_stand_in_ring, of_size, seal_for
from cyclo_opt.mechanics.beams import (
    spline_length,
)

# Assumed proportions, in mm
SHOULDER = 2.0  # of case or shaft that a bearing or a ring bears against
LIP = 1.5  # of material beyond a ring's groove
MOTOR_GAP = 0.75  # between the input shaft's end and the motor's pilot
WASHER = 1.0  # a hard one between a cam and a drawn cup, which cannot locate the shaft itself
_POCKET_CLEARANCE = 1.0
_DRILLED = 0.75  # of a lightened input shaft's diameter
# In diameters. Along a longer spline or key the shaft twists, and the far end carries little.
_LONGEST_SPLINE, LONGEST_KEY = 1.5, 2.0
_MOTOR_FLAT = 14.0  # mm, assumed: small motors are sold with flats of 15 mm and more
KEY_STRENGTH = 430.0  # MPa, the yield strength of C45 key steel
_WIDEST_SEAL = 1.3  # over the outer diameter of the bearing behind it


@routine
def material_of(shaft: Record, g: Record, job: Record) -> Record:
    """In the flange layout the input shaft is one piece with its cams."""
    return job.pins if g.layout == FLANGE_LAYOUT and not job.printed else job.shafts


@routine
def driven_length(shaft: Record, job: Record) -> float:
    """Of a bore. A steel shaft hardly twists in a printed one, so its whole flat drives."""
    longest = LONGEST_KEY * shaft.bore + shaft.key.width
    return min(shaft.bore_depth - 1.0, max(longest, _MOTOR_FLAT * job.printed))


@routine
def outer_face(shaft: Record) -> float:
    """The level of the outer bearing's outer face."""
    return shaft.outer.at + 0.5 * shaft.outwards * shaft.outer.bearing.B


@routine
def seat_depth(bearing: Record) -> float:
    """Of one of the input shaft's bearings, with any washer."""
    return bearing.B + WASHER * bearing.is_drawn_cup


@routine
def hollow_of(shaft: Record, job: Record) -> float:
    """The widest bore in it, with which all its length is judged."""
    return max(shaft.bore, shaft.drilled, job.hollow_bore)


@routine
def hub_length(shaft: Record) -> float:
    """Of the case beyond that face, in the shaft layout."""
    return shaft.case_ring.groove_width + LIP + shaft.seal.B


@routine
def key_pressure(key: Record, diameter: float, length: float, torque: float) -> float:
    """On a key's flank in the hub, less its round ends; without a key, on the edge of a flat."""
    if key.width:
        flank = (key.height - key.shaft_depth) * max(length - key.width, 1e-6)
        return 2.0 * torque / (diameter * flank)
    width_squared = 4.0 * FLAT_DEPTH * max(diameter - FLAT_DEPTH, 1e-6)
    return 6.0 * torque / (width_squared * length)


@routine
def fit_end(shaft: Record, g: Record, job: Record, stock: Stock) -> None:
    """What depends on the diameter alone: the retainers, and the spline, key or bore of the end."""
    d = shaft.diameter = shaft.end_diameter = shaft.outer.bearing.d
    flat, torque = g.layout == FLANGE_LAYOUT, job.peak_share * shaft.torque
    allowed = material_of(shaft, g, job).yield_strength / job.safety_factor
    # A nut, unless a seal must pass it or only a ring slides over a spline
    shaft.nut = stock.nuts[-1] if job.finished or job.sealed or flat else of_size(stock.nuts, d)
    if shaft.nut.bore < stock.splines[0].D <= d:
        shaft.nut = stock.nuts[-1]
    shaft.ring = stock.shaft_rings[-1]
    if not (shaft.nut.nominal or flat):
        shaft.ring = of_size(stock.shaft_rings, d)
        if not shaft.ring.listed:
            make_stand_in_ring(shaft.ring, d, 0.95)
    has_tip = shaft.outwards > 0.0 and not flat
    shaft.tip_ring = of_size(stock.shaft_rings, d) if has_tip else stock.shaft_rings[-1]
    shaft.spline, length = stock.splines[-1], _LONGEST_SPLINE * d
    if shaft.bore:
        shaft.key, length = key_for(stock.keys, shaft.bore), 0.0
    elif flat:
        length = math.ceil(0.5 * d + 5.0)  # for a pulley to be clamped on
    elif job.finished:
        # A step down, so that the seal's lip passes the keyway
        end = shaft.end_diameter = d - (0.0 if d < 6.0 else 1.0 if d < 30.0 else 2.0)
        shaft.key = key_for(stock.keys, end)
        length = math.ceil(_LONGEST_SPLINE * end)
        if key_pressure(shaft.key, end, length, torque) > min(
            allowed, KEY_STRENGTH / job.safety_factor
        ):
            length = math.ceil(LONGEST_KEY * end)
    else:
        for spline in stock.splines:
            if 0.0 < spline.D <= (shaft.nut.bore or d):
                shaft.spline = spline
        if shaft.spline.teeth:
            spline = shaft.spline
            needed = math.ceil(spline_length(spline.teeth, spline.d, spline.D, torque, allowed))
            length = min(max(needed, spline.D), _LONGEST_SPLINE * spline.D)
    shaft.end_length = length if shaft.bore else shaft.held_end_length or length


@routine
def place_input(g: Record, job: Record, stock: Stock) -> None:
    """Its inner bearing is in a pocket of the flange, its outer one in the case or second plate."""
    shaft, flat = g.input, g.layout == FLANGE_LAYOUT
    inner, outer = shaft.inner, shaft.outer
    tip = shaft.tip_ring.groove_width + SHOULDER if shaft.tip_ring.listed else 0.0
    depth = seat_depth(inner.bearing)
    shaft.inner_end, inner.at = -depth - tip, 0.5 * inner.bearing.B - depth
    outer.at = g.stack_length + (0.0 if flat else SHOULDER) + 0.5 * outer.bearing.B
    outer.at += WASHER * outer.bearing.is_drawn_cup
    # Needles need a raceway that stays round, so a shaft in drawn cups is not drilled.
    d, on_balls = shaft.diameter, inner.bearing.is_ball and outer.bearing.is_ball
    drilled = 0.5 * math.floor(2.0 * min(_DRILLED * d, d - 3.0 * job.min_wall))
    drills = flat and job.lighten and on_balls and not job.hollow_bore and drilled > shaft.bore
    shaft.drilled = drilled if drills else 0.0
    inner.speed = g.crank_speed * (1.0 + 1.0 / g.ratio)
    outer.speed = inner.speed if flat else g.crank_speed
    g.pocket_depth = _POCKET_CLEARANCE - shaft.inner_end
    inner.inertial = loads.inertial_reaction(g, outer.at) / (outer.at - inner.at)
    outer.inertial = loads.inertial_reaction(g, inner.at) / (outer.at - inner.at)


@routine
def flange_back(g: Record, diameter: float) -> float:
    """A web of d/4 behind the pocket is sheared half as hard as the shaft is twisted."""
    return -g.pocket_depth - max(SHOULDER, math.ceil(0.25 * diameter))


@routine
def place_output(g: Record) -> None:
    """On two equal bearings."""
    shaft, width, d = g.output, g.output.inner.bearing.B, g.output.diameter
    g.spacing = g.held_spacing or math.ceil(g.spacing_in_diameters * d)
    shaft.inner_end = min(flange_back(g, d), -g.carrier.thickness)
    shaft.inner.at = shaft.inner_end - SHOULDER - 0.5 * width
    shaft.outer.at = shaft.inner.at - g.spacing - width
    shaft.inner.speed = shaft.outer.speed = g.crank_speed / g.ratio


@routine
def place_retainers(shaft: Record, job: Record, stock: Stock) -> None:
    """In the shaft layout: the case's ring, the seal, and where the free end starts."""
    bearing = shaft.outer.bearing
    if shaft.case_ring.nominal != bearing.D:
        shaft.case_ring = of_size(stock.bore_rings, bearing.D)
        if not shaft.case_ring.listed:
            make_stand_in_ring(shaft.case_ring, bearing.D, 1.05)
    clear = shaft.ring.groove_width + SHOULDER
    if job.sealed:
        # The bearing goes in from outside, so its seal is no smaller.
        shaft.seal = seal_for(
            stock.seals, bearing.d, bearing.d, bearing.D, _WIDEST_SEAL * bearing.D
        )
        if job.oil_bath and not shaft.seal.d:  # a smaller one then, in a ring that holds it
            shaft.seal = seal_for(
                stock.seals, bearing.d, bearing.d, 0.0, bearing.D - 2.0 * SHOULDER
            )
        shaft.seal_lip = bearing.d
    if shaft.nut.nominal:
        clear = nut_seat(shaft) + shaft.nut.width + shaft.nut.washer_thickness
        clear = max(clear, shaft.nut.width + SHOULDER)
    elif job.finished or job.sealed:
        clear = max(clear, hub_length(shaft) + 1.0)
    shaft.end_start = outer_face(shaft) + shaft.outwards * clear


@routine
def nut_seat(shaft: Record) -> float:
    """A slim bearing's nut is wider than the opening of the ring beside it, and needs a spacer."""
    wide = shaft.nut.outer_diameter + 2.0 * RUNNING_GAP > free_diameter(shaft.case_ring)
    return hub_length(shaft) + RUNNING_GAP if wide else 0.0
