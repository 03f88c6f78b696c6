"""Judges the discs and their contacts (Amarasekara 2021, §3.6 to §3.8)."""

import math

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid import geometry, true_outline, webs
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import strength
from cyclo_opt.machine.choices import INTEGRAL, ON_BEARINGS, PIN_ON_BEARINGS
from cyclo_opt.machine.lines import at_least, at_most
from cyclo_opt.machine.springs import contact_modulus
from cyclo_opt.machine.stock import SAME_SIZE, Stock
from cyclo_opt.mechanics import hardening
from cyclo_opt.mechanics.fatigue import LEAST_SAFETY
from cyclo_opt.mechanics.hertz import EQUIVALENT_STRESS_RATIO, hertz_pressure

# Assumed
_FLATNESS = 0.025  # the least thickness over the ring radius at which a disc can be ground flat
LEAST_GAP = 0.2  # mm: a shim of 0.1 and its play
_DEEPEST_CASE = 2.0  # mm that carburising reaches
_CORE_SHARE = 0.25  # of a wall that each of its two hardened cases may take
_WORTH_TURNING = 0.5  # the gain in a sound wall for which the holes leave their usual phase
# For turned holes. Without it, the formula was up to 25% below finite elements on 14 discs.
_TURNED_ALLOWANCE = 1.6
# Of the largest lightening holes, the sizes to try
_LIGHTENING_STEPS = (1.0, 0.8, 0.6, 0.4, 0.0)


@routine
def _turn_holes(g: Record, job: Record, R: float) -> None:
    """The first hole faces a root, unless the best phase saves the wall or makes it much thicker.

    `root_wall` is the wall as cut that a hole under a root has, and `rim_wall` the true one.
    """
    cut = g.Rr + g.equidistant + g.hole_radius + g.hole_clearance
    g.root_wall = g.rim_wall = R - g.eccentricity - g.Rpo - cut
    g.hole_phase = 0.0
    if not (math.isfinite(g.root_wall) and g.eccentricity * (g.ratio + 1.0) < R):
        return
    is_thin, worth = g.root_wall < job.min_wall - SAME_SIZE, (1.0 + _WORTH_TURNING) * g.root_wall
    phase, root = true_outline.best_hole_phase(g.ratio, g.output_pins, g.discs), R - g.eccentricity
    # No phase gains more than a lobe's height, or takes a hole farther than this from the root.
    to_root = math.sqrt((root - g.Rpo) ** 2 + root * g.Rpo * phase * phase)
    if is_thin or min(g.root_wall + 2.0 * g.eccentricity, to_root - cut) > worth:
        wall = true_outline.depth_below_path(g.ratio, R, g.eccentricity, g.Rpo, phase) - cut
        if is_thin or wall > worth:
            g.hole_phase, g.rim_wall = phase, wall


@routine
def judge_geometry(g: Record, job: Record) -> None:
    """True gaps, the sharpest corner and thinnest wall as cut, and whether the drive turns."""
    lines, z, R = g.lines, g.ratio, g.ring_radius - g.radial_shift
    _turn_holes(g, job, R)
    between = geometry.gap_on_circle(g.ring_radius, g.Rr, math.sin(math.pi / (z + 1.0)))
    at_least(lines.margin_rollers, between, 0.0)
    if math.isfinite(g.margin_housing):
        at_least(lines.margin_housing, g.margin_housing, 0.0)
    at_least(lines.margin_holes, g.web, 0.0)
    at_least(lines.margin_profile, g.margin_profile + g.rim_wall - g.root_wall, 0.0)
    at_least(lines.margin_shaft, g.margin_bore + g.eccentricity, 0.0)
    at_least(lines.margin_bore, g.margin_bore, 0.0)
    K = g.eccentricity * (z + 1.0) / R
    sharpest = (geometry.min_curvature_radius(z, K, R) if K < 1.0 else 0.0) - g.Rr - g.equidistant
    at_least(lines.profile_curvature_radius, sharpest, job.min_profile_radius)
    wall = min(min(g.rim_wall, g.margin_bore - g.hole_clearance), g.web - 2.0 * g.hole_clearance)
    at_least(lines.wall_thickness, wall, job.min_wall)
    at_least(lines.disc_flatness, g.disc_thickness, _FLATNESS * g.ring_radius)
    at_least(lines.disc_spacer, job.disc_gap, LEAST_GAP)
    at_least(lines.efficiency, g.efficiency, 0.0)
    if job.must_backdrive:
        at_least(lines.backdrive_efficiency, g.backdrive_efficiency, 0.0)


@routine
def _cycles_to_failure(pressure: float, woehler: Floats) -> float:
    """`woehler` has a row of pressure and log cycles for each point, the highest pressure first."""
    if not pressure <= woehler[0, 0]:
        return 1.0 if pressure == pressure else math.nan
    for point in range(1, len(woehler)):
        if pressure > woehler[point, 0]:
            along = (woehler[point - 1, 0] - pressure) / (woehler[point - 1, 0] - woehler[point, 0])
            return math.exp((1.0 - along) * woehler[point - 1, 1] + along * woehler[point, 1])
    return math.inf


@routine
def _bearable(cycles: float, woehler: Floats) -> float:
    """The pressure under which a contact lasts this long."""
    log_cycles = math.log(max(cycles, 1.0))
    for point in range(1, len(woehler)):
        if log_cycles < woehler[point, 1]:
            along = (woehler[point, 1] - log_cycles) / (woehler[point, 1] - woehler[point - 1, 1])
            return woehler[point, 0] + min(along, 1.0) * (woehler[point - 1, 0] - woehler[point, 0])
    return woehler[-1, 0]


@routine
def _pressure(hertz: float, force: float, length: float, thickness: float, radius: float) -> float:
    """Over a contact of this length. However soft the parts, it is no wider than the pin."""
    widest = 2.0 * force / (math.pi * length * radius)
    narrow = hertz * math.sqrt(thickness / length)
    return widest if narrow < widest else narrow


@routine
def contact_lengths(g: Record) -> tuple[float, float]:
    """At the ring pins and at the output pins. Bearings may be narrower than the disc."""
    at_rollers = at_pins = g.disc_thickness
    if g.roller_type == ON_BEARINGS:
        at_rollers = min(at_rollers, g.rollers.stacked * g.rollers.seat.bearing.B)
    if g.pin_type == PIN_ON_BEARINGS:
        at_pins = min(at_pins, g.pins.stacked * g.pins.seat.bearing.B)
    return at_rollers, at_pins


@routine
def softer_ring(g: Record, job: Record) -> float:
    """The Wöhler curve is for the weakest of disc, pins and rollers; teeth may be softer."""
    weakest = min(
        job.disc.contact_strength, job.pins.contact_strength, job.rollers.contact_strength
    )
    return max(weakest / job.case.contact_strength, 1.0) if g.roller_type == INTEGRAL else 1.0


@routine
def _pressures(g: Record, job: Record, factors: Record, share: float) -> tuple[float, float]:
    """At the ring pins and at the output pins, under this share of the continuous torque."""
    h, root = g.disc_thickness, math.sqrt(share)
    at_rollers, at_pins = contact_lengths(g)
    roller = share * factors.roller_force * g.roller_force
    pin = share * factors.pin_force * g.pin_force
    at_lobe = root * factors.roller_pressure * g.roller_pressure
    if job.disc.is_plastic:
        # A sharp corner flattens, and then bears no worse than the greatest force would on it.
        radius = 1.0 / (1.0 / g.Rr + 1.0 / (true_outline.BEDDED_RADIUS * g.eccentricity))
        ring = job.case if g.roller_type == INTEGRAL else job.rollers
        bedded = hertz_pressure(roller, radius, h, contact_modulus(job.disc, ring))
        at_lobe = bedded if bedded < at_lobe else at_lobe
    return (
        _pressure(at_lobe, roller, at_rollers, h, g.Rr),
        _pressure(root * factors.pin_pressure * g.pin_pressure, pin, at_pins, h, g.Rpin),
    )


@routine
def _case_depth(
    material: Record, job: Record, pressure: float, force: float, length: float
) -> float:
    if not material.is_case_hardened:
        return 0.0
    half_width = 2.0 * force / (math.pi * length * pressure)
    return hardening.case_depth(pressure, half_width, material.yield_strength / job.safety_factor)


@routine
def _judge_hardening(g: Record, job: Record, ring: Record) -> None:
    """The case that each contact needs must leave a core in the thinnest wall that it is in."""
    rollers, pins, h = g.rollers, g.pins, g.disc_thickness
    rollers.case_depth = _case_depth(ring, job, rollers.pressure, rollers.force, h)
    pins.case_depth = _case_depth(job.pins, job, pins.pressure, pins.force, h)
    g.disc_case_depth = max(
        _case_depth(job.disc, job, rollers.pressure, rollers.force, h),
        _case_depth(job.disc, job, pins.pressure, pins.force, h),
    )
    worst = 0.0
    for depth, wall in (
        (g.disc_case_depth, min(g.lines.wall_thickness.value, h)),
        (rollers.case_depth, g.Rr - rollers.core or 2.0 * g.Rr),
        (pins.case_depth, g.Rpin - pins.core or 2.0 * g.Rpin),
    ):
        limit = min(_DEEPEST_CASE, max(_CORE_SHARE * wall, 1e-9))
        if not depth / limit <= worst:
            worst = depth / limit
            at_most(g.lines.case_depth, depth, limit, 1.0)


@routine
def judge_contacts(g: Record, job: Record, stock: Stock) -> None:
    """Statically at the peak torque, and in fatigue over the duty."""
    lines, factor, ratio = g.lines, job.safety_factor, EQUIVALENT_STRESS_RATIO
    ring = job.case if g.roller_type == INTEGRAL else job.rollers
    at_ring = min(job.disc.contact_strength, ring.contact_strength)
    at_holes = min(job.disc.contact_strength, job.pins.contact_strength)
    roller, pin = g.rollers.pressure, g.pins.pressure = _pressures(
        g, job, g.at_peak, job.peak_share
    )
    at_most(lines.roller_pressure, roller, at_ring / ratio, factor)
    at_most(lines.roller_equivalent_stress, ratio * roller, at_ring, factor)
    at_most(lines.pin_pressure, pin, at_holes / ratio, factor)
    at_most(lines.pin_equivalent_stress, ratio * pin, at_holes, factor)
    # Pressure goes as one over the root of the thickness, and as the root of the torque.
    used = pin / at_holes if pin / at_holes > roller / at_ring else roller / at_ring
    at_least(
        lines.disc_thickness, g.disc_thickness, g.disc_thickness * (ratio * used * factor) ** 2
    )
    _judge_hardening(g, job, ring)

    roller, pin = _pressures(g, job, g.at_load, 1.0)
    roller *= softer_ring(g, job)
    pressure, damage, steps = pin if pin > roller else roller, 0.0, stock.contact_steps
    for step in range(len(steps)):
        here = pressure * math.sqrt(steps[step, 0])
        met = (steps[step, 1] or 60.0 * job.life * g.speed / g.reduction) * (g.ratio + 1.0)
        if step == 0:
            g.fatigue_pressure_share = here / _bearable(met, stock.woehler)
        cycles = _cycles_to_failure(here, stock.woehler)
        if cycles == math.inf:
            break
        damage += met / cycles
    at_most(lines.fatigue_damage, damage, 1.0, 1.0)


@routine
def _judge_webs(g: Record, job: Record, gain: float) -> float:
    """The load runs round the disc once in each turn of the input, so the stress is reversed.

    The formula has a hole under a root. A wall that is thicker by `gain` counts as a larger ring's.
    """
    factors, R = g.at_load, g.ring_radius + gain
    K = (1.0 - g.xmod) * g.ring_radius / R
    tension = webs.web_stress(
        max(factors.pin_force, g.at_peak.pin_force) * g.pin_force,
        max(factors.roller_force, g.at_peak.roller_force) * g.roller_force,
        g.eccentric.crest, g.disc_thickness, g.ratio, K, R, g.Rr, g.shaft_radius,
        g.output_pins, g.Rpo, g.hole_radius + g.hole_clearance, 0.5 * g.light_diameter,
        g.light_circle,
    )  # fmt: skip
    tension *= _TURNED_ALLOWANCE if gain else 1.0
    if not g.lines.wall_thickness.value > 0.0:
        tension = math.nan
    miss = at_most(
        g.lines.disc_web, g.peak_scale * tension, job.disc.yield_strength, job.safety_factor
    )
    limit = job.disc.flat_gain * strength.edge_limit(job.disc)
    return miss + at_most(g.lines.disc_web_fatigue, g.fast_fatigue * tension, limit, LEAST_SAFETY)


@routine
def lighten_discs(g: Record, job: Record) -> None:
    """The largest holes that the webs bear, in steps of 0.5 mm, and the webs' verdicts."""
    radius = 0.0
    if job.lighten or g.held_lightening > 0.0:
        hole = g.hole_radius + g.hole_clearance
        radius, circle = webs.lightening_holes(
            g.shaft_radius, g.output_pins, g.Rpo, hole, job.min_wall
        )
        g.light_circle = math.floor(20.0 * circle + 0.5) / 20.0 if radius > 0.0 else 0.0
    for share in _LIGHTENING_STEPS:
        g.light_diameter = math.floor(4.0 * share * radius) / 2.0 if radius > 0.0 else 0.0
        if g.held_lightening >= 0.0:
            g.light_diameter = min(g.light_diameter, g.held_lightening)
        if not _judge_webs(g, job, 0.0):
            return
        if g.held_lightening >= 0.0 or not g.light_diameter:
            break
    if g.hole_phase and not g.light_diameter:
        bound = g.lines.disc_web.value
        _judge_webs(g, job, g.rim_wall - g.root_wall)
        if g.lines.disc_web.value > bound:
            _judge_webs(g, job, 0.0)
