"""The section of each kind of prism that the machine model lists, as closed curves."""

import cmath
import math
from functools import lru_cache

import numpy as np

from cyclo_opt.cad.profile import fit_outline
from cyclo_opt.cad.shapes import Contour, Loop, circles_around, repeat_around
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import prisms

_outline = lru_cache(maxsize=4)(fit_outline)


def loops_of(prism: Record) -> list[Loop]:
    radius, circle, detail = float(prism.radius), float(prism.circle), float(prism.detail)
    count = int(prism.count)
    match prism.section:
        case prisms.LOBED:
            return [_outline(count, detail, circle, radius)]
        case prisms.SPLINED:
            return [_splined(count, circle, radius, detail / 2)]
        case prisms.GROOVED | prisms.TOOTHED:
            return [_ring_bore(radius, count, circle, detail, prism.section == prisms.TOOTHED)]
        case prisms.KEYED:
            return [_keyed(radius, circle, detail / 2)]
        case prisms.FLATTED:
            edge = complex(circle, math.sqrt(radius**2 - circle**2))
            return [_round_but_for([edge.conjugate(), edge])]
        case prisms.BAR:
            corners = np.array([radius, radius, circle, circle]) + 0.5j * detail * np.array(
                [-1, 1, 1, -1]
            )
            return [Contour(corners, np.zeros(4))]
    return [*circles_around(count, circle, radius, prism.angle)]


def _splined(teeth: int, root_radius: float, tip_radius: float, half: float) -> Contour:
    """Straight-sided teeth, the first on the positive real axis."""
    root, tip = (complex(math.sqrt(r * r - half * half), half) for r in (root_radius, tip_radius))
    return repeat_around(
        [root.conjugate(), tip.conjugate(), tip, root],
        [0.0, 2 * cmath.phase(tip), 0.0, 2 * (math.pi / teeth - cmath.phase(root))],
        teeth,
    )


def _ring_bore(radius: float, count: int, R: float, Rr: float, toothed: bool) -> Contour:
    """With a groove for as much of each roller as lies outside it, or a tooth for the rest."""
    half_angle = math.acos((radius**2 + R**2 - Rr**2) / (2 * radius * R))
    edge = cmath.rect(radius, half_angle)
    turns = 2 * (cmath.phase(edge - R) - math.pi * toothed), 2 * (math.pi / count - half_angle)
    return repeat_around([edge.conjugate(), edge], turns, count)


def _keyed(radius: float, end: float, half: float) -> Contour:
    edge, corner = complex(math.sqrt(radius**2 - half**2), half), complex(end, half)
    return _round_but_for([edge.conjugate(), corner.conjugate(), corner, edge])


def _round_but_for(corners: list[complex]) -> Contour:
    """Straight lines through these points, and from the last round the axis to the first."""
    sweep = math.pi - cmath.phase(corners[-1])
    turns = [*[0.0] * (len(corners) - 1), sweep, sweep]
    return Contour(np.array([*corners, -abs(corners[-1])]), np.array(turns))
