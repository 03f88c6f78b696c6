"""A row of genes as the sizes of a gearbox, in compiled code.

The genes are the option of each choice, then the ring's radius, the shortening coefficient K and
the pin circle's share of its room. `fit` moves them to a drive that can be assembled, and `place`
only reads them, so a design that is stored is the very one that was judged.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats, Real
from cyclo_opt.cycloid.geometry import min_curvature_radius
from cyclo_opt.jit import formula, kernel, routine
from cyclo_opt.jit.maths import rough_log
from cyclo_opt.jit.records import Record, by_reference, record
from cyclo_opt.machine.choices import KIND_NAMES, MOST_KINDS
from cyclo_opt.search.gearbox.choices import SAME_SIZE

NAMES = (
    "ratio", "discs", "output_pins", *KIND_NAMES, "seat", "disc_thickness", "Rr", "Rpin",
    "ring", "K", "share",
)  # fmt: skip
(
    RATIO, DISCS, PINS, LAYOUT, ROLLER_TYPE, PIN_TYPE, SEAT, THICKNESS, ROLLER, PIN,
    RING, SHORTENING, SHARE,
) = range(GENES := len(NAMES))  # fmt: skip
CHOICES = RING

# mm: the diameters of both circles are drawn to 0.1, and the eccentricity to 0.001
RADIUS_STEP, ECCENTRICITY_STEP = 0.05, 0.001
# NSGA-II tries rings up to this many times the least that has room. The polish may go further.
_WIDEST_RING = 8.0

# Traits are what a design's figures are nearly linear in: the logarithms of its sizes, five
# figures of its eccentric bearing, and a flag for each kind but the first.
_CHOSEN_SIZES = (RATIO, DISCS, PINS, THICKNESS, SEAT, ROLLER, PIN)
_OWN_SIZES, SIZE_TRAITS, _RATINGS = len(_CHOSEN_SIZES), len(_CHOSEN_SIZES) + 6, 5
_FLAGS = tuple(
    (NAMES.index(name), option)
    for name, kinds in KIND_NAMES.items()
    for option in range(1, len(kinds))
)
_FIRST_FLAG = SIZE_TRAITS + _RATINGS
TRAITS = _FIRST_FLAG + len(_FLAGS)

# A choice's options are `count` rows from `first` on. See `Choice` for the rest. `leap` is its
# share of the leaps, and `falloff` the logarithm of each neighbour's odds over the one before.
CHOICE = record("chance falloff leap is_niche", first=np.int64, count=np.int64, neighbours=np.int64)
# `sine` is that of half the angle between two ring pins or output pins. A seat's `value` is its
# bore's radius, and `thinnest` its least option of thickness. A radius has the option that is in
# `stock` for each kind of pin.
OPTION = record(
    "value log sine", ratings=(np.float64, _RATINGS), thinnest=np.int64,
    stock=(np.int64, MOST_KINDS),
)  # fmt: skip
_RANGE = record("low high")
BOUNDS = record(
    "wall largest_ring", Rp=_RANGE, ring_radius=_RANGE, eccentricity=_RANGE, Rpo=_RANGE, K=_RANGE
)
# `reach` is Rpo + Rpin. It decides the main bearings, and so the mass jumps with it.
# `costs` and `violation` are the forecast's.
DESIGN = record(
    "Rpo reach violation",
    genes=(np.float64, GENES), traits=(np.float64, TRAITS), costs=(np.float64, 3),
)  # fmt: skip


class Tables(NamedTuple):
    """A lattice, as compiled code reads it."""

    bounds: Any  # one of `BOUNDS`
    choices: Any
    options: Any
    neighbours: Any  # for each option, the others of its choice from the nearest on


@routine
def clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@routine
def option_of(d: Record, t: Tables, gene: int) -> Record:
    return t.options[t.choices[gene].first + int(d.genes[gene])]


@routine
def at_most(t: Tables, gene: int, bound: float, option: int) -> int:
    """The greatest option up to this one that is within the bound, or else the least."""
    first = t.choices[gene].first
    while option > 0 and t.options[first + option].value > bound + SAME_SIZE:
        option -= 1
    return option


@routine
def _limit_radius(d: Record, t: Tables, gene: int, kind: int, bound: float) -> float:
    d.genes[gene] = at_most(t, gene, bound, int(d.genes[gene]))
    d.genes[gene] = option_of(d, t, gene).stock[int(d.genes[kind])]
    return option_of(d, t, gene).value


@routine
def _snapped(value: float, step: float, low: float, high: float) -> float:
    """The nearest multiple of `step` from `low` to `high`; if there is none, `high` itself."""
    per_mm = np.rint(1.0 / step)  # to divide by it gives the decimal that a drawing shows
    first, last = np.ceil((low - SAME_SIZE) * per_mm), np.floor((high + SAME_SIZE) * per_mm)
    first = max(first, 1.0)
    return clip(np.rint(value * per_mm), first, last) / per_mm if first <= last else high


@routine
def _ring_range(
    d: Record, t: Tables, K: float, rods: float, Rr: float
) -> tuple[float, float, float]:
    """The least and greatest radius allowed, and the least that has room.

    That is for ring pins of radius `Rr`, and for the holes between bore and profile. `rods` is
    the diameter of an output pin.
    """
    b, ratio = t.bounds[0], option_of(d, t, RATIO)
    z, Z, e = ratio.value, ratio.value + 1.0, b.eccentricity
    low, high = max(b.ring_radius.low, b.Rp.low * Z / z), min(b.ring_radius.high, b.Rp.high * Z / z)
    # What the user holds comes first; the model reports any limit that this then misses.
    high = clip(min(b.largest_ring, e.high * Z / b.K.low), low, high)
    solid = option_of(d, t, SEAT).value + 2.0 * b.wall + rods + Rr
    holes = clip(solid / max(1.0 - 3.0 * K / Z, 0.1), solid + 3.0 * e.low, solid + 3.0 * e.high)
    return clip(e.low * Z / b.K.high, low, high), high, max(holes, Rr / ratio.sine)


@routine
def _eccentricity(b: Record, K: float, module: float) -> float:
    e = b.eccentricity
    least, most = clip(b.K.low * module, e.low, e.high), clip(b.K.high * module, e.low, e.high)
    return _snapped(K * module, ECCENTRICITY_STEP, least, most)


@formula
def pin_circle_room(
    wall: float, bore: Real, root: Real, hole: Real, sine: Real
) -> tuple[Real, Real]:
    """The innermost and outermost pin circle, from the radii of a disc's bore, root and holes."""
    outermost = root - hole - wall
    innermost = np.maximum(bore + wall + hole, (hole + 0.5 * wall) / sine)
    return np.minimum(innermost, outermost), outermost


@routine
def _room(d: Record, t: Tables) -> tuple[float, float]:
    R = d.genes[RING]
    e = d.genes[SHORTENING] * R / (option_of(d, t, RATIO).value + 1.0)
    return pin_circle_room(
        t.bounds[0].wall, option_of(d, t, SEAT).value, R - option_of(d, t, ROLLER).value - e,
        option_of(d, t, PIN).value + e, option_of(d, t, PINS).sine,
    )  # fmt: skip


@routine
def fit(d: Record, t: Tables, reach: float) -> None:
    """Round the sizes, and let them give way to each other where parts would overlap.

    With a `reach` above zero, the output pins go as near as they can to that Rpo + Rpin.
    """
    b, genes, ratio, seat = t.bounds[0], d.genes, option_of(d, t, RATIO), option_of(d, t, SEAT)
    genes[THICKNESS] = max(genes[THICKNESS], seat.thinnest)
    Rr = _limit_radius(d, t, ROLLER, ROLLER_TYPE, math.inf)
    Rpin = _limit_radius(d, t, PIN, PIN_TYPE, math.inf)
    K, Z, wall = clip(genes[SHORTENING], b.K.low, b.K.high), ratio.value + 1.0, b.wall
    low, high, roomy = _ring_range(d, t, K, 2.0 * Rpin, Rr)
    R = _snapped(genes[RING], RADIUS_STEP, max(low, min(roomy, high - RADIUS_STEP)), high)
    e = _eccentricity(b, K, R / Z)
    genes[RING], genes[SHORTENING] = R, e * Z / R

    root = R - _limit_radius(d, t, ROLLER, ROLLER_TYPE, R * ratio.sine) - e - wall
    sine = option_of(d, t, PINS).sine
    widest = min(0.5 * (root - seat.value - wall), (root * sine - 0.5 * wall) / (1.0 + sine))
    Rpin = _limit_radius(d, t, PIN, PIN_TYPE, widest - e)
    hole = Rpin + e
    sine = (hole + 0.5 * wall) / max(root - hole, hole + wall)
    while genes[PINS] > 0.0 and option_of(d, t, PINS).sine < sine - 1e-9:
        genes[PINS] -= 1.0
    if reach > 0.0:
        inner, outer = _room(d, t)
        genes[SHARE] = (reach - Rpin - inner) / max(outer - inner, SAME_SIZE)
    genes[SHARE] = clip(genes[SHARE], 0.0, 1.0)


@routine
def place(d: Record, t: Tables) -> None:
    """The pin circle and the traits, of genes that have been fitted."""
    b, genes, traits = t.bounds[0], d.genes, d.traits
    R, K, share = genes[RING], clip(genes[SHORTENING], 1e-3, 0.999), genes[SHARE]
    inner, outer = _room(d, t)
    room = outer - inner
    wanted = min(inner + share * room, outer - 0.5 * RADIUS_STEP)
    d.Rpo = _snapped(wanted, RADIUS_STEP, b.Rpo.low, b.Rpo.high)
    d.reach = d.Rpo + option_of(d, t, PIN).value
    for trait, gene in enumerate(_CHOSEN_SIZES):
        traits[trait] = option_of(d, t, gene).log
    sharpest = min_curvature_radius(option_of(d, t, RATIO).value, K, R)
    sizes = (
        R, K, 1.0 - K, inner + share * room, 1.0 - option_of(d, t, ROLLER).value / sharpest,
        b.wall + min(share, 1.0 - share) * room,
    )  # fmt: skip
    for trait, size in enumerate(sizes):
        traits[_OWN_SIZES + trait] = rough_log(max(size, 1e-3))
    for trait in range(_RATINGS):
        traits[SIZE_TRAITS + trait] = option_of(d, t, SEAT).ratings[trait]
    for trait, (gene, option) in enumerate(_FLAGS):
        traits[_FIRST_FLAG + trait] = genes[gene] == option


@routine
def _from_cube(d: Record, t: Tables, side: Floats) -> None:
    """In a point of the unit cube, each size is a share of the room that it has."""
    b, genes = t.bounds[0], d.genes
    for gene in range(CHOICES):
        choice = t.choices[gene]
        first, last = choice.first, choice.count - 1
        genes[gene] = min(int(side[gene] * choice.count), last)
        if gene in (RATIO, PINS):  # small counts differ more than large ones do
            fewest, most = t.options[first].value, t.options[first + last].value
            genes[gene] = at_most(t, gene, fewest * ((most + 1.0) / fewest) ** side[gene], last)
    genes[THICKNESS], genes[ROLLER], genes[PIN] = option_of(d, t, SEAT).thinnest, 0.0, 0.0
    thickness = option_of(d, t, THICKNESS).value * math.exp(3.0 * max(side[THICKNESS] - 0.6, 0.0))
    K = b.K.low + math.sqrt(side[SHORTENING]) * (b.K.high - b.K.low)
    low, high, roomy = _ring_range(
        d, t, K, 2.0 * option_of(d, t, PIN).value, option_of(d, t, ROLLER).value
    )
    low = clip(roomy, low, high)
    R = low * min(high / low, _WIDEST_RING) ** side[RING]
    roller = R * option_of(d, t, RATIO).sine * (0.15 + 0.85 * side[ROLLER])
    room = min(0.5 * (R - option_of(d, t, SEAT).value), R * option_of(d, t, PINS).sine)
    pin = room * (0.1 + 0.8 * side[PIN])
    for gene, size in ((THICKNESS, thickness), (ROLLER, roller), (PIN, pin)):
        genes[gene] = at_most(t, gene, size, t.choices[gene].count - 1)
    genes[RING], genes[SHORTENING], genes[SHARE] = R, K, 1.0 - (1.0 - side[SHARE]) ** 2


@kernel
def make_designs(designs: Any, tables: Tables, points: Floats, fits: bool) -> None:
    """Complete each from its genes, or from its row of `points` in the unit cube if it has one."""
    t = by_reference(tables)
    for row in range(len(designs)):
        if row < len(points):
            _from_cube(designs[row], t, points[row])
        if fits:
            fit(designs[row], t, 0.0)
        place(designs[row], t)
