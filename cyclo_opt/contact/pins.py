"""The forces on output pins that bend under several discs at once, in N and mm.

A pin that one disc bends may come to lean on the hole of another. All pins are solved side by
side, in loops without a branch, so that they vectorise.
"""

from typing import Any

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import formula, routine, summing
from cyclo_opt.jit.lanes import LANES
from cyclo_opt.jit.records import record
from cyclo_opt.mechanics.springs import HERTZ_EXPONENT, root_in_series

MOST_DISCS = 3
LEAST_APPROACH = 1e-15  # mm; less is rounding
_ROUNDS = 40
_VECTOR = 4  # pins are taken in fours, as the odd ones would each cost as much

_EACH = np.float64, (MOST_DISCS, LANES)
# Scratch space, by disc and pin. `own` is what the other discs' forces leave of the `approach`,
# `root` is as in `if_touching`, and `rate` is a force's change with each disc's approach.
PINS = record(
    **dict.fromkeys(("approach", "own", "root", "force"), _EACH),
    rate=(np.float64, (MOST_DISCS, MOST_DISCS, LANES)),
)


@formula
def if_touching(root: float, approach: float, linear: bool) -> float:
    """The root of a Hertz contact, or 1 for a linear contact, or 0 for an open one."""
    return (1.0 if linear else root) if approach > LEAST_APPROACH else 0.0


@formula
def _padded(count: int) -> int:
    return (count + _VECTOR - 1) // _VECTOR * _VECTOR


@routine
def unload_pins(pins: Any, count: int) -> None:
    """Forget the last solve, so that no result depends on the one before."""
    for disc in range(MOST_DISCS):
        for pin in range(_padded(count)):
            pins.own[disc, pin] = pins.root[disc, pin] = pins.force[disc, pin] = 0.0


@summing
def _press(
    pins: Any, count: int, disc: int, bend: Floats, stiffness: float, linear: bool
) -> tuple[float, float]:
    """One disc's forces with the others' held. Returns the sum of their changes, and their sum."""
    one, other = (disc + 1) % MOST_DISCS, (disc + 2) % MOST_DISCS
    by_one, by_other, give = bend[disc, one], bend[disc, other], bend[disc, disc] * stiffness
    for pin in range(count):
        bent = by_one * pins.force[one, pin] + by_other * pins.force[other, pin]
        pins.own[disc, pin] = pins.approach[disc, pin] - bent
    change = total = 0.0
    for pin in range(count):
        approach = max(pins.own[disc, pin], LEAST_APPROACH)
        root = if_touching(root_in_series(approach, give), approach, linear)
        force = stiffness * root * approach / (1.0 + give * root)
        change += abs(force - pins.force[disc, pin])
        total += force
        pins.root[disc, pin], pins.force[disc, pin] = root, force
    return change, total


@summing
def _newton_step(pins: Any, count: int, bend: Floats, k: float) -> None:
    """Set `rate` by the contacts that touch, and move all their forces at once."""
    aa, bb, cc = bend[0, 0], bend[1, 1], bend[2, 2]
    ab, ac, bc = bend[0, 1], bend[0, 2], bend[1, 2]
    for pin in range(count):
        # Rows are multiplied by the contacts' stiffnesses, so an open one needs no special case.
        k0, k1, k2 = k * pins.root[0, pin], k * pins.root[1, pin], k * pins.root[2, pin]
        a, b, c = 1.0 + k0 * aa, 1.0 + k1 * bb, 1.0 + k2 * cc
        for_a = b * c - k1 * k2 * bc * bc
        for_ab, for_ac = k2 * ac * bc - ab * c, k1 * ab * bc - ac * b
        scale = 1.0 / (a * for_a + k0 * (k1 * ab * for_ab + k2 * ac * for_ac))
        r00 = pins.rate[0, 0, pin] = scale * k0 * for_a
        r11 = pins.rate[1, 1, pin] = scale * k1 * (a * c - k0 * k2 * ac * ac)
        r22 = pins.rate[2, 2, pin] = scale * k2 * (a * b - k0 * k1 * ab * ab)
        r01 = pins.rate[0, 1, pin] = pins.rate[1, 0, pin] = scale * k0 * k1 * for_ab
        r02 = pins.rate[0, 2, pin] = pins.rate[2, 0, pin] = scale * k0 * k2 * for_ac
        r12 = scale * k1 * k2 * (k0 * ab * ac - bc * a)
        pins.rate[1, 2, pin] = pins.rate[2, 1, pin] = r12

        # How far each contact has closed since its force was found
        f0, f1, f2 = pins.force[0, pin], pins.force[1, pin], pins.force[2, pin]
        d0 = pins.approach[0, pin] - ab * f1 - ac * f2 - pins.own[0, pin]
        d1 = pins.approach[1, pin] - ab * f0 - bc * f2 - pins.own[1, pin]
        d2 = pins.approach[2, pin] - ac * f0 - bc * f1 - pins.own[2, pin]
        pins.force[0, pin] = max(f0 + r00 * d0 + r01 * d1 + r02 * d2, 0.0)
        pins.force[1, pin] = max(f1 + r01 * d0 + r11 * d1 + r12 * d2, 0.0)
        pins.force[2, pin] = max(f2 + r02 * d0 + r12 * d1 + r22 * d2, 0.0)


@routine
def bend_pins(
    pins: Any, count: int, discs: int, bend: Floats, stiffness: float, linear: bool, accuracy: float
) -> bool:
    """From `approach`, find `force` and `rate`, starting where the last call ended.

    Returns whether the forces settled to this share of their sum.
    """
    lanes, change, total = _padded(count), np.inf, 0.0
    for _ in range(_ROUNDS):
        _newton_step(pins, lanes, bend, stiffness * (1.0 if linear else HERTZ_EXPONENT))
        if change <= accuracy * total:
            return True
        change = total = 0.0
        for disc in range(discs):
            moved, held = _press(pins, lanes, disc, bend, stiffness, linear)
            change, total = change + moved, total + held
    return False
