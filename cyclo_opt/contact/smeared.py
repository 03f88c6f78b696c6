"""Rows of contacts smeared into continuous linear springs: the solver behind `estimates`.

It works in the caller's scratch space, since compiled code for one design may make no array.
Forces are in N. Twists are in mm, as the approach that they give at the longest lever.
"""

import math

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import formula, routine, summing
from cyclo_opt.jit.maths import hypot
from cyclo_opt.mechanics.springs import rough_ninth_root

# Points over the loaded half, evenly in the angle β between a contact's normal and the crank
_ANGLES = 13
# The last one is repeated, with no share of the parts, to fill the processor's vectors.
POINTS, _MIDDLE = 16, _ANGLES // 2
SIN, COS = (
    f(np.pi * (np.arange(POINTS).clip(0, _ANGLES - 1) + 0.5) / _ANGLES) for f in (np.sin, np.cos)
)
SHARES = (np.arange(POINTS) < _ANGLES) / (2 * _ANGLES)

# Rows of the scratch space. A group is one disc's ring pins, or its output pins: 2·disc + kind.
RING, PINS = range(2)
SIDE, COUNT, GAP, CURVATURE, PER_KIND = range(5)  # for each kind, a value for each point
GROUPS, FRAME, _MATRIX, SPARE = 8, 14, 23, 32
ROWS = 33
# A group's row: its twist and shift in mm at the lever, its forces along them, its compliances
(_TWIST, _SHIFT, FORCE, THRUST, TWIST_GIVE, _CROSS_GIVE, _SHIFT_GIVE,
 _HERTZ, _BEHIND, _SPREAD, _RIGID) = range(11)  # fmt: skip


@routine
def begin(
    scratch: Floats, group: int, force: float, hertz: float, behind: float, scatter: float
) -> None:
    """`force` is the rigid peak, and `scatter` the standard deviation of a part's own error."""
    row, approach = GROUPS + group, force * (hertz + behind)
    gap = max(scratch[group % 2 * PER_KIND + GAP, _MIDDLE], 0.0)
    scratch[row, _HERTZ], scratch[row, _BEHIND], scratch[row, _RIGID] = hertz, behind, force
    # The errors are taken as even over ± this. A least width keeps the sums smooth.
    scratch[row, _SPREAD] = math.sqrt(3.0 * scatter * scatter + 0.01 * approach * approach)
    scratch[row, _TWIST] = gap + approach * math.sqrt(math.sqrt(1.0 + 2.0 * gap / approach))
    scratch[row, _SHIFT] = 0.0


@routine
def _mean_approach(approach: float, spread: float) -> tuple[float, float]:
    """The mean of the approach where it is positive, and the chance that it is."""
    chance = min(max(0.5 + approach * (0.5 / spread), 0.0), 1.0)
    return spread * chance * chance + max(approach - spread, 0.0), chance


@summing
def _load_group(scratch: Floats, group: int) -> None:
    """Its mean force and thrust at its present twist and shift, and its tangent compliance."""
    row, kind = GROUPS + group, group % 2 * PER_KIND
    twist, shift, spread = scratch[row, _TWIST], scratch[row, _SHIFT], scratch[row, _SPREAD]
    force = thrust = cross = 0.0
    by_twist = by_shift = 1e-3 * scratch[kind + COUNT, _MIDDLE]  # for a disc that runs free
    for point in range(POINTS):
        sin, side, count = SIN[point], scratch[kind + SIDE, point], scratch[kind + COUNT, point]
        mean, chance = _mean_approach(
            twist * sin + shift * side - scratch[kind + GAP, point], spread
        )
        force += count * mean * sin
        thrust += count * mean * side
        by_twist += count * chance * sin * sin
        cross += count * chance * sin * side
        by_shift += count * chance * side * side
    give = scratch[row, _HERTZ] + scratch[row, _BEHIND]
    scratch[row, FORCE], scratch[row, THRUST] = force / give, thrust / give
    give /= by_twist * by_shift - cross * cross
    scratch[row, TWIST_GIVE], scratch[row, _SHIFT_GIVE] = give * by_shift, give * by_twist
    scratch[row, _CROSS_GIVE] = -give * cross


@routine
def newton_step(scratch: Floats, discs: int, total: float, lever_ratio: float) -> float:
    """For the usual two discs the loops are unrolled, which halves their time."""
    if discs == 2:
        return _newton_step(scratch, 2, total, lever_ratio)
    return _newton_step(scratch, discs, total, lever_ratio)


@formula
def _newton_step(scratch: Floats, discs: int, total: float, lever_ratio: float) -> float:
    """Find the forces that twist all discs alike, and move each group to carry its own.

    The ring pins' forces across the crank add up to `total`; the output pins', at their own
    lever, are `lever_ratio` times as great. Returns the stiffness at the ring pins' lever.
    """
    size = 3 * discs
    known, unit = size, size + 1  # columns: the gaps' part of each force, and the twist's
    for row in range(size):
        for column in range(size):
            scratch[_MATRIX + row, column] = scratch[FRAME + row, column]
        scratch[_MATRIX + row, known], scratch[_MATRIX + row, unit] = 0.0, row % 3 == 0
    for group in range(2 * discs):
        _load_group(scratch, group)
        own, a, scale = GROUPS + group, 3 * (group // 2), lever_ratio if group % 2 else 1.0
        b, force, thrust = a + 1 + group % 2, scratch[own, FORCE], scratch[own, THRUST]
        by_twist, by_shift = scratch[own, TWIST_GIVE], scratch[own, _SHIFT_GIVE]
        cross = scratch[own, _CROSS_GIVE]
        scratch[own, _TWIST] -= by_twist * force + cross * thrust
        scratch[own, _SHIFT] -= cross * force + by_shift * thrust
        scratch[_MATRIX + a, a] += scale * scale * by_twist
        scratch[_MATRIX + a, b] += scale * cross
        scratch[_MATRIX + b, a] += scale * cross
        scratch[_MATRIX + b, b] += by_shift
        scratch[_MATRIX + a, known] -= scale * scratch[own, _TWIST]
        scratch[_MATRIX + b, known] -= scratch[own, _SHIFT]
    _eliminate(scratch, size)

    by_gaps = by_unit = 0.0
    for row in range(_MATRIX, _MATRIX + size, 3):
        by_gaps, by_unit = by_gaps + scratch[row, known], by_unit + scratch[row, unit]
    twist = (total - by_gaps) / by_unit
    for group in range(2 * discs):
        own, a = GROUPS + group, _MATRIX + 3 * (group // 2)
        b, scale = a + 1 + group % 2, lever_ratio if group % 2 else 1.0
        force = scratch[own, FORCE] = scale * (scratch[a, known] + twist * scratch[a, unit])
        thrust = scratch[own, THRUST] = scratch[b, known] + twist * scratch[b, unit]
        cross = scratch[own, _CROSS_GIVE]
        scratch[own, _TWIST] += scratch[own, TWIST_GIVE] * force + cross * thrust
        scratch[own, _SHIFT] += cross * force + scratch[own, _SHIFT_GIVE] * thrust
    return by_unit


@formula
def _eliminate(scratch: Floats, size: int) -> None:
    """Solve the symmetric, positive definite matrix in place for the two columns beside it."""
    for pivot in range(size):
        inverse = 1.0 / scratch[_MATRIX + pivot, pivot]
        for row in range(pivot + 1, size):
            factor = scratch[_MATRIX + pivot, row] * inverse
            for column in range(row, size + 2):
                scratch[_MATRIX + row, column] -= factor * scratch[_MATRIX + pivot, column]
        scratch[_MATRIX + pivot, pivot] = inverse
    for row in range(size - 1, -1, -1):
        one, other = scratch[_MATRIX + row, size], scratch[_MATRIX + row, size + 1]
        for column in range(row + 1, size):
            one -= scratch[_MATRIX + row, column] * scratch[_MATRIX + column, size]
            other -= scratch[_MATRIX + row, column] * scratch[_MATRIX + column, size + 1]
        inverse = scratch[_MATRIX + row, row]
        scratch[_MATRIX + row, size], scratch[_MATRIX + row, size + 1] = (
            one * inverse,
            other * inverse,
        )


@routine
def hold_shift(scratch: Floats, group: int) -> None:
    """Stiffen a group's compliance by the supports, which resist its shift."""
    row, at = GROUPS + group, 3 * (group // 2) + 1 + group % 2
    cross, by_shift = scratch[row, _CROSS_GIVE], scratch[row, _SHIFT_GIVE]
    held = 1.0 / (by_shift + scratch[FRAME + at, at])
    scratch[row, TWIST_GIVE] -= held * cross * cross
    scratch[row, _CROSS_GIVE] *= 1.0 - held * by_shift
    scratch[row, _SHIFT_GIVE] *= 1.0 - held * by_shift


@routine
def worst_part(
    scratch: Floats, group: int, proud: float, offset: float, outside: float, total: float
) -> tuple[float, float]:
    """The greatest force, and force over Req, on a part that stands `proud` of the others.

    Its whole disc leads the other discs by `offset`. Through the compliance `outside` the group
    can draw force from them, up to the `total` of all discs.
    """
    row, kind = GROUPS + group, group % 2 * PER_KIND
    twist, shift, spread = scratch[row, _TWIST], scratch[row, _SHIFT], scratch[row, _SPREAD]
    hertz, behind, whole = scratch[row, _HERTZ], scratch[row, _BEHIND], scratch[row, FORCE]
    # The group gives way by a twist and a shift, against the other discs and the supports.
    by_twist, cross = scratch[row, TWIST_GIVE], scratch[row, _CROSS_GIVE]
    by_shift = scratch[row, _SHIFT_GIVE]
    held = 1.0 / (by_twist + outside)
    by_shift, cross = by_shift - held * cross * cross, cross * (1.0 - held * by_twist)
    offset *= held * by_twist
    by_twist *= 1.0 - held * by_twist
    proud = hypot(proud, offset)
    whole = min(whole + proud / outside, total)
    # A contact stiffens with its load.
    stiffer = hertz / rough_ninth_root(1.0 + proud / ((hertz + behind) * scratch[row, _RIGID]))
    for point in range(POINTS):
        sin, side = SIN[point], scratch[kind + SIDE, point]
        approach = twist * sin + shift * side - scratch[kind + GAP, point]
        mean = _mean_approach(approach, spread)[0] * (1.0 / (hertz + behind))
        rest = by_twist * sin * sin + (2.0 * cross * sin + by_shift * side) * side
        force = min((approach + proud + rest * mean) / (stiffer + behind + rest), whole / sin)
        scratch[SPARE, point] = force
    greatest = sharpest = 0.0
    for point in range(_ANGLES):
        greatest = max(greatest, scratch[SPARE, point])
        sharpest = max(sharpest, scratch[SPARE, point] * scratch[kind + CURVATURE, point])
    return greatest, sharpest


@routine
def chain(scratch: Floats, disc: int, lever_ratio: float) -> float:
    """One disc's compliance from the ring pins to the output, at the ring pins' lever."""
    ring, pins = (scratch[GROUPS + 2 * disc + RING], scratch[GROUPS + 2 * disc + PINS])
    return (
        ring[TWIST_GIVE] + lever_ratio**2 * pins[TWIST_GIVE] + scratch[FRAME + 3 * disc, 3 * disc]
    )
