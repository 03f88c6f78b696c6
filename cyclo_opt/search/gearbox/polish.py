"""From rough designs to the front, by random steps on the lattice.

Mass moves in jumps, with each screw and bearing, so there are no gradients to follow. The polish
keeps the best design of each niche (a bearing, a number of discs, and few pins or many) at each
place along the front, as MAP-Elites does (Mouret and Clune 2015), and spends its steps on those
nearest the front.
"""

import math
from collections import deque
from collections.abc import Callable
from typing import Any

import moocore
import numpy as np

from cyclo_opt.arrays import Floats, Real
from cyclo_opt.jit import formula, kernel
from cyclo_opt.jit.records import by_reference
from cyclo_opt.search.gearbox import moves
from cyclo_opt.search.gearbox.cells import Tally, best_of_each
from cyclo_opt.search.gearbox.corners import Corners
from cyclo_opt.search.gearbox.distances import Yardstick, distance
from cyclo_opt.search.gearbox.forecast import (
    Forecast,
    Guesses,
    Steps,
    guess_costs,
    guess_violation,
    mark_of,
    staleness,
)
from cyclo_opt.search.gearbox.genes import DESIGN, RING, Tables, fit, place
from cyclo_opt.search.gearbox.problem import GearboxProblem, Scored, joined

# Distances from the front are shares of its extent. A design this far behind gets 1/e of the
# steps that one on the front gets: in the first round, and in the last.
_PATIENCE = (0.08, 0.008)
# A step that is forecast to end this far behind is not scored, but for one in so many. That is a
# quarter of all steps, and one in 500 of those that lead to a front. At (0.2, 0.012) it is one in
# 30 of those that lead to the lightest design, which is then missed now and again.
_HOPELESS, _SCORED_ANYWAY = (0.5, 0.04), 20
_VIOLATION_WEIGHT = 0.3  # the distance that a violation of 1 counts as
_PLACES = {2: 24, 3: 7}  # along each direction of the front, by the number of objectives
_END_WEIGHT = 4.0  # an end of the front gets as many steps as this many other places
_MOST_ELITES, _MOST_REFERENCES, _MOST_ON_FRONT = 3000, 120, 3000
_TIRING = 5.0  # a design that has had this many steps gets a quarter as many more
_LEAPING = 0.3  # the share of steps that go to another niche, whatever the forecast
_CORNERS = 0.55  # the share of steps that seek corners, in a polish that does
_DRAWS = 20  # steps from each parent, of which one is scored
_BLIND = 0.15  # the share of parents whose step is taken unseen, so that the forecast learns
_BOLDNESS = 0.5  # the distance that is forgiven a long step, over the patience
_PLENTY, _COVERED = 30, 0.005  # beyond this many designs, a smaller shortfall is not worth another
_LONG_RUN, _RESEAT_EVERY = 60, 15  # rounds
_LOOK_BEYOND = math.log(1.3)  # the heavy end, to see whether the front should go on


Progress = Callable[[float], None]


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda done: progress(start + (end - start) * done)


class Polish:
    """`front` holds the passing designs that no other beats, and `elites` the promising ones."""

    def __init__(
        self, problem: GearboxProblem, seen: Scored, random: np.random.Generator, *,
        seeks_corners: bool = False,
    ) -> None:  # fmt: skip
        self.problem, self.random = problem, random
        self.corners = Corners(problem, random.spawn(1)[0]) if seeks_corners else None
        self.front = self.elites = seen.take(slice(0))
        self._tries = Tally()  # the steps taken from each design, which its mass names
        self._distance = Yardstick()
        self.add(seen)
        self.forecast = Forecast(problem, seen)

    def run(
        self,
        rounds: int,
        batch: int,
        progress: Callable[[float], None] = lambda done: None,
        *,
        start: float = 0.0,
        end: float = 1.0,
        until_passing: bool = False,
    ) -> "Polish":
        """Its stage goes from `start` to `end`: at 0 it looks widely, and at 1 it only refines."""
        # In a long run, each round's steps are drawn while those of the last are being scored.
        begun, overlaps = deque[Callable[[], None]](), rounds >= _LONG_RUN and not until_passing
        for done in range(rounds):
            if until_passing and self.front.size:
                break
            stage = start + (end - start) * done / rounds
            if self.corners and self.front.size and stage >= 0.5 and not done % _RESEAT_EVERY:
                self._reseat_lightest()
            begun.append(self._begin_round(batch, stage))
            may_wait = 1 if overlaps and 0 < done < rounds - 1 else 0
            while len(begun) > may_wait:
                begun.popleft()()
            progress((done + 1) / rounds)
        return self

    def _reseat_lightest(self) -> None:
        """A weaker bearing serves only in a larger ring, and a random step seldom changes both."""
        lightest = self.front.genes[self.front.log_mass.argmin()]
        self.add(self.problem.scored(self.problem.lattice.reseated(lightest)))

    def _begin_round(self, batch: int, stage: float) -> Callable[[], None]:
        """Draw steps, and start to score them. The function returned takes in their results."""
        parents, changes, ends = zip(*self.draw(batch, stage), strict=True)
        scored = self.problem.begin(np.vstack([each["genes"] for each in ends]))

        def finish() -> None:
            children = scored()
            self.forecast.learn(joined(*parents), np.vstack(changes), children)
            self.add(children)

        return finish

    def draw(self, batch: int, stage: float) -> list[Steps]:
        if not (self.corners and self.front.size and self.forecast.is_ready):
            return [self._steps(batch, stage)]
        count = round(_CORNERS * batch)
        steps = (
            self._steps(batch - count, stage),
            self.corners.steps(count, self._distance, self.forecast, stage),
        )
        return [each.take(self._worth_scoring(each.ends, stage)) for each in steps]

    def _worth_scoring(self, ends: Any, stage: float) -> Any:
        """A few are scored whatever the forecast says, so that it learns where it errs."""
        lag = self._distance(ends["costs"]).clip(0) + _VIOLATION_WEIGHT * ends["violation"]
        is_hopeless = lag > _HOPELESS[0] * (_HOPELESS[1] / _HOPELESS[0]) ** stage
        is_hopeless[::_SCORED_ANYWAY] = False
        return np.flatnonzero(~is_hopeless)

    def _steps(self, count: int, stage: float) -> Steps:
        """Several steps are drawn from each parent, and the most promising is taken."""
        patience = _PATIENCE[0] * (_PATIENCE[1] / _PATIENCE[0]) ** stage
        parents = self._parents(count, patience)
        before, mates = self.elites.take(parents), self.elites.genes[self._leaders[parents]]
        guesses, ends = self.forecast.about(before), np.zeros(count, DESIGN)
        with np.errstate(over="ignore"):  # for runs with NUMBA_DISABLE_JIT=1
            _take_steps(
                ends, np.ascontiguousarray(mates), self.problem.lattice.tables, guesses,
                self._distance, _DRAWS if self.forecast.is_ready else 1, _BOLDNESS * patience,
                moves.walker(self.random),
            )  # fmt: skip
        self._tries.add(before.log_mass)
        return Steps(before, ends["traits"] - guesses.parents["traits"], ends)

    def kept(self) -> Scored:
        """The front, up to its heavy end."""
        if not self.front.size:
            return self.front
        end = self.problem.heaviest(self.front)
        return self.front.take(self.front.log_mass <= end)

    def _parents(self, count: int, patience: float) -> Any:
        """Each place gets the same number of steps, and within it the best designs get most."""
        weights = np.exp((self._merit[self._leaders] - self._merit) / patience)
        weights /= (1 + self._tries[self.elites.log_mass] / _TIRING) ** 2
        weights /= np.bincount(self._leaders, weights)[self._leaders]
        # A kind of gearbox, or a place, that is behind the front gets fewer.
        weights *= np.exp((self._merit.min() - self._merit[self._leaders]) / (3 * patience))
        weights *= np.where(self._at_end, _END_WEIGHT, 1.0)
        return self.random.choice(len(weights), count, p=weights / weights.sum())

    def add(self, new: Scored) -> None:
        self._extend_front(new.passing())
        if self.front.size:
            if self.corners:
                fresh = new if self.corners.best else joined(self.elites, new)
                self.corners.add(fresh, self.front, self._heaviest)
            references = self.front.take(spread_out(self.front.costs, _MOST_REFERENCES))
            pool = joined(references, self.elites, new)
            distance, place, at_end = self._measure(pool, references)
            distance[pool.log_mass > self._heaviest] = math.inf
        else:
            pool = joined(self.elites, new)
            distance, at_end = np.zeros(pool.size), np.zeros(pool.size, dtype=bool)
            place = np.floor(4 * np.log(pool.genes[:, RING]))
        misses = pool.violation > 0
        merit = _merit(distance, pool.violation)

        lattice = self.problem.lattice
        place = _split(place, pool.genes[:, lattice.kinds])
        cell = _split(2 * place + misses, lattice.niches_of(pool.genes))
        best = best_of_each(cell, merit)
        best = best[merit[best] < math.inf]
        best = best[np.argsort(merit[best], kind="stable")[:_MOST_ELITES]]
        if self.front.size:  # the front's own designs stand first in the pool
            best = best[best >= references.size]
            best = np.concatenate([np.arange(references.size), best])
            best = best[np.argsort(merit[best], kind="stable")]
        self.elites, self._merit, self._at_end = pool.take(best), merit[best], at_end[best]
        _, first, places = np.unique(place[best], return_index=True, return_inverse=True)
        self._leaders = first[places]

    def _extend_front(self, passing: Scored) -> None:
        front = joined(self.front, passing)
        if front.size:
            front = front.take(moocore.is_nondominated(front.costs))
            self._heaviest = self.problem.heaviest(front) + _LOOK_BEYOND
            front = front.take(front.log_mass <= self._heaviest)
            self.front = front.take(spread_out(front.costs, _MOST_ON_FRONT))

    def _measure(self, pool: Scored, references: Scored) -> tuple[Floats, Any, Any]:
        """How far each design is behind the front, its place along it, and if that is an end."""
        extent = self.problem.extent(self.front.costs)
        self._distance = Yardstick.of(references.costs, extent)
        points = (pool.costs - self.front.costs.min(axis=0)) / extent
        count = _PLACES[points.shape[1]]
        # The place is where a design would meet the front if it gained alike in each objective.
        across = (points[:, 1:] - points[:, :1]).clip(-1, 1)
        steps = np.round((across + 1) / 2 * count)
        at_end = ((steps == 0) | (steps == count)).all(axis=1)
        return self._distance(pool.costs), steps @ (count + 1) ** np.arange(steps.shape[1]), at_end


@formula
def _merit(distance: Real, violation: Real) -> Real:
    """Lower is better. A design that fails gets no credit for being ahead of the front."""
    return distance - np.minimum(distance, 0.0) * (violation > 0.0) + _VIOLATION_WEIGHT * violation


@kernel
def _take_steps(
    ends: Any, mates: Floats, tables: Tables, guesses: Guesses, front: Yardstick,
    draws: int, boldness: float, walkers: Any,
) -> None:  # fmt: skip
    w, t, f = walkers[0], by_reference(tables), by_reference(guesses)
    for row in range(len(ends)):
        parent, least = f.parents[row], math.inf
        w.start = parent
        moves.leap(w, w.start, t, _LEAPING)
        for _ in range(1 if moves.uniform(w) < _BLIND else draws):
            w.drawn = w.start
            moves.step(w, w.drawn, t, mates[row])
            fit(w.drawn, t, moves.sometimes(w, parent.reach))
            place(w.drawn, t)
            costs, square = guess_costs(f, row, w.drawn)
            # A guess is less sure of a long step.
            lag, doubt = distance(front, costs), boldness * min(math.sqrt(square), 1.0)
            if lag - doubt < least or least == math.inf:
                merit = _merit(lag, guess_violation(f, row, w.drawn)) - doubt
                merit += staleness(f, w.drawn, square) if merit < least else 0.0
                if merit < least or least == math.inf:
                    ends[row], least = w.drawn, merit
        f.taken[mark_of(ends[row])] = True


def _split(groups: Any, options: Floats) -> Any:
    """A number for each group and combination of options."""
    for column in options.T:
        groups = groups * (column.max() + 1) + column
    return groups.astype(np.int64)


def _range(costs: Floats) -> Floats:
    return np.maximum(np.ptp(costs, axis=0), 1e-4)


def behind(points: Floats, others: Floats) -> Floats:
    """(points, others): the least by which the other design is better, over the objectives."""
    gaps = points[:, None, 0] - others[:, 0]
    for objective in range(1, points.shape[1]):
        np.minimum(gaps, points[:, None, objective] - others[:, objective], out=gaps)
    return gaps


def spread_out(costs: Floats, most: int) -> Any:
    """The rows of at most `most` designs: the ends, and one from each box of an even grid."""
    if len(costs) <= most:
        return np.arange(len(costs))
    scaled = (costs - costs.min(axis=0)) / _range(costs)
    ends, boxes = costs.argmin(axis=0), most ** (1 / (costs.shape[1] - 1))
    while True:
        box = np.floor(scaled * boxes) @ (boxes // 1 + 1) ** np.arange(costs.shape[1])
        rows = np.union1d(ends, np.unique(box, return_index=True)[1])
        if len(rows) <= most:
            return rows
        boxes *= 0.75


def best_cover(costs: Floats, count: int, given: int = 0) -> Any:
    """The rows of up to `count` designs that best stand for all, the first `given` among them.

    The ends come first, and then each time the design that those chosen match worst.
    """
    scaled = (costs - costs.min(axis=0)) / _range(costs)
    chosen = list(dict.fromkeys([*range(given), *costs.argmin(axis=0).tolist()]))
    shortfall = (-behind(scaled, scaled[chosen])).min(axis=1)
    while len(chosen) < count and shortfall.max() > (_COVERED if len(chosen) >= _PLENTY else 1e-7):
        chosen.append(int(shortfall.argmax()))
        shortfall = np.minimum(shortfall, (scaled[chosen[-1]] - scaled).max(axis=1))
    return np.array(chosen)
