"""A stage as the record of numbers that the kernel takes."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cyclo_opt.cycloid.stage import LOSS_METHODS, FrictionLaw, Stage
from cyclo_opt.jit.records import record

# Halvings of a friction law's range; a last secant step then leaves an error near 1e-10.
_FIXED_POINT_HALVINGS = 16

LAW = record(" ".join(FrictionLaw._fields))
# In N, mm and g. `torque` is that of all the discs, and `ideal_torque` that on the input shaft
# without friction. Outside `law_low` to `law_high`, in N·m, neither friction law varies.
CONSTANTS = record(
    """
    z pins discs gap housing_radius min_profile_radius
    sin_roller_pitch sin_pin_pitch sin_half_pin_pitch torque disc_torque ideal_torque
    roller_modulus pin_modulus disc_density pin_density roller_density pin_core_ratio
    mu_bearing sleeve_ratio rolling_arm bearing_ratio law_low law_high method halvings
    """,
    roller_law=LAW, pin_law=LAW,
)  # fmt: skip
Constants: TypeAlias = Any  # one of them


def constants_of(stage: Stage) -> Constants:
    friction, table = stage.friction, np.zeros(1, CONSTANTS)
    varying = [law for law in (friction.roller, friction.pin) if law.varies]
    values = {
        "z": stage.ratio,
        "gap": stage.disc_gap,
        "housing_radius": stage.housing_radius,
        "min_profile_radius": stage.min_profile_radius,
        "sin_roller_pitch": np.sin(2 * np.pi / stage.rollers),
        "torque": 1000.0 * stage.torque,
        "ideal_torque": 1000.0 * stage.torque / stage.ratio,
        "roller_modulus": stage.roller_modulus,
        "pin_modulus": stage.pin_modulus,
        "disc_density": stage.disc_material.density / 1000,
        "pin_density": stage.pin_material.density / 1000,
        "roller_density": stage.roller_material.density / 1000,
        "pin_core_ratio": stage.pin_core_ratio,
        "mu_bearing": friction.bearing,
        "sleeve_ratio": friction.sleeve_ratio,
        "rolling_arm": friction.rolling_arm,
        "bearing_ratio": friction.bearing_ratio,
        "law_low": min((law.low for law in varying), default=0),
        "law_high": max((law.high for law in varying), default=0),
        "method": LOSS_METHODS.index(friction.method),
        "halvings": _FIXED_POINT_HALVINGS if varying else 0,
        "roller_law": friction.roller,
        "pin_law": friction.pin,
    }
    for name, value in values.items():
        table[name] = value
    set_counts(table, stage.output_pins, stage.discs)
    return table[0]


def set_counts(table: Any, pins: ArrayLike, discs: ArrayLike) -> None:
    """Give each stage in an array of `CONSTANTS` other numbers of output pins and of discs."""
    table["pins"], table["discs"] = pins, discs
    table["sin_pin_pitch"] = np.sin(2 * np.pi / table["pins"])
    table["sin_half_pin_pitch"] = np.sin(np.pi / table["pins"])
    table["disc_torque"] = table["torque"] / table["discs"]
