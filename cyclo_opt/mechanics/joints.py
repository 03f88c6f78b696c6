"""Pins in their seats, screwed joints and flanges, in N, mm and MPa."""

import numpy as np

from cyclo_opt.arrays import Real
from cyclo_opt.jit import formula
from cyclo_opt.jit.maths import power, powers

# The least yield strength of a screw by its property class (ISO 898-1; 8.8 has 660 above M16).
SCREW_YIELD = {"8.8": 640.0, "10.9": 940.0, "12.9": 1100.0}
# Between oily metal faces. Assumed, at the low end of what VDI 2230 lists for dry steel.
JOINT_FRICTION = 0.1
_THREAD_FRICTION = 0.12
# The greatest preload over the least with a torque wrench, as in Bossard's guide to VDI 2230.
_TIGHTENING_FACTOR = 1.8
# What remains of the preload once the faces have bedded in. Assumed.
_AFTER_SETTLING = 0.85
# What remains of a tapped thread's shear area after tolerances and the bending of its turns.
# Assumed.
_THREAD_SHARE = 0.7
THICKEST_CARRIER = 6.4  # pin radii, in the fit of `carrier_stress`
_CARRIER_ALLOWANCE = 1.1  # covers the fit's shortfall on plates that it has not seen


@formula
def seat_pressure(
    force: Real, moment: Real, diameter: Real, depth: Real, modulus_ratio: Real
) -> Real:
    """The peak pressure in MPa at the mouth of a pin's seat, beyond that of its press fit.

    `force` (N) and `moment` (N·mm) act at the mouth. `modulus_ratio` is the seat's Young's
    modulus over the pin's. The pin is a beam on an elastic foundation (Hetényi 1946), whose
    stiffness for each unit of length is assumed to be the seat's modulus. With x = β·depth and
    β⁴ = 16·modulus_ratio/(π·d⁴), the line load at the mouth is

        q = (β·F·(sinh 2x − sin 2x) + 2·β²·M·(sinh²x + sin²x))/(sinh²x − sin²x)

    and it spreads as a cosine round the pin: p = 4·q/(π·d). In a short seat q is the rigid pin's
    4·F/l + 6·M/l². A steel pin bends, so that in steel a seat deeper than 1.5·d adds little.

    >>> round(float(seat_pressure(1000, 10_000, 10, 10, 1)), 1)
    142.9
    """
    beta = np.sqrt(np.sqrt(16.0 / np.pi * modulus_ratio)) / diameter
    x = np.minimum(beta * depth, np.pi)
    # The three functions by their series in u = (2x)⁴, which do not cancel in a short seat.
    u = 16.0 * x * x * x * x
    odd = 1.0 + u / 840.0 * (1.0 + u / 7920.0 * (1.0 + u / 32760.0 * (1.0 + u / 93024.0)))
    even = 1.0 + u / 360.0 * (1.0 + u / 5040.0 * (1.0 + u / 24024.0 * (1.0 + u / 73440.0)))
    below = 1.0 + u / 1680.0 * (1.0 + u / 11880.0 * (1.0 + u / 43680.0 * (1.0 + u / 116280.0)))
    per_length = beta / x
    load = per_length * (4.0 * force * odd + 6.0 * moment * per_length * even) / below
    return 4.0 * load / (np.pi * diameter)


@formula
def screw_preload(thread: Real, pitch: Real, yield_strength: Real) -> Real:
    """The greatest preload in N of a metric screw, tightened to 90% of yield (VDI 2230).

    F = 0.9·Rp·As/√(1 + 3·(1.5·(d2/ds)·(P/(π·d2) + 1.155·μ))²), with μ = 0.12 in the thread.
    `thread` is the nominal diameter and `pitch` is P, both in mm.

    >>> round(float(screw_preload(8, 1.25, SCREW_YIELD["8.8"])), -2)
    18600.0
    """
    flank, stressed = thread - 0.6495 * pitch, thread - 0.9382 * pitch
    twist = 1.5 * flank / stressed * (pitch / (np.pi * flank) + 1.155 * _THREAD_FRICTION)
    area = 0.25 * np.pi * stressed * stressed
    return 0.9 * yield_strength * area / np.sqrt(1.0 + 3.0 * twist * twist)


@formula
def stripping_force(thread: Real, pitch: Real, engagement: Real, tensile_strength: Real) -> Real:
    """The pull in N that shears a tapped thread out of a part of that tensile strength (MPa).

    The turns shear on the screw's outer diameter, where they fill 7/8 of the pitch, at 1/√3 of
    the tensile strength. Of the `engagement` in mm, two pitches at the ends carry nothing, as in
    VDI 2230 (from memory), and of the rest we count 70%.

    >>> round(float(stripping_force(6, 1, 12, 290)), -2)
    19300.0
    """
    area = 0.875 * np.pi * thread * np.maximum(engagement - 2.0 * pitch, 0.0)
    return _THREAD_SHARE * area * tensile_strength / np.sqrt(3.0)


@formula
def crushing_force(head: Real, hole: Real, yield_strength: Real) -> Real:
    """The preload in N at which a screw's head sinks into a part of that yield strength (MPa).

    The head bears on 95% of its diameter `head`, round a `hole`; both are in mm.

    >>> round(float(crushing_force(10, 6.6, 276)), -2)
    10100.0
    """
    return 0.25 * np.pi * (0.9025 * head * head - hole * hole) * yield_strength


@formula
def clamp_force(preload: Real, stripping: Real, crushing: Real) -> Real:
    """The least force in N with which one screw still clamps in service.

    It is tightened to the least of `screw_preload`, `crushing_force` and 80% of `stripping_force`
    (an assumed reserve). A torque wrench may reach only 1/1.8 of that, and settling takes 15%.
    Plastics creep until little preload is left, so this holds for metal parts only.

    >>> round(float(clamp_force(10_200, 19_300, 10_100)), -1)
    4770.0
    """
    tightened = np.minimum(np.minimum(preload, crushing), 0.8 * stripping)
    return _AFTER_SETTLING * tightened / _TIGHTENING_FACTOR


@formula
def clamp_needed(
    screws: Real, circle_radius: Real, torque: Real, shear: Real, pull: Real, tilting: Real
) -> Real:
    """The clamp force in N that each screw on a circle needs, lest the joint slip or open.

    F = (T/r + Q)/(n·μ) + (A + 2·M/r)/n. Friction on one face carries the `torque` T (N·mm) and the
    `shear` Q (N), with μ = 0.1. The axial `pull` A (N) and the `tilting` moment M (N·mm) relieve
    the worst screw in full. It holds for three screws or more, and flanges stiff enough not to pry.

    >>> round(clamp_needed(8, 50, 455_000, 0, 0, 0))
    11375
    """
    slip = (torque / circle_radius + shear) / JOINT_FRICTION
    return (slip + pull + 2.0 * tilting / circle_radius) / screws


@formula
def flange_stress(
    pin_moment: Real, tilting: Real, pins: Real, pin_radius: Real, circle_radius: Real,
    hub_radius: Real, thickness: Real,
) -> Real:  # fmt: skip
    """The greatest bending stress in MPa of a round plate on a hub, with pins in a circle.

    `pin_moment` M is the greatest of one pin about the plate's middle, and `tilting` T is all that
    the hub takes, both in N·mm. Lengths are in mm. With r the pin's radius, f the share of the
    pitch that a pin fills, b the hub's radius and g the gap from pin to hub, σ = 6·m/t², where

        m = the greater of  0.48·M/(r·(1 − f²)^0.75)  and  0.24·T/b + 0.6·M/(r + 2·g)

    The factors make it an upper bound to thin-plate finite elements with rigid pins and hub, for
    3 to 25 pins, f up to 0.85 and a rim of at least r/2. docs/strength.md gives its errors. A
    plate as thick as its pins has lower stresses than that theory says.

    >>> round(float(flange_stress(20_000, 40_000, 8, 4, 35, 12, 10)))
    154
    """
    radius = np.maximum(pin_radius, 1e-9)
    fill = np.minimum(radius / (circle_radius * np.sin(np.pi / pins)), 0.999)
    open_share = np.sqrt(1.0 - fill * fill)
    gap = np.maximum(circle_radius - radius - hub_radius, 0.0)
    at_pin = 0.48 * pin_moment / (radius * open_share * np.sqrt(open_share))
    at_hub = 0.24 * tilting / hub_radius + 0.6 * pin_moment / (radius + 2.0 * gap)
    return 6.0 * np.maximum(at_pin, at_hub) / (thickness * thickness)


@formula
def carrier_stress(
    pin_moment: Real, pins: Real, pin_radius: Real, circle_radius: Real, bore_radius: Real,
    outer_radius: Real, thickness: Real, hole: Real, pocket: Real, pocket_circle: Real,
) -> Real:  # fmt: skip
    """The greatest von Mises stress in MPa of a thick ring that rests on its pins and has holes.

    `pin_moment` is the greatest of one pin about the ring's middle, in N·mm; lengths are in mm.
    Midway between two pins there may be a hole of diameter `hole` on their circle, and one of
    diameter `pocket` on the radius `pocket_circle`. Both count as going right through. What they
    leave is sheared and twisted more than it is bent, which `flange_stress` does not allow for.

    It is fitted as an upper bound to Mindlin finite elements with rigid pins, for 3 to 24 pins
    and a rim of 1 to 2 mm round them. docs/strength.md gives its errors. A ring that is thicker
    than the fit's 3.2 pin diameters counts as that thick.

    >>> round(float(carrier_stress(44_000, 7, 4.5, 20.9, 15, 26.9, 17.5, 8, 0, 0)))
    329
    """
    # Over the pin's radius: the bars outside and inside the hole, its wall to the pocket, and half
    # the gap between two pins
    r, least = np.maximum(pin_radius, 1e-9), 1e-3
    outer = np.maximum((outer_radius - circle_radius - 0.5 * hole) / r, least)
    inner = np.maximum((circle_radius - 0.5 * hole - pocket - bore_radius) / r, least)
    wall = (circle_radius - 0.5 * (hole + pocket) - pocket_circle) / r
    wall = inner + (pocket > 0.0) * (np.maximum(wall, 0.05) - inner)
    gap = np.maximum(circle_radius * np.sin(np.pi / pins) / r - 1.0, least)
    span, t = (
        np.maximum((outer_radius - bore_radius) / r, least),
        np.minimum(thickness / r, THICKEST_CARRIER),
    )
    bent = 1.8 / power(t, 1.95)
    twisted = 4.0 * powers((gap, 0.8), (t, -1.95), (outer, -0.35), (span, -1.8))
    sheared = 0.24 * powers(
        (outer + inner, 1.45), (circle_radius / r, 0.45), (t, -1.2), (outer, -0.65),
        (inner, -1.55), (wall, -0.25), (gap, -0.75),
    )  # fmt: skip
    shape = np.sqrt(bent * bent + twisted * twisted + sheared * sheared)
    return _CARRIER_ALLOWANCE * shape * pin_moment / (r * r * r)
