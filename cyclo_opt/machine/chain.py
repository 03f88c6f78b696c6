"""What the parts round the mesh add to its twist and to its backlash, with the input held."""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import power
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import choices, shafts
from cyclo_opt.machine.sliding import JOURNAL_CLEARANCE


@routine
def radial_play(is_ball: float, bore: float) -> float:
    """A bearing's radial internal clearance in mm, from one side to the other, before mounting.

    It follows the middle of the normal class of ISO 5753-1 (from memory), for bores up to 100 mm.

    >>> round(1000 * radial_play(1, 25)), round(1000 * radial_play(0, 25))
    (13, 37)
    """
    return 0.0035 * power(bore, 0.4) if is_ball else 0.009 * power(bore, 0.44)


@routine
def _of_seat(seat: Record) -> float:
    """A crossed-roller bearing is taken as preloaded."""
    return radial_play(seat.bearing.is_ball, seat.bearing.d) * (1.0 - seat.bearing.is_crossed)


@routine
def added_backlash(g: Record) -> float:
    """In radians at the output pins.

    By virtual work, each bearing adds its play times the force that a unit torque puts on it. A
    sleeve's play acts as more clearance at its contact does.
    """
    work = _of_seat(g.eccentric) * g.eccentric.crest / g.disc_share
    for seat in (g.input.inner, g.input.outer, g.output.inner, g.output.outer):
        work += _of_seat(seat) * seat.crest
    at_rollers, at_pins = _of_seat(g.rollers.seat), _of_seat(g.pins.seat)
    if g.roller_type == choices.SLEEVED:
        at_rollers = 2.0 * JOURNAL_CLEARANCE * g.rollers.core
    if g.pin_type == choices.SLEEVED_PIN:
        at_pins = 2.0 * JOURNAL_CLEARANCE * g.pins.core
    return work / g.torque + at_rollers / (g.eccentricity * g.ratio) + at_pins / g.Rpo


@routine
def _shear_modulus(material: Record) -> float:
    return 0.5 * material.youngs_modulus / (1.0 + material.poisson_ratio)


@routine
def _shaft_twist(shaft: Record, g: Record, job: Record) -> float:
    """Radians for each N·mm, from its inner end to the middle of its free end."""
    length = abs(shaft.end_start - shaft.inner_end) + 0.5 * shaft.end_length
    hollow = min(shafts.hollow_of(shaft, job), 0.99 * shaft.diameter)
    polar = math.pi / 32.0 * (min(shaft.diameter, shaft.end_diameter) ** 4 - hollow**4)
    return length / (_shear_modulus(shafts.material_of(shaft, g, job)) * polar)


@routine
def _bore_twist(seat: Record, g: Record, around: Record, width: float) -> float:
    """What the bore round a bearing adds at the output, by virtual work.

    It gives way as a plate round a bolt, by F/(E·width) (Tate and Rosenfeld 1946, from memory).
    """
    return (seat.load / g.torque) ** 2 / (around.youngs_modulus * width)


@routine
def torsional_stiffness(g: Record, job: Record) -> float:
    """In N·m/arcmin: the mesh on its pins and bearings, their bores, the shafts and the case."""
    flat, case = g.layout == choices.FLANGE_LAYOUT, g.case
    inner, outer = g.input.inner, g.input.outer
    give = 1.0 / g.at_load.stiffness + _shaft_twist(g.input, g, job) / g.ratio**2
    # The seat's load is that of the disc which takes most.
    give += _bore_twist(g.eccentric, g, job.disc, g.disc_thickness) / (g.discs * g.disc_share**2)
    give += _bore_twist(inner, g, job.carrier if flat else job.shafts, inner.bearing.B)
    give += _bore_twist(outer, g, job.carrier if flat else job.case, outer.bearing.B)
    if not flat:
        # The flange is sheared in its plane, from the pins in to the shaft.
        across = max(4.0 / g.output.diameter**2 - 1.0 / g.Rpo**2, 0.0)
        give += across / (4.0 * math.pi * _shear_modulus(job.shafts) * g.carrier.thickness)
        give += _shaft_twist(g.output, g, job)
    ring = 2.0 * math.pi * case.ring_reach**3 * case.wall
    give += g.stack_length / (_shear_modulus(job.case) * ring)
    return 0.001 * math.radians(1.0 / 60.0) / give * (g.reduction / g.ratio) ** 2
