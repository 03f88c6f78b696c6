"""All that `check` has to say about one design."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from cyclo_opt.analysis.advice import Adviser
from cyclo_opt.analysis.power import PowerReport, power_report
from cyclo_opt.analysis.rating import Rating, Ratings, rate
from cyclo_opt.analysis.thickness import least_thickness
from cyclo_opt.catalogue.bearings import Bearing
from cyclo_opt.config.requirement import gearbox_of
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.stage import Design
from cyclo_opt.formatting import gearing_in_words
from cyclo_opt.jit.records import Record
from cyclo_opt.machine import names
from cyclo_opt.machine.checks import all_checks
from cyclo_opt.machine.choices import FLANGE_LAYOUT, SEATS, SHAFTS
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.machine.verdict import Check, round_down
from cyclo_opt.mechanics.bearing_life import LEAST_KAPPA


@dataclass(frozen=True)
class Assessment:
    boxes: Gearboxes  # of one row
    checks: list[Check]
    ratings: Ratings
    remedy: str  # flags with which every check passes, if some were found
    power: PowerReport

    @property
    def row(self) -> Record:
        return self.boxes.row(0)

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]

    @cached_property
    def min_disc_thickness(self) -> float:
        return least_thickness(self.boxes)

    def min_diameter(self, shaft: str) -> float:
        """Of the `fast` or the `slow` shaft, for its static strength."""
        line = self.row[SHAFTS[shaft]].least_diameter
        return float(line.limit) if line.required and not self.row.jams else math.nan

    def seats(self) -> dict[str, tuple[Record, Bearing]]:
        """Each bearing's loads and the bearing itself, by the name of its place."""
        return {
            name: (attrgetter(seat)(self.row), names.bearing_at(self.boxes, 0, seat))
            for name, seat in SEATS.items()
            if attrgetter(seat)(self.row).static_load.required and not self.row.jams
        }

    @property
    def unrated(self) -> list[str]:
        return [name for name, (_, bearing) in self.seats().items() if not bearing.listed]

    def shafts(self) -> dict[str, Record]:
        """The flange layout has no output shaft."""
        return {name: self.row[field] for name, field in SHAFTS.items() if self.row[field].diameter}

    def parts(self) -> dict[str, str]:
        """The sizes that were judged, by part."""
        g, flat = self.row, self.row.layout == FLANGE_LAYOUT
        if g.jams:
            return {}
        parts = {name: bearing.label for name, (_, bearing) in self.seats().items()}
        if spline := names.spline_of(g.cam_spline):
            parts["cam_spline"] = f"{spline.designation}, {g.stack_length:g} long"
        material = self.boxes.model.requirement.materials[
            "pins" if flat and not self.boxes.job(0).printed else "shafts"
        ]
        for name, shaft in self.shafts().items():
            bore = f", bored Ø{shaft.bore:g}" if shaft.bore else ""
            parts[f"{name}_shaft"] = f"Ø{shaft.diameter:g}{bore}, {material.name}"
            if spline := names.spline_of(shaft.spline):
                parts[f"{name}_spline"] = f"{spline.designation}, {shaft.end_length:g} long"
            if shaft.key_pressure.required:
                parts[f"{name}_key"] = names.key_name(shaft.key)
            if not flat:
                retainers = ", ".join(names.retainer_names(shaft, with_washer=True))
                parts[f"{name}_shaft_retainers"] = retainers or "no standard size"
        parts["case"] = f"wall {g.case.wall:g}, screws M{g.case.screw.thread:g}"
        return parts

    def loads(self) -> dict[str, dict[str, float]]:
        """Reactions in N, and moments and torques in N·m, under the peak torque."""
        g = self.row
        if g.jams:
            return {}
        loads = {"pin": {"root_reaction": g.pins.force, "bending_moment": g.pins.moment / 1000}}
        for name, shaft in self.shafts().items():
            loads[f"{name}_shaft"] = {
                "inner_reaction": shaft.inner.peak,
                "outer_reaction": shaft.outer.peak,
                "bending_moment": shaft.peak_moment / 1000,
                "torque": shaft.peak_torque / 1000,
            }
        return loads

    def advice(self) -> dict[str, list[str]]:
        """Each piece of advice, with the names of the checks that give it."""
        names: dict[str, list[str]] = {}
        for check in self.failures:
            names.setdefault(check.advice, []).append(check.name)
        return names

    def conditions(self) -> str:
        requirement, g = self.boxes.model.requirement, self.row
        torque, peak = requirement.stage.torque, requirement.peak_torque
        return (
            f"{gearing_in_words(g.ratio, requirement.ring_output)}. {torque:g} N·m on the output"
            f"{f' and {peak:g} at the peak' * (peak > torque)}, {g.speed:g} rpm on the input, "
            f"safety factor {requirement.safety_factor:g}."
        )

    def outcome(self) -> str:
        count, failed = len(self.checks), len(self.failures)
        unjudged = sum(not check.judged for check in self.checks)
        if not failed:
            return f"All {count} checks pass."
        if failed == unjudged:
            return f"No check fails, but {unjudged} of {count} cannot be judged, so it has no pass."
        more = f" {unjudged} of these cannot be judged." if unjudged else ""
        return f"Failed {failed} of {count} checks.{more}"

    def rating_lines(self) -> list[str]:
        def told(rating: Rating) -> str:
            return f"{rating.torque:g} N·m, limited by {rating.limited_by}"

        ratings = self.ratings
        if ratings.as_listed.limited_by is None:
            return ["Rated torque: none, until the drive can be made and turns.", *self._breaking()]
        requirement = self.boxes.model.requirement
        lines = [
            f"Rated torque: {'at most ' * bool(self.unrated)}{told(ratings.as_listed)}. That is "
            f"for a life of {requirement.life:,g} h, with the safety factors."
        ]
        if any(requirement.materials[key].is_plastic for key in ("disc", "pins", "rollers")):
            lines[0] += " The plastics' fatigue curves are assumed, so it is a cautious guess."
        if ratings.resized.torque > ratings.as_listed.torque:
            lines.append(f"With shafts and bearings chosen anew: {told(ratings.resized)}.")
        if ratings.discs.torque > max(ratings.as_listed.torque, ratings.resized.torque):
            lines.append(f"Discs, ring pins and output pins alone: {told(ratings.discs)}.")
        if ratings.peak.limited_by:
            lines.append(
                f"Now and then, by the static checks alone: {told(ratings.peak)}. Up to that no "
                "part yields, with the safety factors."
            )
        lines += self._breaking()
        if self.unrated:
            lines.append(f"Not counted, as no catalogue bearing fits: {', '.join(self.unrated)}.")
        return lines

    def _breaking(self) -> list[str]:
        def told(rating: Rating) -> str:
            return f"about {round_down(rating.torque, 2):,g} N·m, by {rating.limited_by}"

        whole, discs = self.ratings.breaking, self.ratings.discs_breaking
        if whole.limited_by is None:
            return []
        alone = f" (discs and pins alone: {told(discs)})" * (discs.torque > 1.05 * whole.torque)
        return [
            f"Breaking torque: {told(whole)}{alone}. That is where a part is expected to fail in a "
            "short test, with no safety factor. It is a rough estimate, so never design to it."
        ]

    def notes(self) -> list[str]:
        """What the verdicts leave unsaid."""
        g, requirement, notes = self.row, self.boxes.model.requirement, []
        if g.jams:
            return ["A drive that jams has no loads, so its strength is not checked."]
        notes += self.power.notes
        if g.discs > 1:
            notes.append(f"One disc takes up to {g.disc_share:.0%} of the torque.")
        if not requirement.errors:
            notes.append(
                "The parts are taken as exact. For a verdict on parts that a shop can make, with "
                "clearance and manufacturing errors, give make: machined."
            )
        if dry := [name for name, (seat, _) in self.seats().items() if seat.kappa < LEAST_KAPPA]:
            notes.append(
                "The oil film is thinner than ISO 281 covers, so κ is taken as 0.1 and the life "
                f"may be shorter still: {', '.join(dry)}."
            )
        if g.bush_thickness > 0:
            finish = "" if g.eccentric.bearing.has_outer_ring else ", hardened and ground"
            notes.append(
                f"The eccentric bearing needs a steel bush {g.bush_thickness:g} mm thick "
                f"in each disc{finish}; or bring drive.shaft_radius down to fit it."
            )
        elif (over := 2 * g.shaft_radius - g.eccentric.bearing.D) > 1e-5:
            notes.append(
                f"The discs' bore is {over:.2g} mm over the eccentric bearing, and is taken as its "
                "seat. That suits a printed hole, which shrinks; in metal the bearing is loose."
            )
        if g.disc_thickness > 2 * g.eccentric.bearing.B and not g.lines.disc_support.required:
            notes.append(
                "The eccentric bearing is less than half as wide as its disc. The webs are judged "
                "as if it bore on the whole bore, and nothing checks that the disc does not rock."
            )
        if not g.cam_is_loose and g.layout != FLANGE_LAYOUT:
            notes.append("No ISO 14 spline fits inside the cam: make it one piece with the shaft.")
        notes += [
            f"The {SHAFTS[name]} shaft's end is plain, and what is clamped on it is not checked."
            for name, shaft in self.shafts().items()
            if not (shaft.spline.teeth or shaft.key_pressure.required)
        ]
        if g.discs == 1 and not g.counterweight_width:
            notes.append(
                f"The single disc has no counterweight: {g.unbalance:.3g} g·mm are unbalanced."
            )
        elif g.couple > 0:
            couple = 1e-9 * g.couple * (g.speed * math.pi / 30) ** 2
            notes.append(f"The orbiting masses leave a rocking couple of {couple:.2g} N·m.")
        return notes


def assess(config: Config, design: Design) -> Assessment:
    boxes = gearbox_of(config, design)
    checks = all_checks(boxes, 0)
    # Advice spends most of its time in compiled code, which leaves Python free for the ratings.
    with ThreadPoolExecutor(1) as pool:
        ratings = pool.submit(rate, boxes)
        adviser, power = Adviser(config, design, boxes, checks), power_report(config, boxes)
        return Assessment(boxes, adviser.advised(), ratings.result(), adviser.for_all(), power)
