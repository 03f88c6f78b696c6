"""The evaluator in chunked NumPy: the yardstick for the jitted one.

It has the same closed forms, phases and results, for the `equilibrium` method with constant
friction and up to two discs. Sums over rollers are matrix products, and work that does not
depend on the direction of drive is done once.
"""

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.cycloid import equilibrium, geometry, losses
from cyclo_opt.cycloid.constants import Constants, constants_of
from cyclo_opt.cycloid.inertia import inertias
from cyclo_opt.cycloid.phases import Phases, sample_phases
from cyclo_opt.cycloid.stage import Stage
from cyclo_opt.mechanics import beams, hertz

Columns = dict[str, Floats]


def evaluate_in_chunks(stage: Stage, designs: Floats, chunk: int) -> Columns:
    c = constants_of(stage)
    phases = sample_phases(stage.ratio, stage.output_pins, stage.discs)
    out: Columns = {}
    with np.errstate(all="ignore"):
        for start in range(0, len(designs), chunk):
            variables = np.ascontiguousarray(designs[start : start + chunk].T)
            for name, values in _evaluate(stage, c, phases, *variables).items():
                if name not in out:
                    out[name] = np.empty(len(designs))
                out[name][start : start + chunk] = values
    return out


def _ring_sums(phases: Phases, K: Floats, R: Floats, Rr: Floats, p: Floats, q: Floats) -> Floats:
    """(7, ring phases, designs)"""
    sums = np.empty((7, len(phases.loaded), len(K)))
    base, slope, flip = 1 + K * K, 2 * K, Rr / R
    reverses = bool(np.any(flip > 1 - K))
    for phase, count in enumerate(phases.loaded.astype(int)):
        cos, sin = phases.rollers[phase, :count].T
        S2 = base - cos[:, None] * slope
        S, over_S2 = np.sqrt(S2), 1 / S2
        over_S = S * over_S2
        weights = np.stack([sin, sin * cos, sin * sin])
        plain = signed = weights @ over_S2
        slip = R * sin.sum() - Rr * (sin @ over_S)
        if reverses:
            arm = S - flip
            signed = weights @ np.copysign(over_S2, arm)
            slip = R * (sin @ (np.abs(arm, out=arm) * over_S))
        share = (over_S * sin[:, None]).max(axis=0)
        over_S2 *= q
        over_S2 += S
        over_S2 -= p
        over_S2 *= 1 / sin[:, None]
        sums[:, phase] = (
            K * plain[0] - plain[1], -plain[2], K * signed[0] - signed[1], -signed[2],
            slip, share, over_S2.min(axis=0),
        )  # fmt: skip
    return sums


def _evaluate(
    stage: Stage,
    c: Constants,
    phases: Phases,
    Rp: Floats,
    Rr: Floats,
    Rpin: Floats,
    Rpo: Floats,
    xmod: Floats,
) -> Columns:
    K, R, e, Rh = geometry.dimensions(c.z, Rp, Rpin, xmod)
    p, q = geometry.curvature_terms(c.z, K, R, Rr)
    rho = geometry.min_curvature_radius(c.z, K, R)
    out = {"ring_radius": R, "eccentricity": e, "hole_radius": Rh, "outer_diameter": 2 * (R + Rr)}
    out["margin_rollers"], out["margin_housing"], out["margin_undercut"] = geometry.ring_margins(
        R, Rr, rho, c.sin_roller_pitch, c.housing_radius, c.min_profile_radius
    )
    out["margin_holes"], profile, out["margin_shaft"], bore = geometry.hole_margins(
        R, Rr, e, Rpo, Rh, stage.shaft_radius, c.sin_pin_pitch
    )
    web = geometry.gap_on_circle(Rpo, Rh, c.sin_half_pin_pitch)
    out["margin_profile"], out["margin_bore"] = profile, bore
    out["wall_thickness"] = np.minimum(np.minimum(profile, bore), web)
    out["equivalent_inertia"], out["reflected_inertia"], out["disc_mass"] = inertias(
        c, stage.disc_thickness, stage.shaft_radius, K, R, e, Rr, Rpin, Rpo, Rh
    )

    *wrench_sums, share, sharpness = _ring_sums(phases, K, R, Rr, p, q)
    sum_u, sum_uu, sum_uc, weight = np.moveaxis(phases.pins, -1, 0)[..., None]
    mu_roller, mu_pin = c.roller_law.c, c.pin_law.c
    for sign, name in ((-1.0, "backdrive_efficiency"), (1.0, "efficiency")):
        friction_arm = sign * c.mu_bearing * stage.shaft_radius
        x, y, ring_moment = equilibrium.ring_wrench(sign * mu_roller, e * c.z, *wrench_sums)
        x, y = x / ring_moment, y / ring_moment
        relief = 1 / (1 - friction_arm**2 * (x * x + y * y))
        arm = equilibrium.pin_arm(sign * mu_pin, Rpin, Rpo, sum_u, sum_uu, sum_uc)
        pin_load = c.disc_torque * sum_u / arm
        moment, bearing, _, _ = equilibrium.solve_disc(
            c.disc_torque, e, sign * mu_pin, friction_arm, pin_load,
            x[:, None], y[:, None], relief[:, None],
        )  # fmt: skip
        scale = moment / ring_moment[:, None]
        means = (
            weight.ravel() @ load.reshape(weight.size, -1)
            for load in (scale * wrench_sums[4][:, None], pin_load, bearing)
        )
        parts = losses.loss_torques(
            c, mu_roller, mu_pin, e, Rr, Rpin, stage.shaft_radius, 0.0, *means
        )
        turns = (np.minimum(relief, ring_moment).min(axis=0) > 0) & (
            np.minimum(arm, moment).min(axis=(0, 1)) > 0
        )
        out[name] = np.where(turns, losses.efficiency(c, sign, sum(parts)), np.nan)
    torque = c.ideal_torque / out["efficiency"]
    out["input_torque"] = torque / 1000
    out["loss_rollers"], out["loss_pins"], out["loss_bearing"] = (part / torque for part in parts)
    out["bearing_force"], scale = bearing.max(axis=(0, 1)), scale.max(axis=1)

    def scale_at(cos_a: Floats) -> Floats:
        position = np.arccos(cos_a) * ((c.z + 1) * len(scale) / (2 * np.pi))
        node, column = position.astype(np.int64), np.arange(len(K))
        before, after = scale[node % len(scale), column], scale[(node + 1) % len(scale), column]
        return before + (position - node) * (after - before)

    S = np.ones(len(K))
    for halving in range(1, 21):
        S -= np.copysign(0.5**halving * K, geometry.pressure_slope(S, K, p, q))
    cos_a = (1 + K * K - S * S) / (2 * K)
    between = scale_at(cos_a) * np.sqrt(1 - cos_a * cos_a) / (S - p + q / (S * S))
    load = np.where(rho > Rr, np.maximum((scale / sharpness).max(axis=0), between), np.nan)
    out["roller_pressure"] = hertz.hertz_pressure(load, Rr, stage.disc_thickness, c.roller_modulus)
    out["roller_force"] = np.maximum((scale * share).max(axis=0), scale_at(K))

    *sums, u = phases.one_pin[:, 0].T[..., None]
    force = (c.disc_torque * u / equilibrium.pin_arm(mu_pin, Rpin, Rpo, *sums)).max(axis=0)
    radius, lever = (
        hertz.conformal_radius(Rpin, Rh),
        geometry.pin_lever(c.discs - 1, stage.disc_thickness, c.gap),
    )
    out["pin_force"] = force
    out["pin_pressure"] = hertz.hertz_pressure(force, radius, stage.disc_thickness, c.pin_modulus)
    out["pin_bending_stress"] = beams.bending_stress(force * lever, Rpin)
    return out
