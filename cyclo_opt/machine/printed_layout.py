"""The `flange` layout of `make: printed`, whose parts print without supports and need no machining.

Each plate of the carrier has a flange with blind seats for the output pins, and beyond it a journal
for a main bearing. The case closes on both bearings from outside, and the pins keep the plates
apart, so nothing is screwed into them. Plastic creeps until little clamp force is left: every joint
is therefore judged by what its screws and dowels bear on, and not by friction. Threads are inserts.

`u` is the distance from a plate's inner face. The proportions are assumed, and in mm.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import case as cases
from cyclo_opt.machine import loads, rods, shaft_checks, strength
from cyclo_opt.machine.bearings import judge_seat
from cyclo_opt.machine.choices import INTEGRAL
from cyclo_opt.machine.eccentric import cam_wall, least_cam_wall
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.shaft_choice import pocket_wall
from cyclo_opt.machine.shafts import MOTOR_GAP
from cyclo_opt.machine.stock import (
    SAME_SIZE,
    Stock,
    make_stand_in_bearing,
    round_up_to,
    screw_length,
    shoulder_height,
)
from cyclo_opt.mechanics import joints
from cyclo_opt.mechanics.beams import bending_stress, von_mises
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY

GAP, PLAY = 0.5, 0.4  # between printed parts that move past each other; and along the axis
LAYER, SHOULDER, LIP = 0.2, 0.8, 2.4  # the last two are beside a main bearing
SCREWS, MOUNTS = 4.0, 6.0  # round the rim, with two dowels
_SEAT = 3.0  # in pin diameters: a shallower seat in plastic levers open
_SINKING = 0.2  # by which a pin's edge may sink into the cone at the end of its seat
_LEAST_FACE = 14.0  # on the journal's diameter, below which not even the smallest inserts fit
_MOST_BEARINGS = 3.0  # in one disc
_FACE_HOLES = (4.0, 6.0, 8.0, 12.0)
RIM_STEP = math.pi / 12.0  # the least angle between two of the rim's holes


@routine
def whole(job: Record, wall: float) -> float:
    """The next wall of whole extrusion widths."""
    return round_up_to(max(wall, job.min_wall), job.extrusion_width)


@routine
def ramp(job: Record, overhang: float) -> float:
    """The height in which a surface may grow by this much, at just under 45°."""
    return overhang + 0.5 * job.allowance + 0.05


@routine
def seat_pins(g: Record, job: Record) -> None:
    """The lengths of all pins, in whole millimetres, and their seats."""
    carrier, case, rollers = g.carrier, g.case, g.rollers
    depth = carrier.held_seat or 2.0 * _SEAT * g.pins.core
    g.pins.length = round_up_to(g.stack_length + 2.0 * depth, 1.0)
    carrier.seat_depth = 0.5 * (g.pins.length - g.stack_length)
    case.socket_bore = g.ring_radius - 0.5 * rollers.core
    if g.roller_type != INTEGRAL:
        # In a groove it need only cover the discs.
        least = g.stack_length + 2.0 * (case.output_socket or -job.disc_gap)
        rollers.length = round_up_to(least, 1.0)
        spare = max(rollers.length + PLAY - g.stack_length, 0.0)
        case.output_socket = 0.5 * spare * (case.output_socket > 0.0)
        case.input_socket = spare - case.output_socket


@routine
def _bearings_in_disc(g: Record) -> float:
    return min(round_up_to(0.5 * g.disc_thickness / g.eccentric.bearing.B, 1.0), _MOST_BEARINGS)


@routine
def skip_thin_shafts(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """Pass over input shafts from which no taper reaches the first cam, if a thicker one fits."""
    cam, pairs = g.eccentric.bearing, stock.flange_pairs
    room = g.first_disc - 0.5 * (_bearings_in_disc(g) - 1.0) * cam.B
    least = cam.d + 2.0 * (ramp(job, g.eccentricity) - room)
    widest = 2.0 * (pocket_wall(g, 0.0) - job.min_wall)
    is_held = g.input.held_diameter > 0.0 or max(g.input.inner.held, g.input.outer.held) >= 0.0
    for row in range(int(turn.input_from), len(pairs)):
        bearing = stock.bearings[pairs[row, 0]]
        if cam_wall(g, cam.d, bearing.d) < least_cam_wall(g, job) or is_held:
            return
        if bearing.is_ball and bearing.d >= least and widest >= bearing.D:
            turn.input_from = row
            return


@routine
def plate_bore(g: Record) -> float:
    """Beyond the input shaft's bearing."""
    return g.input.diameter + 2.0 * GAP


@routine
def case_depth(g: Record) -> float:
    """Of each half, beyond the discs."""
    return g.carrier.flange + SHOULDER + g.main.bearing.B + 0.5 * PLAY + LIP


@routine
def _insert_usage(
    screw: Record, plastic: Record, job: Record, shear: float, pull: float, crushing: float
) -> float:
    """The share of its strength that one insert uses, tilted in its hole and pulled out of it."""
    pressure = joints.seat_pressure(shear, 0.0, screw.insert_hole, screw.insert_length, 1e-4)
    holds = strength.LEFT_AFTER_CREEP * min(strength.insert_pull(screw, plastic), crushing)
    return job.safety_factor * (pressure / plastic.yield_strength + pull / holds)


@routine
def _choose_face(g: Record, job: Record, stock: Stock) -> float:
    """The smallest inserts in the journal's end that hold, and the fewest of them."""
    carrier, d, least = g.carrier, g.main.bearing.d, math.inf
    needed = 0.0
    for screw in stock.screws:
        if not screw.insert_hole or screw.thread < carrier.held_face_screw - SAME_SIZE:
            continue
        side = whole(job, screw.insert_wall) + job.allowance + 0.5 * screw.insert_hole
        if needed and (least <= 1.0 or carrier.held_face_screw or d < plate_bore(g) + 4.0 * side):
            break
        circle, pitch = 0.5 * d - side, max(screw.head + 1.0, side + 0.5 * screw.insert_hole)
        for count in _FACE_HOLES:
            shear = (job.peak_share * g.torque / max(circle, 1e-9) + job.radial_force) / count
            pull = (job.axial_force + 2.0 * job.tilting_moment / max(circle, 1e-9)) / count
            usage = _insert_usage(screw, job.carrier, job, shear, pull, math.inf)
            fits = 2.0 * circle * math.sin(math.pi / count) >= pitch
            if not needed or (fits and usage < least > 1.0):
                carrier.face_screw, carrier.face_holes, carrier.face_circle = screw, count, circle
                least, needed = usage, plate_bore(g) + 4.0 * side
    carrier.face_preload = strength.insert_pull(carrier.face_screw, job.carrier)
    miss = at_least(g.lines.main_bore, d + SAME_SIZE, needed or math.inf)
    return miss + at_most(g.lines.face_inserts, least, 1.0, 1.0)


@routine
def _size_plates(g: Record, job: Record, stock: Stock) -> float:
    """Round this main bearing. The pins and the bearing must pass within the ring pins' ends."""
    carrier, main, own, core = g.carrier, g.main.bearing, g.input.inner.bearing, g.pins.core
    miss = _choose_face(g, job, stock)
    behind_bearing = own.B + ramp(job, 0.5 * (own.D - plate_bore(g)))
    behind_pins = carrier.seat_depth + ramp(job, core) + 4.0 * LAYER
    carrier.flange = round_up_to(max(behind_bearing, behind_pins, g.case.input_socket), LAYER)
    carrier.far_thickness = carrier.flange + SHOULDER + main.B
    tapped = carrier.flange + carrier.face_screw.insert_length + 1.0
    carrier.thickness = round_up_to(max(case_depth(g) + 1.0, tapped), LAYER)
    room, seats = g.ring_radius - g.rollers.core - LAYER, g.Rpo + core + 0.5 * job.allowance
    rim = job.extrusion_width * math.floor(min((room - GAP - seats) / job.extrusion_width, 1e6))
    rim = whole(job, min(rim, 0.75 * core))
    carrier.radius = max(seats + rim, 0.5 * main.d + shoulder_height(main))
    g.case.cavity_radius = max(carrier.radius + GAP, 0.5 * main.D)
    return miss + at_least(g.lines.carrier_room, room + SAME_SIZE, g.case.cavity_radius)


@routine
def _judge_journal(g: Record, job: Record, outside: float) -> float:
    """Across its layers, at the shoulder. `outside` is the moment that outside loads put on it."""
    carrier, d, near = g.carrier, g.main.bearing.d, g.output.inner
    holes = 8.0 * carrier.face_holes * (carrier.face_screw.insert_hole * carrier.face_circle) ** 2
    k = 1.0 / max(1.0 - (plate_bore(g) ** 4 + holes) / d**4, 1e-3)
    lever = SHOULDER + 0.5 * g.main.bearing.B
    force = max(near.crest, g.output.outer.crest)
    stress = von_mises(
        k * (outside + lever * (g.peak_scale * force + g.output.outer.outside)),
        k * job.peak_share * g.torque, (3.0 * k - 2.0) * (g.peak_scale * force + near.outside), d,
    )  # fmt: skip
    miss = at_most(g.lines.journal_von_mises, stress, job.carrier.yield_strength, job.safety_factor)
    per_moment = k * bending_stress(1.0, 0.5 * d)
    bent = per_moment * (outside + lever * (g.fast_fatigue * force + g.output.outer.outside))
    twist = 0.5 * per_moment * g.slow_fatigue * g.torque
    usage = strength.bar_usage(
        job.carrier, strength.RING_GROOVE, d, bent, job.swing * twist,
        math.sqrt(3.0) * (1.0 - job.swing) * twist,
    )  # fmt: skip
    return miss + at_most(g.lines.journal_fatigue, usage, 1.0, LEAST_SAFETY)


@routine
def judge_main(g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float) -> float:
    """The worse of the pair, and the plates round them. Outside loads act on the output face."""
    main, near, far = g.main, g.output.inner, g.output.outer
    near.bearing = far.bearing = main.bearing
    miss = _size_plates(g, job, stock)
    if miss > allowed_miss:
        return miss
    main.speed = near.speed = far.speed = g.crank_speed / g.ratio
    main.at = near.at = 0.5 * main.bearing.B - g.carrier.far_thickness
    far.at = g.stack_length - near.at
    outside = job.radial_force * (g.carrier.thickness + near.at) + job.tilting_moment
    loads.load_supports(g.output, turn.output)
    far.outside = outside / (far.at - near.at)
    main.axial = near.axial = job.axial_force
    main.outside = near.outside = job.radial_force + far.outside
    main.load, main.crest = max(near.load, far.load), max(near.crest, far.crest)
    main.inertial = loads.inertial_reaction(g, far.at) / (far.at - near.at)
    miss += _judge_journal(g, job, outside)
    return miss + judge_seat(main, g, job, stock.bearing_steps, allowed_miss - miss)


@routine
def choose_main(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """The smallest that serves, or else the one that misses least, or else a stand-in."""
    main, best, least_miss = g.main, int(g.main.held), math.inf
    least = plate_bore(g) + _LEAST_FACE
    for index in stock.main_bearings[: len(stock.main_bearings) if best < 0 else 0]:
        main.bearing = stock.bearings[index]
        if least_miss == 0.0 or (best >= 0 and 2.0 * g.ring_radius < main.bearing.D):
            break
        if main.bearing.d >= least:
            miss = judge_main(g, job, turn, stock, least_miss)
            if miss < least_miss:
                best, least_miss = index, miss
    if best >= 0:
        main.bearing = stock.bearings[best]
    else:
        d = round_up_to(least, 5.0)
        make_stand_in_bearing(main.bearing, d, d + 12.0, 7.0)


@routine
def _judge_carrier(g: Record, job: Record, stock: Stock) -> None:
    """The pins may slide in their seats, so they carry all that tilts a plate by bending."""
    carrier, pins, main, count = g.carrier, g.pins, g.main, g.output_pins
    on_input = max(g.input.inner.crest, g.input.outer.crest)
    tilting = g.peak_scale * (main.crest * -main.at + on_input * -g.input.inner.at)
    sway = g.output.outer.outside * g.output.outer.at / count
    pins.moment += tilting / count
    rods.judge_pins(g, job, stock, sway)
    rods.judge_pin_seats(g, job, job.carrier, sway)
    t, hub = carrier.flange, min(0.5 * main.bearing.d, g.Rpo)
    pushed = job.axial_force * (g.Rpo - hub) / count
    moment = pins.moment + sway + pushed + 0.5 * t * pins.force
    stress = joints.flange_stress(moment, tilting + sway * count, count, pins.core, g.Rpo, hub, t)
    at_most(g.lines.flange_stress, stress, job.carrier.yield_strength, job.safety_factor)
    # An outside load is reversed as the output turns.
    outside = stress * sway / moment
    amplitude = job.swing * (stress - outside) * strength.plate_fatigue_share(g, job) + outside
    limit = job.carrier.flat_gain * strength.edge_limit(job.carrier)
    at_most(g.lines.flange_fatigue, amplitude, limit, LEAST_SAFETY)


@routine
def _judge_seats(g: Record, job: Record) -> None:
    """Under the bearings' rings, and where an axial force is held."""
    worst, main = 0.0, g.main.bearing
    for seat, hub, housing in (
        (g.eccentric, job.shafts, job.disc), (g.input.inner, job.shafts, job.carrier),
        (g.input.outer, job.shafts, job.carrier), (g.main, job.carrier, job.case),
    ):  # fmt: skip
        # The pressure spreads as a cosine. A cam's seat may be only half as wide as its bearing.
        pressure = 8.0 * seat.peak / (math.pi * seat.bearing.d * seat.bearing.B)
        weaker = min(hub.yield_strength, housing.yield_strength)
        if not pressure / weaker <= worst:
            worst = pressure / weaker
            at_most(g.lines.bearing_seats, pressure, weaker, job.safety_factor)
    if job.axial_force:
        on_pins = job.axial_force / (g.output_pins * 2.0 * math.pi * g.pins.core * _SINKING)
        sheared, h = job.axial_force / (math.pi * main.d * LIP), shoulder_height(main)
        on_lip = sheared * max(math.hypot(6.0 * h / LIP, math.sqrt(3.0)), LIP / h)
        # The end wall is a clamped ring. This is above Roark's table for one (from memory).
        spread, t = g.case.cavity_radius / (0.5 * main.D), main.B + LIP
        on_lip = max(on_lip, job.axial_force * (math.log(spread) + 0.2) / (t * t))
        weaker = min(job.carrier.yield_strength, job.case.yield_strength)
        at_most(g.lines.axial_stops, max(on_pins, on_lip), weaker, job.safety_factor)


@routine
def passing_hole(screw: Record, job: Record) -> float:
    """A close one, which leaves whole extrusion widths where an insert's hole does."""
    step = 2.0 * job.extrusion_width
    return screw.insert_hole - step * math.floor((screw.insert_hole - screw.thread - 0.1) / step)


@routine
def _size_motor_plate(g: Record, job: Record, stock: Stock) -> None:
    """Thick enough for its screws' heads or their inserts, and for the motor's shaft to fit."""
    case, motor, back = g.case, job.motor, g.stack_length + case_depth(g)
    case.motor_face = case.input_end = back
    if not motor.shaft:
        return
    for screw in stock.screws:
        if screw.thread == motor.bolt:
            case.motor_screw = screw
    screw = case.motor_screw
    shaft_end = g.input.inner_end + 1.0 + g.input.bore_depth + motor.pilot_length + MOTOR_GAP
    thickness = max(motor.pilot_length + 1.0, shaft_end - back, screw.insert_length + 1.0)
    if motor.tapped_in_motor or not screw.insert_hole:
        thickness = max(thickness, screw_length(2.5 * screw.thread) - 0.2 * screw.thread + PLAY)
    case.motor_face += round_up_to(thickness, LAYER)
    # A screw that holds in the motor reaches 1.2 diameters into it.
    grip = case.motor_face - back - screw.thread - PLAY
    case.motor_screw_length = screw_length(2.5 * screw.thread)
    case.motor_grip = min(grip, case.motor_screw_length - 1.2 * screw.thread)
    force = 2.0 * g.input.peak_torque / (motor.bolts * motor.bolt_circle)
    pressure = joints.seat_pressure(force, 0.0, screw.thread, case.motor_grip, 1e-4)
    at_most(g.lines.motor_plate, pressure, job.case.yield_strength, job.safety_factor)
    at_least(g.lines.motor_pilot, motor.pilot - g.input.diameter, 2.0 * GAP)


@routine
def _try_rim(g: Record, job: Record) -> float:
    """With the case's screw. Two dowels carry the ring's torque to the half that is mounted."""
    case, screw, motor, depth = g.case, g.case.screw, job.motor, case_depth(g)
    side = whole(job, max(screw.insert_wall, 0.5 * case.wall)) + 0.5 * screw.insert_hole
    circle = max(case.ring_reach, case.cavity_radius) + side + job.allowance
    if motor.shaft:  # the screws' heads stand beside it, at the middles of a square's sides
        is_square = motor.bolts == 4.0 and motor.bolt_circle > motor.frame
        beside = 0.5 * (motor.frame + screw.head) + GAP
        past_bolts = 0.5 * motor.bolt_circle + motor.bolt + side
        circle = max(circle, beside if is_square else max(beside, past_bolts))
    case.screw_circle, case.radius = circle, circle + side + 0.5 * job.allowance
    case.screw_length = screw_length(case.motor_face + 1.5 * screw.thread)
    case.dowel = float(math.floor(screw.insert_hole))
    case.dowel_depth = math.floor(min(2.5 * case.dowel, depth - 3.0, 0.5 * case.motor_face))

    torque, turning = job.peak_share * job.torque, g.peak_scale * g.carrier.force
    shear = turning + job.radial_force
    moment = g.peak_scale * g.carrier.moment + shear * g.carrier.thickness + job.tilting_moment
    crushing = joints.crushing_force(screw.head, passing_hole(screw, job), job.case.yield_strength)
    case.preload = strength.insert_pull(screw, job.case)
    case.own_preload = min(case.preload, crushing)
    mounted = _insert_usage(
        screw, job.case, job, (torque / circle + shear) / MOUNTS,
        (job.axial_force + 2.0 * moment / circle) / MOUNTS, math.inf,
    )  # fmt: skip
    pull = (job.axial_force + 2.0 * moment / circle) / SCREWS
    closed = _insert_usage(screw, job.case, job, 0.0, pull, crushing)
    miss = at_most(g.lines.case_inserts, max(mounted, closed), 1.0, 1.0)
    pressure = joints.seat_pressure(
        0.5 * (torque / circle + shear), 0.0, case.dowel, case.dowel_depth,
        job.case.youngs_modulus / 210e3,
    )  # fmt: skip
    miss += at_most(g.lines.case_dowels, pressure, job.case.yield_strength, job.safety_factor)
    pitch = 2.0 * circle * math.sin(0.5 * RIM_STEP)
    return miss + at_least(g.lines.screw_spacing, pitch, side + 0.5 * screw.insert_hole)


@routine
def size_case(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    case = g.case
    g.carrier.moment = loads.crest_of(turn.output.moment)
    g.carrier.force = loads.crest_of(turn.output.force)
    g.input.seal_lip, g.output.seal_lip = g.input.diameter, g.main.bearing.d
    _judge_carrier(g, job, stock)
    _judge_seats(g, job)
    rods.judge_rollers(g, job, stock)
    # The webs are judged as if the whole bore were loaded, and a disc must not rock. So bearings
    # stand side by side over half of it, though each is judged as if it bore alone.
    g.extra_bearings = _bearings_in_disc(g) - 1.0
    half, width = 0.5 * g.disc_thickness, _bearings_in_disc(g) * g.eccentric.bearing.B
    at_least(g.lines.disc_support, width + SAME_SIZE, half)
    lip = half - 0.5 * width
    g.disc_lip = lip if lip >= 2.0 * LAYER and g.bush_thickness <= 0.0 else 0.0
    cases.choose_wall(g, job, stock, 0.0)
    _size_motor_plate(g, job, stock)
    case.holes, case.rim_low, case.rim_high = SCREWS + MOUNTS + 2.0, -case_depth(g), case.input_end
    for index in range(len(stock.screws)):
        screw = stock.screws[index]
        if screw.insert_hole:
            case.screw = screw
            miss = _try_rim(g, job)
            is_crowded = g.lines.screw_spacing.margin < 0.0 and not case.held_screw
            if is_crowded and stock.screws[index - 1].insert_hole:
                case.screw = stock.screws[index - 1]
                _try_rim(g, job)
                break
            if screw.thread >= case.held_screw - SAME_SIZE and (case.held_screw or not miss > 0.0):
                break


@routine
def add_drag(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """Judge the input shaft again: in a printed gearbox, drag is much of the torque on it."""
    shaft, drag = g.input, 1000.0 * g.no_load_torque
    if drag > 0.0:
        torque = shaft.torque
        shaft.torque, shaft.diameter = torque + drag / job.peak_share, 0.0
        shaft_checks.try_bearings(shaft, g, job, turn, stock, math.inf)
        shaft.torque = torque + drag
        shaft_checks.try_section(shaft, g, job, turn)
