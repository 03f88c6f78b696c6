"""The clearance that manufacturing errors need, in closed form. All lengths are in mm."""

import math
from typing import NamedTuple

from cyclo_opt.contact.sampling import SIGMAS
from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import hypot

ALLOWED_JAMS = 0.01
WORST_DRIVES = 0.1  # the share of drives that may be loaded harder than `check` reckons with
# The chance of a jam at the ring pins, and again at the holes. Together they stay so far below
# `ALLOWED_JAMS` that a sample of 1,000 drives does too.
_JAMS_AIMED_AT = 0.0015
# Of the room between the ring pins' radius and undercut, and as a multiple of the radial clearance
_MOST_OF_ROOM, _MOST_SHIFT = 0.1, 4.0


class Errors(NamedTuple):
    """Tolerances: each is ± this much at three standard deviations."""

    roller_radius: float = 0.0
    roller_position: float = 0.0
    pin_radius: float = 0.0
    hole_radius: float = 0.0
    hole_position: float = 0.0
    profile: float = 0.0
    eccentricity: float = 0.0


# Assumed, and no standard's: ground steel parts, and plastic ones from a filament printer
MACHINED = Errors(0.002, 0.005, 0.002, 0.005, 0.01, 0.005, 0.005)
PRINTED = Errors(0.05, 0.1, 0.05, 0.1, 0.1, 0.1, 0.05)
# Rod as it is sold, to ISO 286 h9: up to Ø6 it may be 0.03 mm thin.
COLD_DRAWN = Errors(roller_radius=0.015, pin_radius=0.015)


@routine
def normal_tail(chance: float) -> float:
    """The standard deviations that are exceeded with this chance, up to a half.

    Hastings's fit (Abramowitz and Stegun, 26.2.23), good to 0.0005.

    >>> round(normal_tail(0.025), 2)
    1.96
    """
    t = math.sqrt(-2.0 * math.log(min(chance, 0.5)))
    below = 1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    return max(t - (2.515517 + t * (0.802853 + t * 0.010328)) / below, 0.0)


@routine
def greatest_error(size: float, position: float, count: float, chance: float) -> float:
    """What the greatest of `count` errors along a normal exceeds with this chance.

    Each is a size's error and a position's, of the given tolerances. The chances are added, which
    errs high. A position's error is along the normal in full only if it points that way, which
    by Laplace's method thins its tail at z standard deviations by √(1 + π·z²·f/2), f being its
    share of the variance.

    >>> round(greatest_error(0.003, 0.0, 10.0, 0.01), 5)
    0.00309
    """
    square = size * size + position * position
    if square == 0.0:
        return 0.0
    z = normal_tail(chance / count)
    z = normal_tail(chance / count * math.sqrt(1.0 + 0.5 * math.pi * z * z * position**2 / square))
    return z * math.sqrt(square) / SIGMAS


@routine
def _at_dead_centre(
    size: float, position: float, count: float, shared: float, discs: float
) -> float:
    """The worst of a part's own errors, with one that all the parts of a disc have in common."""
    usual = greatest_error(size, position, count, 0.5)
    rare = greatest_error(size, position, count, _JAMS_AIMED_AT)
    return usual + hypot(rare - usual, greatest_error(shared, 0.0, discs, _JAMS_AIMED_AT))


@routine
def _whole_microns(length: float) -> float:
    return math.ceil(1000.0 * length - 1e-6) / 1000.0


@routine
def needed_clearance(
    errors: Errors, ratio: float, pins: float, discs: float, K: float, room: float
) -> tuple[float, float, float]:
    """`equidistant`, `radial_shift` and `hole` in whole µm, with which under 1% of drives jam.

    A drive jams first at a dead centre, where no twist relieves a contact. That sets the hole's
    clearance, and the sum Δ of the profile's two. With s = √(1 − K²), an equidistant clearance
    of Δ/(1 − s) and a radial shift of −Δ·s/(1 − s) open each gap nearly in proportion to its
    lever, so that many ring pins touch at once. The shift is held to 4·Δ, and to a tenth of
    `room`, by which the ring pins' radius could grow before the profile is undercut.

    >>> needed_clearance(MACHINED, 39.0, 8.0, 2.0, 0.75, 5.0)
    (0.035, -0.023, 0.016)
    """
    shared = hypot(errors.profile, errors.eccentricity)
    # A position's error, and the eccentricity's, closes the gap at one dead centre or the other.
    radial = _at_dead_centre(
        errors.roller_radius, errors.roller_position, ratio + 1.0, shared, 2.0 * discs
    )
    size = hypot(errors.hole_radius, errors.pin_radius)
    hole = _at_dead_centre(
        size, errors.hole_position, 2.0 * pins * discs, errors.eccentricity, discs
    )
    if not (0.0 < K < 1.0 and room > 0.0 and radial + hole < math.inf):
        return _whole_microns(radial), 0.0, _whole_microns(hole)
    radial, s = _whole_microns(radial), math.sqrt(1.0 - K * K)
    shift = min(radial * min(s * (1.0 + s) / (K * K), _MOST_SHIFT), _MOST_OF_ROOM * room)
    shift = math.floor(1000.0 * shift) / 1000.0
    return _whole_microns(radial + shift), 0.0 - shift, _whole_microns(hole)
