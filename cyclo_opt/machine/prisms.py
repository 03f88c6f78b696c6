"""Parts as prisms along the axis. The model weighs them, and `cad` draws the same list.

A `PEN` is given one part after another, each as prisms of material and voids within them. No
two prisms of either kind overlap, so volumes simply add.
"""

import math

import numpy as np

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record, record
from cyclo_opt.machine.parts import MOTIONS, PARTS

STEEL_DENSITY = 7.85  # g/cm³, of bought parts that are listed without a mass
_SEAL_DENSITY = 1.5  # g/cm³ of a seal's envelope, assumed
MATERIAL, VOID = 1.0, -1.0
# The sections. Each uses the columns that its function below names.
ROUNDS, SPLINED, GROOVED, TOOTHED, LOBED, KEYED, FLATTED, BAR = map(float, range(8))

# What a prism's surface is for. A taper is a cone between the rounds at its ends, or from one of
# them to a point, and is listed with the section that it has halfway.
FEATURES = (
    "", "bearing seat", "pin seat", "tapped", "clearance hole", "counterbore", "ring groove",
    "seal land", "seal seat", "raceway", "spigot", "dowel", "keyway", "pocket", "insert", "taper",
)  # fmt: skip
(
    PLAIN, BEARING_SEAT, PIN_SEAT, TAPPED, CLEARANCE_HOLE, COUNTERBORE, RING_GROOVE,
    SEAL_LAND, SEAL_SEAT, RACEWAY, SPIGOT, DOWEL, KEYWAY, POCKET, INSERT, TAPER,
) = map(float, range(len(FEATURES)))  # fmt: skip

# A part has `copies` on a circle about the axis, the first at `copy_angle`. These are repeated on
# `tiers` levels that are `tier_pitch` apart.
_COLUMNS = """
    part density copies copy_circle copy_angle tiers tier_pitch sign start end feature
    section radius count circle angle detail
"""
PRISM = record(_COLUMNS)
_MOST_PRISMS, _COLUMN_COUNT = 256, len(_COLUMNS.split())
_LEAST_LENGTH = 1e-6
_MOTION = np.array([MOTIONS.index(part.moves_with) for part in PARTS])
_AT_EACH_DISC = np.array([part.at_each_disc for part in PARTS])
_DISCS = MOTIONS.index("discs")

# `mass` and `inertia` about the axis are by motion; `orbiting_volume` is that of all that orbits.
PEN = record(
    """
    keeps written discs part density copies copy_circle copy_angle tiers tier_pitch
    pieces low high orbiting_volume
    """,
    mass=(np.float64, len(MOTIONS)),
    inertia=(np.float64, len(MOTIONS)),
    table=(np.float64, (_MOST_PRISMS, _COLUMN_COUNT)),
)


@routine
def clear(pen: Record, discs: float) -> None:
    pen.discs = discs
    pen.written = pen.low = pen.high = pen.orbiting_volume = 0.0
    for motion in range(len(MOTIONS)):
        pen.mass[motion] = pen.inertia[motion] = 0.0


@routine
def begin(pen: Record, part: int, density: float) -> None:
    """The prisms that follow are this part's. It may have been begun before."""
    pen.part, pen.density = part, density
    pen.copies = pen.tiers = 1.0
    pen.copy_circle = pen.copy_angle = pen.tier_pitch = 0.0
    pen.pieces = pen.discs if _AT_EACH_DISC[part] else 1.0


@routine
def repeat(pen: Record, copies: float, circle: float, angle: float) -> None:
    pen.copies, pen.copy_circle, pen.copy_angle = copies, circle, angle
    pen.pieces *= copies


@routine
def stack(pen: Record, tiers: float, pitch: float) -> None:
    pen.tiers, pen.tier_pitch = tiers, pitch
    pen.pieces *= tiers


@routine
def add_prism(
    pen: Record, sign: float, one: float, other: float, feature: float, area: float,
    section: float, radius: float, count: float, circle: float, angle: float, detail: float,
) -> None:  # fmt: skip
    """Between two levels, in either order. One of no length or no area is left out."""
    start, end, part = min(one, other), max(one, other), int(pen.part)
    if end - start <= _LEAST_LENGTH or area == 0.0:
        return
    volume = sign * area * (end - start) * pen.pieces
    mass, motion = 0.001 * volume * pen.density, _MOTION[part]
    # Any other section is nearly a circle on the axis, and counts as one of its area.
    spread = 0.5 * radius * radius + circle * circle if section == ROUNDS else area / (2 * math.pi)
    pen.mass[motion] += mass
    pen.inertia[motion] += mass * (spread + pen.copy_circle * pen.copy_circle)
    pen.orbiting_volume += volume if motion == _DISCS else 0.0
    if not (_AT_EACH_DISC[part] or motion == _DISCS):
        pen.low, pen.high = min(pen.low, start), max(pen.high, end)
    if pen.keeps:
        values = (
            pen.part, pen.density, pen.copies, pen.copy_circle, pen.copy_angle, pen.tiers,
            pen.tier_pitch, sign, start, end, feature, section, radius, count, circle, angle,
            detail,
        )  # fmt: skip
        for column in range(_COLUMN_COUNT):
            pen.table[int(pen.written), column] = values[column]
        pen.written += 1.0


@routine
def rounds(
    pen: Record, sign: float, diameter: float, one: float, other: float, feature: float,
    count: float, circle: float, angle: float,
) -> None:  # fmt: skip
    """`count` cylinders, evenly spaced on a `circle` of that radius from `angle` on."""
    area = count * 0.25 * math.pi * diameter * diameter
    add_prism(
        pen, sign, one, other, feature, area, ROUNDS, 0.5 * diameter, count, circle, angle, 0.0
    )


@routine
def rod(pen: Record, diameter: float, one: float, other: float, feature: float) -> None:
    rounds(pen, MATERIAL, diameter, one, other, feature, 1.0, 0.0, 0.0)


@routine
def bore(pen: Record, diameter: float, one: float, other: float, feature: float) -> None:
    rounds(pen, VOID, diameter, one, other, feature, 1.0, 0.0, 0.0)


@routine
def tube(pen: Record, inside: float, outside: float, one: float, other: float) -> None:
    rod(pen, outside, one, other, PLAIN)
    bore(pen, inside, one, other, PLAIN)


@routine
def begin_bearing(pen: Record, part: int, bearing: Record) -> None:
    """It is a tube with the catalogue's mass spread evenly through it."""
    volume = 0.25 * math.pi * (bearing.D * bearing.D - bearing.d * bearing.d) * bearing.B
    begin(pen, part, 1000.0 * bearing.mass / volume)


@routine
def draw_bearing(pen: Record, part: int, seat: Record) -> None:
    bearing = seat.bearing
    begin_bearing(pen, part, bearing)
    tube(pen, bearing.d, bearing.D, seat.at - 0.5 * bearing.B, seat.at + 0.5 * bearing.B)


@routine
def draw_seal(pen: Record, part: int, seal: Record, face: float, outwards: float) -> None:
    begin(pen, part, _SEAL_DENSITY)
    tube(pen, seal.d, seal.D, face, face + outwards * seal.B)


@routine
def free_diameter(ring: Record) -> float:
    """Of a retaining ring's edge that is not in the groove, leaving out the lugs. Assumed."""
    width = min(0.08 * ring.nominal + 1.0, 0.2 * ring.nominal)
    return ring.groove_diameter + 2.0 * math.copysign(width, ring.nominal - ring.groove_diameter)


@routine
def draw_ring(pen: Record, part: int, ring: Record, face: float, outwards: float) -> None:
    groove, free = ring.groove_diameter, free_diameter(ring)
    begin(pen, part, STEEL_DENSITY)
    tube(pen, min(groove, free), max(groove, free), face, face + outwards * ring.thickness)


@routine
def draw_screw(pen: Record, screw: Record, seat: float, length: float) -> None:
    """Its head bears on the level `seat`, and its signed `length` runs from there."""
    rod(pen, screw.thread, seat, seat + length, PLAIN)
    rod(pen, screw.head, seat, seat - math.copysign(screw.thread, length), PLAIN)


@routine
def _strip_area(radius: float, half_width: float) -> float:
    """Of a strip from a circle's centre to its edge."""
    chord = half_width * math.sqrt(radius * radius - half_width * half_width)
    return chord + radius * radius * math.asin(half_width / radius)


@routine
def _segment_area(radius: float, cos_half_angle: float) -> float:
    angle = math.acos(cos_half_angle)
    return radius * radius * (angle - 0.5 * math.sin(2.0 * angle))


@routine
def splined(
    pen: Record, sign: float, spline: Record, plain_diameter: float, one: float, other: float
) -> None:
    """`count` teeth, `detail` wide, from `circle` out to `radius`; round if there is no spline."""
    if not spline.teeth:
        rounds(pen, sign, plain_diameter, one, other, PIN_SEAT, 1.0, 0.0, 0.0)
        return
    tip, root, half = 0.5 * spline.D, 0.5 * spline.d, 0.5 * spline.B
    area = math.pi * root * root + spline.teeth * (_strip_area(tip, half) - _strip_area(root, half))
    add_prism(pen, sign, one, other, PLAIN, area, SPLINED, tip, spline.teeth, root, 0.0, spline.B)


FLAT_DEPTH = 0.5  # mm, as on the shafts of small stepper motors


@routine
def keyed(pen: Record, sign: float, key: Record, diameter: float, one: float, other: float) -> None:
    """A round with a slot `detail` wide that ends at x = `circle`: cut in a shaft, added to a bore.

    Without a key it has a flat at x = `circle` instead.
    """
    radius = 0.5 * diameter
    area = math.pi * radius * radius
    if key.width:
        end = radius - key.shaft_depth if sign == MATERIAL else radius + key.hub_depth
        area += key.width * end - _strip_area(radius, 0.5 * key.width)
        add_prism(pen, sign, one, other, KEYWAY, area, KEYED, radius, 1.0, end, 0.0, key.width)
    elif radius > FLAT_DEPTH:
        end = radius - FLAT_DEPTH
        area -= _segment_area(radius, end / radius)
        add_prism(pen, sign, one, other, KEYWAY, area, FLATTED, radius, 1.0, end, 0.0, 0.0)


@routine
def draw_key(
    pen: Record, part: int, key: Record, diameter: float, one: float, other: float
) -> None:
    """A bar `detail` wide, from x = `circle` to x = `radius`."""
    floor, area = 0.5 * diameter - key.shaft_depth, key.width * key.height
    begin(pen, part, STEEL_DENSITY)
    add_prism(
        pen, MATERIAL, one, other, PLAIN, area, BAR, floor + key.height, 1.0, floor, 0.0, key.width
    )


@routine
def ring_bore(
    pen: Record, g: Record, section: float, radius: float, pin: float, one: float, other: float
) -> None:
    """A bore of `radius` with `count` grooves or teeth of radius `detail`, centred on `circle`."""
    R, count = g.ring_radius, g.ratio + 1.0
    if not abs(radius - R) < pin:
        bore(pen, 2.0 * radius, one, other, PLAIN)
        return
    # A groove is a segment of its roller, less the segment of the bore on the same chord.
    groove = _segment_area(pin, (radius * radius - R * R - pin * pin) / (2.0 * R * pin))
    groove -= _segment_area(radius, (radius * radius + R * R - pin * pin) / (2.0 * radius * R))
    each = groove if section == GROOVED else groove - math.pi * pin * pin
    area = math.pi * radius * radius + count * each
    add_prism(pen, VOID, one, other, PIN_SEAT, area, section, radius, count, R, 0.0, pin)
