"""Why a check fails, where its line does not make that plain."""

from operator import attrgetter

from cyclo_opt.jit.records import Record
from cyclo_opt.machine.choices import SEATS
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.machine.slow_checks import QUICK_TWINS
from cyclo_opt.machine.verdict import Check, round_up
from cyclo_opt.mechanics.miner import CASE_HARDENED_STEEL, assumed_curve

_CAUSES = {
    "efficiency": "The drive jams.",
    "backdrive_efficiency": "It locks when back-driven. If it may, give checks.backdrive: false.",
    "fast_shaft_retainers": "No standard rings or nut fit this shaft and its bearing.",
    "slow_shaft_retainers": "No standard rings or nut fit this shaft and its bearing.",
    "main_bearing_fittings": "No standard ring or seal fits this main bearing.",
    "fast_shaft_seal": "No catalogue lip seal fits this shaft, and oil needs one.",
    "slow_shaft_seal": "No catalogue lip seal fits this shaft, and oil needs one.",
    "roller_groove": "The lobes sweep out so far that the ring cannot hold its pins this way.",
    "roller_bending": "The ring pins are too slender for the way in which the case holds them.",
    "roller_spacing": "The ring pins would rub each other, or leave no metal between sockets.",
    "roller_deflection": "The ring pins bend so far that the lobes could skip.",
    "roller_seat": "The ring pins crush their seats in the case.",
    "pin_seat": "The output pins crush their seats.",
    "case_depth": "The hardened case that this pressure needs leaves too little core.",
    "disc_flatness": "A disc this thin warps when it is hardened and ground.",
    "disc_spacer": "There is no room for the shims that hold the discs along the axis.",
    "eccentric_bearing_raceway": "Bare rollers would run on a cam that is not hard enough.",
    "cam_fit": "A cam pressed on this shaft would slip.",
    "carrier_screws": "The screws in the output pins cannot hold the two plates together.",
    "face_screws": "The output face has too little room for screws that hold the load.",
    "disc_support": "A printed disc may rock on a bearing that is less than half as wide.",
    "cam_seat": (
        "The taper on which a cam prints leaves too little of its seat. Thicker discs, a wider "
        "drive.disc_gap or less eccentricity make room, for two discs at most."
    ),
    "carrier_room": "The carrier's plates or their bearings reach out under the ring pins.",
    "face_inserts": "The output face has too little room for inserts that hold the load.",
    "case_inserts": "The inserts in the case's rim would tilt or pull out.",
    "case_dowels": "The dowels between the case's halves crush their holes.",
    "bearing_seats": "A bearing crushes its printed seat.",
    "axial_stops": "The axial force sinks the output pins into their plates, or breaks a lip.",
    "oil_plugs": "There is no room for plugs to fill and drain the oil.",
    "motor_torque": "The motor cannot drive this load, losses included.",
    "motor_starting_torque": "The motor cannot start this load from rest, without an oil film.",
    "temperature": "The case cannot give off the heat of its losses.",
    "dry_running": "Metal that slides on metal scuffs without a lubricant.",
}
_AT_RING_PINS = {"roller_pressure", "roller_equivalent_stress", "disc_thickness", "fatigue_damage"}
_SHARP = 0.1  # of a ring pin's radius: a lobe's corner below it takes most of the blame


def cause_of(check: Check, boxes: Gearboxes) -> str:
    g = boxes.row(0)
    if g.jams and not check.judged:
        return _CAUSES["efficiency"]
    for name, seat in SEATS.items():
        if check.name in (f"{name}_life", f"{name}_static_load", f"{name}_speed"):
            return _of_bearing(attrgetter(seat)(g), boxes.model.requirement.life)
    if not check.judged and not g.roller_pressure > 0 and not g.jams:
        return "The profile is undercut, and a cusp has no contact pressure."
    corner = g.lines.profile_curvature_radius.value
    if QUICK_TWINS.get(check.name, check.name) in _AT_RING_PINS and 0 < corner < _SHARP * g.Rr:
        return (
            f"The lobes have a sharp corner, of radius {corner:.2g} mm, on which the pressure is "
            "very high. A thinner ring pin or less eccentricity rounds it."
        )
    if not check.judged and not g.lines.wall_thickness.value > 0:
        return "It cannot be judged, as the disc has no wall left at its holes."
    if check.name == "fatigue_damage":
        return _of_fatigue(boxes)
    return _CAUSES.get(check.name, "")


def _of_fatigue(boxes: Gearboxes) -> str:
    requirement = boxes.model.requirement
    surface, curve = requirement.stage.weaker_surface, "your Wöhler curve"
    if requirement.woehler == assumed_curve(surface, printed_flat=requirement.printed):
        scaled = "" if requirement.woehler == CASE_HARDENED_STEEL else f", scaled to {surface.name}"
        curve = f"the Wöhler curve of case-hardened steel{scaled}"
    endless = requirement.woehler.pressures[-1]
    return f"The contacts wear out early on {curve}, whose endurance limit is {endless:,.4g} MPa."


def _of_bearing(seat: Record, life: float) -> str:
    """C is that of the same kind of bearing, with the present factor a_ISO."""
    needs = f"a C0 of {round_up(seat.peak * seat.static_load.required / 1000):g} kN"
    if seat.life.required and seat.life.value < life:
        rating = seat.bearing.C * (life / seat.life.value) ** (
            1 / 3 if seat.bearing.is_ball else 0.3
        )
        needs += f" and a C of about {round_up(rating / 1000, 2):g} kN"
    if seat.speed > seat.bearing.limiting_speed:
        needs += f" at {seat.speed:,.0f} rpm"
    if seat.held >= 0:
        return f"This bearing is too weak. The seat needs {needs}."
    return (
        "No catalogue bearing fits this seat and carries its load. "
        f"One of your own in bearings.table would need {needs}."
    )
