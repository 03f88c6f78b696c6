"""The gearbox that the sheets are of."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cyclo_opt.cad.assembly import material_key
from cyclo_opt.cad.parts import Part
from cyclo_opt.cad.plan import Plan
from cyclo_opt.cad.sheets.surfaces import Surface, surfaces_of
from cyclo_opt.catalogue.materials import Material
from cyclo_opt.config.schema import Config
from cyclo_opt.contact.clearance import Errors
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.machine.parts import PARTS

_KINDS = {kind.name: kind for kind in PARTS}


@dataclass(frozen=True)
class DrawnGearbox:
    name: str
    plan: Plan

    @property
    def config(self) -> Config:
        return self.plan.config

    @property
    def boxes(self) -> Gearboxes:
        return self.plan.boxes

    @property
    def row(self) -> Record:
        return self.boxes.row(0)

    @property
    def layout(self) -> str:
        return self.boxes.kinds(0)["layout"]

    @cached_property
    def parts(self) -> dict[str, Part]:
        return {part.name: part for part in self.plan.assembly.parts}

    @cached_property
    def surfaces(self) -> dict[str, list[Surface]]:
        return surfaces_of(self.plan.assembly.parts)

    @cached_property
    def errors(self) -> Errors:
        return self.config.tolerances.errors(self.boxes.stage(0), self.config.make)

    def is_made(self, part: str) -> bool:
        return not _KINDS[part].bought

    def is_disc(self, part: str) -> bool:
        return _KINDS[part].material == "disc"

    def material(self, part: str) -> Material | None:
        """None for a shim, a bush or a counterweight, which may be of any steel."""
        return self.boxes.model.requirement.materials.get(self._key(part))

    def _key(self, part: str) -> str:
        return material_key(self.boxes, 0, part)

    def is_printed(self, part: str) -> bool:
        material = self.material(part)
        return self.config.make != "machined" and material is not None and material.is_plastic

    def case_depth(self, part: str) -> float:
        """The least that the checks need, in mm. The raceways of needles are not among them."""
        g = self.row
        depths = {
            "disc": g.disc_case_depth,
            "rollers": g.rollers.case_depth,
            "pins": g.pins.case_depth,
        }
        return float(np.nan_to_num(depths.get(self._key(part), 0.0)))
