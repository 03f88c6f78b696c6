"""pymoo's NSGA-II, with its selection and survival done on whole arrays.

Stock pymoo spends its time on per-individual bookkeeping, not on the evaluator. Here the
population is kept best first, so a tournament is won by the lower index.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.config import Config as PymooConfig
from pymoo.core.individual import Individual
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.sbx import cross_sbx
from pymoo.operators.mutation.pm import mut_pm
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance

from cyclo_opt.arrays import Floats

PymooConfig.warnings["not_compiled"] = False  # it would print into --json

# pymoo's defaults for NSGA-II
_CROSSOVER_ETA, _CROSSOVER_CHANCE, _MUTATION_ETA = 15.0, 0.9, 20.0


class CubeProblem(Protocol):
    """A problem on the unit cube. Its scores have `costs` and a `violation` for each point."""

    sides: int
    objectives: tuple[str, ...]

    def score(self, points: Floats) -> Any: ...


class Generation(NamedTuple):
    """A population, best first."""

    points: Floats
    costs: Floats
    violation: Floats


class _Member(Individual):
    """An individual that is one row: its point, its costs and its constraint violation."""

    def __init__(self, row: Floats) -> None:
        self.row = row


class _Members(Population):
    def set(self, *_: Any, **unused: Any) -> "_Members":
        """pymoo stamps each offspring with its generation, which nothing here reads."""
        return self


def _population(rows: Floats) -> Any:
    return np.fromiter(map(_Member, rows), dtype=object, count=len(rows)).view(_Members)


def _rows(population: Any) -> Floats:
    return np.array([member.row for member in population.tolist()])


def _generation(rows: Floats, variables: int) -> Generation:
    return Generation(rows[:, :variables], rows[:, variables:-1], rows[:, -1])


class _RankAndCrowding(Survival):
    """Feasible designs by rank and then crowding; after them the rest, by violation."""

    def _do(self, problem: Any, pop: Any, *, n_survive: int, **unused: Any) -> Any:
        _, costs, violation = _generation(_rows(pop), problem.n_var)
        rank, crowding = np.zeros(len(pop)), np.zeros(len(pop))
        feasible = np.flatnonzero(violation == 0)
        if len(feasible):
            # A copy of another design ranks last: it adds nothing to the front.
            rank[feasible] = np.inf
            ordered = feasible[np.lexsort(costs[feasible].T)]
            distinct = ordered[np.append(True, np.diff(costs[ordered], axis=0).any(axis=1))]
            rank[distinct] = moocore.pareto_rank(costs[distinct])
            last_needed = np.sort(rank[distinct])[:n_survive][-1]
            for level in np.unique(rank[distinct][rank[distinct] <= last_needed]):
                members = distinct[rank[distinct] == level]
                few = len(members) <= 2
                crowding[members] = np.inf if few else calc_crowding_distance(costs[members])
        return pop[np.lexsort((-crowding, rank, violation))[:n_survive]]


class _ArrayNSGA2(NSGA2):
    def __init__(self, size: int, design_problem: CubeProblem) -> None:
        survival = _RankAndCrowding(filter_infeasible=False)
        super().__init__(size, survival=survival, eliminate_duplicates=False, output=None)
        self.design_problem = design_problem

    def _scored(self, points: Floats) -> Any:
        scores = self.design_problem.score(points)
        return _population(np.column_stack([points, scores.costs, scores.violation]))

    def _initialize_infill(self) -> Any:
        return self._scored(self.random_state.random((self.pop_size, self.problem.n_var)))

    def _infill(self) -> Any:
        random, size, variables = self.random_state, self.pop_size, self.problem.n_var
        matings, bounds = (size + 1) // 2, (self.problem.xl, self.problem.xu)
        winners = random.integers(size, size=(2, matings, 2)).min(axis=2)
        parents = self.rows[winners, :variables]
        each = np.ones((matings, 1))
        crossed = 0.5 * (random.random((matings, 1)) < _CROSSOVER_CHANCE)
        children = cross_sbx(
            parents, *bounds, _CROSSOVER_ETA * each, crossed, 0.5 * each, random_state=random
        ).reshape(-1, variables)[:size]
        eta, chance = np.full(size, _MUTATION_ETA), np.full(size, min(0.5, 1 / variables))
        return self._scored(mut_pm(children, *bounds, eta, chance, False, random_state=random))

    def _set_optimum(self, **_: Any) -> None:
        """pymoo calls this whenever it has a new population."""
        self.opt, self.rows = self.pop[:1], _rows(self.pop)


def evolve(
    problem: CubeProblem,
    size: int,
    generations: int,
    seed: int,
    observe: Callable[[Generation], None],
) -> Generation:
    """Run NSGA-II, show each generation to `observe`, and return the last."""
    variables = problem.sides
    algorithm = _ArrayNSGA2(size, problem)
    cube = Problem(n_var=variables, n_obj=len(problem.objectives), xl=0.0, xu=1.0)
    algorithm.setup(cube, seed=seed, termination=NoTermination())
    for _ in range(generations):
        algorithm.tell(infills=algorithm.ask())
        generation = _generation(algorithm.rows, variables)
        observe(generation)
    return generation
