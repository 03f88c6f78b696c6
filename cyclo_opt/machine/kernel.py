"""The compiled model of the whole gearbox: each step, in order, for one design after another."""

import math
from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.contact.supports import RIGID
from cyclo_opt.jit import kernel, routine
from cyclo_opt.jit.records import Record, by_reference, record
from cyclo_opt.machine import (
    chain,
    discs,
    eccentric,
    flange_layout,
    flange_parts,
    loads,
    operating_point,
    printed_layout,
    printed_parts,
    prisms,
    rods,
    rotors,
    shaft_checks,
    shaft_choice,
    shaft_layout,
    sliding,
    springs,
)
from cyclo_opt.machine.bearings import judge_life
from cyclo_opt.machine.choices import FLANGE_LAYOUT, HOLDABLE
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.parts import MOTIONS
from cyclo_opt.machine.records import CHOICES, FRICTION, GEARBOX, KINDS, column_of
from cyclo_opt.machine.service import Service
from cyclo_opt.machine.stock import Stock
from cyclo_opt.quantities import ROWS

_CASE, _INPUT, _OUTPUT, _DISCS = (
    MOTIONS.index(name) for name in ("case", "input", "output", "discs")
)
# The parts decide how the discs share the load, and the load decides the parts.
_MOST_ROUNDS = 3
# They also decide the temperature, and that decides the bearings. A second choice allows for this
# multiple of the rise that the first one gave.
_HEAT_ROUNDS, _HEAT_MARGIN = 2, 1.15

WORST_MARGIN = -10.0
# All that the kernel is told of a design: its stage's results and constants, and what is chosen
CHOSEN = (*CHOICES, *KINDS, *(each.held_in for each in HOLDABLE.values()))
GIVEN = np.array(
    [
        *map(column_of, ROWS),
        *column_of("friction") + np.arange(FRICTION.itemsize // 8),
        *map(column_of, ("fast_fatigue", "slow_fatigue", *CHOSEN)),
    ],
    np.uint16,
)
_REQUIRED, _MARGINS = (
    np.array([column_of(f"{each.field}.{name}") for each in CRITERIA.values()], np.uint16)
    for name in ("required", "margin")
)
# Scratch space, for one design at a time. `wanted` has 1 in each field that is asked for: a result
# that no criterion needs is found only then.
BENCH = record(
    gearbox=GEARBOX, wanted=GEARBOX, running=operating_point.RUNNING,
    turn=loads.TURN, pen=prisms.PEN,
)  # fmt: skip


@routine
def _begin(g: Record, job: Record) -> None:
    """With the ring as the output, the stage works as if it stood still and the pins turned."""
    g.jams = 0.0 if g.efficiency > 0.0 else 1.0
    g.reduction = g.ratio + job.ring_output
    g.speed = job.output_speed * g.reduction or job.speed
    g.torque, g.crank_speed = job.torque * g.ratio / g.reduction, g.speed * g.ratio / g.reduction
    g.top_speed_share = max(job.top_output_speed * g.reduction / g.speed, 1.0)
    g.peak_scale, g.viscosity, g.disc_share = job.peak_share, job.viscosity, 1.0 / g.discs
    g.input.outwards, g.output.outwards = 1.0, -1.0
    g.total_mass = g.overall_diameter = g.overall_length = g.bearing_life = math.nan
    g.input_inertia = g.torsional_stiffness = g.backlash = math.nan
    springs.share_equally(g, g.at_load)
    g.at_peak = g.at_load
    operating_point.begin(g)


@routine
def _choose_parts(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    shaft_choice.choose_input_shaft(g, job, turn, stock)
    if job.printed:
        eccentric.choose_eccentric(g, job, turn, stock)
        printed_layout.skip_thin_shafts(g, job, turn, stock)
        shaft_choice.choose_input_shaft(g, job, turn, stock)
    shaft_checks.lay_out(g.input, g, job, stock)
    loads.gather_output_loads(g, turn)
    if job.printed:
        printed_layout.choose_main(g, job, turn, stock)
        printed_layout.judge_main(g, job, turn, stock, math.inf)
    elif g.layout == FLANGE_LAYOUT:
        flange_layout.choose_main(g, job, turn, stock)
        flange_layout.seat_main(g, job, stock)
    else:
        shaft_layout.choose_flange(g, job, turn, stock)
        shaft_choice.choose_output_shaft(g, job, turn, stock)
        shaft_checks.lay_out(g.output, g, job, stock)
    eccentric.choose_eccentric(g, job, turn, stock)


@routine
def _judge_parts(g: Record, job: Record, turn: Record, stock: Stock) -> float:
    """Returns the miss of those that are not held."""
    miss = shaft_checks.judge_shaft(g.input, g, job, turn, stock) * (g.input.inner.held < 0.0)
    loads.gather_output_loads(g, turn)
    if job.printed:
        g.output.miss = printed_layout.judge_main(g, job, turn, stock, math.inf)
        miss += g.output.miss * (g.main.held < 0.0)
    elif g.layout == FLANGE_LAYOUT:
        g.output.miss = flange_layout.judge_main(g, job, turn, stock, math.inf)
        miss += g.output.miss * (g.main.held < 0.0)
    else:
        miss += shaft_layout.judge_flange(g, job, turn) * (not g.carrier.held_thickness)
        miss += shaft_checks.judge_shaft(g.output, g, job, turn, stock) * (
            g.output.outer.held < 0.0
        )
    g.eccentric_miss = eccentric.judge_eccentric(g, job, turn, stock, math.inf)
    return miss + g.eccentric_miss * (g.eccentric.held < 0.0)


@routine
def _fit_parts(g: Record, job: Record, turn: Record, stock: Stock) -> None:
    """Choose at equal shares, and again for as long as the true shares undo the choice."""
    turn.input_from = turn.output_from = 0.0
    loads.share_turn(g, turn)
    rods.load_pins(g, job)
    before = RIGID
    for _ in range(_MOST_ROUNDS):
        _choose_parts(g, job, turn, stock)
        supports = springs.supports_of(g, job)
        # A profile with a cusp is left at equal shares.
        are_new = g.lines.profile_curvature_radius.value > 0.0 and supports != before
        if are_new:
            springs.estimate_sharing(g, job, turn, supports)
            loads.share_turn(g, turn)
            rods.load_pins(g, job)
        if not (_judge_parts(g, job, turn, stock) and are_new):
            break
        before = supports
    pocket = shaft_choice.pocket_wall(g, g.input.inner.bearing.D)
    at_least(g.lines.flange_pocket, pocket, job.min_wall)


@routine
def _draw(g: Record, job: Record, pen: Record) -> float:
    """Returns the mass of one disc with all that orbits with it."""
    prisms.clear(pen, g.discs)
    g.overall_diameter = 2.0 * g.case.radius
    rotors.draw_discs(pen, g, job)
    orbiting = pen.mass[_DISCS] / g.discs
    rods.draw_rods(pen, g, job)
    if job.printed:
        printed_parts.draw(pen, g, job, orbiting)
        return orbiting
    rotors.draw_spacers(pen, g, job)
    rotors.draw_input_core(pen, g, job, orbiting)
    if g.layout == FLANGE_LAYOUT:
        flange_parts.draw(pen, g, job)
    else:
        shaft_layout.draw(pen, g, job)
    return orbiting


@routine
def _sum_up(g: Record, job: Record, pen: Record, orbiting: float) -> None:
    g.total_mass = pen.mass[_CASE] + pen.mass[_INPUT] + pen.mass[_OUTPUT] + pen.mass[_DISCS]
    g.overall_length = pen.high - pen.low
    slow = pen.inertia[_CASE] if job.ring_output else pen.inertia[_OUTPUT] + pen.inertia[_DISCS]
    g.input_inertia = (
        pen.inertia[_INPUT] + g.discs * orbiting * g.eccentricity**2 + slow / g.reduction**2
    )
    # The case as a closed drum, and the room that its rotors leave within the ring
    case = g.case
    # The heat arises at the discs, so the wall round a counterweight counts as little as the hubs.
    rim_high = case.rim_high - max(min(case.rim_high, g.stack_length) - g.pins_end, 0.0)
    case.area = 2.0 * math.pi * case.radius * (case.radius + rim_high - case.rim_low)
    case.area += 2.0 * math.pi * (case.ring_reach + case.wall) * max(g.pins_end - rim_high, 0.0)
    section = math.pi * (g.output_pins * g.Rpin**2 + 0.25 * g.eccentric.bearing.d**2)
    solid = pen.orbiting_volume + section * g.stack_length
    case.cavity = max(math.pi * g.ring_radius**2 * g.stack_length - solid, 0.0)


@routine
def _find_twist(g: Record, job: Record) -> None:
    g.torsional_stiffness = chain.torsional_stiffness(g, job)
    # Without `finished`, parts are exact but for the clearance that is given.
    free = g.at_load.backlash + (chain.added_backlash(g) if job.finished else 0.0)
    g.backlash = 60.0 * math.degrees(free) * g.ratio / g.reduction


@routine
def _judge_motor(g: Record, curve: Floats) -> None:
    """`curve` has rows of rpm and N·m, the slowest first. Below the first the torque is level."""
    at_most(g.lines.motor_speed, g.top_speed_share * g.speed, curve[-1, 0], 1.0)
    torque = curve[0, 1]
    for point in range(1, len(curve)):
        along = (g.speed - curve[point - 1, 0]) / (curve[point, 0] - curve[point - 1, 0])
        if along > 0.0:
            torque = curve[point - 1, 1] + min(along, 1.0) * (curve[point, 1] - curve[point - 1, 1])
    at_most(g.lines.motor_torque, g.input_torque, torque, 1.0)
    if g.starting_torque == g.starting_torque:
        at_most(g.lines.motor_starting_torque, g.starting_torque, curve[0, 1], 1.0)


@routine
def _judge_lives(g: Record, job: Record, stock: Stock, viscosity: float) -> bool:
    """At the true viscosity. Returns whether a bearing that was chosen no longer lasts."""
    changed, undone = viscosity != g.viscosity, False
    g.viscosity, g.bearing_life = viscosity, math.inf
    for seat in (
        g.eccentric, g.main, g.input.inner, g.input.outer, g.output.inner, g.output.outer,
        g.rollers.seat, g.pins.seat,
    ):  # fmt: skip
        if seat.life.required:
            if changed:
                lasted = seat.life.margin >= 0.0
                judge_life(seat, g, job, stock.bearing_steps)
                undone = undone or (lasted and seat.life.margin < 0.0 and seat.held < 0.0)
            if not seat.life.value >= g.bearing_life:
                g.bearing_life = seat.life.value if g.bearing_life == g.bearing_life else math.nan
    return undone


@routine
def _build(g: Record, job: Record, turn: Record, pen: Record, stock: Stock) -> None:
    """Every part that follows from the loads, with the bearings chosen at `g.viscosity`."""
    _fit_parts(g, job, turn, stock)
    if job.printed:
        printed_layout.size_case(g, job, turn, stock)
    elif g.layout == FLANGE_LAYOUT:
        flange_layout.size_case(g, job, turn, stock)
    else:
        shaft_layout.size_case(g, job, stock)
    discs.judge_contacts(g, job, stock)
    discs.lighten_discs(g, job)
    _sum_up(g, job, pen, _draw(g, job, pen))


@routine
def _size(bench: Record, job: Record, stock: Stock, s: Service, expected: float) -> bool:
    """The gearbox on the bench, which holds its choices and its stage's results.

    Its bearings are chosen for the `expected` temperature, or for a guess if that is NaN. Returns
    whether they still last at the true one.
    """
    g, turn, running, service = bench.gearbox, bench.turn, bench.running, s.records[0]
    _begin(g, job)
    if not _exists(g):
        discs.judge_geometry(g, job)
        return True
    springs.set_clearance(g, job)
    discs.judge_geometry(g, job)
    rotors.stack_discs(g, job)
    rods.size_rods(g, job, stock)
    if job.printed:
        printed_layout.seat_pins(g, job)
    elif g.layout == FLANGE_LAYOUT:
        flange_layout.seat_pins(g, job, stock)
    loads.solve_turn(g, job, turn)
    shaft_choice.bore_input(g, job, stock)
    if service.predicts:
        sliding.prepare(running.mesh, g, job, service)
        if math.isnan(expected):
            expected = operating_point.guess_temperature(running, g, job, s)
    g.viscosity = operating_point.life_viscosity(job, service, expected)
    _build(g, job, turn, bench.pen, stock)
    operating_point.settle(running, g, job, s, bench.wanted.backdrive_efficiency > 0.0)
    return not _judge_lives(g, job, stock, operating_point.life_viscosity(job, service, g.hottest))


@routine
def _exists(g: Record) -> bool:
    return math.isfinite(g.ring_radius + g.disc_thickness + g.shaft_radius)


@routine
def _finish(bench: Record, job: Record, stock: Stock, s: Service) -> None:
    """The results and verdicts that choose no part."""
    g, running, wanted = bench.gearbox, bench.running, bench.wanted
    operating_point.judge(running, g, job, s)
    if g.at_load.stiffness > 0.0 and (wanted.torsional_stiffness or wanted.backlash):
        _find_twist(g, job)
    if wanted.no_load_torque or job.printed:
        operating_point.idle(running, g, job, s)
    if wanted.starting_torque or wanted.backdrive_torque or len(stock.motor_curve):
        operating_point.start_from_rest(running, g, job, s)
    if job.printed:
        printed_layout.add_drag(g, job, bench.turn, stock)
    if len(stock.motor_curve):
        _judge_motor(g, stock.motor_curve)


@kernel
def score_gearboxes(
    rows: Any, given: Floats, wanted: Any, values: Floats, margins: Floats,
    jobs: Any, tables: Stock, lubricant: Service, benches: Any, fields: Floats,
) -> None:  # fmt: skip
    """From these `rows` of `GIVEN`, write the `wanted` fields and each criterion's margin.

    `jobs` holds a record for each layout. `benches` holds one `BENCH`, and `fields` is its gearbox
    seen as a plain row. A whole record for each design would not stay in the processor's cache.
    """
    stock, s, bench = by_reference(tables), by_reference(lubricant), benches[0]
    for field in range(len(fields)):
        fields[field] = 0.0
    for column in range(len(wanted)):
        fields[wanted[column]] = 1.0
    bench.wanted = bench.gearbox
    g, ambient = bench.gearbox, s.records[0].ambient
    for row in rows:
        expected = math.nan
        for _ in range(_HEAT_ROUNDS):
            for field in range(len(fields)):
                fields[field] = 0.0
            for column in range(len(GIVEN)):
                fields[GIVEN[column]] = given[row, column]
            if _size(bench, jobs[int(g.layout)], stock, s, expected):
                break
            expected = ambient + _HEAT_MARGIN * (g.hottest - ambient)
        if _exists(g):
            _finish(bench, jobs[int(g.layout)], stock, s)
        for column in range(len(wanted)):
            values[row, column] = fields[wanted[column]]
        for column in range(len(_MARGINS)):
            applies = fields[_REQUIRED[column]] > 0.0
            margin = min(max(fields[_MARGINS[column]], WORST_MARGIN), 1.0)
            margins[row, column] = margin if applies else 1.0
