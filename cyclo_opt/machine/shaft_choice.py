"""Chooses each shaft: the thinnest that serves, on the smallest bearings, or else the nearest."""

import math
from typing import Any

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import eccentric, loads
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.lines import LEAST_RESERVE
from cyclo_opt.machine.shaft_checks import try_bearings, try_end, try_section
from cyclo_opt.machine.shafts import MOTOR_GAP, key_pressure, material_of
from cyclo_opt.machine.stock import SAME_SIZE, Stock, key_for, make_stand_in_bearing
from cyclo_opt.mechanics.beams import least_diameter

# The shafts of NEMA and IEC motors, for an input that is bored when no motor is named
_MOTOR_SHAFTS = (5.0, 8.0, 9.0, 11.0, 14.0, 19.0, 24.0, 28.0, 38.0, 42.0, 48.0, 55.0, 65.0, 80.0)
_BESIDE_CUP = 7.0  # mm of a plate's thickness for a drawn cup's washer and a usual seal
_SPACINGS = (1.0, 1.5, 2.5)  # between the output's bearings, in diameters
# Factors on a bearing's load and life, assumed. They only spare the trial of hopeless pairs.
_FAR_LOAD, _FAR_LIFE = 1.5, 5.0
# A tight bound on the miss rejects most pairs after a line or two, so it is widened only as needed.
# The first is from zero, and the others are from the least miss of any shaft's end.
_SLACKS = (0.5, 0.5, 20.0, 1e15, math.inf)
_MOTOR_KEY_PRESSURE = 100.0  # MPa, assumed: a motor's key lasts at it


@routine
def bore_input(g: Record, job: Record, stock: Stock) -> None:
    """For the motor's shaft. Without a motor, the flange layout gets a bore for its torque."""
    shaft, motor = g.input, job.motor
    shaft.bore = motor.shaft or g.held_bore
    if g.layout == FLANGE_LAYOUT and not (shaft.bore or job.hollow_bore):
        for bore in _MOTOR_SHAFTS:
            shaft.bore, torque = bore, job.peak_share * shaft.torque
            if (
                key_pressure(key_for(stock.keys, bore), bore, 2.0 * bore, torque)
                <= _MOTOR_KEY_PRESSURE
            ):
                break
    shaft.bore_depth = 2.0 * shaft.bore + 1.0 if shaft.bore else 0.0
    if motor.shaft:
        shaft.bore_depth = motor.shaft_length - motor.pilot_length - MOTOR_GAP + 1.0


@routine
def _longest_cup(g: Record, job: Record) -> float:
    """Drawn cups are lighter than ball bearings but longer, and a plate is about two pins thick."""
    serves = job.lighten and job.pins.is_raceway and not job.carrier.is_plastic
    return 4.0 * g.pins.core - _BESIDE_CUP if serves else 0.0


@routine
def _seat(seat: Record, bearing: Record) -> None:
    seat.bearing, seat.static_load.margin, seat.life.margin = bearing, 0.0, 0.0


@routine
def _is_far_too_weak(seat: Record, allowed_miss: float) -> bool:
    """So weak that no other partner, which only shifts the load a little, would make it serve."""
    reserve = min((1.0 + seat.static_load.margin) * _FAR_LOAD, (1.0 + seat.life.margin) * _FAR_LIFE)
    return bool(max(reserve, LEAST_RESERVE) * max(allowed_miss, 1.0) < 1.0)


@routine
def _best_pair(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, pairs: Any,
    first: int, thickest: float, widest: float, least_miss: float, allowed_miss: float,
) -> int:  # fmt: skip
    """The row of the first pair that serves, or of that which misses least; −1 if none may.

    `widest` bounds the inner bearing's outer diameter. No pair can miss by less than `least_miss`.
    """
    best, row, bore_end = -1, first, first
    held_inner, held_outer = shaft.inner.held, shaft.outer.held
    longest_cup, hollow = _longest_cup(g, job), max(shaft.bore, job.hollow_bore)
    # Any line that fails is a miss of at least 1.
    walled = hollow + 2.0 * job.min_wall if hollow and allowed_miss < 1.0 else 0.0
    thinnest = max(shaft.held_diameter, walled)
    while row < len(pairs) and allowed_miss > least_miss:
        inner, outer = stock.bearings[pairs[row, 0]], stock.bearings[pairs[row, 1]]
        if inner.d > thickest:
            break
        is_held = inner.index == held_inner or outer.index == held_outer
        too_long = inner.is_drawn_cup and longest_cup < inner.B and not is_held
        if row == bore_end:
            bore_end = pairs[row, 2]
            hopeless = inner.d < thinnest - SAME_SIZE
            if (
                not (hopeless or too_long)
                and max(held_inner, held_outer) < 0.0
                and bore_end > row + 2
            ):
                # Where even the strongest bearings of a bore miss, so do all the others.
                shaft.inner.bearing = stock.bearings[pairs[row, 3]]
                shaft.outer.bearing = stock.bearings[pairs[row, 4]]
                hopeless = try_bearings(shaft, g, job, turn, stock, allowed_miss) > allowed_miss
            if hopeless:
                row = bore_end
                continue
            for slot in range(loads.REMEMBERED):
                turn.weak_inner[slot] = turn.weak_outer[slot] = -1.0
        fits = inner.index == held_inner if held_inner >= 0.0 else widest >= inner.D
        inner_slot, outer_slot = pairs[row, 0] % loads.REMEMBERED, pairs[row, 1] % loads.REMEMBERED
        fits &= turn.weak_inner[inner_slot] != inner.index
        fits &= turn.weak_outer[outer_slot] != outer.index
        if fits and not too_long and (outer.index == held_outer or held_outer < 0.0):
            _seat(shaft.inner, inner)
            _seat(shaft.outer, outer)
            miss = try_bearings(shaft, g, job, turn, stock, allowed_miss)
            if _is_far_too_weak(shaft.inner, allowed_miss - shaft.end_miss):
                turn.weak_inner[inner_slot] = inner.index
            if _is_far_too_weak(shaft.outer, allowed_miss - shaft.end_miss):
                turn.weak_outer[outer_slot] = outer.index
            if miss < allowed_miss:
                miss += try_section(shaft, g, job, turn)
            if miss < allowed_miss:
                best, allowed_miss = row, miss
        row += 1
    return best


@routine
def _least_end_miss(
    shaft: Record, g: Record, job: Record, stock: Stock, pairs: Any, row: int, thickest: float
) -> float:
    """Of all the bores from this row on. No bearings can make up for it."""
    least = math.inf
    while row < len(pairs) and least > 0.0 and stock.bearings[pairs[row, 1]].d <= thickest:
        shaft.outer.bearing = stock.bearings[pairs[row, 1]]
        least, row = min(least, try_end(shaft, g, job, stock)), pairs[row, 2]
    return least


@routine
def _choose_pair(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, pairs: Any,
    first: int, thickest: float, widest: float,
) -> int:  # fmt: skip
    """Seat the best pair from row `first` on, and return its row; −1 if no pair fits."""
    if min(shaft.inner.held, shaft.outer.held) >= 0.0:
        shaft.inner.bearing = stock.bearings[int(shaft.inner.held)]
        shaft.outer.bearing = stock.bearings[int(shaft.outer.held)]
        return 0
    thickest = (shaft.held_diameter or thickest) + SAME_SIZE
    if max(shaft.inner.held, shaft.outer.held) >= 0.0:
        thickest = math.inf
    best, least = -1, 0.0
    for attempt, slack in enumerate(_SLACKS):
        if attempt == 1:
            least = _least_end_miss(shaft, g, job, stock, pairs, first, thickest)
        if attempt != 1 or least > 0.0:
            best = _best_pair(
                shaft, g, job, turn, stock, pairs, first, thickest, widest, least, least + slack
            )
        if best >= 0:
            break
    if best >= 0:
        shaft.inner.bearing = stock.bearings[pairs[best, 0]]
        shaft.outer.bearing = stock.bearings[pairs[best, 1]]
    return best


@routine
def pocket_wall(g: Record, pocket_diameter: float) -> float:
    """What is left of the flange between its pocket and a pin's seat, clear of rounding."""
    seat = max(g.pins.core, 0.5 * g.carrier.screw.head + 0.25)
    return math.floor(1e9 * (g.Rpo - seat - 0.5 * pocket_diameter) + 0.5) / 1e9


@routine
def _stand_in(seat: Record, stock: Stock, d: float, largest: float) -> None:
    """Unless one is held: a light ball bearing's proportions, within `largest` if they can be."""
    if seat.held >= 0.0:
        seat.bearing = stock.bearings[int(seat.held)]
        return
    outer = min(math.ceil(1.5 * d + 4.0), math.floor(10.0 * max(largest, d)) / 10.0)
    make_stand_in_bearing(seat.bearing, d, max(outer, 1.1 * d), float(math.ceil(0.2 * d + 2.0)))


@routine
def _unlisted_diameter(shaft: Record, g: Record, job: Record, force: float) -> float:
    """A first guess at a shaft for which no bearing is listed."""
    allowed = material_of(shaft, g, job).yield_strength / (job.safety_factor * job.peak_share)
    solid = least_diameter(force * g.stack_length, shaft.torque, force, allowed)
    return float(math.ceil(1.4 * solid + max(shaft.bore, job.hollow_bore)))


@routine
def choose_input_shaft(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    shaft, wall = g.input, eccentric.least_cam_wall(g, job)
    pairs = stock.flange_pairs if g.layout == FLANGE_LAYOUT else stock.mixed_pairs
    in_cam = 2.0 * (eccentric.cam_wall(g, eccentric.largest_eccentric(g), 0.0) - wall)
    in_listed = 2.0 * (eccentric.cam_wall(g, eccentric.widest_cam(g, job, stock), 0.0) - wall)
    pocket = 2.0 * (pocket_wall(g, 0.0) - job.min_wall) + 1e-9
    best = -1
    # A shaft so thick that no listed bearing goes round its cam is the last resort.
    for thickest in (min(in_cam, in_listed), in_cam):
        if best < 0:
            best = _choose_pair(
                shaft, g, job, turn, stock, pairs, int(turn.input_from), thickest, pocket
            )
    turn.input_from = max(best, 0)
    if best < 0:
        room = max(min(in_cam, pocket / 1.3), 0.25 * g.shaft_radius)
        d = min(
            _unlisted_diameter(shaft, g, job, loads.crest_of(turn.one_cam)),
            math.floor(room) or room,
        )
        held = int(max(shaft.inner.held, shaft.outer.held))
        d = stock.bearings[held].d if held >= 0 else shaft.held_diameter or d
        _stand_in(shaft.inner, stock, d, pocket)
        _stand_in(shaft.outer, stock, d, pocket if g.layout == FLANGE_LAYOUT else 1e9)


@routine
def choose_output_shaft(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """Under outside loads its bearings are chosen far apart, then moved as near as they last."""
    shaft, pushed = g.output, job.radial_force or job.tilting_moment
    g.spacing_in_diameters = _SPACINGS[-1] if pushed else _SPACINGS[0]
    best = _choose_pair(
        shaft, g, job, turn, stock, stock.equal_pairs, int(turn.output_from), math.inf, math.inf
    )
    turn.output_from = max(best, 0)
    if best < 0:
        d = shaft.held_diameter or _unlisted_diameter(
            shaft, g, job, loads.crest_of(turn.carrier.force)
        )
        _stand_in(shaft.inner, stock, d, 1e9)
        shaft.outer.bearing = shaft.inner.bearing
    elif pushed and not g.held_spacing:
        for spacing in _SPACINGS:
            g.spacing_in_diameters = spacing
            if not (
                try_bearings(shaft, g, job, turn, stock, 0.0) or try_section(shaft, g, job, turn)
            ):
                break
