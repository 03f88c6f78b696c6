"""Fatigue of notched round bars by DIN 743, in mm and MPa.

The standard was read at second hand, in two independent programs that follow it. Each notch
function returns the total factors (Kσ, Kτ) for bending and torsion, with size and surface in
them; they divide the strength of a polished bar. Stresses are nominal, on the smallest diameter.

We depart from the standard on the safe side: a shoulder or groove has no support from the stress
gradient, a hardened case gives no gain, and no steel counts as stronger than `GREATEST_TENSILE`.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cyclo_opt.arrays import Real
from cyclo_opt.catalogue.materials import Material
from cyclo_opt.jit import formula
from cyclo_opt.jit.maths import power

# MPa: where the standard's table of press fits ends (from memory). Harder steel is so much more
# sensitive to notches, fretting and inclusions that we credit it with nothing more.
GREATEST_TENSILE = 1200.0
# The least safety factor of DIN 743-1, which covers the method alone and no doubt about loads.
LEAST_SAFETY = 1.2
# Fatigue limits over the tensile strength of steel (DIN 743-3).
_BENDING, _TENSION, _TORSION = 0.5, 0.4, 0.3
# The same in bending for other metals. Assumed: wrought aluminium has about 0.3 at 5e8 cycles.
_OTHER_METALS = 0.25
# Rz in µm of a finely turned or ground surface. Assumed.
_ROUGHNESS = 6.3
# The S-N curve of DIN 743-4, from memory: its knee, its slopes in bending and torsion, the damage
# sum that it allows, and the fewest cycles that it covers.
_KNEE, _SLOPES, _DAMAGE, _FEWEST_CYCLES = 1e6, (5, 8), 0.3, 1e3


class FatigueStrength(NamedTuple):
    """A material as the formulas take it, in MPa."""

    bending: float  # the fatigue limit of a polished bar; NaN where it cannot be judged
    tensile: float
    sensitivity: float  # the tensile strength of a steel that notches weaken as much


def fatigue_strength(material: Material) -> FatigueStrength:
    """The material's own fatigue limit, or for a metal an estimate from its tensile strength.

    Steel's rules say nothing about plastics, so a plastic without a `fatigue_strength` gets NaN.
    What is not steel, or has its own limit, counts as sensitive to notches as the hardest steel.

    >>> fatigue_strength(Material(210_000, 0.3, 7.81, 2000)).bending
    600.0
    """
    tensile = float(min(material.ultimate_strength, GREATEST_TENSILE))
    share = _BENDING if material.is_steel else math.nan if material.is_plastic else _OTHER_METALS
    if material.fatigue_strength:
        bending = float(min(material.fatigue_strength, _BENDING * GREATEST_TENSILE))
        return FatigueStrength(bending, tensile, GREATEST_TENSILE)
    sensitivity = tensile if material.is_steel else GREATEST_TENSILE
    return FatigueStrength(share * tensile, tensile, sensitivity)


def equivalent_load(loads: ArrayLike, cycles: ArrayLike) -> float:
    """The amplitude to hold against the fatigue limit, for `cycles` at each of the `loads`.

    By Miner's elementary rule it is (Σ n·Lᵠ/(0.3·10⁶))^(1/q), with the worse of the slopes 5 and
    8. It is never more than the greatest load, since a steel that bears that one for ever bears
    them all. The greatest load counts for at least 1,000 cycles; judge it statically as well.
    The result is in the unit of `loads`, which may be anything that the stress follows.

    >>> equivalent_load([100], [1e9]), round(equivalent_load([100, 300], [1e6, 1e3]), 1)
    (100.0, 149.7)
    """
    sizes, counts = np.broadcast_arrays(np.fabs(loads), np.asarray(cycles))
    greatest = float(np.max(sizes, where=counts > 0, initial=0.0))
    sums = {q: max(float(np.sum(counts * sizes**q)), _FEWEST_CYCLES * greatest**q) for q in _SLOPES}
    return min(greatest, max((n / (_DAMAGE * _KNEE)) ** (1 / q) for q, n in sums.items()))


@formula
def _size_loss(diameter: Real) -> Real:
    """1 − K2: nothing up to Ø7.5, and a fifth from Ø150."""
    return 0.2 / np.log(20.0) * np.log(np.minimum(np.maximum(diameter / 7.5, 1.0), 20.0))


@formula
def _surface_factor(sensitivity: Real) -> Real:
    """KFσ = 1 − 0.22·lg Rz·(lg(σB/20) − 1)."""
    return 1.0 - 0.22 * np.log10(_ROUGHNESS) * np.log10(np.maximum(sensitivity / 200.0, 1.0))


@formula
def _tested(bending: Real, torsion: Real, tested_on: float, diameter: Real) -> tuple[Real, Real]:
    """β·K3(tested_on)/(K3(d)·K2(d)) of notch factors β measured on another diameter."""
    there, here = _size_loss(tested_on), _size_loss(diameter)
    b, t = np.log10(bending), np.log10(torsion)
    return (
        bending * (1.0 - b * there) / ((1.0 - b * here) * (1.0 - here)),
        torsion * (1.0 - t * there) / ((1.0 - t * here) * (1.0 - here)),
    )


@formula
def _machined(bending: Real, torsion: Real, diameter: Real, sensitivity: Real) -> tuple[Real, Real]:
    """β/K2 + 1/KF − 1 of notch factors β on a machined surface."""
    size, surface = 1.0 - _size_loss(diameter), _surface_factor(sensitivity)
    return (
        bending / size + 1.0 / surface - 1.0,
        torsion / size + 1.0 / (0.575 * surface + 0.425) - 1.0,
    )


@formula
def plain_bar(diameter: Real, strength: FatigueStrength) -> tuple[Real, Real]:
    """(Kσ, Kτ) without a notch: size and surface alone.

    >>> np.round(plain_bar(20, FatigueStrength(435, 870, 870)), 2).tolist()
    [1.2, 1.14]
    """
    return _machined(1.0, 1.0, diameter, strength.sensitivity)


@formula
def press_fit(diameter: Real, strength: FatigueStrength) -> tuple[Real, Real]:
    """(Kσ, Kτ) where a bar leaves a tight seat: βσ = 2.7·(σB/1000)^0.43 and βτ = 0.65·βσ at Ø40.

    >>> np.round(press_fit(10, FatigueStrength(600, 1200, 1200)), 2).tolist()
    [2.85, 1.89]
    """
    bending = 2.7 * power(np.maximum(strength.sensitivity, 400.0) / 1000.0, 0.43)
    return _tested(bending, 0.65 * bending, 40.0, diameter)


@formula
def keyway(diameter: Real, strength: FatigueStrength) -> tuple[Real, Real]:
    """(Kσ, Kτ) under one key: βσ = 3·(σB/1000)^0.38 and βτ = 0.56·βσ + 0.1 at Ø40.

    >>> np.round(keyway(40, FatigueStrength(500, 1000, 1000)), 2).tolist()
    [3.38, 2.0]
    """
    bending = 3.0 * power(np.maximum(strength.sensitivity, 400.0) / 1000.0, 0.38)
    return _tested(bending, 0.56 * bending + 0.1, 40.0, diameter)


@formula
def spline(diameter: Real, strength: FatigueStrength) -> tuple[Real, Real]:
    """(Kσ, Kτ) of a straight-sided spline: βτ = exp(4.2e-7·σB²) and βσ = 0.55 + 0.45·βτ at Ø29.

    `diameter` is the minor one. Above 1,000 MPa that βτ would soon make a stronger steel the
    weaker, so from there it grows as the strength does, and the strongest steel sets its level.

    >>> np.round(spline(29, FatigueStrength(435, 870, 870)), 2).tolist()
    [1.28, 1.51]
    """
    s = strength.sensitivity
    hardest = np.exp(4.2e-7 * GREATEST_TENSILE**2) / GREATEST_TENSILE
    torsion = np.maximum(np.exp(4.2e-7 * s * s), hardest * s)
    size = 1.0 / (1.0 - _size_loss(diameter))
    # K3 at its worst for any steel, or it too would count against the stronger one.
    growth = np.maximum(_tested(1.83, 1.83, 29.0, diameter)[1] / 1.83, size)
    return (0.55 + 0.45 * torsion) * growth, torsion * growth


@formula
def shoulder(
    diameter: Real, larger: Real, fillet: Real, strength: FatigueStrength
) -> tuple[Real, Real]:
    """(Kσ, Kτ) at a step from `diameter` up to `larger`, with a fillet of radius `fillet`.

    With t the step's height, ασ = 1 + (0.62·r/t + 11.6·(r/d)·(1 + 2r/d)² + 0.2·(r/t)³·d/D)^−½
    and ατ = 1 + (3.4·r/t + 38·(r/d)·(1 + 2r/d)² + (r/t)²·d/D)^−½, fitted for r/t from 0.03.

    >>> np.round(shoulder(42, 50, 5, FatigueStrength(435, 870, 870)), 2).tolist()
    [1.89, 1.52]
    """
    steep = fillet / np.maximum(0.5 * (larger - diameter), 1e-9)
    blunt = fillet / diameter * (1.0 + 2.0 * fillet / diameter) ** 2
    low = steep * steep * diameter / larger
    bending = 1.0 + 1.0 / np.sqrt(0.62 * steep + 11.6 * blunt + 0.2 * steep * low)
    torsion = 1.0 + 1.0 / np.sqrt(3.4 * steep + 38.0 * blunt + low)
    return _machined(bending, torsion, diameter, strength.sensitivity)


@formula
def ring_groove(diameter: Real) -> tuple[Real, Real]:
    """(Kσ, Kτ) in a retaining ring's groove, of that `diameter` at its bottom.

    Its corners may be sharp, so these are the greatest factors that the standard gives to a
    square groove: βσ = 4 and βτ = 2.5 at Ø30.

    >>> np.round(ring_groove(30), 2).tolist()
    [4.41, 2.75]
    """
    return _tested(4.0, 2.5, 30.0, diameter)


@formula
def thread(diameter: Real) -> tuple[Real, Real]:
    """(Kσ, Kτ) in a cut metric thread of that minor `diameter`.

    The standard has no thread. We assume its square groove, βσ = 0.9·(1.14 + 1.08·√(t/r)) and
    βτ = 1.48 + 0.45·√(t/r) at Ø30, with a thread's depth of 4.25 root radii.

    >>> np.round(thread(30), 2).tolist()
    [3.34, 2.66]
    """
    return _tested(3.03, 2.41, 30.0, diameter)


@formula
def fatigue_usage(
    strength: FatigueStrength, notch: tuple[Real, Real], bending: Real, torsion: Real, mean: Real
) -> Real:
    """The share of its fatigue limit that a section uses: 1 over the safety factor.

    `bending` and `torsion` are the amplitudes σa and τa in MPa, from `equivalent_load` for a
    spectrum or a short life. `mean` is the steady stress √(σm² + 3·τm²). All grow together under
    overload (the standard's case 2), so the usage is proportional to the load:

        √(((σa + ψσ·σmv)/σWK)² + ((τa + ψτ·σmv/√3)/τWK)²),   ψ = WK/(2·σB − WK)

    A term without an amplitude drops out. Yield under the greatest load is a check of its own.

    >>> steel = FatigueStrength(600, 1200, 1200)
    >>> round(float(fatigue_usage(steel, press_fit(10, steel), 150, 0, 0)), 2)
    0.71
    """
    in_bending = strength.bending / notch[0]
    in_torsion = strength.bending * (_TORSION / _BENDING) / notch[1]
    # ψ/WK, with steel's WK, so that a higher fatigue limit never reads worse.
    steady = mean / (strength.tensile * (2.0 - _BENDING / notch[0]))
    bent = bending / in_bending + steady * (bending > 0.0)
    twisted = torsion / in_torsion + steady / np.sqrt(3.0) * (torsion > 0.0)
    return np.sqrt(bent * bent + twisted * twisted)


@formula
def local_fatigue_limit(strength: FatigueStrength) -> Real:
    """The reversed stress in MPa that a machined edge bears for ever, as a hole's in a plate.

    It is for a stress that has its notch in it: the limit in tension, 0.8 of that in bending,
    times the surface factor.

    >>> round(float(local_fatigue_limit(FatigueStrength(600, 1200, 1200))))
    414
    """
    return strength.bending * (_TENSION / _BENDING) * _surface_factor(strength.sensitivity)
