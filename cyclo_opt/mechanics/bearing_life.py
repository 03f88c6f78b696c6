"""The life of radial rolling bearings to ISO 281:2007, in N, mm, rpm and mm²/s."""

import math

import numpy as np

from cyclo_opt.jit import routine
from cyclo_opt.jit.maths import power

LEAST_KAPPA, GREATEST_KAPPA = 0.1, 4.0
FAST = 1000.0  # rpm, from which the rated viscosity follows another law
_GREATEST_FACTOR = 50.0
# Viscosities at 40 and 100 °C that mineral oils of viscosity index near 95 have.
_MINERAL_OILS = np.log(
    [(2, 10, 32, 68, 150, 460, 1500, 1e4), (1, 2.6, 5.3, 8.6, 14.5, 30, 65, 200)]
)


def mineral_viscosity_100(viscosity_40: float) -> float:
    """A usual mineral oil's viscosity at 100 °C, from that at 40 °C; both in mm²/s.

    >>> round(mineral_viscosity_100(220), 1)
    18.6
    """
    return math.exp(np.interp(math.log(viscosity_40), *_MINERAL_OILS))


@routine
def viscosity(at_40: float, at_100: float, temperature: float) -> float:
    """An oil's viscosity in mm²/s at a `temperature` in °C, from those at 40 and 100 °C.

    By ASTM D341, log log(ν + 0.7) is linear in log T. It holds from 2 mm²/s up.

    >>> round(viscosity(32, 5.4, 60), 1)
    15.2
    """
    cool, hot = walther_level(at_40), walther_level(at_100)
    return viscosity_between(cool, hot, temperature)


@routine
def walther_level(viscosity: float) -> float:
    """log log(ν + 0.7), for ν in mm²/s."""
    return math.log(math.log(viscosity + 0.7))


@routine
def viscosity_between(cool: float, hot: float, temperature: float) -> float:
    """As `viscosity`, from the `walther_level` at 40 and at 100 °C."""
    along = math.log((temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    return math.exp(min(math.exp(cool + along * (hot - cool)), 60.0)) - 0.7


@routine
def rated_viscosity(speed: float, mean_diameter: float) -> float:
    """ν1 in mm²/s, which just separates the rolling surfaces at `speed` rpm (ISO 281, 9.3.3.3).

    It is 45000·n^−0.83·dm^−0.5 below 1000 rpm, and 4500·n^−0.5·dm^−0.5 from there up.

    >>> round(rated_viscosity(1500, 38.5), 2)
    18.73
    """
    if speed < FAST:
        return 45000.0 * power(speed, -0.83) / math.sqrt(mean_diameter)
    return 4500.0 / math.sqrt(speed * mean_diameter)


@routine
def viscosity_ratio(viscosity: float, speed: float, mean_diameter: float) -> float:
    """κ = ν/ν1, which counts up to 4.

    >>> round(viscosity_ratio(20, 1500, 38.5), 2)
    1.07
    """
    return min(viscosity / rated_viscosity(speed, mean_diameter), GREATEST_KAPPA)


@routine
def a_iso(is_ball: bool, kappa: float, x: float) -> float:
    """The life modification factor, for κ from 0.1 to 4 and x = eC·Cu/P (ISO 281, 9.3.3.4).

    For balls it is 0.1·[1 − (2.5671 − c/κ^m)^0.83·x^(1/3)]^−9.3, and for rollers
    0.1·[1 − (1.5859 − c/κ^m)·x^0.4]^−9.185. It is at most 50.

    >>> round(a_iso(True, 1, 0.1), 3), round(a_iso(False, 1, 0.1), 3)
    (2.431, 0.399)
    """
    return factor_of(is_ball, film_term(is_ball, kappa) * load_term(is_ball, x))


@routine
def film_term(is_ball: bool, kappa: float) -> float:
    if kappa < 0.4:
        c, m = 2.2649 if is_ball else 1.3993, 0.054381
    else:
        c, m = 1.9987 if is_ball else 1.2348, 0.19087 if kappa < 1.0 else 0.071739
    film = c * power(kappa, -m)
    return power(max(2.5671 - film, 0.0), 0.83) if is_ball else 1.5859 - film


@routine
def load_term(is_ball: bool, x: float) -> float:
    return power(x, 1 / 3 if is_ball else 0.4)


@routine
def factor_of(is_ball: bool, product: float) -> float:
    """a_ISO, from the product of those two terms."""
    base = max(1.0 - product, 0.1)
    return min(0.1 * power(base, -9.3 if is_ball else -9.185), _GREATEST_FACTOR)


@routine
def modified_life(is_ball: bool, C: float, clean_limit: float, load: float, kappa: float) -> float:
    """Turns that nine bearings in ten reach: a_ISO·(C/P)^p million, with p 3 or 10/3.

    `C` is the dynamic rating, `clean_limit` is eC·Cu and `load` is P, all in N. It holds for P
    up to about C/2.

    >>> round(modified_life(True, 14_800, 201, 2010, 4) / 1e6)
    2875
    """
    load = max(load, 1e-9 * C)
    ratio = C / load
    basic = ratio * ratio * ratio if is_ball else power(ratio, 10 / 3)
    return 1e6 * a_iso(is_ball, kappa, clean_limit / load) * basic
