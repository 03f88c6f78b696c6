"""Every loss of a finished gearbox at one torque, speed and temperature.

Each is a torque on the input shaft, in N·mm. What rubs on the output loads the discs as well.
"""

import math

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import power, powers
from cyclo_opt.jit.records import Record, record
from cyclo_opt.machine import choices, sliding
from cyclo_opt.mechanics import lubrication
from cyclo_opt.mechanics.bearing_friction import load_moment, seal_moment, speed_moment
from cyclo_opt.mechanics.bearing_life import viscosity_between

PARTS = (
    "rollers", "pins", "eccentric_bearings", "input_bearings", "output_bearings", "seals",
    "churning", "typed_drag",
)  # fmt: skip
# `torque` is on the output, and negative where the load drives; `speed` is the output's.
# `input_torque` is negative where the input delivers power. `loss` is the sum of the parts.
POINT = record(
    " ".join(PARTS)
    + """
    torque speed temperature input_torque loss input_drag output_drag
    roller_friction pin_friction bearing_friction
    """
)
_LEAST_SHARE = 0.01  # of the continuous torque, below which films grow no more
HOTTEST = 300.0  # °C, above which the oil is taken to thin no more
_UNLISTED_LOAD_RATIO = 0.25  # P/C0 of a bearing without ratings, assumed


@routine
def friction_arm(bearing: Record, factors: Floats, load: float) -> float:
    """The bearing's friction moment for each newton of this load, in mm."""
    row, mean_diameter = int(bearing.index), 0.5 * (bearing.d + bearing.D)
    f1 = factors[row, 1]
    if factors[row, 2]:
        f1 *= math.sqrt(load / bearing.C0 if row >= 0 else _UNLISTED_LOAD_RATIO)
    return load_moment(f1, 1.0, mean_diameter)


@routine
def _size(bearing: Record, factors: Floats) -> float:
    mean_diameter = 0.5 * (bearing.d + bearing.D)
    return factors[int(bearing.index), 0] * mean_diameter * mean_diameter * mean_diameter


@routine
def _seat_moment(
    seat: Record, service: Record, factors: Floats, share: float, viscous: float
) -> float:
    """`viscous` is Palmgren's speed term for a size of 1. An empty seat has no friction."""
    if not seat.bearing.d:
        return 0.0
    load = math.sqrt((share * seat.load) ** 2 + seat.outside**2) + seat.axial
    rolling = service.load_scale * load * friction_arm(seat.bearing, factors, load)
    return rolling + viscous * _size(seat.bearing, factors)


@routine
def _set_followers(mesh: Record, g: Record, service: Record, factors: Floats, share: float) -> None:
    if g.roller_type == choices.ON_BEARINGS:
        seat = g.rollers.seat
        arm = friction_arm(seat.bearing, factors, share * seat.load)
        mesh.rollers.follower = service.load_scale * arm / g.Rr
    if g.pin_type == choices.PIN_ON_BEARINGS:
        seat = g.pins.seat
        arm = friction_arm(seat.bearing, factors, share * seat.load)
        mesh.pins.follower = service.load_scale * arm / g.Rpin


@routine
def _as_the_stage(point: Record, g: Record, sign: float) -> float:
    """As `sliding.balance`, from the stage's own results with the typed coefficients."""
    stage = g.stage
    crank = (1.0 / stage.efficiency if sign > 0.0 else stage.backdrive_efficiency) / g.ratio
    lost = sign * (crank - 1.0 / g.ratio)
    per_share = lost / max(1.0 - stage.efficiency, 1e-300)
    point.rollers, point.pins = per_share * stage.loss_rollers, per_share * stage.loss_pins
    point.eccentric_bearings = per_share * stage.loss_bearing
    point.roller_friction = point.pin_friction = point.bearing_friction = math.nan
    return crank


@routine
def through_discs(
    point: Record, mesh: Record, g: Record, job: Record, service: Record, factors: Floats,
    torque: float, pace: float,
) -> float:  # fmt: skip
    """The crank's torque for this signed one on the output. It fills in the discs' three losses.

    `pace` is the viscosity times the speed over the continuous one.
    """
    sign, share = math.copysign(1.0, torque), max(abs(torque) / job.torque, _LEAST_SHARE)
    if service.predicts and job.friction_in_forces and not g.jams:
        _set_followers(mesh, g, service, factors, share)
        arm = friction_arm(g.eccentric.bearing, factors, share * mesh.bearing_load)
        arm *= service.load_scale
        if service.typed_bearing:
            arm = g.friction.bearing * g.shaft_radius
        film = powers((pace, lubrication.FILM_BY_SPEED), (share, lubrication.FILM_BY_LOAD))
        crank = sliding.balance(point, mesh, g, job, service, sign, share, film, arm)
    else:
        crank = _as_the_stage(point, g, sign)
    # A driven ring holds the torques of the pins and of the crank together.
    on_pins = torque / (1.0 + job.ring_output * crank)
    scale = abs(on_pins) * g.crank_speed / g.speed
    point.rollers *= scale
    point.pins *= scale
    point.eccentric_bearings *= scale
    return on_pins * crank


@routine
def _support_losses(
    point: Record, mesh: Record, g: Record, job: Record, service: Record, factors: Floats,
    oil: float,
) -> float:  # fmt: skip
    """All but the discs' losses under load. It returns the eccentric bearings' drag."""
    share, pace = abs(point.torque) / job.torque, point.speed * g.reduction / g.speed
    scale = 0.0 if service.drag >= 0.0 else service.drag_scale
    fast = scale * speed_moment(1.0, oil, pace * g.speed)
    slow = scale * speed_moment(1.0, oil, point.speed)
    point.input_bearings = on_output = 0.0
    for seat in (g.input.inner, g.input.outer):
        moment = _seat_moment(seat, service, factors, share, fast)
        point.input_bearings += moment * seat.speed / g.speed
    if g.main.bearing.is_crossed:
        on_output = _seat_moment(g.main, service, factors, share, slow)
    else:
        for seat in (g.output.inner, g.output.outer):
            on_output += _seat_moment(seat, service, factors, share, slow)
    input_seal = scale * seal_moment(g.input.seal_lip)
    output_seal = scale * seal_moment(g.output.seal_lip)
    if g.layout == choices.FLANGE_LAYOUT:
        output_seal += scale * seal_moment(g.carrier.far_seal.d or g.output.seal_lip)
    point.output_drag = on_output + output_seal
    point.output_bearings = on_output / g.reduction
    point.seals = input_seal + output_seal / g.reduction
    squeezing = mesh.squeezed * power(oil * pace, lubrication.DRAG_BY_SPEED)
    squeezing += mesh.shear * oil * pace
    point.churning = scale * service.flooding * squeezing * g.crank_speed / g.speed
    point.typed_drag = service.drag if service.drag >= 0.0 else 0.0
    in_discs = g.discs * fast * _size(g.eccentric.bearing, factors) * g.eccentric.speed / g.speed
    in_discs *= 1.0 + g.extra_bearings
    point.input_drag = (
        point.input_bearings + input_seal + point.churning + point.typed_drag + in_discs
    )
    return in_discs


@routine
def run_at(
    point: Record, mesh: Record, g: Record, job: Record, service: Record, factors: Floats
) -> None:
    """Complete a point that has its torque, speed and temperature."""
    in_discs = pace = 0.0
    if service.predicts:
        oil = viscosity_between(service.cool, service.hot, min(point.temperature, HOTTEST))
        in_discs = _support_losses(point, mesh, g, job, service, factors, oil)
        pace = oil * point.speed * g.reduction / g.speed
    else:
        point.input_bearings = point.output_bearings = point.seals = point.churning = 0.0
        point.typed_drag = point.input_drag = point.output_drag = 0.0
    torque = point.torque + point.output_drag
    crank = through_discs(point, mesh, g, job, service, factors, torque, pace)
    point.input_torque = crank + point.input_drag
    point.loss = point.rollers + point.pins + point.eccentric_bearings
    point.loss += point.input_drag + point.output_drag / g.reduction
    point.eccentric_bearings += in_discs


@routine
def watts(point: Record, g: Record) -> float:
    return 0.001 * point.loss * sliding.RADIANS_PER_SECOND * point.speed * g.reduction
