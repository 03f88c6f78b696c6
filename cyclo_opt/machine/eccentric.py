"""Chooses and judges the eccentric bearing, and the cam that it runs on."""

import math

from cyclo_opt.catalogue.materials import RACEWAY_STRENGTH
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import loads
from cyclo_opt.machine.bearings import judge_seat
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.lines import at_least, at_most, leave_out
from cyclo_opt.machine.shafts import hollow_of
from cyclo_opt.machine.stock import SAME_SIZE, Stock, make_stand_in_bearing
from cyclo_opt.mechanics.beams import spline_length
from cyclo_opt.mechanics.joints import JOINT_FRICTION

# Assumed, in mm
THINNEST_BUSH = 0.5
_WIDEST_SEAT = 0.25  # a bore's radius over its bearing's: what a printed hole may shrink by
_LEAST_SHOULDER = 0.5  # beside a cam that is one piece with its shaft
# The least interference of a pressed cam over its bore: about what H6/r5 or H7/s6 leave
LEAST_INTERFERENCE = 5e-4
_IN_A_BUSH = 2


@routine
def cam_wall(g: Record, eccentric_diameter: float, bore: float) -> float:
    """The cam's thinnest wall, opposite its throw, clear of rounding."""
    return math.floor(1e9 * (0.5 * (eccentric_diameter - bore) - g.eccentricity) + 0.5) / 1e9


@routine
def least_cam_wall(g: Record, job: Record) -> float:
    one_piece = g.layout == FLANGE_LAYOUT and g.discs < 3.0
    return min(_LEAST_SHOULDER, job.min_wall) if one_piece else job.min_wall


@routine
def largest_eccentric(g: Record) -> float:
    """What the thinnest of bearings leaves of the disc's bore."""
    return 2.0 * g.shaft_radius - min(3.0, 0.4 * g.shaft_radius)


@routine
def _is_seat(bearing: Record, job: Record, bore_radius: float) -> bool:
    """Whether the bore holds the bearing with no bush. Bare rollers need a hard, exact one."""
    over = bore_radius - 0.5 * bearing.D
    if bearing.has_outer_ring:
        return bool(over < _WIDEST_SEAT + SAME_SIZE)
    return bool(job.disc.is_raceway and over < SAME_SIZE)


@routine
def _least_bore_radius(bearing: Record, job: Record, bore_radius: float) -> float:
    bush = 0.0 if _is_seat(bearing, job, bore_radius) else THINNEST_BUSH
    return 0.5 * bearing.D + bush - SAME_SIZE


@routine
def _least_thickness(bearing: Record, job: Record) -> float:
    """Bare rollers need a raceway under their whole length. A ring may overhang into the gaps."""
    return bearing.B - bearing.has_outer_ring * job.disc_gap - SAME_SIZE


@routine
def _fits_disc(bearing: Record, g: Record, job: Record) -> bool:
    return bool(
        g.disc_thickness >= _least_thickness(bearing, job)
        and g.shaft_radius >= _least_bore_radius(bearing, job, g.shaft_radius)
        and not bearing.is_crossed
        # A drawn cup needs a hard, round seat, and a cage a raceway.
        and (bearing.has_inner_ring + bearing.has_outer_ring == 2.0 or not job.disc.is_plastic)
    )


@routine
def widest_cam(g: Record, job: Record, stock: Stock) -> float:
    """The largest bore of any eccentric bearing that the disc could take."""
    if g.eccentric.held >= 0.0:
        return float(stock.bearings[int(g.eccentric.held)].d)
    widest = 0.0
    for bearing in stock.bearings:
        if 2.0 * g.shaft_radius + SAME_SIZE < bearing.D:
            break
        hard_enough = bearing.has_inner_ring or job.pins.is_raceway or job.shafts.is_raceway
        if bearing.d > widest and hard_enough and _fits_disc(bearing, g, job):
            widest = bearing.d
    return widest


@routine
def _pressed_torque(g: Record, job: Record, length: float) -> float:
    """What a cam holds on the input shaft by friction, as a ring of its thinnest wall (Lamé)."""
    d = g.input.diameter
    ratio = d / max(g.eccentric.bearing.d - 2.0 * g.eccentricity, d)
    hollow = min(hollow_of(g.input, job) / d, 0.99)
    hub = (1.0 + ratio * ratio) / max(1.0 - ratio * ratio, 1e-9) / job.pins.youngs_modulus
    shaft = job.pins if g.layout == FLANGE_LAYOUT else job.shafts
    core = (1.0 + hollow * hollow) / (1.0 - hollow * hollow) / shaft.youngs_modulus
    return JOINT_FRICTION * LEAST_INTERFERENCE / (hub + core) * 0.5 * math.pi * d * d * length


@routine
def _seat_cam(g: Record, job: Record, stock: Stock) -> float:
    """Put the cam on the shaft, and return the miss of its lines.

    In the shaft layout it goes on the smallest spline that stands proud of the shaft, fits and
    carries the torque. Without one, a finished gearbox's is pressed on, and any other is one
    piece with the shaft. A third eccentric is always a piece of its own.
    """
    lines, bearing, shaft = g.lines, g.eccentric.bearing, g.input
    torque = job.peak_share * shaft.torque
    pressure = min(job.pins.yield_strength, job.shafts.yield_strength) / job.safety_factor
    length = g.disc_thickness * g.discs
    g.cam_spline, miss = stock.splines[-1], 0.0
    leave_out(lines.cam_spline_length)
    leave_out(lines.cam_fit)
    leave_out(lines.eccentric_raceway)
    most = g.at_peak.first_share * g.discs * job.safety_factor * torque
    presses = job.finished and g.held_cam_spline < 0.0 and _pressed_torque(g, job, length) >= most
    # The cam's hub, 1 mm thick, bears on the support bearings and must clear their outer rings.
    widest = 0.75 * min(shaft.inner.bearing.D, shaft.outer.bearing.D) + 0.25 * shaft.diameter - 2.5
    for spline in stock.splines[: 0 if presses or g.layout == FLANGE_LAYOUT else -1]:
        if g.held_cam_spline >= 0.0:
            fits = abs(spline.D - g.held_cam_spline) < SAME_SIZE
        else:
            fits = cam_wall(g, bearing.d, spline.D) >= job.min_wall and widest >= spline.D
        if fits and spline.d >= shaft.diameter:
            needed = spline_length(spline.teeth, spline.d, spline.D, torque, pressure)
            if needed <= g.stack_length or g.held_cam_spline >= 0.0:
                g.cam_spline = spline
                miss = at_least(lines.cam_spline_length, g.stack_length, needed)
                break
    pressed = job.finished and g.layout != FLANGE_LAYOUT
    g.cam_is_loose = 1.0 if g.cam_spline.teeth or pressed else 0.0
    if not g.cam_spline.teeth and (pressed or g.discs > 2.0):
        holds = 0.001 * _pressed_torque(g, job, length)
        miss += at_most(lines.cam_fit, 0.001 * most / job.safety_factor, holds, job.safety_factor)
    if not bearing.has_inner_ring:
        cam = job.pins if g.cam_is_loose or g.layout == FLANGE_LAYOUT else job.shafts
        # The cam's last piece is of the pins' material whatever the first is.
        cam = job.pins if g.discs > 2.0 and not job.pins.is_raceway else cam
        cam = job.shafts if job.printed else cam
        hardness = (
            cam.contact_strength
            if cam.is_raceway
            else min(cam.contact_strength, 0.99 * RACEWAY_STRENGTH)
        )
        miss += at_least(lines.eccentric_raceway, hardness, RACEWAY_STRENGTH)
    wall = cam_wall(g, bearing.d, g.cam_spline.D or shaft.diameter)
    return miss + at_least(lines.cam_wall, wall, least_cam_wall(g, job))


@routine
def judge_eccentric(
    g: Record, job: Record, turn: Record, stock: Stock, allowed_miss: float
) -> float:
    """That of the disc which takes most. It also swings the disc's mass round."""
    seat, factors = g.eccentric, g.at_load
    most = g.discs * max(factors.first_share, factors.second_share, factors.third_share)
    seat.speed, seat.inertial = g.crank_speed * (1.0 + 1.0 / g.ratio), g.inertial_force
    loads.load_seat(seat, most, turn.on_cam[0], 0.0, turn.on_cam[0])
    if not g.jams:
        seat.crest = max(seat.crest, most * g.bearing_force)
    miss = judge_seat(seat, g, job, stock.bearing_steps, allowed_miss)
    if miss > allowed_miss:
        return miss
    bearing = seat.bearing
    g.bush_thickness = math.floor(1e6 * (g.shaft_radius - 0.5 * bearing.D) + 0.5) / 1e6
    if _is_seat(bearing, job, g.shaft_radius):
        g.bush_thickness = min(g.bush_thickness, 0.0)
    least_radius = _least_bore_radius(bearing, job, g.shaft_radius)
    miss += at_least(g.lines.eccentric_bore, g.shaft_radius, least_radius)
    miss += at_least(g.lines.eccentric_width, g.disc_thickness, _least_thickness(bearing, job))
    return miss + _seat_cam(g, job, stock)


@routine
def _rank(bearing: Record, g: Record, job: Record) -> int:
    """A disc is most likely made for a ball bearing of its bore and width, or one of its bore."""
    if not _is_seat(bearing, job, g.shaft_radius):
        return _IN_A_BUSH
    return 0 if bearing.is_ball and abs(bearing.B - g.disc_thickness) <= 2.0 * _WIDEST_SEAT else 1


@routine
def choose_eccentric(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """The first by `_rank` and size that serves, or the one that misses least, or a stand-in.

    A plastic disc gets no steel bush where a bearing fills its bore, however weak that one is.
    """
    seat, best, least_miss = g.eccentric, int(g.eccentric.held), math.inf
    least_wall = least_cam_wall(g, job)
    for rank in range(_IN_A_BUSH + 1 if best < 0 else 0):
        if rank == _IN_A_BUSH and best >= 0 and job.disc.is_plastic:
            break
        for index in range(len(stock.bearings)):
            bearing = stock.bearings[index]
            if least_miss == 0.0 or 2.0 * g.shaft_radius + SAME_SIZE < bearing.D:
                break
            if _rank(bearing, g, job) != rank or not _fits_disc(bearing, g, job):
                continue
            if cam_wall(g, bearing.d, g.input.diameter) >= least_wall:
                seat.bearing = bearing
                miss = judge_eccentric(g, job, turn, stock, least_miss)
                soft = g.lines.eccentric_raceway.required and g.lines.eccentric_raceway.margin < 0.0
                if miss < least_miss and not soft:
                    best, least_miss = index, miss
    if best >= 0:
        seat.bearing = stock.bearings[best]
    else:
        around_shaft = math.ceil(2.0 * (least_wall - cam_wall(g, 0.0, g.input.diameter)))
        bore = min(max(around_shaft, math.floor(1.6 * g.shaft_radius)), largest_eccentric(g))
        make_stand_in_bearing(seat.bearing, bore, 2.0 * g.shaft_radius, g.disc_thickness)
