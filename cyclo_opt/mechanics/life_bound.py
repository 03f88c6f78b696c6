"""Upper bounds on the formulas of `bearing_life`, from tables. They rule a bearing out quickly.

Each of its powers rises with its argument, so the value at the upper end of a step bounds it.
"""

import math
from collections.abc import Callable

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.jit import routine
from cyclo_opt.mechanics import bearing_life as exact

_STEPS = 256
_MOST_X, _MOST_PRODUCT = 4.0, 0.5  # beyond either, a_ISO is taken at its greatest
_SLACK = 1.001  # for rounding, and for the small leaps between the standard's ranges of κ
_ENDS = np.arange(1, _STEPS + 2) / _STEPS


def _for_both_kinds(function: Callable[[bool, float], float], at: Floats) -> Floats:
    values = [[function(is_ball, each) for each in at.tolist()] for is_ball in (False, True)]
    return _SLACK * np.maximum(values, 0.0)


_FILM_TERMS = _for_both_kinds(exact.film_term, exact.GREATEST_KAPPA * _ENDS)
_LOAD_TERMS = _for_both_kinds(exact.load_term, _MOST_X * _ENDS**2)
_FACTORS = _for_both_kinds(exact.factor_of, _MOST_PRODUCT * _ENDS)
_PER_RATED = _SLACK / np.array([exact.rated_viscosity(n, 1.0) for n in exact.FAST * _ENDS**2])


@routine
def _step(share: float) -> int:
    return int(_STEPS * share) if 0.0 <= share < 1.0 else _STEPS


@routine
def most_viscosity_ratio(viscosity: float, speed: float, mean_diameter: float) -> float:
    """At least `bearing_life.viscosity_ratio`."""
    if not speed < exact.FAST:
        return exact.viscosity_ratio(viscosity, speed, mean_diameter)
    per_rated = _PER_RATED[_step(math.sqrt(speed * (1.0 / exact.FAST)))]
    return min(viscosity * per_rated * math.sqrt(mean_diameter), exact.GREATEST_KAPPA)


@routine
def most_life(is_ball: bool, C: float, clean_limit: float, load: float, kappa: float) -> float:
    """At least `bearing_life.modified_life`, and near it where C/P is from 3 to 20.

    >>> round(most_life(True, 14_800, 201, 2010, 4) / 1e6)
    3071
    """
    kind, per_load = int(is_ball), 1.0 / max(load, 1e-9 * C)
    ratio, x = C * per_load, clean_limit * per_load
    product = _FILM_TERMS[kind, _step(kappa / exact.GREATEST_KAPPA)]
    product *= _LOAD_TERMS[kind, _step(math.sqrt(x / _MOST_X))]
    factor = _FACTORS[kind, _step(product / _MOST_PRODUCT if x < _MOST_X else 1.0)]
    # A cube root lies below its tangent at 8.
    return 1e6 * factor * ratio * ratio * ratio * (1.0 if is_ball else (ratio + 16.0) / 12.0)
