"""The `shaft` layout: an input and an output shaft, with the output pins as cantilevers.

Its proportions are assumed, and in mm.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import case as cases
from cyclo_opt.machine import loads, parts, prisms, rods, rotors, strength
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.prisms import MATERIAL, PLAIN, STEEL_DENSITY, VOID, begin, bore, rod, rounds
from cyclo_opt.machine.rods import END_PLAY, RUNNING_GAP
from cyclo_opt.machine.shafts import LIP, SHOULDER, flange_back, hub_length, nut_seat, outer_face
from cyclo_opt.machine.stock import Stock, rod_length, round_up_to, shoulder_height
from cyclo_opt.mechanics import joints
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY


@routine
def _pocket_hub(g: Record) -> float:
    """The radius of the boss behind the flange, round the pocket of the input shaft's bearing."""
    D = g.input.inner.bearing.D
    return round_up_to(0.5 * D + max(SHOULDER, 0.12 * D), 0.25)


@routine
def judge_flange(g: Record, job: Record, turn: Record) -> float:
    """The plate under the pins' moments, and the pins' seats in it."""
    carrier, pins, t = g.carrier, g.pins, g.carrier.thickness
    carrier.seat_depth, carrier.force = t, loads.crest_of(turn.carrier.force)
    carrier.moment = loads.peak_of_two(1.0, turn.carrier.moment, 0.5 * t, turn.carrier.force)
    hub = min(_pocket_hub(g), g.Rpo)
    stress = joints.flange_stress(
        pins.moment + 0.5 * t * pins.force,
        g.peak_scale * carrier.moment,
        g.output_pins,
        pins.core,
        g.Rpo,
        hub,
        t,
    )
    miss = at_most(g.lines.flange_stress, stress, job.shafts.yield_strength, job.safety_factor)
    amplitude = stress * strength.plate_fatigue_share(g, job)
    miss += at_most(
        g.lines.flange_fatigue, amplitude, strength.edge_limit(job.shafts), LEAST_SAFETY
    )
    return miss + rods.judge_pin_seats(g, job, job.shafts, 0.0)


@routine
def choose_flange(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """The thinnest that holds the pins. Unless it is lightened, it also holds the whole pocket."""
    carrier, pins, free = g.carrier, g.pins, g.pins_end - 0.5 * END_PLAY
    least = max(2.0, 2.0 * pins.core) if job.lighten else -flange_back(g, 0.0)
    thickest = least + 4.0 * pins.core + 0.3 * g.Rpo
    before = math.inf
    while True:
        pins.length = rod_length(
            stock, job, 2.0 * pins.core, free + (carrier.held_thickness or least)
        )
        carrier.thickness = math.floor(1e6 * (pins.length - free) + 0.5) / 1e6
        miss = judge_flange(g, job, turn)
        # A pin bends in a deep seat, and more depth then no longer eases the seat's mouth.
        if not (0.0 < miss < 0.995 * before and least < thickest) or carrier.held_thickness:
            return
        before, least = miss, round_up_to(1.05 * carrier.thickness, 0.5)


@routine
def _hub_radius(g: Record, shaft: Record) -> float:
    return 0.5 * max(shaft.case_ring.groove_diameter, shaft.seal.D) + g.case.wall


@routine
def _shoulder_radius(g: Record) -> float:
    return 0.5 * g.output.diameter + shoulder_height(g.output.inner.bearing)


@routine
def _cavity_round_boss(g: Record) -> float:
    return min(g.carrier.hub_radius + 2.0 * RUNNING_GAP, g.case.cavity_radius)


@routine
def _body_radius(g: Record) -> float:
    """Of the output half, round the flange and the rollers' sockets."""
    sockets = g.ring_radius + g.rollers.core if g.case.output_socket else 0.0
    return max(g.case.cavity_radius, sockets) + g.case.wall


@routine
def size_case(g: Record, job: Record, stock: Stock) -> None:
    case, carrier, shaft, R, core = g.case, g.carrier, g.output, g.ring_radius, g.rollers.core
    carrier.hub_radius = max(_pocket_hub(g), _shoulder_radius(g) + 1.0)
    carrier.radius = max(g.Rpo + g.pins.core + max(2.0, 0.5 * g.pins.core), carrier.hub_radius)
    # Sockets hold the rollers' ends, if the flange leaves room for them.
    inside_rollers = R - core - min(RUNNING_GAP, 0.5 * g.eccentricity)
    if case.output_socket and carrier.hub_radius < inside_rollers:
        carrier.radius = min(carrier.radius, inside_rollers)
        case.cavity_radius = case.socket_bore = R - 0.5 * core
    else:
        g.rollers.length -= case.output_socket
        case.output_socket, case.cavity_radius = 0.0, carrier.radius + 2.0 * RUNNING_GAP
    if not job.lighten:
        carrier.hub_radius = carrier.radius
    rods.judge_pins(g, job, stock, 0.0)
    rods.judge_rollers(g, job, stock)

    reach = -shaft.end_start + 0.5 * shaft.end_length
    g.joint_shear = g.peak_scale * carrier.force + job.radial_force
    g.joint_moment = g.peak_scale * carrier.moment + job.radial_force * reach + job.tilting_moment
    cases.choose_wall(
        g, job, stock, max(0.5 * shaft.outer.bearing.D, _cavity_round_boss(g) * job.lighten)
    )
    hollow, hub = (
        max(case.ring_reach, case.cavity_radius, _hub_radius(g, shaft) - case.wall),
        _hub_radius(g, g.input),
    )
    if job.finished:
        # The screws go in from the output's side, past the body of the case.
        hub = max(
            hub if job.motor.shaft else 0.0,
            _hub_radius(g, shaft),
            _body_radius(g) * job.lighten,
        )
    cases.choose_rim(g, job, stock, hollow, hub)


@routine
def _draw_hub_bores(pen: Record, shaft: Record, back: float) -> None:
    """From the outer bearing's outer face outwards, to the hub's end or the case's `back`."""
    out, face, ring = shaft.outwards, outer_face(shaft), shaft.case_ring
    groove_end = face + out * ring.groove_width
    end = out * max(out * face + hub_length(shaft), out * back)
    bore(pen, ring.groove_diameter, face, groove_end, prisms.RING_GROOVE)
    bore(pen, shaft.outer.bearing.D, groove_end, groove_end + out * LIP, PLAIN)
    seal = shaft.seal.D
    bore(
        pen, max(seal, shaft.outer.bearing.D), groove_end + out * LIP, end,
        prisms.SEAL_SEAT if seal else PLAIN,
    )  # fmt: skip


@routine
def _draw_output_half(pen: Record, g: Record, job: Record) -> None:
    """Both bearings go in from outside, against one shoulder."""
    case, shaft, bearing = g.case, g.output, g.output.inner.bearing
    seat, hub = shaft.inner.at + 0.5 * bearing.B, _hub_radius(g, shaft)
    boss_floor, round_boss = shaft.inner_end - 1.0, _cavity_round_boss(g)
    floor = (
        max(min(-g.carrier.thickness - 1.0, -case.output_socket), boss_floor)
        if job.lighten
        else boss_floor
    )
    socket = min(case.output_socket, -floor)
    back = min(floor - cases.end_wall(g, job), case.rim_low)
    boss_back, boss = min(boss_floor - case.wall, back), max(round_boss + case.wall, hub)
    body = min(max(_body_radius(g), boss), case.radius)
    cases.draw_output_rim(pen, g, job)
    rod(pen, 2.0 * body, back, case.rim_low, prisms.SPIGOT)
    rod(pen, 2.0 * min(boss, body), boss_back, back, PLAIN)
    rod(pen, 2.0 * hub, min(boss_back, outer_face(shaft) - hub_length(shaft)), boss_back, PLAIN)
    prisms.ring_bore(pen, g, prisms.GROOVED, case.cavity_radius, g.rollers.core, -socket, 0.0)
    bore(pen, 2.0 * case.cavity_radius, floor, -socket, PLAIN)
    bore(pen, 2.0 * round_boss, boss_floor, floor, PLAIN)
    bore(
        pen, 2.0 * min(0.5 * bearing.D - shoulder_height(bearing), round_boss), seat, boss_floor,
        PLAIN,
    )  # fmt: skip
    bore(pen, bearing.D, outer_face(shaft), seat, prisms.BEARING_SEAT)
    _draw_hub_bores(pen, shaft, boss_back)
    if job.oil_bath:
        # One above the other in the end wall: to fill, and to drain
        plug, inner = cases.plug_diameter(g), boss if boss_back < back else hub
        case.plug_circle = case.cavity_radius - 0.5 * plug - 0.5
        if not at_least(g.lines.oil_plugs, case.cavity_radius - inner, plug + 1.0):
            rounds(
                pen, VOID, plug, back, floor, prisms.TAPPED, 2.0, case.plug_circle, 0.5 * math.pi
            )
            begin(pen, parts.CASE_PLUG, STEEL_DENSITY)
            prisms.repeat(pen, 2.0, case.plug_circle, 0.5 * math.pi)
            rod(pen, plug, back, floor, PLAIN)


@routine
def _draw_input_half(pen: Record, g: Record, job: Record, back: float) -> None:
    """Its bearing goes in from outside, against a shoulder."""
    case, shaft, bearing, top = g.case, g.input, g.input.outer.bearing, g.stack_length
    face, hub = outer_face(shaft), _hub_radius(g, shaft)
    cases.draw_input_half(pen, g, job, max(case.ring_reach + case.wall, hub), top, back)
    back = max(back, case.rim_high)
    case.input_end = max(back, face + hub_length(shaft))
    rod(pen, 2.0 * hub, back, case.input_end, PLAIN)
    socket = top + case.input_socket
    rounds(
        pen, VOID, 2.0 * g.rollers.core, top, socket, prisms.PIN_SEAT, g.ratio + 1.0, g.ring_radius,
        0.0,
    )  # fmt: skip
    shoulder = max(0.5 * bearing.D - shoulder_height(bearing), g.cam_hub_radius + RUNNING_GAP)
    bore(pen, 2.0 * shoulder, top, face - bearing.B, PLAIN)
    bore(pen, bearing.D, face - bearing.B, face, prisms.BEARING_SEAT)
    _draw_hub_bores(pen, shaft, back)


@routine
def _draw_free_end(pen: Record, shaft: Record, job: Record, part: int, fittings: int) -> None:
    """The shaft and what is on it, from the outer bearing's outer face outwards."""
    out, d, face, nut = shaft.outwards, shaft.diameter, outer_face(shaft), shaft.nut
    prisms.draw_ring(pen, fittings + parts.CASE_RING, shaft.case_ring, face, out)
    prisms.draw_seal(
        pen, fittings + parts.SEAL, shaft.seal, face + out * (hub_length(shaft) - shaft.seal.B), out
    )
    if 0.0 < shaft.seal.D < shaft.outer.bearing.D:
        end = face + out * hub_length(shaft)
        begin(pen, fittings + parts.SEAL_HOLDER, job.case.density)
        rod(pen, shaft.outer.bearing.D, end - out * shaft.seal.B, end, prisms.PIN_SEAT)
        bore(pen, shaft.seal.D, end - out * shaft.seal.B, end, prisms.SEAL_SEAT)
    if nut.nominal:
        seat = face + out * nut_seat(shaft)
        begin(pen, fittings + parts.NUT_SPACER, STEEL_DENSITY)
        prisms.tube(pen, d, d + 2.0 * shoulder_height(shaft.outer.bearing), face, seat)
        begin(pen, fittings + parts.NUT, STEEL_DENSITY)
        prisms.tube(
            pen, d, nut.outer_diameter, seat, seat + out * (nut.width + nut.washer_thickness)
        )
    else:
        prisms.draw_ring(pen, fittings + parts.SHAFT_RING, shaft.ring, face, out)
    groove_end, start = face + out * shaft.ring.groove_width, shaft.end_start
    tip = start + out * shaft.end_length
    if job.finished:
        prisms.draw_key(pen, fittings + parts.KEY, shaft.key, shaft.end_diameter, start, tip)
    begin(pen, part, job.shafts.density)
    rod(pen, shaft.ring.groove_diameter, face, groove_end, prisms.RING_GROOVE)
    rod(pen, d, groove_end, start, prisms.SEAL_LAND if shaft.seal.d else PLAIN)
    if job.finished:
        prisms.keyed(pen, MATERIAL, shaft.key, shaft.end_diameter, start, tip)
    else:
        prisms.splined(pen, MATERIAL, shaft.spline, d, start, tip)


@routine
def _draw_output_shaft(pen: Record, g: Record, job: Record) -> None:
    shaft, carrier, d, density = g.output, g.carrier, g.output.diameter, job.shafts.density
    bearing, back, t = shaft.inner.bearing, shaft.inner_end, g.carrier.thickness
    shoulder = shaft.inner.at + 0.5 * bearing.B
    _draw_free_end(pen, shaft, job, parts.OUTPUT_SHAFT, parts.OUTPUT_FITTINGS)
    rod(pen, d, outer_face(shaft), shoulder, prisms.BEARING_SEAT)
    rod(pen, 2.0 * _shoulder_radius(g), shoulder, back, PLAIN)
    plate = -t if job.lighten else back
    rod(pen, 2.0 * carrier.hub_radius, back, plate, PLAIN)
    rod(pen, 2.0 * carrier.radius, plate, 0.0, PLAIN)
    bore(pen, g.input.inner.bearing.D, -g.pocket_depth, 0.0, prisms.BEARING_SEAT)
    bore(pen, job.hollow_bore, shaft.end_start - shaft.end_length, -g.pocket_depth, PLAIN)
    rounds(pen, VOID, 2.0 * g.pins.core, -t, 0.0, prisms.PIN_SEAT, g.output_pins, g.Rpo, 0.0)

    prisms.draw_bearing(pen, parts.OUTPUT_INNER_BEARING, shaft.inner)
    prisms.draw_bearing(pen, parts.OUTPUT_OUTER_BEARING, shaft.outer)
    low, high = shaft.outer.at + 0.5 * bearing.B, shaft.inner.at - 0.5 * bearing.B
    step = 2.0 * shoulder_height(bearing)
    if job.lighten:
        step = min(step, round_up_to(3.0 + 0.08 * d, 1.0))  # just past the rings' chamfers
    begin(pen, parts.OUTPUT_SHAFT_SPACER, density)
    prisms.tube(pen, d, d + step, low, high)
    begin(pen, parts.OUTPUT_CASE_SPACER, density)
    prisms.tube(pen, bearing.D - step, bearing.D, low, high)


@routine
def draw(pen: Record, g: Record, job: Record) -> None:
    """All but the parts that both layouts have."""
    case, shaft = g.case, g.input
    back = g.stack_length + case.input_socket + case.wall
    end_wall = g.output.inner_end - 1.0 - cases.end_wall(g, job)
    cases.fasten_rim(g, job, back, 0.0 if job.finished and job.lighten else end_wall)
    _draw_input_half(pen, g, job, back)
    _draw_output_half(pen, g, job)
    _draw_output_shaft(pen, g, job)

    top = rotors.input_top(g, job, shaft.inner_end, shaft.end_start)
    if job.motor.shaft:
        top = cases.draw_motor_plate(pen, g, job, case.input_end, top)
    shaft.end_start = top - shaft.end_length
    face = -shaft.inner.bearing.B
    groove = face - shaft.tip_ring.groove_width
    if shaft.tip_ring.listed:
        prisms.draw_ring(pen, parts.INPUT_TIP_RING, shaft.tip_ring, face, -1.0)
    _draw_free_end(pen, shaft, job, parts.INPUT_SHAFT, parts.INPUT_FITTINGS)
    rod(pen, shaft.diameter, shaft.inner_end, groove, PLAIN)
    rod(pen, shaft.tip_ring.groove_diameter, groove, face, prisms.RING_GROOVE)
    rotors.draw_input_bores(pen, g, job, shaft.inner_end, top)
