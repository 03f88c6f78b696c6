"""Quicker forms of a few functions, on which compiled code would spend a quarter of its time.

The C library's are right to the last bit. These are right to about 14 digits, but for
`rough_log`. Called from Python, they are the library's own.
"""

import math
from typing import Any, TypeVar

import numpy as np
from numba.extending import overload

from cyclo_opt.jit import PASTED

Number = TypeVar("Number")

_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


def power(base: Number, exponent: float) -> Number:
    """For a base from zero up, and an exponent that is not zero."""
    return base**exponent  # type: ignore[operator]


def powers(*factors: tuple[Number, float]) -> Number:
    """The product of several, each a base and its exponent."""
    return math.prod(base**exponent for base, exponent in factors)  # type: ignore[operator, return-value]


def hypot(x: float, y: float) -> float:
    """For sizes whose squares do not overflow."""
    return math.hypot(x, y)


def rough_log(x: float) -> float:
    """Right to 1e-7, for a finite number above zero. It may steer a search, but judge nothing."""
    return math.log(x)


@overload(power, **PASTED)
def _power(base: Any, exponent: Any) -> Any:
    return lambda base, exponent: math.exp(exponent * math.log(base))


@overload(powers, **PASTED)
def _powers(*factors: Any) -> Any:
    def product(*factors: Any) -> float:
        total = 0.0
        for base, exponent in factors:
            total += exponent * math.log(base)
        return math.exp(total)

    return product


@overload(rough_log, **PASTED)
def _rough_log(x: Any) -> Any:
    def log(x: float) -> float:
        # x is 2 to a whole power, times a number between √½ and √2 for which a short series does.
        bits = np.float64(x).view(np.int64)
        exponent = (bits - _ROOT_HALF_BITS) >> 52
        rest = np.int64(bits - (exponent << 52)).view(np.float64)
        s = (rest - 1.0) / (rest + 1.0)
        square = s * s
        series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)))
        return exponent * math.log(2.0) + s * series

    return log


@overload(hypot, **PASTED)
def _hypot(x: Any, y: Any) -> Any:
    return lambda x, y: math.sqrt(x * x + y * y)
