"""The parts of the `flange` layout as prisms, at the sizes that `flange_layout` has chosen."""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import case as cases
from cyclo_opt.machine import parts, prisms, rotors
from cyclo_opt.machine.flange_layout import (
    ENGAGEMENT,
    RELIEF,
    WALL,
    bearing_start,
    case_depth,
    ring_zone,
    screw_seat,
    widest_bore,
)
from cyclo_opt.machine.flange_plates import face_pocket, tapped_depth
from cyclo_opt.machine.prisms import PLAIN, STEEL_DENSITY, VOID, begin, bore, repeat, rod, rounds
from cyclo_opt.machine.rods import RUNNING_GAP
from cyclo_opt.machine.shafts import SHOULDER, seat_depth
from cyclo_opt.machine.stock import round_up_to, shoulder_height


@routine
def _draw_case_bores(pen: Record, g: Record, far: bool, end: float) -> None:
    """Of the half that has been begun, which reaches to `u` = `end`."""
    case, carrier, bearing = g.case, g.carrier, g.main.bearing
    face, out = (g.stack_length, 1.0) if far else (0.0, -1.0)
    socket, seal = (
        (case.input_socket, carrier.far_seal) if far else (case.output_socket, carrier.seal)
    )
    start, wall_end = bearing_start(g, far), socket + WALL - RELIEF
    past_plate = 2.0 * (carrier.radius + RUNNING_GAP)
    prisms.ring_bore(
        pen, g, prisms.GROOVED, case.socket_bore, g.rollers.core, face, face + out * socket
    )
    bore(pen, past_plate, face + out * socket, face + out * wall_end, PLAIN)
    relief = last = max(past_plate, seal.d + 1.0)
    u = start
    if not (far and bearing.is_crossed):
        relief = max(
            past_plate,
            bearing.D - 2.0 * shoulder_height(bearing),
            0.0 if far else prisms.free_diameter(carrier.inner_ring) + 1.0,
        )
        u, last = start + bearing.B, bearing.D
        bore(pen, bearing.D, face + out * start, face + out * u, prisms.BEARING_SEAT)
    if not far:
        ring = g.output.case_ring
        bore(pen, ring.groove_diameter, -u, -u - ring.groove_width, prisms.RING_GROOVE)
        bore(pen, bearing.D, -u - ring.groove_width, -u - ring_zone(ring), PLAIN)
        u += ring_zone(ring)
    bore(pen, relief, face + out * wall_end, face + out * start, PLAIN)
    bore(
        pen, seal.D or last, face + out * u, face + out * end, prisms.SEAL_SEAT if seal.d else PLAIN
    )
    prisms.draw_seal(
        pen, parts.MAIN_INPUT_SEAL if far else parts.MAIN_SEAL, seal, face + out * u, out
    )


@routine
def _draw_plate(pen: Record, g: Record, job: Record, far: bool) -> None:
    """With its screws, its main bearing, and the input shaft's seal. The plate is left begun."""
    carrier, bearing, shaft, screw, count = (
        g.carrier,
        g.main.bearing,
        g.input,
        g.carrier.screw,
        g.output_pins,
    )
    face, out, t = (
        (g.stack_length, 1.0, carrier.far_thickness) if far else (0.0, -1.0, carrier.thickness)
    )
    seal, start, seat = (
        carrier.far_seal if far else carrier.seal,
        bearing_start(g, far),
        screw_seat(g),
    )
    is_open, has_bearing = far or job.hollow_bore > 0.0, not (far and bearing.is_crossed)
    begin(pen, parts.CARRIER_INPUT_SCREW if far else parts.CARRIER_OUTPUT_SCREW, STEEL_DENSITY)
    repeat(pen, count, g.Rpo, 0.0)
    prisms.draw_screw(
        pen, screw, face + out * seat,
        -out * (seat - carrier.seat_depth + ENGAGEMENT * screw.thread),
    )  # fmt: skip
    if has_bearing:
        prisms.begin_bearing(pen, parts.MAIN_INPUT_BEARING if far else parts.MAIN_BEARING, bearing)
        prisms.tube(pen, bearing.d, bearing.D, face + out * start, face + out * (start + bearing.B))
    if is_open:
        part = parts.INPUT_FITTINGS + parts.SEAL if far else parts.HOLLOW_SEAL
        prisms.draw_seal(pen, part, shaft.seal, face + out * t, -out)

    begin(pen, parts.CARRIER_INPUT if far else parts.CARRIER_OUTPUT, job.carrier.density)
    ring, land = carrier.inner_ring, prisms.SEAL_LAND if seal.d else PLAIN if far else prisms.SPIGOT
    rim_end = start if far else start - ring_zone(ring)
    rod(pen, 2.0 * carrier.radius, face, face + out * rim_end, PLAIN)
    if has_bearing:
        if not far:
            rod(pen, bearing.d, -rim_end, ring.groove_width - start, PLAIN)
            rod(pen, ring.groove_diameter, ring.groove_width - start, -start, prisms.RING_GROOVE)
        rod(
            pen, bearing.d, face + out * start, face + out * (start + bearing.B),
            prisms.BEARING_SEAT,
        )  # fmt: skip
        shoulder, past = seal.d or bearing.d + 2.0 * shoulder_height(bearing), start + bearing.B
        end = past + round_up_to(0.25 * bearing.B, 0.5)
        end = end if far and job.lighten and not seal.d and end + SHOULDER <= t else t
        rod(pen, shoulder, face + out * past, face + out * end, land)
        rod(pen, 2.0 * carrier.radius, face + out * end, face + out * t, PLAIN)
    else:
        rod(pen, seal.d or 2.0 * carrier.radius, face + out * start, face + out * t, land)
    rounds(
        pen, VOID, 2.0 * g.pins.core, face, face + out * carrier.seat_depth, prisms.PIN_SEAT, count,
        g.Rpo, 0.0,
    )  # fmt: skip
    rounds(
        pen, VOID, screw.hole, face + out * carrier.seat_depth, face + out * seat,
        prisms.CLEARANCE_HOLE, count, g.Rpo, 0.0,
    )  # fmt: skip
    rounds(
        pen, VOID, screw.head + 0.5 * (screw.head > 0.0), face + out * seat, face + out * t,
        prisms.COUNTERBORE, count, g.Rpo, 0.0,
    )  # fmt: skip

    own = shaft.outer.bearing if far else shaft.inner.bearing
    bore(pen, own.D, face, face + out * seat_depth(own), prisms.BEARING_SEAT)
    floor = t - shaft.seal.B if is_open else g.pocket_depth
    behind = own.D - 2.0 * shoulder_height(own)
    inside_holes = 2.0 * carrier.face_circle - carrier.face_screw.thread - 2.0
    if job.lighten and not is_open and behind <= inside_holes:
        floor = max(floor, t - round_up_to(max(SHOULDER, 0.06 * own.D), 0.5))
    bore(
        pen, min(behind, shaft.seal.D - 2.0) if is_open and shaft.seal.d else behind,
        face + out * seat_depth(own), face + out * floor, PLAIN,
    )  # fmt: skip
    if is_open:
        bore(pen, shaft.seal.D, face + out * floor, face + out * t, prisms.SEAL_SEAT)


@routine
def _draw_pockets(
    pen: Record, g: Record, diameter: float, circle: float, face: float, floor: float
) -> None:
    count = g.output_pins
    rounds(pen, VOID, diameter, face, floor, prisms.POCKET, count, circle, math.pi / count)


@routine
def _draw_far_holes(pen: Record, g: Record, job: Record) -> None:
    """Those for the oil with their plugs, or else pockets that save metal."""
    carrier, count, top = g.carrier, g.output_pins, g.stack_length
    back = top + carrier.far_thickness
    if not job.oil_bath:
        _draw_pockets(pen, g, carrier.far_hole, g.Rpo, top, back - SHOULDER)
        _draw_pockets(pen, g, carrier.pocket, carrier.pocket_circle, top, back - SHOULDER)
        return
    plug, plugs, circle = carrier.far_hole or carrier.pocket, 2.0 - count % 2.0, g.case.plug_circle
    rounds(pen, VOID, plug, top, back, prisms.TAPPED, plugs, circle, math.pi / count)
    begin(pen, parts.CARRIER_PLUG, STEEL_DENSITY)
    repeat(pen, plugs, circle, math.pi / count)
    rod(pen, plug, max(back - plug, top), back, PLAIN)


@routine
def draw(pen: Record, g: Record, job: Record) -> None:
    """All but the parts that both layouts have."""
    case, carrier, shaft, top = g.case, g.carrier, g.input, g.stack_length
    back = top + case_depth(g, True)
    body = max(case.ring_reach, widest_bore(g, True)) + case.wall
    cases.draw_input_half(pen, g, job, body, top + bearing_start(g, True) - RELIEF, back)
    case.input_end = max(back, case.rim_high)
    _draw_case_bores(pen, g, True, case.input_end - top)
    cases.draw_output_rim(pen, g, job)
    _draw_case_bores(pen, g, False, -case.rim_low)

    _draw_plate(pen, g, job, False)
    t, screw = carrier.thickness, carrier.face_screw
    rounds(
        pen, VOID, screw.thread, -t, tapped_depth(g) - t, prisms.TAPPED, carrier.face_holes,
        carrier.face_circle, math.pi / g.output_pins,
    )  # fmt: skip
    _draw_pockets(pen, g, face_pocket(g, job), carrier.pocket_circle, 0.0, SHOULDER - t)
    _draw_plate(pen, g, job, True)
    _draw_far_holes(pen, g, job)
    if carrier.inner_ring.nominal:
        start = -bearing_start(g, False)
        prisms.draw_ring(pen, parts.MAIN_INNER_RING, carrier.inner_ring, start, 1.0)
        prisms.draw_ring(
            pen, parts.MAIN_CASE_RING, g.output.case_ring, start - g.main.bearing.B, -1.0
        )

    far_face, low = top + carrier.far_thickness, -t if job.hollow_bore else shaft.inner_end
    end = rotors.input_top(g, job, low, far_face)
    if job.motor.shaft:
        end = cases.draw_motor_plate(pen, g, job, far_face, end)
    shaft.end_start = end - shaft.end_length
    land = prisms.SEAL_LAND if shaft.seal.d else PLAIN
    begin(pen, parts.INPUT_SHAFT, job.pins.density)
    rod(pen, shaft.diameter, low, shaft.inner_end, land)
    rod(pen, shaft.diameter, top + seat_depth(shaft.outer.bearing), end, land)
    rotors.draw_input_bores(pen, g, job, low, end)
