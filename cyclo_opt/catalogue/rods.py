"""Stock sizes of output pins and ring pins (rollers), in mm.

A rod that rods.csv does not list is cut to a whole millimetre from hardened, ground bar.
"""

import math

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.catalogue.tables import rows_of
from cyclo_opt.jit import formula

_SERIES = {
    "ISO 8734": (3, 4, 5, *range(6, 33, 2), *range(35, 101, 5)),
    "DIN 5402-3": (5.8, 6.8, *(whole - 0.2 for whole in (*range(8, 31, 2), 35, 40))),
}
_LISTED = {
    (row["diameter"], round(float(length), 1)): row["standard"]
    for row in rows_of("rods")
    for length in _SERIES[row["standard"]]
    if row["shortest"] - 0.01 < length < row["longest"] + 0.01
}
# mm: the widest step of either series. A listed rod that is longer than need be by more is no use.
_MOST_SPARE = 5.0

# The diameters of needle rollers, then those in which ZKL makes cylindrical rollers from Ø3 to
# Ø48. Beyond that we assume bar in steps of 5 mm.
ROD_DIAMETERS: Floats = np.r_[1:8:0.5, 8:29, 30, 32, 34, 38, 40, 42, 45, 48, 50:101:5]
DOWEL_DIAMETERS: Floats = np.unique([d for (d, _), kind in _LISTED.items() if kind == "ISO 8734"])
# Every listed rod as (diameter, length), sorted by both.
LISTED_RODS: Floats = np.array(sorted(_LISTED))


@formula
def stock_length(listed: Floats, diameter: float, least: float) -> float:
    """The length to order for a rod at least `least` long. Pass `LISTED_RODS` as `listed`.

    >>> [float(stock_length(LISTED_RODS, diameter, 36.2)) for diameter in (8, 4, 7)]
    [40.0, 39.8, 37.0]
    """
    row, end = 0, len(listed)
    while row < end:  # to the first of this diameter that is long enough
        middle = (row + end) // 2
        over, spare = listed[middle, 0] - diameter, listed[middle, 1] - least
        if over >= 1e-6 or (over > -1e-6 and spare > -1e-6):
            end = middle
        else:
            row = middle + 1
    if row < len(listed):
        spare = listed[row, 1] - least
        if abs(listed[row, 0] - diameter) < 1e-6 and spare <= _MOST_SPARE:
            return float(listed[row, 1])
    return float(np.ceil(least - 1e-6))


def rod_designation(diameter: float, length: float) -> str:
    """What to order.

    >>> rod_designation(8, 40), rod_designation(7, 37)
    ('ISO 8734 8×40', 'ground bar Ø7×37')
    """
    for (d, listed), standard in _LISTED.items():
        if math.isclose(d, diameter) and math.isclose(listed, length):
            return f"{standard} {d:g}×{listed:g}"
    return f"ground bar Ø{diameter:g}×{length:g}"
