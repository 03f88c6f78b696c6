"""What `make: printed` adds to an export: meshes for a slicer, a test piece and a shopping list.

A printed hole comes out small and a journal large. The meshes make up for that, so that the parts
come off the printer at the sizes that were checked. STEP files and drawings keep those sizes.
"""

import cmath
import math
import textwrap
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.cad import threemf
from cyclo_opt.cad.assembly import body_of, material_key
from cyclo_opt.cad.order import order_of
from cyclo_opt.cad.parts import Part, Place, parts_list
from cyclo_opt.cad.plan import Plan
from cyclo_opt.cad.shapes import Body, Circle, Contour, Loop, Prism
from cyclo_opt.catalogue.fittings import SCREWS
from cyclo_opt.config.printing import USUAL_ALLOWANCE
from cyclo_opt.config.requirement import why_not_printed
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import parts, prisms
from cyclo_opt.machine.choices import FLANGE_LAYOUT
from cyclo_opt.machine.printed_layout import LAYER, MOUNTS
from cyclo_opt.store.tables import csv_text

TEST_PIECE = "fit-test"
TRIED_ALLOWANCES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)  # mm on a diameter, from the cut corner on
_TEST_THICKNESS, _TEST_WALL = 4.0, 2.4  # mm
_PITCHES = {screw.thread: screw.pitch for screw in SCREWS}
_DOWELS = ("roller", "output-pin")
_STEEPEST = math.radians(45.5)  # from upright, that prints; the half degree is for the facets


class Prints(NamedTuple):
    files: dict[str, bytes]
    warnings: list[str]


def is_printed(plan: Plan, part: Part) -> bool:
    material = plan.boxes.model.requirement.materials.get(material_key(plan.boxes, 0, part.name))
    return material is not None and material.is_plastic


def as_sliced(plan: Plan, part: Part) -> Part:
    """With the allowance, any tapped hole at the size of its tap drill, and a disc's dimple."""
    table, g = plan.boxes.prisms(0), plan.boxes.row(0)
    own = table[table["part"] == parts.NUMBERS[part.name]]
    for prism in own:
        _allow(prism, plan.boxes.model.requirement.allowance / 2)
    body = body_of(own)
    if own[0].section == prisms.LOBED and g.discs > 1 and not g.light_diameter:
        body = replace(body, voids=[*body.voids, _dimple(g, own)])
    return replace(part, body=body.shifted(-body.start))


def _dimple(g: Record, disc: Record) -> Prism:
    """A timing mark between the first two holes, on the face that is uppermost as it prints."""
    holes = next(prism for prism in disc if prism.circle == g.Rpo)
    step = math.pi / holes.count
    radius = min(1.0, (g.Rpo * math.sin(step) - holes.radius) / 2)
    face = float(holes.end if holes.part == parts.FIRST_DISC else holes.start)
    levels = sorted((face, face - math.copysign(min(2 * LAYER, abs(face)), face)))
    return Prism(Circle(radius, cmath.rect(g.Rpo, holes.angle + step)), levels[0], levels[1])


def _allow(prism: Record, more: float) -> None:
    if prism.sign == prisms.MATERIAL:
        prism.radius -= more * (prism.feature in (prisms.BEARING_SEAT, prisms.TAPER))
        return
    if prism.feature == prisms.TAPPED:
        prism.radius -= _PITCHES.get(2 * prism.radius, 0.3 * prism.radius) / 2
    if prism.section in (prisms.GROOVED, prisms.TOOTHED):
        prism.detail += more if prism.section == prisms.GROOVED else -more
        # The bore only clears the lobes. It must go on cutting the grooves or the teeth.
        reach = abs(prism.radius + more - prism.circle)
        prism.radius += more * (reach < 0.98 * prism.detail)
        return
    prism.radius += more
    if prism.section in (prisms.KEYED, prisms.FLATTED, prisms.SPLINED):
        prism.circle += more
        prism.detail += 2 * more * (prism.detail > 0)


def fit_test(g: Record) -> Part:
    """A strip with a seat for the input shaft's bearing and one for a pin, at each allowance."""
    bearing, pin = float(g.input.outer.bearing.D), 2 * float(g.pins.core)
    step = max(bearing, pin) + max(TRIED_ALLOWANCES) + _TEST_WALL
    length, width = step * len(TRIED_ALLOWANCES) + _TEST_WALL, step + pin + 2 * _TEST_WALL + 0.5
    corners = np.array([_TEST_WALL, length, length + 1j * width, 1j * width, 1j * _TEST_WALL])
    holes = [
        Circle((size + more) / 2, complex(_TEST_WALL / 2 + (place + 0.5) * step, across))
        for place, more in enumerate(TRIED_ALLOWANCES)
        for size, across in (
            (bearing, (step + _TEST_WALL) / 2),
            (pin, step + _TEST_WALL + (pin + 0.5) / 2),
        )
    ]
    loops: list[Loop] = [Contour(corners, np.zeros(5)), *holes]
    plate, *voids = (Prism(loop, 0.0, _TEST_THICKNESS) for loop in loops)
    return Part(TEST_PIECE, Body([plate], voids), "", 1.0, (Place(),), "")


def standing(stl: bytes) -> tuple[bytes, float]:
    """The mesh on the end that leaves less overhang, and that overhang's area in mm²."""
    facets = np.frombuffer(stl, threemf.FACET, offset=threemf.STL_HEADER).copy()
    turned = facets.copy()
    for name in ("normal", "corners"):  # half a turn about the x axis
        turned[name] *= np.array([1, -1, -1], np.float32)
    turned["corners"][..., 2] -= turned["corners"][..., 2].min()

    def overhang(mesh: Record) -> float:
        corners = mesh["corners"].astype(float)
        a, b, c = np.moveaxis(corners, 1, 0)
        areas = np.cross(b - a, c - a) / 2
        sizes = np.linalg.norm(areas, axis=1)
        hangs = (-areas[:, 2] > math.sin(_STEEPEST) * sizes) & (corners[..., 2].max(axis=1) > 1e-3)
        return round(float(sizes[hangs].sum()), 1)

    best = min((facets, turned), key=overhang)
    return stl[: threemf.STL_HEADER] + best.tobytes(), overhang(best)


def shopping_list(plan: Plan) -> str:
    """All that is not printed, what holds the motor and the gearbox, and filament."""
    import pandas as pd

    rows: list[tuple[Any, ...]] = []
    filament: dict[str, float] = {}
    listed = parts_list(plan.assembly.parts).to_dict("records")
    for part, row in zip(plan.assembly.parts, listed, strict=True):
        if is_printed(plan, part):
            filament[part.material] = filament.get(part.material, 0.0) + row["total_mass_g"]
            continue
        size, key = row["size"], material_key(plan.boxes, 0, part.name)
        if part.name in _DOWELS:
            strength = plan.boxes.model.requirement.materials[key].yield_strength
            size += f", of {part.material} or stronger (yield {strength:g} MPa)"
        note = row["note"].replace("with seals", "sealed (2RS), or shielded (ZZ) for less drag")
        rows.append((part.name, row["count"], size, _source(plan, part), note))
    rows += _loose_items(plan)
    rows += [
        ("filament", 1, f"{mass:.0f} g of {name}", "buy", "for solid parts")
        for name, mass in filament.items()
    ]
    return csv_text(pd.DataFrame(rows, columns=["part", "count", "size", "source", "note"]))


def _loose_items(plan: Plan) -> Iterator[tuple[Any, ...]]:
    g, requirement = plan.boxes.row(0), plan.boxes.model.requirement
    case, mount = g.case, requirement.motor
    if mount and requirement.printed and mount.tapped_in_motor:
        size = f"cap screw M{mount.bolt:g} x {case.motor_screw_length:g}"
        note = f"it reaches {case.motor_screw_length - case.motor_grip:.2g} mm into the motor"
        yield "motor-screw", mount.bolts, size, "buy", note
    elif mount:
        reach = f"it may reach {case.motor_face - case.input_end:.3g} mm into motor-plate"
        note = reach if requirement.printed else "length to suit"
        yield "motor-screw", mount.bolts, f"M{mount.bolt:g}", "buy", note
    if g.layout == FLANGE_LAYOUT:
        thread, note = f"M{g.carrier.face_screw.thread:g}", "length to suit your part"
        yield "output-screw", int(g.carrier.face_holes), thread, "buy", note
    if requirement.printed:
        note = "length to suit your frame"
        yield "mounting-screw", int(MOUNTS), f"M{case.screw.thread:g}", "buy", note
    if requirement.lubricant in ("grease", ""):
        yield "grease", 1, "a small tube", "buy", "synthetic, and safe on plastics"


def _source(plan: Plan, part: Part) -> str:
    if part.name == "output-pin" and part.body.voids:
        return "machine"  # its ends are tapped
    is_stock = parts.PARTS[parts.NUMBERS[part.name]].bought or part.name in _DOWELS
    return "buy" if is_stock else "machine"


def instructions(plan: Plan) -> str:
    """What to print and how, and the order of assembly."""
    requirement, made = plan.boxes.model.requirement, plan.assembly.parts
    steps = order_of(
        plan.boxes.kinds(0)["layout"], [part.name for part in made], printed=requirement.printed
    )
    failed = f"DO NOT MAKE: this design fails {', '.join(plan.failed_checks)}."
    paragraphs = [
        failed if plan.failed_checks else "This design passes by calculation, and is untested.",
        f"Print each part solid, as it stands in its file, with lines "
        f"{requirement.extrusion_width:g} mm wide and layers of {LAYER} mm. The files have an "
        f"allowance of {requirement.allowance:g} mm; {TEST_PIECE} tells you yours.",
        "To print: "
        + "; ".join(
            f"{len(each.places)} x {each.name} in {each.material}"
            for each in made
            if is_printed(plan, each)
        )
        + ". Give fast-shaft a brim."
        * any(each.name == "fast-shaft" and is_printed(plan, each) for each in made),
        *(f"{number}. {step.text}" for number, step in enumerate((s for s in steps if s.text), 1)),
        *(
            f"{each.name}: {each.note}."
            for each in made
            if each.name in ("carrier-output", "case-output")
        ),
    ]
    return (
        "\n\n".join(textwrap.fill(each, 88, break_on_hyphens=False) for each in paragraphs) + "\n"
    )


def prints(plan: Plan, formats: Collection[str]) -> Prints:
    """There are none unless the config has `make: printed`."""
    config = plan.config
    if config.make != "printed":
        idle = [key for key in ("allowance", "extrusion_width") if getattr(config, key) is not None]
        return Prints({}, [f"{key} has no effect without `make: printed`." for key in idle])
    files, warnings, overhangs = {}, [], []
    if "bom" in formats:
        files["shopping-list.csv"] = shopping_list(plan).encode()
    printed = [part for part in plan.assembly.parts if is_printed(plan, part)]
    if {"stl", "3mf"} & set(formats):
        from cyclo_opt.cad import solids

        files["instructions.txt"] = instructions(plan).encode()
        for part in (*(as_sliced(plan, each) for each in printed), fit_test(plan.boxes.row(0))):
            mesh, overhang = standing(solids.stl(solids.solid_of(part)))
            if "stl" in formats:
                files[f"{part.name}.stl"] = mesh
            if "3mf" in formats:
                files[f"{part.name}.3mf"] = threemf.from_stl(part.name, mesh)
            if overhang:
                overhangs.append(f"{part.name} ({overhang:,.0f} mm²)")
        if config.allowance is None:
            warnings.append(
                f"The meshes assume an allowance of {USUAL_ALLOWANCE} mm. Print {TEST_PIECE} "
                "first: from its cut corner the holes grow by 0.1 mm, starting at 0. Give the "
                "first that fits snugly as `allowance`."
            )
    else:
        warnings.append("For the parts to print, add stl or 3mf to --format.")
    if key := why_not_printed(config):
        warnings.append(
            f"With {key}, the parts have the shapes of a machined gearbox: their threads must be "
            "tapped, and their walls are not whole extrusion widths."
        )
    if overhangs:
        warnings.append(f"These have overhangs, to bridge or support: {', '.join(overhangs)}.")
    metal = [
        part.name
        for part in plan.assembly.parts
        if not is_printed(plan, part) and _source(plan, part) == "machine"
    ]
    if metal:
        warnings.append(f"Not printed, and to be made in metal: {', '.join(metal)}.")
    return Prints(files, warnings)
