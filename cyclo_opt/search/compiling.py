"""Compiles the other kernels into the cache, while the calling process does the whole gearbox's.

`jit/first_use.py` runs it. Each kernel is called the usual way, so that it gets the usual types.
"""

import gc

import numpy as np

from cyclo_opt.config.reading import config_from_dict
from cyclo_opt.contact.mesh import Mesh
from cyclo_opt.cycloid.evaluator import Evaluator
from cyclo_opt.cycloid.stage import Design, ProfileClearance
from cyclo_opt.machine.model import Gearboxes
from cyclo_opt.machine.records import GEARBOX
from cyclo_opt.search.gearbox.polish import Polish
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored

_ANY = {"name": "any", "drive": {"ratio": 20}, "load": {"torque": 10, "speed": 100}}
_CHOICES = {"ratio": 20, "discs": 2, "output_pins": 8, "disc_thickness": 10, "shaft_radius": 10}


def compile_others() -> None:
    gc.disable()  # the process is short, and searching for cycles would take a sixth of it
    problem = GearboxProblem(config_from_dict(_ANY, "any").for_search())
    stage, design = problem.model.requirement.stage_for(0, 0, **_CHOICES), Design(40, 2, 4, 25, 0.4)
    Evaluator(stage)(design)
    Mesh(stage, design, ProfileClearance()).load(1.0)
    none = np.zeros((0, GEARBOX.itemsize // 8))
    Gearboxes(problem.model, none, none, none).run(1.0, 1.0)

    random, zero = np.random.default_rng(0), np.zeros(1)
    genes = problem.lattice.stepped(problem.lattice.from_cube(np.zeros((1, problem.sides))), random)
    margins = np.ones((1, len(problem.model.criteria)), np.float32)
    seen = Scored(genes, np.zeros((1, 2)), zero, zero, margins, zero.astype(np.intp))
    polish = Polish(problem, seen, random, seeks_corners=True)
    polish.forecast.is_ready = True
    polish.draw(2, 0.0)
