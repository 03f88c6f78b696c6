"""One gearbox as the elastic model takes it, and the estimate of how it shares the load."""

from cyclo_opt.contact.clearance import Errors, needed_clearance
from cyclo_opt.contact.estimates import Gearing, peak_factors, set_up
from cyclo_opt.contact.supports import Pins, Rollers, Shaft, Supports
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.choices import FLANGE_LAYOUT, INTEGRAL, ON_BEARINGS, PIN_ON_BEARINGS
from cyclo_opt.machine.shafts import hollow_of, material_of
from cyclo_opt.mechanics import springs
from cyclo_opt.mechanics.springs import Bar

# Each bearing is taken as linear up to this share of its static rating, whatever its load. Springs
# that stiffened with the load could turn a fail into a pass.
_LINEAR_UP_TO = 0.2
_STAND_IN_RATING = 8.0  # N for each mm² of D·B, as of a light ball bearing


@routine
def _compliance(bearing: Record) -> float:
    rating = bearing.C0 if bearing.C0 > 0.0 else _STAND_IN_RATING * bearing.D * bearing.B
    rings = bearing.has_inner_ring + bearing.has_outer_ring
    return springs.bearing_compliance(
        bearing.is_ball, rings, bearing.d, bearing.D, bearing.B, rating, _LINEAR_UP_TO * rating
    )


@routine
def _shaft(shaft: Record, bar: Bar, softer: float) -> Shaft:
    inner, outer = shaft.inner, shaft.outer
    return Shaft(
        bar,
        inner.at,
        softer * _compliance(inner.bearing),
        outer.at,
        softer * _compliance(outer.bearing),
    )


@routine
def _rollers(g: Record, job: Record) -> Rollers:
    ring = job.case if g.roller_type == INTEGRAL else job.rollers
    seat = springs.groove_compliance(
        g.Rr, g.disc_thickness, ring.youngs_modulus, job.case.youngs_modulus
    )
    if g.roller_type == ON_BEARINGS:
        seat += _compliance(g.rollers.seat.bearing) / g.rollers.stacked
    spans = g.case.ring_bore > g.ring_radius + g.Rr
    bar = springs.round_bar(2.0 * g.rollers.core, 0.0, ring.youngs_modulus)
    return Rollers(seat, bar, g.stack_length if spans else 0.0)


@routine
def supports_of(g: Record, job: Record) -> Supports:
    """The springs of a gearbox whose parts are chosen."""
    flat = g.layout == FLANGE_LAYOUT
    pin, steel, core = job.pins.youngs_modulus, job.shafts.youngs_modulus, g.pins.core
    seat = springs.seat_depth(core, pin, job.carrier.youngs_modulus if flat else steel)
    bar = springs.round_bar(2.0 * core, 0.0, pin)
    if g.pin_type == PIN_ON_BEARINGS:
        # The bearings give way as a bar does in shear: by the force, wherever it acts.
        given = _compliance(g.pins.seat.bearing) / (g.pins.stacked * (g.stack_length + seat))
        bar = Bar(bar.bending, bar.shear + given)
    hollow = min(hollow_of(g.input, job), 0.95 * g.input.diameter)
    input_bar = springs.round_bar(
        g.input.diameter, hollow, material_of(g.input, g, job).youngs_modulus
    )
    output_bar = Bar(0.0, 0.0)
    if not flat:
        hollow = min(job.hollow_bore, 0.95 * g.output.diameter)
        output_bar = springs.round_bar(g.output.diameter, hollow, steel)
    # One crossed-roller bearing stands for two supports, each half as stiff.
    softer = 2.0 if flat and g.main.bearing.is_crossed else 1.0
    return Supports(
        Pins(bar, seat, g.stack_length if flat else 0.0),
        _rollers(g, job),
        _compliance(g.eccentric.bearing),
        _shaft(g.input, input_bar, 1.0),
        _shaft(g.output, output_bar, softer),
        g.output.inner_end,
        1.0 if flat else 0.0,
    )


@routine
def contact_modulus(one: Record, other: Record) -> float:
    give = (1.0 - one.poisson_ratio**2) / one.youngs_modulus
    return 1.0 / (give + (1.0 - other.poisson_ratio**2) / other.youngs_modulus)


@routine
def _errors(job: Record) -> Errors:
    e = job.errors
    return Errors(
        e.roller_radius, e.roller_position, e.pin_radius, e.hole_radius, e.hole_position,
        e.profile, e.eccentricity,
    )  # fmt: skip


@routine
def set_clearance(g: Record, job: Record) -> None:
    """The job's own, or else what its manufacturing errors need."""
    g.equidistant, g.radial_shift = job.equidistant, job.radial_shift
    g.hole_clearance = job.hole_clearance
    if job.finds_clearance:
        room = g.margin_undercut + job.min_profile_radius
        g.equidistant, g.radial_shift, g.hole_clearance = needed_clearance(
            _errors(job), g.ratio, g.output_pins, g.discs, 1.0 - g.xmod, room
        )


@routine
def share_equally(g: Record, factors: Record) -> None:
    share = 1.0 / g.discs
    factors.first_share, factors.second_share = share, share * (g.discs > 1.0)
    factors.third_share = share * (g.discs > 2.0)
    factors.roller_force = factors.roller_pressure = factors.bearing_force = 1.0
    factors.pin_force = factors.pin_pressure = factors.pin_bending = 1.0


@routine
def estimate_sharing(g: Record, job: Record, turn: Record, supports: Supports) -> None:
    """At the continuous and at the peak torque."""
    ring = job.case if g.roller_type == INTEGRAL else job.rollers
    gearing = Gearing(
        g.ratio, g.output_pins, g.discs, g.disc_thickness, job.disc_gap, g.Rp, g.Rr, g.Rpo,
        1.0 - g.xmod, contact_modulus(job.disc, ring), contact_modulus(job.disc, job.pins),
        g.equidistant, g.radial_shift, g.hole_clearance,
    )  # fmt: skip
    setting = set_up(gearing, supports, _errors(job), turn.estimate)
    for at_peak in range(2 if job.peak_share > 1.0 else 1):
        out, torque = (g.at_peak, job.peak_share * g.torque) if at_peak else (g.at_load, g.torque)
        found = peak_factors(gearing, supports, setting, torque, turn.estimate)
        if abs(found.shares[0] + found.shares[1] + found.shares[2] - 1.0) < 0.01:
            out.first_share, out.second_share, out.third_share = found.shares
        out.roller_force, out.roller_pressure = found.roller_force, found.roller_pressure
        out.pin_force, out.pin_pressure = found.pin_force, found.pin_pressure
        out.pin_bending, out.bearing_force = found.pin_bending, found.bearing_force
        out.stiffness, out.backlash = found.stiffness, found.backlash
        g.at_peak = out
    factors = g.at_load
    g.disc_share = max(factors.first_share, factors.second_share, factors.third_share)
    # Under the peak torque, the worst disc may take more than its share of the continuous one.
    g.peak_scale = job.peak_share * max(1.0, g.at_peak.bearing_force / (g.discs * g.disc_share))
