"""A drive's rollers and pins as springs behind gaps. docs/contacts.md gives the equations.

Each disc turns and shifts on its eccentric, between the rollers and the output pins. Vectors are
complex, in the frame of each disc's crank; units are N, mm and radians.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from cyclo_opt.arrays import Floats, Real
from cyclo_opt.contact import network
from cyclo_opt.contact.network import ACROSS, ALONG, CARRIER, OWN_TWIST, PER_DISC, Network
from cyclo_opt.contact.pins import MOST_DISCS
from cyclo_opt.contact.sharing import inverse_levers
from cyclo_opt.contact.supports import (
    RIGID,
    Supports,
    cam_influence,
    carrier_influence,
    carrier_load,
    carrier_terms,
    end_levers,
    far_share,
    pin_influence,
    roller_compliance,
    sway_influence,
)
from cyclo_opt.cycloid import equilibrium, geometry
from cyclo_opt.cycloid.load_history import friction_at_load
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.cycloid.true_outline import BEDDED_RADIUS
from cyclo_opt.mechanics import beams, hertz
from cyclo_opt.mechanics.springs import Spring, hertz_spring

ARCMIN = math.radians(1 / 60)
MAX_EVALUATIONS = 200
_ACCURACY = 1e-8
_LEAST_PHASES = 211
_DRAG_PASSES = 3  # each leaves the error of the last times the bearing's share of the moment


def whole_turn(stage: Stage) -> Floats:
    """Crank angles evenly over a turn of the output shaft, from 0.

    Their number shares no factor with any count of parts, so they meet the rollers and the
    pins at as many different phases.
    """
    parts = stage.ratio * stage.rollers * stage.output_pins * stage.discs
    phases = next(n for n in count(_LEAST_PHASES) if math.gcd(n, parts) == 1)
    return 2 * np.pi * stage.ratio * np.arange(phases) / phases


class Mesh:
    """The contacts at given crank angles, by default over a whole turn.

    Tables are (phases, discs, rollers then pins).
    """

    def __init__(
        self,
        stage: Stage,
        design: Design,
        clearance: ProfileClearance,
        supports: Supports = RIGID,
        crank: Floats | None = None,
    ) -> None:
        crank = whole_turn(stage) if crank is None else crank
        self.stage, self.design, self.clearance, self.crank = stage, design, clearance, crank
        z, Z, N = stage.ratio, stage.rollers, stage.output_pins
        self.rollers, self.pins = np.s_[..., :Z], np.s_[..., Z:]
        K, R, e, Rh = geometry.dimensions(z, design.Rp, design.Rpin, design.xmod)
        self.eccentricity, self.supports = e, supports
        self.stations = geometry.pin_lever(
            np.arange(stage.discs), stage.disc_thickness, stage.disc_gap
        ).tolist()
        self.cranks = np.exp(2j * np.pi * np.arange(stage.discs) / stage.discs)

        discs = np.arange(stage.discs)[:, None]
        own_crank = crank[:, None, None] + 2 * np.pi * discs / stage.discs
        ring = np.exp(2j * np.pi * np.arange(Z) / Z) * np.exp(-1j * own_crank)
        flange = np.exp(1j * (stage.hole_phase - own_crank - crank[:, None, None] / z))
        circle = np.exp(2j * np.pi * np.arange(N) / N) * flange
        S = geometry.pitch_distance(K, ring.real)
        self.outward = self.join(ring, circle)  # from the axis to the roller or the pin
        self.normal = self.join((K - ring) / S, -1.0)  # of the force on the disc
        self.slip = R * S - design.Rr
        self.lever = self.join(e * z * ring.imag / S, design.Rpo * circle.imag)

        shifted = clearance.radial_shift * (1 - K * ring.real) / S
        self.gap = self.join(clearance.equidistant + shifted, clearance.hole)
        self.curvature = self.join(
            self._roller_curvature(K, R, ring.real),
            1 / hertz.conformal_radius(design.Rpin, Rh + clearance.hole),
        )

    def at(self, crank: Floats) -> "Mesh":
        """The same drive at other crank angles."""
        return Mesh(self.stage, self.design, self.clearance, self.supports, crank)

    @property
    def is_undercut(self) -> bool:
        return bool(np.isnan(self.curvature[0, 0, 0]))

    def join(self, at_rollers: Real, at_pins: Real) -> Real:
        """One table from the rollers' values and the pins'."""
        stage = self.stage
        shape = len(self.crank), stage.discs, stage.rollers + stage.output_pins
        table = np.empty(shape, np.result_type(at_rollers, at_pins, float))
        table[self.rollers], table[self.pins] = at_rollers, at_pins
        return table

    def _roller_curvature(self, K: float, R: float, cos_a: Floats) -> Floats:
        """1/Req against the profile as it is cut, or NaN if the clearance undercuts a metal one."""
        z, Rr = self.stage.ratio, self.design.Rr
        K, ring, cutter = self.clearance.generator(K, R, Rr)
        beds_in = self.stage.disc_material.is_plastic
        if not (K < 1 and cutter > 0) or not (
            beds_in or cutter < geometry.min_curvature_radius(z, K, ring)
        ):
            return np.full_like(cos_a, np.nan)
        path = geometry.path_curvature(z, K, ring, cos_a)
        if beds_in:
            path = np.minimum(path, 1 / (cutter + BEDDED_RADIUS * self.eccentricity))
        return np.maximum(1 / Rr + path / (1 - cutter * path), 0.0)

    def load(self, torque: float, law: Callable[[float, float], Spring] = hertz_spring) -> "Loaded":
        """Settle under a torque in N·m on the output shaft, the input shaft driving."""
        stage, design = replace(self.stage, torque=torque), self.design
        friction = friction_at_load(stage, design)
        mu_roller, mu_pin, friction_arm = 0.0, 0.0, 0.0
        if stage.friction.in_forces:
            mu_roller, mu_pin = friction
            friction_arm = stage.friction.bearing * stage.shaft_radius

        normal, circle = self.normal[self.rollers], self.outward[self.pins]
        signed = np.sign(self.slip) * normal
        ring_x, ring_y, ring_arm = equilibrium.ring_wrench(
            mu_roller, self.eccentricity * stage.ratio,
            normal.real, normal.imag, signed.real, signed.imag, np.abs(self.slip),
        )  # fmt: skip
        pin_arm = equilibrium.pin_arm(
            mu_pin, design.Rpin, design.Rpo, 1.0, circle.imag, circle.real
        )
        on_disc = self.join(ring_x + 1j * ring_y, -1 - 1j * mu_pin)

        springs = [law(stage.disc_thickness, E) for E in (stage.roller_modulus, stage.pin_modulus)]
        net = self._network(1000 * torque, springs, self.join(ring_arm, pin_arm))
        for passes_left in reversed(range(_DRAG_PASSES)):
            solved = network.solve(net, np.zeros((1, 0, net.gap.shape[1])), np.array([np.inf]))
            force, unknowns = solved.force[0].reshape(self.gap.shape), solved.unknowns[0]
            bearing = -np.sum(force * on_disc, axis=-1)
            # The rollers hold the torque, and also the friction of the pins and the bearing.
            drag = self.eccentricity * mu_pin * force[self.pins].sum(-1)
            drag = np.sum(drag + friction_arm * np.abs(bearing), axis=-1)
            if not (passes_left and drag.any() and np.isfinite(drag).all()):
                break
            arm = self.join(ring_arm / (1 + drag / net.torque)[:, None, None], pin_arm)
            net = net._replace(arm=flat(arm), start=unknowns.copy())
        return Loaded(
            self, net._replace(start=unknowns.copy()), force, unknowns[:, -1], solved.stiffness[0],
            solved.play[0], bearing, friction,
        )  # fmt: skip

    def _network(self, torque: float, springs: list[Spring], arm: Floats) -> Network:
        stage, design, discs = self.stage, self.design, self.stage.discs
        at_rollers, at_pins = self._local_compliances
        over_lever = inverse_levers(self.lever)

        # Start a little past first touch, with every disc at an equal share of the torque.
        twists, reach = [], []
        groups = (self.rollers, self.pins), (at_rollers, at_pins.diagonal()), springs
        for part, compliance, spring in zip(*groups, strict=True):
            lever, gap, compliance = self.lever[part], self.gap[part], compliance[:discs, None]
            force = torque / discs / np.maximum(lever, 0.0).sum(-1, keepdims=True)
            closed = np.maximum(gap, 0.0) + spring.approach(force) + compliance * force
            twists.append(np.where(over_lever[part] > 0, closed * over_lever[part], np.inf).min(-1))
            force = torque / lever.max()
            widest = spring.approach(force) + compliance.max() * force + np.abs(gap).max()
            reach.append(widest / lever.max())
        start = np.zeros((len(self.crank), len(self._frame)))
        start[:, -1] = (twists[0] + twists[1]).min(axis=1)
        start[:, OWN_TWIST:-1:PER_DISC] = twists[0]
        return Network(
            lever=flat(self.lever),
            over_lever=flat(over_lever),
            side=flat(-design.Rpo * self.normal.real),
            arm=flat(arm),
            gap=flat(self.gap),
            error_weight=np.zeros((len(self.crank), 0, self.gap[0].size)),
            clearance=np.zeros(self.gap[0].size),
            frame=self._frame,
            roller_compliance=at_rollers,
            pin_compliance=at_pins,
            start=start,
            reach=np.array(reach),
            rollers=stage.rollers,
            pins=stage.output_pins,
            roller_stiffness=float(springs[0].stiffness),
            pin_stiffness=float(springs[1].stiffness),
            linear=bool(springs[0].linear),
            torque=float(torque),
            accuracy=_ACCURACY,
            evaluations=MAX_EVALUATIONS,
        )

    @cached_property
    def _local_compliances(self) -> tuple[Floats, Floats]:
        """Of a roller under each disc, and of a pin along one disc's contact under another's."""
        pins, at, discs = self.supports.pins, self.stations, self.stage.discs
        bending = np.zeros((MOST_DISCS, MOST_DISCS))
        bending[:discs, :discs] = [[pin_influence(pins, x, y) for y in at] for x in at]
        bending[:discs, :discs] *= np.outer(self.cranks, self.cranks.conj()).real
        return np.array([roller_compliance(self.supports.rollers, x) for x in at], float), bending

    @cached_property
    def _frame(self) -> Floats:
        """The stiffness of shafts, bearings and carrier between the solver's unknowns."""
        supports, at, design, discs = self.supports, self.stations, self.design, self.stage.discs
        on_cams = [carrier_load(supports, x) for x in at]
        loads, terms = [*on_cams, *on_cams, *((1.0, x) for x in at)], carrier_terms(supports)
        give = np.array([[carrier_influence(terms, a, b) for b in loads] for a in loads])
        cams = np.array([[cam_influence(supports, x, y) for y in at] for x in at])
        give[: 2 * discs, : 2 * discs] += np.tile(cams + supports.eccentric * np.eye(discs), (2, 2))
        # A shift across the crank turns the disc against the rollers as a twist about its centre.
        along = self.cranks / design.Rpo
        unit = np.concatenate(
            [1j * self.cranks / (self.eccentricity * self.stage.ratio), along, along]
        )
        give *= np.outer(unit, unit.conj()).real
        sway = np.array([[sway_influence(supports.pins, x, y) for y in at] for x in at])
        give[:discs, :discs] += sway / (self.stage.output_pins * design.Rpo**2)
        # A trace of compliance lets a rigid support have a stiffness.
        trace = 1e-9 / (self.stage.pin_modulus * self.stage.disc_thickness * design.Rpo**2)
        give += (trace + 1e-7 * give.diagonal()) * np.eye(3 * discs)

        frame = np.zeros((PER_DISC * discs + 1,) * 2)
        places = np.add.outer([ACROSS, ALONG, CARRIER], PER_DISC * np.arange(discs)).ravel()
        frame[np.ix_(places, places)] = np.linalg.inv(give)
        return frame

    def peaks(self, force: Floats) -> dict[str, Floats]:
        """The greatest value on any disc, from tables of forces with any axes before them."""
        axes = -2, -1
        moments = np.sum(force[self.pins] * self.lever[self.pins], axis=-1)
        return {
            "roller_force": force[self.rollers].max(axes),
            "pin_force": force[self.pins].max(axes),
            **self._pressures(force * self.curvature),
            "pin_bending_stress": self._pin_stress(self._pin_moments(force).max(axis=(0, -1))),
            "disc_share": moments.max(-1) / moments.sum(-1),
        }

    def worst_stresses(self, force: Floats) -> dict[str, Floats]:
        """Those of `peaks` over all phases, for each drive. Taking the phases first is quicker."""
        moments = self._pin_moments(force).reshape(2, len(force), -1).max(axis=(0, 2))
        pressures = self._pressures((force * self.curvature).max(axis=1))
        return pressures | {"pin_bending_stress": self._pin_stress(moments)}

    def _pressures(self, sharp: Floats) -> dict[str, Floats]:
        """From tables of force times curvature."""
        stage = self.stage
        return {
            name: hertz.hertz_pressure(sharp[part].max((-2, -1)), 1.0, stage.disc_thickness, E)
            for name, part, E in (
                ("roller_pressure", self.rollers, stage.roller_modulus),
                ("pin_pressure", self.pins, stage.pin_modulus),
            )
        }

    def _pin_stress(self, moment: Floats) -> Floats:
        return beams.bending_stress(moment, self.stage.pin_core_ratio * self.design.Rpin)

    def _pin_moments(self, force: Floats) -> Floats:
        """At each end of each pin: (ends, …, phases, pins)."""
        pins, force = self.supports.pins, np.ascontiguousarray(force[self.pins])
        levers = np.array([end_levers(pins, x) for x in self.stations]).T * self.cranks
        moments = np.tensordot(levers, force, (1, -2))
        if pins.span:
            # What the second plate takes, it hands back through all the pins alike.
            shares = np.array([far_share(pins, x) for x in self.stations])
            weights = self.lever[self.pins] * shares[:, None]
            torque = np.einsum("...fdp,fdp->...f", force, weights)[..., None]
            forwards = -1j * self.outward[self.pins][:, 0]
            sway = torque * (0.5 * pins.span / (force.shape[-1] * self.design.Rpo) * forwards)
            moments[0] += sway
            moments[1] -= sway
        return np.abs(moments)


def flat(table: Floats) -> Floats:
    """A table of the mesh with its discs side by side, as the solver takes it."""
    return table.reshape(len(table), -1)


@dataclass(frozen=True)
class Loaded:
    """A mesh under one torque. All but the play is NaN at a phase that did not converge."""

    mesh: Mesh
    network: Network  # it starts from this solution
    force: Floats  # normal force of each contact
    twist: Floats  # of the output shaft from the centred position, so it takes up the gap too
    stiffness: Floats  # N·mm/rad, the tangent at this torque
    play: Floats  # free twist from stop to stop; negative if bound
    bearing_force: Real  # (phases, discs), complex
    friction: tuple[float, float]  # at the rollers and at the pins

    def peaks(self) -> dict[str, Floats]:
        """The greatest value on any disc, at each phase."""
        return self.mesh.peaks(self.force) | {"backlash": np.maximum(self.play, 0.0) / ARCMIN}
