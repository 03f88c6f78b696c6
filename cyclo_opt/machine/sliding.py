"""Friction at the ring pins, the output pins and the eccentric bearing, as a mean over a turn.

The loaded ring pins are stood in for by a few, at Gauss's nodes, and each has its own film. The
disc is then brought into equilibrium as in `cycloid.equilibrium`, so the crank's torque comes from
the forces and the losses from the sliding. docs/friction.md has the reasoning.
"""

import math

import numpy as np

from cyclo_opt.cycloid import equilibrium, geometry, losses
from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import hypot
from cyclo_opt.jit.records import Record, record
from cyclo_opt.machine import choices
from cyclo_opt.mechanics import lubrication
from cyclo_opt.mechanics.lubrication import film_thickness, mixed_friction

_NODES = 5
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(_NODES)
_COS, _SIN = np.cos(0.5 * np.pi * (_ROOTS + 1.0)), np.sin(0.5 * np.pi * (_ROOTS + 1.0))
_SHARES = 0.25 * _WEIGHTS  # of all the ring pins; half of them carry load
JOURNAL_CLEARANCE = 0.004  # over its radius, of a roller in its groove or a sleeve on its core
_LEAST_GAP = 0.05  # mm beside a disc, for the shear of the oil in it
RADIANS_PER_SECOND = math.pi / 30.0  # of one rpm

# One kind of contact, at the continuous load and speed and at 1 mm²/s. `on_disc` and `in_journal`
# are films over roughness, and `rolling` is the material's own loss as a friction coefficient.
_CONTACT = record("on_disc in_journal rolling")
# What runs on a disc. It slides there, or turns with `lever` times its journal's friction, or
# rolls on its bearings with the coefficient `follower`: whichever takes least.
_LIMITS = record("boundary full_film")
_RUNNER = record("lever follower scuffs", disc=_LIMITS, journal=_LIMITS)
# Scratch space, for one design at a time. `squeezed` and `shear` are N·mm on the crank at 1 mm²/s,
# and `bearing_load` is the eccentric's without friction.
MESH = record(
    "squeezed shear bearing_load",
    rollers=_RUNNER, pins=_RUNNER, at_pin=_CONTACT, at_roller=(_CONTACT, _NODES),
    load=(np.float64, _NODES), x=(np.float64, _NODES), y=(np.float64, _NODES),
    arm=(np.float64, _NODES),
)  # fmt: skip


@routine
def _describe(runner: Record, on_disc: Record, journal: Record, lever: float) -> None:
    runner.disc.boundary, runner.disc.full_film = on_disc.boundary, on_disc.full_film
    runner.journal.boundary, runner.journal.full_film = journal.boundary, journal.full_film
    runner.lever, runner.follower = lever, math.inf
    runner.scuffs = on_disc.is_dry_metal or (journal.is_dry_metal and lever < 1.0)


@routine
def _form_films(
    contact: Record, on_disc: Record, journal: Record, line_load: float, radius: float,
    travel: float, slip: float, core: float, journal_speed: float,
) -> None:  # fmt: skip
    """The contact moves over the disc at `travel`, and over a fixed pin at `slip` less."""
    entraining = abs(travel - 0.5 * slip)
    film = film_thickness(1.0, entraining, radius, line_load, on_disc.modulus)
    contact.on_disc, contact.in_journal = film / on_disc.roughness, 0.0
    if journal_speed > 0.0:
        snug = core / JOURNAL_CLEARANCE
        film = film_thickness(1.0, journal_speed, snug, line_load, journal.modulus)
        contact.in_journal = film / journal.roughness
    lost = lubrication.rolling_resistance(on_disc.hysteresis, line_load, radius, on_disc.modulus)
    contact.rolling = lost * travel / max(abs(slip), 0.02 * travel)


@routine
def _prepare_rollers(mesh: Record, g: Record, service: Record) -> None:
    z, K, R, Rr, kind = g.ratio, 1.0 - g.xmod, g.ring_radius, g.Rr, g.roller_type
    on_disc = service.disc_on_case if kind == choices.INTEGRAL else service.disc_on_roller
    if kind == choices.ON_BEARINGS:
        on_disc = service.disc_on_bearing
    journal = service.roller_in_case if kind == choices.GROOVED else service.roller_on_core
    core = g.rollers.core if kind == choices.SLEEVED else Rr * (kind == choices.GROOVED)
    _describe(mesh.rollers, on_disc, journal, core / Rr if core else math.inf)
    across = along = 0.0
    for node in range(_NODES):
        S = geometry.pitch_distance(K, _COS[node])
        w, x, y, arm = equilibrium.roller_contact(K, R, Rr, _COS[node], _SIN[node], S, 1.0 / S)
        count = _SHARES[node] * (z + 1.0)
        mesh.load[node], mesh.arm[node] = count * w, arm
        mesh.x[node], mesh.y[node] = count * x, count * y
        along += count * x
        across -= count * y
    pitch_force, spin = (
        g.torque / (g.discs * g.eccentricity * z),
        RADIANS_PER_SECOND * g.crank_speed / z,
    )
    pin_force = 4.0 * g.torque / (math.pi * g.discs * g.Rpo)
    mesh.bearing_load = hypot(pitch_force, pin_force - pitch_force * along / across)
    p, q = geometry.curvature_terms(z, K, R, Rr)
    for node in range(_NODES):
        S = (mesh.arm[node] + Rr) / R
        bend = max(S - p + q / (S * S), 0.01 * S)
        radius, travel, slip = Rr * bend / S, spin * R * bend, spin * mesh.arm[node]
        line_load = pitch_force * _SIN[node] / (S * across * g.disc_thickness)
        _form_films(
            mesh.at_roller[node], on_disc, journal, line_load, radius, travel, slip, core,
            0.5 * abs(slip) * core / Rr,
        )  # fmt: skip
        count = _SHARES[node] * (z + 1.0)
        mesh.squeezed += count * travel * lubrication.rolling_drag(1.0, travel, radius)


@routine
def _prepare_pins(mesh: Record, g: Record, service: Record) -> None:
    """A pin's load runs round it once in each turn of the crank against the discs."""
    e, Rpin, Rh = g.eccentricity, g.Rpin, g.hole_radius
    core = g.pins.core * (g.pin_type == choices.SLEEVED_PIN)
    rolls = g.pin_type == choices.PIN_ON_BEARINGS
    on_disc = service.disc_on_bearing if rolls else service.disc_on_pin
    _describe(mesh.pins, on_disc, service.pin_on_core, core / Rpin if core else math.inf)
    orbit, radius = RADIANS_PER_SECOND * g.crank_speed * (1.0 + 1.0 / g.ratio), Rpin * Rh / e
    # The mean of the pins' forces, each weighted by itself
    line_load = math.pi * g.torque / (g.discs * g.output_pins * g.Rpo * g.disc_thickness)
    _form_films(
        mesh.at_pin, on_disc, service.pin_on_core, line_load, radius, orbit * Rh,
        orbit * e, core, orbit * core * (1.0 + 0.5 * e / Rpin),
    )  # fmt: skip
    speed = orbit * (Rpin + 0.5 * e)
    mesh.squeezed += 0.5 * g.output_pins * speed * lubrication.rolling_drag(1.0, speed, radius)


@routine
def prepare(mesh: Record, g: Record, job: Record, service: Record) -> None:
    """All that follows from the design, whatever its bearings and its temperature."""
    mesh.squeezed = 0.0
    _prepare_rollers(mesh, g, service)
    _prepare_pins(mesh, g, service)
    crank, R = RADIANS_PER_SECOND * g.crank_speed, g.ring_radius - g.Rr
    mesh.squeezed *= g.discs * g.disc_thickness / crank
    # Each of the two outer faces orbits and turns, and neighbours pass each other by their throws.
    holes = g.shaft_radius**2 + g.output_pins * g.hole_radius**2
    throws = 2.0 + (g.discs - 1.0) * (4.0 if g.discs == 2.0 else 3.0)
    squares = throws * g.eccentricity**2 + (R / g.ratio) ** 2
    area, gap = math.pi * max(R * R - holes, 0.0), max(job.disc_gap, _LEAST_GAP)
    mesh.shear = squares * lubrication.shear_force(1.0, crank, area, gap)


@routine
def _coefficient(runner: Record, contact: Record, film: float, root_of_load: float) -> float:
    disc, journal = runner.disc, runner.journal
    sliding = mixed_friction(disc.boundary, disc.full_film, film * contact.on_disc)
    turning = mixed_friction(journal.boundary, journal.full_film, film * contact.in_journal)
    return min(sliding, runner.lever * turning, runner.follower) + root_of_load * contact.rolling


@routine
def balance(
    point: Record, mesh: Record, g: Record, job: Record, service: Record,
    sign: float, share: float, film: float, friction_arm: float,
) -> float:  # fmt: skip
    """The crank's torque for each unit on the output pins, which have `share` of the continuous.

    `sign` is 1 if the crank drives and −1 if the pins do. `film` scales every film. The point gets
    its friction coefficients, and its three losses in the same unit. All are NaN if the disc jams.
    """
    z, e, root = g.ratio, g.eccentricity, math.sqrt(share)
    typed_roller = losses.coefficient(g.friction.roller, share * g.stage.input_torque)
    normal_x = normal_y = slip_x = slip_y = slip = whole_slip = 0.0
    for node in range(_NODES):
        mu = _coefficient(mesh.rollers, mesh.at_roller[node], film, root)
        mu = typed_roller if service.typed_roller else mu
        x, y, arm = mesh.x[node], mesh.y[node], mesh.arm[node]
        normal_x += x
        normal_y += y
        slip_x += math.copysign(mu, arm) * x
        slip_y += math.copysign(mu, arm) * y
        slip += mu * mesh.load[node] * abs(arm)
        whole_slip += mesh.load[node] * abs(arm)
    x, y, held = equilibrium.ring_wrench(sign, e * z, normal_x, normal_y, slip_x, slip_y, slip)
    x, y = x / held, y / held
    mu = _coefficient(mesh.pins, mesh.at_pin, film, root)
    if service.typed_pin:
        mu = losses.coefficient(g.friction.pin, share * g.stage.input_torque)
    # Over a turn, Σu is N/π and Σu² is N/4.
    pin_load = 1.0 / (
        math.pi * equilibrium.pin_arm(sign * mu, g.Rpin, g.Rpo, 1 / math.pi, 0.25, 0.0)
    )
    relief = 1.0 / (1.0 - friction_arm * friction_arm * (x * x + y * y))
    if not (held > 0.0 and relief > 0.0 and pin_load > 0.0):
        relief = pin_load = math.nan
    moment, bearing, _, across = equilibrium.solve_disc(
        1.0, e, sign * mu, sign * friction_arm, pin_load, x, y, relief
    )
    point.roller_friction, point.pin_friction = slip / whole_slip, mu
    point.bearing_friction = friction_arm / g.shaft_radius
    point.rollers = moment * slip / (held * z)
    point.pins = mu * pin_load * e * (z + 1.0) / z
    point.eccentric_bearings = friction_arm * bearing * (z + 1.0) / z
    return e * across + sign * friction_arm * bearing
