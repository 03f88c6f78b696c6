"""What sizes each design: the criteria that stop it, and the requirement that costs most mass."""

from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np

from cyclo_opt.arrays import Floats
from cyclo_opt.config.schema import Config
from cyclo_opt.jit.threads import in_threads
from cyclo_opt.machine.criteria import CRITERIA
from cyclo_opt.search.gearbox.demands import loads_of, restrictions_of, without
from cyclo_opt.search.gearbox.lattice import Columns
from cyclo_opt.search.gearbox.polish import Polish, spread_out
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored, joined

EASED_BY = 0.25  # the share by which a load is lowered, to see what it costs
_NEIGHBOURS, _SEEDS, _SHARED = 80, 600, 100
# A criterion with more margin than this is not at its limit, however coarse the stock sizes are.
_NEAR_LIMIT, _AT_LIMIT = 0.2, 0.02
_MOST_CRITERIA, _MOST_RESTRICTIONS = 4, 4
_LEAST_SAVING = 0.005


class _Search(NamedTuple):
    """Of a requirement with one demand eased."""

    problem: GearboxProblem
    front: Scored

    def best_few(self) -> Columns:
        return self.problem.columns(self.front.take(spread_out(self.front.costs, _SHARED)))


def sized_by(problem: GearboxProblem, designs: Scored, random: np.random.Generator) -> list[str]:
    """For each design, the criteria near their limits that its better neighbours fail."""
    parents = np.repeat(designs.genes, _NEIGHBOURS, axis=0)
    genes = problem.lattice.stepped(parents, random)
    boxes, own = problem.boxes(genes), problem.boxes(designs.genes).graded_margins()
    gains = np.repeat(designs.costs, _NEIGHBOURS, axis=0) - problem.costs(boxes)
    better = np.nan_to_num(gains / problem.extent(designs.costs), nan=-1.0).sum(axis=1) > 1e-3
    fails = (boxes.margins < 0) & better[:, None]
    counts = fails.reshape(designs.size, _NEIGHBOURS, -1).sum(axis=1)
    names = problem.model.criteria
    # A count of missing parts has no margin to speak of.
    hidden = {name for name, each in CRITERIA.items() if each.restates or each.unit == "parts"}
    shown = np.array([name not in hidden for name in names])
    is_limit = np.array([name not in CRITERIA for name in names])
    stops = shown & (own < _NEAR_LIMIT) & ((counts > 1) | (is_limit & (own < _AT_LIMIT)))
    return [
        ", ".join(
            [names[at] for at in np.argsort(margins, kind="stable") if stop[at]][:_MOST_CRITERIA]
        )
        for margins, stop in zip(own, stops, strict=True)
    ]


def mass_costs(
    problem: GearboxProblem,
    designs: Scored,
    elites: Scored,
    effort: tuple[int, int],
    random: np.random.Generator,
    progress: Callable[[float], None],
) -> dict[str, Floats]:
    """The share of each design's mass that easing each key saves, other objectives being as good.

    Loads are lowered by `EASED_BY`, and limits and held choices are lifted. `effort` is the
    rounds and the batch of the short search that each takes.
    """
    eased = _eased_configs(problem, designs)
    before = joined(designs, elites.take(slice(_SEEDS)))
    seeds = problem.columns(before)
    others = [at for at, name in enumerate(problem.objectives) if name != "total_mass"]
    slack = 1e-3 * problem.extent(designs.costs)[others]

    def least_log_mass(found: Scored) -> Floats:
        as_good = (found.costs[None, :, others] <= designs.costs[:, None, others] + slack).all(
            axis=2
        )
        return np.minimum(
            np.where(as_good, found.log_mass, np.inf).min(axis=1, initial=np.inf), designs.log_mass
        )

    # What the quick criteria alone allow, so that mending does not count as a saving
    base, (rounds, batch) = least_log_mass(elites.passing()), effort

    def searched(task: tuple[str, np.random.Generator]) -> _Search | None:
        key, own_random = task
        # The searches run side by side, and the last takes the cores that the others leave.
        easier = GearboxProblem(eased[key], threads=None if key == next(reversed(eased)) else 1)
        after = easier.adopt(seeds)
        if _score_alike(before, after) and easier.lattice.is_like(problem.lattice):
            return None
        polish = Polish(easier, after, own_random).run(rounds, batch, start=0.5)
        return _Search(easier, polish.front)

    searches, tasks = [], list(zip(eased, random.spawn(len(eased)), strict=True))
    with closing(in_threads(searched, tasks)) as results:
        for each in results:
            searches.append(each)
            progress(len(searches) / len(tasks))
    # A short search misses a stair now and again, which another of them may have found.
    fronts = [each.best_few() for each in searches if each]
    found = {name: np.concatenate([each[name] for each in fronts]) for name in seeds if fronts}

    def saving(search: _Search | None) -> Floats:
        if search is None:
            return np.zeros(designs.size)
        passing = joined(search.front, search.problem.adopt(found).passing())
        return np.maximum(-np.expm1(least_log_mass(passing) - base), 0.0)

    return dict(zip(eased, in_threads(saving, searches), strict=True))


def _score_alike(before: Scored, after: Scored) -> bool:
    """Many of the seeds fail, so a demand that holds the front back shows in some of them."""
    changes = np.c_[before.costs - after.costs, before.violation - after.violation]
    return bool(abs(changes).max() < 1e-9)


def _eased_configs(problem: GearboxProblem, designs: Scored) -> dict[str, Config]:
    config, boxes = problem.config, problem.boxes(designs.genes)
    eased = {
        load.key: load.eased(config, max((1 - EASED_BY) * load.value, load.least))
        for load in loads_of(config)
        if load.unit != "rpm" and load.least < load.value
    }
    near = [
        each
        for each in restrictions_of(config)
        if not each.key.startswith("materials.")
        and (
            not each.limit
            or each.limit.slack(boxes[each.limit.quantity]).min()
            <= _NEAR_LIMIT * abs(each.limit.limit)
        )
    ]
    return eased | {each.key: without(config, [each]) for each in near[:_MOST_RESTRICTIONS]}


def costliest(savings: Mapping[str, Floats]) -> dict[str, Any]:
    """The columns that name each design's costliest requirement, and the share that it costs."""
    shares = np.array(list(savings.values()))
    most, names = shares.max(axis=0), np.array(list(savings))[shares.argmax(axis=0)]
    return {
        "costliest_requirement": np.where(most >= _LEAST_SAVING, names, "").tolist(),
        "mass_saving": most,
    }


def costs_note(savings: Mapping[str, float], config: Config) -> str | None:
    """A sentence on what each requirement costs the lightest design."""
    costly = [key for key, share in savings.items() if share >= _LEAST_SAVING]
    if not (ranked := sorted(costly, key=lambda key: -savings[key])):
        return None
    parts = [f"{_easing(key, config)} saves {savings[key]:.0%}" for key in ranked]
    return (
        f"{ranked[0]} costs the lightest design the most mass: {'; '.join(parts)}. "
        "These come from short searches, so a full run may save more."
    )


def _easing(key: str, config: Config) -> str:
    if key == "load.torque" and config.load.peak_torque:
        key += ", with its peak,"
    return f"{EASED_BY:.0%} less {key}" if key.startswith("load.") else f"lifting {key}"
