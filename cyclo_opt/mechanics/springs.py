"""Line contacts, bars and rolling bearings as springs, in N, mm and MPa."""

import math
from typing import NamedTuple

import numpy as np

from cyclo_opt.arrays import Real
from cyclo_opt.jit import formula
from cyclo_opt.jit.maths import power

HERTZ_EXPONENT = 10 / 9
_BITS_OF_ONE = 127 << 23


class Spring(NamedTuple):
    """F = stiffness·δ^(10/9) at an approach δ, or stiffness·δ if it is `linear`."""

    stiffness: float
    linear: bool = False

    @property
    def exponent(self) -> float:
        return 1.0 if self.linear else HERTZ_EXPONENT

    def force(self, approach: Real) -> Real:
        return self.stiffness * np.maximum(approach, 0.0) ** self.exponent

    def approach(self, force: Real) -> Real:
        return (force / self.stiffness) ** (1 / self.exponent)

    def in_series(self, count: int) -> "Spring":
        """`count` such contacts one behind another, as on both sides of a free roller."""
        return Spring(self.stiffness / count**self.exponent, self.linear)


def hertz_spring(length: float, modulus: float) -> Spring:
    """Palmgren's law for a line contact of finite length: δ = 1.36·(F/E*)^0.9 / l^0.8.

    It is a fit for rollers about as long as they are wide, in which the radii drop out.
    For steel it is the bearing makers' δ = 3.84e-5·F^0.9 / l^0.8.

    >>> round(hertz_spring(10, 113_736).approach(1000) * 1000, 2)
    3.04
    """
    return Spring(modulus * (length**0.8 / 1.36) ** HERTZ_EXPONENT)


def linear_spring(length: float, modulus: float) -> Spring:
    """F = (π/4)·E*·l·δ, as Antoniak and Bednarczyk (2024, eq. 7) take a line contact."""
    return Spring(np.pi / 4 * modulus * length, linear=True)


@formula
def rough_ninth_root(x: float) -> float:
    """Nearly x^(7/64), from square roots: they vectorise, and a power does not."""
    eighth = np.sqrt(np.sqrt(np.sqrt(np.float32(x))))
    return 0.99 * float(eighth / np.sqrt(np.sqrt(np.sqrt(eighth))))


@formula
def _rough_log(x: float) -> np.float32:
    """2²³·log₂ x, read from the bits of a 32-bit float. It is low by up to 0.086·2²³."""
    return np.float32(np.int32(np.float32(x).view(np.int32) - _BITS_OF_ONE))


@formula
def _rough_power(log: np.float32) -> float:
    """The inverse of `_rough_log`, which is up to 6% high; so 2.5% is taken off."""
    return 0.975 * float(np.int32(np.int32(log) + _BITS_OF_ONE).view(np.float32))


@formula
def rough_root_in_series(approach: float, softness: float) -> float:
    """δ^(1/9) of a Hertz contact that shares `approach` with a linear spring behind it, to 5%.

    `softness` is that spring's compliance times the contact's stiffness, so the root t solves
    t⁹·(1 + softness·t) = approach. Unlike a power, this vectorises.
    """
    log = _rough_log(approach) * np.float32(1 / 9)
    return _rough_power(log - np.float32(0.1) * _rough_log(1.0 + softness * _rough_power(log)))


@formula
def better_root_in_series(root: float, approach: float, softness: float) -> float:
    """A step of Halley's method. Two take the rough root to within 1e-8."""
    cube, give = root * root * root, softness * root
    power = cube * cube * cube
    slope, excess = 9.0 + 10.0 * give, power * (1.0 + give) - approach
    return root - root * excess * slope / (power * slope * slope - excess * (36.0 + 45.0 * give))


@formula
def root_in_series(approach: float, softness: float) -> float:
    """As `rough_root_in_series`, to 1e-8.

    >>> round(root_in_series(0.5**9 * 3, 4.0), 7)
    0.5
    """
    root = better_root_in_series(rough_root_in_series(approach, softness), approach, softness)
    return better_root_in_series(root, approach, softness)


class Bar(NamedTuple):
    """A beam's flexibility: 1/EI in bending, and 1/(κ·G·A) in shear. Zeros make it rigid."""

    bending: float = 0.0
    shear: float = 0.0


@formula
def round_bar(diameter: float, bore: float, modulus: float) -> Bar:
    """A solid or hollow round bar, with G = E/2.6.

    The shear factor κ is Cowper's (1966, from memory): 0.886 if solid, 0.53 for a thin tube.

    >>> round(1e-6 / round_bar(10.0, 0.0, 210_000.0).bending)
    103
    """
    square, hollow = diameter * diameter, (bore / diameter) ** 2
    area = 0.25 * math.pi * square * (1.0 - hollow)
    kappa = 7.8 / (8.8 + 23.6 * hollow / (1.0 + hollow) ** 2)
    return Bar(16.0 / (modulus * area * square * (1.0 + hollow)), 2.6 / (kappa * modulus * area))


@formula
def cantilever_influence(bar: Bar, x: float, y: float) -> float:
    """The deflection at x under a unit force at y, both measured from the clamped root.

    >>> cantilever_influence(Bar(bending=1.0), 3.0, 3.0)  # l³/3EI
    9.0
    """
    near, far = min(x, y), max(x, y)
    return bar.bending * near * near * (3.0 * far - near) / 6.0 + bar.shear * near


@formula
def supported_influence(bar: Bar, span: float, x: float, y: float) -> float:
    """The same between two simple supports, at 0 and at `span`.

    >>> supported_influence(Bar(bending=1.0), 12.0, 6.0, 6.0)  # l³/48EI
    36.0
    """
    near, rest = min(x, y), span - max(x, y)
    bent = bar.bending * (span * span - near * near - rest * rest) / 6.0
    return near * rest * (bent + bar.shear) / span


@formula
def clamped_influence(bar: Bar, span: float, x: float, y: float) -> float:
    """The same between two clamped ends. Shear is added as on simple supports.

    >>> clamped_influence(Bar(bending=1.0), 12.0, 6.0, 6.0)  # l³/192EI
    9.0
    """
    near, far = min(x, y), max(x, y)
    product = near * (span - far) / span
    bent = bar.bending * product * (3.0 * far * span - near * (span + 2.0 * far)) / (6.0 * span)
    return product * (bent + bar.shear)


@formula
def seat_depth(radius: float, modulus: float, seat_modulus: float) -> float:
    """How far below its seat's face a pressed-in pin counts as clamped.

    A rigid round punch on a half-space tilts by 3·M·(1 − ν²)/(4·E·r³) (Johnson, Contact
    Mechanics, from memory). This length of the pin bends as far. A soft seat holds the pin by its
    flanks instead, as a bed of modulus E: the length (3/2)^(1/3)/β then gives as much under a force
    at the face, with β⁴ = E/(4·E_pin·I) (Hetényi, from memory).

    >>> round(seat_depth(4.0, 210_000.0, 210_000.0), 2), round(seat_depth(4.0, 210e3, 3500.0), 1)
    (2.14, 17.0)
    """
    ratio = modulus / seat_modulus
    bedded = 1.5 ** (1 / 3) * math.sqrt(math.sqrt(math.pi * ratio))
    return radius * min(3.0 * math.pi * 0.91 / 16.0 * ratio, bedded)


@formula
def groove_compliance(radius: float, length: float, modulus: float, seat_modulus: float) -> float:
    """mm/N by which a roller sinks into its groove, under a load along `length` of it.

    The groove is a second line contact, of half-width b. In units of F·(1 − ν²)/(π·E·l), the
    roller's lower half is squeezed by 2·ln(4r/b) − 1 (Johnson), and the groove, as a half-space,
    sinks by 2·ln(2l/b) + 1 (Lundberg); both are from memory. b is assumed to be r/3, as in a
    groove about 0.01 mm wider in radius at a working load; half or twice that changes the result
    by a quarter. It holds for a length above the radius.

    >>> round(1e6 * groove_compliance(4.0, 12.0, 210_000.0, 210_000.0), 2)
    1.24
    """
    squeezed = (2.0 * math.log(12.0) - 1.0) / modulus
    sinks = (2.0 * math.log(max(6.0 * length / radius, 1.0)) + 1.0) / seat_modulus
    return 0.91 * (squeezed + sinks) / (math.pi * length)


@formula
def bearing_compliance(
    is_ball: float, rings: float, d: float, D: float, B: float, C0: float, load: float
) -> float:
    """Radial deflection over `load` of a steel rolling bearing without play, in mm/N.

    Palmgren's δ = 4.36e-4·Q^(2/3)/Dw^(1/3) for balls and 7.68e-5·Q^0.9/l^0.8 for rollers (from
    memory), with Q = 4.37·F/Z or 4.08·F/Z on the most loaded one. The count Z follows from
    ISO 76: C0 = 14·Z·Dw², or 44·(1 − Dw/dm)·Z·l·Dw. The diameter Dw is assumed: 0.6 of the
    section for balls; for rollers all of it, less a quarter for each of the `rings` (0 to 2).

    >>> round(1000 * 2000 * bearing_compliance(1, 2, 25, 52, 15, 7800, 2000), 1)  # 6205, in µm
    22.1
    """
    section, used = 0.5 * (D - d), load / C0
    if is_ball:
        return 4.36e-4 * 0.6 * section * power(4.37 * 14.0 * used, 2 / 3) / load
    roller = section * (1.0 - 0.25 * rings)
    line_load = 4.08 * 44.0 * (1.0 - 2.0 * roller / (D + d)) * roller * used
    return 7.68e-5 * power(line_load, 0.9) * power(0.7 * B, 0.1) / load
