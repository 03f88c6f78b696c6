"""The carrier's two plates in the `flange` layout: their holes, and how thick they must be."""

import math

from cyclo_opt.cycloid import webs
from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import hypot
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import case as cases
from cyclo_opt.machine import strength
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.stock import round_up_to
from cyclo_opt.mechanics import joints
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY

# Assumed
_POCKET_WALL = 0.04  # of the pins' circle, where that is more than the thinnest wall
_FAR_HOLE = 0.6  # the most that a hole between the pins takes of the plate, each side of them


@routine
def seat_radius(g: Record) -> float:
    return max(g.pins.core, 0.5 * g.carrier.screw.head + 0.25)


@routine
def bore_radius(g: Record) -> float:
    """The widest in either plate."""
    return 0.5 * max(g.input.inner.bearing.D, g.input.outer.bearing.D, g.input.seal.D)


@routine
def tapped_depth(g: Record) -> float:
    """Of the face's holes, with two pitches for a tap's lead."""
    return g.carrier.face_engagement + 2.0 * g.carrier.face_screw.pitch


@routine
def cut_plates(g: Record, job: Record) -> None:
    """The holes for the oil's plugs, or else those that save metal."""
    carrier, count, bore, seat = g.carrier, g.output_pins, bore_radius(g), seat_radius(g)
    to_seat = 2.0 * g.Rpo * math.sin(0.5 * math.pi / count) - seat
    to_edge = min(carrier.radius - g.Rpo, g.Rpo - bore)
    carrier.far_hole = carrier.pocket = 0.0
    if job.oil_bath:
        plug, between = cases.plug_diameter(g), 2.0 * min(to_seat - 0.8, to_edge - 1.0)
        radius, carrier.pocket_circle = webs.lightening_holes(
            bore, count, g.Rpo, seat, job.min_wall
        )
        if not at_least(g.lines.oil_plugs, max(between, 2.0 * radius), plug):
            carrier.far_hole, carrier.pocket = (plug, 0.0) if between >= plug else (0.0, plug)
        g.case.plug_circle = g.Rpo if carrier.far_hole else carrier.pocket_circle
    elif job.lighten:
        wall, sin = max(job.min_wall, _POCKET_WALL * g.Rpo), math.sin(math.pi / count)
        hole = 0.5 * math.floor(4.0 * min(to_seat - wall, _FAR_HOLE * to_edge))
        # A narrower hole saves nothing, and is hard to drill.
        narrowest = 0.25 * carrier.far_thickness
        carrier.far_hole = hole if hole >= narrowest else 0.0
        reach = g.Rpo - max(seat, 0.5 * max(carrier.far_hole, carrier.face_screw.thread)) - wall
        pocket = min(reach - bore - wall, (2.0 * reach * sin - wall) / (1.0 + sin))
        pocket = 0.5 * math.floor(2.0 * pocket)
        carrier.pocket = pocket if pocket >= max(narrowest, 2.0 * wall) else 0.0
        carrier.pocket_circle = math.floor(4.0 * reach - 2.0 * pocket) / 4.0


@routine
def face_pocket(g: Record, job: Record) -> float:
    """The output plate has the other's pockets, unless its tapped holes stand there."""
    return g.carrier.pocket if g.carrier.face_circle == g.Rpo and not job.oil_bath else 0.0


@routine
def _plate_stress(g: Record, job: Record, sway: float, far: bool, t: float) -> float:
    """Under the pins' moments. Their forces add a pull on what the holes leave, doubled there.

    Of a very thick plate, only the layer that holds the pins counts.
    """
    carrier, pins, radius, bore = g.carrier, g.pins, g.carrier.radius, bore_radius(g)
    hole, pocket = carrier.far_hole, carrier.pocket
    beyond, t = t - tapped_depth(g), min(t, joints.THICKEST_CARRIER * pins.core)
    if not far:
        hole, pocket = carrier.face_screw.thread * (beyond < t), face_pocket(g, job)
        # Tapped holes inside the pins count as one wide bore.
        if hole and carrier.face_circle != g.Rpo:
            bore, hole = max(bore, carrier.face_circle + 0.5 * hole), 0.0
    moment = pins.moment + sway + 0.5 * t * pins.force
    bent = joints.carrier_stress(
        moment, g.output_pins, pins.core, g.Rpo, bore, radius, t, hole, pocket,
        carrier.pocket_circle,
    )  # fmt: skip
    return hypot(bent, 2.0 * pins.force / (t * max(radius - bore - hole - pocket, 1e-3)))


@routine
def _judge_plate(g: Record, job: Record, stress: float) -> float:
    miss = at_most(g.lines.flange_stress, stress, job.carrier.yield_strength, job.safety_factor)
    amplitude = job.swing * stress * strength.plate_fatigue_share(g, job)
    limit = strength.edge_limit(job.carrier)
    return miss + at_most(g.lines.flange_fatigue, amplitude, limit, LEAST_SAFETY)


@routine
def thicken_plates(g: Record, job: Record, sway: float) -> None:
    """Each beyond what its parts need, until it holds. The verdicts are those of the worse."""
    carrier, worst, thickest = g.carrier, 0.0, joints.THICKEST_CARRIER * g.pins.core
    for far in (False, True):
        held = carrier.held_far_plate if far else carrier.held_plate
        t = max(carrier.far_thickness if far else carrier.thickness, held)
        while True:
            stress = _plate_stress(g, job, sway, far, t)
            if held or not (t < thickest and _judge_plate(g, job, stress)):
                break
            t = round_up_to(1.025 * t, 0.5)
        worst = worst if stress <= worst else stress
        if far:
            carrier.far_thickness = t
        else:
            carrier.thickness = carrier.plate = t
    _judge_plate(g, job, worst)
