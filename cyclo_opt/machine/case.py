"""What both layouts' cases share: the wall, the ring, the rim with its screws, the motor's plate.

The case parts at the face in which the output pins are rooted, and its input half holds the ring.
A bare case is only screwed together. A finished one is also mounted by its rim: those screws pass
the output half and hold in the input half, so that they carry the ring's torque directly.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import parts, prisms, strength
from cyclo_opt.machine.choices import FLANGE_LAYOUT, INTEGRAL
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.prisms import PLAIN, STEEL_DENSITY, VOID, begin, bore, repeat, rod, rounds
from cyclo_opt.machine.rods import RUNNING_GAP
from cyclo_opt.machine.shafts import MOTOR_GAP
from cyclo_opt.machine.stock import SAME_SIZE, Stock, round_up_to, screw_length
from cyclo_opt.mechanics import joints
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY

# Assumed proportions
_BARE_HOLES, _FINISHED_HOLES = 8.0, 12.0
_MOST_HOLES, _MOST_IF_LIGHTENED = 28.0, 40.0  # more and smaller screws make a narrower rim
OWN_HOLES = 6.0  # of a finished rim's: four for its own screws, and two for dowels
_SCREW_ENGAGEMENT = 1.5  # in thread diameters
_LEAST_THREAD = 3.0
_STEEL_UNDER_HEAD = 650.0  # MPa: the mounting screws' heads are on hard washers or steel
# A cylinder's bending stress at a clamped edge over its hoop stress, and the length of it that a
# line load spreads over in units of √(R·t) (Roark, from memory)
_EDGE_BENDING, _SHELL_LENGTH = 1.82, 1.56
# A clamped plate of radius a, with a moment on a rigid hub of radius b, has a stress of this much
# times M·(1/b − 1/a)/t². It follows Roark's table (from memory) from b/a = 0.1 to 0.7.
_TILTED_HUB = 1.15


@routine
def _proportion(g: Record) -> float:
    return max(2.0, round_up_to(g.ring_radius / 20.0, 0.5))


@routine
def end_wall(g: Record, job: Record) -> float:
    """Behind the output's flange.

    It bends, so a lightened case puts most of any more metal here.
    """
    return g.case.wall + 3.0 * job.lighten * max(g.case.wall - _proportion(g), 0.0)


@routine
def _judge_wall(g: Record, job: Record, hub_radius: float) -> float:
    """The ring under its rollers, as a short cylinder, and the end wall under the output's tilt."""
    t, R = g.case.wall, g.case.ring_reach
    line_load = g.rollers.force * (g.ratio + 1.0) / (2.0 * math.pi * g.ring_radius)
    ring = (
        _EDGE_BENDING * line_load * R / (t * (g.disc_thickness + _SHELL_LENGTH * math.sqrt(R * t)))
    )
    stress, amplitude = ring, job.swing * ring * strength.ring_fatigue_share(g, job)
    if 0.0 < hub_radius < R:
        per_moment = _TILTED_HUB * (1.0 / hub_radius - 1.0 / R) / end_wall(g, job) ** 2
        # The same moment bends the tube round the output's bearings.
        nose = 0.5 * g.output.outer.bearing.D
        per_moment = max(per_moment, 1.0 / (math.pi * nose * nose * t))
        stress = max(stress, per_moment * g.joint_moment)
        amplitude = max(amplitude, per_moment * g.carrier.moment * g.fast_fatigue)
    miss = at_most(g.lines.case_stress, stress, job.case.yield_strength, job.safety_factor)
    return miss + at_most(
        g.lines.case_fatigue, amplitude, strength.edge_limit(job.case), LEAST_SAFETY
    )


@routine
def _bare_thread(g: Record, stock: Stock) -> float:
    thread = _LEAST_THREAD
    for screw in stock.screws:
        if screw.thread <= min((g.ring_radius + g.Rr) / 12.0, 16.0):
            thread = max(thread, screw.thread)
    return thread


@routine
def choose_wall(g: Record, job: Record, stock: Stock, hub_radius: float) -> None:
    """In proportion to the ring, and thicker where it must be. Without an end wall, give no hub."""
    case = g.case
    case.wall = case.held_wall or (_proportion(g) if job.finished else _bare_thread(g, stock))
    while (
        _judge_wall(g, job, hub_radius)
        and not case.held_wall
        and case.wall < 0.3 * g.ring_radius
        and g.rollers.force > 0.0
    ):
        case.wall = round_up_to(1.03 * case.wall, 0.5)


@routine
def _place_rim(g: Record, job: Record, hollow: float, hub: float) -> float:
    """The circle and outer radius for the case's screw. Returns the least pitch of its holes."""
    case, screw, motor = g.case, g.case.screw, job.motor
    side = 0.5 * screw.head + 0.85 if job.finished else 0.5 * (screw.thread + screw.hole)
    circle = max(hollow + side, hub + 0.5 * screw.head + RUNNING_GAP)
    # The motor's screws stand either inside the cavity of its plate, or clear outside the case.
    if motor.shaft and 0.5 * motor.bolt_circle - motor.bolt < circle + side + 0.5:
        circle = max(circle, 0.5 * motor.bolt_circle + motor.bolt + 0.5 * screw.thread + 1.0)
    case.screw_circle = round_up_to(circle, 0.25)
    case.radius = round_up_to(case.screw_circle + side, 0.25)
    # A bare rim has its dowels between its screws.
    return screw.head + 1.5 if job.finished else max(screw.head, screw.hole + screw.thread) + 1.0


@routine
def _tighten_rim(case: Record, job: Record) -> None:
    if job.finished:
        case.engagement, under_head = strength.engagement(case.screw, job.case), _STEEL_UNDER_HEAD
    else:
        case.engagement, under_head = _SCREW_ENGAGEMENT * case.screw.thread, job.case.yield_strength
    case.preload = strength.preload(case.screw, job.case, case.engagement, under_head)


@routine
def _judge_rim(g: Record, job: Record, pitch: float) -> float:
    case = g.case
    needed = joints.clamp_needed(
        case.holes - OWN_HOLES * job.finished,
        case.screw_circle,
        job.peak_share * job.torque,
        g.joint_shear,
        job.axial_force,
        g.joint_moment,
    )
    miss = at_most(
        g.lines.case_screws,
        needed,
        strength.clamp_left(case.preload, job.case),
        strength.JOINT_SAFETY,
    )
    return miss + at_least(
        g.lines.screw_spacing, 2.0 * case.screw_circle * math.sin(math.pi / case.holes), pitch
    )


@routine
def choose_rim(g: Record, job: Record, stock: Stock, hollow: float, hub: float) -> None:
    """The smallest screws that hold, and the fewest of them.

    `hollow` is the radius of the widest bore beside them, and `hub` what their heads must clear.
    """
    case, least_miss, best, best_holes = g.case, math.inf, 0, 0.0
    first = case.held_screw or (_LEAST_THREAD if job.finished else _bare_thread(g, stock))
    for index in range(len(stock.screws) - 1):
        case.screw = stock.screws[index]
        if case.screw.thread < first - SAME_SIZE:
            continue
        _tighten_rim(case, job)
        pitch = _place_rim(g, job, hollow, hub)
        case.holes = case.held_holes or (_FINISHED_HOLES if job.finished else _BARE_HOLES)
        while True:
            miss = _judge_rim(g, job, pitch)
            if (miss < least_miss and g.lines.screw_spacing.margin >= 0.0) or not best_holes:
                least_miss, best, best_holes = miss, index, case.holes
            if (
                not miss
                or case.held_holes
                or case.holes >= (_MOST_IF_LIGHTENED if job.lighten else _MOST_HOLES)
                or g.lines.screw_spacing.margin < 0.0
            ):
                break
            case.holes += 4.0
        if (
            not least_miss
            or case.held_screw
            or not g.joint_moment >= 0.0
            or case.screw.thread > 0.25 * g.ring_radius
        ):
            break
    case.screw, case.holes = stock.screws[best], best_holes
    _tighten_rim(case, job)
    _judge_rim(g, job, _place_rim(g, job, hollow, hub))
    engagement = _SCREW_ENGAGEMENT * case.screw.thread
    case.own_preload = strength.preload(case.screw, job.case, engagement, job.case.yield_strength)


@routine
def _judge_rim_bending(g: Record, job: Record) -> None:
    """The thinner half of the rim, as a cantilever from the screws to the ring's wall.

    It takes the place of the wall's verdicts where it is worse.
    """
    case, lines = g.case, g.lines
    R, t = case.ring_reach + 0.5 * case.wall, min(case.rim_high, -case.rim_low)
    per_moment = 6.0 * max(case.screw_circle - R, 0.0) / (math.pi * R * R * t * t)
    stress = per_moment * (g.joint_moment + 0.5 * R * job.axial_force)
    if stress > lines.case_stress.value:
        at_most(lines.case_stress, stress, job.case.yield_strength, job.safety_factor)
    amplitude = per_moment * g.carrier.moment * g.fast_fatigue
    if amplitude > lines.case_fatigue.value:
        at_most(lines.case_fatigue, amplitude, strength.edge_limit(job.case), LEAST_SAFETY)


@routine
def fasten_rim(g: Record, job: Record, back: float, low: float) -> None:
    """The screws' length and the rim's faces. The halves reach at least to `back` and `low`."""
    case, thread = g.case, g.case.screw.thread
    if job.finished:
        case.rim_low = min(low, -2.0 * thread)
        through = max(back, case.engagement + 1.5) if job.motor.shaft else 0.0
        # Their heads are sunk as deep as lets the shortest screws do.
        tip = through + _SCREW_ENGAGEMENT * thread
        case.screw_length = screw_length(tip + thread)
        case.screw_seat = max(tip - case.screw_length, case.rim_low + thread)
        case.tapped_depth = max(case.screw_seat + case.screw_length, case.engagement) + 0.5
        # A lightened rim is tapped right through, if the holes come out clear of the waist.
        clear = case.screw_circle - 0.5 * thread >= case.ring_reach + case.wall
        floor = 0.0 if job.lighten and clear else 1.0
        case.rim_high = through or max(case.tapped_depth + floor, 0.0 if job.lighten else back)
        _judge_rim_bending(g, job)
    else:
        least = back + _SCREW_ENGAGEMENT * thread
        case.screw_length = round_up_to(least, 5.0 if least <= 70.0 else 10.0)
        case.tapped_depth = case.screw_length - back + 1.0
        case.rim_low, case.rim_high = min(low, -case.tapped_depth - 1.0), back


@routine
def _dowel_depth(g: Record) -> float:
    return min(1.5 * g.case.screw.thread, g.stack_length)


@routine
def _dowel_angle(g: Record, job: Record) -> float:
    pitch = 2.0 * math.pi / g.case.holes
    return pitch * (g.case.holes // 8.0 if job.finished else 0.5)


@routine
def _draw_mounting_holes(
    pen: Record, g: Record, diameter: float, end: float, feature: float
) -> None:
    """In each quarter of the rim, every place but its first. Two opposite ones take the dowels."""
    case = g.case
    for place in range(1, int(case.holes) // 4):
        angle, count = 2.0 * math.pi * place / case.holes, 4.0
        if place == int(case.holes) // 8:
            angle, count = angle + 0.5 * math.pi, 2.0
        rounds(pen, VOID, diameter, 0.0, end, feature, count, case.screw_circle, angle)


@routine
def draw_input_half(
    pen: Record, g: Record, job: Record, body_radius: float, shoulder: float, back: float
) -> None:
    """Begin it with its rim, its body up to `back`, its ring and the rollers' sockets.

    Lightened, it has a waist round the ring, up to a wall's thickness before the `shoulder`.
    """
    case, screw, top = g.case, g.case.screw, g.stack_length
    circle, depth = case.screw_circle, _dowel_depth(g)
    begin(pen, parts.CASE_INPUT, job.case.density)
    rod(pen, 2.0 * case.radius, 0.0, case.rim_high, PLAIN)
    body = min(body_radius, case.radius)
    waist_end = max((shoulder - case.wall) * job.lighten, case.rim_high)
    rod(pen, 2.0 * min(case.ring_reach + case.wall, body), case.rim_high, waist_end, PLAIN)
    rod(pen, 2.0 * body, waist_end, max(back, waist_end), PLAIN)
    section = prisms.TOOTHED if g.roller_type == INTEGRAL else prisms.GROOVED
    prisms.ring_bore(pen, g, section, case.ring_bore, g.Rr, 0.0, top)
    if not job.finished:
        rounds(
            pen, VOID, screw.hole, 0.0, case.rim_high, prisms.CLEARANCE_HOLE, case.holes, circle,
            0.0,
        )  # fmt: skip
    else:
        if job.motor.shaft:
            rounds(
                pen, VOID, screw.hole, 0.0, case.rim_high, prisms.CLEARANCE_HOLE, 4.0, circle, 0.0
            )
        else:
            rounds(pen, VOID, screw.thread, 0.0, case.tapped_depth, prisms.TAPPED, 4.0, circle, 0.0)
        depth = case.engagement + 0.5 if job.motor.shaft else case.tapped_depth
        _draw_mounting_holes(pen, g, screw.thread, depth, prisms.TAPPED)
    rounds(pen, VOID, screw.thread, 0.0, depth, prisms.DOWEL, 2.0, circle, _dowel_angle(g, job))


@routine
def draw_output_rim(pen: Record, g: Record, job: Record) -> None:
    """The screws and dowels. Then begin the output half, with its rim."""
    case, screw, depth = g.case, g.case.screw, _dowel_depth(g)
    circle, seat = case.screw_circle, case.screw_seat
    begin(pen, parts.CASE_DOWEL, STEEL_DENSITY)
    repeat(pen, 2.0, circle, _dowel_angle(g, job))
    rod(pen, screw.thread, -depth, depth, PLAIN)
    begin(pen, parts.CASE_SCREW, STEEL_DENSITY)
    repeat(pen, 4.0 if job.finished else case.holes, circle, 0.0)
    if job.finished:
        prisms.draw_screw(pen, screw, seat, case.screw_length)
    else:
        prisms.draw_screw(pen, screw, case.rim_high, -case.screw_length)

    begin(pen, parts.CASE_OUTPUT, job.case.density)
    # The flange layout has no nose, so the rim itself centres it in the frame.
    outside = prisms.SPIGOT if g.layout == FLANGE_LAYOUT else PLAIN
    rod(pen, 2.0 * case.radius, case.rim_low, 0.0, outside)
    if job.finished:
        rounds(
            pen, VOID, screw.head + 0.5, case.rim_low, seat, prisms.COUNTERBORE, 4.0, circle, 0.0
        )
        rounds(pen, VOID, screw.hole, seat, 0.0, prisms.CLEARANCE_HOLE, 4.0, circle, 0.0)
        _draw_mounting_holes(pen, g, screw.hole, case.rim_low, prisms.CLEARANCE_HOLE)
    else:
        rounds(
            pen, VOID, screw.thread, -case.tapped_depth, 0.0, prisms.TAPPED, case.holes, circle, 0.0
        )
    rounds(pen, VOID, screw.thread, -depth, 0.0, prisms.DOWEL, 2.0, circle, _dowel_angle(g, job))


@routine
def draw_motor_plate(
    pen: Record, g: Record, job: Record, clear_of: float, least_top: float
) -> float:
    """A cup on the input half, with its cavity past `clear_of`. Returns where the input shaft ends.

    That is at `least_top` or beyond, just short of the motor's pilot.
    """
    case, motor, base = g.case, job.motor, g.case.rim_high
    recess = motor.pilot_length + 0.5
    thickness = max(recess + 2.5, 1.5 * motor.bolt)
    # Screws that hold in the motor have their heads in the cavity.
    floor = max(clear_of, base) + RUNNING_GAP + motor.bolt * motor.tapped_in_motor
    face = max(
        floor + thickness,
        case.tapped_depth + recess + 0.5,
        least_top + motor.pilot_length + MOTOR_GAP,
    )
    face = case.motor_face = base + round_up_to(face - base, 0.5)
    floor, cavity = face - thickness, 2.0 * (case.screw_circle - 1.0) - case.screw.thread
    outside = max(2.0 * case.radius, round_up_to(motor.bolt_circle + 2.4 * motor.bolt + 1.0, 1.0))
    begin(pen, parts.MOTOR_PLATE, job.case.density)
    rod(pen, 2.0 * case.radius, base, floor, PLAIN)
    rod(pen, outside, floor, face, PLAIN)
    bore(pen, cavity, base, floor, PLAIN)
    bore(pen, min(motor.pilot, cavity), floor, face - recess, PLAIN)
    bore(pen, motor.pilot, face - recess, face, prisms.SPIGOT)
    rounds(
        pen, VOID, case.screw.thread, base, case.tapped_depth, prisms.TAPPED, 4.0,
        case.screw_circle, 0.0,
    )  # fmt: skip
    hole, feature = (
        (1.1 * motor.bolt, prisms.CLEARANCE_HOLE)
        if motor.tapped_in_motor
        else (motor.bolt, prisms.TAPPED)
    )
    rounds(
        pen, VOID, hole, floor, face, feature, motor.bolts, 0.5 * motor.bolt_circle,
        math.pi / motor.bolts,
    )  # fmt: skip
    at_least(g.lines.motor_pilot, min(motor.pilot, cavity) - g.input.diameter, 2.0 * RUNNING_GAP)
    g.overall_diameter = outside
    return face - motor.pilot_length - MOTOR_GAP


@routine
def plug_diameter(g: Record) -> float:
    """The thread of a screw plug for oil."""
    return 5.0 if g.ring_radius < 40.0 else 8.0 if g.ring_radius < 80.0 else 10.0
