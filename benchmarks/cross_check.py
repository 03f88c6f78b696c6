"""cycloidgen's search and ours on one requirement, each best design judged by both tools.

The tools have different catalogues, so only the stage is carried over. The tool that judges it
adds its own bearings, shafts and case.
"""

import time
from typing import Any

import cyclo_opt
from benchmarks.cycloidgen import installed, sizes_of
from benchmarks.gearboxes import DURABLE
from benchmarks.measure import Figure

_TORQUE, _SPEED, _RATIO, _LIFE = 40, 600, 20, 5000
_OUR_REQUIREMENT = [
    f"load={{torque: {_TORQUE}, speed: {_SPEED}, life: {_LIFE}}}", f"drive.ratio={_RATIO}",
    "friction=null", "drive.layout=shaft", "materials.case=7075-T6",
]  # fmt: skip
_ROLLING, _IN_STILL_AIR = ("sleeved", "bearing"), "cooling.mount=0"
_THEIR_SETTINGS = {
    "input_rpm": _SPEED,
    "disc_material": "Bearing steel 100Cr6",
    "pin_material": "Bearing steel 100Cr6",
    "housing_material": "Aluminium 7075-T6",
    "shaft_material": "Steel 4140 (hardened)",
    "process": "Wire EDM / ground",
}


def _as_our_settings(spec: Any) -> list[str]:
    design = {
        "ring_radius": spec.pin_circle_radius, "eccentricity": spec.eccentricity,
        "Rr": spec.pin_radius, "Rpin": spec.output_pin_diameter / 2,
        "Rpo": spec.output_bolt_circle_radius, "discs": spec.disc_count,
        "output_pins": spec.output_pin_count, "disc_thickness": spec.disc_thickness,
        "shaft_radius": spec.center_bore_diameter / 2,
    }  # fmt: skip
    sizes = [f"designs.theirs.{name}={value}" for name, value in design.items()]
    return [*_OUR_REQUIREMENT, *sizes, "make=machined", "lubrication=grease"]


def _our_verdict(whose: str, verdict: Any) -> Figure:
    failed = verdict.checks[~verdict.checks["passed"]]
    lines = [
        f"{each.name} {each.value:.4g} against {each.limit:.4g}" for each in failed.itertuples()
    ]
    return Figure(f"{whose}: our checks failed", len(failed), detail="; ".join(lines))


def _their_verdict(whose: str, report: Any) -> Figure:
    lines = [f"{each.severity.value} {each.code}" for each in (*report.errors, *report.warnings)]
    return Figure(f"{whose}: their errors", len(report.errors), detail="; ".join(lines))


def _heat_and_fatigue(front: Any, by_us: Any, by_them: Any) -> list[Figure]:
    """Of our design. cycloidgen's gearbox hangs in still air, with nothing to conduct heat to."""
    hanging = cyclo_opt.check(front, design=0, overrides=[_IN_STILL_AIR])
    mounted, in_air = (each.checks.set_index("name")["value"] for each in (by_us, hanging))
    heat = by_them.thermal
    pairs = {
        "loss, W": (front.designs["power_loss"][0], heat.loss_W),
        "temperature as mounted, °C": (mounted["temperature"], heat.temperature_C),
        "temperature in still air, °C": (in_air["temperature"], heat.temperature_C),
        "safety of the pins in fatigue": (
            1 / mounted["pin_fatigue"],
            by_them.fatigue.safety_factor,
        ),
    }
    return [
        Figure(f"Ours: {name}", float(ours), detail=f"cycloidgen gives {theirs:.3g}")
        for name, (ours, theirs) in pairs.items()
    ]


def measure() -> list[Figure]:
    if not (name := installed()):
        return []
    from cycloidgen.analysis import analyse
    from cycloidgen.core.spec import GearSpec
    from cycloidgen.design.optimize import Objective, Requirements, optimise

    start = time.process_time()
    asked = Requirements(
        ratio=_RATIO, output_torque_Nm=_TORQUE, objective=Objective.COMPACT,
        max_outer_diameter_mm=200, max_length_mm=200, **_THEIR_SETTINGS,
    )  # fmt: skip
    theirs, between = optimise(asked, effort="quick").best[0], time.process_time()
    front = cyclo_opt.optimise(cyclo_opt.load_config(DURABLE, _OUR_REQUIREMENT))["base"]
    seconds = between - start, time.process_time() - between

    (config, design), lightest = front.gearbox(0), front.designs.iloc[0]
    ours = GearSpec(
        **sizes_of(config.stage(), design),
        **_THEIR_SETTINGS,
        input_shaft_diameter=config.shafts.fast_diameter,
        bearing_min_life_hours=_LIFE,
        ring_pins_are_rollers=lightest["roller_type"] in _ROLLING,
        output_pins_are_rollers=lightest["pin_type"] in _ROLLING,
        lubricant="Grease NLGI 2 (lithium/mineral)",
    ).apply_process_defaults()
    settings, by_them = _as_our_settings(theirs.spec), analyse(ours)
    by_us = cyclo_opt.check(front, design=0)
    return [
        Figure(f"{name}'s best, kg", theirs.mass_g / 1000, detail=f"{seconds[0]:.0f} s of CPU"),
        _their_verdict("Theirs", analyse(theirs.spec).report),
        _our_verdict("Theirs", cyclo_opt.check(cyclo_opt.load_config(DURABLE, settings))),
        Figure(
            "Our lightest, kg", lightest["total_mass"] / 1000, detail=f"{seconds[1]:.0f} s of CPU"
        ),
        _our_verdict("Ours", by_us),
        _their_verdict("Ours", by_them.report),
        *_heat_and_fatigue(front, by_us, by_them),
    ]
