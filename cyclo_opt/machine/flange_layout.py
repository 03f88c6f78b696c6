"""The `flange` layout: a carrier of two plates, which runs in main bearings and holds the input.

The output pins are seated in both plates, and a screw at each end pulls them in. That also draws
the plates' outer shoulders against a pair of ball bearings, whose outer rings rest on the walls
of the case. A crossed-roller bearing stands alone on the output plate, between retaining rings.
Each plate and its half of the case are built outwards from the face towards the discs: `u` is the
distance from that face. The proportions are assumed, and in mm.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import case as cases
from cyclo_opt.machine import loads, prisms, rods, strength
from cyclo_opt.machine.bearings import judge_seat, least_miss
from cyclo_opt.machine.flange_plates import (
    bore_radius,
    cut_plates,
    seat_radius,
    tapped_depth,
    thicken_plates,
)
from cyclo_opt.machine.lines import NO_MISS, at_least, at_most, leave_out
from cyclo_opt.machine.rods import RUNNING_GAP
from cyclo_opt.machine.shaft_choice import pocket_wall
from cyclo_opt.machine.shafts import LIP, SHOULDER, seat_depth
from cyclo_opt.machine.stock import (
    SAME_SIZE,
    Stock,
    first_from,
    make_stand_in_bearing,
    of_size,
    round_up_to,
    screw_length,
    seal_for,
    shoulder_height,
)
from cyclo_opt.mechanics import joints

_THREAD_IN_PIN = 0.6  # the greatest thread over the diameter of the pin that it is in
ENGAGEMENT = 1.5  # in thread diameters
_RIM, WALL, RELIEF = 1.5, 1.5, 0.5
_STEEL_UNDER_HEAD = 650.0  # MPa: the face's screws have their heads on hard washers or steel
_MOST_FACE_HOLES = 16.0
_CROSSED_SPAN = 0.7  # of its mean diameter: two supports this far apart tilt as it does


@routine
def seat_pins(g: Record, job: Record, stock: Stock) -> None:
    """The radius of the plates, with room for the largest screw that the pins could take."""
    carrier, d = g.carrier, 2.0 * g.pins.core
    for screw in stock.screws:
        if 0.0 < screw.thread <= _THREAD_IN_PIN * d + SAME_SIZE:
            carrier.screw = screw
    inside_rollers = g.ring_radius - g.rollers.core - min(RUNNING_GAP, 0.5 * g.eccentricity)
    carrier.radius = min(g.Rpo + seat_radius(g) + _RIM, inside_rollers - RUNNING_GAP)
    carrier.seat_depth, g.case.socket_bore = d, g.ring_radius - 0.5 * g.rollers.core


@routine
def ring_zone(ring: Record) -> float:
    return ring.groove_width + LIP if ring.nominal else 0.0


@routine
def bearing_start(g: Record, far: bool) -> float:
    if far:
        return g.case.input_socket + WALL
    return g.case.output_socket + WALL + ring_zone(g.carrier.inner_ring)


@routine
def case_depth(g: Record, far: bool) -> float:
    """How far the case reaches: past its bearing, that one's ring, and the seal."""
    bearing, carrier = g.main.bearing, g.carrier
    if far:
        return bearing_start(g, far) + bearing.B * (1.0 - bearing.is_crossed) + carrier.far_seal.B
    return bearing_start(g, far) + bearing.B + ring_zone(g.output.case_ring) + carrier.seal.B


@routine
def _fit_main(g: Record, job: Record, stock: Stock) -> float:
    """The rings and seals round this main bearing, and the miss of those that are not standard."""
    bearing, carrier, shaft = g.main.bearing, g.carrier, g.output
    carrier.inner_ring = shaft.case_ring = stock.shaft_rings[-1]
    carrier.seal = carrier.far_seal = stock.seals[-1]
    shoulder = bearing.d + 2.0 * shoulder_height(bearing)
    needed = found = 0.0
    if bearing.is_crossed:
        carrier.inner_ring = of_size(stock.shaft_rings, bearing.d)
        shaft.case_ring = of_size(stock.bore_rings, bearing.D)
        clear = prisms.free_diameter(carrier.inner_ring) + 2.0 <= bearing.D
        clear = clear and prisms.free_diameter(shaft.case_ring) >= shoulder + 2.0 * RUNNING_GAP
        needed, found = 2.0, (carrier.inner_ring.listed + shaft.case_ring.listed) * clear
    if job.sealed:
        # Grease is kept in by the bearings' own seals; oil needs lip seals.
        shaft.seal_lip = shoulder
        if job.oil_bath:
            carrier.seal = carrier.far_seal = seal_for(
                stock.seals, shoulder, bearing.D - 2.0, bearing.D, 1.3 * bearing.D
            )
            shaft.seal_lip = carrier.seal.d or shoulder
            needed, found = needed + 1.0, found + (carrier.seal.d > 0.0)
        if bearing.is_crossed:
            rim = 2.0 * carrier.radius
            carrier.far_seal = seal_for(stock.seals, rim, 1.2 * rim + 5.0, 0.0, 1.3 * bearing.D)
            needed, found = needed + 1.0, found + (carrier.far_seal.d > 0.0)
    leave_out(g.lines.main_retainers)
    miss = at_least(g.lines.main_retainers, found, needed) if needed else 0.0
    # A ring's groove may take 0.5 mm of the rim round the pins' seats, and no more.
    bore = min(bearing.d, (carrier.inner_ring.groove_diameter or bearing.d) + 1.0)
    return miss + at_least(g.lines.main_bore, bore + SAME_SIZE, 2.0 * carrier.radius)


@routine
def seat_main(g: Record, job: Record, stock: Stock) -> float:
    """Place the main bearings, and return the miss of their fittings."""
    main, near, far = g.main, g.output.inner, g.output.outer
    bearing = near.bearing = far.bearing = main.bearing
    miss = _fit_main(g, job, stock)
    main.speed = near.speed = far.speed = g.crank_speed / g.ratio
    main.at = -bearing_start(g, False) - 0.5 * bearing.B
    if bearing.is_crossed:
        half_span = _CROSSED_SPAN * (0.25 * (bearing.d + bearing.D))
        near.at, far.at = main.at - half_span, main.at + half_span
    else:
        near.at, far.at = main.at, g.stack_length + bearing_start(g, True) + 0.5 * bearing.B
    return miss


@routine
def judge_main(g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float) -> float:
    """The worse of a pair, or the one. Outside loads act on the output face."""
    miss, steps = seat_main(g, job, stock), stock.bearing_steps
    left = allowed_miss - miss
    if left < 0.0:
        return miss
    if left < math.inf:
        _load_main(g, job, turn.output, True)
        least = least_miss(g.main, g, job, steps, left)
        if least > left:
            return miss + least
    _load_main(g, job, turn.output, False)
    return miss + judge_seat(g.main, g, job, steps, left)


@routine
def _load_main(g: Record, job: Record, wrench: Record, roughly: bool) -> None:
    """If `roughly`, the discs' loads on it are quick lower bounds."""
    main, near, far = g.main, g.output.inner, g.output.outer
    bearing = main.bearing
    # The plate is sized after the bearing is chosen, so until then its thickness is guessed.
    guess = max(case_depth(g, False) + SHOULDER, _least_thickness(g), g.pocket_depth + 12.0)
    overhang = main.at + max(guess, g.carrier.thickness)
    outside = job.radial_force * overhang + job.tilting_moment
    main.axial = near.axial = job.axial_force
    if bearing.is_crossed:
        lever = 0.25 * (bearing.d + bearing.D)
        if roughly:
            near.load = near.crest = loads.least_force(wrench)
            far.load = far.crest = loads.least_moment(wrench, main.at) / lever
        else:
            loads.load_seat(near, 1.0, wrench.force, 0.0, wrench.force)
            loads.load_seat(far, 1.0 / lever, wrench.moment, -main.at / lever, wrench.force)
        main.load, main.crest = near.load + far.load, near.crest + far.crest
        main.outside = near.outside = job.radial_force + outside / lever
        far.outside = 0.0
        main.inertial = (
            g.inertial_force * (g.discs == 1.0) + loads.inertial_reaction(g, main.at) / lever
        )
    else:
        if roughly:
            loads.load_supports_roughly(g.output, wrench)
        else:
            loads.load_supports(g.output, wrench)
        far.outside = outside / (far.at - near.at)
        main.outside = near.outside = job.radial_force + far.outside
        main.load, main.crest = max(near.load, far.load), max(near.crest, far.crest)
        main.inertial = loads.inertial_reaction(g, far.at) / (far.at - near.at)


@routine
def _best_main(g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float) -> int:
    """The smallest that serves, or else the one that misses least; −1 if none may."""
    main, best, rim = g.main, -1, 2.0 * g.carrier.radius
    for index in stock.main_bearings[first_from(stock.widest_main, rim) :]:
        bearing = stock.bearings[index]
        if allowed_miss == 0.0 or 2.2 * rim + 20.0 < bearing.D:
            break
        if bearing.d + SAME_SIZE >= rim:
            main.bearing = bearing
            miss = judge_main(g, job, turn, stock, allowed_miss)
            if miss < allowed_miss and not (
                g.lines.main_retainers.required
                and g.lines.main_retainers.margin < 0.0
                and bearing.is_crossed
            ):
                best, allowed_miss = index, miss
    return best


@routine
def choose_main(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """The best that is listed, or else a stand-in."""
    main, best = g.main, int(g.main.held)
    for allowed_miss in (NO_MISS, math.inf):  # the first rules most bearings out quickly
        if best < 0:
            best = _best_main(g, job, turn, stock, allowed_miss)
    if best >= 0:
        main.bearing = stock.bearings[best]
    else:
        d = round_up_to(2.0 * g.carrier.radius, 5.0)
        make_stand_in_bearing(
            main.bearing, d, round_up_to(1.25 * d + 4.0, 1.0), round_up_to(0.13 * d + 2.0, 1.0)
        )


@routine
def screw_seat(g: Record) -> float:
    """The `u` on which the heads of the pins' screws bear."""
    thread = g.carrier.screw.thread
    return g.carrier.seat_depth + screw_length((ENGAGEMENT + 0.5) * thread) - ENGAGEMENT * thread


@routine
def _least_thickness(g: Record) -> float:
    return screw_seat(g) + g.carrier.screw.thread


@routine
def _try_face(g: Record, job: Record) -> float:
    """Tapped holes between the pins if they fit there, or else on a circle inside them."""
    carrier, screw, pins = g.carrier, g.carrier.face_screw, g.output_pins
    half = 0.5 * screw.thread
    between = 2.0 * g.Rpo * math.sin(0.5 * math.pi / pins) >= seat_radius(g) + half + 0.8
    inside = bore_radius(g)
    if between and half + 1.0 <= min(carrier.radius - g.Rpo, g.Rpo - inside):
        carrier.face_holes, carrier.face_circle = pins, g.Rpo
    else:
        carrier.face_circle = math.floor(4.0 * (g.Rpo - seat_radius(g) - half - 1.0)) / 4.0
        room = math.floor(2.0 * math.pi * carrier.face_circle / (screw.head + 1.5))
        # They may stand behind the pocket, but not in a hollow shaft's way.
        free = carrier.face_circle - half - 1.0 >= inside * (job.hollow_bore > 0.0)
        carrier.face_holes = min(room, _MOST_FACE_HOLES) if room >= 3 and free else 0.0
    length = carrier.face_engagement = strength.engagement(screw, job.carrier)
    carrier.face_preload = strength.preload(screw, job.carrier, length, _STEEL_UNDER_HEAD)
    needed = math.inf
    if carrier.face_holes:
        needed = joints.clamp_needed(
            carrier.face_holes, carrier.face_circle, job.peak_share * g.torque,
            job.radial_force, job.axial_force, job.tilting_moment,
        )  # fmt: skip
    left = strength.clamp_left(carrier.face_preload, job.carrier)
    return at_most(g.lines.face_screws, needed, left, strength.JOINT_SAFETY)


@routine
def _choose_face(g: Record, job: Record, stock: Stock) -> None:
    carrier, best, least = g.carrier, 0, math.inf
    for index in range(len(stock.screws) - 1):
        carrier.face_screw = stock.screws[index]
        if carrier.face_screw.thread >= (carrier.held_face_screw or 3.0) - SAME_SIZE:
            miss = _try_face(g, job)
            if miss < least:
                best, least = index, miss
            if not miss or carrier.held_face_screw:
                break
    carrier.face_screw = stock.screws[best]
    _try_face(g, job)


@routine
def _size_plates(g: Record, job: Record, stock: Stock) -> None:
    carrier, shaft = g.carrier, g.input
    if job.sealed:
        widest = 2.0 * (pocket_wall(g, 0.0) - job.min_wall)
        shaft.seal, shaft.seal_lip = (
            seal_for(stock.seals, shaft.diameter, shaft.diameter, 0.0, widest),
            shaft.diameter,
        )
        # With grease, a ball bearing's own seals will do where no lip seal is listed.
        own = shaft.inner.bearing.is_ball and shaft.outer.bearing.is_ball and not job.oil_bath
        at_least(shaft.sealing, 1.0 if shaft.seal.d or own else 0.0, 1.0)
    _choose_face(g, job, stock)
    least = _least_thickness(g)
    past_seal = seat_depth(shaft.outer.bearing) + 1.0 + shaft.seal.B
    closed = g.pocket_depth + (shaft.seal.B if job.hollow_bore else WALL)
    tapped = tapped_depth(g)
    if carrier.face_circle - 0.5 * carrier.face_screw.thread - 1.0 < 0.5 * shaft.inner.bearing.D:
        tapped += g.pocket_depth
    carrier.thickness = round_up_to(
        max(case_depth(g, False) + SHOULDER, least, closed, tapped + 1.0), 0.5
    )
    shoulder = 0.0 if g.main.bearing.is_crossed or carrier.far_seal.d else SHOULDER
    carrier.far_thickness = round_up_to(max(case_depth(g, True) + shoulder, least, past_seal), 0.5)


@routine
def _load_carrier(g: Record, turn: Record) -> float:
    """What the far plate bears reaches the output plate through the pins, as in a frame.

    Returns the moment that the outside loads add to each pin.
    """
    carrier, L, count = g.carrier, g.stack_length, g.output_pins
    carrier.moment = loads.crest_of(turn.output.moment)
    carrier.force = loads.crest_of(turn.output.force)
    span = g.output.outer.at - g.output.inner.at
    unheld = 1.0 if g.main.bearing.is_crossed else 1.0 - L / span
    g.pins.moment += 0.5 * g.peak_scale * unheld * carrier.moment / count
    return 0.5 * g.output.outer.outside * L / count


@routine
def _choose_screws(g: Record, job: Record, stock: Stock) -> None:
    """The smallest that hold the plates on the pins, from M3 up if the pins take that."""
    carrier, largest = g.carrier, g.carrier.screw.thread
    span = g.output.outer.at - g.output.inner.at
    tilting = g.output.outer.outside * span + g.peak_scale * carrier.moment
    needed = (job.axial_force + 2.0 * tilting / g.Rpo) / g.output_pins
    at_most(g.lines.carrier_screws, needed, 1e-9, strength.JOINT_SAFETY)
    for screw in stock.screws:
        if 0.0 < min(carrier.held_screw or 3.0, largest) <= screw.thread <= largest:
            carrier.screw, engagement = screw, ENGAGEMENT * screw.thread
            carrier.own_preload = strength.preload(
                screw, job.pins, engagement, job.carrier.yield_strength
            )
            left = strength.clamp_left(carrier.own_preload, job.carrier)
            miss = at_most(g.lines.carrier_screws, needed, left, strength.JOINT_SAFETY)
            if not miss or carrier.held_screw:
                return


@routine
def _choose_seats(g: Record, job: Record, sway: float) -> None:
    """As deep as the plates have room for anyway, and deeper while that helps them to hold."""
    carrier, d = g.carrier, 2.0 * g.pins.core
    above = _least_thickness(g) - carrier.seat_depth
    room = min(case_depth(g, False), case_depth(g, True)) + SHOULDER - above - 0.5
    least = max(min(room, 2.0 * d), d, ENGAGEMENT * carrier.screw.thread + 0.5)
    least = max(least, 3.0 * d * job.carrier.is_plastic)  # a shallow seat in plastic levers open
    before = math.inf
    while True:
        g.pins.length = round_up_to(g.stack_length + 2.0 * (carrier.held_seat or least), 1.0)
        carrier.seat_depth = 0.5 * (g.pins.length - g.stack_length)
        miss = rods.judge_pin_seats(g, job, job.carrier, sway)
        if not (0.0 < miss < 0.995 * before and least < 2.0 * d) or carrier.held_seat:
            return
        before, least = miss, max(1.05 * least, carrier.seat_depth + 0.5)


@routine
def widest_bore(g: Record, far: bool) -> float:
    """The radius of the widest bore in that half of the case, beyond its wall."""
    bearing, carrier = g.main.bearing, g.carrier
    if far:
        return 0.5 * max(bearing.D * (1.0 - bearing.is_crossed), carrier.far_seal.D)
    return 0.5 * max(bearing.D, g.output.case_ring.groove_diameter, carrier.seal.D)


@routine
def size_case(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    sway = _load_carrier(g, turn)
    _choose_screws(g, job, stock)
    rods.judge_pins(g, job, stock, sway)
    _choose_seats(g, job, sway)
    _size_plates(g, job, stock)
    cut_plates(g, job)
    thicken_plates(g, job, sway)
    rods.judge_rollers(g, job, stock)
    g.joint_shear = g.peak_scale * g.carrier.force + job.radial_force
    g.joint_moment = (
        g.peak_scale * g.carrier.moment
        + job.radial_force * g.carrier.thickness
        + job.tilting_moment
    )
    cases.choose_wall(g, job, stock, 0.0)
    hollow = max(g.case.ring_reach, widest_bore(g, False), widest_bore(g, True))
    cases.choose_rim(g, job, stock, hollow, 0.0)
    cases.fasten_rim(g, job, g.stack_length + case_depth(g, True), -case_depth(g, False))
    # The output face stands proud of the mounting face.
    g.carrier.thickness = max(g.carrier.thickness, round_up_to(1.0 - g.case.rim_low, 0.5))
    if job.radial_force:
        g.output.miss = judge_main(g, job, turn, stock, math.inf)
