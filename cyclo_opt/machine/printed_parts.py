"""The parts of `printed_layout` as prisms.

Each stands on a flat end, and from there only narrows, except on a taper of under 45°. The
carrier's plates stand on their inner faces, and the case's halves on their outer ones.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import parts, prisms
from cyclo_opt.machine.choices import INTEGRAL
from cyclo_opt.machine.lines import at_least
from cyclo_opt.machine.printed_layout import (
    GAP,
    LAYER,
    LIP,
    MOUNTS,
    PLAY,
    RIM_STEP,
    SCREWS,
    SHOULDER,
    case_depth,
    passing_hole,
    plate_bore,
    ramp,
    whole,
)
from cyclo_opt.machine.prisms import (
    BEARING_SEAT,
    INSERT,
    MATERIAL,
    PLAIN,
    TAPER,
    VOID,
    begin,
    bore,
    repeat,
    rod,
    rounds,
)
from cyclo_opt.machine.shafts import MOTOR_GAP, driven_length
from cyclo_opt.machine.stock import shoulder_height

_BRASS_DENSITY = 8.5  # g/cm³


@routine
def _draw_spacers(pen: Record, g: Record, job: Record) -> None:
    """A ring on the output pins each side of every disc."""
    bearing, hole = g.eccentric.bearing, g.pins.core + 0.5 * PLAY
    passed = bearing.D if g.disc_thickness < bearing.B else bearing.d
    room = min(
        g.Rpo - 0.5 * passed - g.eccentricity, g.ring_radius - g.Rr - g.Rpo
    ) - hole - job.allowance - LAYER  # fmt: skip
    wall = min(whole(job, 0.0), job.extrusion_width * math.floor(room / job.extrusion_width))
    thickness = LAYER * math.floor((job.disc_gap - PLAY) / LAYER + 1e-6) * (wall > 0.0)
    if not at_least(g.lines.disc_spacer, job.disc_gap * (thickness > 0.0), PLAY + LAYER - 1e-9):
        low, half = 0.5 * (job.disc_gap - thickness), hole + wall + 0.5 * job.allowance
        begin(pen, parts.DISC_SPACER, job.case.density)
        prisms.stack(pen, g.discs + 1.0, g.disc_pitch)
        inside = 2.0 * (g.Rpo - half) - job.allowance
        prisms.tube(pen, inside, 2.0 * (g.Rpo + half), low, low + thickness)
        rounds(
            pen, VOID, 2.0 * hole, low, low + thickness, prisms.CLEARANCE_HOLE, g.output_pins,
            g.Rpo, 0.0,
        )  # fmt: skip


@routine
def _draw_input(pen: Record, g: Record, job: Record, orbiting: float) -> None:
    """The input shaft stands on its inner end. Where the taper under a cam has no room beside the
    bearing, it runs on beneath it.
    """
    shaft, cam, e, top = g.input, g.eccentric.bearing, g.eccentricity, g.stack_length
    low, d, hub = shaft.inner_end, shaft.diameter, cam.d - 2.0 * e
    prisms.draw_bearing(pen, parts.INPUT_INNER_BEARING, shaft.inner)
    prisms.draw_bearing(pen, parts.INPUT_OUTER_BEARING, shaft.outer)
    begin(pen, parts.INPUT_SHAFT, job.shafts.density)
    rod(pen, d, low, 0.0, BEARING_SEAT)
    half = 0.5 * (1.0 + g.extra_bearings) * cam.B
    level, seat = 0.0, cam.B
    for disc in range(int(g.discs)):
        middle, angle = g.first_disc + disc * g.disc_pitch, 2.0 * math.pi * disc / g.discs
        below = hub if disc else d
        rise = ramp(job, 0.5 * (cam.d - below) + e)
        start = max(middle - half, level + rise + LAYER * disc)
        if disc:  # it must clear the bore of the disc below
            edge = middle - 0.5 * g.disc_thickness - job.disc_gap
            start = max(start, edge + rise + LAYER - 0.5 * (cam.D - cam.d))
            rod(pen, hub, level, start - rise, BEARING_SEAT)
            level = start - rise
        rounds(pen, MATERIAL, 0.5 * (below + cam.d), level, start, TAPER, 1.0, 0.5 * e, angle)
        seat, level = (
            min(seat, middle - half + cam.B - start),
            max(middle + half, start + LAYER),
        )
        rounds(pen, MATERIAL, cam.d, start, level, BEARING_SEAT, 1.0, e, angle)
    # No bearing could pass one cam to reach a third.
    at_least(g.lines.cam_seat, seat * (g.discs < 3.0), 0.5 * cam.B)
    g.cam_hub_radius = min(0.5 * hub, 0.5 * d + shoulder_height(shaft.outer.bearing))
    rod(pen, 2.0 * g.cam_hub_radius, level, top, BEARING_SEAT)
    end = max(g.case.motor_face + shaft.end_length, low + 1.0 + shaft.bore_depth)
    if job.motor.shaft:
        end = g.case.motor_face - job.motor.pilot_length - MOTOR_GAP
    shaft.end_start, floor = end - shaft.end_length, end - shaft.bore_depth
    rod(pen, d, max(top, level), end, BEARING_SEAT)
    if shaft.bore:
        # A motor's flat does not reach its face, so the bore begins round.
        driven = end if shaft.key.width else floor + 1.0 + driven_length(shaft, job)
        prisms.keyed(pen, VOID, shaft.key, shaft.bore, floor, driven)
        bore(pen, shaft.bore, driven, end, PLAIN)
    bore(pen, job.hollow_bore, low, floor, PLAIN)
    moment = e * (orbiting + 0.00025 * math.pi * cam.d**2 * g.disc_pitch * job.shafts.density)
    g.unbalance, g.couple = moment * (g.discs == 1.0), moment * g.disc_pitch * (g.discs - 1.0)


@routine
def _draw_inserts(
    pen: Record, part: int, screw: Record, count: float, circle: float, angle: float, face: float,
    inwards: float,
) -> None:  # fmt: skip
    begin(pen, part, _BRASS_DENSITY)
    repeat(pen, count, circle, angle)
    prisms.tube(pen, screw.thread, screw.insert_hole, face, face + inwards * screw.insert_length)


@routine
def _draw_plate(pen: Record, g: Record, job: Record, far: bool) -> None:
    """With its main bearing. The plate is left begun."""
    carrier, main, own = g.carrier, g.main.bearing, g.input.inner.bearing
    face, out = (g.stack_length, 1.0) if far else (0.0, -1.0)
    flange, count = face + out * carrier.flange, g.output_pins
    start, end = flange + out * SHOULDER, face + out * carrier.far_thickness
    prisms.begin_bearing(pen, parts.MAIN_INPUT_BEARING if far else parts.MAIN_BEARING, main)
    prisms.tube(pen, main.d, main.D, start, end)
    end = end if far else -carrier.thickness
    begin(pen, parts.CARRIER_INPUT if far else parts.CARRIER_OUTPUT, job.carrier.density)
    rod(pen, 2.0 * carrier.radius, face, flange, PLAIN)
    rod(pen, main.d + 2.0 * shoulder_height(main), flange, start, PLAIN)
    rod(pen, main.d, start, end, BEARING_SEAT)
    floor, core = face + out * carrier.seat_depth, g.pins.core
    rounds(pen, VOID, 2.0 * core, face, floor, prisms.PIN_SEAT, count, g.Rpo, 0.0)
    rounds(pen, VOID, core, floor, floor + out * ramp(job, core), TAPER, count, g.Rpo, 0.0)
    floor, narrow = face + out * own.B, plate_bore(g)
    past = floor + out * ramp(job, 0.5 * (own.D - narrow))
    bore(pen, own.D, face, floor, BEARING_SEAT)
    bore(pen, 0.5 * (own.D + narrow), floor, past, TAPER)
    bore(pen, narrow, past, end, PLAIN)


@routine
def _draw_half(pen: Record, g: Record, job: Record, far: bool) -> None:
    """Of the case, with its dowels' holes. It is left begun."""
    case, main = g.case, g.main.bearing
    face, out = (g.stack_length, 1.0) if far else (0.0, -1.0)
    socket = face + out * (case.input_socket if far else case.output_socket)
    start, end = face + out * (g.carrier.flange + SHOULDER), face + out * case_depth(g)
    begin(pen, parts.CASE_INPUT if far else parts.CASE_OUTPUT, job.case.density)
    rod(pen, 2.0 * case.radius, 0.0, end, PLAIN)
    if far:
        section = prisms.TOOTHED if g.roller_type == INTEGRAL else prisms.GROOVED
        prisms.ring_bore(pen, g, section, case.ring_bore, g.Rr, 0.0, face)
    prisms.ring_bore(pen, g, prisms.GROOVED, case.socket_bore, g.rollers.core, face, socket)
    bore(pen, 2.0 * case.cavity_radius, socket, start, PLAIN)
    bore(pen, main.D, start, end - out * LIP, BEARING_SEAT)
    bore(pen, main.D - 2.0 * shoulder_height(main), end - out * LIP, end, PLAIN)
    depth = out * (case.dowel_depth + PLAY)
    rounds(pen, VOID, case.dowel, 0.0, depth, prisms.DOWEL, 2.0, case.screw_circle, 3.0 * RIM_STEP)


@routine
def _draw_screw_holes(
    pen: Record, g: Record, diameter: float, one: float, other: float, feature: float
) -> None:
    rounds(pen, VOID, diameter, one, other, feature, SCREWS, g.case.screw_circle, 0.0)


@routine
def _draw_motor_plate(pen: Record, g: Record, job: Record) -> None:
    """It stands on the motor's face."""
    case, motor, screw = g.case, job.motor, g.case.motor_screw
    back, face, circle = case.input_end, case.motor_face, 0.5 * motor.bolt_circle
    angle, widest, seat = math.pi / motor.bolts, screw.insert_hole, back
    if motor.tapped_in_motor or not screw.insert_hole:
        widest, seat = screw.head + GAP, face - case.motor_grip
    else:
        _draw_inserts(pen, parts.MOTOR_INSERT, screw, motor.bolts, circle, angle, back, 1.0)
    radius = circle + 0.5 * (widest + job.allowance) + whole(job, screw.insert_wall)
    g.overall_diameter = 2.0 * max(case.radius, radius)
    begin(pen, parts.MOTOR_PLATE, job.case.density)
    rod(pen, g.overall_diameter, back, face, PLAIN)
    bore(pen, motor.pilot, back, face, prisms.SPIGOT)
    rounds(pen, VOID, widest, back, seat, prisms.COUNTERBORE, motor.bolts, circle, angle)
    hole, feature = (screw.hole, prisms.CLEARANCE_HOLE) if seat > back else (widest, INSERT)
    rounds(pen, VOID, hole, seat, face, feature, motor.bolts, circle, angle)
    _draw_screw_holes(pen, g, passing_hole(case.screw, job), back, face, prisms.CLEARANCE_HOLE)


@routine
def draw(pen: Record, g: Record, job: Record, orbiting: float) -> None:
    """All but the discs and the pins. `orbiting` is the mass of a disc with its bearing."""
    case, carrier, screw = g.case, g.carrier, g.case.screw
    _draw_spacers(pen, g, job)
    _draw_input(pen, g, job, orbiting)
    _draw_plate(pen, g, job, True)
    _draw_plate(pen, g, job, False)
    count, circle, t = carrier.face_holes, carrier.face_circle, carrier.thickness
    hole = carrier.face_screw.insert_hole
    rounds(pen, VOID, hole, -t, -carrier.flange, INSERT, count, circle, 0.0)
    _draw_inserts(pen, parts.FACE_INSERT, carrier.face_screw, count, circle, 0.0, -t, 1.0)

    circle, low = case.screw_circle, case.rim_low
    _draw_half(pen, g, job, True)
    _draw_screw_holes(pen, g, passing_hole(screw, job), 0.0, case.input_end, prisms.CLEARANCE_HOLE)
    _draw_half(pen, g, job, False)
    _draw_screw_holes(pen, g, screw.insert_hole, low, 0.0, INSERT)
    rounds(pen, VOID, screw.insert_hole, low, 0.0, INSERT, MOUNTS, circle, RIM_STEP)
    _draw_inserts(pen, parts.MOUNT_INSERT, screw, MOUNTS, circle, RIM_STEP, low, 1.0)
    _draw_inserts(pen, parts.CASE_INSERT, screw, SCREWS, circle, 0.0, 0.0, -1.0)
    begin(pen, parts.CASE_SCREW, prisms.STEEL_DENSITY)
    repeat(pen, SCREWS, circle, 0.0)
    prisms.draw_screw(pen, screw, case.motor_face, -case.screw_length)
    begin(pen, parts.CASE_DOWEL, prisms.STEEL_DENSITY)
    repeat(pen, 2.0, circle, 3.0 * RIM_STEP)
    rod(pen, case.dowel, -case.dowel_depth, case.dowel_depth, PLAIN)
    if job.motor.shaft:
        _draw_motor_plate(pen, g, job)
