"""What the discs do to the shafts over a turn, and the bearings' reactions.

One disc's forces depend on the ring's phase and on the pins'. They are solved on a grid of both,
and the other discs meet the same grid a whole number of steps further on. Forces are in the
frame of the first disc's crank: x along it, and y across it.
"""

import math

import numpy as np

from cyclo_opt.contact.estimates import SCRATCH_SHAPE
from cyclo_opt.cycloid import equilibrium, geometry, losses
from cyclo_opt.cycloid.phases import pin_sums
from cyclo_opt.jit import formula, routine, summing
from cyclo_opt.jit.lanes import greatest_of
from cyclo_opt.jit.maths import power
from cyclo_opt.jit.records import Record, record
from cyclo_opt.machine.choices import FLANGE_LAYOUT

# Multiples of two and of three discs, with a node wherever a contact takes up its load
_RING_PHASES, _PIN_PHASES = 6, 12
_INSTANTS = _RING_PHASES * _PIN_PHASES
_MOST_PINS, _MOST_LOADED_ROLLERS = 50, 252
_ROUNDED_DOWN = 1.0 - 1e-9

# (pins, three sums, phases)
_PIN_SUMS = np.zeros((_MOST_PINS + 1, 3, _PIN_PHASES))
for _pins in range(3, _MOST_PINS + 1):
    _PIN_SUMS[_pins] = pin_sums(_pins, 2 * np.pi * np.arange(_PIN_PHASES) / (_PIN_PHASES * _pins))

# (ring steps, pin steps, instant): the instant that lies so many steps further on
_GRID = np.arange(_INSTANTS, dtype=np.uint8).reshape(_RING_PHASES, _PIN_PHASES)
_SHIFTED = np.array(
    [np.roll(_GRID, (-ring, -pin), (0, 1)) for ring, pin in np.ndindex(_GRID.shape)]
).reshape(*_GRID.shape, _INSTANTS)
# (discs, disc): the direction of each one's throw
_THROWS = 2 * np.pi * np.arange(3) / np.arange(4).clip(1)[:, None]
_THROW_COS, _THROW_SIN = np.cos(_THROWS), np.sin(_THROWS)

_SERIES = record(x=(np.float64, _INSTANTS), y=(np.float64, _INSTANTS))
# The sum of some forces on the axis, and their moment about its zero. Where bearings carry them,
# it also has the means of the products of those two.
_WRENCH = record("force_force force_moment moment_moment", force=_SERIES, moment=_SERIES)
_ROLLERS = (np.float64, (_RING_PHASES, _MOST_LOADED_ROLLERS))

REMEMBERED = 64  # bearings of one bore that proved too weak
# Scratch space, for one design at a time
TURN = record(
    "ratio input_from output_from", estimate=(np.float64, SCRATCH_SHAPE),
    cos=_ROLLERS, sin=_ROLLERS, crank_torque=(np.float64, _INSTANTS),
    pin_load=(np.float64, _PIN_PHASES),
    on_cam=(_SERIES, 3), on_pins=(_SERIES, 3),
    cams=_WRENCH, carrier=_WRENCH, output=_WRENCH,
    weak_inner=(np.float64, REMEMBERED), weak_outer=(np.float64, REMEMBERED),
)  # fmt: skip


@routine
def _place_rollers(turn: Record, ratio: float) -> None:
    turn.ratio = ratio
    for phase in range(_RING_PHASES):
        for roller in range(int(ratio) // 2 + 2):
            a = 2.0 * math.pi * (roller + phase / _RING_PHASES) / (ratio + 1.0)
            turn.cos[phase, roller], turn.sin[phase, roller] = math.cos(a), max(math.sin(a), 0.0)


@summing
def _solve_one_disc(g: Record, job: Record, turn: Record) -> None:
    """With an equal share of the torque. A drive that jams is taken without friction."""
    rubs = job.friction_in_forces * (1.0 - g.jams)
    at_input = 0.0 if g.jams else g.input_torque
    mu_roller = rubs * losses.coefficient(g.friction.roller, at_input)
    mu = g.pin_friction = rubs * losses.coefficient(g.friction.pin, at_input)
    arm, torque = rubs * g.friction.bearing * g.shaft_radius, g.torque / g.discs
    K, R, e, Rr, pins = 1.0 - g.xmod, g.ring_radius, g.eccentricity, g.Rr, int(g.output_pins)
    cam, on_pins = turn.on_cam[0], turn.on_pins[0]
    for node in range(_PIN_PHASES):
        sum_u = _PIN_SUMS[pins, 0, node]
        turn.pin_load[node] = (torque * sum_u) / equilibrium.pin_arm(
            mu, g.Rpin, g.Rpo, sum_u, _PIN_SUMS[pins, 1, node], _PIN_SUMS[pins, 2, node]
        )
    for phase in range(_RING_PHASES):
        normal_x = normal_y = slip_x = slip_y = slip = 0.0
        for roller in range(int(g.ratio) // 2 + 2):
            cos_a = turn.cos[phase, roller]
            S = geometry.pitch_distance(K, cos_a)
            w, x, y, lever = equilibrium.roller_contact(
                K, R, Rr, cos_a, turn.sin[phase, roller], S, 1.0 / S
            )
            sense = math.copysign(1.0, lever)
            normal_x += x
            normal_y += y
            slip_x += sense * x
            slip_y += sense * y
            slip += w * abs(lever)
        x, y, moment = equilibrium.ring_wrench(
            mu_roller, e * g.ratio, normal_x, normal_y, slip_x, slip_y, slip
        )
        x, y = x / moment, y / moment
        relief = 1.0 / (1.0 - arm * arm * (x * x + y * y))
        for node in range(_PIN_PHASES):
            pin_load = turn.pin_load[node]
            _, bearing, along, across = equilibrium.solve_disc(
                torque, e, mu, arm, pin_load, x, y, relief
            )
            at = phase * _PIN_PHASES + node
            cam.x[at], cam.y[at] = -along, -across
            on_pins.x[at], on_pins.y[at] = pin_load, mu * pin_load
            turn.crank_torque[at] = e * across + arm * bearing


@routine
def _steps_past(g: Record, discs: int) -> tuple[int, int]:
    """How far the grid lies on, in the ring's phase and in the pins', past so many discs."""
    count = int(g.discs)
    return (
        discs * (int(g.ratio) + 1) * _RING_PHASES // count % _RING_PHASES,
        discs * int(g.output_pins) * _PIN_PHASES // count % _PIN_PHASES,
    )


@routine
def _follow(g: Record, disc: int, first: Record, own: Record) -> None:
    """A later disc's force is the first's at another instant, turned by its throw."""
    discs = int(g.discs)
    cos, sin = _THROW_COS[discs, disc], _THROW_SIN[discs, disc]
    ring_step, pin_step = _steps_past(g, discs - disc)
    for at in range(_INSTANTS):
        source = _SHIFTED[ring_step, pin_step, at]
        x, y = first.x[source], first.y[source]
        own.x[at], own.y[at] = cos * x - sin * y, sin * x + cos * y


@routine
def _share(g: Record, disc: int) -> float:
    """Of the torque, over an equal share."""
    factors = g.at_load
    return g.discs * (factors.first_share, factors.second_share, factors.third_share)[disc]


@formula
def _add_disc(g: Record, disc: int, own: Record, wrench: Record) -> None:
    station, share = g.first_disc + disc * g.disc_pitch, _share(g, disc)
    force, moment = wrench.force, wrench.moment
    if disc == 0:
        for at in range(_INSTANTS):
            x, y = share * own.x[at], share * own.y[at]
            force.x[at], force.y[at], moment.x[at], moment.y[at] = x, y, station * x, station * y
        return
    for at in range(_INSTANTS):
        x, y = share * own.x[at], share * own.y[at]
        force.x[at] += x
        force.y[at] += y
        moment.x[at] += station * x
        moment.y[at] += station * y


@formula
def _mix(out: Record, a: float, A: Record, b: float, B: Record, c: float, C: Record) -> None:
    """a·A + b·B + c·C at each instant."""
    for at in range(_INSTANTS):
        out.x[at] = a * A.x[at] + b * B.x[at] + c * C.x[at]
        out.y[at] = a * A.y[at] + b * B.y[at] + c * C.y[at]


@summing
def peak_of(a: float, A: Record, b: float, B: Record, c: float, C: Record) -> float:
    """The greatest size of a·A + b·B + c·C over the turn."""
    peak = 0.0
    for at in range(_INSTANTS):
        x, y = a * A.x[at] + b * B.x[at] + c * C.x[at], a * A.y[at] + b * B.y[at] + c * C.y[at]
        peak = greatest_of(peak, x * x + y * y)
    return math.sqrt(peak)


@summing
def peak_of_two(a: float, A: Record, b: float, B: Record) -> float:
    peak = 0.0
    for at in range(_INSTANTS):
        x, y = a * A.x[at] + b * B.x[at], a * A.y[at] + b * B.y[at]
        peak = greatest_of(peak, x * x + y * y)
    return math.sqrt(peak)


@routine
def crest_of(series: Record) -> float:
    return peak_of_two(1.0, series, 0.0, series)


@routine
def inertial_reaction(g: Record, about: float) -> float:
    """The moment about a station of all the discs' centrifugal forces."""
    if g.discs == 1.0:
        return g.inertial_force * abs(about - g.first_disc)
    # Those of several discs cancel, and leave a couple.
    return g.inertial_force * g.disc_pitch * (1.0 if g.discs == 2.0 else math.sqrt(3.0))


@summing
def _mean_of_two(a: float, A: Record, b: float, B: Record, is_ball: float) -> float:
    """The mean size of a·A + b·B, by the exponent of a bearing's life."""
    cubes = fourths = 0.0
    for at in range(_INSTANTS):
        x, y = a * A.x[at] + b * B.x[at], a * A.y[at] + b * B.y[at]
        square = x * x + y * y
        cubes += square * math.sqrt(square)
        fourths += square * square
    cubes, fourths = cubes / _INSTANTS, fourths / _INSTANTS
    # Hölder's inequality bounds the rollers' mean of power 10/3 closely, and from above.
    return power(cubes, 1 / 3) if is_ball else power(cubes * cubes * fourths, 0.1)


@routine
def load_seat(seat: Record, a: float, A: Record, b: float, B: Record) -> None:
    """Give a bearing the load a·A + b·B."""
    seat.crest, seat.load = peak_of_two(a, A, b, B), _mean_of_two(a, A, b, B, seat.bearing.is_ball)


@routine
def crest_on(seat: Record, other: Record, wrench: Record) -> float:
    """The greatest reaction of one of a shaft's two bearings, as simple supports."""
    per_span = 1.0 / (other.at - seat.at)
    return peak_of_two(per_span, wrench.moment, -other.at * per_span, wrench.force)


@routine
def mean_on(seat: Record, other: Record, wrench: Record) -> float:
    """Its mean, which takes several times as long to find."""
    a = 1.0 / (other.at - seat.at)
    return _mean_of_two(a, wrench.moment, -other.at * a, wrench.force, seat.bearing.is_ball)


@summing
def _square_up(wrench: Record) -> None:
    force, moment, ff, fm, mm = wrench.force, wrench.moment, 0.0, 0.0, 0.0
    for at in range(_INSTANTS):
        ff += force.x[at] * force.x[at] + force.y[at] * force.y[at]
        fm += force.x[at] * moment.x[at] + force.y[at] * moment.y[at]
        mm += moment.x[at] * moment.x[at] + moment.y[at] * moment.y[at]
    wrench.force_force, wrench.force_moment = ff / _INSTANTS, fm / _INSTANTS
    wrench.moment_moment = mm / _INSTANTS


@routine
def least_moment(wrench: Record, about: float) -> float:
    """The root mean square of its moment about a station, which neither mean nor crest is below."""
    arms = wrench.moment_moment + about * about * wrench.force_force
    return math.sqrt(max(_ROUNDED_DOWN * arms - 2.0 * about * wrench.force_moment, 0.0))


@routine
def least_force(wrench: Record) -> float:
    return math.sqrt(_ROUNDED_DOWN * wrench.force_force)


@routine
def load_supports_roughly(shaft: Record, wrench: Record) -> None:
    """With no more than `load_supports` gives them, and many times as quickly."""
    inner, outer = shaft.inner, shaft.outer
    per_span = 1.0 / abs(outer.at - inner.at)
    inner.crest = inner.load = per_span * least_moment(wrench, outer.at)
    outer.crest = outer.load = per_span * least_moment(wrench, inner.at)


@routine
def load_supports(shaft: Record, wrench: Record) -> None:
    for seat, other in ((shaft.inner, shaft.outer), (shaft.outer, shaft.inner)):
        seat.crest, seat.load = crest_on(seat, other, wrench), mean_on(seat, other, wrench)


@routine
def solve_turn(g: Record, job: Record, turn: Record) -> None:
    """Each disc's forces at an equal share, and the input's greatest torque."""
    if turn.ratio != g.ratio:
        _place_rollers(turn, g.ratio)
    _solve_one_disc(g, job, turn)
    discs = int(g.discs)
    peak = 0.0 if g.jams else 1000.0 * g.input_torque
    ring_step, pin_step = _steps_past(g, 1)
    for disc in range(1, discs):
        _follow(g, disc, turn.on_cam[0], turn.on_cam[disc])
        _follow(g, disc, turn.on_pins[0], turn.on_pins[disc])
    for first in range(_INSTANTS):
        torque, at = 0.0, first
        for _ in range(discs):
            torque, at = torque + turn.crank_torque[at], _SHIFTED[ring_step, pin_step, at]
        peak = max(peak, torque)
    g.input.torque, g.output.torque = peak, g.torque


@routine
def share_turn(g: Record, turn: Record) -> None:
    """The forces of all discs together, each at its share."""
    for disc in range(int(g.discs)):
        _add_disc(g, disc, turn.on_pins[disc], turn.carrier)
        _add_disc(g, disc, turn.on_cam[disc], turn.cams)
    _square_up(turn.cams)


@routine
def load_input_shaft(g: Record, turn: Record) -> None:
    """Its greatest bending moment and shear force. Its bearings must be loaded first."""
    shaft, force, moment = g.input, turn.cams.force, turn.cams.moment
    inner, outer = shaft.inner, shaft.outer
    last = g.first_disc + (g.discs - 1.0) * g.disc_pitch
    shaft.moment = max(inner.crest * (g.first_disc - inner.at), outer.crest * (outer.at - last))
    shaft.shear = max(inner.crest, outer.crest)
    a = 1.0 / (outer.at - inner.at)
    first_cam, first_share = turn.on_cam[0], _share(g, 0)
    if g.discs > 1.0:
        past_first = peak_of(a, moment, -outer.at * a, force, first_share, first_cam)
        shaft.shear = max(shaft.shear, past_first)
    if g.discs > 2.0:
        before_last = peak_of(-a, moment, inner.at * a, force, _share(g, 2), turn.on_cam[2])
        a *= last - g.disc_pitch - inner.at
        middle = peak_of(a, moment, -outer.at * a, force, g.disc_pitch * first_share, first_cam)
        shaft.shear, shaft.moment = max(shaft.shear, before_last), max(shaft.moment, middle)


@routine
def gather_output_loads(g: Record, turn: Record) -> None:
    """The output carries the pins' forces, and those of the input shaft's bearings in it."""
    inner, outer, cams = g.input.inner, g.input.outer, turn.cams
    output, carrier = turn.output, turn.carrier
    if g.layout == FLANGE_LAYOUT:
        _mix(output.force, 1.0, carrier.force, 1.0, cams.force, 0.0, cams.force)
        _mix(output.moment, 1.0, carrier.moment, 1.0, cams.moment, 0.0, cams.force)
    else:
        a = -1.0 / (outer.at - inner.at)
        _mix(output.force, 1.0, carrier.force, a, cams.moment, -outer.at * a, cams.force)
        a *= inner.at
        _mix(output.moment, 1.0, carrier.moment, a, cams.moment, -outer.at * a, cams.force)
    _square_up(output)


@routine
def load_output_shaft(g: Record, turn: Record) -> None:
    """The same for the output shaft, up to the back of its flange."""
    shaft, force, moment = g.output, turn.output.force, turn.output.moment
    at_flange = peak_of_two(1.0, moment, -shaft.inner_end, force)
    shaft.moment = max(at_flange, shaft.outer.crest * (shaft.inner.at - shaft.outer.at))
    shaft.shear = max(shaft.outer.crest, crest_of(force))
