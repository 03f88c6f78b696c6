"""Friction moments of rolling bearings and lip seals, in N, mm, N·mm, rpm and mm²/s."""

from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import power

_LEAST_VISCOSITY_TIMES_SPEED = 2000.0


@routine
def load_moment(f1: float, load: float, mean_diameter: float) -> float:
    """Palmgren's M1 = f1·F·dm (Schaeffler, HR 1), for a radial load and a separating film.

    >>> load_moment(0.0005, 5000, 29)
    72.5
    """
    return f1 * load * mean_diameter


@routine
def speed_moment(size: float, viscosity: float, speed: float) -> float:
    """Palmgren's M0 = 1e-7·f0·dm³·(ν·n)^(2/3), where `size` is f0·dm³ and ν·n is at least 2000.

    It holds for grease that has been run in, and for oil up to the lowest rolling element.

    >>> round(speed_moment(12 * 20 / (33 + 25) * 29**3, 50, 1000), 1)
    13.7
    """
    return 1e-7 * size * power(max(viscosity * speed, _LEAST_VISCOSITY_TIMES_SPEED), 2 / 3)


@routine
def seal_moment(diameter: float) -> float:
    """M = 0.0734·d² of one lip seal on a shaft of d mm (ISO/TR 14179-2, second hand).

    >>> round(seal_moment(30), 1)
    66.1
    """
    return 0.0734 * diameter * diameter
