"""The jitted evaluator.

It works on blocks of designs. Every innermost loop runs across a block's designs, so the
processor's vector units score several at once, and no sum depends on how designs are grouped.
`d` is one design in the `block`; `rings` holds a further block of sums for each ring phase.
"""

import math
from typing import Any

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid import equilibrium, geometry, losses
from cyclo_opt.cycloid.constants import Constants
from cyclo_opt.cycloid.inertia import inertias
from cyclo_opt.cycloid.phases import Phases, unpacked
from cyclo_opt.jit import formula, kernel
from cyclo_opt.jit.lanes import LANES, block_type, lane, larger, smaller
from cyclo_opt.jit.records import local_copy
from cyclo_opt.mechanics import beams, hertz
from cyclo_opt.quantities import ROWS, VARIABLES

_PEAK_HALVINGS, _VECTOR = 20, 8
_ROW_COUNT, _VARIABLE_COUNT = len(ROWS), len(VARIABLES)

_WORKING_ROWS = """
    K p q S over_S undefined peak_S guess low high low_error high_error mu_roller mu_pin
    ring_x ring_y relief per_moment roller_load roller_slip pin_load bearing_load least_moment
    result torque pin_moment last_lever thickness Rs roller_constant pin_constant
"""
_RING_ROWS = "normal_x normal_y slip_x slip_y slip load share sharpness scale"


# The results come first, so that they can be copied out as plain rows.
DESIGN_BLOCK = block_type([*ROWS, *_WORKING_ROWS.split()])
RING_BLOCK = block_type(_RING_ROWS.split())


@formula
def _shape(block: Any, n: int, c: Constants) -> None:
    """Everything that follows from the geometry alone."""
    for j in range(n):
        d = lane(block, j)
        Rr, Rpin, Rpo = d.Rr, d.Rpin, d.Rpo
        K, R, e, Rh = geometry.dimensions(c.z, d.Rp, Rpin, d.xmod)
        d.K, d.ring_radius, d.eccentricity, d.hole_radius = K, R, e, Rh
        d.outer_diameter = 2.0 * (R + Rr)
        d.p, d.q = geometry.curvature_terms(c.z, K, R, Rr)
        d.margin_rollers, d.margin_housing, d.margin_undercut = geometry.ring_margins(
            R, Rr, geometry.min_curvature_radius(c.z, K, R),
            c.sin_roller_pitch, c.housing_radius, c.min_profile_radius,
        )  # fmt: skip
        d.margin_holes, profile, d.margin_shaft, bore = geometry.hole_margins(
            R, Rr, e, Rpo, Rh, d.Rs, c.sin_pin_pitch
        )
        d.margin_profile, d.margin_bore = profile, bore
        d.web = geometry.gap_on_circle(Rpo, Rh, c.sin_half_pin_pitch)
        d.wall_thickness = smaller(smaller(profile, bore), d.web)
        d.equivalent_inertia, d.reflected_inertia, d.disc_mass = inertias(
            c, d.thickness, d.Rs, K, R, e, Rr, Rpin, Rpo, Rh
        )


@formula
def _sum_rollers(block: Any, n: int, sums: Any, rollers: Floats, loaded: int) -> None:
    """Sums over the loaded rollers at one ring phase, and the two extremes that peaks need."""
    for j in range(n):
        ring = lane(sums, j)
        ring.normal_x = ring.normal_y = ring.slip_x = ring.slip_y = 0.0
        ring.slip = ring.load = ring.share = 0.0
        ring.sharpness = math.inf
    for roller in range(loaded):
        cos_a, sin_a = rollers[roller, 0], rollers[roller, 1]
        over_sin = 1.0 / sin_a
        # The slow root and division have a loop to themselves, where they overlap best.
        for j in range(n):
            d = lane(block, j)
            d.S = geometry.pitch_distance(d.K, cos_a)
            d.over_S = 1.0 / d.S
        for j in range(n):
            d, ring = lane(block, j), lane(sums, j)
            S, over_S = d.S, d.over_S
            w, x, y, arm = equilibrium.roller_contact(
                d.K, d.ring_radius, d.Rr, cos_a, sin_a, S, over_S
            )
            sense = math.copysign(1.0, arm)
            ring.normal_x += x
            ring.normal_y += y
            ring.slip_x += sense * x
            ring.slip_y += sense * y
            ring.slip += w * abs(arm)
            ring.load += w
            ring.share = larger(ring.share, w)
            # Req/(Rr·w): least where the pressure is greatest
            sharpness = (S - d.p + d.q * over_S * over_S) * over_sin
            ring.sharpness = smaller(ring.sharpness, sharpness)


@formula
def _balance(block: Any, n: int, c: Constants, rings: Any, pins: Floats, direction: float) -> None:
    """Equilibrium at every phase, with the friction that the torque `guess` gives."""
    sign = direction if c.method == losses.EQUILIBRIUM else 0.0
    mu_bearing = sign * c.mu_bearing
    for j in range(n):
        d = lane(block, j)
        d.mu_roller = losses.varying_part(c.roller_law, d.guess) + d.roller_constant
        d.mu_pin = losses.varying_part(c.pin_law, d.guess) + d.pin_constant
        d.roller_load = d.roller_slip = d.pin_load = d.bearing_load = 0.0
        d.bearing_force = 0.0
        d.jam_margin = d.least_moment = 1.0
    for phase in range(len(rings)):
        sums = rings[phase]
        for j in range(n):
            d, ring = lane(block, j), lane(sums, j)
            pitch = d.eccentricity * c.z
            x, y, moment = equilibrium.ring_wrench(
                sign * d.mu_roller, pitch, ring.normal_x, ring.normal_y,
                ring.slip_x, ring.slip_y, ring.slip,
            )  # fmt: skip
            drag = abs(mu_bearing * d.Rs) * math.sqrt(x * x + y * y)
            d.jam_margin = smaller(d.jam_margin, (drag - moment) / (pitch * ring.normal_y))
            per_moment = 1.0 / moment
            d.per_moment, d.ring_x, d.ring_y = per_moment, x * per_moment, y * per_moment
            d.relief = moment * moment / (moment * moment - drag * drag)
            ring.scale = 0.0
        for node in range(pins.shape[1]):
            sum_u, sum_uu = pins[phase, node, 0], pins[phase, node, 1]
            sum_uc, weight = pins[phase, node, 2], pins[phase, node, 3]
            for j in range(n):
                d, ring = lane(block, j), lane(sums, j)
                mu = sign * d.mu_pin
                arm = equilibrium.pin_arm(mu, d.Rpin, d.Rpo, sum_u, sum_uu, sum_uc)
                pin_load = c.disc_torque * sum_u / arm
                moment, bearing, _, _ = equilibrium.solve_disc(
                    c.disc_torque, d.eccentricity, mu, mu_bearing * d.Rs, pin_load,
                    d.ring_x, d.ring_y, d.relief,
                )  # fmt: skip
                scale = moment * d.per_moment
                d.least_moment = smaller(d.least_moment, smaller(arm, moment))
                d.roller_load += weight * scale * ring.load
                d.roller_slip += weight * scale * ring.slip
                d.pin_load += weight * pin_load
                d.bearing_load += weight * bearing
                d.bearing_force = larger(d.bearing_force, bearing)
                ring.scale = larger(ring.scale, scale)
    for j in range(n):
        d = lane(block, j)
        at_rollers, at_pins, at_bearing = losses.loss_torques(
            c, d.mu_roller, d.mu_pin, d.eccentricity, d.Rr, d.Rpin, d.Rs,
            d.roller_load, d.roller_slip, d.pin_load, d.bearing_load,
        )  # fmt: skip
        loss = at_rollers + at_pins + at_bearing
        result = losses.efficiency(c, direction, loss)
        margin = smaller(d.jam_margin, d.least_moment)
        if direction > 0 and c.method != losses.EQUILIBRIUM:
            margin = smaller(margin, result)
        d.jam_margin = margin
        result = result if margin > 0.0 else math.nan
        d.result = result
        d.torque = 0.001 * c.ideal_torque * (1.0 / result if direction > 0 else result)
        per_loss = (1.0 - result) / larger(loss, 1e-300)
        d.loss_rollers, d.loss_pins = at_rollers * per_loss, at_pins * per_loss
        d.loss_bearing = at_bearing * per_loss


@formula
def _next_guess(block: Any, n: int, c: Constants, direction: float, step: int) -> None:
    """Narrow the bracket around the torque at which the friction laws agree with the result."""
    jammed_torque = c.law_high if direction > 0 else c.law_low
    for j in range(n):
        d = lane(block, j)
        torque = d.torque if d.jam_margin > 0.0 else jammed_torque
        error = smaller(larger(torque, c.law_low), c.law_high) - d.guess
        if step == 0 or (step > 1 and error > 0.0):
            d.low, d.low_error = d.guess, error
        else:
            d.high, d.high_error = d.guess, error
        if step == 0:
            d.guess = c.law_high
        elif step <= c.halvings:
            d.guess = 0.5 * (d.low + d.high)
        else:
            part = d.low_error / larger(d.low_error - d.high_error, 1e-300)
            d.guess = d.low + part * (d.high - d.low)


@formula
def _scale_at(rings: Any, j: int, rollers: float, cos_a: float) -> float:
    """The rollers' force scale while one of them stands at angle a, between sampled phases."""
    if not abs(cos_a) <= 1.0:
        return 0.0
    position = math.acos(cos_a) * (rollers * len(rings) / (2.0 * math.pi))
    node = math.floor(position)
    phase = node % len(rings)
    before = lane(rings[phase], j).scale
    after = lane(rings[phase + 1 - len(rings)], j).scale
    return before + (position - node) * (after - before)


@formula
def _roller_peaks(block: Any, n: int, c: Constants, rings: Any) -> None:
    """Peaks over the sampled rollers, and at the two angles between them where peaks lie."""
    for j in range(n):
        d = lane(block, j)
        d.peak_S = 1.0
        d.roller_force = d.roller_pressure = 0.0
    reach = 0.5
    for _ in range(_PEAK_HALVINGS):
        for j in range(n):
            d = lane(block, j)
            slope = geometry.pressure_slope(d.peak_S, d.K, d.p, d.q)
            d.peak_S -= math.copysign(reach * d.K, slope)
        reach *= 0.5
    for phase in range(len(rings)):
        sums = rings[phase]
        for j in range(n):
            d, ring = lane(block, j), lane(sums, j)
            d.roller_force = larger(d.roller_force, ring.scale * ring.share)
            d.roller_pressure = larger(d.roller_pressure, ring.scale / ring.sharpness)
    for j in range(n):
        d = lane(block, j)
        K, S = d.K, d.peak_S
        cos_a = (1.0 + K * K - S * S) / (2.0 * K)
        sharpness = (S - d.p + d.q / (S * S)) / math.sqrt(1.0 - cos_a * cos_a)
        load = larger(d.roller_pressure, _scale_at(rings, j, c.z + 1.0, cos_a) / sharpness)
        undercut = d.margin_undercut + c.min_profile_radius <= 0.0
        pressure = hertz.hertz_pressure(load, d.Rr, d.thickness, c.roller_modulus)
        d.roller_pressure = math.nan if undercut else pressure + d.undefined
        force = larger(d.roller_force, _scale_at(rings, j, c.z + 1.0, K))
        d.roller_force = force + d.undefined


@formula
def _pin_force(d: Any, c: Constants, at: Floats) -> float:
    mu = d.mu_pin if c.method == losses.EQUILIBRIUM else 0.0
    arm = equilibrium.pin_arm(mu, d.Rpin, d.Rpo, at[0], at[1], at[2])
    return c.disc_torque * at[3] / arm


@formula
def _pin_peaks(block: Any, n: int, c: Constants, one_pin: Floats) -> None:
    for j in range(n):
        d = lane(block, j)
        d.pin_force = d.pin_moment = 0.0
        d.last_lever = geometry.pin_lever(c.discs - 1.0, d.thickness, c.gap)
    for angle in range(len(one_pin)):
        at = one_pin[angle]
        for j in range(n):
            d = lane(block, j)
            d.pin_force = larger(d.pin_force, _pin_force(d, c, at[0]))
        for j in range(n if c.discs == 3.0 else 0):
            d = lane(block, j)
            last_lever, spacing = d.last_lever, d.thickness + c.gap
            far = _pin_force(d, c, at[0]) * last_lever
            middle = _pin_force(d, c, at[1]) * (last_lever - spacing)
            near = _pin_force(d, c, at[2]) * (last_lever - 2.0 * spacing)
            # Three moments, 120° apart
            square = far * (far - middle) + middle * (middle - near) + near * (near - far)
            d.pin_moment = larger(d.pin_moment, math.sqrt(square))
    for j in range(n):
        d = lane(block, j)
        force = d.pin_force + d.undefined
        moment = d.pin_moment + d.undefined if c.discs == 3.0 else force * d.last_lever
        radius = hertz.conformal_radius(d.Rpin, d.hole_radius)
        d.pin_force = force
        d.pin_pressure = hertz.hertz_pressure(force, radius, d.thickness, c.pin_modulus)
        d.pin_bending_stress = beams.bending_stress(moment, c.pin_core_ratio * d.Rpin)


@formula
def _score_stage(
    out: Floats, start: int, end: int, sizes: Floats, c: Constants, phases: Phases,
    block: Any, rows: Floats, rings: Any,
) -> None:  # fmt: skip
    for first in range(start, end, LANES):
        given = LANES if first + LANES < end else end - first
        # A full vector takes less time than a few designs one by one, so copies fill it up.
        n = given if given < 3 else (given + _VECTOR - 1) // _VECTOR * _VECTOR
        for row in range(_VARIABLE_COUNT):
            for j in range(n):
                rows[row, j] = out[row, first + min(j, given - 1)]
        for j in range(n):
            d, own = lane(block, j), first + min(j, given - 1) if len(sizes) > 1 else 0
            d.thickness, d.Rs = sizes[own, 0], sizes[own, 1]
            d.roller_constant, d.pin_constant = sizes[own, 2], sizes[own, 3]
        _shape(block, n, c)
        for phase in range(len(rings)):
            _sum_rollers(block, n, rings[phase], phases.rollers[phase], int(phases.loaded[phase]))

        # Forward comes last, so that its loads and losses are the ones that remain.
        steps = int(c.halvings) + 3 if c.halvings else 1
        for forward in range(2):
            direction = 2.0 * forward - 1.0
            for j in range(n):
                d = lane(block, j)
                d.backdrive_efficiency = d.result
                d.guess = c.law_low
            for step in range(steps):
                _balance(block, n, c, rings, phases.pins, direction)
                if step + 1 < steps:
                    _next_guess(block, n, c, direction, step)
        for j in range(n):
            d = lane(block, j)
            d.efficiency, d.input_torque = d.result, d.torque
            d.undefined = d.result - d.result  # 0, or NaN where the drive jams
            d.bearing_force += d.undefined

        _roller_peaks(block, n, c, rings)
        _pin_peaks(block, n, c, phases.one_pin)
        for j in range(n):
            d = lane(block, j)
            least = smaller(smaller(d.Rp, d.Rr), smaller(d.Rpin, d.Rpo))
            finite = math.isfinite(d.Rp + d.Rr + d.Rpin + d.Rpo)
            exists = finite & (least > 0.0) & (d.K > 0.0) & (d.K < 1.0)
            d.undefined = 0.0 if exists else math.nan
        for row in range(_VARIABLE_COUNT, _ROW_COUNT):
            for j in range(given):
                d = lane(block, j)
                out[row, first + j] = rows[row, j] + d.undefined


@kernel
def score_designs(
    out: Floats, edges: Any, sizes: Floats, stages: Any, packed: Floats,
    blocks: Any, rows: Floats, rings: Any,
) -> None:  # fmt: skip
    """Fill the columns of `out`, whose first rows hold the variables.

    Each of `stages` has the designs between two of the `edges`, and the next phases in `packed`.
    `sizes` has a row for each design, or one for all: the thickness, the bore's radius, and the
    constant terms of the two friction laws.
    `blocks` and `rings` are scratch space, and `rows` is the one block seen as a plain table.
    """
    for stage in range(len(stages)):
        phases, packed = unpacked(packed)
        _score_stage(
            out, edges[stage], edges[stage + 1], sizes, local_copy(stages[stage]), phases,
            blocks[0], rows, rings[: len(phases.loaded)],
        )  # fmt: skip
