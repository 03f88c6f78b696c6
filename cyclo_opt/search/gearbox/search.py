"""From a requirement to its front: NSGA-II, the polish, the slow checks, and the reasons."""

from types import SimpleNamespace
from typing import Any

import moocore
import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.config.drive import DRIVE_CHOICES
from cyclo_opt.config.schema import Config
from cyclo_opt.quantities import VARIABLES
from cyclo_opt.search.gearbox import sizing
from cyclo_opt.search.gearbox.ends import LEAST_DESIGNS
from cyclo_opt.search.gearbox.mending import sound_front
from cyclo_opt.search.gearbox.obstacles import (
    binding_restrictions,
    failing_criteria,
    loads_that_would_do,
)
from cyclo_opt.search.gearbox.polish import Polish, Progress, part_of
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored, joined
from cyclo_opt.search.gearbox.trials import Trials
from cyclo_opt.search.history import History
from cyclo_opt.search.nsga2 import Generation, evolve
from cyclo_opt.search.space import weight_of

_MOST_DESIGNS = 80  # each takes the slow checks
_BATCH_PER_MEMBER, _LEAST_BATCH = 5, 150  # the polish's steps in a round
_MOST_BATCH = 10_000
_EASED_ROUNDS = 16  # of the polish, for each demand that is eased to see what it costs
_ENOUGH_DESIGNS = 2 * LEAST_DESIGNS  # before the slow checks
_ROUNDS_PER_LEG, _IDLE_LEGS = 8, 3
_FIRST_DRAWS = 2000  # at random, so that even a small population sees most bearings
# The progress at the end of NSGA-II, and then of what is left, after the polish and the slow checks
_EVOLVED, _POLISHED, _MENDED = 0.2, 0.6, 0.8


class _Recorder:
    """The problem for NSGA-II. It keeps what was scored, for the polish to start from."""

    def __init__(self, problem: GearboxProblem, random: np.random.Generator) -> None:
        self.problem, self.sides, self.objectives = problem, problem.sides, problem.objectives
        drawn = problem.score(random.random((_FIRST_DRAWS, self.sides)))
        self.polish = Polish(problem, drawn, random, seeks_corners=True)
        self._waiting: list[Scored] = []
        self._known: dict[bytes, Floats] = {}  # their costs and violations, by their genes

    def score(self, points: Floats) -> SimpleNamespace:
        """Sizes are rounded, so late in a run half of the points are designs seen before."""
        genes = self.problem.lattice.from_cube(points)
        keys = [each.tobytes() for each in genes]
        if new := {key: row for row, key in enumerate(keys) if key not in self._known}:
            self._waiting.append(scored := self.problem.scored(genes[list(new.values())]))
            self._known.update(zip(new, np.c_[scored.costs, scored.violation], strict=True))
        rows = np.array([self._known[key] for key in keys])
        if len(self._known) > _MOST_BATCH:
            self.hand_over()
        return SimpleNamespace(costs=rows[:, :-1], violation=rows[:, -1])

    def hand_over(self) -> Polish:
        if self._waiting:
            self.polish.add(joined(*self._waiting))
            self._waiting.clear()
            self._known.clear()
        return self.polish


def search_gearboxes(config: Config, progress: Progress) -> dict[str, Any]:
    """The fields of a `Found`. `config` has the defaults of a gearbox search filled in."""
    settings, problem = config.optimiser, GearboxProblem(config)
    random, history = np.random.default_rng([settings.seed, 1]), History(settings.generations)
    recorder = _Recorder(problem, random)

    def observe(generation: Generation) -> None:
        history.add(generation)
        progress(_EVOLVED * len(history.feasible) / settings.generations)

    evolve(recorder, settings.population, settings.generations, settings.seed, observe)
    found, final = _refined(recorder.hand_over(), part_of(progress, _EVOLVED, 1.0))
    return found | {"history": history.columns(config.objectives, settings.population, final)}


def _refined(polish: Polish, progress: Progress) -> tuple[dict[str, Any], Floats]:
    """The fields but for the history, and the costs of the front."""
    problem, settings = polish.problem, polish.problem.config.optimiser
    batch = min(max(_BATCH_PER_MEMBER * settings.population, _LEAST_BATCH), _MOST_BATCH)
    count = min(max(settings.population, LEAST_DESIGNS), _MOST_DESIGNS)
    # Even without the polish, a narrow way through must not be taken for none.
    polish.run(settings.generations, batch, lambda done: progress(0.0), until_passing=True)
    trials, binding = None, []
    if not polish.front.size:
        trials = Trials(polish, progress)
        binding = binding_restrictions(problem, trials)
        polish.add(trials.best_for(problem))  # coming from outside a limit may have found the way
    if polish.front.size and settings.polish:
        polish.run(settings.generations, batch, part_of(progress, 0.0, _POLISHED))
        _fill(polish, lambda done: progress(_POLISHED))
    designs, slow = sound_front(polish, count, part_of(progress, _POLISHED, _MENDED))
    if designs.size:
        effort = min(settings.generations, _EASED_ROUNDS), max(batch // 4, _LEAST_BATCH)
        designs, final = _lightest_first(problem, designs)
        return _described(designs, polish, effort, part_of(progress, _MENDED, 1.0)), final

    if trials is None:
        trials = Trials(polish, part_of(progress, _MENDED, 1.0))
        binding = binding_restrictions(problem, trials)
    causes = binding or [failing_criteria(problem, polish.elites, slow)]
    nearest = polish.elites.take(slice(1))
    boxes = problem.boxes(nearest.genes)
    return {
        "designs": problem.columns(nearest),
        "nearest": {name: float(boxes[name][0]) for name in (*VARIABLES, *DRIVE_CHOICES)},
        "obstacles": (*causes, *loads_that_would_do(problem.config, trials)),
    }, designs.costs


def _fill(polish: Polish, progress: Progress) -> None:
    """A short search of a hard requirement may leave few designs. Go on while more are found."""
    most, idle = 0, 0
    while (size := polish.kept().size) < _ENOUGH_DESIGNS and idle < _IDLE_LEGS:
        most, idle = max(most, size), 0 if size > most else idle + 1
        polish.run(_ROUNDS_PER_LEG, _LEAST_BATCH, progress, start=0.5)


def _lightest_first(problem: GearboxProblem, designs: Scored) -> tuple[Scored, Floats]:
    """Those that no other beats, and their costs with no tie broken."""
    boxes = problem.boxes(designs.genes)
    weight, costs = boxes[weight_of(problem.objectives, whole_gearboxes=True)], problem.costs(boxes)
    order = np.lexsort((designs.log_mass, weight))
    order = order[moocore.is_nondominated(costs[order])]
    return designs.take(order), costs[order]


def _described(
    designs: Scored, polish: Polish, effort: tuple[int, int], progress: Progress
) -> dict[str, Any]:
    problem = polish.problem
    sized_by = sizing.sized_by(problem, designs, polish.random)
    known = joined(polish.elites, polish.front)
    savings = sizing.mass_costs(problem, designs, known, effort, polish.random, progress)
    note = sizing.costs_note({key: each[0] for key, each in savings.items()}, problem.config)
    return {
        "designs": problem.columns(designs),
        "reasons": {"sized_by": sized_by, **sizing.costliest(savings)},
        "notes": (note,) if note else (),
    }
