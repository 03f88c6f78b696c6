"""What the parts list says of each part: its size, and a note."""

from cyclo_opt.cad.shapes import Body
from cyclo_opt.catalogue.fittings import NUTS
from cyclo_opt.catalogue.rods import rod_designation
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import names, parts
from cyclo_opt.machine.case import OWN_HOLES
from cyclo_opt.machine.choices import FLANGE_LAYOUT, GROOVED, INTEGRAL, SEATS
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.machine.printed_layout import MOUNTS
from cyclo_opt.machine.strength import SCREW_CLASS

ASSUMED = "assumed size"

Label = tuple[str, str]


def dimensions(*diameters: float, length: float) -> str:
    """
    >>> dimensions(10, 12.5, length=5.00001)
    'Ø10 × Ø12.5 × 5 mm'
    """
    return " × ".join([*(f"Ø{round(each, 3):g}" for each in diameters), f"{round(length, 3):g} mm"])


def label_of(boxes: Gearboxes, index: int, part: int, body: Body) -> Label:
    length = body.end - body.start
    is_tube = len(body.material) == 1 and body.voids and body.voids[0][1:3] == body.material[0][1:3]
    bore = [2 * body.voids[0].loop.reach] if is_tube else []
    size = dimensions(*bore, 2 * body.reach, length=length)
    g, job = boxes.row(index), boxes.job(index)
    return (
        _of_bearing(boxes, index, part, size)
        or (job.printed and _of_printed(g, part, size, length))
        or _of_fitting(g, part, length)
        or _of_rotor(g, job, part, size, length)
        or _of_case(g, job, part, size)
        or (size, "")
    )


def _of_bearing(boxes: Gearboxes, index: int, part: int, size: str) -> Label | None:
    name = parts.PARTS[part].name.replace("-", "_").replace("main_input", "main")
    if not (seat := SEATS.get(name)):
        return None
    bearing, g = names.bearing_at(boxes, index, seat), boxes.row(index)
    if not bearing.listed:
        return size, f"{ASSUMED}: no catalogue bearing fits"
    sealed = {
        "main": g.output.seal_lip and not g.carrier.seal.d,
        "input.outer": g.input.seal_lip and not g.input.seal.d,
        "output.outer": g.output.seal_lip and not g.output.seal.d,
        "input.inner": g.input.seal_lip and boxes.job(index).hollow_bore,
    }
    if boxes.job(index).printed:
        sealed[seat] = True
    note = "pressed on, level with its disc" if seat == "rollers.seat" else ""
    return f"{bearing.designation} ({size})", "with seals" if sealed.get(seat) else note


def _of_printed(g: Record, part: int, size: str, length: float) -> Label | None:
    """Where a printed gearbox differs from a machined one."""
    case, carrier = g.case, g.carrier
    inserts = {
        parts.CASE_INSERT: case.screw, parts.MOUNT_INSERT: case.screw,
        parts.FACE_INSERT: carrier.face_screw, parts.MOTOR_INSERT: case.motor_screw,
    }  # fmt: skip
    if (screw := inserts.get(part)) is not None:
        insert = f"heat-set insert M{screw.thread:g} × {screw.insert_length:g}"
        return insert, f"for a hole of Ø{screw.insert_hole:g}"

    def holes(count: float, screw: Record, circle: float, preload: float, depth: float) -> str:
        return (
            f"{count:g} inserts M{screw.thread:g} on Ø{2 * circle:.4g}, for screws that reach "
            f"{screw.insert_length:g} to {depth:.3g} mm in, at {_tightened(screw.thread, preload)}"
        )

    match part:
        case parts.ROLLER | parts.OUTPUT_PIN | parts.CASE_DOWEL:
            return f"dowel {size}", "or smooth rod, cut to within 0.2 mm and deburred"
        case parts.CASE_SCREW:
            thread = case.screw.thread
            return f"cap screw M{thread:g} × {case.screw_length:g}", (
                f"or threaded rod with a nut; tighten to {_tightened(thread, case.own_preload)}"
            )
        case parts.CARRIER_OUTPUT:
            return size, "output face: " + holes(
                carrier.face_holes, carrier.face_screw, carrier.face_circle, carrier.face_preload,
                carrier.thickness - carrier.flange,
            )  # fmt: skip
        case parts.CASE_OUTPUT:
            mounts = holes(MOUNTS, case.screw, case.screw_circle, case.preload, -case.rim_low)
            return size, f"mounted by {mounts}"
    return None


def _of_fitting(g: Record, part: int, length: float) -> Label | None:
    carrier = g.carrier
    rings = {
        parts.INPUT_TIP_RING: g.input.tip_ring,
        parts.MAIN_INNER_RING: carrier.inner_ring,
        parts.MAIN_CASE_RING: g.output.case_ring,
    }
    seals = {
        parts.MAIN_SEAL: carrier.seal,
        parts.MAIN_INPUT_SEAL: carrier.far_seal,
        parts.HOLLOW_SEAL: g.input.seal,
    }
    for shaft, first in ((g.input, parts.INPUT_FITTINGS), (g.output, parts.OUTPUT_FITTINGS)):
        rings |= {first + parts.CASE_RING: shaft.case_ring, first + parts.SHAFT_RING: shaft.ring}
        seals[first + parts.SEAL] = shaft.seal
        if part == first + parts.NUT:
            nut = NUTS[shaft.nut.nominal]
            return (
                f"{nut.designation} (M{nut.nominal:g} × {nut.pitch:g}) with washer {nut.washer}",
                "",
            )
        if part == first + parts.KEY:
            return f"{names.key_name(shaft.key)}×{length:g}", ""
    if part in rings:
        return names.ring_name(rings[part]), "" if rings[
            part
        ].listed else f"{ASSUMED}: no listed ring fits"
    if part in seals:
        return names.seal_name(seals[part]), ""
    if part in (parts.CARRIER_OUTPUT_SCREW, parts.CARRIER_INPUT_SCREW, parts.CASE_SCREW):
        owner = g.case if part == parts.CASE_SCREW else carrier
        thread = owner.screw.thread
        note = f"class {SCREW_CLASS}; tighten to {_tightened(thread, owner.own_preload)}"
        return f"ISO 4762 M{thread:g} × {round(length - thread, 6):g}", note
    return None


def tightening_torque(thread: float, preload: float) -> float:
    """In N·m, for a preload in N: 0.16·d·F, for a friction of 0.12 at thread and head.

    >>> round(tightening_torque(8, 18_600))
    24
    """
    return 0.16e-3 * thread * preload


def _tightened(thread: float, preload: float) -> str:
    return f"{float(f'{tightening_torque(thread, preload):.2g}'):g} N·m"


def _shaft(shaft: Record, job: Record, g: Record, length: float) -> str:
    spline, size = names.spline_of(shaft.spline), dimensions(shaft.diameter, length=length)
    if shaft.bore:
        bore = f"Ø{shaft.bore:g} with {names.key_name(shaft.key)}"
        return f"{size}; bore {bore}, {shaft.bore_depth:.3g} mm deep"
    end = spline.designation if spline else "plain"
    if job.finished and g.layout != FLANGE_LAYOUT:
        end = f"Ø{shaft.end_diameter:g} with {names.key_name(shaft.key)}"
    return f"{size}; end {end}, {shaft.end_length:.3g} mm long"


def _hardened(depth: float) -> list[str]:
    return [f"case at least {max(depth, 0.2) + 0.05:.1f} mm deep"] if depth > 0 else []


def _ground_to(radius_error: float) -> list[str]:
    """A stock dowel is to m6, which is thicker than the checks allow for."""
    return [f"diameter to +/-{2 * radius_error:g} mm, not m6"] if radius_error else []


def _rod(rods: Record, job: Record, size: str) -> str:
    return rod_designation(2 * rods.core, rods.length) if job.finished else size


def _of_rotor(g: Record, job: Record, part: int, size: str, length: float) -> Label | None:
    spline, carrier = names.spline_of(g.cam_spline), g.carrier
    throw = f"eccentrics Ø{g.eccentric.bearing.d:.5g}, offset {g.eccentricity:.4f} mm"
    seat = spline.designation if spline else f"Ø{g.input.diameter:g}, pressed on"
    if parts.FIRST_DISC <= part < parts.ECCENTRIC_BEARING:
        hole = 2 * (g.hole_radius + g.hole_clearance)
        holes = f"{g.output_pins:g} holes Ø{hole:.3f} on Ø{2 * g.Rpo:.3f}"
        return size, "; ".join([f"{g.ratio:g} lobes", holes, *_hardened(g.disc_case_depth)])
    match part:
        case parts.ECCENTRIC_BUSH if not g.eccentric.bearing.has_outer_ring:
            return size, "a raceway: hardened and ground"
        case parts.INPUT_SHAFT:
            cam = f"cam seat {seat}" if g.cam_is_loose else f"one piece with the cam: {throw}"
            return _shaft(g.input, job, g, length), cam
        case parts.CAM | parts.CAM_END:
            return f"{throw}; {length:.4g} mm long", f"bore {seat}"
        case parts.INPUT_INNER_WASHER | parts.INPUT_OUTER_WASHER:
            return size, "thrust washer, hardened and ground"
        case parts.COUNTERWEIGHT:
            return size, f"offset {g.counterweight_offset:.2f} mm against the eccentric; pressed on"
        case parts.OUTPUT_SHAFT:
            flange = dimensions(2 * carrier.radius, length=carrier.thickness)
            return _shaft(g.output, job, g, length), f"flange {flange}"
        case parts.CARRIER_OUTPUT:
            thread = carrier.face_screw.thread
            return size, (
                f"output face: {carrier.face_holes:g} holes M{thread:g} on "
                f"Ø{2 * carrier.face_circle:g}, "
                f"for class {SCREW_CLASS} screws at {_tightened(thread, carrier.face_preload)}, "
                f"screwed {carrier.face_engagement:g} mm in"
            )
        case parts.OUTPUT_PIN:
            held = (
                f"both ends tapped M{carrier.screw.thread:g}"
                if g.layout == FLANGE_LAYOUT
                else "pressed into the flange"
            )
            notes = held, *_ground_to(job.errors.pin_radius), *_hardened(g.pins.case_depth)
            return _rod(g.pins, job, size), "; ".join(notes)
    return None


def _of_case(g: Record, job: Record, part: int, size: str) -> Label | None:
    case, thread = g.case, g.case.screw.thread
    match part:
        case parts.ROLLER:
            held = (
                "in the ring's grooves"
                if g.roller_type == GROOVED
                else "in sockets in the case's end walls"
            )
            notes = held, *_ground_to(job.errors.roller_radius), *_hardened(g.rollers.case_depth)
            return _rod(g.rollers, job, size), "; ".join(notes)
        case parts.CASE_INPUT:
            return (
                size,
                "the ring's teeth are cut in it" if g.roller_type == INTEGRAL else "holds the ring",
            )
        case parts.CASE_OUTPUT if job.finished:
            return size, (
                f"mounted through {case.holes - OWN_HOLES:g} holes on Ø{2 * case.screw_circle:g}, "
                "by "
                f"M{thread:g} screws of class {SCREW_CLASS} at {_tightened(thread, case.preload)}, "
                f"screwed {case.engagement:g} mm into case-input"
            )
        case parts.CASE_OUTPUT:
            return size, f"{case.holes:g} holes tapped M{thread:g}"
        case _ if parts.PARTS[part].name.endswith("seal-holder"):
            return size, "pressed into the case, with a sealant"
        case parts.CASE_PLUG | parts.CARRIER_PLUG:
            return size, "screw plug, sealed in its thread"
    return None
