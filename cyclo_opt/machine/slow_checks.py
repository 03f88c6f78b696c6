"""The lines of `check` that are too slow for the search's loop: those of the elastic model."""

import math
from functools import lru_cache, partial

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.contact.assemblies import Assemblies, Sample
from cyclo_opt.contact.clearance import Errors, needed_clearance
from cyclo_opt.contact.elastic import TOUCH, Elastic
from cyclo_opt.contact.fatigue import PRESSURES, Spectrum
from cyclo_opt.contact.mesh import ARCMIN, Mesh
from cyclo_opt.contact.supports import Supports
from cyclo_opt.cycloid import geometry
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.machine.discs import contact_lengths, softer_ring
from cyclo_opt.machine.model import Gearboxes, GearboxModel
from cyclo_opt.machine.springs import supports_of
from cyclo_opt.machine.verdict import Check

# The quick criterion that estimates each slow line of another name
QUICK_TWINS = {
    "elastic_roller_pressure": "roller_pressure",
    "elastic_pin_pressure": "pin_pressure",
    "elastic_pin_bending_stress": "pin_von_mises",
}
# The third worst of 100 drives is judged. The chance that more than a tenth of all drives are
# worse still is 0.2%, whatever their distribution.
_DRIVES, _RANK, _SEED = 100, 3, 1
# Output pins are few and their peaks sharp, so a drive's few angles miss up to this much of them
# (docs/tolerance.md).
MISSED_PIN_PEAK = 1.025
_EXACT_LEVELS, _SAMPLED_LEVELS = 12, 6  # torques at which a long spectrum is solved


def mesh_of(boxes: Gearboxes, index: int) -> Mesh:
    """One gearbox's contacts, with its own clearance and springs."""
    g, job = boxes.row(index), boxes.job(index)
    clearance = ProfileClearance(*map(float, (g.equidistant, g.radial_shift, g.hole_clearance)))
    return Mesh(boxes.stage(index), boxes.design(index), clearance, supports_of(g, job))


def spectrum_of(boxes: Gearboxes, index: int) -> Spectrum:
    """The cycles under which its contacts tire.

    In a turn of the output shaft each point of a lobe's flank meets every ring pin, and each hole
    bears on its pin as often. Every such cycle is counted at the peak pressure.
    """
    requirement, g = boxes.model.requirement, boxes.row(index)
    steps = requirement.fatigue_steps(g.speed, g.ratio) * [g.ratio / g.reduction, 1.0]
    return Spectrum(steps.tolist(), g.ratio + 1, requirement.woehler)


def clearance_for(mesh: Mesh, errors: Errors) -> ProfileClearance:
    """What `check` gives a design whose config has none."""
    stage, design = mesh.stage, mesh.design
    K, R, _, _ = geometry.dimensions(stage.ratio, design.Rp, design.Rpin, design.xmod)
    room = float(geometry.min_curvature_radius(stage.ratio, K, R)) - design.Rr
    return ProfileClearance(
        *needed_clearance(errors, stage.ratio, stage.output_pins, stage.discs, K, room)
    )


def slow_checks(model: GearboxModel, boxes: Gearboxes, index: int) -> list[Check]:
    """There are none without clearance or errors, or for a drive that jams or is undercut."""
    requirement, g = model.requirement, boxes.row(index)
    errors = requirement.errors
    if (requirement.clearance is None and errors is None) or not g.roller_pressure > 0:
        return []
    mesh = mesh_of(boxes, index)
    stage, errors = mesh.stage, errors if errors and any(errors) else None

    def drives_at(torque: float, softer: float = 1.0) -> Sample:
        peaks = _drives(stage, mesh.design, mesh.clearance, mesh.supports, errors, float(torque))
        # The elastic model takes each contact as long as the disc is thick.
        at_rollers, at_pins = (math.sqrt(g.disc_thickness / each) for each in contact_lengths(g))
        missed = MISSED_PIN_PEAK if errors else 1.0
        return peaks | {
            "roller_pressure": softer * at_rollers * peaks["roller_pressure"],
            "pin_pressure": missed * at_pins * peaks["pin_pressure"],
        }

    def cause(value: float) -> str:
        if not math.isnan(value):
            return ""
        return " ".join(Elastic(mesh).cautions()) or "The elastic solve did not converge."

    at_peak = drives_at(stage.torque * requirement.peak_torque / requirement.stage.torque)
    with_errors = ", with manufacturing errors" if errors else ""

    def static(name: str, strength: float, part: str) -> Check:
        value = _judged(at_peak[name])
        return Check.at_most(
            f"elastic_{name}", value, strength, "MPa", cause(value),
            required=requirement.safety_factor, part=part + with_errors,
        )  # fmt: skip

    spectrum, pins = spectrum_of(boxes, index), stage.pin_material
    levels = _SAMPLED_LEVELS if errors else _EXACT_LEVELS
    tiring = partial(drives_at, softer=softer_ring(g, boxes.job(index)))
    damage = _judged(spectrum.damage_of_drives(tiring, levels))
    play = float(at_peak["least_play"][0])
    return [
        *(static(name, stage.allowable_pressure, stage.weaker_surface.name) for name in PRESSURES),
        static("pin_bending_stress", pins.yield_strength, pins.name),
        Check.at_least(
            "least_backlash", 0.0 if abs(play) < TOUCH else play / ARCMIN, 0.0, "arcmin",
            "The profile binds on the ring pins.", basis="size",
        ),
        *(_clearance_checks(mesh, errors) if errors else ()),
        Check.at_most(
            "fatigue_damage", damage, 1.0, "", cause(damage), basis="life",
            part=requirement.duty_in_words(g.speed) + with_errors,
        ),
    ]  # fmt: skip


@lru_cache(maxsize=64)  # a rating and the advice ask for the same loads again
def _drives(
    stage: Stage, design: Design, clearance: ProfileClearance, supports: Supports,
    errors: Errors | None, torque: float,
) -> Sample:  # fmt: skip
    """The peaks of each drive built, or of the exact one alone, and the exact one's least play."""
    mesh = Mesh(stage, design, clearance, supports)
    if errors is None:
        exact = mesh.load(torque)
        peaks = {name: each.max(keepdims=True) for name, each in exact.peaks().items()}
    else:
        line = Assemblies(mesh, torque)
        exact, peaks = line.perfect, line.worst_stresses(errors._asdict(), _DRIVES, _SEED)
    return peaks | {"least_play": exact.play.min(keepdims=True)}


def _judged(values: Floats) -> float:
    """An undefined value counts as the worst."""
    return float(np.sort(values)[-min(_RANK, len(values))])


def _clearance_checks(mesh: Mesh, errors: Errors) -> list[Check]:
    """Whether the least gaps leave room for the errors, so that under 1% of drives jam."""
    given, needed = mesh.clearance, clearance_for(mesh, errors)
    advice = "The clearance given leaves too little room for the tolerances, so drives would jam."
    # A radial shift opens only √(1 − K²) of itself on the flanks.
    flank = given.radial_shift * math.sqrt(1 - (1 - mesh.design.xmod) ** 2)
    gaps = {
        "profile_clearance": (
            given.equidistant + min(given.radial_shift, flank),
            needed.equidistant + needed.radial_shift,
        ),
        "hole_clearance": (given.hole, needed.hole),
    }
    return [
        Check.at_least(name, round(gap, 9), round(least, 9), "mm", advice, basis="size")
        for name, (gap, least) in gaps.items()
    ]
