"""The ring pins (rollers) and the output pins: their kinds, sizes, strength and shape."""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import choices, parts, prisms, strength
from cyclo_opt.machine.bearings import judge_seat
from cyclo_opt.machine.choices import GROOVED, INTEGRAL, ON_BEARINGS, SLEEVED, SUPPORTED
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.prisms import PLAIN, begin, repeat, rod, tube
from cyclo_opt.machine.stock import SAME_SIZE, Stock, make_stand_in_bearing, rod_length
from cyclo_opt.mechanics import hertz, joints
from cyclo_opt.mechanics.beams import bending_stress, von_mises
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY

# Assumed, in mm
RUNNING_GAP = 0.25  # between parts that move past each other
END_PLAY = 0.1
_THINNEST_SLEEVE = 0.5
_THINNEST_LAND, _LAND_SHARE = 0.2, 0.3  # between two rollers' sockets, and over their radius
# Of the eccentricity. Beyond it the mesh is no longer nearly rigid, and at 2 the lobes skip.
_MOST_DEFLECTION = 0.5
_WIDEST_PIN_BORE = 0.4  # of its diameter: this softens a pin by under 3%, which the springs omit
_SLEEVE_WALL = 0.25  # of its outer radius, where that is more
_GROOVE_GAP, _GROOVE_GAP_SHARE = 0.005, 0.001  # a groove's radius over its roller's, about H7/h6
# An outer ring that no housing supports bends, and keeps this share of its bearing's ratings.
_UNSUPPORTED_RING = 0.5
# A pin carries sin b for half a turn. This is the mean of its cube, to the power of a third.
_MEAN_LOAD = (2 / (3 * math.pi)) ** (1 / 3)
# Of three discs, two load a roller at once: the second with at most this share of the force.
_SECOND_DISC = 0.55


@routine
def _fit_core(
    rods: Record, g: Record, stock: Stock, radius: float, sleeved: bool, on_bearings: bool
) -> None:
    """A sleeve on a pin of a stock size, or the strongest ball bearings of this outer diameter."""
    rods.core = radius
    if sleeved:
        wall = max(_THINNEST_SLEEVE, _SLEEVE_WALL * radius)
        rods.core = max(
            math.floor(4.0 * (radius - wall) + SAME_SIZE) / 4.0, min(0.5, 0.75 * radius)
        )
        at_least(rods.sleeve_wall, radius - rods.core + SAME_SIZE, _THINNEST_SLEEVE)
    elif on_bearings:
        seat, best = rods.seat, 0.0
        make_stand_in_bearing(seat.bearing, 0.8 * radius, 2.0 * radius, g.disc_thickness)
        rods.stacked = 1.0
        for bearing in stock.bearings:
            if 2.0 * radius + SAME_SIZE < bearing.D:
                break
            if bearing.is_ball and 2.0 * radius - SAME_SIZE < bearing.D:
                count = math.floor(g.disc_thickness / bearing.B + SAME_SIZE)
                # A thin section has a weak ring, and too fine a pin is weak itself.
                merit = min(count * bearing.C0, 50.0 * bearing.d**2)
                if merit > best:
                    seat.bearing, rods.stacked, best = bearing, count, merit
        rods.core = 0.5 * seat.bearing.d


@routine
def groove_reach(g: Record, bore: float, core: float) -> float:
    """The angle from the steepest load on a roller to the edge of its groove in this bore."""
    wrap = math.acos(max(min((bore - g.ring_radius) / core, 1.0), -1.0))
    return wrap - math.asin(1.0 - g.xmod)


@routine
def size_rods(g: Record, job: Record, stock: Stock) -> None:
    """Their cores, the ring's bore, and the sockets that the rollers' ends need."""
    case, R, Rr, e = g.case, g.ring_radius, g.Rr, g.eccentricity
    past_lobes = R - Rr + 2.0 * e + min(RUNNING_GAP, 0.25 * e)
    if g.roller_type == choices.GROOVED_IF_HELD:
        g.roller_type = GROOVED if groove_reach(g, past_lobes, Rr) >= 0.0 else SUPPORTED
    kind = g.roller_type
    _fit_core(g.rollers, g, stock, Rr, kind == SLEEVED, kind == ON_BEARINGS)
    _fit_core(
        g.pins, g, stock, g.Rpin, g.pin_type == choices.SLEEVED_PIN,
        g.pin_type == choices.PIN_ON_BEARINGS,
    )  # fmt: skip
    # Short of half-round, or closely packed rollers would leave knife edges between the grooves.
    case.ring_bore = max(past_lobes, R + 0.2 * Rr)
    if kind == INTEGRAL:
        at_most(g.lines.roller_groove, past_lobes - R + Rr, 1.9 * Rr, 1.0)
        case.ring_bore = min(max(past_lobes, R), R + 0.9 * Rr)
    elif kind != GROOVED or case.ring_bore > R + 0.95 * Rr:
        # Clear of rollers that are held at their ends, so that they may bend and share the load
        case.ring_bore = max(past_lobes, R + Rr + RUNNING_GAP)
    if kind == GROOVED:
        at_most(
            g.lines.roller_groove, past_lobes - R + Rr,
            Rr * (1.0 + math.sqrt(1.0 - (1.0 - g.xmod) ** 2)), 1.0,
        )  # fmt: skip
    if kind != INTEGRAL:
        gap = 2.0 * (R * math.sin(math.pi / (g.ratio + 1.0)) - Rr)
        least = max(_THINNEST_LAND, _LAND_SHARE * Rr) if kind == SUPPORTED else 0.5 * END_PLAY
        at_least(g.lines.roller_spacing, gap, least)
    case.ring_reach = max(case.ring_bore, R + Rr * (kind != INTEGRAL))
    if kind != INTEGRAL:
        socket = 0.0 if kind == GROOVED else max(2.0, 2.0 * g.rollers.core)
        least = g.stack_length + 2.0 * socket - END_PLAY
        if job.finished and kind == GROOVED:
            least -= job.disc_gap  # it need only cover the discs
        g.rollers.length = rod_length(stock, job, 2.0 * g.rollers.core, least)
        case.output_socket = socket
        case.input_socket = max(g.rollers.length + END_PLAY - g.stack_length - socket, 0.0)


@routine
def _judge_bearings(
    rods: Record, g: Record, job: Record, stock: Stock, force: float, speed: float
) -> None:
    """`force` is the greatest on one pin at the continuous torque."""
    seat, each = rods.seat, 1.0 / (_UNSUPPORTED_RING * rods.stacked)
    seat.speed, seat.load = speed, _MEAN_LOAD * force * each
    seat.crest = rods.force * each / g.peak_scale
    judge_seat(seat, g, job, stock.bearing_steps, math.inf)


@routine
def _judge_teeth(g: Record, job: Record) -> None:
    """Teeth that are one piece with the ring, as stubs that bend where they meet its bore."""
    rollers, lever = g.rollers, g.case.ring_bore - g.ring_radius
    width = 2.0 * math.sqrt(g.Rr * g.Rr - lever * lever)
    area = width * g.disc_thickness
    stress = rollers.force / area * math.hypot(1.0 + 6.0 * lever / width, math.sqrt(3.0))
    at_most(rollers.bending, stress, job.case.yield_strength, job.safety_factor)
    # Its root is a sharp corner, which counts as a ring's groove does.
    steady = stress * strength.ring_fatigue_share(g, job)
    usage = strength.bar_usage(
        job.case, strength.RING_GROOVE, width, job.swing * steady, 0.0, (1.0 - job.swing) * steady
    )
    at_most(rollers.fatigue, usage, 1.0, LEAST_SAFETY)


@routine
def judge_rollers(g: Record, job: Record, stock: Stock) -> None:
    """As the case holds them: along their grooves, between two sockets, or in one."""
    rollers, case, core, h = g.rollers, g.case, g.rollers.core, g.disc_thickness
    force = rollers.force = job.peak_share * g.at_peak.roller_force * g.roller_force
    if g.roller_type == INTEGRAL:
        _judge_teeth(g, job)
        return
    modulus = 1.1 / (1.0 / job.rollers.youngs_modulus + 1.0 / job.case.youngs_modulus)
    gap, together = (
        _GROOVE_GAP + _GROOVE_GAP_SHARE * core,
        force * (1.0 + _SECOND_DISC * (g.discs > 2.0)),
    )
    if g.roller_type == GROOVED:
        # Beside the disc it bends on its elastic bed, over at most r/4 (Hetényi).
        reach = groove_reach(g, case.ring_bore, core)
        pressure = hertz.groove_pressure(force, core, gap, h, modulus, math.sin(reach))
        rollers.moment, shear = (
            0.5 * force * core * core / (h + core),
            force * core / (h + 2.0 * core),
        )
    elif case.output_socket:
        span = g.stack_length + 0.5 * (case.input_socket + case.output_socket)
        for disc in range(int(g.discs)):
            at = g.first_disc + disc * g.disc_pitch + 0.5 * case.output_socket
            rollers.moment = max(rollers.moment, together * (at * (1.0 - at / span) - h / 8.0))
        shear = together * (1.0 - (g.first_disc + 0.5 * case.output_socket) / span)
        reach = min(groove_reach(g, case.socket_bore, core), 0.5 * math.pi)
        # It tilts in its socket, and bears on the half nearer the mouth.
        pressure = hertz.groove_pressure(
            shear, core, gap, 0.5 * case.output_socket, modulus, math.sin(reach)
        )
    else:
        rollers.moment, shear = together * (g.stack_length - g.first_disc), together
        ratio = job.case.youngs_modulus / job.rollers.youngs_modulus
        pressure = joints.seat_pressure(shear, rollers.moment, 2.0 * core, case.input_socket, ratio)
    if g.roller_type != GROOVED:
        # M·L²/(E·I) over 8 bounds a beam on two supports, and over 3 a cantilever.
        span = g.stack_length + 0.5 * (case.input_socket + case.output_socket)
        bending = job.rollers.youngs_modulus * 0.25 * math.pi * core**4
        sag = rollers.moment * span * span / (bending * (8.0 if case.output_socket else 3.0))
        at_most(g.lines.roller_deflection, sag, _MOST_DEFLECTION * g.eccentricity, 1.0)
    stress = von_mises(rollers.moment, 0.0, shear, 2.0 * core)
    at_most(rollers.bending, stress, job.rollers.yield_strength, job.safety_factor)
    at_most(rollers.seat_pressure, pressure, job.case.yield_strength, job.safety_factor)
    # A loose roller turns, so each side of it is stretched and squeezed in turn.
    scale = strength.ring_fatigue_share(g, job)
    usage = strength.bar_usage(
        job.rollers,
        strength.PLAIN_BAR,
        2.0 * core,
        scale * bending_stress(rollers.moment, core),
        0.0,
        0.0,
    )
    at_most(rollers.fatigue, usage, 1.0, LEAST_SAFETY)
    if g.roller_type == ON_BEARINGS:
        K = 1.0 - g.xmod
        speed = g.crank_speed / g.ratio * (g.ring_radius * (1.0 + K) - g.Rr) / g.Rr
        _judge_bearings(rollers, g, job, stock, g.at_load.roller_force * g.roller_force, speed)


@routine
def load_pins(g: Record, job: Record) -> None:
    """The greatest force and moment at a pin's root under the peak torque, with friction."""
    scale = job.peak_share * math.hypot(1.0, g.pin_friction)
    cantilever = g.pin_bending_stress / bending_stress(1.0, job.pin_core_ratio * g.Rpin)
    g.pins.force = scale * g.at_peak.pin_force * g.pin_force
    g.pins.moment = scale * g.at_peak.pin_bending * cantilever


@routine
def pin_bore(g: Record, job: Record) -> float:
    """The diameter to which a lightened pin is drilled through, between its two threads."""
    thread = g.carrier.screw.thread
    return thread if job.lighten and thread <= _WIDEST_PIN_BORE * 2.0 * g.pins.core else 0.0


@routine
def judge_pins(g: Record, job: Record, stock: Stock, sway: float) -> None:
    """`sway` is the moment that outside loads add to each pin, and reverse as the output turns.

    A pin is loaded for half of each turn of the input, and always on the same side: a fibre at its
    root goes from no stress to the greatest and back. Only a reversed torque reverses it.
    """
    pins = g.pins
    core = min(pins.core, job.pin_core_ratio * g.Rpin)
    share = 0.5 * pin_bore(g, job) / core
    k = 1.0 / (1.0 - share**4)
    stress = von_mises(
        k * (pins.moment + sway), 0.0, k * (1.0 + share + share**2) * pins.force, 2.0 * core
    )
    at_most(pins.bending, stress, job.pins.yield_strength, job.safety_factor)
    scale = (
        g.fast_fatigue * max(g.at_load.pin_bending / g.at_peak.pin_bending, 1.0) / job.peak_share
    )
    top = k * scale * bending_stress(pins.moment, core)
    amplitude = job.swing * top + k * bending_stress(sway, core)
    usage = strength.bar_usage(
        job.pins, strength.PRESS_FIT, 2.0 * core, amplitude, 0.0, (1.0 - job.swing) * top
    )
    at_most(pins.fatigue, usage, 1.0, LEAST_SAFETY)
    if g.pin_type == choices.PIN_ON_BEARINGS:
        speed = g.crank_speed * (1.0 + 1.0 / g.ratio) * g.eccentricity / g.Rpin
        _judge_bearings(pins, g, job, stock, g.at_load.pin_force * g.pin_force, speed)


@routine
def judge_pin_seats(g: Record, job: Record, plate: Record, sway: float) -> float:
    pins, ratio = g.pins, plate.youngs_modulus / job.pins.youngs_modulus
    pressure = joints.seat_pressure(
        pins.force, pins.moment + sway, 2.0 * pins.core, g.carrier.seat_depth, ratio
    )
    return at_most(pins.seat_pressure, pressure, plate.yield_strength, job.safety_factor)


@routine
def _draw_runners(
    pen: Record,
    rods: Record,
    part: int,
    density: float,
    radius: float,
    count: float,
    circle: float,
    length: float,
    beyond: float,
) -> None:
    """The sleeve `part` or the bearings after it, at each disc. A sleeve reaches `beyond` it."""
    bearing = rods.seat.bearing
    if rods.stacked:
        prisms.begin_bearing(pen, part + 1, bearing)
        prisms.stack(pen, rods.stacked, bearing.B)
        low = -0.5 * rods.stacked * bearing.B
        high = low + bearing.B
    else:
        begin(pen, part, density)
        low, high = -0.5 * length, 0.5 * length + beyond
    repeat(pen, count, circle, 0.0)
    if rods.core < radius:
        tube(pen, 2.0 * rods.core, 2.0 * radius, low, high)


@routine
def draw_rods(pen: Record, g: Record, job: Record) -> None:
    rollers, pins, count = g.rollers, g.pins, g.ratio + 1.0
    begin(pen, parts.ROLLER, job.rollers.density)
    repeat(pen, count, g.ring_radius, 0.0)
    low = 0.5 * (g.stack_length + g.case.input_socket - g.case.output_socket - rollers.length)
    rod(pen, 2.0 * rollers.core, low, low + rollers.length, PLAIN)
    length = g.disc_pitch - END_PLAY
    _draw_runners(
        pen, rollers, parts.ROLLER_SLEEVE, job.rollers.density, g.Rr, count, g.ring_radius, length,
        g.stack_length - g.pins_end,
    )  # fmt: skip

    begin(pen, parts.OUTPUT_PIN, job.pins.density)
    repeat(pen, g.output_pins, g.Rpo, 0.0)
    low, screw = -g.carrier.seat_depth, g.carrier.screw
    rod(pen, 2.0 * pins.core, low, low + pins.length, PLAIN)
    depth = 1.5 * screw.thread + 0.5
    prisms.bore(pen, screw.thread, low, low + depth, prisms.TAPPED)
    prisms.bore(pen, screw.thread, low + pins.length - depth, low + pins.length, prisms.TAPPED)
    prisms.bore(pen, pin_bore(g, job), low + depth, low + pins.length - depth, prisms.POCKET)
    _draw_runners(
        pen, pins, parts.PIN_SLEEVE, job.pins.density, g.Rpin, g.output_pins, g.Rpo,
        g.disc_thickness, 0.0,
    )  # fmt: skip
