"""Random steel drives with their springs, proportioned as designs are, but by no search."""

import math
from dataclasses import replace

import numpy as np

from cyclo_opt.catalogue.materials import MATERIALS
from cyclo_opt.contact.estimates import SCRATCH_SHAPE, Gearing, peak_factors, set_up
from cyclo_opt.contact.mesh import Mesh
from cyclo_opt.contact.supports import Pins, Rollers, Shaft, Supports
from cyclo_opt.cycloid import geometry
from cyclo_opt.cycloid.evaluator import Evaluator
from cyclo_opt.cycloid.stage import Design, Friction, FrictionLaw, ProfileClearance, Stage
from cyclo_opt.machine.slow_checks import clearance_for
from cyclo_opt.mechanics import springs

STEEL, E = MATERIALS["100Cr6"], 210_000.0
LOADS = ("roller_force", "roller_pressure", "pin_force", "pin_pressure", "pin_bending_stress")


def random_drive(seed, discs=None, flat=None):
    """A stage, design and supports: 0.5 to 10,000 N·m, 500 to 1,300 MPa by the rigid model."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    torque, z, pins = spread(0.5, 10_000), round(spread(6, 120)), int(rng.integers(5, 13))
    drawn_discs, drawn_flat = int(rng.integers(1, 4)), rng.random() < 0.3
    discs, flat = discs or drawn_discs, drawn_flat if flat is None else flat
    K, mu = rng.uniform(0.4, 0.9), FrictionLaw.constant(rng.choice([0.004, 0.05]))
    # In units of Rp first; pressure then goes as the size to the power −3/2.
    ring = (z + 1) / z
    Rr = min(ring * math.sin(math.pi / (z + 1)), geometry.min_curvature_radius(z, K, ring))
    Rr, Rpo = Rr * rng.uniform(0.35, 0.75), rng.uniform(0.55, 0.75)
    Rpin, thickness = Rpo * math.sin(math.pi / pins) * rng.uniform(0.3, 0.6), spread(0.1, 0.35)
    unit = Design(1.0, Rr, Rpin, Rpo, 1 - K)
    stage = Stage(
        z, pins, discs, thickness, 0.5, 0.35, 0.0, torque, STEEL, STEEL, Friction(mu, mu, 0.002)
    )
    Rp = (Evaluator(stage).one(unit)["roller_pressure"] / rng.uniform(500, 1300)) ** (2 / 3)
    design = Design(*(Rp * each for each in unit[:4]), 1 - K)
    stage = replace(stage, disc_thickness=Rp * thickness, shaft_radius=0.35 * Rp)
    force = Evaluator(stage).one(design)["bearing_force"]
    stack = discs * (stage.disc_thickness + 0.5) + 0.5

    def bearing(d, is_ball):
        C0 = force * spread(2, 8)
        return springs.bearing_compliance(is_ball, 2, d, 1.7 * d, 0.5 * d, C0, force)

    fast, slow = Rp * rng.uniform(0.25, 0.5), max((1000 * torque / spread(25, 60)) ** (1 / 3), 3)
    output = Shaft(
        springs.round_bar(slow, 0, E), -1.2 * slow, bearing(slow, 1), -2.6 * slow, bearing(slow, 1)
    )
    if flat:
        output = Shaft(springs.Bar(), -0.1 * Rp, bearing(Rp, 1), stack + 0.1 * Rp, bearing(Rp, 1))
    rollers = Rollers(
        springs.groove_compliance(design.Rr, stage.disc_thickness, E, rng.choice([7e4, E]))
    )
    if rng.random() < 0.2 and stack < 12 * design.Rr:
        rollers = Rollers(0.0, springs.round_bar(2 * design.Rr, 0, E), stack)
    sunk = springs.seat_depth(design.Rpin, E, E)
    supports = Supports(
        Pins(springs.round_bar(2 * design.Rpin, 0, E), sunk, stack if flat else 0.0),
        rollers,
        bearing(0.45 * Rp, rng.random() < 0.3),
        Shaft(
            springs.round_bar(fast, 0, E),
            -0.2 * fast, bearing(fast, 1), stack + 0.3 * fast, bearing(fast, 1),
        ),
        output,
        -0.8 * slow,
        float(flat),
    )  # fmt: skip
    return stage, design, supports


def bought_reducer(name, errors):
    """Ring and discs of Nabtesco's RV-80E (second hand, its thickness assumed), with ring pins in
    steel grooves, or of the XW3 of Wang et al. (2016), with ring pins held at their ends on a
    core of 0.7 of their diameter. The output pins of the first, and all shafts, are assumed."""
    ratio, R, e, Rr, thickness = {"RV-80E": (39, 77.5, 1.5, 4, 12), "XW3": (43, 72, 1, 5, 11)}[name]
    mu, stack = FrictionLaw.constant(0), 2 * thickness + 1.5
    stage = Stage(ratio, 8, 2, thickness, 0.5, 26.75, 0, 784, STEEL, STEEL, Friction(mu, mu, 0))
    grooved = Rollers(springs.groove_compliance(Rr, thickness, E, E))
    ball = springs.bearing_compliance(1, 2, 25, 52, 15, 7800, 1560)
    supports = Supports(
        Pins(springs.round_bar(12, 0, E), 3.2, stack if name == "RV-80E" else 0),
        grooved if name == "RV-80E" else Rollers(0, springs.round_bar(1.4 * Rr, 0, E), stack),
        springs.bearing_compliance(0, 1, 30, 53.5, 16, 36_000, 7200),
        Shaft(springs.round_bar(25, 0, E), -8, ball, stack + 10, ball),
    )
    return _fitted(stage, Design.from_ring(ratio, R, e, Rr, 6, 45), supports, errors)


def fitted_mesh(seed, errors):
    return _fitted(*random_drive(seed), errors)


def _fitted(stage, design, supports, errors):
    """With the clearance that these errors need."""
    bare = Mesh(stage, design, ProfileClearance(), crank=np.zeros(1))
    return Mesh(stage, design, clearance_for(bare, errors), supports)


def estimate(mesh, errors, torque=None):
    stage, design = mesh.stage, mesh.design
    gearing = Gearing(
        stage.ratio, stage.output_pins, stage.discs, stage.disc_thickness, stage.disc_gap,
        design.Rp, design.Rr, design.Rpo, 1 - design.xmod, stage.roller_modulus, stage.pin_modulus,
        *vars(mesh.clearance).values(),
    )  # fmt: skip
    torque = 1000 * (torque or stage.torque)
    scratch = np.empty(SCRATCH_SHAPE)
    setting = set_up(gearing, mesh.supports, errors, scratch)
    return peak_factors(gearing, mesh.supports, setting, torque, scratch)
