"""One row of the machine model as parts in their places, and drawings of the flat ones.

No size is decided here: every body is made of the prisms that the model weighed.
"""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

from cyclo_opt.cad.drawings import Drawing
from cyclo_opt.cad.labels import label_of
from cyclo_opt.cad.parts import Part, Place
from cyclo_opt.cad.sections import loops_of
from cyclo_opt.cad.shapes import Body, Circle, Loop, Prism, circles_around
from cyclo_opt.cycloid.geometry import disc_pose
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import parts, prisms
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.model import Gearboxes


@dataclass(frozen=True)
class Assembly:
    parts: list[Part]
    drawings: list[Drawing]


def assemble(boxes: Gearboxes, index: int = 0, crank: float = 0.0) -> Assembly:
    """With the input shaft turned by `crank`, in radians."""
    table, materials = boxes.prisms(index), boxes.model.requirement.materials
    made = []
    for number in np.unique(table["part"]).astype(int).tolist():
        kind, own = parts.PARTS[number], table[table["part"] == number]
        body = body_of(own)
        places = _places(boxes.row(index), number, own[0], crank)
        material = material_key(boxes, index, kind.name)
        made.append(
            Part(
                kind.name,
                body.shifted(-body.start),
                parts.OTHER_MATERIALS.get(material) or materials[material].name,
                float(own[0].density),
                tuple(place._replace(level=place.level + body.start) for place in places),
                *label_of(boxes, index, number, body),
            )
        )
    return Assembly(made, _drawings(boxes.row(index), {part.name: part for part in made}))


def material_key(boxes: Gearboxes, index: int, part: str) -> str:
    is_flange = bool(boxes.row(index).layout == FLANGE_LAYOUT)
    return parts.material_key(part, flange=is_flange, printed=bool(boxes.job(index).printed))


def body_of(table: Record) -> Body:
    """From the model's prisms of one part."""
    # A NumPy record is slow to read field by field.
    rows = [
        SimpleNamespace(**dict(zip(table.dtype.names, row, strict=True))) for row in table.tolist()
    ]
    return Body(*(_prisms(rows, sign) for sign in (prisms.MATERIAL, prisms.VOID)))


def _prisms(rows: list[Record], sign: float) -> list[Prism]:
    return [
        Prism(loop, row.start, row.end, prisms.FEATURES[int(row.feature)])
        for row in rows
        if row.sign == sign
        for loop in loops_of(row)
    ]


def _places(g: Record, number: int, row: Record, crank: float) -> list[Place]:
    """As seen from the case, even where the case is the output."""
    kind, is_disc = parts.PARTS[number], parts.FIRST_DISC <= number < parts.ECCENTRIC_BEARING
    discs = [number - parts.FIRST_DISC] if is_disc else range(int(g.discs) * kind.at_each_disc)
    levels = [float(g.first_disc + disc * g.disc_pitch) for disc in discs]
    if kind.moves_with == "discs":
        poses = (disc_pose(g.ratio, g.discs, disc, g.eccentricity, crank) for disc in discs)
        return [
            Place(complex(centre), float(angle), level + tier * float(row.tier_pitch))
            for (centre, angle), level in zip(poses, levels, strict=True)
            for tier in range(int(row.tiers))
        ]
    turns = {"case": 0.0, "input": crank, "output": g.hole_phase - crank / g.ratio}
    turn = float(turns[kind.moves_with])
    return [
        Place(circle.centre, turn, level + tier * float(row.tier_pitch))
        for level in levels or [0.0]
        for tier in range(int(row.tiers))
        for circle in circles_around(int(row.copies), row.copy_circle, 0.0, row.copy_angle + turn)
    ]


def _drawings(g: Record, by_name: dict[str, Part]) -> list[Drawing]:
    drawings = []
    for name in (f"disc-{number + 1}" for number in range(int(g.discs))):
        body = by_name[name].body
        bore, *holes = body.voids
        holes = [each for each in holes if each[1:3] == body.material[0][1:3]]  # not a lip
        disc = {
            "OUTLINE": [body.material[0].loop],
            "BORE": [bore.loop],
            "HOLES": [each.loop for each in holes if each.feature != "pocket"],
            "LIGHTENING": [each.loop for each in holes if each.feature == "pocket"],
        }
        drawings.append(Drawing(name, {layer: loops for layer, loops in disc.items() if loops}))

    case = by_name["case-input"].body
    ring_bore, *holes = (prism for prism in case.voids if prism.start == 0)
    ring: dict[str, list[Loop]] = {
        "OUTLINE": [case.material[0].loop],
        "BORE": [ring_bore.loop],
        "HOLES": [each.loop for each in holes if each.feature != "dowel"],
        "DOWELS": [each.loop for each in holes if each.feature == "dowel"],
    }
    if "roller" in by_name:
        ring["ROLLERS"] = [*circles_around(int(g.ratio) + 1, g.ring_radius, g.rollers.core)]
    carrier: dict[str, list[Loop]] = {
        "OUTLINE": [Circle(g.carrier.radius)],
        "HOLES": [*circles_around(int(g.output_pins), g.Rpo, g.pins.core, g.hole_phase)],
        "POCKET": [Circle(g.input.inner.bearing.D / 2)],
    }
    return [*drawings, Drawing("housing-ring", ring), Drawing("pin-carrier", carrier)]
