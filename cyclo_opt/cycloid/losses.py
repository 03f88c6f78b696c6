"""From mean contact loads to losses and the input shaft's torque, by each loss method.

`equilibrium` has friction in its forces, and every contact slides. `malhotra` and `gorla`
(Mačkić et al. 2013) take frictionless forces and charge the losses against the input.
`c` is the drive's `Constants`; torques are in N·mm on the input shaft.
"""

from typing import Any

import numpy as np

from cyclo_opt.arrays import Real
from cyclo_opt.cycloid.stage import LOSS_METHODS, FrictionLaw
from cyclo_opt.jit import formula

EQUILIBRIUM, MALHOTRA, GORLA = range(len(LOSS_METHODS))


@formula
def coefficient(law: FrictionLaw, torque: Real) -> Real:
    """The friction coefficient at an input torque in N·m.

    >>> round(float(coefficient(FrictionLaw(0, -0.01, 0.1, 2, 5), 9)), 3)
    0.05
    """
    return varying_part(law, torque) + law.c


@formula
def varying_part(law: FrictionLaw, torque: Real) -> Real:
    held = np.minimum(np.maximum(torque, law.low), law.high)
    return (law.a * held + law.b) * held


@formula
def loss_torques(
    c: Any, mu_roller: Real, mu_pin: Real, e: Real, Rr: Real, Rpin: Real, Rs: Real,
    roller_load: Real, roller_slip: Real, pin_load: Real, bearing_load: Real,
) -> tuple[Real, Real, Real]:  # fmt: skip
    """Friction power of all discs for each unit of crank speed: rollers, pins and bearings.

    The loads are one disc's mean sums of normal forces; `roller_slip` weights each roller's
    by its distance from the pitch point.
    """
    relative_speed = (c.z + 1.0) / c.z  # of the crank against a disc
    rollers = mu_roller * roller_slip / c.z
    pins = mu_pin * pin_load * e * relative_speed
    bearing = c.mu_bearing * Rs * bearing_load * relative_speed
    if c.method == MALHOTRA:
        rollers = (c.rolling_arm + mu_roller * c.sleeve_ratio * Rr) * roller_load * relative_speed
        pins = (c.rolling_arm + mu_pin * c.sleeve_ratio * Rpin) * pin_load
        bearing = c.rolling_arm * c.bearing_ratio * bearing_load
    elif c.method == GORLA:
        # A roller rolls on the disc and slides in its seat, on the friction circle ρ·sin(atan μ).
        rollers = rollers * c.sleeve_ratio / np.sqrt(1.0 + mu_roller * mu_roller)
    return c.discs * rollers, c.discs * pins, c.discs * bearing


@formula
def efficiency(c: Any, direction: float, loss: Real) -> Real:
    """Output over input power; `direction` is +1 when the input shaft drives, else −1."""
    share = loss / c.ideal_torque
    if c.method == EQUILIBRIUM and direction > 0:
        return 1.0 / (1.0 + share)
    return 1.0 - share
