"""Friction of line contacts, in N, mm, s and MPa; viscosities are in mm²/s.

The formulas are given from memory of their sources. None has been validated on a cycloid drive.
"""

import math

from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import power, powers

# Of a mineral oil, assumed
_DYNAMIC_PER_KINEMATIC = 0.88e-9  # MPa·s for each mm²/s, at 0.88 g/cm³
_PRESSURE_VISCOSITY = 0.02  # α, in 1/MPa

# How the film and the rolling drag grow with viscosity times speed, and the film with load
FILM_BY_SPEED, FILM_BY_LOAD, DRAG_BY_SPEED = 0.7, -0.13, 0.658


@routine
def film_thickness(
    viscosity: float, speed: float, radius: float, line_load: float, modulus: float
) -> float:
    """The least film in mm of a flooded line contact (Dowson and Higginson 1977).

    h = 2.65·R·(η·u/(E'·R))^0.7·(α·E')^0.54·(w/(E'·R))^−0.13, where E' is twice the `modulus` E*,
    u the mean of the surfaces' speeds in mm/s, R the equivalent radius and w the load in N/mm.
    It holds for metals above a few hundred MPa, and understates the film of a soft contact.

    >>> round(1000 * film_thickness(50, 1000, 10, 200, 115_385), 3)
    0.267
    """
    stiffness = 2.0 * modulus * radius
    return 2.65 * radius * powers(
        (_DYNAMIC_PER_KINEMATIC * viscosity * speed / stiffness, FILM_BY_SPEED),
        (2.0 * _PRESSURE_VISCOSITY * modulus, 0.54),
        (line_load / stiffness, FILM_BY_LOAD),
    )  # fmt: skip


@routine
def mixed_friction(boundary: float, full_film: float, film_ratio: float) -> float:
    """μ = μ_film + (μ_boundary − μ_film)/(1 + λ)², after Olver and Spikes (1998).

    λ is the film's thickness over the surfaces' combined roughness Rq, from 0 up.

    >>> mixed_friction(0.1, 0.03, 0), round(mixed_friction(0.1, 0.03, 1), 4)
    (0.1, 0.0475)
    """
    return full_film + (boundary - full_film) / ((1.0 + film_ratio) * (1.0 + film_ratio))


@routine
def rolling_drag(viscosity: float, speed: float, radius: float) -> float:
    """The force in N for each mm of a flooded contact's length that squeezes the oil out ahead.

    On each surface it is 4.318·(α·η·u/R)^0.658·W^0.0126·R/α (Goksem and Hargreaves 1978), with
    u in mm/s. This gives the sum for both, so that the power is this force times u. The load
    hardly matters: W^0.0126 is taken as 0.86, which is right within 5% for W from 2e-7 to 2e-4.

    >>> round(rolling_drag(50, 1000, 10), 4)
    0.0846
    """
    inlet = _PRESSURE_VISCOSITY * _DYNAMIC_PER_KINEMATIC * viscosity * speed / radius
    return 2.0 * 4.318 * 0.86 * power(inlet, DRAG_BY_SPEED) * radius / _PRESSURE_VISCOSITY


@routine
def shear_force(viscosity: float, speed: float, area: float, gap: float) -> float:
    """F = η·A·v/h in N, between parallel faces in laminar flow; v is in mm/s.

    >>> round(shear_force(100, 1000, 10_000, 0.5), 2)
    1.76
    """
    return _DYNAMIC_PER_KINEMATIC * viscosity * area * speed / gap


@routine
def rolling_resistance(hysteresis: float, line_load: float, radius: float, modulus: float) -> float:
    """Work lost in the material for each unit of load and of distance rolled: 2·a·b/(3π·R).

    b is Hertz's half-width under `line_load` N/mm, and a the share of the work of flattening
    that is lost (Johnson 1985, Contact Mechanics, §9.4). It holds while b is small against R.

    >>> round(rolling_resistance(0.1, 50, 4, 4000), 5)
    0.00134
    """
    spread = math.sqrt(4.0 * line_load / (math.pi * modulus * radius))
    return 2.0 * hysteresis * spread / (3.0 * math.pi)
