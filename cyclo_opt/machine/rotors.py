"""What both layouts have at a crank angle of zero: discs, spacers, cams and the input shaft.

Their proportions are assumed, and in mm.
"""

import math

from cyclo_opt.cycloid.inertia import outline_moments
from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import parts, prisms
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.discs import LEAST_GAP
from cyclo_opt.machine.lines import at_least
from cyclo_opt.machine.prisms import MATERIAL, PLAIN, STEEL_DENSITY, VOID, begin, bore, rod, rounds
from cyclo_opt.machine.rods import END_PLAY, RUNNING_GAP
from cyclo_opt.machine.shafts import WASHER, material_of, outer_face, seat_depth
from cyclo_opt.machine.stock import round_up_to, shoulder_height

LEAST_WALL = 0.01  # a search leaves its designs on their constraints, with walls of nanometres


@routine
def _filled_mass(g: Record, job: Record) -> float:
    """Of a disc with its bore full of steel, which is more than all that orbits with it."""
    bore = math.pi * g.shaft_radius**2 * g.disc_pitch
    return g.disc_mass + 0.001 * STEEL_DENSITY * bore


@routine
def stack_discs(g: Record, job: Record) -> None:
    """Their stations, their centrifugal force, and room for a single disc's counterweight."""
    g.disc_pitch, g.first_disc = (
        g.disc_thickness + job.disc_gap,
        job.disc_gap + 0.5 * g.disc_thickness,
    )
    g.stack_length = g.pins_end = g.discs * g.disc_pitch + job.disc_gap
    unbalance = _filled_mass(g, job) * g.eccentricity
    g.inertial_force = 1e-6 * unbalance * (g.speed * math.pi / 30.0) ** 2
    if job.finished and g.discs == 1.0 and not job.printed:
        # An offset round between the output pins and a hub that is within the eccentric
        reach, hub = g.Rpo - g.Rpin - 2.0 * RUNNING_GAP, g.shaft_radius - g.eccentricity
        g.counterweight_radius = 0.5 * (reach + hub)
        per_width = (
            0.001 * STEEL_DENSITY * math.pi * g.counterweight_radius**2 * 0.5 * (reach - hub)
        )
        if reach > hub:
            g.counterweight_width = round_up_to(unbalance / per_width, 0.5)
            g.stack_length += g.counterweight_width + 2.0 * RUNNING_GAP


@routine
def draw_discs(pen: Record, g: Record, job: Record) -> None:
    """Each about its own centre and middle plane, as are its bearing and its bush."""
    z, half, bearing = g.ratio, 0.5 * g.disc_thickness, g.eccentric.bearing
    # The outline is that of the imaginary ring which the disc with its clearance fits exactly.
    R, Rr = g.ring_radius - g.radial_shift, g.Rr + g.equidistant
    K, pins = g.eccentricity * (z + 1.0) / R, g.output_pins
    area, hole = outline_moments(z, K, R, Rr)[0], 2.0 * (g.hole_radius + g.hole_clearance)
    bare = not (bearing.has_outer_ring or g.bush_thickness > LEAST_WALL)
    for disc in range(int(g.discs)):
        begin(pen, parts.FIRST_DISC + disc, job.disc.density)
        prisms.add_prism(pen, MATERIAL, -half, half, PLAIN, area, prisms.LOBED, Rr, z, R, 0.0, K)
        # A printed disc has a lip on its outer side, which stops its bearing in the middle.
        side, feature = half if disc else -half, prisms.RACEWAY if bare else prisms.BEARING_SEAT
        floor = side - math.copysign(g.disc_lip, side)
        bore(pen, 2.0 * g.shaft_radius, -side, floor, feature)
        bore(pen, bearing.D - 2.0 * shoulder_height(bearing), floor, side, PLAIN)
        phase = g.hole_phase + 2.0 * math.pi * disc / (z * g.discs)
        rounds(pen, VOID, hole, -half, half, PLAIN, pins, g.Rpo, phase)
        rounds(
            pen,
            VOID,
            g.light_diameter,
            -half,
            half,
            prisms.POCKET,
            pins,
            g.light_circle,
            phase + math.pi / pins,
        )
    prisms.begin_bearing(pen, parts.ECCENTRIC_BEARING, bearing)
    prisms.stack(pen, 1.0 + g.extra_bearings, bearing.B)
    low = -0.5 * (1.0 + g.extra_bearings) * bearing.B
    prisms.tube(pen, bearing.d, bearing.D, low, low + bearing.B)
    if g.bush_thickness > LEAST_WALL:
        begin(pen, parts.ECCENTRIC_BUSH, STEEL_DENSITY)
        rod(pen, 2.0 * g.shaft_radius, -half, half, PLAIN)
        bore(
            pen,
            bearing.D,
            -half,
            half,
            prisms.BEARING_SEAT if bearing.has_outer_ring else prisms.RACEWAY,
        )


@routine
def draw_spacers(pen: Record, g: Record, job: Record) -> None:
    """A shim on the output pins each side of every disc, which keeps it and its bearing in place.

    A bearing that overhangs its disc is pressed into it, and the shims pass round that.
    """
    if job.disc_gap < LEAST_GAP:
        return
    bearing, core = g.eccentric.bearing, g.pins.core
    passed = bearing.D if g.disc_thickness + 0.5 * END_PLAY < bearing.B else bearing.d
    inside = passed + 2.0 * (g.eccentricity + RUNNING_GAP)
    outside = 2.0 * min(g.Rpo + core + 1.0, g.ring_radius - g.Rr - 0.5 * END_PLAY)
    rim = 2.0 * (g.Rpo - core)
    if inside + 2.0 * END_PLAY < rim and rim + 4.0 * (core + END_PLAY) < outside:
        low, high = 0.5 * END_PLAY, job.disc_gap - 0.5 * END_PLAY
        begin(pen, parts.DISC_SPACER, STEEL_DENSITY)
        prisms.stack(pen, g.discs + 1.0, g.disc_pitch)
        prisms.tube(pen, inside, outside, low, high)
        rounds(
            pen,
            VOID,
            2.0 * core + END_PLAY,
            low,
            high,
            prisms.CLEARANCE_HOLE,
            g.output_pins,
            g.Rpo,
            0.0,
        )
    else:
        at_least(g.lines.disc_spacer, 0.0, LEAST_GAP)


@routine
def _draw_cams(pen: Record, g: Record, job: Record, density: float) -> float:
    """A bearing cannot pass one eccentric to reach the next, so a piece holds two at most.

    Returns the level up to which the first piece is part of the shaft itself.
    """
    bearing, shaft = g.eccentric.bearing, g.input
    # The hub lies within all the eccentrics, so that their bearings pass it.
    within = 0.5 * (bearing.d - LEAST_WALL) - g.eccentricity
    g.cam_hub_radius = min(0.5 * (g.cam_spline.D or shaft.diameter) + 1.0, within)
    hub, half, discs = 2.0 * g.cam_hub_radius, 0.5 * max(g.disc_thickness, bearing.B), int(g.discs)
    seat = prisms.BEARING_SEAT if bearing.has_inner_ring else prisms.RACEWAY
    level = solid_to = 0.0
    for first in range(0, discs, 2):
        start, loose = level, first > 0 or g.cam_is_loose > 0.0
        if loose:
            begin(pen, parts.CAM_END if first else parts.CAM, job.pins.density)
        else:
            begin(pen, parts.INPUT_SHAFT, density)
        for disc in range(first, min(first + 2, discs)):
            low = max(level, g.first_disc + disc * g.disc_pitch - half)
            rod(pen, hub, level, low, PLAIN)
            level, angle = low + 2.0 * half, 2.0 * math.pi * disc / discs
            rounds(pen, MATERIAL, bearing.d, low, level, seat, 1.0, g.eccentricity, angle)
        if first + 2 >= discs:
            low, level = level, outer_face(shaft) - seat_depth(shaft.outer.bearing)
            rod(pen, hub, low, level, PLAIN)
        if loose:
            prisms.splined(pen, VOID, g.cam_spline, shaft.diameter, start, level)
        else:
            solid_to = level
    return solid_to


@routine
def _balance(pen: Record, g: Record, job: Record, orbiting: float) -> None:
    """Draw a single disc's counterweight, and note what is left unbalanced in g·mm and g·mm²."""
    bearing = g.eccentric.bearing
    length = max(g.disc_thickness, bearing.B)
    moment = (
        orbiting + 0.00025 * math.pi * bearing.d**2 * length * job.pins.density
    ) * g.eccentricity
    g.unbalance = moment if g.discs == 1.0 else 0.0
    g.couple = moment * g.disc_pitch * (0.0, 1.0, math.sqrt(3.0))[int(g.discs) - 1]
    if g.counterweight_width:
        radius, width, low = g.counterweight_radius, g.counterweight_width, g.pins_end + RUNNING_GAP
        most = min(g.Rpo - g.Rpin - 2.0 * RUNNING_GAP - radius, radius - g.cam_hub_radius - 0.5)
        per_offset = 0.001 * STEEL_DENSITY * math.pi * radius * radius * width
        g.counterweight_offset = min(moment / per_offset, most)
        g.unbalance -= per_offset * g.counterweight_offset
        g.couple = (moment - g.unbalance) * (low + 0.5 * width - g.first_disc)
        begin(pen, parts.COUNTERWEIGHT, STEEL_DENSITY)
        rounds(
            pen,
            MATERIAL,
            2.0 * radius,
            low,
            low + width,
            PLAIN,
            1.0,
            g.counterweight_offset,
            math.pi,
        )
        bore(pen, 2.0 * g.cam_hub_radius, low, low + width, prisms.PIN_SEAT)


@routine
def _draw_washer(pen: Record, part: int, bearing: Record, low: float) -> None:
    if bearing.is_drawn_cup:
        begin(pen, part, STEEL_DENSITY)
        prisms.tube(pen, bearing.d + END_PLAY, bearing.D - 2.0 * END_PLAY, low, low + WASHER)


@routine
def draw_input_core(pen: Record, g: Record, job: Record, orbiting: float) -> None:
    """The input shaft from its inner bearing to its outer one, with the cams and both bearings."""
    shaft, d = g.input, g.input.diameter
    density = material_of(shaft, g, job).density
    level = _draw_cams(pen, g, job, density)
    _balance(pen, g, job, orbiting)
    prisms.draw_bearing(pen, parts.INPUT_INNER_BEARING, shaft.inner)
    prisms.draw_bearing(pen, parts.INPUT_OUTER_BEARING, shaft.outer)
    _draw_washer(pen, parts.INPUT_INNER_WASHER, shaft.inner.bearing, -WASHER)
    _draw_washer(pen, parts.INPUT_OUTER_WASHER, shaft.outer.bearing, g.stack_length)
    begin(pen, parts.INPUT_SHAFT, density)
    rod(pen, d, -seat_depth(shaft.inner.bearing), 0.0, prisms.BEARING_SEAT)
    if g.cam_spline.teeth:
        level = g.stack_length
        prisms.splined(pen, MATERIAL, g.cam_spline, d, 0.0, level)
    seat = outer_face(shaft) - seat_depth(shaft.outer.bearing)
    rod(pen, d, level, seat, PLAIN if g.cam_spline.teeth else prisms.PIN_SEAT)
    rod(pen, d, seat, outer_face(shaft), prisms.BEARING_SEAT)


@routine
def draw_input_bores(pen: Record, g: Record, job: Record, low: float, high: float) -> None:
    """Of an input shaft that reaches from `low` to `high`."""
    shaft = g.input
    floor = max(high - shaft.bore_depth, low)
    if shaft.bore:
        prisms.keyed(pen, VOID, shaft.key, shaft.bore, floor, high)
    # It is judged as hollow all along, so it is drilled out, short of a floor for the lubricant.
    if shaft.drilled:
        bore(pen, shaft.drilled, low, max(floor - 1.5, low), prisms.POCKET)
    elif job.lighten and shaft.bore and not job.hollow_bore:
        bore(pen, shaft.bore, min(low + 1.5, floor), floor, prisms.POCKET)
    bore(pen, job.hollow_bore, low, floor, PLAIN)


@routine
def input_top(g: Record, job: Record, low: float, least: float) -> float:
    """Where an input shaft ends that reaches from `low` to `least` and has room for its bore."""
    shaft = g.input
    closed = 0.0 if g.layout == FLANGE_LAYOUT else 1.0
    return max(least, low + closed + shaft.bore_depth) if shaft.bore else least + shaft.end_length
