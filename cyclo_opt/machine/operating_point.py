"""Loss, temperature and viscosity solved together, and the quantities that follow from them."""

import math
from typing import Any

from cyclo_opt.jit import kernel, routine
from cyclo_opt.jit.records import Record, by_reference, record
from cyclo_opt.machine import losses, sliding
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.service import Service
from cyclo_opt.machine.stock import make_stand_in_bearing
from cyclo_opt.mechanics.bearing_life import viscosity_between

_FIRST_RISE = 25.0  # K, where the search for a steady temperature starts
_EXACT, _ROUGH, _MOST_STEPS = 2e-4, 0.1, 20  # two tolerances on the logarithm of the rise
_SPECIFIC_HEAT = 0.45  # J/(g·K): steel's, which is about the least of the materials'
_GUESS_MARGIN = 1.35  # on the guessed rise, for the bearings and seals that are still to come
_STARTING_SHARE = 0.05  # of the continuous torque, at which the friction from rest is taken

# Scratch space, for one design at a time
RUNNING = record(mesh=sliding.MESH, point=losses.POINT)


@routine
def conductance(g: Record, service: Record) -> float:
    """W/K from the inside of the case to its surroundings."""
    surface = 1.0 / (service.air + service.frame) + service.wall * g.case.wall
    return g.case.area / surface + service.mount


@routine
def _heat(point: Record, mesh: Record, g: Record, job: Record, s: Service, in_cycle: bool) -> float:
    """Watts at the point's temperature: at its own load, or as a mean over the cycle."""
    mean = 0.0
    for step in range(len(s.cycle) if in_cycle else 1):
        if in_cycle:
            point.torque, point.speed = s.cycle[step, 0], s.cycle[step, 1]
        losses.run_at(point, mesh, g, job, s.records[0], s.bearings)
        mean += losses.watts(point, g) * (s.cycle[step, 2] if in_cycle else 1.0)
    return mean


@routine
def _warm_up(
    point: Record, mesh: Record, g: Record, job: Record, s: Service, in_cycle: bool, roughly: bool
) -> float:
    """Leave the point at its steady temperature, and return the watts that it loses there.

    It is the secant method on the logarithm of the rise, in which the balance is nearly straight.
    """
    service = s.records[0]
    cooling, rise = conductance(g, service), math.log(_FIRST_RISE)
    heat = last_rise = last_error = 0.0
    for step in range(_MOST_STEPS):
        point.temperature = service.ambient + math.exp(rise)
        heat = _heat(point, mesh, g, job, s, in_cycle)
        error = rise - math.log(max(heat / cooling, 1e-9))
        if not (abs(error) > _EXACT and service.predicts):
            break
        slope = max((error - last_error) / (rise - last_rise), 0.25) if step else 1.0
        last_rise, last_error = rise, error
        rise -= error / slope
        if roughly and step and abs(error) < _ROUGH:  # this step has made up most of the rest
            heat = cooling * math.exp(rise)
            break
    point.temperature = service.ambient + heat / cooling
    return heat


@routine
def _through_cycle(point: Record, mesh: Record, g: Record, job: Record, s: Service) -> float:
    """Set the cycle's efficiency, and return the most that the temperature can reach in it.

    That is the mean's, and on top of it what all the loss above the mean would add if it came in
    one piece; but no more than the hardest step would reach if it lasted.
    """
    service = s.records[0]
    mean = _warm_up(point, mesh, g, job, s, in_cycle=True, roughly=False)
    supplied = delivered = excess = hardest = 0.0
    for step in range(len(s.cycle)):
        point.torque, point.speed, share = s.cycle[step, 0], s.cycle[step, 1], s.cycle[step, 2]
        losses.run_at(point, mesh, g, job, service, s.bearings)
        turns, at_input = share * point.speed, point.input_torque * g.reduction
        supplied += turns * (max(at_input, 0.0) + max(-point.torque, 0.0))
        delivered += turns * (max(-at_input, 0.0) + max(point.torque, 0.0))
        above = losses.watts(point, g) - mean
        excess, hardest = excess + share * max(above, 0.0), max(hardest, above)
    g.cycle_efficiency = delivered / supplied if mean == mean else math.nan
    stored = excess * service.cycle_duration / (_SPECIFIC_HEAT * g.total_mass)
    return point.temperature + min(stored, hardest / conductance(g, service))


@routine
def begin(g: Record) -> None:
    """Keep the stage's own results."""
    stage = g.stage
    stage.efficiency, stage.backdrive_efficiency = g.efficiency, g.backdrive_efficiency
    stage.loss_rollers, stage.loss_pins = g.loss_rollers, g.loss_pins
    stage.loss_bearing, stage.input_torque = g.loss_bearing, g.input_torque
    g.loss_other = g.power_loss = g.temperature = g.hottest = math.nan
    g.no_load_torque = g.backdrive_torque = g.cycle_efficiency = g.starting_torque = math.nan


@routine
def guess_temperature(running: Record, g: Record, job: Record, s: Service) -> float:
    """Before any part is chosen. It leaves stand-ins in `g`."""
    point, mesh, service = running.point, running.mesh, s.records[0]
    # A light bearing that fills the bore, in a drum that clears the rollers
    bore, radius = 2.0 * g.shaft_radius, 1.2 * (g.ring_radius + g.Rr) + 4.0
    make_stand_in_bearing(g.eccentric.bearing, 0.7 * bore, bore, g.disc_thickness)
    g.eccentric.speed = g.speed
    g.case.area = 2.0 * math.pi * radius * (radius + g.stack_length + 0.3 * radius)
    point.torque, point.speed = job.torque, g.speed / g.reduction
    _warm_up(point, mesh, g, job, s, in_cycle=False, roughly=True)
    return service.ambient + _GUESS_MARGIN * (point.temperature - service.ambient)


@routine
def settle(running: Record, g: Record, job: Record, s: Service, backwards: bool) -> None:
    """The results at the continuous load, and `hottest`. The parts must be chosen and drawn.

    A predicted efficiency of being driven `backwards` is found only if it is asked for.
    """
    point, mesh, service = running.point, running.mesh, s.records[0]
    point.torque, point.speed = job.torque, g.speed / g.reduction
    g.power_loss = _warm_up(point, mesh, g, job, s, in_cycle=False, roughly=False)
    g.temperature = g.hottest = point.temperature
    g.loss_other, g.cycle_efficiency = 0.0 * g.efficiency, g.efficiency
    if service.predicts or job.ring_output:
        _take_efficiency(point, g, job)
        g.backdrive_efficiency = math.nan
        if backwards or not service.predicts:
            point.torque = -job.torque
            losses.run_at(point, mesh, g, job, service, s.bearings)
            g.backdrive_efficiency = -point.input_torque * g.reduction / job.torque
    if len(s.cycle):
        in_cycle = _through_cycle(point, mesh, g, job, s)
        g.hottest = g.hottest if in_cycle < g.hottest else in_cycle


@routine
def _take_efficiency(point: Record, g: Record, job: Record) -> None:
    """In place of the stage's own, from the point at the continuous load."""
    at_input = point.input_torque
    g.input_torque, g.efficiency = 0.001 * at_input, job.torque / (g.reduction * at_input)
    g.loss_rollers, g.loss_pins = point.rollers / at_input, point.pins / at_input
    g.loss_bearing, g.cycle_efficiency = point.eccentric_bearings / at_input, g.efficiency
    others = point.input_bearings + point.output_bearings + point.seals + point.churning
    g.loss_other = (others + point.typed_drag) / at_input


@routine
def life_viscosity(job: Record, service: Record, temperature: float) -> float:
    """What the bearings' life is judged at, in a gearbox at this temperature."""
    if not service.predicts:
        return float(job.viscosity)
    if service.life_temperature == service.life_temperature:
        temperature = service.life_temperature
    # A drive that jams has no temperature, and its parts are sized as at the limit.
    known = min(temperature, losses.HOTTEST) if temperature == temperature else job.max_temperature
    return viscosity_between(service.life_cool, service.life_hot, known)


@routine
def judge(running: Record, g: Record, job: Record, s: Service) -> None:
    """After `settle`: the lines of efficiency, heat and lubrication."""
    mesh, service = running.mesh, s.records[0]
    if service.predicts:
        # The margin is a share of the rise that is allowed, as 0 °C is no natural zero.
        line, room = g.lines.temperature, max(job.max_temperature - service.ambient, 1e-9)
        at_most(line, g.hottest - service.ambient, room, 1.0)
        line.value, line.limit = g.hottest, job.max_temperature
        # Locking is judged from rest, where neither the load nor the oil matters.
        backwards = g.lines.backdrive_efficiency
        if backwards.margin > 0.0 and g.backdrive_efficiency > 0.0:
            backwards.value = g.backdrive_efficiency
        if not service.flooding:
            at_least(g.lines.dry_running, 2.0 - mesh.rollers.scuffs - mesh.pins.scuffs, 2.0)
    elif g.lines.backdrive_efficiency.required:
        at_least(g.lines.backdrive_efficiency, g.backdrive_efficiency, 0.0)
    at_least(g.lines.efficiency, g.efficiency, 0.0)


@routine
def idle(running: Record, g: Record, job: Record, s: Service) -> None:
    """The no-load torque, at a steady temperature of its own."""
    point, service = running.point, s.records[0]
    g.no_load_torque = 0.001 * service.drag
    if service.predicts and not service.drag >= 0.0:
        point.torque, point.speed = 0.0, g.speed / g.reduction
        _warm_up(point, running.mesh, g, job, s, in_cycle=False, roughly=False)
        g.no_load_torque = 0.001 * point.input_torque


@routine
def start_from_rest(running: Record, g: Record, job: Record, s: Service) -> None:
    """The torques that start it: on the input against the load, and on the output against none."""
    point, mesh, service = running.point, running.mesh, s.records[0]
    input_drag, output_drag = service.drag, 0.0
    if service.predicts:
        point.torque, point.speed, point.temperature = 0.0, 0.0, service.ambient
        losses.run_at(point, mesh, g, job, service, s.bearings)
        input_drag, output_drag = point.input_drag, point.output_drag
        point.torque = job.torque
        losses.run_at(point, mesh, g, job, service, s.bearings)
        g.starting_torque = 0.001 * point.input_torque
    trial = -_STARTING_SHARE * job.torque
    gain = losses.through_discs(point, mesh, g, job, service, s.bearings, trial, 0.0) / trial
    starts = gain > 0.0 and g.stage.backdrive_efficiency > 0.0
    g.backdrive_torque = 0.001 * (output_drag + input_drag / gain) if starts else math.nan


@kernel
def run_points(gearboxes: Any, jobs: Any, lubricant: Service, scratch: Any, points: Any) -> None:
    """Complete a row of `points` for each scored gearbox. A NaN temperature is the steady one."""
    s = by_reference(lubricant)
    service, mesh = s.records[0], scratch[0].mesh
    for row in range(len(gearboxes)):
        g = gearboxes[row]
        job = jobs[int(g.layout)]
        sliding.prepare(mesh, g, job, service)
        for point in points[row]:
            if point.temperature == point.temperature:
                losses.run_at(point, mesh, g, job, service, s.bearings)
            else:
                _warm_up(point, mesh, g, job, s, in_cycle=False, roughly=False)
