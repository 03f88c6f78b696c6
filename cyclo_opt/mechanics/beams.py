"""Round bars and their splines, in N, mm and MPa."""

import math

import numpy as np

from cyclo_opt.arrays import Real
from cyclo_opt.jit import formula, routine

_TEETH_IN_CONTACT = 0.75  # assumed


@formula
def bending_stress(moment: Real, radius: Real) -> Real:
    """The greatest stress in MPa in a round bar: σ = 4·M/(π·r³).

    `moment` is in N·mm and `radius` in mm. It holds while the bar is elastic (Euler-Bernoulli).

    >>> round(bending_stress(10_000, 5), 1)
    101.9
    """
    return 4.0 * moment / (np.pi * radius * radius * radius)


@routine
def von_mises(moment: float, torque: float, shear: float, diameter: float) -> float:
    """The greatest von Mises stress in MPa in a solid round bar, elastic and without notches.

    It is the greater of √(σ² + 3τ²) on the outer fibre, and √3·(τ + 4V/3A) on the neutral axis,
    which governs in short bars (Amarasekara 2021, §3.6). σ = 32M/πd³ and τ = 16T/πd³, with
    `moment` and `torque` in N·mm, `shear` in N and `diameter` in mm.

    >>> round(von_mises(0, 455_000, 0, 15))
    1189
    """
    per_moment = bending_stress(1.0, 0.5 * diameter)
    twist, bending = 0.5 * torque * per_moment, moment * per_moment
    across = 16.0 * shear / (3.0 * math.pi * diameter * diameter)
    return max(
        math.sqrt(bending * bending + 3.0 * twist * twist), math.sqrt(3.0) * (twist + across)
    )


@routine
def least_diameter(moment: float, torque: float, shear: float, stress: float) -> float:
    """The diameter in mm at which `von_mises` is `stress`, in MPa.

    >>> round(least_diameter(0, 455_000, 0, 1189), 2)
    15.0
    """
    per_stress = 16.0 / (math.pi * stress)
    fibre = (per_stress * math.sqrt(4.0 * moment * moment + 3.0 * torque * torque)) ** (1 / 3)
    # On the neutral axis d³ = a + b·d. Newton's method falls to its root from above.
    a, b = math.sqrt(3.0) * per_stress * torque, per_stress * shear / math.sqrt(3.0)
    if not shear or (fibre * (fibre * fibre - b) >= a and fibre * fibre > b):
        return fibre
    d = fibre + math.sqrt(b)
    for _ in range(7):
        d -= (d * (d * d - b) - a) / (3.0 * d * d - b)
    return d


@routine
def spline_length(teeth: float, d: float, D: float, torque: float, pressure: float) -> float:
    """The length in mm that keeps a straight-sided spline's flanks at `pressure`, in MPa.

    L = T/(0.75·n·h·r·p), with n teeth of height h on the mean radius r, from the minor and major
    diameters in mm and `torque` in N·mm. This is 5.1 of Amarasekara (2021), with three teeth in
    four taken to carry the load. It holds up to about one and a half diameters.

    >>> round(spline_length(6, 21, 25, 455_000, 400), 2)
    10.99
    """
    return torque / (_TEETH_IN_CONTACT * teeth * 0.5 * (D - d) * 0.25 * (D + d) * pressure)


@formula
def wall_bending_stress(force: Real, diameter: Real, bore: Real, width: Real) -> Real:
    """The hoop bending stress in MPa of a hollow shaft under a bearing's radial `force` in N.

    The wall is a thin ring of mean radius r and thickness t, all in mm. The shaft's shear balances
    the force, which is assumed to spread as a cosine over 45° each way; so M = 0.13·F·r, against
    0.24·F·r for a point load. Then σ = 6·M/(b·t²), where b is the bearing's `width` and 0.78·√(r·t)
    of the tube on one side of it (Roark, from memory).

    >>> round(float(wall_bending_stress(1600, 17, 12.5, 7)))
    179
    """
    radius, wall = 0.25 * (diameter + bore), 0.5 * (diameter - bore)
    return 6.0 * 0.13 * force * radius / ((width + 0.78 * np.sqrt(radius * wall)) * wall * wall)
