"""Why a design cannot be made, with limits that have been tried and avoid it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cyclo_opt.cycloid import geometry, true_outline
from cyclo_opt.cycloid.stage import Design, ProfileClearance, Stage
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.choices import INTEGRAL
from cyclo_opt.machine.model import Gearboxes, GearboxModel
from cyclo_opt.machine.rotors import LEAST_WALL
from cyclo_opt.machine.shaft_choice import pocket_wall
from cyclo_opt.machine.verdict import round_down, round_up

_ROUNDING = 1e-9  # mm, so that a limit that a message gives is itself allowed
_DIGITS = 5
_MOST_BORES = 30  # of listed bearings, that are tried for the input shaft
_STEPS, _HALVINGS = 200, 30  # in the search for a limit


@dataclass(frozen=True)
class CutStage:
    """Symbols are those of docs/model.md. R, K and Rr are the housing's, without clearance."""

    stage: Stage
    design: Design
    clearance: ProfileClearance
    K: float
    R: float
    e: float
    hole_radius: float  # with clearance

    @classmethod
    def of(cls, stage: Stage, design: Design, clearance: ProfileClearance) -> "CutStage":
        K, R, e, Rh = geometry.dimensions(stage.ratio, design.Rp, design.Rpin, design.xmod)
        return cls(stage, design, clearance, K, R, e, Rh + clearance.hole)

    @property
    def generator(self) -> tuple[int, float, float, float]:
        """z, K, R and Rr of the imaginary ring that the disc as cut would fit exactly."""
        return self.stage.ratio, *self.clearance.generator(self.K, self.R, self.design.Rr)

    @property
    def walls(self) -> dict[str, float]:
        """The least material between a hole and each of its neighbours."""
        return self.walls_at(self.stage.hole_phase)

    def walls_at(self, phase: float) -> dict[str, float]:
        box, Rpo, Rh = self.stage, self.design.Rpo, self.hole_radius
        z, _, R, Rr = self.generator
        return {
            "the profile": true_outline.depth_below_path(z, R, self.e, Rpo, phase) - Rr - Rh,
            "the bore": Rpo - Rh - box.shaft_radius,
            "the next hole": geometry.gap_on_circle(Rpo, Rh, math.sin(math.pi / box.output_pins)),
        }

    def cautions(self) -> list[str]:
        """What is unusual about a disc that can be made."""
        z, K, R, Rr = self.generator
        found, limit = [], float(geometry.min_curvature_radius(z, K, R))
        rounder = _at_most("Rr", self.design.Rr + limit - Rr - self.stage.min_profile_radius)
        remedy = f" To round it, make {rounder[0]}." if rounder else ""
        if Rr > limit:
            found.append(
                f"The profile is undercut: Rr is {Rr:.5g} mm"
                f"{' with the clearance' * bool(self.clearance.equidistant)}, and the outline "
                f"loops beyond {limit:.5g} mm. The loops are trimmed off. That leaves a sharp "
                f"corner on each flank, near which the ring pins do not bear.{remedy}"
            )
        elif limit - Rr < self.stage.min_profile_radius - _ROUNDING:
            found.append(
                f"The profile is nearly undercut: each flank has a sharp corner, of radius "
                f"{limit - Rr:.2g} mm.{remedy}"
            )
        if phase := self.stage.hole_phase:
            found.append(
                f"The holes are turned {math.degrees(phase):.4g}° from the roots, which leaves a "
                f"wall of {self.walls['the profile']:.2f} mm to the profile. Keep them so."
            )
        return found


_Judge = Callable[[CutStage], dict[str, str]]
_ROUND_THE_DISCS = {"cam", "input", "output", "teeth", "pilot", "pocket"}


class _Lever(NamedTuple):
    """One size that a user can change, and the way in which to change it."""

    name: str
    now: float
    farthest: float
    moved: Callable[[float], CutStage]


def errors_of(boxes: Gearboxes) -> list[str]:
    """Why this one gearbox cannot exist. Each limit has been tried on the whole of it, since the
    shafts, the bearings and any clearance are chosen anew for other sizes.
    """
    given = CutStage.of(boxes.stage(0), boxes.design(0), boxes.clearance(0))
    requirement = boxes.model.requirement

    def faults_of(drive: CutStage, model: GearboxModel = boxes.model) -> dict[str, str]:
        if drive.clearance != given.clearance:
            model = GearboxModel(replace(requirement, clearance=drive.clearance), given=True)
        sizes = drive.design._asdict() | {"shaft_radius": drive.stage.shaft_radius}
        # What is wrong with the discs is quickly seen, and the rest is not built round such discs.
        if faults := _faults(drive):
            return faults
        built = model.score(boxes.inputs(0) | sizes)
        drive = CutStage.of(drive.stage, drive.design, built.clearance(0))
        return _faults(drive) or machine_errors(drive, built.row(0))

    def other_shaft() -> list[str]:
        held, shaft = requirement.held, boxes.row(0).input.diameter
        if held.keys() & {"bearings.fast_inner", "bearings.fast_outer"}:
            return []
        bores = {each.d for each in requirement.bearings} - {shaft}
        for bore in sorted(bores, key=lambda bore: abs(bore - shaft))[:_MOST_BORES]:
            other = replace(requirement, held={**held, "shafts.fast_diameter": bore})
            if not faults_of(given, GearboxModel(other, given=True)):
                return [
                    f"shafts.fast_diameter at {'most' if bore < shaft else 'least'} {bore:g} mm"
                ]
        return []

    if _faults(given):
        return geometry_errors(given, faults_of)
    if not machine_errors(given, boxes.row(0)):
        return []
    return geometry_errors(given, faults_of, other_shaft())


def geometry_errors(
    drive: CutStage, faults_of: _Judge | None = None, known: Sequence[str] = ()
) -> list[str]:
    """By default, why these discs and rollers cannot exist. Any one limit given mends them all."""
    faults_of = faults_of or _faults
    if not (faults := faults_of(drive)):
        return []
    remedies = [told for lever in _levers(drive) if (told := _limit(lever, set(), faults_of)[0])]
    remedies = [*remedies, *known] or _joint_remedy(drive, faults_of)
    return [_fault(" Also, ".join(faults.values()), remedies)]


def machine_errors(drive: CutStage, g: Record) -> dict[str, str]:
    """A sentence for each fault of the parts round the discs, by its kind in `_ROUND_THE_DISCS`."""
    shaft, cam, pocket = g.input.diameter, g.eccentric.bearing.d, g.input.inner.bearing.D
    faults = {}
    if (cam - shaft) / 2 - drive.e < LEAST_WALL - _ROUNDING:
        faults["cam"] = (
            f"a Ø{shaft:g} mm input shaft breaks out of eccentrics of Ø{cam:.4g} mm "
            f"that are offset by {drive.e:.4g} mm."
        )
    for name, each in (("input", g.input), ("output", g.output)):
        if each.wall.required and each.wall.value < LEAST_WALL:
            faults[name] = f"its bore leaves no wall in a Ø{each.diameter:g} mm {name} shaft."
    if g.roller_type == INTEGRAL and g.lines.roller_groove.margin < 0:
        faults["teeth"] = "the lobes sweep out past the roots of the ring's teeth."
    if g.lines.motor_pilot.required and g.lines.motor_pilot.value < LEAST_WALL:
        faults["pilot"] = f"the Ø{shaft:g} mm input shaft does not pass the motor's plate."
    if pocket_wall(g, pocket) < LEAST_WALL - _ROUNDING:
        faults["pocket"] = (
            f"the pins break into the Ø{pocket:.4g} mm pocket for the input shaft's bearing."
        )
    return faults


def _at_most(name: str, limit: float) -> list[str]:
    return [f"{name} at most {round_down(limit, _DIGITS):g} mm"] if limit > 0 else []


def _fault(what: str, remedies: list[str]) -> str:
    return f"{what} Make {', or '.join(remedies) or 'the drive larger'}."


def _faults(drive: CutStage) -> dict[str, str]:
    """A sentence for each kind of fault, with the holes in their best phase."""
    box, clearance, faults = drive.stage, drive.clearance, {}
    if not drive.generator[1] < 1:
        return {"loop": "the radial shift makes the outline loop."}
    # A radial shift opens only √(1 − K²) of itself on the flanks, to first order.
    least = -clearance.radial_shift * math.sqrt(max(1 - drive.K**2, 0))
    if clearance.radial_shift > 0 and (cut := least - clearance.equidistant) > 0:
        faults["flanks"] = f"the lobes' flanks cut {cut:.3g} mm into the rollers."
    gap = geometry.gap_on_circle(drive.R, drive.design.Rr, math.sin(math.pi / box.rollers))
    if gap < -_ROUNDING:
        faults["rollers"] = f"the {box.rollers} rollers overlap one another by {-gap:.3g} mm."
    phase = true_outline.best_hole_phase(box.ratio, box.output_pins, box.discs)
    for neighbour, wall in drive.walls_at(phase).items():
        if wall < LEAST_WALL - _ROUNDING:
            state = f"they overlap by {-wall:.3g} mm" if wall < -1e-4 else f"{max(wall, 0):.4f} mm"
            faults[neighbour] = (
                f"no wall is left between a hole and {neighbour} ({state}). "
                f"The least wall is {LEAST_WALL} mm."
            )
    return faults


def _levers(drive: CutStage) -> list[_Lever]:
    stage, design, play = drive.stage, drive.design, drive.clearance

    def of_design(name: str, factor: float) -> _Lever:
        now = getattr(design, name)
        return _Lever(
            name,
            now,
            factor * now,
            lambda to: CutStage.of(stage, design._replace(**{name: to}), play),
        )

    def of_ring(R: float, e: float) -> CutStage:
        return CutStage.of(stage, Design.from_ring(stage.ratio, R, e, *design[1:4]), play)

    def of_play(name: str, farthest: float, *keys: str) -> _Lever:
        def moved(to: float) -> CutStage:
            return CutStage.of(stage, design, replace(play, **dict.fromkeys(keys, to)))

        return _Lever(name, getattr(play, keys[0]), farthest, moved)

    def of_bore(radius: float) -> CutStage:
        return replace(drive, stage=replace(stage, shaft_radius=radius))

    levers = [
        *(
            of_design(*each)
            for each in (("Rpin", 0.1), ("Rpo", 0.3), ("Rpo", 3), ("Rr", 0.1), ("Rr", 3))
        ),
        _Lever("ring_radius", drive.R, 4 * drive.R, lambda to: of_ring(to, drive.e)),
        _Lever("the eccentricity", drive.e, 0.2 * drive.e, lambda to: of_ring(drive.R, to)),
        _Lever("drive.shaft_radius", stage.shaft_radius, 0.4 * stage.shaft_radius, of_bore),
        _Lever("drive.shaft_radius", stage.shaft_radius, design.Rpo, of_bore),
        of_play("clearance.radial_shift", 0.0, "radial_shift"),
    ]
    if play.equidistant == play.hole:  # one number gives both
        return [*levers, of_play("the clearance", 0.0, "equidistant", "hole")]
    return [
        *levers,
        of_play("clearance.equidistant", 0.0, "equidistant"),
        of_play("clearance.hole", 0.0, "hole"),
    ]


def _limit(lever: _Lever, allowed: set[str], faults_of: _Judge) -> tuple[str, float]:
    """The nearest value that leaves no faults but those allowed, in words; or no words."""

    def mends(value: float) -> bool:
        return faults_of(lever.moved(value)).keys() <= allowed

    bad = lever.now
    for good in np.linspace(lever.now, lever.farthest, _STEPS + 1)[1:].tolist():
        if good != lever.now and mends(good):
            for _ in range(_HALVINGS):
                middle = (good + bad) / 2
                good, bad = (middle, bad) if mends(middle) else (good, middle)
            rises = lever.farthest > lever.now
            value = (round_up if rises else round_down)(good, _DIGITS)
            if mends(value):
                return f"{lever.name} at {'least' if rises else 'most'} {value:g} mm", value
            break
        bad = good
    return "", lever.now


def _joint_remedy(drive: CutStage, faults_of: _Judge) -> list[str]:
    """Where no one size mends all: a size for each fault in turn, none of them changed twice."""
    steps: dict[str, str] = {}
    while faults := [*faults_of(drive)]:
        # Sound discs may bring to light the faults of what is built round them.
        hidden = set() if faults[0] in _ROUND_THE_DISCS else _ROUND_THE_DISCS
        allowances = ({*faults, *hidden} - {fault} for fault in faults)
        found = (
            (lever, *_limit(lever, allowed, faults_of))
            for allowed in allowances
            for lever in _levers(drive)
            if lever.name not in steps
        )
        if (step := next((each for each in found if each[1]), None)) is None:
            return []
        lever, steps[step[0].name], value = step
        drive = lever.moved(value)
    return [" and ".join(steps.values())]
