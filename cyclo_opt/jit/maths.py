"""Forms of four functions that compiled code pastes into its callers.

Calling the C library's would take a third of a gearbox's time. These are right to about 14 digits,
and leave what is not finite or not normal to the library. From Python, they are the library's own.
"""

import math
from typing import Any, TypeVar

import numpy as np
from numba.extending import overload

from cyclo_opt.jit import PASTED

Number = TypeVar("Number")

# As in Tang (1989, 1990), a table takes all but a small remainder, and a short series that.
_BITS, _MANTISSA, _BIAS = 7, 52, 1023
_STEPS = 2**_BITS
_MIDDLES = 1 + np.arange(_STEPS + 1) / _STEPS
_LOGS, _INVERSES, _ROOTS = np.log(_MIDDLES), 1 / _MIDDLES, np.exp2(np.arange(_STEPS) / _STEPS)
_LOG_2, _LEAST_NORMAL, _MOST_EXPONENT = float(_LOGS[-1]), 2.0 ** (1 - _BIAS), 700.0


def log(x: Any) -> Any:
    """Near 1 it is right to 15 decimals, rather than digits."""
    return math.log(x) if isinstance(x, float) else np.log(x)


def exp(x: float) -> float:
    return math.exp(x)


def power(base: Number, exponent: float) -> Number:
    """For a base from zero up, and an exponent that is not zero."""
    return base**exponent  # type: ignore[operator]


def hypot(x: float, y: float) -> float:
    """For sizes whose squares do not overflow."""
    return math.hypot(x, y)


@overload(log, **PASTED)
def _log(x: Any) -> Any:
    def pasted(x: float) -> float:
        if not _LEAST_NORMAL <= x < math.inf:
            return math.log(x)
        bits = np.float64(x).view(np.int64)
        fraction = bits & (2**_MANTISSA - 1)
        row = np.uint64((fraction + 2 ** (_MANTISSA - _BITS - 1)) >> (_MANTISSA - _BITS))
        r = np.int64(fraction | _BIAS << _MANTISSA).view(np.float64) * _INVERSES[row] - 1.0
        square = r * r
        series = r + square * (r * (1 / 3) - 0.5 + square * (0.2 * r - 0.25))
        return float((bits >> _MANTISSA) - _BIAS) * _LOG_2 + _LOGS[row] + series

    return pasted


@overload(exp, **PASTED)
def _exp(x: Any) -> Any:
    def pasted(x: float) -> float:
        if not abs(x) < _MOST_EXPONENT:
            return math.exp(x)
        nearest = np.rint(x * (_STEPS / _LOG_2))
        r, steps = x - nearest * (_LOG_2 / _STEPS), np.int64(nearest)
        root = np.float64(_ROOTS[steps & (_STEPS - 1)]).view(np.int64)
        scale = np.int64(root + (steps >> _BITS << _MANTISSA)).view(np.float64)
        square = r * r
        return scale + scale * (r + square * (0.5 + r * (1 / 6) + square * (1 / 24)))

    return pasted


@overload(power, **PASTED)
def _power(base: Any, exponent: Any) -> Any:
    return lambda base, exponent: exp(exponent * log(base))


@overload(hypot, **PASTED)
def _hypot(x: Any, y: Any) -> Any:
    return lambda x, y: math.sqrt(x * x + y * y)
