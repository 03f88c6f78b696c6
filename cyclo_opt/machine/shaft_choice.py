"""Chooses each shaft: the thinnest that serves, on the smallest bearings, or else the nearest."""

import math
from typing import Any

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import eccentric, loads
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.lines import NO_MISS
from cyclo_opt.machine.shaft_checks import might_serve, try_bearings, try_end, try_section
from cyclo_opt.machine.shafts import MOTOR_GAP, key_pressure, material_of
from cyclo_opt.machine.stock import SAME_SIZE, Stock, key_for, make_stand_in_bearing
from cyclo_opt.mechanics.beams import least_diameter

# The shafts of NEMA and IEC motors, for an input that is bored when no motor is named
_MOTOR_SHAFTS = (5.0, 8.0, 9.0, 11.0, 14.0, 19.0, 24.0, 28.0, 38.0, 42.0, 48.0, 55.0, 65.0, 80.0)
_BESIDE_CUP = 7.0  # mm of a plate's thickness for a drawn cup's washer and a usual seal
_SPACINGS = (1.0, 1.5, 2.5)  # between the output's bearings, in diameters
# A tight bound on the miss rejects most pairs after a line or two, so it is widened only as needed.
# These are beyond the least miss of any shaft's end.
_SLACKS = (NO_MISS, 20.0, 1e15, math.inf)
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
def _thinnest_sound(shaft: Record, g: Record, job: Record) -> float:
    """Any thinner shaft fails in its wall or in plain torsion, whatever its bearings."""
    hollow = max(shaft.bore, job.hollow_bore)
    allowed = material_of(shaft, g, job).yield_strength / job.safety_factor
    solid = least_diameter(0.0, job.peak_share * shaft.torque, 0.0, allowed)
    return max(hollow + 2.0 * job.min_wall if hollow else 0.0, solid)


@routine
def _best_of_bore(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, pairs: Any,
    first: int, widest: float, least_miss: float, allowed_miss: float,
) -> tuple[int, float]:  # fmt: skip
    """As `_best_pair` from row `first` to the end of its bore, with the miss to beat after it."""
    best, held_inner, held_outer = -1, shaft.inner.held, shaft.outer.held
    longest_cup = _longest_cup(g, job) if max(held_inner, held_outer) < 0.0 else math.inf
    for slot in range(loads.REMEMBERED):
        turn.weak_inner[slot] = turn.weak_outer[slot] = -1.0
    for row in range(first, pairs[first, 2]):
        inner, outer = stock.bearings[pairs[row, 0]], stock.bearings[pairs[row, 1]]
        inner_slot, outer_slot = pairs[row, 0] % loads.REMEMBERED, pairs[row, 1] % loads.REMEMBERED
        fits = inner.index == held_inner if held_inner >= 0.0 else widest >= inner.D
        fits &= outer.index == held_outer or held_outer < 0.0
        fits &= longest_cup >= inner.B or not inner.is_drawn_cup
        fits &= turn.weak_inner[inner_slot] != inner.index
        fits &= turn.weak_outer[outer_slot] != outer.index
        if not fits:
            continue
        shaft.inner.bearing, shaft.outer.bearing = inner, outer
        if might_serve(shaft, g, job, turn, stock, allowed_miss):
            miss = try_bearings(shaft, g, job, turn, stock, allowed_miss)
            if miss < allowed_miss:
                miss += try_section(shaft, g, job, turn)
            if miss < allowed_miss:
                best, allowed_miss = row, miss
            if allowed_miss <= least_miss:
                break
        elif shaft.end_miss + shaft.inner.miss_with_any > allowed_miss:
            turn.weak_inner[inner_slot] = inner.index
        elif shaft.end_miss + shaft.outer.miss_with_any > allowed_miss:
            turn.weak_outer[outer_slot] = outer.index
    return best, allowed_miss


@routine
def _best_pair(
    shaft: Record, g: Record, job: Record, turn: Record, stock: Stock, pairs: Any,
    first: int, thickest: float, widest: float, least_miss: float, allowed_miss: float,
) -> int:  # fmt: skip
    """The row of the first pair that serves, or of that which misses least; −1 if none may.

    `widest` bounds the inner bearing's outer diameter. No pair can miss by less than `least_miss`.
    """
    best, row, is_free = -1, first, max(shaft.inner.held, shaft.outer.held) < 0.0
    sound = _thinnest_sound(shaft, g, job) if allowed_miss <= NO_MISS else 0.0
    thinnest = max(shaft.held_diameter, sound) - SAME_SIZE
    while row < len(pairs) and allowed_miss > least_miss:
        leading, end = stock.bearings[pairs[row, 0]], pairs[row, 2]
        if leading.d > thickest:
            break
        hopeless = leading.d < thinnest
        too_long = leading.is_drawn_cup and _longest_cup(g, job) < leading.B
        if is_free and end > row + 2 and not (hopeless or too_long):
            # Where even the strongest bearings of a bore miss, so do all the others.
            shaft.inner.bearing = stock.bearings[pairs[row, 3]]
            shaft.outer.bearing = stock.bearings[pairs[row, 4]]
            hopeless = not might_serve(shaft, g, job, turn, stock, allowed_miss)
        if not hopeless:
            found, allowed_miss = _best_of_bore(
                shaft, g, job, turn, stock, pairs, row, widest, least_miss, allowed_miss
            )
            best = max(best, found)
        row = end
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
    best = _best_pair(shaft, g, job, turn, stock, pairs, first, thickest, widest, 0.0, NO_MISS)
    least = 0.0 if best >= 0 else _least_end_miss(shaft, g, job, stock, pairs, first, thickest)
    for slack in _SLACKS:
        if best < 0 and least + slack > NO_MISS:
            best = _best_pair(
                shaft, g, job, turn, stock, pairs, first, thickest, widest, least, least + slack
            )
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
            _unlisted_diameter(shaft, g, job, loads.crest_of(turn.on_cam[0])),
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
