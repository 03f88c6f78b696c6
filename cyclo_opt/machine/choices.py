"""The kinds of gearbox, and what the model chooses for itself unless a config key holds it."""

from typing import NamedTuple

LAYOUTS = ("shaft", "flange")
ROLLER_TYPES = ("grooved", "supported", "sleeved", "bearing", "integral")
PIN_TYPES = ("plain", "sleeved", "bearing")
KIND_NAMES = {"layout": LAYOUTS, "roller_type": ROLLER_TYPES, "pin_type": PIN_TYPES}
MOST_KINDS = max(map(len, KIND_NAMES.values()))

SHAFT_LAYOUT, FLANGE_LAYOUT = 0.0, 1.0
GROOVED, SUPPORTED, SLEEVED, ON_BEARINGS, INTEGRAL = 0.0, 1.0, 2.0, 3.0, 4.0
GROOVED_IF_HELD = -1.0  # and otherwise supported
PLAIN_PIN, SLEEVED_PIN, PIN_ON_BEARINGS = 0.0, 1.0, 2.0


class Holdable(NamedTuple):
    held_in: str  # the field of a gearbox's record that holds it
    chosen_in: str  # the field that has the value afterwards
    layout: str = ""  # the only one that has it
    free: float = 0.0  # in `held_in`, this leaves the choice to the model
    column: str = ""  # of a bearing: the name under which each design may hold its own

    @property
    def is_bearing(self) -> bool:
        return bool(self.column)


def _seat(path: str, name: str, layout: str = "") -> Holdable:
    return Holdable(f"{path}.held", f"{path}.bearing.index", layout, -1.0, f"{name}_bearing")


HOLDABLE = {
    "bearings.eccentric": _seat("eccentric", "eccentric"),
    "bearings.fast_inner": _seat("input.inner", "fast_inner"),
    "bearings.fast_outer": _seat("input.outer", "fast_outer"),
    "bearings.slow_inner": _seat("output.inner", "slow_inner", "shaft"),
    "bearings.slow_outer": _seat("output.outer", "slow_outer", "shaft"),
    "bearings.main": _seat("main", "main", "flange"),
    "shafts.fast_diameter": Holdable("input.held_diameter", "input.diameter"),
    "shafts.slow_diameter": Holdable("output.held_diameter", "output.diameter", "shaft"),
    "shafts.fast_end_length": Holdable("input.held_end_length", "input.end_length"),
    "shafts.slow_end_length": Holdable("output.held_end_length", "output.end_length", "shaft"),
    "shafts.fast_bore": Holdable("held_bore", "input.bore"),
    "shafts.slow_spacing": Holdable("held_spacing", "spacing", "shaft"),
    "shafts.cam_spline": Holdable("held_cam_spline", "cam_spline.D", "shaft", -1.0),
    "sizes.flange_thickness": Holdable("carrier.held_thickness", "carrier.thickness", "shaft"),
    "sizes.output_plate": Holdable("carrier.held_plate", "carrier.plate", "flange"),
    "sizes.input_plate": Holdable("carrier.held_far_plate", "carrier.far_thickness", "flange"),
    "sizes.pin_seat": Holdable("carrier.held_seat", "carrier.seat_depth", "flange"),
    "sizes.carrier_screw": Holdable("carrier.held_screw", "carrier.screw.thread", "flange"),
    "sizes.face_screw": Holdable("carrier.held_face_screw", "carrier.face_screw.thread", "flange"),
    "sizes.lightening_holes": Holdable("held_lightening", "light_diameter", "", -1.0),
    "sizes.case_wall": Holdable("case.held_wall", "case.wall"),
    "sizes.case_screw": Holdable("case.held_screw", "case.screw.thread"),
    "sizes.case_holes": Holdable("case.held_holes", "case.holes"),
}
# The field of each bearing's seat, by its name in `check`
SEATS = {
    **{
        each.column: each.held_in.removesuffix(".held") for each in HOLDABLE.values() if each.column
    },
    "roller_bearing": "rollers.seat",
    "pin_bearing": "pins.seat",
}
SHAFTS = {"fast": "input", "slow": "output"}
