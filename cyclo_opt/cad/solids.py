"""Parts as STEP and STL. This is the only module that needs the `cad` extra."""

import io
import math
from collections.abc import Mapping, Sequence

import numpy as np
from build123d import Color, Compound, Edge, Face, Location, Plane, Solid, Wire, export_step
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.StlAPI import StlAPI_Writer

from cyclo_opt.cad.colours import colour_of
from cyclo_opt.cad.parts import Part
from cyclo_opt.cad.shapes import Circle, Lobes, Loop, Prism, ends_of
from cyclo_opt.cad.threemf import FACET, STL_HEADER
from cyclo_opt.errors import InputError

MESH_TOLERANCE = 0.002  # mm
_MESH_ANGLE = 0.5  # radians


def _wire(loop: Loop, level: float) -> Wire:
    def point(at: complex) -> tuple[float, float, float]:
        return at.real, at.imag, level

    if isinstance(loop, Circle):
        return Wire([Edge.make_circle(loop.radius).moved(Location(point(loop.centre)))])
    if isinstance(loop, Lobes):
        # An edge for each flank: OpenCascade integrates one long spline badly.
        return Wire([Edge.make_bspline(map(point, at), knots, 3) for at, knots in loop.flanks()])
    arcs = zip(loop.points, loop.middles, loop.ends, loop.turns, strict=True)
    return Wire(
        [
            Edge.make_three_point_arc(point(start), point(middle), point(end))
            if turn
            else Edge.make_line(point(start), point(end))
            for start, middle, end, turn in arcs
        ]
    )


def _solids(prisms: list[Prism]) -> list[Solid]:
    return [
        _tapered(each, prisms)
        if each.feature == "taper"
        else Solid.extrude(Face(_wire(each.loop, each.start)), (0, 0, each.end - each.start))
        for each in prisms
    ]


def _tapered(taper: Prism, others: list[Prism]) -> Solid:
    low, high = ends_of(taper, others)
    if low.centre != high.centre:
        return Solid.make_loft([_wire(low, taper.start), _wire(high, taper.end)], ruled=True)
    plane = Plane((low.centre.real, low.centre.imag, taper.start))
    return Solid.make_cone(low.radius, high.radius, taper.end - taper.start, plane)


def solid_of(part: Part) -> Solid:
    """Raises if OpenCascade's result is not the one valid solid of the volume expected."""
    material, voids = part.body.material, part.body.voids
    plate = material[0]
    if len(material) == 1:
        # Boolean operations are slow on a disc's lobes, so holes that go through need none.
        through = [_wire(void.loop, 0.0) for void in voids if void[1:3] == plate[1:3]]
        shape = Solid.extrude(Face(_wire(plate.loop, 0.0), through), (0, 0, plate.end))
        voids = [void for void in voids if void[1:3] != plate[1:3]]
    else:
        first, *others = _solids(material)
        shape = first.fuse(*others)
    shape = shape.cut(*_solids(voids)) if voids else shape
    solids = shape.solids()
    expected = part.body.volume
    if len(solids) != 1 or not solids[0].is_valid or abs(solids[0].volume / expected - 1) > 0.01:
        raise InputError(
            f"{part.name}: OpenCascade could not make a valid solid of it. Change a radius by "
            "0.01 mm, or leave step, stl and 3mf out of --format."
        )
    return solids[0]


def _labelled(solid: Solid, part: Part, location: Location | None = None) -> Solid:
    """The same geometry, not a copy, so that STEP stores it once.

    STEP makes an assembly of any shape that has a location, even one that does not move it.
    """
    instance = Solid(solid.wrapped if location is None else solid.wrapped.Moved(location.wrapped))
    instance.label = part.name
    instance.color = Color(*(each / 255 for each in bytes.fromhex(colour_of(part.name)[1:])))
    return instance


def _step_text(shape: Solid | Compound) -> bytes:
    content = io.BytesIO()
    export_step(shape, content, write_pcurves=False)
    return content.getvalue()


def step(solid: Solid, part: Part) -> bytes:
    return _step_text(_labelled(solid, part))


def assembly_step(parts: Sequence[Part], solids: Mapping[str, Solid]) -> bytes:
    instances = [
        _labelled(
            solids[part.name], part,
            Location((centre.real, centre.imag, level), (0, 0, math.degrees(angle))),
        )
        for part in parts
        for centre, angle, level in part.places
    ]  # fmt: skip
    return _step_text(Compound(label="assembly", children=instances))


def stl(solid: Solid) -> bytes:
    """Binary. build123d's own exporter takes only a tolerance relative to each edge's length."""
    mesh = IMeshTools_Parameters()
    mesh.Deflection, mesh.Angle, mesh.Relative = MESH_TOLERANCE, _MESH_ANGLE, False
    # Every curved face is straight from end to end, so points on its edges are enough.
    mesh.ControlSurfaceDeflection = False
    BRepMesh_IncrementalMesh(solid.wrapped, mesh)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    content = io.BytesIO()
    writer.Write(solid.wrapped, content)
    # At a cone's point there are facets without area, which a slicer takes for holes.
    facets = np.frombuffer(content.getvalue(), FACET, offset=STL_HEADER)
    corners = facets["corners"]
    facets = facets[(corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1)]
    return (
        content.getvalue()[: STL_HEADER - 4] + len(facets).to_bytes(4, "little") + facets.tobytes()
    )
