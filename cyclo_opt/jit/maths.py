"""Quicker forms of a few functions, on which compiled code would spend a quarter of its time.

The C library's are right to the last bit. These are right to about 14 digits. Called from Python,
they are the library's own.
"""

import math
from typing import Any, TypeVar

from numba.extending import overload

from cyclo_opt.jit import PASTED

Number = TypeVar("Number")


def power(base: Number, exponent: float) -> Number:
    """For a base from zero up, and an exponent that is not zero."""
    return base**exponent  # type: ignore[operator]


def powers(*factors: tuple[Number, float]) -> Number:
    """The product of several, each a base and its exponent."""
    return math.prod(base**exponent for base, exponent in factors)  # type: ignore[operator, return-value]


def hypot(x: float, y: float) -> float:
    """For sizes whose squares do not overflow."""
    return math.hypot(x, y)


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


@overload(hypot, **PASTED)
def _hypot(x: Any, y: Any) -> Any:
    return lambda x, y: math.sqrt(x * x + y * y)
