"""The disc's true outline, where the seven margins give safe bounds. In mm and radians.

A disc is all that lies at least Rr inside the path of the ring pins' centres. That holds where the
outline of `geometry.outline` loops, too: the pins trim the loop off, and leave a corner.
"""

import math

import numpy as np

from cyclo_opt.cycloid import geometry
from cyclo_opt.jit import routine

# Assumed: a corner of a plastic disc flattens to this radius, over the eccentricity. That takes
# under 4% of the eccentricity off a corner of 60°.
BEDDED_RADIUS = 0.25

_SAMPLES, _ROUNDS = 16, 5  # each round narrows the search eightfold; five leave an error of 1e-8 mm
_ROUNDING = 1e-9


@routine
def best_hole_phase(z: float, pins: float, discs: float) -> float:
    """The angle from a root to the first hole that keeps every disc's holes farthest from roots.

    Within one lobe's pitch the holes fall on evenly spaced places, so a root is best midway
    between two of them. One disc with four holes and eight lobes has them all under tips:

    >>> math.degrees(best_hole_phase(8, 4, 1)), math.degrees(best_hole_phase(8, 4, 2))
    (22.5, 11.25)
    """
    places = int(pins) // math.gcd(int(pins), int(z))
    places *= int(discs) // math.gcd(places, int(discs))
    return math.pi / (z * places)


@routine
def _turned(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))


@routine
def depth_below_path(z: float, R: float, e: float, radius: float, angle: float) -> float:
    """From a point of the disc to the nearest ring pin's centre; less Rr, it is to the outline.

    `angle` is from a root, and at most half a pitch. The depth grows with it.

    >>> round(depth_below_path(8, 25, 5 / 3, 17, 0.0), 4)
    6.3333
    """
    if radius >= R + e:
        return R + e - radius
    x, y = radius * math.cos(angle), radius * math.sin(angle)
    low, high, least, nearest = 0.0, math.pi / z, math.inf, 0.0
    for _ in range(_ROUNDS):
        step = (high - low) / _SAMPLES
        # The path is the sum of two arms that turn evenly, so a step needs no sine.
        ring, crank = R * _turned(low), e * _turned((z + 1.0) * low)
        ring_step, crank_step = _turned(step), _turned((z + 1.0) * step)
        for sample in range(_SAMPLES + 1):
            along, across = ring.real - crank.real - x, ring.imag - crank.imag - y
            if along * along + across * across < least:
                least, nearest = along * along + across * across, low + sample * step
            ring, crank = ring * ring_step, crank * crank_step
        low, high = nearest - step, nearest + step
    # The point is outside the path if it is on the outer side of its tangent there.
    t, turned = nearest, (z + 1.0) * nearest
    outward = (x - R * math.cos(t) + e * math.cos(turned)) * (
        R * math.cos(t) - e * (z + 1.0) * math.cos(turned)
    ) + (y - R * math.sin(t) + e * math.sin(turned)) * (
        R * math.sin(t) - e * (z + 1.0) * math.sin(turned)
    )
    return -math.copysign(math.sqrt(least), outward)


def kept_spans(z: int, K: float, R: float, Rr: float) -> list[tuple[float, float]]:
    """The stretches of t, from a root to the next tip, that are left when loops are trimmed.

    >>> len(kept_spans(19, 0.9143, 52.5, 5.0)), len(kept_spans(19, 0.9143, 52.5, 5.1))
    (1, 2)
    """
    tip = math.pi / z
    if Rr <= geometry.min_curvature_radius(z, K, R):
        return [(0.0, tip)]
    from scipy.optimize import brentq  # slow to import

    def point(t: float) -> complex:
        return complex(geometry.outline(z, K, R, Rr, t))

    def excess(t: float) -> float:
        return Rr * float(geometry.path_curvature(z, K, R, math.cos(z * t))) - 1

    # The outline runs backwards between two cusps. Elsewhere its radius rises with t.
    p, q = geometry.curvature_terms(z, K, 1.0, 1.0)
    sharpest = math.acos(np.clip((1 + K * K - 3 * q / p) / (2 * K), -1, 1)) / z
    if excess(sharpest) <= 0:
        return [(0.0, tip)]
    first = brentq(excess, 0, sharpest, xtol=1e-15)
    second = brentq(excess, sharpest, tip, xtol=1e-15) if excess(tip) < 0 else tip
    if abs(point(first) - point(second)) < 1e-6:
        return [(0.0, first), (second, tip)] if second < tip else [(0.0, first)]

    def at_radius(radius: float, low: float, high: float) -> float:
        radius = min(max(radius, abs(point(low))), abs(point(high)))
        return float(brentq(lambda t: abs(point(t)) - radius, low, high, xtol=1e-15))

    def apart(radius: float) -> float:
        below, above = at_radius(radius, 0, first), at_radius(radius, second, tip)
        return float(np.angle(point(below) / point(above)))

    low = max(abs(point(second)), abs(point(0)))
    high = min(abs(point(first)), abs(point(tip)))
    if second < tip and low < high and apart(low) * apart(high) < 0:
        radius = brentq(apart, low, high, xtol=1e-13)
        end = at_radius(radius, 0, first)
        if np.angle(point(end)) < tip - _ROUNDING:
            return [(0.0, end), (at_radius(radius, second, tip), tip)]
    # The two flanks of a lobe meet in a point.
    if np.angle(point(first)) <= tip:
        return [(0.0, first)]
    return [(0.0, brentq(lambda t: np.angle(point(t)) - tip, 0, first, xtol=1e-15))]
