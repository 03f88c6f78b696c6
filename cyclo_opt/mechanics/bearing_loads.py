"""Equivalent loads of ball bearings under radial and axial force, in N (ISO 281 and ISO 76).

The factors are those of SKF's Rolling bearings (2018), for normal clearance. The roller bearings
of the catalogue take no axial force.
"""

import numpy as np

from cyclo_opt.arrays import Real
from cyclo_opt.jit import formula
from cyclo_opt.jit.maths import power

# The greatest axial force on a deep groove bearing, over C0: SKF's limit for small and light
# series. It allows twice as much for the others.
GREATEST_AXIAL_SHARE = 0.25


@formula
def dynamic_load(radial: Real, axial: Real, C0: Real, double_row: Real) -> Real:
    """P = X·Fr + Y·Fa for the life of a deep groove bearing, or of a double-row angular one.

    A deep groove bearing has P = Fr up to Fa/Fr = e, and beyond it X = 0.56. We follow the table
    of Y by 1.58·(f0·Fa/C0)^−0.229, at least 1, which is up to 4% above it. A double-row bearing
    of 30° has (X, Y) = (1, 0.78) up to e = 0.8, and (0.63, 1.24) beyond. In both, e is where the
    two lines cross, so P is the greater of them. `double_row` is true or false.

    >>> round(float(dynamic_load(1000, 800, 7800, False)))
    1765
    """
    # Our tables lack f0, so we assume a low one, which raises Y: 12, and down to SKF's 6.4 for
    # miniature bearings.
    f0 = np.minimum(np.maximum(C0 / 110.0, 6.4), 12.0)
    Y = np.maximum(1.58 * power(np.maximum(f0 * axial / C0, 1e-12), -0.229), 1.0)
    single = np.maximum(radial, 0.56 * radial + Y * axial)
    double = np.maximum(radial + 0.78 * axial, 0.63 * radial + 1.24 * axial)
    return double * double_row + single * (1.0 - double_row)


@formula
def static_load(radial: Real, axial: Real, double_row: Real) -> Real:
    """P0 = X0·Fr + Y0·Fa, at least Fr: (0.6, 0.5) for a deep groove, (1, 0.66) for a double row.

    >>> float(static_load(1000, 1000, False)), float(static_load(1000, 1000, True))
    (1100.0, 1660.0)
    """
    single = np.maximum(radial, 0.6 * radial + 0.5 * axial)
    return (radial + 0.66 * axial) * double_row + single * (1.0 - double_row)
